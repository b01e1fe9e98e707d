"""Phase equilibrium for any model that meets the contract."""
