"""The two regulators, as integrals over s."""

from sympy import Integral, Max, acosh, oo, pi

from precise_ilt.errors import unknown
from precise_ilt.symbolic.symbols import Expr, alpha, s

REGULATORS = "tikhonov", "cutoff"


def edge(alpha: Expr = alpha) -> Expr:
    """The s₀ up to which |λ_s|² ≥ α, or 0 if there is none."""
    return acosh(Max(1, pi / alpha)) / pi


def regulated(top: Expr, eigenvalue: Expr, alpha: Expr, regulator: str, *, even: bool) -> Expr:
    """The regulated integral of top/eigenvalue: over s > 0 if `even`, else over all s."""
    if regulator not in REGULATORS:
        raise unknown("regulator", regulator, REGULATORS)
    end, bottom = (edge(alpha), eigenvalue) if regulator == "cutoff" else (oo, eigenvalue + alpha)
    return Integral(top / bottom, (s, 0 if even else -end, end))
