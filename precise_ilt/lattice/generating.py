"""G(s, x) = Σₙ e^(−(n+1)x) F_n(s) = z ₂F₁(μ, 1 − μ; λ; −z), the dependence on the energy.

Here x = aω, z = 1/(eˣ − 1) and μ = 1/2 + is. The paper has λ = 2, in eq. (S31). Where the vector of
an energy is e^(−(n+d)x), G has the further factor e^((1−d)x).
"""

from collections.abc import Sequence
from operator import add, mul

from flint import acb, acb_poly, arb

from precise_ilt.arithmetic.balls import ball, plus_minus
from precise_ilt.arithmetic.series import GaussSeries, coefficients
from precise_ilt.lattice.hilbert import PAPER, Hilbert

# Both series gain more than 1.8 bits a term on their side of this.
_CROSSOVER = 2.4
# Beyond this z is less than any precision shows.
_FAR = arb(2**30)
_I = acb(0, 1)


def generating_table(
    points: Sequence[acb], xs: Sequence[arb], matrix: Hilbert = PAPER
) -> list[list[acb]]:
    """G(s, x), in a row for each point s and a column for each x > 0."""
    low = [i for i, x in enumerate(xs) if x < _CROSSOVER]
    high = [i for i, x in enumerate(xs) if not x < _CROSSOVER]
    rows = [[acb(0)] * len(xs) for _ in points]
    for columns, method in ((low, _by_branches), (high, _by_powers_of_z)):
        if columns:
            for row, values in zip(
                rows, method(points, [xs[i] for i in columns], matrix), strict=True
            ):
                for i, value in zip(columns, values, strict=True):
                    row[i] = value
    return rows


def _leading(x: arb, matrix: Hilbert) -> arb:
    """z e^((1−d)x), written so that no huge factors cancel."""
    return -(-ball(matrix.damping) * x).exp() / (-x).expm1()


def _by_powers_of_z(points: Sequence[acb], xs: Sequence[arb], matrix: Hilbert) -> list[list[acb]]:
    series = GaussSeries([plus_minus(1 / _FAR.expm1()) if x > _FAR else -1 / x.expm1() for x in xs])
    rows = series([(0.5 + _I * s, 0.5 - _I * s, acb(ball(matrix.shift))) for s in points])
    factors = [_leading(x, matrix) for x in xs]
    return [list(map(mul, row, factors)) for row in rows]


def _by_branches(points: Sequence[acb], xs: Sequence[arb], matrix: Hilbert) -> list[list[acb]]:
    """Lemma 10: G = B(μ) + B(1 − μ), each a series in tanh²(x/4) whose terms do not cancel."""
    rs = [(x / 4).tanh() for x in xs]
    shift, xis = ball(matrix.shift), [-r.log() for r in rs]
    # These are 1 in the paper's case.
    factors = [
        (1 - r) ** (4 - 2 * shift) * (ball(1 - matrix.damping) * x).exp()
        for r, x in zip(rs, xs, strict=True)
    ]
    roots = [factor * r.rsqrt() for factor, r in zip(factors, rs, strict=True)]
    minus_zs = [acb(-1 / x.expm1()) for x in xs]
    mus = [0.5 + _I * s for s in points]
    # The series of all the points are summed at once, and then taken in the same order.
    branches = [branch for mu in mus for branch in _needed_branches(mu)]
    parameters = [(acb(1.5 - shift), 2 - shift - mu, 1.5 - mu) for mu in branches]
    sums = iter(GaussSeries([r * r for r in rs])(parameters))
    constant = shift.gamma() / (4 * arb.const_sqrt_pi())

    def scale(mu: acb) -> acb:
        return constant * (mu - 0.5).gamma() * (mu + (shift - 1)).rgamma()

    def branch(mu: acb, series: Sequence[acb]) -> list[acb]:
        common, terms = scale(mu), zip(xis, factors, series, strict=True)
        return [common * (mu * xi).exp() * x * factor for xi, factor, x in terms]

    def twice_the_real_part(mu: acb, series: Sequence[acb]) -> list[acb]:
        factor, i_s = 2 * scale(mu), acb(0, mu.imag)
        terms = zip(xis, roots, series, strict=True)
        return [acb((factor * (i_s * xi).exp() * x).real * root) for xi, root, x in terms]

    def polynomial(mu: acb) -> list[acb]:
        degree = int(abs(float(mu.real) - 0.5))
        series = acb_poly(coefficients(mu, 1 - mu, acb(shift), degree + 1))
        return [_leading(x, matrix) * series(z) for x, z in zip(xs, minus_zs, strict=True)]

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


def generating_majorant(x: arb, depth: float, matrix: Hilbert = PAPER) -> arb:
    """Lemma 8: |G(σ + i·depth, x)| is at most this, for every σ."""
    return _leading(x, matrix) / (x / 4).tanh() ** depth
