"""A matrix and its normal form, kept up to date."""

from __future__ import annotations

import os
import threading
from collections.abc import Callable
from typing import Any, Unpack, cast

from ._calls import wrapped
from ._lattice import Membership
from ._matrix import (
    AS_COLUMNS,
    AS_ROWS,
    PICKLE_VERSION,
    Matrix,
    MatrixLike,
    VectorsLike,
    check_version,
    handle_of,
    vectors_of,
)
from ._native import FormHandle, Handle
from ._options import Options, without_callbacks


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
        self._locks: dict[int, threading.RLock] = {}
        self._handle = FormHandle(
            handle_of(a, options.get("rational", False)), bool(streaming), options
        )

    def _run(self, method: Callable[[str, Any, Options], Any], name: str, inputs: Any) -> Any:
        # The trace callback may use this form, so it is called after the operation has ended.
        trace, options = self._options.get("trace"), self._options
        stages: list[Any] = []
        if trace:
            options = {**options, "trace": lambda *stage: stages.append(stage)}
        # Calls release the GIL, so a lock serialises them. Each process has its own lock, since a
        # forked child could inherit one that is held by a thread that it does not have.
        process = os.getpid()
        with self._locks.get(process) or self._locks.setdefault(process, threading.RLock()):
            result = method(name, inputs, options)
        if trace:
            for stage in stages:
                trace(*stage)
        return wrapped(result)

    def _call(self, name: str, *inputs: Handle) -> Any:
        return self._run(self._handle.call, name, inputs)

    def add_row(self, rows: VectorsLike) -> None:
        """Appends the rows of a matrix, or a flat list as one row.

        >>> form = Form([[2, 0], [0, 3]])
        >>> form.add_row([1, 1])
        >>> form.get().tolist()
        [[1, 0], [0, 1], [0, 0]]
        """
        self._run(self._handle.add, "add_row", vectors_of(rows, AS_ROWS))

    def add_column(self, columns: VectorsLike) -> None:
        """Appends the columns of a matrix, or a flat list as one column.

        >>> form = Form([[2, 0], [0, 3]])
        >>> form.add_column([5, 7])
        >>> form.get().tolist()
        [[2, 0, 5], [0, 3, 7]]
        """
        self._run(self._handle.add, "add_column", vectors_of(columns, AS_COLUMNS))

    def add_generator(self, vectors: VectorsLike) -> bool:
        """Appends vectors, rows or columns by the convention, and tells if the lattice grew.

        >>> form = Form([[2, 0], [0, 3]])
        >>> form.add_generator([2, 3]), form.add_generator([1, 0])
        (False, True)
        """
        return self._run(self._handle.add, "add_generator", vectors_of(vectors, self._options))

    def get(self) -> Matrix:
        """The normal form.

        >>> Form([[4, 6], [6, 6]]).get().tolist()
        [[2, 0], [0, 6]]
        """
        return self._call("get")

    def matrix(self) -> Matrix:
        """The matrix so far; of a streaming form, its normal form.

        >>> Form([[4, 6], [6, 6]]).matrix().tolist()
        [[4, 6], [6, 6]]
        """
        return self._call("matrix")

    def rank(self) -> int:
        """The rank.

        >>> Form([[1, 2], [2, 4]]).rank()
        1
        """
        return self._call("rank")

    def pivots(self) -> list[int]:
        """The coordinates of the pivots, in increasing order.

        >>> Form([[0, 2, 1], [0, 0, 3]]).pivots()
        [1, 2]
        """
        return self._call("pivots")

    def determinant(self) -> int:
        """The index of the lattice in Z^n; 0 if the rank is below n.

        >>> Form([[2, 0], [0, 3]]).determinant()
        6
        """
        return self._call("determinant")

    def members(self, vectors: VectorsLike) -> list[bool]:
        """Whether each vector is in the lattice.

        >>> Form([[2, 0], [0, 3]]).members([[4, 3], [1, 0]])
        [True, False]
        """
        return self._call("members", vectors_of(vectors, self._options))

    def membership(self, vectors: VectorsLike) -> Membership:
        """As `hnf.membership`; later calls reuse the work of the first.

        >>> Form([[2, 0], [0, 3]]).membership([4, 3])
        Membership(members=[True], coefficients=Matrix([[2, 1]]))
        """
        return Membership._make(self._call("membership", vectors_of(vectors, self._options)))

    def reduce(self, vectors: VectorsLike) -> Matrix:
        """The canonical representative of each vector modulo the lattice.

        >>> Form([[2, 0], [0, 3]]).reduce([3, 7])
        Matrix([[1, 1]])
        """
        return self._call("reduce", vectors_of(vectors, self._options))

    def copy(self) -> Form:
        """An independent copy.

        >>> form = Form([[2, 0]])
        >>> form.copy().add_row([0, 3])
        >>> form.rank()
        1
        """
        other = Form(streaming=self._streaming, **self._options)
        other._handle = self._handle.copy()
        return other

    __copy__ = copy

    def __repr__(self) -> str:
        return f"Form({self.matrix()!r}{', streaming=True' * self._streaming})"

    def __getstate__(self) -> tuple[Any, ...]:
        """Version 1: the matrix, whether it streams, and the options without callbacks."""
        return PICKLE_VERSION, self.matrix(), self._streaming, without_callbacks(self._options)

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        a, streaming, options = check_version(state)
        Form.__init__(self, a, streaming=streaming, **cast("Options", options))
