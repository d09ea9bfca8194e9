"""What several test files need."""

import decimal
import json
import subprocess
import sys
from pathlib import Path

import mpmath
import pytest
from flint import arb

from precise_ilt.arithmetic.balls import endpoints
from precise_ilt.catalogue.quantity import CATALOGUE
from verification.independent import evaluate

ROOT = Path(__file__).parent.parent
SHARED = ROOT.parent / "shared"
PI_60 = "3.14159265358979323846264338327950288419716939937510582097494"


def reference_lines(name):
    """The lines of a reference file as test cases, or one skipped case if it is absent."""
    path = SHARED / "reference" / name
    if not path.exists():
        return [pytest.param(None, marks=pytest.mark.skip(reason=f"no {name}"))]
    return [json.loads(line) for line in path.read_text().splitlines()]


def rounded(value, digits):
    """Decimal's rounding of a longer decimal or of an mpmath number."""
    text = value if isinstance(value, str) else mpmath.nstr(value, digits + 15)
    context = decimal.Context(digits, decimal.ROUND_HALF_EVEN, decimal.MIN_EMIN, decimal.MAX_EMAX)
    return context.create_decimal(text)


def assert_correctly_rounded(name, digits, guard=8, **arguments):
    """The quantity agrees with the independent implementation."""
    result = CATALOGUE[name].function(digits=digits, **arguments)
    truth = evaluate(name, digits=digits + guard, **arguments)
    assert result.as_decimal() == rounded(truth, digits)


def as_mpf(number):
    """A rational, or the midpoint of a ball, at mpmath's current precision."""
    if isinstance(number, arb):
        number = sum(endpoints(number)) / 2
    return mpmath.mpf(int(number.numerator)) / int(number.denominator)


def assert_encloses(ball, truth, widest):
    """The ball holds the truth, and is narrow enough for that to mean something."""
    assert ball.is_finite()
    with mpmath.workdps(400):
        low, high = map(as_mpf, endpoints(ball))
        assert low <= truth <= high
        assert high - low <= 2 * widest


def assert_tight(error, bound, within):
    """The bound holds, and is at most `within` times the error."""
    assert error <= bound <= within * error


def command(*words, **options):
    """Run precise-ilt as a process of its own."""
    line = [sys.executable, "-m", "precise_ilt", *map(str, words)]
    return subprocess.run(line, capture_output=True, text=True, cwd=ROOT, check=False, **options)
