"""Finitely generated abelian groups, and the maps between them."""

from __future__ import annotations

import re
from typing import Any, Unpack

from ._calls import Shared, run, wrapped
from ._library import NoSolutionError
from ._matrix import Matrix, MatrixLike, integer_handle, over, parts, rescaled, scaled
from ._native import GroupHandle, Handle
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

    def __init__(self, handle: GroupHandle, options: Options, denominator: int = 1) -> None:
        """The library holds the vectors times `denominator`."""
        self._handle, self._options, self._denominator = handle, options, denominator

    def _call(self, name: str, *inputs: Handle) -> Any:
        return wrapped(self._handle.call(name, inputs, self._options))

    def _elements(self, vectors: MatrixLike) -> Handle:
        numerators, denominator = parts(vectors)
        if self._denominator % denominator:
            raise NoSolutionError("a vector has a denominator that no element of the group has")
        return rescaled(numerators, self._denominator // denominator)[0]

    def invariants(self) -> list[int]:
        """The orders above 1, each dividing the next, and then 0 for each copy of Z."""
        return self._call("invariants")

    def generators(self, first: int = 0, count: int | None = None) -> Matrix:
        """The generators that belong to `count` invariants from `first` on; by default to all."""
        if count is None:
            count = max(0, len(self.invariants()) - first)
        return over(self._handle.generators(first, count, self._options), self._denominator)

    def coordinates(self, vectors: MatrixLike) -> Matrix:
        """For each vector its coefficients in the generators, below the order where that is finite.

        A vector that is no element, such as a chain that is no cycle, raises NoSolutionError.
        """
        return self._call("coordinates", self._elements(vectors))

    def element_orders(self, vectors: MatrixLike) -> list[int]:
        """The order of each vector in the group, or 0 if it is infinite."""
        return self._call("element_orders", self._elements(vectors))

    def __str__(self) -> str:
        return self._call("to_string")

    def __repr__(self) -> str:
        return f"<Group {self}>"

    def _repr_latex_(self) -> str:
        powers = re.sub(r"\^(\d+)", r"^{\1}", str(self))
        return "$" + powers.replace("Z", r"\mathbb{Z}").replace("+", r"\oplus") + "$"


def cokernel(a: MatrixLike, **options: Unpack[Options]) -> Group:
    """Z^n modulo the lattice of `a`."""
    return Group(run("cokernel", options, a), options)


def quotient_group(a: MatrixLike, b: MatrixLike, **options: Unpack[Options]) -> Group:
    """The lattice of `a` modulo its sublattice `b`."""
    handles, denominator = scaled(a, b)
    return Group(run("quotient_group", options, *handles), options, denominator)


def _of_map(name: str, source: Group, target: Group, map: MatrixLike) -> Group:
    if Group._checked(source)._denominator * Group._checked(target)._denominator > 1:
        raise ValueError("a homomorphism needs groups of integer vectors: clear the denominators")
    handle = source._handle.of_map(name, target._handle, integer_handle(map), source._options)
    return Group(handle, source._options)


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
