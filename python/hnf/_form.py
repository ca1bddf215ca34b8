"""A matrix and its normal form, kept up to date."""

from __future__ import annotations

import ctypes
import threading
from typing import Any, Unpack, cast

from . import _convert
from ._calls import run
from ._lattice import members_buffer
from ._library import Handle, call
from ._matrix import PICKLE_VERSION, Matrix, MatrixLike, check_version
from ._options import Options, configured


class Form:
    """A matrix that grows by rows and columns, with its Hermite normal form.

    A `streaming` form forgets its generators, so its memory does not grow with their number. It has
    no zero vectors, and can neither gain coordinates nor give coefficients.

    >>> form = Form([[4, 6]])
    >>> form.add_generator([[6, 6]])
    True
    >>> form.get().tolist()
    [[2, 0], [0, 6]]
    """

    def __init__(
        self, a: MatrixLike = (), *, streaming: bool = False, **options: Unpack[Options]
    ) -> None:
        self._options, self._streaming = options, streaming
        # The library lets only one thread at a time change a form, and calls release the GIL.
        self._handle, self._lock = Handle("form"), threading.RLock()
        constructor = "form_new_streaming" if streaming else "form_new"
        run(constructor, (Matrix(a),), options, self._handle.out)

    def _call(self, name: str, *arguments: object) -> None:
        with self._lock, configured(self._options) as options:
            call("form_set_execution", self._handle, options)
            call(name, self._handle, *arguments)

    def _matrix(self, name: str, *arguments: object) -> Matrix:
        result = Handle("matrix")
        self._call(name, *arguments, result.out)
        return Matrix(result)

    def add_row(self, rows: MatrixLike) -> None:
        """Appends the rows of a matrix."""
        self._call("add_row", Matrix(rows)._handle)

    def add_column(self, columns: MatrixLike) -> None:
        """Appends the columns of a matrix."""
        self._call("add_column", Matrix(columns)._handle)

    def add_generator(self, vectors: MatrixLike) -> bool:
        """Appends vectors, rows or columns by the convention, and tells if the lattice grew."""
        grew = ctypes.c_bool()
        self._call("add_generator", Matrix(vectors)._handle, ctypes.byref(grew))
        return grew.value

    def get(self) -> Matrix:
        """The normal form."""
        return self._matrix("form_get")

    def matrix(self) -> Matrix:
        """The matrix so far; of a streaming form, its normal form."""
        return self._matrix("form_matrix")

    def rank(self) -> int:
        """The rank."""
        rank = ctypes.c_size_t()
        self._call("form_rank", None, 0, ctypes.byref(rank))
        return rank.value

    def pivots(self) -> list[int]:
        """The coordinates of the pivots, in increasing order."""
        with self._lock:
            found, rank = _convert.zeros(_convert.SIZE_T, self.rank()), ctypes.c_size_t()
            self._call("form_rank", _convert.address(found), len(found), ctypes.byref(rank))
        return found.tolist()

    def determinant(self) -> int:
        """The index of the lattice in Z^n; 0 if the rank is below n."""
        return int(self._matrix("form_determinant")[0, 0])

    def members(self, vectors: MatrixLike) -> list[bool]:
        """Whether each vector is in the lattice."""
        vectors = Matrix(vectors)
        members = members_buffer(vectors, self._options)
        self._call("form_membership", vectors._handle, members, len(members), None)
        return list(members)

    def membership(self, vectors: MatrixLike) -> tuple[list[bool], Matrix]:
        """As `hnf.membership`; later calls reuse the work of the first."""
        vectors = Matrix(vectors)
        members = members_buffer(vectors, self._options)
        coefficients = self._matrix("form_membership", vectors._handle, members, len(members))
        return list(members), coefficients

    def reduce(self, vectors: MatrixLike) -> Matrix:
        """The canonical representative of each vector modulo the lattice."""
        return self._matrix("form_reduce", Matrix(vectors)._handle)

    def copy(self) -> Form:
        """An independent copy."""
        other = Form(streaming=self._streaming, **self._options)
        other._handle = Handle("form")
        self._call("form_clone", other._handle.out)
        return other

    __copy__ = copy

    def __repr__(self) -> str:
        return f"Form({self.matrix()!r}{', streaming=True' * self._streaming})"

    def __getstate__(self) -> tuple[Any, ...]:
        """Version 1: the matrix, whether it streams, and the options but for `trace`."""
        options = {key: value for key, value in self._options.items() if key != "trace"}
        return PICKLE_VERSION, self.matrix(), self._streaming, options

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        a, streaming, options = check_version(state)
        Form.__init__(self, a, streaming=streaming, **cast("Options", options))
