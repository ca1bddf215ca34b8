"""Finitely generated abelian groups, and the maps between them."""

from __future__ import annotations

import ctypes
import operator
from typing import Unpack

from ._calls import Shared, run
from ._library import Handle, NoSolutionError, call, take_string
from ._matrix import Matrix, MatrixLike, scaled
from ._options import Options


class Group(Shared):
    """A sum of cyclic groups, whose elements are vectors of Z^n.

    It comes from `cokernel`, `quotient_group` or `homology`, and keeps their options. Generators
    and coordinates are prepared when they are first asked for.

    >>> group = cokernel([[2, 0, 0], [0, 3, 0]])
    >>> print(group)
    Z/6 + Z
    >>> group.element_orders([[1, 0, 0], [1, 1, 0], [0, 0, 1]])
    [2, 6, 0]
    """

    _kind = "group"
    #: The library holds the vectors times this.
    _denominator = 1

    def _elements(self, vectors: MatrixLike) -> Handle:
        given = Matrix(vectors)
        if self._denominator % given.denominator:
            raise NoSolutionError("a vector has a denominator that no element of the group has")
        return given._rescaled(self._denominator // given.denominator, 1)._handle

    def invariants(self) -> list[int]:
        """The orders above 1, each dividing the next, and then 0 for each copy of Z."""
        return self._matrix("group_invariants").tolist()[0]

    def generators(self, first: int = 0, count: int | None = None) -> Matrix:
        """The generators that belong to `count` invariants from `first` on; by default to all."""
        first = operator.index(first)
        if count is None:
            count = max(0, self._matrix("group_invariants").shape[1] - first)
        return self._matrix("group_generators", first, operator.index(count))._over(
            self._denominator
        )

    def coordinates(self, vectors: MatrixLike) -> Matrix:
        """For each vector its coefficients in the generators, below the order where that is finite.

        A vector that is no element, such as a chain that is no cycle, raises NoSolutionError.
        """
        return self._matrix("group_coordinates", self._elements(vectors))

    def element_orders(self, vectors: MatrixLike) -> list[int]:
        """The order of each vector in the group, or 0 if it is infinite."""
        return self._matrix("group_element_orders", self._elements(vectors)).tolist()[0]

    def __str__(self) -> str:
        text = ctypes.c_void_p()
        call("group_to_string", self._handle, ctypes.byref(text))
        return take_string(text)

    def __repr__(self) -> str:
        return f"<Group {self}>"


def _of_matrices(name: str, options: Options, *inputs: MatrixLike) -> Group:
    handle = Handle("group")
    run(name, tuple(map(Matrix, inputs)), options, handle.out)
    return Group(handle, options)


def derived_group(name: str, parent: Shared, kind: type[Shared], *arguments: object) -> Group:
    """The group that `hnf_<name>` makes from `parent`, which must be of this kind."""
    handle = Handle("group")
    kind._checked(parent)._call(name, *arguments, handle.out)
    return Group(handle, parent._options)


def cokernel(a: MatrixLike, **options: Unpack[Options]) -> Group:
    """Z^n modulo the lattice of `a`."""
    return _of_matrices("cokernel", options, a)


def quotient_group(a: MatrixLike, b: MatrixLike, **options: Unpack[Options]) -> Group:
    """The lattice of `a` modulo its sublattice `b`."""
    [a, b], denominator = scaled(a, b)
    group = _of_matrices("quotient_group", options, a, b)
    group._denominator = denominator
    return group


def _of_map(name: str, source: Group, target: Group, map: MatrixLike) -> Group:
    if Group._checked(source)._denominator * Group._checked(target)._denominator > 1:
        raise ValueError("a homomorphism needs groups of integer vectors: clear the denominators")
    return derived_group(name, source, Group, target._handle, Matrix(map)._handle)


def homomorphism_kernel(source: Group, target: Group, map: MatrixLike) -> Group:
    """The kernel of v -> v @ map, or map @ v in a column convention, as a subgroup of `source`.

    The matrix acts on the groups' vectors, not on their coordinates. If it is not well defined on
    the groups, that is a ValueError.

    >>> print(homomorphism_kernel(cokernel([[12]]), cokernel([[8]]), [[2]]))
    Z/3
    """
    return _of_map("homomorphism_kernel", source, target, map)


def homomorphism_image(source: Group, target: Group, map: MatrixLike) -> Group:
    """As `homomorphism_kernel`, for the image as a subgroup of `target`."""
    return _of_map("homomorphism_image", source, target, map)


def homomorphism_cokernel(source: Group, target: Group, map: MatrixLike) -> Group:
    """As `homomorphism_kernel`, for `target` modulo the image."""
    return _of_map("homomorphism_cokernel", source, target, map)
