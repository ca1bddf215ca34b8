"""Python's integers and other packages' matrices, to and from handles.

No other package is imported here: an object can only be theirs if the caller has imported them.
"""

from __future__ import annotations

import math
import operator
import sys
import warnings
from array import array
from collections.abc import Iterable, Mapping, Sequence
from itertools import chain
from typing import Any

from ._library import RoundedWarning
from ._native import Handle

Shape = tuple[int, int]
#: Numerators, and their least common denominator.
Scaled = tuple[Handle, int]
#: One positive modulus, or one for each coordinate with 0 for none.
Moduli = int | Sequence[int]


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
    """The matrix with these entries, row after row, which may be fractions."""
    if set(map(type, entries)) <= {int, bool}:
        return Handle.from_entries(shape, entries), 1
    rounded = next((k for k, entry in enumerate(entries) if _may_be_rounded(entry)), None)
    if rounded is not None:
        _warn_of_rounding(entries[rounded], divmod(rounded, shape[1]))
    ratios = [
        _ratio(entry) or (integer(entry, f"entry {divmod(k, shape[1])}"), 1)
        for k, entry in enumerate(entries)
    ]
    common = math.lcm(*(bottom for _, bottom in ratios))
    return Handle.from_entries(shape, [top * (common // bottom) for top, bottom in ratios]), common


def scalar(value: Any, name: str) -> Handle:
    """An integer as the library takes it: a 1 x 1 matrix."""
    return Handle.from_entries((1, 1), [integer(value, name)])


def moduli(q: Any, denominator: int) -> Handle:
    """One modulus, or a sequence with one for each coordinate, times `denominator`."""
    is_sequence = isinstance(q, Iterable) and not isinstance(q, (str, bytes, Mapping, set))
    if not is_sequence or getattr(q, "ndim", 1) == 0:
        # The library would take it for a list with no modulus, if there is one coordinate.
        if (single := integer(q, "q")) == 0:
            raise ValueError("the modulus must be positive, not 0")
        return scalar(single * denominator, "q")
    each = [integer(modulus, f"modulus {j}") * denominator for j, modulus in enumerate(q)]
    return Handle.from_entries((1, len(each)), each)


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
    if not data.size:
        return Handle.zeros(*shape), 1
    return Handle.from_words(shape, numpy.require(data, numpy.int64, "CA")), 1


def _from_scipy(numpy: Any, data: Any) -> Scaled:
    shape, coo = _two_dimensions(data.shape), data.tocoo(copy=True)
    # In the array's own type, so that the matrix is the one that SciPy shows.
    coo.sum_duplicates()
    values, _ = _from_numpy(numpy, coo.data.reshape(1, -1))
    rows, cols = (places.astype("<u8").tobytes() for places in (coo.row, coo.col))
    return Handle.from_triplets(shape, rows, cols, values), 1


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
    if (plain := Handle.from_rows(data)) is not None:
        return plain, 1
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
