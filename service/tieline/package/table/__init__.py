"""Flashing the rows of a table, by one set of rules for files, data frames and the server."""
