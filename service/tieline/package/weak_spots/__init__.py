"""The states at which a model is known to be far from the real fluid, and the warnings of a result there."""
