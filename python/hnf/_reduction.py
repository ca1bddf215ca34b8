"""Lattice reduction. Of a convention, only its choice of rows or columns applies."""

from __future__ import annotations

from typing import NamedTuple, Unpack

from ._calls import run, run_named
from ._matrix import Matrix, MatrixLike, VectorsLike, vectors_of
from ._normal_form import Transformed, Verdict
from ._options import Options


class NearVectors(NamedTuple):
    """A lattice vector near each target, and its coefficients in the basis."""

    vectors: Matrix
    coefficients: Matrix


def lll(a: MatrixLike, **options: Unpack[Options]) -> Matrix:
    """A basis of the lattice of any generators, proven to be LLL-reduced for `delta` and `eta`.

    >>> lll([[1, 1, 1], [-1, 0, 2], [3, 5, 6]]).tolist()
    [[0, 1, 0], [1, 0, 1], [-1, 0, 2]]
    """
    return run("lll", options, a)


def lll_transform(a: MatrixLike, **options: Unpack[Options]) -> Transformed:
    """(B, U): `lll`, and a unimodular U that takes `a` to B followed by zero vectors.

    >>> a = [[2, 0], [8, 3]]
    >>> basis, u = lll_transform(a)
    >>> basis.tolist(), u @ a == basis
    ([[2, 0], [0, 3]], True)
    """
    return run_named(Transformed, "lll_transform", options, a)


def lll_gram(gram: MatrixLike, **options: Unpack[Options]) -> Transformed:
    """(Q, U) for a positive semi-definite Gram matrix.

    Q is the Gram matrix of a reduced basis, U is unimodular, and U @ gram @ U.T is diag(Q, 0).

    >>> lll_gram([[4, 16], [16, 73]]).result.tolist()
    [[4, 0], [0, 9]]
    """
    return run_named(Transformed, "lll_gram", options, gram)


def verify_lll(basis: MatrixLike, **options: Unpack[Options]) -> Verdict:
    """Whether the nonzero vectors are LLL-reduced for `delta` and `eta`, and if not where.

    >>> bool(verify_lll([[2, 0], [0, 3]])), bool(verify_lll([[2, 0], [8, 3]]))
    (True, False)
    """
    return Verdict(*run("verify_lll", options, basis))


def nearest_plane(
    basis: MatrixLike, targets: VectorsLike, **options: Unpack[Options]
) -> NearVectors:
    """Babai's lattice vector for each target, and its coefficients in `basis`.

    The basis is taken as it is, so reduce it first. A dependent one is a ValueError.

    >>> nearest_plane([[3, 0], [0, 5]], [7, 9])
    NearVectors(vectors=Matrix([[6, 10]]), coefficients=Matrix([[2, 2]]))
    """
    return run_named(NearVectors, "nearest_plane", options, basis, vectors_of(targets, options))


def gram_schmidt_profile(a: MatrixLike, **options: Unpack[Options]) -> list[float]:
    """The base-2 logarithm of the length of each Gram-Schmidt vector, or -inf if that is zero.

    >>> [round(bits, 6) for bits in gram_schmidt_profile([[8, 0], [5, 2], [1, 1]])]
    [3.0, 1.0, -inf]
    """
    return run("gram_schmidt_profile", options, a)
