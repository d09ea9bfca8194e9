"""The package against other routes to the same values."""
