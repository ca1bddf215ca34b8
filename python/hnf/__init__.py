"""Exact and fast Hermite normal forms of integer matrices, and the lattice operations on them.

Every function takes a `Matrix`, a list of rows, or a matrix of NumPy, SciPy, SymPy or python-flint,
and the keywords of `Options`. By default the rows are the vectors. Calls release the GIL, and
Ctrl-C stops them.
"""

from ._basis import (
    augmentation_vector,
    basis_generator,
    extend_basis,
    gram_schmidt,
    lagrange_reduce,
    nonsingular_minor,
    short_basis,
    short_basis_transform,
    short_saturation,
    size_reduce,
    split_quadratic_form,
    triangularize,
    vector_gcd,
)
from ._files import Limit, ReadOptions, SkippedWarning, get_limit, parse, read, set_limit
from ._form import Form
from ._group import (
    Group,
    cokernel,
    homomorphism_cokernel,
    homomorphism_image,
    homomorphism_kernel,
    quotient_group,
)
from ._homology import Complex, cohomology, cohomology_modulo, homology, homology_modulo
from ._lattice import (
    contains,
    dual,
    equal,
    index,
    intersect,
    intersect_equations,
    intersect_span,
    kernel,
    kernel_modulo,
    lwe_lattice,
    membership,
    quotient,
    reduce,
    saturate,
    saturation_index,
    smith,
    smith_transform,
    smith_transform_inverse,
    solve,
    solve_modulo,
    squared_covolume,
    sum,
)
from ._library import Error, InternalError, LimitError, NoSolutionError, ParseError, RoundedWarning
from ._library import lib as _lib
from ._matrix import Format, Matrix
from ._normal_form import (
    Verdict,
    compute,
    compute_modulo,
    compute_transform,
    compute_transform_inverse,
    compute_transform_modulo,
    determinant,
    multiply,
    pivots,
    rank,
    solve_rational,
    verify,
)
from ._options import Algorithm, BasisMethod, Convention, KernelBasis, Options
from ._reduction import lll, lll_gram, lll_transform, nearest_plane, verify_lll

__version__: str = _lib.hnf_version().decode()

__all__ = [
    "Algorithm", "BasisMethod", "Complex", "Convention", "Error", "Form", "Format", "Group",
    "InternalError", "KernelBasis", "Limit", "LimitError", "Matrix", "NoSolutionError", "Options",
    "ParseError", "ReadOptions", "RoundedWarning", "SkippedWarning", "Verdict",
    "augmentation_vector", "basis_generator", "cohomology", "cohomology_modulo", "cokernel",
    "compute", "compute_modulo", "compute_transform", "compute_transform_inverse",
    "compute_transform_modulo", "contains", "determinant", "dual", "equal", "extend_basis",
    "get_limit", "gram_schmidt", "homology", "homology_modulo", "homomorphism_cokernel",
    "homomorphism_image", "homomorphism_kernel", "index", "intersect", "intersect_equations",
    "intersect_span", "kernel", "kernel_modulo", "lagrange_reduce", "lll", "lll_gram",
    "lll_transform", "lwe_lattice", "membership", "multiply", "nearest_plane", "nonsingular_minor",
    "parse", "pivots", "quotient", "quotient_group", "rank", "read", "reduce", "saturate",
    "saturation_index", "set_limit", "short_basis", "short_basis_transform", "short_saturation",
    "size_reduce", "smith", "smith_transform", "smith_transform_inverse", "solve", "solve_modulo",
    "solve_rational", "split_quadratic_form", "squared_covolume", "sum", "triangularize",
    "vector_gcd", "verify", "verify_lll",
]  # fmt: skip
