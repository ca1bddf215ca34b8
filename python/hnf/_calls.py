"""Calling an operation of the compiled module on matrices."""

from __future__ import annotations

from typing import Any, Self, TypeVar

from ._matrix import MatrixLike, handle_of, matrix_of
from ._native import Handle, call
from ._options import Options

_Result = TypeVar("_Result", bound=tuple[Any, ...])


def wrapped(result: Any) -> Any:
    """A result of the compiled module, with each handle as a `Matrix`."""
    if type(result) is Handle:
        return matrix_of(result)
    return tuple(map(wrapped, result)) if type(result) is tuple else result


def _handles(inputs: tuple[MatrixLike | Handle, ...], options: Options) -> list[Handle]:
    return [handle_of(each, options.get("rational", False)) for each in inputs]


def run(name: str, options: Options, *inputs: MatrixLike | Handle) -> Any:
    return wrapped(call(name, _handles(inputs, options), options))


def run_named(
    kind: type[_Result], name: str, options: Options, *inputs: MatrixLike | Handle
) -> _Result:
    """As `run`, for a result that is a named tuple, whose own constructor is slower."""
    return tuple.__new__(kind, map(wrapped, call(name, _handles(inputs, options), options)))


class Shared:
    """An immutable object of the library. A copy is the object itself, with its cached results."""

    @classmethod
    def _checked(cls, value: object) -> Self:
        if not isinstance(value, cls):
            raise TypeError(f"expected a {cls.__name__}, not {type(value).__name__}")
        return value

    def __copy__(self) -> Self:
        return self

    def __deepcopy__(self, _memo: object) -> Self:
        return self
