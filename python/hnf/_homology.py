"""Chain complexes and their homology."""

from __future__ import annotations

import ctypes
import operator
import os
from array import array
from collections.abc import Iterable
from pathlib import Path
from typing import Unpack

from . import _convert
from ._calls import Shared, run
from ._files import as_bytes, warn_of_skipped
from ._group import Group, derived_group
from ._library import Handle, lib
from ._matrix import Matrix, MatrixLike
from ._options import Options


class Complex(Shared):
    """A chain complex, from its boundary maps with the lowest first.

    Map k has a vector for each cell of dimension k + 1: its boundary. The complex is reduced when
    its homology is first asked for, and all degrees share that work.

    >>> circle = Complex.from_facets([[1, 2], [2, 3], [1, 3]])
    >>> print(homology(circle, 1))
    Z
    >>> circle.simplices(1).tolist()
    [[1, 2], [1, 3], [2, 3]]
    """

    _kind = "complex"

    def __init__(self, maps: Iterable[MatrixLike], **options: Unpack[Options]) -> None:
        super().__init__(Handle("complex"), options)
        matrices = [Matrix(a) for a in maps]
        handles = (ctypes.c_void_p * len(matrices))(*(a._handle._as_parameter_ for a in matrices))
        run("complex_new", (handles, len(handles)), options, self._handle.out)

    @classmethod
    def _empty(cls, options: Options) -> Complex:
        """One whose handle is yet to be filled."""
        made = cls.__new__(cls)
        Shared.__init__(made, Handle("complex"), options)
        return made

    @classmethod
    def from_facets(cls, facets: Iterable[Iterable[int]], **options: Unpack[Options]) -> Complex:
        """The simplicial complex of all subsets of the facets, which hold any integers.

        Simplices are in lexicographic order, and are oriented by increasing labels.
        """
        lists = [
            [_convert.integer(label, f"a vertex of facet {k}") for label in facet]
            for k, facet in enumerate(facets)
        ]
        try:
            vertices = array("q", (label for facet in lists for label in facet))
        except OverflowError:
            return cls.parse_facets(str(lists), **options)
        sizes, made = array(_convert.SIZE_T, map(len, lists)), cls._empty(options)
        inputs = (_convert.address(vertices), _convert.address(sizes), len(sizes))
        run("complex_from_facets", inputs, options, made._handle.out)
        return made

    @classmethod
    def parse_facets(cls, text: str | bytes, **options: Unpack[Options]) -> Complex:
        """As `from_facets`, from nested brackets or braces, or from one facet to a line."""
        data, notes, made = as_bytes(text), ctypes.c_void_p(), cls._empty(options)
        run(
            "complex_read_facets", (data, len(data)), options, made._handle.out, ctypes.byref(notes)
        )
        warn_of_skipped(notes)
        return made

    @classmethod
    def read_facets(cls, path: str | os.PathLike[str], **options: Unpack[Options]) -> Complex:
        """As `parse_facets`, from a file, which may be gzipped."""
        return cls.parse_facets(Path(path).read_bytes(), **options)

    def reduced(self) -> Complex:
        """The augmented complex, whose homology is the reduced homology of this one."""
        made = self._empty(self._options)
        self._call("complex_reduced", made._handle.out)
        return made

    def dimension(self) -> int:
        """The highest degree."""
        return int(lib.hnf_complex_dimension(self._handle))

    def boundary(self, degree: int) -> Matrix:
        """The map that leaves a degree: a vector for each of its cells."""
        return self._matrix("complex_boundary", operator.index(degree))

    def simplices(self, degree: int) -> Matrix:
        """For each coordinate of the chains of a degree, a vector with its simplex's labels."""
        return self._matrix("complex_simplices", operator.index(degree))

    def __repr__(self) -> str:
        return f"<Complex of dimension {self.dimension()}>"


def homology(complex: Complex, degree: int) -> Group:
    """The homology in one degree. Its elements are cycles, with a coordinate for each cell."""
    return derived_group("homology", complex, Complex, operator.index(degree))


def cohomology(complex: Complex, degree: int) -> Group:
    """The cohomology in one degree. Its elements are cocycles, with a value on each cell."""
    return derived_group("cohomology", complex, Complex, operator.index(degree))


def homology_modulo(complex: Complex, degree: int, q: int) -> Group:
    """`homology` with coefficients in Z/q, for any positive q."""
    modulus = _convert.scalar(q, "q")
    return derived_group("homology_modulo", complex, Complex, operator.index(degree), modulus)


def cohomology_modulo(complex: Complex, degree: int, q: int) -> Group:
    """`cohomology` with coefficients in Z/q, for any positive q."""
    modulus = _convert.scalar(q, "q")
    return derived_group("cohomology_modulo", complex, Complex, operator.index(degree), modulus)
