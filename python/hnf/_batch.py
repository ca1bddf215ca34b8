"""One operation on many matrices."""

from __future__ import annotations

import inspect
import sys
from collections.abc import Callable, Iterable
from typing import Any, Unpack

from . import _native
from ._calls import wrapped
from ._group import Group
from ._library import Error
from ._matrix import Matrix, MatrixLike
from ._normal_form import Verdict
from ._options import Options

#: The shape of one result, from that of one matrix.
_ARRAY_SHAPES: dict[str, Callable[[int, int], tuple[int, ...]]] = {
    "compute": lambda rows, cols: (rows, cols),
    "smith": lambda rows, cols: (min(rows, cols),),
    "determinant": lambda rows, cols: (),
    "rank": lambda rows, cols: (),
}


def batch(
    operation: Callable[..., Any], matrices: Iterable[MatrixLike], **options: Unpack[Options]
) -> Any:
    """The list of the results of an operation of one matrix, shared among the threads.

    From a NumPy array of shape k x m x n, `compute`, `smith`, `determinant` and `rank` give an
    array: of int64 if all entries fit, and of objects if not. There `smith` has zeros beyond the
    rank, and zero vectors cannot be dropped. If any matrix fails, the error names the first.

    >>> from hnf import smith
    >>> batch(smith, [[[2, 1], [0, 2]], [[2, 0], [0, 2]]])
    [[1, 4], [2, 2]]
    """
    name, numpy = _name_of(operation), sys.modules.get("numpy")
    array: Any = matrices
    if not (numpy and isinstance(array, numpy.ndarray) and name in _ARRAY_SHAPES):
        return _of_list(operation, matrices, options)
    if array.ndim != 3:
        raise ValueError(f"an array of matrices has 3 dimensions, not {array.ndim}")
    if name == "compute" and options.get("drop_zero_vectors"):
        raise ValueError("an array cannot drop zero vectors: pass list(array)")
    shape = (len(array), *_ARRAY_SHAPES[name](*array.shape[1:]))
    if array.size and numpy.can_cast(array.dtype, numpy.int64) and not numpy.ma.is_masked(array):
        words = numpy.zeros(shape, numpy.int64)
        try:
            _native.batch_words(name, numpy.require(array, numpy.int64, "CA"), words, options)
            return words
        except OverflowError:
            pass
    exact = numpy.zeros(shape, object)
    for k, result in enumerate(_of_list(operation, array, options)):
        if name == "smith":
            exact[k, : len(result)] = result
        else:
            exact[k] = result.to_numpy(object) if name == "compute" else result
    fits = all(type(x) is int and -(2**63) <= x < 2**63 for x in exact.flat)
    return exact.astype(numpy.int64) if fits else exact


def _name_of(operation: Callable[..., Any]) -> str:
    name = getattr(operation, "__name__", "")
    is_ours = inspect.isfunction(operation) and operation.__module__.startswith(f"{__package__}._")
    if not is_ours or list(inspect.signature(operation).parameters)[1:] != ["options"]:
        raise TypeError(f"a batch needs an operation of hnf on one matrix, not {operation!r}")
    return name


def _each(step: Callable[[Any], Any], items: Iterable[Any]) -> list[Any]:
    results = []
    for k, item in enumerate(items):
        try:
            results.append(step(item))
        except (Error, TypeError, ValueError, OverflowError) as error:
            raise type(error)(f"matrix {k}: {error}") from None
    return results


def _of_list(
    operation: Callable[..., Any], matrices: Iterable[MatrixLike], options: Options
) -> list[Any]:
    given, name = _each(Matrix, matrices), operation.__name__
    # Each operation has its own rule for fractions.
    if any(a.denominator > 1 for a in given):
        return _each(lambda a: operation(a, **options), given)
    results = _native.batch(name, [a._numerators for a in given], options)
    if name == "cokernel":
        return [Group(handle, options) for handle in results]
    return [Verdict(*each) if name == "verify_lll" else wrapped(each) for each in results]
