"""Keyword options, and calling the library so that Ctrl-C is heard."""

from __future__ import annotations

import ctypes
import operator
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any, Literal, TypedDict, get_args

from ._library import Handle, call, choice
from ._matrix import Matrix, MatrixLike, scalar

Convention = Literal["row-upper", "column-lower", "column-upper", "row-lower"]
Algorithm = Literal["auto", "basic", "modulo-determinant", "linear-space", "heuristic"]
BasisMethod = Literal[
    "auto", "loose", "size-reduced", "xgcd", "sparse-generator", "dense-generator", "augmentation",
    "compression",
]  # fmt: skip
KernelBasis = Literal["normal-form", "size-reduced", "sparse", "bounded"]


class Options(TypedDict, total=False):
    """The keywords that every operation takes."""

    convention: Convention
    """Whether rows or columns are the vectors, and which triangle the form fills."""
    algorithm: Algorithm
    """How the normal form is computed. All give the same matrix."""
    basis_method: BasisMethod
    """How `short_basis` and `basis_generator` work."""
    kernel_basis: KernelBasis
    """Which basis `kernel` gives."""
    drop_zero_vectors: bool
    """Leave the zero vectors out of a normal form."""
    threads: int
    """At most this many; 0 means HNF_THREADS or else one for each core."""
    determinant_multiple: int
    """For `compute`: a multiple of the determinant of a lattice of full rank. This is trusted."""
    trace: Callable[[int, str, float], object]
    """Called afterwards with the depth, description and seconds of each stage."""


_CONVERTERS: dict[str, Callable[[Any], object]] = {
    "convention": lambda name: choice(get_args(Convention), name, "convention"),
    "algorithm": lambda name: choice(get_args(Algorithm), name, "algorithm"),
    "basis_method": lambda name: choice(get_args(BasisMethod), name, "basis method"),
    "kernel_basis": lambda name: choice(get_args(KernelBasis), name, "kind of kernel basis"),
    "drop_zero_vectors": lambda flag: ctypes.c_int32(bool(flag)),
    "threads": operator.index,
    "determinant_multiple": lambda value: scalar(value, "determinant_multiple")._handle,
}

_Trace = ctypes.CFUNCTYPE(None, ctypes.c_void_p, ctypes.c_size_t, ctypes.c_char_p, ctypes.c_double)
# The arguments of the progress callback are of no use here, and C lets a callee ignore them.
_Progress = ctypes.CFUNCTYPE(ctypes.c_int32)


def _watch(caught: list[BaseException]) -> Iterator[int]:
    """The progress callback, in which Python runs its signal handlers.

    It is a generator because that resumes inside its `try`. A function could be interrupted on
    entry, and ctypes would print and drop the exception.
    """
    try:
        while True:
            yield 0
    except GeneratorExit:
        return
    except BaseException as error:  # noqa: BLE001 - raised again once the library has stopped
        caught.append(error)
    while True:
        yield 1


@contextmanager
def configured(options: Mapping[str, Any]) -> Iterator[Handle]:
    """An `hnf_options`, whose callbacks are valid within the block."""
    handle = Handle("options")
    call("options_new", handle.out)
    for key, value in options.items():
        if key in _CONVERTERS:
            call("options_set_" + key, handle, _CONVERTERS[key](value))
        elif key != "trace":
            raise TypeError(f"unknown option {key!r}")

    stages: list[tuple[int, str, float]] = []
    if trace := options.get("trace"):
        record = _Trace(lambda _, depth, stage, time: stages.append((depth, stage.decode(), time)))
        call("options_set_trace", handle, record, None)
    caught: list[BaseException] = []
    watcher = _watch(caught)
    next(watcher)
    progress = _Progress(watcher.__next__)
    call("options_set_progress", handle, progress, None)

    try:
        yield handle
    finally:
        if caught:
            raise caught[0] from None
    if trace:
        for stage in stages:
            trace(*stage)


def run(
    name: str, inputs: tuple[object, ...], options: Mapping[str, Any], *outputs: object
) -> None:
    """Calls `hnf_<name>` with the inputs, an `hnf_options` and the outputs."""
    with configured(options) as handle:
        call(name, *(x._handle if isinstance(x, Matrix) else x for x in inputs), handle, *outputs)


def matrices(
    name: str, inputs: tuple[object, ...], options: Mapping[str, Any], count: int = 1
) -> list[Matrix]:
    """Calls an operation whose outputs are `count` matrices."""
    handles = [Handle("matrix") for _ in range(count)]
    run(name, inputs, options, *(handle.out for handle in handles))
    return [Matrix(handle) for handle in handles]


def answer(name: str, inputs: tuple[object, ...], options: Mapping[str, Any]) -> bool:
    """Calls an operation whose output is yes or no."""
    result = ctypes.c_bool()
    run(name, inputs, options, ctypes.byref(result))
    return result.value


def one(name: str, options: Options, *inputs: MatrixLike) -> Matrix:
    return matrices(name, tuple(map(Matrix, inputs)), options)[0]


def two(name: str, options: Options, *inputs: MatrixLike) -> tuple[Matrix, Matrix]:
    first, second = matrices(name, tuple(map(Matrix, inputs)), options, 2)
    return first, second


def integer(name: str, options: Options, *inputs: MatrixLike) -> int:
    return int(one(name, options, *inputs)[0, 0])
