"""The matrix class."""

from __future__ import annotations

import ctypes
import importlib
import math
import operator
from array import array
from collections.abc import Iterator
from fractions import Fraction
from typing import Any, Literal, get_args

from . import _convert
from ._library import Handle, call, choice, lib, take_bytes
from ._options import configured

Format = Literal[
    "brackets", "json", "pari", "mathematica", "magma", "sage", "numpy", "4ti2", "flint", "csv",
    "table", "matrix-market", "matrix-market-array", "sms", "latex", "markdown", "matlab",
    "normaliz", "npy", "ntl", "fplll", "gap", "gp", "mtx", "octave", "julia",
]  # fmt: skip
_ALIASES = {
    "ntl": "brackets",
    "fplll": "brackets",
    "gap": "json",
    "gp": "pari",
    "mtx": "matrix-market",
    "octave": "matlab",
    "julia": "matlab",
}


def format_number(name: str) -> ctypes.c_uint32:
    return choice(("detect", *get_args(Format)), _ALIASES.get(name, name), "format")


#: A Matrix, a list of rows, or a matrix of NumPy, SciPy, SymPy or python-flint.
MatrixLike = Any

PICKLE_VERSION = 1
#: Only a matrix with fractions needs it, so earlier releases still open all others.
_FRACTIONS_VERSION = 2
_EDGE = 3  # rows and columns shown at each end of an abridged matrix
_FULL = 12  # up to this many are all shown
_SHOWN_BITS = 128


class Matrix:
    """An immutable matrix of integers of any size, or of fractions.

    It is made from a list of rows, or from a matrix of NumPy, SciPy, SymPy or python-flint.
    A float that is not exactly an integer is a ValueError, and so is a fraction in an operation
    that needs integers.
    """

    __slots__ = ("_denominator", "_numerators")
    _numerators: Handle
    _denominator: int

    def __init__(self, data: MatrixLike) -> None:
        if isinstance(data, Matrix):
            self._numerators, self._denominator = data._numerators, data._denominator
        elif isinstance(data, Handle):
            self._numerators, self._denominator = data, 1
        else:
            self._numerators, self._denominator = _convert.from_object(data)

    @property
    def _handle(self) -> Handle:
        """For an operation on integers."""
        if self._denominator > 1:
            rows, cols, values = _convert.to_triplets(self._numerators)
            entries = zip(rows, cols, _convert.to_entries(values))
            place = next((i, j) for i, j, x in entries if x % self._denominator)
            raise ValueError(f"entry {place} is a fraction, and not an integer as is needed here")
        return self._numerators

    @property
    def denominator(self) -> int:
        """The least common denominator of the entries."""
        return self._denominator

    @property
    def numerators(self) -> Matrix:
        """The matrix times its `denominator`."""
        return Matrix(self._numerators)

    def _rescaled(self, factor: int, divisor: int) -> Matrix:
        """The numerators times `factor` over `divisor`, in lowest terms."""
        if factor == divisor:
            return self.numerators
        rows, cols, values = _convert.to_triplets(self._numerators)
        entries = [x * factor for x in _convert.to_entries(values)]
        common = math.gcd(divisor, *entries)
        values = _convert.from_entries((1, len(entries)), [x // common for x in entries])
        result = Matrix(_convert.from_triplets(self.shape, rows, cols, values))
        result._denominator = divisor // common
        return result

    def _over(self, denominator: int) -> Matrix:
        """This matrix of integers, divided."""
        return self._rescaled(1, denominator)

    def _entries(self) -> list[Any]:
        entries = _convert.to_entries(self._numerators)
        return (
            entries if self._denominator == 1 else [quotient(x, self._denominator) for x in entries]
        )

    @classmethod
    def zeros(cls, rows: int, cols: int) -> Matrix:
        """The zero matrix; the way to get one without rows."""
        handle = Handle("matrix")
        call("matrix_zeros", rows, cols, handle.out)
        return cls(handle)

    @property
    def shape(self) -> tuple[int, int]:
        """The numbers of rows and columns."""
        return _convert.shape_of(self._numerators)

    @property
    def T(self) -> Matrix:
        """The transpose."""
        handle = Handle("matrix")
        call("matrix_transpose", self._numerators, handle.out)
        return Matrix(handle)._over(self._denominator)

    def tolist(self) -> list[list[int]]:
        """The rows, as lists of ints; an entry that is no integer is a `Fraction`."""
        (rows, cols), entries = self.shape, self._entries()
        return [entries[i * cols : (i + 1) * cols] for i in range(rows)]

    def to_numpy(self, dtype: Any = None) -> Any:
        """An array of int64 if all entries fit and of objects if not, or else of `dtype`.

        An entry that `dtype` cannot hold exactly is an OverflowError.
        """
        numpy = importlib.import_module("numpy")
        exact = numpy.empty(self.shape, numpy.int64)
        try:
            call("matrix_to_i64", self._numerators, ctypes.c_void_p(exact.ctypes.data), exact.size)
            fits = self._denominator == 1
        except OverflowError:
            fits = False
        if not fits:
            exact = numpy.array(self._entries(), object).reshape(self.shape)
        if dtype is None or exact.dtype == dtype:
            return exact
        converted = exact.astype(dtype)
        if converted.tolist() != exact.tolist():
            raise OverflowError(f"an entry does not fit {converted.dtype}")
        return converted

    def to_scipy(self) -> Any:
        """A sparse CSR array of int64. A longer entry is an OverflowError."""
        rows, cols, values = _convert.to_triplets(self._handle)
        data = Matrix(values).to_numpy("int64").ravel()
        sparse = importlib.import_module("scipy.sparse")
        return sparse.csr_array((data, (rows.tolist(), cols.tolist())), shape=self.shape)

    def to_sympy(self) -> Any:
        """A SymPy matrix."""
        sympy = importlib.import_module("sympy")
        return sympy.Matrix(*self.shape, self._entries())

    def to_flint(self) -> Any:
        """A python-flint `fmpz_mat`, or with fractions an `fmpq_mat`."""
        flint = importlib.import_module("flint")
        numerators = flint.fmpz_mat(*self.shape, _convert.to_entries(self._numerators))
        return (
            numerators if self._denominator == 1 else flint.fmpq_mat(numerators) / self._denominator
        )

    def to_text(self, format: Format = "brackets") -> str:
        """The whole matrix in a file format, without a final line break."""
        if format == "npy":
            raise ValueError("the format npy is no text: use to_bytes")
        return self.to_bytes(format).decode()

    def to_bytes(self, format: Format) -> bytes:
        """The contents of a file in any format, `npy` included."""
        data, length = ctypes.c_void_p(), ctypes.c_size_t()
        denominator = _convert.scalar(self._denominator, "") if self._denominator > 1 else None
        outputs = (ctypes.byref(data), ctypes.byref(length))
        call("matrix_write_bytes", self._numerators, denominator, format_number(format), *outputs)
        return take_bytes(data, length.value)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Any:
        if copy is False:
            raise ValueError("a Matrix cannot become an array without a copy")
        return self.to_numpy(dtype)

    def _index(self, index: int, axis: int) -> int:
        index, length = operator.index(index), self.shape[axis]
        if not -length <= index < length:
            raise IndexError(f"index {index} is outside the {length} {('rows', 'columns')[axis]}")
        return index % length

    def __getitem__(self, key: int | tuple[int, int]) -> Any:
        """`a[i, j]` is an entry, and `a[i]` a row as a list."""
        if not isinstance(key, tuple):
            row = self._index(key, 0)
            return [self[row, j] for j in range(self.shape[1])]
        row, col = key
        place, size = (self._index(row, 0), self._index(col, 1)), ctypes.c_int64()
        call("matrix_get_size", self._numerators, *place, ctypes.byref(size))
        limbs = _convert.zeros("Q", abs(size.value))
        call("matrix_get_limbs", self._numerators, *place, _convert.address(limbs), len(limbs))
        magnitude = int.from_bytes(_convert.little_endian(limbs).tobytes(), "little")
        return quotient(-magnitude if size.value < 0 else magnitude, self._denominator)

    def __len__(self) -> int:
        return self.shape[0]

    def __iter__(self) -> Iterator[list[int]]:
        return iter(self.tolist())

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Matrix):
            return NotImplemented
        equal = ctypes.c_bool()
        call("matrix_equal", self._numerators, other._numerators, ctypes.byref(equal))
        return equal.value and self._denominator == other._denominator

    def __hash__(self) -> int:
        return hash(self.__getstate__())

    def __matmul__(self, other: MatrixLike) -> Matrix:
        right, product = Matrix(other), Handle("matrix")
        with configured({}) as options:
            call("multiply", self._numerators, right._numerators, options, product.out)
        return Matrix(product)._over(self._denominator * right._denominator)

    def __repr__(self) -> str:
        """Valid Python for a small matrix; a large one shows its corners and its shape."""

        def shown(count: int) -> list[int | None]:
            if count <= _FULL:
                return list(range(count))
            return [*range(_EDGE), None, *range(count - _EDGE, count)]

        def abridged(x: int) -> str:
            sign = "-" if x < 0 else ""
            return str(x) if x.bit_length() <= _SHOWN_BITS else f"{sign}<{x.bit_length()} bits>"

        def entry(i: int, j: int | None) -> str:
            if j is None:
                return "..."
            top, bottom = self[i, j].as_integer_ratio()
            return (
                abridged(top) if bottom == 1 else f"Fraction({abridged(top)}, {abridged(bottom)})"
            )

        rows, cols = self.shape
        if rows == 0 or cols == 0:
            return f"Matrix.zeros({rows}, {cols})"
        lines = [
            "..." if i is None else f"[{', '.join(entry(i, j) for j in shown(cols))}]"
            for i in shown(rows)
        ]
        shape = f", shape={self.shape}" if max(rows, cols) > _FULL else ""
        return "Matrix([" + ",\n        ".join(lines) + f"]{shape})"

    def __getstate__(self) -> tuple[Any, ...]:
        """Version 1: the shape, then as little-endian 64-bit words the places of the nonzero
        entries (empty if no entry is zero), their signed sizes, and their limbs.
        Version 2: the denominator, and the numerators' state of version 1."""
        if self._denominator > 1:
            return _FRACTIONS_VERSION, self._denominator, self.numerators.__getstate__()
        (rows, cols), (i, j, values) = self.shape, _convert.to_triplets(self._numerators)
        dense = lib.hnf_matrix_nonzeros(self._numerators) == rows * cols
        places = [array("Q", [] if dense else indices) for indices in (i, j)]
        words = (*places, *_convert.to_limbs(values))
        return (PICKLE_VERSION, rows, cols, *(_convert.little_endian(w).tobytes() for w in words))

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        self._denominator = 1
        if state[0] == _FRACTIONS_VERSION and len(state) == 3:
            _, self._denominator, state = state
        rows, cols, *packed = check_version(state)
        i, j, sizes, limbs = (
            _convert.little_endian(array(code, data)) for code, data in zip("QQqQ", packed)
        )
        if len(sizes) == rows * cols:
            self._numerators = _convert.from_limbs((rows, cols), sizes, limbs)
        else:
            values = _convert.from_limbs((len(sizes), 1), sizes, limbs)
            self._numerators = _convert.from_triplets((rows, cols), i, j, values)


def quotient(top: int, bottom: int) -> Any:
    """An int if it is one, and otherwise a `Fraction`."""
    return Fraction(top, bottom) if top % bottom else top // bottom


def scaled(*inputs: MatrixLike) -> tuple[list[Matrix], int]:
    """The numerators of these matrices over a denominator that they share."""
    matrices = list(map(Matrix, inputs))
    common = math.lcm(*(a._denominator for a in matrices))
    return [a._rescaled(common // a._denominator, 1) for a in matrices], common


def check_version(state: tuple[Any, ...]) -> tuple[Any, ...]:
    """A pickled state without its version."""
    if state[0] != PICKLE_VERSION:
        raise ValueError(f"this pickle has format version {state[0]}: it needs a newer hnf")
    return state[1:]
