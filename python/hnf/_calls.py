"""Calling an operation of the library on matrices."""

from __future__ import annotations

import ctypes
from collections.abc import Mapping
from typing import Any

from ._library import Handle, call
from ._matrix import Matrix, MatrixLike
from ._options import Options, configured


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
