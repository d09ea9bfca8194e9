"""δ_α(ω, ω′) of eq:delta_alpha, in the closed form of lemma 15."""

from flint import arb

from precise_ilt.arithmetic.balls import ball, precision, working_bits
from precise_ilt.arithmetic.exact import Rational
from precise_ilt.continuum.tikhonov import branches, collision_bits


def delta(omega: Rational, omega2: Rational, alpha: Rational) -> arb:
    with precision(working_bits() + collision_bits(alpha) + 32):
        (root, _), *_ = branches(alpha)
        log = ball(abs(omega2 - omega) / min(omega, omega2)).log1p()
        wave = (root * log).sin() / log.sinh() if omega != omega2 else root
        return (wave / (arb.pi() * root).sinh()).real * ball(omega * omega2).rsqrt() / ball(alpha)
