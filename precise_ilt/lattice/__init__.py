"""The paper's objects on an infinite lattice, t = a, 2a, …

| equations       | file           |
|-----------------|----------------|
| 21              | `metric`       |
| 23, 24, 28, S16 | `bases`        |
| 25              | `delta`        |
| 26              | `density`      |
| 27              | `coefficients` |
| S19             | `hahn`         |
| S20             | `dual_hahn`    |
| S31             | `generating`   |

`hilbert` has the matrix for any first time and weight, and `cutoff` the sharp regulator.
`truncation` bounds the cut at tmax, and `tail` sums beyond it.
The other files are the numerics of the integral over s.
The lemmas are in docs/lemmas/lattice.md.
"""
