# %% [markdown]
# # Explore the mathematics
# The resolution improves only with log α.

# %%
import sympy

import precise_ilt as ilt
from precise_ilt import symbolic

deltas = ilt.table("continuum-delta", omega=1, omega2="0.3:2:0.005", alpha="1e-4,1e-8,1e-16")
deltas.plot()

# %% [markdown]
# That is because the eigenvalues fall exponentially. The objects of the paper are SymPy
# expressions too.

# %%
print(sympy.series(symbolic.eigenvalue(), symbolic.s, 0, 5))
print(sympy.latex(symbolic.branch_series(2)))

# %% [markdown]
# So do those of a finite Hilbert matrix, and the smallest keeps all its digits.

# %%
print(ilt.hilbert_spectrum(size=64, k=64, digits=20))
ilt.plot("spectrum")

# %% [markdown]
# A kernel of your own is an expression. Least squares reproduces a sum of exponentials exactly.

# %%
w = sympy.Symbol("w")
kernel = sympy.exp(-w) - sympy.exp(-3 * w) / 2
own = ilt.table("finite-coefficients", t="1:4", tmax=4, omega=1, alpha=0, kernel=kernel, digits=5)
print(own.to_sympy().T)
assert list(own.to_sympy()) == [1, 0, -sympy.S.Half, 0]
