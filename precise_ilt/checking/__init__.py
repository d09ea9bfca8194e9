"""Comparing the values of another implementation with certified ones."""
