"""Exact and fast Hermite normal forms of integer matrices, and the lattice operations on them.

Every function takes a `Matrix`, a list of rows, or a matrix of NumPy, SciPy, SymPy or python-flint,
and the keywords of `Options`. By default the rows are the vectors. Calls release the GIL, and
Ctrl-C stops them.
"""

from ._files import Limit, SkippedWarning, get_limit, parse, read, set_limit
from ._library import Error, InternalError, LimitError, NoSolutionError, ParseError
from ._library import lib as _lib
from ._matrix import Format, Matrix
from ._normal_form import (
    Verdict,
    compute,
    compute_modulo,
    compute_transform,
    determinant,
    multiply,
    pivots,
    rank,
    solve_rational,
    verify,
)
from ._options import Algorithm, Convention, Options

__version__: str = _lib.hnf_version().decode()
