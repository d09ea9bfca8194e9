"""A user's own kernel, with the proofs that it is analytic and falls off."""
