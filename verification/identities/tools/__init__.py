"""What the proofs of the identities are built from."""
