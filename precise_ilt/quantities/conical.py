"""The bases for a first time, a last time or a threshold."""

from precise_ilt.arithmetic.certified import Certified
from precise_ilt.catalogue import cost
from precise_ilt.catalogue.evaluators import pointwise
from precise_ilt.catalogue.parameters import Number, Numeric
from precise_ilt.catalogue.quantity import DEFAULT_DIGITS, quantity
from precise_ilt.continuum.conical import bases

_FREQUENCY = Numeric("s", "the Mellin frequency", "1e-100", "1000", zero=True)


@quantity(
    "sqrt(s tanh(pi s)) P_{-1/2+is}(y), orthonormal on y >= 1",
    [_FREQUENCY, Numeric("y", "t/tmin, tmax/t or omega/threshold", "1", "1e100")],
    pointwise(bases.conical),
    cost=cost.conical_basis,
    summary="the Mehler-Fock basis, which diagonalises 1/(y + y') on y >= 1",
    symbol="p_s(y)",
    formula=r"\sqrt{s\tanh\pi s}\,P_{-1/2+is}(y)",
    conformance={
        "ordinary": "s=0:2:0.5 y=1,1.1,3",
        "tails": "s=1e-6,100 y=1.000001,1.2,1e40",
    },
)
def conical_basis(s: Number, y: Number, *, digits: int = DEFAULT_DIGITS) -> Certified:
    """The basis in time after a first time, and in energy above a threshold.

    >>> print(conical_basis(s="1.3", y=3, digits=12))
    7.88231992709e-2
    """


@quantity(
    "sqrt(2 s sinh(pi s) / x) K_{is}(x) / pi, orthonormal on x > 0",
    [_FREQUENCY, Numeric("x", "omega*tmin or t*threshold", "1e-100", "1e6")],
    pointwise(bases.bessel),
    cost=cost.conical_basis,
    summary="the Kontorovich-Lebedev basis, which the Laplace transform makes of it",
    symbol="q_s(x)",
    formula=r"\frac1\pi\sqrt{\frac{2s\sinh\pi s}{x}}\,K_{is}(x)",
    conformance={
        "ordinary": "s=0:2:0.5 x=0.1,1,3",
        "tails": "s=1e-6,100 x=1e-40,100,1e4",
    },
)
def bessel_basis(s: Number, x: Number, *, digits: int = DEFAULT_DIGITS) -> Certified:
    """The basis in energy with a first time, and in time with a threshold.

    The Laplace transform of `conical_basis` over y ≥ 1 is |λ_s| times this.

    >>> print(bessel_basis(s="1.3", x="0.5", digits=12))
    1.15487552130
    """


@quantity(
    "J_s(x) = int_1^inf exp(-x/y) P_{-1/2+is}(y) dy/y",
    [_FREQUENCY, Numeric("x", "omega*tmax", "1e-100", "1e4")],
    pointwise(bases.reflected),
    cost=cost.conical_basis,
    summary="the basis in energy with a last time, not normalised",
    symbol="J_s(x)",
    formula=r"\int_1^\infty\frac{dy}{y}\,e^{-x/y}P_{-1/2+is}(y)",
    conformance={
        "ordinary": "s=0:2:0.5 x=0.1,1,30",
        "tails": "s=1e-6,100 x=1e-40,100,1e4",
    },
)
def last_time_energy_basis(s: Number, x: Number, *, digits: int = DEFAULT_DIGITS) -> Certified:
    """The Laplace transform of P_{−1/2+is}(tmax/t)/t over t ≤ tmax, at x = ω·tmax.

    Times √(s sinh(πs)/π) it is orthonormal on x > 0.

    >>> print(last_time_energy_basis(s="1.3", x=5, digits=12))
    -9.66190045931e-2
    """
