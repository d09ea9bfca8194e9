# %% [markdown]
# # Generate references
# Decimals are strings, so that they are exact. Every digit of a result is proved.

# %%
import mpmath

import precise_ilt as ilt

g = ilt.lattice_coefficients(t=3, omega="0.5", alpha="1e-8", digits=50)
print(g, float(g), g.radius, sep="\n")

# %% [markdown]
# A table shares its work between the rows.

# %%
table = ilt.table(ilt.lattice_coefficients, t="1:32", omega="0.25:1:0.25", alpha="1e-8", digits=50)
print(table.to_pandas().pivot(index="t", columns="omega", values="value").head())

# %%
table.plot()

# %% [markdown]
# Keep it with all its digits, and as doubles for a test in C.

# %%
table.save("reference.csv")
table.save("reference.h", name="gbar")
assert ilt.read_table("reference.csv") == table

# %% [markdown]
# Applied to one state, the coefficients cancel down to the smeared δ function.

# %%
with mpmath.workdps(50):
    correlator = mpmath.matrix([mpmath.exp(-2 * t) for t in range(1, 33)])
    density = (table.to_mpmath().T * correlator)[1]
    exact = mpmath.mpf(ilt.lattice_delta("0.5", 2, "1e-8"))
    print(mpmath.nstr(density, 25), mpmath.nstr(exact, 25))
    assert abs(density - exact) < 1e-24
