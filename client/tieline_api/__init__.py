"""The contract between Tieline and its callers: result types, errors and wire messages."""
