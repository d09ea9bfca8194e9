"""The paper's objects for continuous time.

| equations        | file              |
|------------------|-------------------|
| 1, 2             | `models`          |
| 5, 30            | `metric`          |
| 6, 7, 17, S3, S4 | `mellin`          |
| 11, 12           | `delta`           |
| 14, 15, 20       | `density`         |
| 16, 18           | `coefficients`    |
| 19               | `integral`        |
| 20, faster       | `superposition`   |
| 31               | `regulator_bound` |
| S10 to S14       | `truncation`      |

Finite temperature is in `thermal` and `thermal_basis`, and `domains` chooses the domain.
The other files are the numerics of the integral over s that these share. The lemmas are in
docs/lemmas/continuum.md.
"""
