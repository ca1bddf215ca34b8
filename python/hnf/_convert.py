"""Python's integers and other packages' matrices, to and from handles.

Long integers cross as limbs, so Python's limit on decimal conversion never applies. No other
package is imported here: an object can only be theirs if the caller has imported them.
"""

from __future__ import annotations

import ctypes
import operator
import sys
from array import array
from collections.abc import Iterable, Mapping, Sequence
from itertools import chain
from typing import Any

from ._library import Handle, call, lib

Shape = tuple[int, int]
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


def scalar(value: Any, name: str) -> Handle:
    """An integer as the library takes it: a 1 x 1 matrix."""
    return from_entries((1, 1), [integer(value, name)])


def moduli(q: Any) -> Handle:
    """One modulus, or a sequence with one for each coordinate."""
    if isinstance(q, (str, bytes, Mapping, set)) or not isinstance(q, Iterable):
        return scalar(q, "q")
    if getattr(q, "ndim", 1) == 0:
        return scalar(q, "q")
    each = [integer(modulus, f"modulus {j}") for j, modulus in enumerate(q)]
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


def _from_numpy(numpy: Any, data: Any) -> Handle:
    if numpy.ma.is_masked(data):
        raise ValueError("the array has masked entries")
    shape, data = _two_dimensions(data.shape), numpy.asarray(data)
    if data.dtype.kind not in "biufO":
        raise TypeError(f"an array of {data.dtype} is not an integer matrix")
    if not numpy.can_cast(data.dtype, numpy.int64):
        return from_entries(shape, data.ravel().tolist())
    words, handle = numpy.require(data, numpy.int64, "CA"), Handle("matrix")
    call("matrix_from_i64", *shape, ctypes.c_void_p(words.ctypes.data), handle.out)
    return handle


def _from_rows(data: Any) -> Handle:
    def listed(items: Any, what: str) -> list[Any]:
        if isinstance(items, (str, bytes, Mapping, set)) or not isinstance(items, Iterable):
            raise TypeError(f"{what} must be a sequence, not {type(items).__name__}")
        return items if type(items) is list else list(items)

    rows = [listed(row, f"row {i}") for i, row in enumerate(listed(data, "a matrix"))]
    cols = len(rows[0]) if rows else 0
    for i, row in enumerate(rows):
        if len(row) != cols:
            raise ValueError(f"row {i} has {len(row)} entries, but row 0 has {cols}")
    return from_entries((len(rows), cols), list(chain.from_iterable(rows)))


def from_object(data: Any) -> Handle:
    numpy, sparse = sys.modules.get("numpy"), sys.modules.get("scipy.sparse")
    if numpy and isinstance(data, numpy.ndarray):
        return _from_numpy(numpy, data)
    if sparse and sparse.issparse(data):
        coo = data.tocoo()
        values = _from_numpy(numpy, coo.data.reshape(1, -1))
        return from_triplets(_two_dimensions(coo.shape), coo.row.tolist(), coo.col.tolist(), values)
    if numpy and hasattr(
        data, "iloc"
    ):  # pandas; as objects, no column is rounded to another's type
        return _from_numpy(numpy, data.to_numpy(object))
    if hasattr(data, "nrows") and hasattr(data, "entries"):  # python-flint
        return from_entries((data.nrows(), data.ncols()), data.entries())
    if hasattr(data, "shape") and hasattr(data, "tolist"):  # SymPy
        return from_entries(_two_dimensions(data.shape), list(chain.from_iterable(data.tolist())))
    return _from_rows(data)
