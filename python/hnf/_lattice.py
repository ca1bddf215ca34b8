"""The Smith form, and operations on lattices. Bases come back in normal form, or `reduced`."""

from __future__ import annotations

from typing import Unpack

from ._calls import run, scale_free, scaling
from ._convert import Moduli, moduli, scalar
from ._matrix import Matrix, MatrixLike, over, scaled
from ._native import call
from ._options import Options


def smith(a: MatrixLike, **options: Unpack[Options]) -> list[int]:
    """The nonzero invariant factors, each dividing the next.

    >>> smith([[2, 4], [6, 8]])
    [2, 4]
    """
    return run("smith", options, a)


def smith_transform(a: MatrixLike, **options: Unpack[Options]) -> tuple[Matrix, Matrix, Matrix]:
    """(S, U, V) with S = U @ a @ V diagonal, and U and V unimodular."""
    return run("smith_transform", options, a)


def smith_transform_inverse(
    a: MatrixLike, **options: Unpack[Options]
) -> tuple[Matrix, Matrix, Matrix, Matrix, Matrix]:
    """The results of `smith_transform`, and then the inverses of U and V."""
    return run("smith_transform_inverse", options, a)


def kernel(a: MatrixLike, **options: Unpack[Options]) -> Matrix:
    """A basis of all integer x with x @ a = 0, or a @ x = 0 in a column convention."""
    return scale_free("kernel", options, a)


def kernel_modulo(a: MatrixLike, q: Moduli, **options: Unpack[Options]) -> Matrix:
    """The lattice of all x with x @ a = 0 modulo q, which is as for `compute_modulo`."""
    handles, denominator = scaled(a)
    handles.append(moduli(q, denominator))
    return run("kernel_modulo", options, *handles)


def saturate(a: MatrixLike, **options: Unpack[Options]) -> Matrix:
    """All integer points in the span of the vectors."""
    return run("saturate", options, a)


def saturation_index(a: MatrixLike, **options: Unpack[Options]) -> int:
    """The index of the lattice in its saturation."""
    return run("saturation_index", options, a)


def membership(
    a: MatrixLike, vectors: MatrixLike, **options: Unpack[Options]
) -> tuple[list[bool], Matrix]:
    """Whether each vector is in the lattice, and the members' coefficients in the generators."""
    return scale_free("membership", options, a, vectors)


def reduce(a: MatrixLike, vectors: MatrixLike, **options: Unpack[Options]) -> Matrix:
    """The canonical representative of each vector modulo the lattice."""
    return scaling("reduce", options, a, vectors)


def solve(a: MatrixLike, b: MatrixLike, **options: Unpack[Options]) -> tuple[Matrix, Matrix]:
    """(X, K): X @ a = b, and all integer solutions are X plus vectors of the lattice K.

    Raises NoSolutionError if there is none.
    """
    return scale_free("solve", options, a, b)


def solve_modulo(
    a: MatrixLike, b: MatrixLike, q: Moduli, **options: Unpack[Options]
) -> tuple[Matrix, Matrix]:
    """As `solve`, modulo q, which is as for `compute_modulo`."""
    handles, denominator = scaled(a, b)
    handles.append(moduli(q, denominator))
    return run("solve_modulo", options, *handles)


def equal(a: MatrixLike, b: MatrixLike, **options: Unpack[Options]) -> bool:
    """Whether `a` and `b` generate the same lattice."""
    return scale_free("equal", options, a, b)


def contains(a: MatrixLike, b: MatrixLike, **options: Unpack[Options]) -> bool:
    """Whether the lattice of `a` contains that of `b`."""
    return scale_free("contains", options, a, b)


def index(a: MatrixLike, b: MatrixLike, **options: Unpack[Options]) -> int:
    """The index of the sublattice `b` in `a`; 0 if it is infinite."""
    return scale_free("index", options, a, b)


def sum(a: MatrixLike, b: MatrixLike, **options: Unpack[Options]) -> Matrix:
    """The lattice that `a` and `b` generate together."""
    return scaling("sum", options, a, b)


def intersect(a: MatrixLike, b: MatrixLike, **options: Unpack[Options]) -> Matrix:
    """The intersection of two lattices."""
    return scaling("intersect", options, a, b)


def quotient(a: MatrixLike, b: MatrixLike, **options: Unpack[Options]) -> tuple[list[int], Matrix]:
    """The orders (0 for Z) and generators of the cyclic factors of the lattice `a` / `b`."""
    handles, denominator = scaled(a, b)
    invariants, generators = call("quotient", handles, options)
    return invariants, over(generators, denominator)


def intersect_span(a: MatrixLike, span: MatrixLike, **options: Unpack[Options]) -> Matrix:
    """The part of the lattice in the rational span of `span`."""
    return scaling("intersect_span", options, a, span)


def intersect_equations(a: MatrixLike, equations: MatrixLike, **options: Unpack[Options]) -> Matrix:
    """The part of the lattice that is orthogonal to every vector of `equations`."""
    return scaling("intersect_equations", options, a, equations)


def dual(a: MatrixLike, **options: Unpack[Options]) -> tuple[Matrix, int]:
    """(B, d): the dual lattice has the basis B / d."""
    return run("dual", options, a)


def squared_covolume(a: MatrixLike, **options: Unpack[Options]) -> int:
    """The determinant of the Gram matrix of any basis."""
    return run("squared_covolume", options, a)


def lwe_lattice(
    a: MatrixLike,
    b: MatrixLike,
    q: int,
    perfect: MatrixLike = (),
    modular: MatrixLike = (),
    **options: Unpack[Options],
) -> Matrix:
    """A basis of the embedding lattice of b = a @ s + e modulo q, which holds (-e, s, -1).

    `b` is one row or column. A row (v, l) of `perfect` says <v, s> = l, and a row (v, l, k) of
    `modular` says so modulo k. Contradictory hints raise NoSolutionError.
    """
    return run("lwe_lattice", options, a, b, scalar(q, "q"), perfect, modular)
