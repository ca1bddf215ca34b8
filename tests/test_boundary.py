"""Every exported function, as the header declares it: the frozen list, and bad arguments."""

import ctypes
import re
import subprocess

import pytest

import hnf
from conftest import BUILD, ROOT
from hnf._library import lib

HEADER = re.sub(r"//.*|struct (?=hnf_\w+ \*)", "", (ROOT / "include/hnf.h").read_text())
CONSTANTS = dict(re.findall(r"#define (HNF_\w+) (\d+)", HEADER))
FUNCTIONS = {
    name: (result.strip(), re.findall(r"\s*([^,]*[ *])(\w+)", parameters))
    for result, name, parameters in re.findall(
        r"^(\w[\w ]*[ *])(hnf_\w+)\(([^)]*)\);", HEADER, re.M
    )
}
OK, NULL, ARGUMENT = 0, 1, 2

#: Pointers that may be NULL, besides options.
OPTIONAL = {
    "hnf_matrix_read": {"found", "notes"},
    "hnf_complex_read_facets": {"notes"},
    "hnf_reader_read": {"denominator", "found", "notes"},
    "hnf_matrix_write_bytes": {"denominator"},
    "hnf_verify": {"u", "reason"},
    "hnf_verify_lll": {"reason"},
    "hnf_membership": {"coefficients"},
    "hnf_form_membership": {"coefficients"},
    "hnf_lwe_lattice": {"perfect", "modular"},
    "hnf_options_set_trace": {"user"},
    "hnf_options_set_progress": {"user"},
}
CALLED = sorted(name for name, (result, _) in FUNCTIONS.items() if result == "hnf_status")


def interface():
    """The lines of tests/abi.txt."""
    yield from (f"{name} = {value}" for name, value in CONSTANTS.items())
    yield from (" ".join(line.split()) for line in re.findall(r"typedef [^;]*;", HEADER))
    for name, (result, parameters) in FUNCTIONS.items():
        yield f"{name}({', '.join(kind.strip() for kind, _ in parameters)}) -> {result}"


def test_nothing_released_changes():
    released, present = set((ROOT / "tests/abi.txt").read_text().splitlines()), set(interface())
    assert not released - present, "this breaks programs that are already built"
    assert not present - released, "add these new lines to tests/abi.txt"


def test_only_the_header_is_exported():
    symbols = subprocess.check_output(
        ["nm", "-D", "--defined-only", BUILD / "libhnf.so"], text=True
    )
    assert {line.split()[-1] for line in symbols.splitlines()} == set(FUNCTIONS)


class Call:
    """Valid arguments for one function. Every matrix is the same handle, of [[2]]."""

    def __init__(self, name):
        self.name, self.outputs = name, []
        self.matrix, self.form = hnf.Matrix([[2]]), hnf.Form([[2]])
        self.options = ctypes.c_void_p()
        lib.hnf_options_new(ctypes.byref(self.options))
        self.reader = ctypes.c_void_p()
        lib.hnf_reader_new(ctypes.byref(self.reader))
        self.form._call("form_set_execution", None)
        self.group, self.complex = hnf.cokernel([[4]]), hnf.Complex.from_facets([[1, 2]])
        lib.hnf_group_set_execution(self.group._handle, None)
        lib.hnf_complex_set_execution(self.complex._handle, None)
        self.arguments = {key: self.valid(kind, key) for kind, key in FUNCTIONS[name][1]}

    def valid(self, kind, key):
        if key in ("perfect", "modular") or kind.endswith("callback "):
            return None
        if kind.endswith("hnf_matrix *"):
            return self.matrix._handle
        if kind.endswith("hnf_form *"):
            return self.form._handle
        if kind.endswith("hnf_reader *"):
            return self.reader
        if kind.endswith("hnf_group *"):
            return self.group._handle
        if kind.endswith("hnf_complex *"):
            return self.complex._handle
        if kind == "const hnf_matrix *const *":
            return (ctypes.c_void_p * 1)(self.matrix._handle._as_parameter_)
        if kind.endswith("hnf_options *"):
            return self.options
        if kind == "const char *":
            return b"2"
        if kind == "const char *const *":
            return (ctypes.c_char_p * 1)(b"2")
        if kind.startswith("const"):
            return (ctypes.c_int64 * 1)(0 if "indices" in key else 1)
        if kind.endswith("*"):
            self.outputs.append(output := (ctypes.c_int64 * 1)(-7))
            return output
        if kind == "double ":
            return ctypes.c_double(0.75)
        if key == "value" and self.name == "hnf_set_limit":
            return ctypes.c_uint64(hnf.get_limit("entry-bits"))
        return ctypes.c_size_t(
            key not in ("row", "col", "first", "skip_lines", "skip_columns")
            and (key, self.name) != ("format", "hnf_matrix_read")
        )

    def __call__(self, **changed):
        status = getattr(lib, self.name)(*{**self.arguments, **changed}.values())
        if status != OK:
            assert lib.hnf_last_error() and all(output[0] == -7 for output in self.outputs)
            assert self.matrix.tolist() == self.form.matrix().tolist() == [[2]]
        return status


@pytest.mark.parametrize("name", CALLED)
def test_bad_arguments(name):
    needs_another_shape = name == "hnf_augmentation_vector"
    assert Call(name)() == (int(CONSTANTS["HNF_ERROR_SHAPE"]) if needs_another_shape else OK)
    handles_out = [key for kind, key in FUNCTIONS[name][1] if kind == "hnf_matrix **"]
    for kind, key in FUNCTIONS[name][1]:
        if kind.endswith("*"):
            is_settings = kind in ("const hnf_options *", "const hnf_reader *")
            optional = is_settings or key in OPTIONAL.get(name, ())
            status = Call(name)(**{key: None})
            assert status != NULL if optional else status == NULL, key
        elif kind == "uint32_t ":
            assert Call(name)(**{key: ctypes.c_uint32(2**32 - 1)}) == ARGUMENT, key
        elif kind == "double ":
            for value in (0.25, 1, float("nan")):
                assert Call(name)(**{key: ctypes.c_double(value)}) == ARGUMENT, key
        elif key in ("row", "col"):
            for index in (1, 2**64 - 1):
                assert Call(name)(**{key: ctypes.c_size_t(index)}) == ARGUMENT, key
        elif key in ("rows", "cols", "first", "degree", "count", "length", "limb_count"):
            assert Call(name)(**{key: ctypes.c_size_t(2**64 - 1)}) != OK, key
        elif "capacity" in key:
            assert Call(name)(**{key: ctypes.c_size_t(0)}) == int(
                CONSTANTS["HNF_ERROR_OVERFLOW"]
            ), key
    if len(handles_out) > 1:
        call = Call(name)
        assert call(**{handles_out[1]: call.arguments[handles_out[0]]}) == ARGUMENT


def test_null_for_functions_without_a_status():
    for name in set(FUNCTIONS) - set(CALLED):
        result, parameters = FUNCTIONS[name]
        returned = getattr(lib, name)(*[None] * len(parameters))
        assert result != "size_t" or returned == 0
