"""Calling an operation of the compiled module on matrices."""

from __future__ import annotations

from typing import Any, NoReturn, Self

from ._matrix import MatrixLike, integer_handle, over, scaled
from ._native import Handle, call
from ._options import Options


def wrapped(result: Any) -> Any:
    """A result of the compiled module, with each handle as a `Matrix`."""
    if type(result) is Handle:
        return over(result, 1)
    return tuple(map(wrapped, result)) if type(result) is tuple else result


def run(name: str, options: Options, *inputs: MatrixLike) -> Any:
    """For an operation on integers."""
    return wrapped(call(name, [*map(integer_handle, inputs)], options))


def scale_free(name: str, options: Options, *inputs: MatrixLike) -> Any:
    """For inputs that may have fractions, and a result that no common factor of them changes."""
    return wrapped(call(name, scaled(*inputs)[0], options))


def scaling(name: str, options: Options, *inputs: MatrixLike) -> Any:
    """For inputs that may have fractions, and a first result that scales with them."""
    return call_over(name, options, *scaled(*inputs))


def call_over(name: str, options: Options, handles: list[Handle], denominator: int) -> Any:
    """Divides the first result, or the only one, by `denominator`."""
    result = call(name, handles, options)
    if type(result) is Handle:
        return over(result, denominator)
    return over(result[0], denominator), *map(wrapped, result[1:])


class Shared:
    """An object of the library that never changes, and whose copies share their work."""

    @classmethod
    def _checked(cls, value: object) -> Self:
        if not isinstance(value, cls):
            raise TypeError(f"expected a {cls.__name__}, not {type(value).__name__}")
        return value

    def __copy__(self) -> Self:
        return self

    def __deepcopy__(self, _memo: object) -> Self:
        return self

    def __reduce__(self) -> NoReturn:
        kind = type(self).__name__.lower()
        raise TypeError(f"a {kind} cannot be pickled: pickle the matrices that it gives")
