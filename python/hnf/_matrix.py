"""The matrix class."""

from __future__ import annotations

import importlib
import operator
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from typing import Any, Literal, Protocol, SupportsIndex, SupportsInt, TypeAlias, overload

from . import _convert, _display
from ._native import Handle, call
from ._options import Options

Format = Literal[
    "brackets", "json", "pari", "mathematica", "magma", "sage", "numpy", "4ti2", "flint", "csv",
    "table", "matrix-market", "matrix-market-array", "sms", "latex", "markdown", "matlab",
    "normaliz", "npy", "ntl", "fplll", "gap", "gp", "mtx", "octave", "julia",
]  # fmt: skip

PICKLE_VERSION = 1
#: Used only for a matrix with fractions, so that release 0.1.0 can open every other pickle.
_FRACTIONS_VERSION = 2


class Matrix:
    """An immutable matrix of integers of any size, or of fractions.

    It is made from a list of rows, or from a matrix or data frame of NumPy, SciPy, pandas, polars,
    SymPy, python-flint, cypari2 or fpylll. Another type must have a shape and take `a[i, j]`.
    A float must be exactly an integer, unless `rational` is true: then 0.1 is 1/10. A fraction in
    an operation that needs integers is a ValueError.

    Matrices have `+`, `-` and `@`, `*` and `/` by an int or a `Fraction`, and `%` by a positive
    int. With a NumPy array or scalar, every operator but `matrix @ array` is NumPy's.

    >>> a = Matrix([[1, 2], [3, 4]])
    >>> (2 * a - a.T).tolist()
    [[1, 1], [4, 4]]
    >>> (a @ a % 5).tolist()
    [[2, 0], [0, 2]]
    >>> a[1, 0], a[:, 0], a[1:]
    (3, [1, 3], Matrix([[3, 4]]))
    """

    __slots__ = ("_handle",)
    _handle: Handle

    def __init__(self, data: MatrixLike, *, rational: bool = False) -> None:
        self._handle = handle_of(data, rational)

    @property
    def denominator(self) -> int:
        """The least common denominator of the entries.

        >>> (Matrix([[2, 4]]) / 6).denominator
        3
        """
        return self._handle.denominator

    @property
    def numerators(self) -> Matrix:
        """The matrix times its `denominator`.

        >>> (Matrix([[2, 4]]) / 6).numerators
        Matrix([[1, 2]])
        """
        common = self.denominator
        return matrix_of(self._handle if common == 1 else self._handle.scaled(common, 1))

    @classmethod
    def zeros(cls, rows: int, cols: int) -> Matrix:
        """The zero matrix, held sparsely. This is how to make one with columns and no rows.

        >>> Matrix.zeros(1, 3)
        Matrix([[0, 0, 0]])
        """
        return cls(matrix_of(Handle.zeros(rows, cols)))

    @classmethod
    def identity(cls, n: int) -> Matrix:
        """The n x n identity matrix, held sparsely.

        >>> Matrix.identity(2).tolist()
        [[1, 0], [0, 1]]
        """
        return cls(matrix_of(Handle.identity(n)))

    @property
    def shape(self) -> tuple[int, int]:
        """The numbers of rows and columns.

        >>> Matrix([[1, 2, 3]]).shape
        (1, 3)
        """
        return self._handle.shape

    @property
    def T(self) -> Matrix:
        """The transpose.

        >>> Matrix([[1], [2]]).T
        Matrix([[1, 2]])
        """
        return matrix_of(self._handle.transpose())

    def tolist(self) -> list[list[int]]:
        """The rows, as lists of ints; an entry that is no integer is a `Fraction`.

        >>> (Matrix([[1, 2]]) / 2).tolist()
        [[Fraction(1, 2), 1]]
        """
        return self._handle.rows()

    def to_numpy(self, dtype: Any = None) -> Any:
        """An array of int64 if all entries fit and of objects if not, or else of `dtype`.

        An entry that `dtype` cannot hold exactly is an OverflowError.

        >>> Matrix([[1, 2]]).to_numpy()
        array([[1, 2]])
        """
        numpy = importlib.import_module("numpy")
        exact = numpy.empty(self.shape, numpy.int64)
        fits = self.denominator == 1
        try:
            if fits and exact.size:
                self._handle.write_words(exact)
        except OverflowError:
            fits = False
        if not fits:
            exact = numpy.array(self._handle.entries(), object).reshape(self.shape)
        if dtype is None or exact.dtype == dtype:
            return exact
        converted = exact.astype(dtype)
        if converted.tolist() != exact.tolist():
            raise OverflowError(f"an entry does not fit {converted.dtype}")
        return converted

    def to_scipy(self) -> Any:
        """A sparse CSR array of int64. A longer entry is an OverflowError.

        >>> Matrix.identity(1000).to_scipy().nnz
        1000
        """
        rows, cols, values = self._handle.to_triplets()
        places = _convert.unpacked(rows), _convert.unpacked(cols)
        data = matrix_of(values).to_numpy("int64").ravel()
        return importlib.import_module("scipy.sparse").csr_array((data, places), shape=self.shape)

    def to_sympy(self) -> Any:
        """A SymPy matrix.

        >>> Matrix([[1, 2], [3, 4]]).to_sympy().trace()
        5
        """
        sympy = importlib.import_module("sympy")
        return sympy.Matrix(*self.shape, self._handle.entries())

    def to_flint(self) -> Any:
        """A python-flint `fmpz_mat`, or with fractions an `fmpq_mat`.

        >>> Matrix([[1, 2], [3, 4]]).to_flint().det()
        -2
        """
        flint = importlib.import_module("flint")
        numerators = flint.fmpz_mat(*self.shape, self.numerators._handle.entries())
        common = self.denominator
        return numerators if common == 1 else flint.fmpq_mat(numerators) / common

    def to_text(self, format: Format = "brackets") -> str:
        """The whole matrix in a file format, without a final line break.

        >>> Matrix([[1, 2], [3, 4]]).to_text("pari")
        '[1, 2; 3, 4]'
        """
        if format == "npy":
            raise ValueError("the format npy is no text: use to_bytes")
        return self.to_bytes(format).decode()

    def to_bytes(self, format: Format) -> bytes:
        """The contents of a file in any format, `npy` included.

        >>> parse(Matrix([[1, 2]]).to_bytes("npy"))
        Matrix([[1, 2]])
        """
        return self._handle.to_bytes(str(format))

    def to_svg(self) -> str:
        """A picture of where the nonzero entries are, coloured by the bits of their numerators.

        >>> Matrix.identity(50).to_svg().startswith("<svg")
        True
        """
        return _display.svg(self._handle)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Any:
        if copy is False:
            raise ValueError("a Matrix cannot become an array without a copy")
        return self.to_numpy(dtype)

    def _index(self, index: SupportsIndex, axis: int) -> int:
        index, length = operator.index(index), self.shape[axis]
        if not -length <= index < length:
            raise IndexError(f"index {index} is outside the {length} {('rows', 'columns')[axis]}")
        return index % length

    def _indices(self, key: SupportsIndex | slice, axis: int) -> Sequence[int]:
        return range(self.shape[axis])[key] if isinstance(key, slice) else [self._index(key, axis)]

    @overload
    def __getitem__(self, key: slice | tuple[slice, slice]) -> Matrix: ...
    @overload
    def __getitem__(
        self, key: SupportsIndex | tuple[SupportsIndex, slice] | tuple[slice, SupportsIndex]
    ) -> list[Any]: ...
    @overload
    def __getitem__(self, key: tuple[SupportsIndex, SupportsIndex]) -> Any: ...
    def __getitem__(self, key: Any) -> Any:
        """`a[i, j]` is an entry, `a[i]` a row and `a[:, j]` a column as a list.

        With slices alone, as in `a[1:3]` and `a[1:, ::2]`, it is a `Matrix`.
        """
        if not isinstance(key, tuple):
            if not isinstance(key, slice):
                row = self._index(key, 0)
                return [self._handle.entry(row, j) for j in range(self.shape[1])]
            key = key, slice(None)
        if len(key) != 2:
            raise ValueError(f"a matrix takes an index or a pair of them, not {key!r}")
        rows, cols = key
        if not isinstance(rows, slice) and not isinstance(cols, slice):
            return self._handle.entry(self._index(rows, 0), self._index(cols, 1))
        part = self._handle.submatrix(self._indices(rows, 0), self._indices(cols, 1))
        is_matrix = isinstance(rows, slice) and isinstance(cols, slice)
        return matrix_of(part) if is_matrix else part.entries()

    def __len__(self) -> int:
        return self.shape[0]

    def __iter__(self) -> Iterator[list[int]]:
        return iter(self.tolist())

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Matrix):
            return NotImplemented
        return self._handle == other._handle

    def __hash__(self) -> int:
        return hash(self.__getstate__())

    def __matmul__(self, other: MatrixLike) -> Matrix:
        return matrix_of(call("multiply", [self._handle, handle_of(other)], {}))

    # Other packages' operands get NotImplemented, so that their own operators apply. There is no
    # __radd__, which would take over `rows += matrix` from a list.

    def __add__(self, other: Matrix | Sequence[Iterable[Entry]]) -> Matrix:
        if not isinstance(other, (Matrix, list, tuple)):
            return NotImplemented
        return matrix_of(self._handle.add(handle_of(other)))

    def __sub__(self, other: Matrix | Sequence[Iterable[Entry]]) -> Matrix:
        if not isinstance(other, (Matrix, list, tuple)):
            return NotImplemented
        return matrix_of(self._handle.subtract(handle_of(other)))

    def __neg__(self) -> Matrix:
        return self * -1

    def __mul__(self, factor: int | Fraction) -> Matrix:
        if not isinstance(factor, (int, Fraction)):
            return NotImplemented
        return matrix_of(self._handle.scaled(int(factor.numerator), int(factor.denominator)))

    __rmul__ = __mul__

    def __truediv__(self, divisor: int | Fraction) -> Matrix:
        if not isinstance(divisor, (int, Fraction)):
            return NotImplemented
        if not divisor:
            raise ZeroDivisionError("division of a matrix by zero")
        return self * (1 / Fraction(divisor))

    def __mod__(self, q: int) -> Matrix:
        if not isinstance(q, int):
            return NotImplemented
        return matrix_of(self._handle.modulo(q))

    def __repr__(self) -> str:
        return _display.text(self.shape, lambda i, j: self[i, j])

    def _repr_latex_(self) -> str | None:
        """A notebook typesets a small matrix."""
        is_small = min(self.shape) > 0 and max(self.shape) <= _display.FULL
        return _display.latex(self.shape, lambda i, j: self[i, j]) if is_small else None

    def _repr_svg_(self) -> str | None:
        """A notebook draws a large matrix."""
        return self.to_svg() if min(self.shape) > 0 and max(self.shape) > _display.FULL else None

    def __getstate__(self) -> tuple[Any, ...]:
        """Version 1: the shape, then as little-endian 64-bit words the indices of the nonzero
        entries (empty if no entry is zero), their signed sizes, and their limbs.
        Version 2: the denominator, and the numerators' state of version 1."""
        if self.denominator > 1:
            return _FRACTIONS_VERSION, self.denominator, self.numerators.__getstate__()
        (rows, cols), (i, j, values) = self.shape, self._handle.to_triplets()
        places = (b"", b"") if values.shape[1] == rows * cols else (i, j)
        return PICKLE_VERSION, rows, cols, *places, *values.to_limbs()

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        denominator = 1
        if state[0] == _FRACTIONS_VERSION and len(state) == 3:
            _, denominator, state = state
        rows, cols, i, j, sizes, limbs = check_version(state)
        if (count := len(sizes) // 8) == rows * cols:
            numerators = Handle.from_limbs((rows, cols), sizes, limbs)
        else:
            values = Handle.from_limbs((count, 1), sizes, limbs)
            numerators = Handle.from_triplets((rows, cols), i, j, values)
        self._handle = numerators if denominator == 1 else numerators.scaled(1, denominator)


class _HasShape(Protocol):
    """An array or a data frame of NumPy, SciPy, SymPy, pandas or polars."""

    @property
    def shape(self) -> Sequence[int]: ...


class _HasRowsAndColumns(Protocol):
    """A matrix of python-flint, cypari2, fpylll or Sage. These are numbers or methods."""

    @property
    def nrows(self) -> object: ...
    @property
    def ncols(self) -> object: ...


#: An integer or a fraction of any package, or a float that is exactly an integer.
Entry: TypeAlias = SupportsIndex | SupportsInt | Fraction
#: A `Matrix`, a list of rows, or another package's matrix.
MatrixLike: TypeAlias = Matrix | Iterable[Iterable[Entry]] | _HasShape | _HasRowsAndColumns
#: A matrix of vectors, or one vector as a flat list or a 1-D array.
VectorsLike: TypeAlias = MatrixLike | Sequence[Entry] | Iterator[Entry]


def handle_of(data: MatrixLike | Handle, rational: bool = False) -> Handle:
    if isinstance(data, Matrix):
        return data._handle
    return data if type(data) is Handle else _convert.from_object(data, rational)


def by_columns(options: Options) -> bool:
    """Whether the vectors are columns. The library refuses an unknown convention."""
    convention = options.get("convention")
    return isinstance(convention, str) and convention.startswith("column")


#: The options under which `vectors_of` takes a flat list for a row, or for a column.
AS_ROWS: Options = {"convention": "row-upper"}
AS_COLUMNS: Options = {"convention": "column-lower"}


def vectors_of(data: VectorsLike, options: Options) -> Handle:
    """As `handle_of`, but a flat list or a 1-D array is one vector in the options' convention."""
    if isinstance(data, Matrix):
        return data._handle
    if (plain := Handle.from_rows(data)) is not None:
        return plain
    given = list(data) if isinstance(data, Iterator) else data
    rational = options.get("rational", False)
    if (row := _convert.one_row(given)) is None:
        return _convert.from_object(given, rational)
    vector = _convert.from_object(row, rational)
    return vector.transpose() if by_columns(options) else vector


def matrix_of(handle: Handle) -> Matrix:
    made = Matrix.__new__(Matrix)
    made._handle = handle
    return made


def check_version(state: tuple[Any, ...]) -> tuple[Any, ...]:
    """A pickled state without its version."""
    if state[0] != PICKLE_VERSION:
        raise ValueError(f"this pickle has format version {state[0]}: it needs a newer hnf")
    return state[1:]
