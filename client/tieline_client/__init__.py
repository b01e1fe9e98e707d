"""Call a Tieline server from Python."""
