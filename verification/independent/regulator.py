"""What the integrals over s need to know about the Tikhonov regulator."""

from collections.abc import Sequence

from mpmath import mp

from .bases import eigenvalue, mellin_factor
from .precision import Number


def find_knee(alpha: Number, p: Number = 0, q: Number = 0) -> int:
    """An s from which alpha outweighs |lambda_{s,p} lambda_{s,q}|."""
    if alpha <= 0 or min(p, q) <= -0.5:
        raise ValueError("alpha must be positive, and p and q above -1/2")
    s = 1
    while abs(mellin_factor(s, p) * mellin_factor(s, q)) > alpha:
        s += 1
    return s


def passed(s: Number, alpha: Number) -> Number:
    """The fraction of mode s that eq. (12) lets through."""
    return 1 / (1 + alpha / eigenvalue(s))


def gain(s: Number, alpha: Number) -> Number:
    """|lambda_s|/(|lambda_s|^2 + alpha)."""
    square = eigenvalue(s)
    return mp.sqrt(square) / (square + alpha)


def frequency(first: Sequence[Number], second: Sequence[Number]) -> Number:
    """A limit on the oscillation in s of (x/y)^(is), with room for the phases of Gamma."""
    return 8 + max(abs(mp.log(mp.mpf(x) / y)) for x in first for y in second)


def smearing_guard(alpha: Number, kernel: str | None) -> int:
    """Extra digits for smearing: the coefficients reach alpha^(-1/2), their average need not."""
    return 0 if kernel is None else max(0, int(-mp.log10(alpha) / 2))
