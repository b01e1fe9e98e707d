"""The gRPC server, with its caches, metrics and health checks."""
