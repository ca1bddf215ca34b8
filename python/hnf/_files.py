"""Reading matrices, and the limits on what is read."""

from __future__ import annotations

import ctypes
import os
import warnings
from pathlib import Path
from typing import Literal, get_args

from ._library import Handle, call, choice, size, take_string
from ._matrix import Format, Matrix, format_number

Limit = Literal["dimension", "entry-bits", "expanded-bytes", "memory-bytes", "faces"]


class SkippedWarning(UserWarning):
    """A title, comment or index column was left out of a matrix that was read."""


def as_bytes(text: str | bytes) -> bytes:
    return text.encode() if isinstance(text, str) else bytes(memoryview(text))


def warn_of_skipped(notes: ctypes.c_void_p) -> None:
    """Warns the caller of the function that calls this."""
    for note in take_string(notes).splitlines():
        warnings.warn(note, SkippedWarning, stacklevel=3)


def parse(
    text: str | bytes, format: Format | None = None, *, skip_lines: int = 0, skip_columns: int = 0
) -> Matrix:
    """The matrix in `text`, whose format is detected unless it is given."""
    data, handle, notes = as_bytes(text), Handle("matrix"), ctypes.c_void_p()
    settings = (format_number(format or "detect"), size(skip_lines), size(skip_columns))
    call("matrix_read", data, len(data), *settings, handle.out, None, ctypes.byref(notes))
    warn_of_skipped(notes)
    return Matrix(handle)


def read(
    path: str | os.PathLike[str],
    format: Format | None = None,
    *,
    skip_lines: int = 0,
    skip_columns: int = 0,
) -> Matrix:
    """The matrix in a file, which may be gzipped."""
    return parse(Path(path).read_bytes(), format, skip_lines=skip_lines, skip_columns=skip_columns)


def get_limit(limit: Limit) -> int:
    """The present value of a limit on input."""
    value = ctypes.c_uint64()
    call("get_limit", choice(get_args(Limit), limit, "limit"), ctypes.byref(value))
    return value.value


def set_limit(limit: Limit, value: int) -> None:
    """Sets a limit on input for the whole process. Input beyond it raises LimitError."""
    if not 0 <= value < 1 << 64:
        raise ValueError(f"a limit must fit 64 unsigned bits, which {value} does not")
    call("set_limit", choice(get_args(Limit), limit, "limit"), ctypes.c_uint64(value))
