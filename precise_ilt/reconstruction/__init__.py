"""Smeared spectral densities from correlators, with their errors."""
