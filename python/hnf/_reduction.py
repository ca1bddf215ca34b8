"""Lattice reduction. Of a convention, only its choice of rows or columns applies."""

from __future__ import annotations

from typing import Unpack

from ._calls import scaling, two
from ._matrix import Matrix, MatrixLike, scaled
from ._normal_form import Verdict, verdict
from ._options import Options


def lll(a: MatrixLike, **options: Unpack[Options]) -> Matrix:
    """A basis of the lattice of any generators, proven to be LLL-reduced for `delta` and `eta`.

    >>> lll([[1, 1, 1], [-1, 0, 2], [3, 5, 6]]).tolist()
    [[0, 1, 0], [1, 0, 1], [-1, 0, 2]]
    """
    return scaling("lll", options, a)


def lll_transform(a: MatrixLike, **options: Unpack[Options]) -> tuple[Matrix, Matrix]:
    """(B, U): `lll`, and a unimodular U that takes `a` to B followed by zero vectors."""
    [a], denominator = scaled(a)
    basis, u = two("lll_transform", options, a)
    return basis._over(denominator), u


def lll_gram(gram: MatrixLike, **options: Unpack[Options]) -> tuple[Matrix, Matrix]:
    """(Q, U) for a positive semi-definite Gram matrix.

    Q is the Gram matrix of a reduced basis, U is unimodular, and U @ gram @ U.T is diag(Q, 0).
    """
    [gram], denominator = scaled(gram)
    reduced, u = two("lll_gram", options, gram)
    return reduced._over(denominator), u


def verify_lll(basis: MatrixLike, **options: Unpack[Options]) -> Verdict:
    """Whether the nonzero vectors are LLL-reduced for `delta` and `eta`, and if not where."""
    return verdict("verify_lll", (Matrix(basis).numerators,), options)


def nearest_plane(
    basis: MatrixLike, targets: MatrixLike, **options: Unpack[Options]
) -> tuple[Matrix, Matrix]:
    """Babai's lattice vector for each target, and its coefficients in `basis`.

    The basis is taken as it is, so reduce it first. A dependent one is a ValueError.
    """
    numerators, denominator = scaled(basis, targets)
    vectors, coefficients = two("nearest_plane", options, *numerators)
    return vectors._over(denominator), coefficients
