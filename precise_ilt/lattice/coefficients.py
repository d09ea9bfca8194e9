"""The lattice coefficients of eq. (27):

    ḡ_{a,α}(t|ω) = ∫₀^∞ ds  v_s(ω, a)  ·  |λ_s|/(|λ_s|² + α)  ·  v̄_s(t − a, a)

With n = t/a − 1 and D = |λ_s|⁴/|N_s|² = 2s(s² + 1/4) tanh πs, lemma 21 splits each basis into a
normalisation and a function that is entire in s:

    v_s(ω, a)      = √(aD) G(s, aω)            eqs. (23) and (S31), G in `generating.py`
    v̄_s(t − a, a)  = √(D/a) |λ_s| F_n(s)       eqs. (28) and (S19), F_n in `hahn.py`

So ḡ = ∫₀^∞ ds G W F_n, with the weight W = D |λ_s|²/(|λ_s|² + α) of `resolvent.py`. That is
component n of (H + α)⁻¹|ω⟩, for the Hilbert matrix H = 1/(n + m + 2) and |ω⟩ₙ = e^(−(n+1)aω).
Another first time, or a weight, changes only the 2 and the 1: see `hilbert.py`.
"""

from collections.abc import Sequence

from precise_ilt.arithmetic.balls import ball, log2_size
from precise_ilt.arithmetic.cache import remembered
from precise_ilt.arithmetic.exact import Rational
from precise_ilt.arithmetic.rounding import Real
from precise_ilt.kernels.choice import KernelChoice
from precise_ilt.lattice.hilbert import Hilbert
from precise_ilt.lattice.integral import regulated
from precise_ilt.lattice.vectors import Times

_BAND = 64


def coefficients(
    alphas: Sequence[Rational],
    omegas: Sequence[Rational],
    ts: Sequence[Rational],
    *,
    a: Rational,
    kernel: KernelChoice,
    sigma: Rational | None,
    tmin: Rational | None,
    weight: Rational,
    regulator: str,
    bits: int,
) -> Sequence[Sequence[Sequence[Real]]]:
    """Eq. (27) by α, ω and rising t. A kernel smears it over ω."""
    matrix = Hilbert.of(a, tmin, weight)
    indices = [int(t / a - matrix.first) for t in ts]
    fixed = matrix, a, kernel, sigma, regulator, bits
    if kernel is None or len(alphas) * len(omegas) * len(ts) > 1:
        return _by_index(alphas, omegas, indices, *fixed)
    # The kernel costs far more than the times, and a loop over t will ask for the others.
    place = indices[0] % _BAND
    band = range(indices[0] - place, indices[0] - place + _BAND)
    ((row,),) = _kept(tuple(alphas), tuple(omegas), band, *fixed)
    return [[[row[place]]]]


def _by_index(
    alphas: Sequence[Rational],
    omegas: Sequence[Rational],
    indices: Sequence[int],
    matrix: Hilbert,
    a: Rational,
    kernel: KernelChoice,
    sigma: Rational | None,
    regulator: str,
    bits: int,
) -> Sequence[Sequence[Sequence[Real]]]:
    f_n = Times(indices, matrix)
    if regulator == "tikhonov":
        bits -= _surplus_bits(max(alphas), kernel)
    return regulated(
        alphas, omegas, f_n, a=a, kernel=kernel, sigma=sigma, regulator=regulator, bits=bits
    )


def _surplus_bits(alpha: Rational, kernel: KernelChoice) -> int:
    """Heuristic: the ḡ of a peak grow as α falls, up to a point. Those of a step need not."""
    most = 12 if kernel is None else 8 if kernel in ("gaussian", "half-gaussian", "cauchy") else 0
    return min(most, max(0, int(-log2_size(ball(alpha)) / 2) - 1))


_kept = remembered(megabytes=8)(_by_index)
