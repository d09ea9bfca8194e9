"""Bounds on ∫ κ ρ over all ρ ≥ 0 that fit the data; docs/lemmas/positivity.md has the lemmas.

`claims` and `inequality` are the whole proof. `peaks`, `search`, `fit` and `extremes` only find
what to prove.
"""
