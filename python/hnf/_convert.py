"""Python's integers and other packages' matrices, to and from handles.

No other package is imported here: an object can only be theirs if the caller has imported them.
"""

from __future__ import annotations

import math
import numbers
import operator
import sys
import warnings
from array import array
from collections.abc import Iterable, Iterator, Mapping, MappingView, Sequence
from decimal import Decimal
from fractions import Fraction
from itertools import chain, compress, count, cycle
from typing import Any

from ._library import RoundedWarning
from ._native import Handle

Shape = tuple[int, int]
#: One positive modulus, or one for each coordinate with 0 for none.
Moduli = int | Sequence[int]

#: A part of the name of each type that is narrower than a double, with its bits of precision.
_NARROW_FLOATS = (("bfloat16", 8), ("float16", 11), ("float32", 24))


def integer(value: Any, place: str) -> int:
    """`value` as an int, if it is exactly one."""
    try:
        return operator.index(value)
    except TypeError:
        pass
    if isinstance(value, (str, bytes)) or not hasattr(value, "__int__"):
        raise TypeError(f"{place} is a {type(value).__name__}, not an integer")
    try:
        whole = int(value)
        if whole == value or value - whole == 0:
            return whole
    except (OverflowError, ValueError, TypeError):
        pass
    raise ValueError(f"{place} is {value!r}, which is not an integer")


def unpacked(data: bytes) -> list[int]:
    """The little-endian 64-bit words in `data`."""
    words = array("Q", data)
    if sys.byteorder == "big":
        words.byteswap()
    return words.tolist()


def _ratio(value: Any) -> tuple[int, int] | None:
    """The terms of a `Fraction`, or of another package's rational number."""
    try:
        top, bottom = value.numerator, value.denominator
        if callable(top):  # PARI and Sage, where other numbers have these methods too.
            return operator.index(top()), operator.index(bottom())
        return int(top), int(bottom)
    except (AttributeError, TypeError):
        return None


def _precision(dtype: object) -> int:
    """The bits of precision of the floats that an array of this type gives as Python floats."""
    name = str(dtype).lower()
    narrow = (bits for part, bits in _NARROW_FLOATS if part in name)
    return next(narrow, sys.float_info.mant_dig)


def _may_be_rounded(value: Any, precision: int) -> bool:
    """Whether it is a float beyond the range where its type holds every integer."""
    numpy = sys.modules.get("numpy")
    if numpy and isinstance(value, numpy.floating):
        return bool(math.inf > abs(float(value)) >= 2 ** (numpy.finfo(value).nmant + 1))
    return isinstance(value, float) and math.inf > abs(value) >= 2**precision


def _warn_of_rounding(value: Any, place: tuple[int, int]) -> None:
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    message = (
        f"entry {place} is the float {float(value)!r}, which may have been rounded: "
        "its type does not hold every integer of that size"
    )
    warnings.warn(message, RoundedWarning, stacklevel=level)


def _is_real(value: Any) -> bool:
    """Whether it is a float of any package, or a decimal."""
    return isinstance(value, (numbers.Real, Decimal)) and not isinstance(value, numbers.Rational)


def _as_written(value: Any, place: tuple[int, int]) -> Fraction:
    """A whole float with all its digits, and any other with the fewest that identify it."""
    try:
        return Fraction(int(value)) if int(value) == value else Fraction(str(value))
    except (OverflowError, ValueError):
        raise ValueError(f"entry {place} is {value!r}, which is not finite") from None


def _terms(value: Any, place: tuple[int, int]) -> tuple[int, int]:
    try:
        return _ratio(value) or (integer(value, f"entry {place}"), 1)
    except ValueError as error:
        if _is_real(value) and -math.inf < value < math.inf:
            raise ValueError(f"{error}; `Matrix(a, rational=True)` takes it as exact") from None
        raise


def from_numbers(
    shape: Shape, entries: list[Any], dtypes: Iterable[object] = (), *, rational: bool = False
) -> Handle:
    """The matrix with these entries, row after row, which may be fractions.

    `dtypes` are the types that its columns had, or one for all. With `rational`, floats are exact.
    """
    if rational:
        entries = [
            _as_written(entry, divmod(k, shape[1])) if _is_real(entry) else entry
            for k, entry in enumerate(entries)
        ]
    if set(map(type, entries)) <= {int, bool}:
        return Handle.from_entries(shape, entries)
    precisions = cycle([*map(_precision, dtypes)] or [sys.float_info.mant_dig])
    rounded = next(compress(count(), map(_may_be_rounded, entries, precisions)), None)
    if rounded is not None:
        _warn_of_rounding(entries[rounded], divmod(rounded, shape[1]))
    ratios = [_terms(entry, divmod(k, shape[1])) for k, entry in enumerate(entries)]
    rows = [ratios[i * shape[1] : (i + 1) * shape[1]] for i in range(shape[0])]
    commons = [math.lcm(*(bottom for _, bottom in row)) for row in rows]
    tops = [top * (common // bottom) for row, common in zip(rows, commons) for top, bottom in row]
    return Handle.from_entries(shape, tops).over_denominators(commons)


def scalar(value: Any, name: str) -> Handle:
    """An integer as the library takes it: a 1 x 1 matrix."""
    return Handle.from_entries((1, 1), [integer(value, name)])


def moduli(q: Any) -> Handle:
    """One modulus, or a sequence with one for each coordinate."""
    is_sequence = isinstance(q, Iterable) and not isinstance(q, (str, bytes, Mapping, set))
    if not is_sequence or getattr(q, "ndim", 1) == 0:
        # With one coordinate, the library would read a single 0 as the list [0]: no modulus.
        if (single := integer(q, "q")) == 0:
            raise ValueError("the modulus must be positive, not 0")
        return scalar(single, "q")
    each = [integer(modulus, f"modulus {j}") for j, modulus in enumerate(q)]
    return Handle.from_entries((1, len(each)), each)


def _two_dimensions(shape: Sequence[int]) -> Shape:
    if len(shape) != 2:
        raise ValueError(f"a matrix has 2 dimensions, not {len(shape)}")
    return int(shape[0]), int(shape[1])


def _from_numpy(numpy: Any, data: Any, rational: bool) -> Handle:
    if numpy.ma.is_masked(data):
        raise ValueError("the array has masked entries")
    shape, data = _two_dimensions(data.shape), numpy.asarray(data)
    if data.dtype.kind not in "biufO":
        raise TypeError(f"an array of {data.dtype} is not an integer matrix")
    if data.dtype.kind == "f":
        # Inexact entries stay NumPy scalars, since a Python float would hide their precision.
        exact = (abs(data) < 2 ** (numpy.finfo(data.dtype).nmant + 1)) & (data == numpy.rint(data))
        if not exact.all() or data.itemsize > 8:
            return from_numbers(shape, list(data.ravel()), rational=rational)
    elif not numpy.can_cast(data.dtype, numpy.int64):
        return from_numbers(shape, data.ravel().tolist(), rational=rational)
    if not data.size:
        return Handle.zeros(*shape)
    return Handle.from_words(shape, numpy.require(data, numpy.int64, "CA"))


def _from_scipy(numpy: Any, data: Any, rational: bool) -> Handle:
    shape, coo = _two_dimensions(data.shape), data.tocoo(copy=True)
    # In the array's own type, so that the matrix is the one that SciPy shows.
    coo.sum_duplicates()
    values = _from_numpy(numpy, coo.data.reshape(1, -1), rational)
    rows, cols = (places.astype("<u8").tobytes() for places in (coo.row, coo.col))
    return Handle.from_triplets(shape, rows, cols, values)


def _listed(items: Any, what: str) -> list[Any]:
    if isinstance(items, (str, bytes, Mapping, set)) or not isinstance(items, Iterable):
        raise TypeError(f"{what} must be a sequence, not {type(items).__name__}")
    return items if type(items) is list else list(items)


def _is_from(data: Any, *packages: str) -> bool:
    return any(kind.__module__.partition(".")[0] in packages for kind in type(data).__mro__)


def _is_pari_vector(data: Any) -> bool:
    """Whether it is a PARI object other than a t_MAT. All of them have `nrows` and `ncols`."""
    return _is_from(data, "cypari2", "cypari") and data.type() != "t_MAT"


def _stated_shape(data: Any) -> Sequence[int] | None:
    """The shape, if the object has `shape`, or `nrows` and `ncols`."""
    if hasattr(data, "shape"):
        return data.shape
    if not (hasattr(data, "nrows") and hasattr(data, "ncols")) or _is_pari_vector(data):
        return None
    return [size() if callable(size) else size for size in (data.nrows, data.ncols)]


def _array_entries(data: Any, shape: Shape) -> tuple[list[Any], Iterable[object]]:
    """The entries of another package's array, row after row, and the types of its columns.

    It is never iterated over, since PARI's matrices and most data frames yield their columns.
    """
    if hasattr(data, "iloc"):  # pandas; as objects, no column is rounded to another's type.
        dtypes = (data.iloc[:, j].to_numpy().dtype for j in range(shape[1]))
        return data.to_numpy(object).ravel().tolist(), dtypes
    if _is_from(data, "polars"):
        return list(chain.from_iterable(data.rows())), data.dtypes
    if _is_from(data, "flint"):
        return data.entries(), []
    if hasattr(data, "tolist"):  # SymPy, and arrays that follow NumPy.
        return list(chain.from_iterable(data.tolist())), [getattr(data, "dtype", None)]
    if hasattr(data, "__array__") and not hasattr(data, "nrows"):
        return list(data.__array__().ravel()), []
    try:  # PARI, fpylll and Sage.
        return [data[i, j] for i in range(shape[0]) for j in range(shape[1])], []
    except (TypeError, LookupError) as error:
        raise _unknown_orientation(data) from error


def _unknown_orientation(data: Any) -> TypeError:
    return TypeError(
        f"a {type(data).__name__} may yield rows or columns: convert it to a list of rows"
    )


def _listed_rows(data: Any) -> list[Any]:
    """The items of a built-in sequence, iterator or view, which are taken as rows."""
    if _is_pari_vector(data):
        rows = list(data) if data.type() in ("t_VEC", "t_COL", "t_LIST") else [data]
        if any(row.type() not in ("t_VEC", "t_VECSMALL") for row in rows):
            raise TypeError("an object of PARI must be a t_MAT, or a vector of row vectors")
        return rows
    is_builtin = isinstance(data, (Sequence, Iterator, MappingView, Mapping, set))
    # SymPy's `Tuple` is a tuple of rows, but is not registered as a sequence.
    if isinstance(data, Iterable) and not is_builtin and not _is_from(data, "sympy"):
        raise _unknown_orientation(data)
    return _listed(data, "a matrix")


def rows_of(data: Any) -> Iterable[Any]:
    """The rows of another package's matrix. Anything else is left to be iterated over."""
    if (shape := _stated_shape(data)) is None or len(shape) != 2:
        return data
    rows, cols = _two_dimensions(shape)
    entries, _ = _array_entries(data, (rows, cols))
    return (entries[i * cols : (i + 1) * cols] for i in range(rows))


def _is_entry(item: Any) -> bool:
    """Whether it is no row. PARI's numbers and arrays without dimensions claim to be iterable."""
    if _is_from(item, "cypari2", "cypari"):
        return item.type() in ("t_INT", "t_FRAC")
    return not isinstance(item, Iterable) or getattr(item, "ndim", None) == 0


def one_row(data: Any) -> Any:
    """A flat sequence or a 1-D array as a matrix of one row; None for anything else.

    An empty list is not flat: it is the matrix without rows.
    """
    if (shape := getattr(data, "shape", None)) is None:
        is_sequence = isinstance(data, Sequence) and not isinstance(data, (str, bytes))
        return [data] if is_sequence and data and _is_entry(data[0]) else None
    if len(shape) != 1:
        return None
    if _is_from(data, "numpy", "scipy"):
        return data.reshape((1, shape[0]))
    return data.__array__().reshape((1, shape[0])) if hasattr(data, "__array__") else [list(data)]


def from_object(data: Any, rational: bool = False) -> Handle:
    if (plain := Handle.from_rows(data)) is not None:
        return plain
    numpy, sparse = sys.modules.get("numpy"), sys.modules.get("scipy.sparse")
    if numpy and isinstance(data, numpy.ndarray):
        return _from_numpy(numpy, data, rational)
    if sparse and sparse.issparse(data):
        return _from_scipy(numpy, data, rational)
    if (stated := _stated_shape(data)) is not None:
        shape = _two_dimensions(stated)
        return from_numbers(shape, *_array_entries(data, shape), rational=rational)
    rows = [_listed(row, f"row {i}") for i, row in enumerate(_listed_rows(data))]
    cols = len(rows[0]) if rows else 0
    for i, row in enumerate(rows):
        if len(row) != cols:
            raise ValueError(f"row {i} has {len(row)} entries, but row 0 has {cols}")
    return from_numbers((len(rows), cols), list(chain.from_iterable(rows)), rational=rational)
