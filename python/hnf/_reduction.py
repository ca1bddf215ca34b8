"""Lattice reduction. Of a convention, only its choice of rows or columns applies."""

from __future__ import annotations

from typing import Unpack

from ._calls import scale_free, scaling
from ._matrix import Matrix, MatrixLike
from ._normal_form import Verdict
from ._options import Options


def lll(a: MatrixLike, **options: Unpack[Options]) -> Matrix:
    """A basis of the lattice of any generators, proven to be LLL-reduced for `delta` and `eta`.

    >>> lll([[1, 1, 1], [-1, 0, 2], [3, 5, 6]]).tolist()
    [[0, 1, 0], [1, 0, 1], [-1, 0, 2]]
    """
    return scaling("lll", options, a)


def lll_transform(a: MatrixLike, **options: Unpack[Options]) -> tuple[Matrix, Matrix]:
    """(B, U): `lll`, and a unimodular U that takes `a` to B followed by zero vectors."""
    return scaling("lll_transform", options, a)


def lll_gram(gram: MatrixLike, **options: Unpack[Options]) -> tuple[Matrix, Matrix]:
    """(Q, U) for a positive semi-definite Gram matrix.

    Q is the Gram matrix of a reduced basis, U is unimodular, and U @ gram @ U.T is diag(Q, 0).
    """
    return scaling("lll_gram", options, gram)


def verify_lll(basis: MatrixLike, **options: Unpack[Options]) -> Verdict:
    """Whether the nonzero vectors are LLL-reduced for `delta` and `eta`, and if not where."""
    return Verdict(*scale_free("verify_lll", options, basis))


def nearest_plane(
    basis: MatrixLike, targets: MatrixLike, **options: Unpack[Options]
) -> tuple[Matrix, Matrix]:
    """Babai's lattice vector for each target, and its coefficients in `basis`.

    The basis is taken as it is, so reduce it first. A dependent one is a ValueError.
    """
    return scaling("nearest_plane", options, basis, targets)
