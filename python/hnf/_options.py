"""Keyword options, and calling the library so that Ctrl-C is heard."""

from __future__ import annotations

import ctypes
import operator
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any, Literal, TypedDict, get_args

from . import _convert
from ._library import Handle, call, choice

Convention = Literal["row-upper", "column-lower", "column-upper", "row-lower"]
Algorithm = Literal["auto", "basic", "modulo-determinant", "linear-space", "heuristic"]
BasisMethod = Literal[
    "auto", "loose", "size-reduced", "xgcd", "sparse-generator", "dense-generator", "augmentation",
    "compression",
]  # fmt: skip
KernelBasis = Literal["normal-form", "size-reduced", "sparse", "bounded", "cheapest"]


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
    reduced: bool
    """Give short bases, solutions, transforms and cofactors by LLL, in place of canonical ones."""
    delta: float
    """For LLL, the constant of Lovász's condition, above 0.25 and below 1; by default 0.99."""
    eta: float
    """The bound on each |μ|, from 0.5 to below the root of `delta`; by default 0.51."""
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
    "reduced": lambda flag: ctypes.c_int32(bool(flag)),
    "threads": operator.index,
    "determinant_multiple": lambda value: _convert.scalar(value, "determinant_multiple"),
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
        elif key not in ("trace", "delta", "eta"):
            raise TypeError(f"unknown option {key!r}")
    if "delta" in options or "eta" in options:
        quality = options.get("delta", 0.99), options.get("eta", 0.51)
        call("options_set_lll", handle, *map(ctypes.c_double, quality))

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
