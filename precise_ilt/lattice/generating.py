"""G(s, x) = Σₙ e^(−(n+1)x) F_n(s) = z ₂F₁(μ, 1 − μ; λ; −z), the dependence on the energy.

Here x = aω, z = 1/(eˣ − 1) and μ = 1/2 + is. The paper has λ = 2, in eq. (S31). Where the vector of
an energy is e^(−(n+d)x), G has the further factor e^((1−d)x).
"""

from collections.abc import Iterator, Sequence
from itertools import chain
from operator import add, mul

from flint import acb, acb_mat, acb_poly, arb

from precise_ilt.arithmetic.balls import ball, plus_minus
from precise_ilt.arithmetic.series import GaussSeries, coefficients
from precise_ilt.lattice.hilbert import PAPER, Hilbert

# Both series gain more than 1.8 bits a term on their side of this.
_CROSSOVER = 2.4
# Beyond this z is less than any precision shows.
_FAR = arb(2**30)
# Each step costs half a bit.
_STEPS_FROM_ONE_POWER = 16
_I = acb(0, 1)


def generating_matrix(points: Sequence[acb], xs: Sequence[arb], matrix: Hilbert = PAPER) -> acb_mat:
    """G(s, x), in a row for each point s and a column for each x > 0."""
    low = [i for i, x in enumerate(xs) if x < _CROSSOVER]
    high = [i for i, x in enumerate(xs) if not x < _CROSSOVER]
    real = all(s.imag.is_zero() for s in points)
    rows: list[list[acb]] = [[] for _ in points]
    by_branches = _by_one_branch if real else _by_branches
    for columns, method in (low, by_branches), (high, _by_powers_of_z):
        if columns:
            for row, values in zip(
                rows, method(points, [xs[i] for i in columns], matrix), strict=True
            ):
                row += values
    if low + high != sorted(low + high):
        places = sorted(range(len(xs)), key=(low + high).__getitem__)
        rows = [[row[place] for place in places] for row in rows]
    table = acb_mat(len(points), len(xs), list(chain.from_iterable(rows)))
    return acb_mat(table.real) if real else table


def _leading(x: arb, matrix: Hilbert) -> arb:
    """z e^((1−d)x), written so that no huge factors cancel."""
    return -(-ball(matrix.damping) * x).exp() / (-x).expm1()


def _by_powers_of_z(points: Sequence[acb], xs: Sequence[arb], matrix: Hilbert) -> list[list[acb]]:
    series = GaussSeries([plus_minus(1 / _FAR.expm1()) if x > _FAR else -1 / x.expm1() for x in xs])
    rows = series([(0.5 + _I * s, 0.5 - _I * s, acb(ball(matrix.shift))) for s in points])
    factors = [_leading(x, matrix) for x in xs]
    return [list(map(mul, row, factors)) for row in rows]


class _Branches:
    """Lemma 10: G = B(μ) + B(1 − μ), each a series in tanh²(x/4) whose terms do not cancel."""

    def __init__(self, xs: Sequence[arb], matrix: Hilbert) -> None:
        self._shift, rs = ball(matrix.shift), [(x / 4).tanh() for x in xs]
        self._series = GaussSeries([r * r for r in rs])
        self.xis = [-r.log() for r in rs]
        # These are 1 in the paper's case.
        self._factors = [
            (1 - r) ** (4 - 2 * self._shift) * (ball(1 - matrix.damping) * x).exp()
            for r, x in zip(rs, xs, strict=True)
        ]

    def series(self, mus: Sequence[acb], times: int = 1) -> list[list[acb]]:
        """The factors of B that are no powers of e^ξ, for each μ and x."""
        shift = self._shift
        constant = times * shift.gamma() / (4 * arb.const_sqrt_pi())
        scales = [constant * (mu - 0.5).gamma() * (mu + (shift - 1)).rgamma() for mu in mus]
        return self._series([(acb(1.5 - shift), 2 - shift - mu, 1.5 - mu) for mu in mus], scales)

    def powers(self, mus: Sequence[acb]) -> Iterator[list[acb]]:
        """The other factors. Evenly spaced μ take a few steps from one e^(μξ) to the next."""
        row: list[acb] = []
        gap, steps = None, row
        for i, mu in enumerate(mus):
            if i % _STEPS_FROM_ONE_POWER == 0 or not (mu - mus[i - 1]).is_exact():
                row = [x * (mu * xi).exp() for x, xi in zip(self._factors, self.xis, strict=True)]
            else:
                if gap is None or not (gap - (mu - mus[i - 1])).is_zero():
                    gap = mu - mus[i - 1]
                    steps = [(gap * xi).exp() for xi in self.xis]
                row = list(map(mul, row, steps))
            yield row

    def __call__(self, mus: Sequence[acb], times: int = 1) -> list[list[acb]]:
        pairs = zip(self.powers(mus), self.series(mus, times), strict=True)
        return [list(map(mul, powers, series)) for powers, series in pairs]


def _by_one_branch(points: Sequence[acb], xs: Sequence[arb], matrix: Hilbert) -> list[list[acb]]:
    """For real s the branches are conjugate, and G is the real part of these."""
    return _Branches(xs, matrix)([0.5 + _I * s for s in points], times=2)


def _by_branches(points: Sequence[acb], xs: Sequence[arb], matrix: Hilbert) -> list[list[acb]]:
    mus, branches = [0.5 + _I * s for s in points], _Branches(xs, matrix)
    generic = [mu for mu in mus if not _is_whole(mu)]
    pairs = zip(branches(generic), branches([1 - mu for mu in generic]), strict=True)
    sums = (list(map(add, one, other)) for one, other in pairs)
    minus_zs, factors = [acb(-1 / x.expm1()) for x in xs], [_leading(x, matrix) for x in xs]

    def polynomial(mu: acb) -> list[acb]:
        """For a whole μ, where a branch may be 0·∞."""
        degree = int(abs(float(mu.real) - 0.5))
        series = acb_poly(coefficients(mu, 1 - mu, acb(ball(matrix.shift)), degree + 1))
        return list(map(mul, map(series, minus_zs), factors))

    return [polynomial(mu) if _is_whole(mu) else next(sums) for mu in mus]


def _is_whole(mu: acb) -> bool:
    return mu.imag.is_zero() and mu.real.is_integer()


def generating_majorant(x: arb, depth: float, matrix: Hilbert = PAPER) -> arb:
    """Lemma 8: |G(σ + i·depth, x)| is at most this, for every σ."""
    return _leading(x, matrix) / (x / 4).tanh() ** depth
