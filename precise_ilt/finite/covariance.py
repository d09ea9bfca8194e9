"""The exact symmetric matrix B that regulates a finite problem, and the proof that B ≥ 0."""

import hashlib
from collections.abc import Iterable
from functools import cached_property
from typing import Any

from flint import arb_mat, fmpq_mat
from gmpy2 import mpq

from precise_ilt.arithmetic.balls import as_fmpq, as_mpq, precision
from precise_ilt.arithmetic.exact import Rational

HASH_PREFIX = "sha256-"


class Covariance:
    """Two are equal if their entries are, however those were spelt."""

    def __init__(self, rows: Iterable[Iterable[Rational]]) -> None:
        self.rows = tuple(map(tuple, rows))

    @classmethod
    def of(cls, matrix: fmpq_mat) -> "Covariance":
        return cls(map(as_mpq, row) for row in matrix.tolist())

    @property
    def size(self) -> int:
        return len(self.rows)

    @cached_property
    def matrix(self) -> fmpq_mat:
        return fmpq_mat([[as_fmpq(x) for x in row] for row in self.rows])

    def text(self) -> str:
        """A line for each row, of fractions in lowest terms."""
        return "".join(" ".join(map(str, row)) + "\n" for row in self.rows)

    @cached_property
    def digest(self) -> str:
        """The first half of the SHA-256 of `text`."""
        return HASH_PREFIX + hashlib.sha256(self.text().encode()).hexdigest()[:32]

    def diagonal(self) -> "Covariance":
        return Covariance(
            (x if n == m else mpq(0) for m, x in enumerate(row)) for n, row in enumerate(self.rows)
        )

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Covariance) and self.digest == other.digest

    def __hash__(self) -> int:
        return hash(self.digest)

    def __reduce__(self) -> tuple[Any, ...]:
        return Covariance, (self.rows,)


def is_semidefinite(matrix: fmpq_mat) -> bool:
    """Lemma 41: whether the symmetric matrix has no negative eigenvalue, decided exactly."""
    with precision(256):
        if (quick := _is_definite(arb_mat(matrix))) is not None:
            return quick
    echelon, rank = matrix.rref()
    pivots = [next(m for m, x in enumerate(row) if x != 0) for row in echelon.tolist()[:rank]]
    core = fmpq_mat(rank, rank, [matrix[n, m] for n in pivots for m in pivots])
    with precision(512 + 16 * rank):
        verdict = _is_definite(arb_mat(core)) if rank else True
    if verdict is None:  # the eigenvalues are positive if these coefficients alternate
        return all((-1) ** (rank - k) * x > 0 for k, x in enumerate(core.charpoly().coeffs()))
    return verdict


def _is_definite(matrix: arb_mat) -> bool | None:
    """True if positive definite, False if some eigenvalue is negative, None if undecided."""
    if matrix.nrows() == 1:
        return True if matrix[0, 0] > 0 else False if matrix[0, 0] < 0 else None
    half, rows = matrix.nrows() // 2, matrix.tolist()
    corner = arb_mat([row[:half] for row in rows[:half]])
    if not (verdict := _is_definite(corner)):
        return verdict
    side = arb_mat([row[half:] for row in rows[:half]])
    rest = arb_mat([row[half:] for row in rows[half:]])
    solved = corner.solve(side, nonstop=True, algorithm="precond")
    return _is_definite(rest - side.transpose() * solved)
