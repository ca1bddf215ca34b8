"""Calling an operation of the library on matrices."""

from __future__ import annotations

import ctypes
from collections.abc import Mapping
from typing import Any, NoReturn, Self

from ._library import Handle, call
from ._matrix import Matrix, MatrixLike, scaled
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


def scaling(name: str, options: Options, *inputs: MatrixLike) -> Matrix:
    """As `one`, for inputs that may have fractions and a result that scales with them."""
    numerators, denominator = scaled(*inputs)
    return one(name, options, *numerators)._over(denominator)


def integer(name: str, options: Options, *inputs: MatrixLike) -> int:
    return int(one(name, options, *inputs)[0, 0])


class Shared:
    """An object of the library that never changes, and whose copies share their work."""

    _kind: str

    def __init__(self, handle: Handle, options: Options) -> None:
        self._handle, self._options = handle, options

    @classmethod
    def _checked(cls, value: object) -> Self:
        """The library would take any handle for the kind that it expects."""
        if not isinstance(value, cls):
            raise TypeError(f"expected a {cls.__name__}, not {type(value).__name__}")
        return value

    def _call(self, name: str, *arguments: object) -> None:
        """Callbacks last for one call, so they go into a copy that no other thread sees."""
        copy = Handle(self._kind)
        call(f"{self._kind}_clone", self._handle, copy.out)
        with configured(self._options) as options:
            call(f"{self._kind}_set_execution", copy, options)
            call(name, copy, *arguments)

    def _matrix(self, name: str, *arguments: object) -> Matrix:
        result = Handle("matrix")
        self._call(name, *arguments, result.out)
        return Matrix(result)

    def __copy__(self) -> Self:
        return self

    def __deepcopy__(self, _memo: object) -> Self:
        return self

    def __reduce__(self) -> NoReturn:
        raise TypeError(f"a {self._kind} cannot be pickled: pickle the matrices that it gives")
