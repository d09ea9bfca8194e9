"""The continuum with a first time, a last time or a threshold (lemmas 54 to 61).

Each is diagonal in the conical functions P_s(y) = P_{−1/2+is}(y), with the paper's eigenvalues.
"""
