"""The integral of a kernel times a function that is smooth in log omega."""

from mpmath import mp

from .precision import ROUNDING_DIGITS, Function, Number
from .quadrature import resolve
from .transforms import Smooth, log_edges


def edges_above(kernel: Smooth, threshold: Number, scale: Number) -> list[Number]:
    """Panel edges in log(omega - threshold), from where omega^(1/4) is negligible."""
    marks = [x - threshold for x in kernel.landmarks()] + [kernel.width, scale]
    edges = log_edges(min(x for x in marks if x > 0) / 4, marks)
    start, width = edges[0], 4
    while start - edges[0] < 10 * mp.dps:
        edges.insert(0, edges[0] - width)
        width *= 2
    return edges


def smear(kernel: Smooth, f: Function, threshold: Number, scale: Number, digits: int) -> Number:
    """Over omega > threshold, for an f that changes near omega = scale."""

    def integrand(u: Number) -> Number:
        offset = mp.exp(u)
        with mp.extradps(10):  # a narrow kernel magnifies the rounding of its argument
            omega = threshold + offset
            return offset * kernel.f(omega) * f(omega)

    with mp.workdps(digits + ROUNDING_DIGITS):
        panels = resolve(integrand, edges_above(kernel, threshold, scale), growth=1.5)
    return mp.fsum(panel.value for panel in panels)
