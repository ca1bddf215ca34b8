"""Python's integers and other packages' matrices, to and from handles.

Long integers cross as limbs, so Python's limit on decimal conversion never applies. No other
package is imported here: an object can only be theirs if the caller has imported them.
"""

from __future__ import annotations

import ctypes
import math
import operator
import sys
import warnings
from array import array
from collections.abc import Iterable, Mapping, Sequence
from itertools import chain
from typing import Any

from ._library import Handle, RoundedWarning, call, lib

Shape = tuple[int, int]
#: Numerators, and their least common denominator.
Scaled = tuple[Handle, int]
#: One positive modulus, or one for each coordinate with 0 for none.
Moduli = int | Sequence[int]
SIZE_T = next(code for code in "LQI" if array(code).itemsize == ctypes.sizeof(ctypes.c_size_t))


def address(buffer: array[int]) -> ctypes.c_void_p:
    return ctypes.c_void_p(buffer.buffer_info()[0])


def zeros(code: str, count: int) -> array[int]:
    return array(code, [0]) * count


def shape_of(handle: Handle) -> Shape:
    return lib.hnf_matrix_rows(handle), lib.hnf_matrix_cols(handle)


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


def from_limbs(shape: Shape, sizes: array[int], limbs: array[int]) -> Handle:
    handle = Handle("matrix")
    call("matrix_from_limbs", *shape, address(sizes), address(limbs), len(limbs), handle.out)
    return handle


def to_limbs(handle: Handle) -> tuple[array[int], array[int]]:
    rows, cols = shape_of(handle)
    sizes, limbs = zeros("q", rows * cols), zeros("Q", lib.hnf_matrix_limb_count(handle))
    call("matrix_to_limbs", handle, address(sizes), len(sizes), address(limbs), len(limbs))
    return sizes, limbs


def little_endian(words: array[int]) -> array[int]:
    """Converts between this machine's byte order and little-endian, in place."""
    if sys.byteorder == "big":
        words.byteswap()
    return words


def from_entries(shape: Shape, entries: list[Any]) -> Handle:
    """The matrix with these entries, row after row."""
    try:
        words = array("q", entries)
    except (OverflowError, TypeError):
        sizes, limbs = array("q"), array("Q")
        for k, entry in enumerate(entries):
            x = entry if type(entry) is int else integer(entry, f"entry {divmod(k, shape[1])}")
            count = (x.bit_length() + 63) // 64
            sizes.append(-count if x < 0 else count)
            limbs.frombytes(abs(x).to_bytes(8 * count, "little"))
        return from_limbs(shape, sizes, little_endian(limbs))
    handle = Handle("matrix")
    call("matrix_from_i64", *shape, address(words), handle.out)
    return handle


def _ratio(value: Any) -> tuple[int, int] | None:
    """The terms of a `Fraction`, or of a rational number of SymPy or python-flint."""
    try:
        return int(value.numerator), int(value.denominator)
    except (AttributeError, TypeError):
        return None


def _may_be_rounded(value: Any) -> bool:
    """Whether it is a float beyond the range where its type holds every integer."""
    numpy = sys.modules.get("numpy")
    if numpy and isinstance(value, numpy.floating):
        return bool(math.inf > abs(float(value)) >= 2 ** (numpy.finfo(value).nmant + 1))
    return isinstance(value, float) and math.inf > abs(value) >= 2**sys.float_info.mant_dig


def _warn_of_rounding(value: Any, place: tuple[int, int]) -> None:
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    message = (
        f"entry {place} is the float {float(value)!r}, which may have been rounded: "
        "its type does not hold every integer of that size"
    )
    warnings.warn(message, RoundedWarning, stacklevel=level)


def from_numbers(shape: Shape, entries: list[Any]) -> Scaled:
    """As `from_entries`, for entries that may be fractions."""
    if set(map(type, entries)) <= {int, bool}:
        return from_entries(shape, entries), 1
    rounded = next((k for k, entry in enumerate(entries) if _may_be_rounded(entry)), None)
    if rounded is not None:
        _warn_of_rounding(entries[rounded], divmod(rounded, shape[1]))
    ratios = [
        _ratio(entry) or (integer(entry, f"entry {divmod(k, shape[1])}"), 1)
        for k, entry in enumerate(entries)
    ]
    common = math.lcm(*(bottom for _, bottom in ratios))
    return from_entries(shape, [top * (common // bottom) for top, bottom in ratios]), common


def scalar(value: Any, name: str) -> Handle:
    """An integer as the library takes it: a 1 x 1 matrix."""
    return from_entries((1, 1), [integer(value, name)])


def moduli(q: Any, denominator: int) -> Handle:
    """One modulus, or a sequence with one for each coordinate, times `denominator`."""
    is_sequence = isinstance(q, Iterable) and not isinstance(q, (str, bytes, Mapping, set))
    if not is_sequence or getattr(q, "ndim", 1) == 0:
        return scalar(integer(q, "q") * denominator, "q")
    each = [integer(modulus, f"modulus {j}") * denominator for j, modulus in enumerate(q)]
    return from_entries((1, len(each)), each)


def to_entries(handle: Handle) -> list[int]:
    rows, cols = shape_of(handle)
    words = zeros("q", rows * cols)
    try:
        call("matrix_to_i64", handle, address(words), len(words))
        return words.tolist()
    except OverflowError:
        sizes, limbs = to_limbs(handle)
    data, entries, start = little_endian(limbs).tobytes(), [0] * len(sizes), 0
    for k, count in enumerate(sizes):
        if count:
            end = start + 8 * abs(count)
            x = int.from_bytes(data[start:end], "little")
            entries[k], start = -x if count < 0 else x, end
    return entries


def from_triplets(shape: Shape, rows: Iterable[int], cols: Iterable[int], values: Handle) -> Handle:
    i, j, handle = array(SIZE_T, rows), array(SIZE_T, cols), Handle("matrix")
    if not len(i) == len(j) == operator.mul(*shape_of(values)):
        raise ValueError("the rows, columns and values differ in number")
    call("matrix_from_big_triplets", *shape, address(i), address(j), values, handle.out)
    return handle


def to_triplets(handle: Handle) -> tuple[array[int], array[int], Handle]:
    count = lib.hnf_matrix_nonzeros(handle)
    rows, cols, values = zeros(SIZE_T, count), zeros(SIZE_T, count), Handle("matrix")
    call("matrix_to_big_triplets", handle, address(rows), address(cols), count, values.out)
    return rows, cols, values


def _two_dimensions(shape: Sequence[int]) -> Shape:
    if len(shape) != 2:
        raise ValueError(f"a matrix has 2 dimensions, not {len(shape)}")
    return int(shape[0]), int(shape[1])


def _from_numpy(numpy: Any, data: Any) -> Scaled:
    if numpy.ma.is_masked(data):
        raise ValueError("the array has masked entries")
    shape, data = _two_dimensions(data.shape), numpy.asarray(data)
    if data.dtype.kind not in "biufO":
        raise TypeError(f"an array of {data.dtype} is not an integer matrix")
    if data.dtype.kind == "f":
        # Only NumPy's own scalars remember how many digits their type has.
        exact = (abs(data) < 2 ** (numpy.finfo(data.dtype).nmant + 1)) & (data == numpy.rint(data))
        if not exact.all() or data.itemsize > 8:
            return from_numbers(shape, list(data.ravel()))
    elif not numpy.can_cast(data.dtype, numpy.int64):
        return from_numbers(shape, data.ravel().tolist())
    words, handle = numpy.require(data, numpy.int64, "CA"), Handle("matrix")
    call("matrix_from_i64", *shape, ctypes.c_void_p(words.ctypes.data), handle.out)
    return handle, 1


def _from_scipy(numpy: Any, data: Any) -> Scaled:
    shape, coo = _two_dimensions(data.shape), data.tocoo(copy=True)
    # In the array's own type, so that the matrix is the one that SciPy shows.
    coo.sum_duplicates()
    values, _ = _from_numpy(numpy, coo.data.reshape(1, -1))
    return from_triplets(shape, coo.row.tolist(), coo.col.tolist(), values), 1


def _from_rows(data: Any) -> Scaled:
    def listed(items: Any, what: str) -> list[Any]:
        if isinstance(items, (str, bytes, Mapping, set)) or not isinstance(items, Iterable):
            raise TypeError(f"{what} must be a sequence, not {type(items).__name__}")
        return items if type(items) is list else list(items)

    rows = [listed(row, f"row {i}") for i, row in enumerate(listed(data, "a matrix"))]
    cols = len(rows[0]) if rows else 0
    for i, row in enumerate(rows):
        if len(row) != cols:
            raise ValueError(f"row {i} has {len(row)} entries, but row 0 has {cols}")
    return from_numbers((len(rows), cols), list(chain.from_iterable(rows)))


def from_object(data: Any) -> Scaled:
    numpy, sparse = sys.modules.get("numpy"), sys.modules.get("scipy.sparse")
    if numpy and isinstance(data, numpy.ndarray):
        return _from_numpy(numpy, data)
    if sparse and sparse.issparse(data):
        return _from_scipy(numpy, data)
    # pandas; as objects, no column is rounded to another's type.
    if numpy and hasattr(data, "iloc"):
        return _from_numpy(numpy, data.to_numpy(object))
    if hasattr(data, "nrows") and hasattr(data, "entries"):  # python-flint
        return from_numbers((data.nrows(), data.ncols()), data.entries())
    if hasattr(data, "shape") and hasattr(data, "tolist"):  # SymPy
        return from_numbers(_two_dimensions(data.shape), list(chain.from_iterable(data.tolist())))
    return _from_rows(data)
