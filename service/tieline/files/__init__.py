"""Reading text as people save it, and quantities with their units."""
