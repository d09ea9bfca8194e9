"""What the data themselves warn of, whatever is done with them. Heuristics, in floating point."""

import math
from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import Any

import numpy as np
from flint import arb_mat, fmpq_mat

from precise_ilt.arithmetic.balls import ESTIMATE_BITS, precision
from precise_ilt.arithmetic.exact import Rational, shown
from precise_ilt.correlators.symmetry import Shape

_SIGNIFICANT = 4


def as_floats(matrix: fmpq_mat) -> Any:
    with precision(ESTIMATE_BITS):
        entries = [float(x) for x in arb_mat(matrix).entries()]
    return np.array(entries).reshape(matrix.nrows(), matrix.ncols())


def is_singular(covariance: fmpq_mat, rounding: float) -> bool:
    """Whether its smallest eigenvalue, as a correlation matrix, is lost in this rounding."""
    with precision(ESTIMATE_BITS):
        balls = arb_mat(covariance)
        scales = [balls[n, n].rsqrt() for n in range(balls.nrows())]
        rows = zip(balls.tolist(), scales, strict=True)
        matrix = [[float(x * u * v) for x, v in zip(row, scales, strict=True)] for row, u in rows]
    least = np.linalg.eigvalsh(np.nan_to_num(matrix))[0]
    return bool(least < max(1e-15 * len(scales), min(10 * len(scales) * rounding, 1e-6)))


def oscillates(mean: Any, covariance: Any) -> bool:
    """Whether the sign alternates, or log C bends up and down in turn, as (−1)^t states do."""
    clear = np.abs(mean) > _SIGNIFICANT * np.sqrt(np.diag(covariance))
    flips = (mean[1:] * mean[:-1] < 0) & clear[1:] & clear[:-1]
    bends = []
    for t in range(1, len(mean) - 1):
        near = slice(t - 1, t + 2)
        slopes = np.array([mean[t + 1], -2 * mean[t], mean[t - 1]])
        bend = mean[t - 1] * mean[t + 1] - mean[t] ** 2
        significant = bend**2 > _SIGNIFICANT**2 * (slopes @ covariance[near, near] @ slopes)
        bends.append(int(np.sign(np.nan_to_num(bend))) if significant else 0)
    alternates = any(flips[i : i + 3].all() for i in range(len(flips) - 2))
    return alternates or any(bends[i : i + 3] == [-1, 1, -1] for i in range(len(bends)))


def of_replicas(replicas: Sequence[fmpq_mat], steps: range) -> Iterator[str]:
    """Replicas are runs of one ensemble, so their means must agree."""
    usable = [as_floats(replica) for replica in replicas[:16] if replica.nrows() > 3]
    for one, other in combinations(usable, 2):
        variance = one.var(0, ddof=1) / len(one) + other.var(0, ddof=1) / len(other)
        with np.errstate(all="ignore"):
            pulls = np.nan_to_num(np.abs(one.mean(0) - other.mean(0)) / np.sqrt(variance))
        # Few configurations estimate their error badly, which fattens the tails.
        if pulls.max() > 4.5 + 20 / min(len(one), len(other)):
            yield (
                f"the replicas disagree, by {pulls.max():.1f} standard errors at t/a = "
                f"{steps[pulls.argmax()]}, so the errors are too small. They may be "
                "autocorrelated, not thermalised or of different ensembles; look at each"
                " on its own"
            )
            return


def autocorrelation(histories: Sequence[fmpq_mat], weights: Any, bin_: int) -> Iterator[str]:
    for history in map(as_floats, histories):
        correlations = [
            np.median(np.nan_to_num((x[1:] * x[:-1]).sum(0) / (x * x).sum(0)))
            for x in (history, history @ weights.T)
        ]
        if (r := min(0.99, max(correlations))) > max(0.1, 2.5 / math.sqrt(len(history))):
            factor = (1 + r) / (1 - r)
            yield (
                f"the data look autocorrelated: neighbours correlate by {r:.2f}, so stat_error may "
                f"be too small by a factor of {math.sqrt(factor):.1f}. Try --bin "
                f"{bin_ * math.ceil(3 * factor)}"
            )


def of_the_shape(shape: Shape, a: Rational, period: Rational | None, odd: bool) -> Iterator[str]:
    if shape.rises():
        yield (
            "the correlator grows with t, as no decay does; the source may not be at the first "
            "slice, or the times may run backwards"
        )
    if period is not None:
        slices, means, sign = int(period / a), shape.means, -1 if odd else 1
        ratios = [means.get(slices - t, math.nan) / means.get(t, math.nan) for t in (1, 2, 3)]
        if sum(sign * ratio < 0.5 or sign * ratio > 2 for ratio in ratios) > 1:
            yield "C(period - t) is not close to C(t), so folding spoils the data; check --period"
        elif not odd and 2 * shape.last < slices - 1 and shape.looks_folded():
            yield (
                f"the data end in a minimum at t = {shown(shape.last * a)}, which is not period/2; "
                "check --period and --first-time"
            )
