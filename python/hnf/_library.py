"""The C library, and its statuses as exceptions."""

from __future__ import annotations

import ctypes
import os
from pathlib import Path
from typing import Any


class Error(Exception):
    """The base of the exceptions that are this package's own."""


class ParseError(Error, ValueError):
    """Text is not a matrix. The message gives the line and the column."""


class LimitError(Error, ValueError):
    """The input is beyond a limit; see `set_limit`."""


class NoSolutionError(Error, ValueError):
    """The equations or conditions have no solution."""


class InternalError(Error, RuntimeError):
    """A bug in the library."""


class RoundedWarning(UserWarning):
    """A float was taken as an integer, though its type does not hold every integer of its size."""


_EXCEPTIONS: dict[int, type[Exception]] = {
    1: TypeError,
    2: ValueError,
    3: ParseError,
    4: OverflowError,
    5: ValueError,
    6: MemoryError,
    7: LimitError,
    8: NoSolutionError,
}


def _load() -> ctypes.CDLL:
    """The library inside the package, or the one that HNF_LIBRARY names."""
    path = os.environ.get("HNF_LIBRARY") or next(Path(__file__).parent.glob("*hnf.*"), None)
    if path is None:
        raise ImportError("this copy of hnf has no library: install it, or set HNF_LIBRARY")
    # CDLL releases the GIL during every call.
    library = ctypes.CDLL(str(path))
    library.hnf_last_error.restype = library.hnf_version.restype = ctypes.c_char_p
    for count in ("rows", "cols", "nonzeros", "limb_count"):
        getattr(library, f"hnf_matrix_{count}").restype = ctypes.c_size_t
    library.hnf_complex_dimension.restype = ctypes.c_size_t
    return library


lib = _load()


def call(name: str, *arguments: object) -> None:
    """Calls `hnf_<name>`. A plain int goes as a size_t, and a handle as its pointer."""
    converted = (size(x) if isinstance(x, int) else x for x in arguments)
    if status := getattr(lib, "hnf_" + name)(*converted):
        raise _EXCEPTIONS.get(status, InternalError)(lib.hnf_last_error().decode(errors="replace"))


def size(value: int) -> ctypes.c_size_t:
    """ctypes would wrap a value that is out of range in silence."""
    converted = ctypes.c_size_t(value)
    if converted.value != value:
        raise ValueError(f"{value} is not a valid size")
    return converted


def choice(names: tuple[str, ...], name: str, what: str) -> ctypes.c_uint32:
    """The number of an enumeration's member, whose names are listed in the header's order."""
    if name not in names:
        raise ValueError(f"unknown {what} {name!r}; choose from {', '.join(names)}")
    return ctypes.c_uint32(names.index(name))


def take_bytes(pointer: ctypes.c_void_p, length: int = -1) -> bytes:
    """Copies and releases bytes of the library's; without a length, up to their zero."""
    try:
        return ctypes.string_at(pointer, length)
    finally:
        lib.hnf_string_free(pointer)


def take_string(pointer: ctypes.c_void_p) -> str:
    return take_bytes(pointer).decode(errors="replace")


class Handle:
    """Owns one object of the library. ctypes passes it as `_as_parameter_`."""

    def __init__(self, kind: str) -> None:
        self._as_parameter_ = ctypes.c_void_p()
        self._free = getattr(lib, f"hnf_{kind}_free")

    @property
    def out(self) -> Any:
        """The output argument that fills this handle."""
        return ctypes.byref(self._as_parameter_)

    def __del__(self) -> None:
        self._free(self._as_parameter_)
