"""The catalogue of quantities, and tables of them."""
