"""The precise-ilt command."""
