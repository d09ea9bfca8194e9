"""Least squares on a finite lattice, t = a … tmax."""
