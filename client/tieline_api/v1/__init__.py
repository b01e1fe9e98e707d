"""Generated from protos/tieline/v1 by `make stubs`. Do not edit."""
