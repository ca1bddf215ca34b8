"""Reading matrices, and the limits on what is read."""

from __future__ import annotations

import ctypes
import os
import warnings
from pathlib import Path
from typing import Literal, TypedDict, Unpack, get_args

from ._library import Handle, call, choice, size, take_string
from ._matrix import Format, Matrix, format_number

Limit = Literal["dimension", "entry-bits", "expanded-bytes", "memory-bytes", "faces"]


class SkippedWarning(UserWarning):
    """A title, comment or index column was left out of a matrix, or it could mean another."""


def as_bytes(text: str | bytes) -> bytes:
    return text.encode() if isinstance(text, str) else bytes(memoryview(text))


def warn_of_skipped(notes: ctypes.c_void_p) -> None:
    """Warns the caller of the function that calls this."""
    for note in take_string(notes).splitlines():
        warnings.warn(note, SkippedWarning, stacklevel=3)


class ReadOptions(TypedDict, total=False):
    """The keywords of `parse` and `read`."""

    skip_lines: int
    """Ignore the first lines."""
    skip_columns: int
    """Ignore the first columns of a table."""
    select: str | int
    """Of several matrices, take the one with this name, or with this number from 1."""
    rational: bool
    """Take decimals such as 0.5 to be exact, though they may have been rounded."""


def _read(
    data: bytes, name: bytes, format: Format | None, options: ReadOptions
) -> tuple[Matrix, ctypes.c_void_p]:
    """The matrix, and the notes on it."""
    if unknown := options.keys() - ReadOptions.__annotations__.keys():
        raise TypeError(f"unknown option {unknown.pop()!r}")
    reader, numerators, denominator = Handle("reader"), Handle("matrix"), Handle("matrix")
    selection, notes = options.get("select"), ctypes.c_void_p()
    call("reader_new", reader.out)
    call("reader_set_format", reader, format_number(format or "detect"))
    skips = (size(options.get("skip_lines", 0)), size(options.get("skip_columns", 0)))
    call("reader_set_skip", reader, *skips)
    call("reader_set_select", reader, b"" if selection is None else str(selection).encode())
    call("reader_set_rational", reader, ctypes.c_int32(bool(options.get("rational"))))
    call("reader_set_file_name", reader, name)
    outputs = (numerators.out, denominator.out, None, ctypes.byref(notes))
    call("reader_read", reader, data, len(data), *outputs)
    return Matrix(numerators)._over(Matrix(denominator)[0, 0]), notes


def parse(
    text: str | bytes, format: Format | None = None, **options: Unpack[ReadOptions]
) -> Matrix:
    """The matrix in `text`, whose format is detected unless it is given."""
    a, notes = _read(as_bytes(text), b"", format, options)
    warn_of_skipped(notes)
    return a


def read(
    path: str | os.PathLike[str], format: Format | None = None, **options: Unpack[ReadOptions]
) -> Matrix:
    """The matrix in a file: text, .npy, .npz, .mat or .xlsx, which may be gzipped."""
    a, notes = _read(Path(path).read_bytes(), os.fsencode(path), format, options)
    warn_of_skipped(notes)
    return a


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
