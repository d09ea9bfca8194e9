"""`bound`: from a correlator to proved bounds on its smeared density, and their certificates."""
