"""The normal form, and linear algebra over Z and Q."""

from __future__ import annotations

import ctypes
from dataclasses import dataclass
from typing import Any, Unpack

from . import _convert
from ._calls import integer, matrices, one, run, scaling, two
from ._convert import Moduli, moduli
from ._library import take_string
from ._matrix import Matrix, MatrixLike, quotient, scaled
from ._options import Options


def compute(a: MatrixLike, **options: Unpack[Options]) -> Matrix:
    """The Hermite normal form, in the shape of `a` unless the zero vectors are dropped.

    >>> compute([[2, 3, 6], [5, 6, 1], [8, 3, 1]]).tolist()
    [[1, 0, 50], [0, 3, 28], [0, 0, 61]]
    """
    # A promise about the determinant is one about integers.
    return (one if options.get("determinant_multiple") else scaling)("compute", options, a)


def compute_transform(a: MatrixLike, **options: Unpack[Options]) -> tuple[Matrix, Matrix]:
    """(H, U) with U unimodular and H = U @ a, or H = a @ U in a column convention."""
    [a], denominator = scaled(a)
    h, u = two("compute_transform", options, a)
    return h._over(denominator), u


def compute_transform_inverse(
    a: MatrixLike, **options: Unpack[Options]
) -> tuple[Matrix, Matrix, Matrix]:
    """The results of `compute_transform`, and then the inverse of U."""
    [a], denominator = scaled(a)
    h, u, inverse = matrices("compute_transform_inverse", (a,), options, 3)
    return h._over(denominator), u, inverse


def compute_modulo(a: MatrixLike, q: Moduli, **options: Unpack[Options]) -> Matrix:
    """The normal form of L + qZ^n, without zero vectors.

    q is any positive integer, or a sequence with a modulus for each coordinate and 0 for none.
    """
    [a], denominator = scaled(a)
    return one("compute_modulo", options, a, moduli(q, denominator))._over(denominator)


def compute_transform_modulo(
    a: MatrixLike, q: Moduli, **options: Unpack[Options]
) -> tuple[Matrix, Matrix]:
    """(H, U) with H from `compute_modulo` and H = U @ a modulo q, or a @ U for columns."""
    [a], denominator = scaled(a)
    h, u = two("compute_transform_modulo", options, a, moduli(q, denominator))
    return h._over(denominator), u


@dataclass(frozen=True)
class Verdict:
    """The answer of a check: true if all is well, and otherwise false with a `reason`."""

    correct: bool
    reason: str

    def __bool__(self) -> bool:
        return self.correct


def verdict(name: str, inputs: tuple[object, ...], options: Options) -> Verdict:
    """Calls a check."""
    correct, reason = ctypes.c_bool(), ctypes.c_void_p()
    run(name, inputs, options, ctypes.byref(correct), ctypes.byref(reason))
    return Verdict(correct.value, take_string(reason))


def verify(
    a: MatrixLike, h: MatrixLike, u: MatrixLike | None = None, **options: Unpack[Options]
) -> Verdict:
    """Whether `h` is the normal form of `a`, and `u`, if given, a unimodular transform for it."""
    return verdict("verify", (*scaled(a, h)[0], None if u is None else Matrix(u)), options)


def determinant(a: MatrixLike, **options: Unpack[Options]) -> Any:
    """The determinant of a square matrix: an int, or a `Fraction` if it is no integer."""
    [a], denominator = scaled(a)
    return quotient(integer("determinant", options, a), denominator ** a.shape[0])


def pivots(a: MatrixLike, **options: Unpack[Options]) -> list[int]:
    """The coordinates in which the normal form has its pivots, in increasing order."""
    a, count = Matrix(a).numerators, ctypes.c_size_t()
    found = _convert.zeros(_convert.SIZE_T, min(a.shape))
    run("rank", (a,), options, _convert.address(found), len(found), ctypes.byref(count))
    return found[: count.value].tolist()


def rank(a: MatrixLike, **options: Unpack[Options]) -> int:
    """The rank. On a sparse matrix it can cost far less than `pivots`."""
    count = ctypes.c_size_t()
    run("rank", (Matrix(a).numerators,), options, None, 0, ctypes.byref(count))
    return count.value


def multiply(a: MatrixLike, b: MatrixLike, **options: Unpack[Options]) -> Matrix:
    """The exact product a @ b."""
    a, b = Matrix(a), Matrix(b)
    return one("multiply", options, a.numerators, b.numerators)._over(a.denominator * b.denominator)


def solve_rational(a: MatrixLike, b: MatrixLike, **options: Unpack[Options]) -> tuple[Matrix, int]:
    """(N, d) with (N / d) @ a = b, or a @ (N / d) = b in a column convention, in lowest terms.

    Raises NoSolutionError if there is none.
    """
    numerators, denominator = two("solve_rational", options, *scaled(a, b)[0])
    return numerators, denominator[0, 0]
