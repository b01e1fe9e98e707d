"""Property packages: the document, how it is resolved to numbers, and `Package`, the front door."""
