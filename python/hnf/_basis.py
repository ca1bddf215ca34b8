"""Short bases and generators. Of a convention, only its choice of rows or columns applies."""

from __future__ import annotations

import ctypes
from typing import Unpack

from . import _convert
from ._calls import one, run, two
from ._matrix import Matrix, MatrixLike
from ._options import Options


def short_basis(a: MatrixLike, **options: Unpack[Options]) -> Matrix:
    """A basis; by default no vector is longer than the rank times the longest generator."""
    return one("short_basis", options, a)


def short_basis_transform(a: MatrixLike, **options: Unpack[Options]) -> tuple[Matrix, Matrix]:
    """(B, U): `short_basis`, and a unimodular U that takes `a` to B followed by zero vectors."""
    return two("short_basis_transform", options, a)


def basis_generator(a: MatrixLike, **options: Unpack[Options]) -> Matrix:
    """A small C such that C @ a is a basis; by default Li's sparse generator."""
    return one("basis_generator", options, a)


def short_saturation(a: MatrixLike, **options: Unpack[Options]) -> Matrix:
    """A short basis of all integer points in the span."""
    return one("short_saturation", options, a)


def extend_basis(a: MatrixLike, primitive: MatrixLike, **options: Unpack[Options]) -> Matrix:
    """A short basis that starts with a primitive set. Any other set is a ValueError."""
    return one("extend_basis", options, a, primitive)


def split_quadratic_form(p: MatrixLike, **options: Unpack[Options]) -> tuple[Matrix, Matrix]:
    """(U, Q) for a positive semi-definite p: U @ p @ U.T is diag(0, Q), with Q definite."""
    return two("split_quadratic_form", options, p)


def triangularize(a: MatrixLike, **options: Unpack[Options]) -> Matrix:
    """A triangular basis of a nonsingular matrix, with entries from 0 to the determinant."""
    return one("triangularize", options, a)


def gram_schmidt(a: MatrixLike, **options: Unpack[Options]) -> Matrix:
    """The integral Gram-Schmidt coefficients, with the Gram determinants on the diagonal."""
    return one("gram_schmidt", options, a)


def size_reduce(a: MatrixLike, **options: Unpack[Options]) -> Matrix:
    """The vectors with no Gram-Schmidt coefficient above 1/2."""
    return one("size_reduce", options, a)


def lagrange_reduce(a: MatrixLike, **options: Unpack[Options]) -> Matrix:
    """A shortest basis of a lattice of rank at most 2."""
    return one("lagrange_reduce", options, a)


def vector_gcd(v: MatrixLike, **options: Unpack[Options]) -> tuple[int, Matrix]:
    """The gcd of one row or column, and few and small cofactors in its shape."""
    gcd, cofactors = two("vector_gcd", options, v)
    return gcd[0, 0], cofactors


def nonsingular_minor(a: MatrixLike, **options: Unpack[Options]) -> tuple[list[int], list[int]]:
    """The rows and columns of a nonsingular submatrix as large as the rank."""
    a, rank = Matrix(a), ctypes.c_size_t()
    rows, cols = (_convert.zeros(_convert.SIZE_T, min(a.shape)) for _ in range(2))
    buffers = (_convert.address(rows), _convert.address(cols), len(rows))
    run("nonsingular_minor", (a,), options, *buffers, ctypes.byref(rank))
    return rows[: rank.value].tolist(), cols[: rank.value].tolist()


def augmentation_vector(a: MatrixLike, **options: Unpack[Options]) -> Matrix:
    """For n vectors in Z^(n-1), a short last coordinate that puts e_n in their lattice."""
    return one("augmentation_vector", options, a)
