"""The keyword options."""

from __future__ import annotations

from collections.abc import Callable
from typing import Literal, TypedDict, cast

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
    keep_orientation: bool
    """Give LLL a transform of determinant +1, so that a right-handed basis stays so."""
    rational: bool
    """Take floats in the arguments as the fractions that they spell: 0.1 is 1/10."""
    threads: int
    """The most threads to use; 0 means HNF_THREADS or else one for each core."""
    determinant_multiple: int
    """For `compute`: a multiple of the determinant of a lattice of full rank. This is trusted."""
    trace: Callable[[int, str, float], object]
    """Called afterwards with the depth, description and seconds of each stage."""
    progress: bool | Callable[[str, float | None], object]
    """True shows a bar during long work. A function gets the stage and its fraction done."""


def without_callbacks(options: Options) -> Options:
    """The options that go into a pickle, or to another process."""
    return cast(
        Options, {k: value for k, value in options.items() if k not in ("trace", "progress")}
    )
