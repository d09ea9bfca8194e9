# %% [markdown]
# # Verify a code
# Here is a least-squares solver in NumPy. Its values are first handed in at the wrong times.

# %%
import numpy as np

import precise_ilt as ilt
from precise_ilt.testing import assert_matches


def solve(omega, alpha, tmax):
    n = np.arange(tmax)
    matrix = 1 / (n[:, None] + n + 2) + alpha * np.eye(tmax)
    return np.linalg.solve(matrix, np.exp(-omega * (n + 1)))


values = solve(0.5, 1e-4, 16)
fixed = {"omega": 0.5, "alpha": 1e-4, "tmax": 16, "inputs": "binary64"}
report = ilt.check({"t": range(1, 16), "value": values[1:]}, "finite-coefficients", **fixed)
print(report.to_text(show=3))
assert report.diagnosis[0].code == "time-shift"

# %% [markdown]
# Index 0 belongs to t = 1. With that mended, the errors are those of the solve.

# %%
columns = {"t": range(1, 17), "value": values}
report = ilt.check(columns, "finite-coefficients", digits=9, **fixed)
print(report)
report.plot()

# %% [markdown]
# The same as a line for a test suite.

# %%
assert_matches(
    lambda t, omega, alpha, tmax: solve(omega, alpha, tmax)[t - 1],
    "finite-coefficients",
    t="1:16",
    omega="0.25:1:0.25",
    alpha="1e-4",
    tmax=16,
    digits=9,
    relative_to="largest",
)
