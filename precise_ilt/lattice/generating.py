"""G(s, x) = Σₙ e^(−(n+1)x) F_n(s) = z ₂F₁(μ, 1 − μ; 2; −z), the energy dependence of eq. (S31).

Here x = aω, z = 1/(eˣ − 1) and μ = 1/2 + is.
"""

from collections.abc import Sequence
from operator import add, mul

from flint import acb, acb_poly, arb

from precise_ilt.arithmetic.series import GaussSeries, coefficients

# Both series gain more than 1.8 bits a term on their side of this.
_CROSSOVER = 2.4
_I = acb(0, 1)


def generating_table(points: Sequence[acb], xs: Sequence[arb]) -> list[list[acb]]:
    """G(s, x), in a row for each point s and a column for each x > 0."""
    low = [i for i, x in enumerate(xs) if x < _CROSSOVER]
    high = [i for i, x in enumerate(xs) if not x < _CROSSOVER]
    rows = [[acb(0)] * len(xs) for _ in points]
    for columns, method in ((low, _by_branches), (high, _by_powers_of_z)):
        if columns:
            for row, values in zip(rows, method(points, [xs[i] for i in columns]), strict=True):
                for i, value in zip(columns, values, strict=True):
                    row[i] = value
    return rows


def _by_powers_of_z(points: Sequence[acb], xs: Sequence[arb]) -> list[list[acb]]:
    zs = [1 / x.expm1() for x in xs]
    rows = GaussSeries([-z for z in zs])([(0.5 + _I * s, 0.5 - _I * s, acb(2)) for s in points])
    return [list(map(mul, row, zs)) for row in rows]


def _by_branches(points: Sequence[acb], xs: Sequence[arb]) -> list[list[acb]]:
    """Lemma 10: G = B(μ) + B(1 − μ), each a series in tanh²(x/4) whose terms do not cancel."""
    rs = [(x / 4).tanh() for x in xs]
    xis, roots = [-r.log() for r in rs], [r.rsqrt() for r in rs]
    minus_zs = [acb(-1 / x.expm1()) for x in xs]
    mus = [0.5 + _I * s for s in points]
    # The series of all the points are summed at once, and then taken in the same order.
    branches = [branch for mu in mus for branch in _needed_branches(mu)]
    sums = iter(GaussSeries([r * r for r in rs])([(acb(-0.5), -mu, 1.5 - mu) for mu in branches]))

    def scale(mu: acb) -> acb:
        return (mu - 0.5).gamma() * (mu + 1).rgamma() / (4 * arb.const_sqrt_pi())

    def branch(mu: acb, series: Sequence[acb]) -> list[acb]:
        factor = scale(mu)
        return [factor * (mu * xi).exp() * x for xi, x in zip(xis, series, strict=True)]

    def twice_the_real_part(mu: acb, series: Sequence[acb]) -> list[acb]:
        factor, i_s = 2 * scale(mu), acb(0, mu.imag)
        terms = zip(xis, roots, series, strict=True)
        return [acb((factor * (i_s * xi).exp() * x).real * root) for xi, root, x in terms]

    def polynomial(mu: acb) -> list[acb]:
        degree = int(abs(float(mu.real) - 0.5))
        series = acb_poly(coefficients(mu, 1 - mu, acb(2), degree + 1))
        return [-minus_z * series(minus_z) for minus_z in minus_zs]

    rows = []
    for mu in mus:
        series = [next(sums) for _ in _needed_branches(mu)]
        if not series:
            rows.append(polynomial(mu))
        elif len(series) == 1:
            rows.append(twice_the_real_part(mu, series[0]))
        else:
            rows.append(list(map(add, branch(mu, series[0]), branch(1 - mu, series[1]))))
    return rows


def _needed_branches(mu: acb) -> list[acb]:
    if _is_whole(mu):  # G is a polynomial, and a branch would be 0·∞
        return []
    if mu.real == 0.5:  # s is real, and the branches are conjugate
        return [mu]
    return [mu, 1 - mu]


def _is_whole(mu: acb) -> bool:
    return mu.imag.is_zero() and mu.real.is_integer()


def generating_majorant(x: arb, depth: int) -> arb:
    """Lemma 8: |G(σ + i·depth, x)| is at most this, for every σ."""
    return 1 / (x.expm1() * (x / 4).tanh() ** depth)
