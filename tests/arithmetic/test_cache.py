"""The cache that is bounded by the size of its results."""

from flint import arb_mat

from precise_ilt.arithmetic.balls import precision, working_bits
from precise_ilt.arithmetic.cache import remembered


def test_it_keeps_the_latest_that_fit_and_tells_precisions_apart():
    calls = []

    @remembered(megabytes=0.02)
    def column(name, size=100):
        calls.append((name, working_bits()))
        return [arb_mat(size, 1)]

    with precision(64):
        for name in "abacab":  # two fit
            column(name)
        column("large", 1000), column("large", 1000), column("b")
    with precision(65):
        column("b")
    assert calls == [*((x, 64) for x in ("a", "b", "c", "b", "large", "large")), ("b", 65)]
