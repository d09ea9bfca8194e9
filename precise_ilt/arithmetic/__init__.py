"""Exact inputs, enclosures, correct rounding and quadrature with proved errors."""
