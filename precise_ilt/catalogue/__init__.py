"""What a declaration of a quantity is made of, and the catalogue that holds them."""
