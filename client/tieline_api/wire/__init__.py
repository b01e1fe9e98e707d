"""Conversion between Tieline's Python types and its protobuf messages, both directions side by side."""
