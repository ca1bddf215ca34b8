"""One operation on many matrices."""

from __future__ import annotations

import inspect
import re
import sys
from collections.abc import Callable, Iterable
from functools import cache, partial
from typing import TYPE_CHECKING, Any, Protocol, Unpack, get_type_hints

from . import _native
from ._calls import wrapped
from ._group import Group
from ._library import Error
from ._matrix import Matrix, MatrixLike
from ._options import Options, without_callbacks
from ._progress import Bar

if TYPE_CHECKING:
    from concurrent.futures import Executor

#: The most tasks that an executor gets: enough to balance a cluster, and few enough to be cheap.
_CHUNKS = 256

#: The shape of one result, from that of one matrix.
_ARRAY_SHAPES: dict[str, Callable[[int, int], tuple[int, ...]]] = {
    "compute": lambda rows, cols: (rows, cols),
    "smith": lambda rows, cols: (min(rows, cols),),
    "determinant": lambda rows, cols: (),
    "rank": lambda rows, cols: (),
}


class _Client(Protocol):
    """A `distributed.Client`."""

    def get_executor(self) -> Executor: ...


def batch(
    operation: Callable[..., Any],
    matrices: Iterable[MatrixLike],
    *,
    executor: Executor | _Client | None = None,
    **options: Unpack[Options],
) -> Any:
    """The list of the results of an operation of one matrix, shared among the threads.

    With an `executor`, such as a process pool or a Dask client, the matrices go to its workers in
    chunks. Each chunk runs on one thread unless `threads` is given. The results are the same.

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
        given = _matrices(matrices, options.get("rational", False))
        if executor is None or not given:
            return _of_list(operation, given, options)
        chunks = _distributed(executor, operation, given, options)
        return [result for chunk in chunks for result in chunk]
    if array.ndim != 3:
        raise ValueError(f"an array of matrices has 3 dimensions, not {array.ndim}")
    if name == "compute" and options.get("drop_zero_vectors"):
        raise ValueError("an array cannot drop zero vectors: pass list(array)")
    shape = (len(array), *_ARRAY_SHAPES[name](*array.shape[1:]))
    if array.size and numpy.can_cast(array.dtype, numpy.int64) and not numpy.ma.is_masked(array):
        if executor is not None:
            return numpy.concatenate(_distributed(executor, operation, array, options))
        words = numpy.zeros(shape, numpy.int64)
        try:
            _native.batch_words(name, numpy.require(array, numpy.int64, "CA"), words, options)
            return words
        except OverflowError:
            pass
    exact = numpy.zeros(shape, object)
    for k, result in enumerate(batch(operation, list(array), executor=executor, **options)):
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


def _matrices(items: Iterable[MatrixLike], rational: bool) -> list[Matrix]:
    matrices = []
    for k, item in enumerate(items):
        try:
            matrices.append(Matrix(item, rational=rational))
        except (Error, TypeError, ValueError, OverflowError) as error:
            raise type(error)(f"matrix {k}: {error}") from None
    return matrices


@cache
def _result_type(operation: Callable[..., Any]) -> Any:
    return get_type_hints(operation)["return"]


def _of_list(operation: Callable[..., Any], given: list[Matrix], options: Options) -> list[Any]:
    results = _native.batch(operation.__name__, [a._handle for a in given], options)
    kind = _result_type(operation)
    if kind is Group:
        return [Group(each, options, (operation, (a,), options)) for each, a in zip(results, given)]
    # A result with several parts is a named tuple or a `Verdict`.
    return [kind(*wrapped(each)) if type(each) is tuple else wrapped(each) for each in results]


def _of_chunk(operation: Callable[..., Any], chunk: Any, first: int, options: Options) -> Any:
    """Runs on a worker. An error names its matrix by the index in the whole batch."""
    try:
        return batch(operation, chunk, **options)
    except (Error, ValueError, OverflowError, MemoryError) as error:
        message = re.sub(r"(?<=^matrix )\d+", lambda k: str(first + int(k[0])), str(error))
        raise type(error)(message) from None


def _distributed(
    executor: Executor | _Client, operation: Callable[..., Any], matrices: Any, options: Options
) -> list[Any]:
    """The results of each chunk of a list or an array, in order."""
    pool = executor.get_executor() if hasattr(executor, "get_executor") else executor
    if not hasattr(pool, "submit"):
        raise TypeError(f"expected an Executor, not {type(executor).__name__}")
    remote: Options = {"threads": 1, **without_callbacks(options)}
    size, progress, bar = -(-len(matrices) // _CHUNKS), options.get("progress"), Bar()
    report = progress if callable(progress) else bar
    futures, results = [], []
    try:
        for first in range(0, len(matrices), size):
            # As one callable, so that Dask does not search the arguments for tasks.
            task = partial(_of_chunk, operation, matrices[first : first + size], first, remote)
            futures.append(pool.submit(task))
        for future in futures:
            results.append(future.result())
            if progress:
                report("batch", len(results) / len(futures))
    finally:
        bar.close()
        for future in futures[len(results) :]:
            future.cancel()
    return results
