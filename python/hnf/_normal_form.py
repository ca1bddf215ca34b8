"""The normal form, and linear algebra over Z and Q."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, Unpack

from ._calls import call_over, run, scale_free, scaling
from ._convert import Moduli, moduli
from ._matrix import Matrix, MatrixLike, integer_handle, parts, quotient, scaled
from ._options import Options


def compute(a: MatrixLike, **options: Unpack[Options]) -> Matrix:
    """The Hermite normal form, in the shape of `a` unless the zero vectors are dropped.

    >>> compute([[2, 3, 6], [5, 6, 1], [8, 3, 1]]).tolist()
    [[1, 0, 50], [0, 3, 28], [0, 0, 61]]
    """
    # A promise about the determinant is one about integers.
    return (run if options.get("determinant_multiple") else scaling)("compute", options, a)


def compute_transform(a: MatrixLike, **options: Unpack[Options]) -> tuple[Matrix, Matrix]:
    """(H, U) with U unimodular and H = U @ a, or H = a @ U in a column convention."""
    return scaling("compute_transform", options, a)


def compute_transform_inverse(
    a: MatrixLike, **options: Unpack[Options]
) -> tuple[Matrix, Matrix, Matrix]:
    """The results of `compute_transform`, and then the inverse of U."""
    return scaling("compute_transform_inverse", options, a)


def compute_modulo(a: MatrixLike, q: Moduli, **options: Unpack[Options]) -> Matrix:
    """The normal form of L + qZ^n, without zero vectors.

    q is any positive integer, or a sequence with a modulus for each coordinate and 0 for none.
    """
    handles, denominator = scaled(a)
    handles.append(moduli(q, denominator))
    return call_over("compute_modulo", options, handles, denominator)


def compute_transform_modulo(
    a: MatrixLike, q: Moduli, **options: Unpack[Options]
) -> tuple[Matrix, Matrix]:
    """(H, U) with H from `compute_modulo` and H = U @ a modulo q, or a @ U for columns."""
    handles, denominator = scaled(a)
    handles.append(moduli(q, denominator))
    return call_over("compute_transform_modulo", options, handles, denominator)


@dataclass(frozen=True)
class Verdict:
    """The answer of a check: true if all is well, and otherwise false with a `reason`."""

    correct: bool
    reason: str

    def __bool__(self) -> bool:
        return self.correct


def verify(
    a: MatrixLike, h: MatrixLike, u: MatrixLike | None = None, **options: Unpack[Options]
) -> Verdict:
    """Whether `h` is the normal form of `a`, and `u`, if given, a unimodular transform for it."""
    transform = [] if u is None else [integer_handle(u)]
    return Verdict(*run("verify", options, *scaled(a, h)[0], *transform))


def determinant(a: MatrixLike, **options: Unpack[Options]) -> Any:
    """The determinant of a square matrix: an int, or a `Fraction` if it is no integer."""
    a, denominator = parts(a)
    return quotient(run("determinant", options, a), denominator ** a.shape[0])


def pivots(a: MatrixLike, **options: Unpack[Options]) -> list[int]:
    """The coordinates in which the normal form has its pivots, in increasing order."""
    return scale_free("pivots", options, a)


def rank(a: MatrixLike, **options: Unpack[Options]) -> int:
    """The rank. On a sparse matrix it can cost far less than `pivots`."""
    return scale_free("rank", options, a)


def multiply(a: MatrixLike, b: MatrixLike, **options: Unpack[Options]) -> Matrix:
    """The exact product a @ b."""
    (a, first), (b, second) = parts(a), parts(b)
    return call_over("multiply", options, [a, b], first * second)


def solve_rational(a: MatrixLike, b: MatrixLike, **options: Unpack[Options]) -> tuple[Matrix, int]:
    """(N, d) with (N / d) @ a = b, or a @ (N / d) = b in a column convention, in lowest terms.

    Raises NoSolutionError if there is none.
    """
    return scale_free("solve_rational", options, a, b)
