"""The operations in the hunt for slow inputs, each with its check and its peers."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from random import Random
from typing import Any

import hnf
import hunt_checks as check
from families import Rows, rect, transpose
from hunt_checks import Flint, exact
from hunt_inputs import over_denominators, times

MODULI = (2, 3329, 2**32, 30030**4, 2**64, 2**255 - 19, 6**80)


@dataclass
class Arguments:
    """All that an operation may take, around the matrices that `make` draws."""

    random: Random
    make: Callable[[], Rows]
    q: int
    is_square: bool

    @cached_property
    def rows(self) -> Rows:
        rows = self.make()
        n = min(len(rows), len(rows[0]))
        return [row[:n] for row in rows[:n]] if self.is_square else rows

    @cached_property
    def a(self) -> hnf.Matrix:
        return hnf.Matrix(self.rows)

    @cached_property
    def flint(self) -> Flint:
        return exact(self.a)

    @cached_property
    def other(self) -> hnf.Matrix:
        """Another of the kind, with as many columns."""
        return hnf.Matrix([(row * 2)[: len(self.rows[0])] for row in self.make()])

    @cached_property
    def members(self) -> hnf.Matrix:
        return hnf.Matrix(times(rect(self.random, 2, len(self.rows), 4), self.rows))

    @cached_property
    def vector(self) -> hnf.Matrix:
        return hnf.Matrix(rect(self.random, 1, len(self.rows[0]), 8))

    @cached_property
    def sublattice(self) -> hnf.Matrix:
        m = len(self.rows)
        return hnf.Matrix(times(rect(self.random, m, m, 2), self.rows))

    @cached_property
    def fractions(self) -> hnf.Matrix:
        return hnf.Matrix(over_denominators(self.random, self.rows))

    @cached_property
    def transposed(self) -> hnf.Matrix:
        return hnf.Matrix(transpose(self.rows))

    @cached_property
    def form(self) -> hnf.Form:
        return hnf.Form(self.a, threads=1)

    @cached_property
    def hermite(self) -> hnf.Matrix:
        return hnf.compute(self.a, threads=1)

    @cached_property
    def transform(self) -> hnf.Matrix:
        return hnf.compute_transform(self.a, threads=1)[1]


@dataclass(frozen=True)
class Operation:
    run: Callable[..., Any]
    #: The attributes of `Arguments` that it takes.
    takes: str
    is_right: Callable[[Arguments, Any], bool]
    #: On FLINT's copies of the matrices that it takes.
    flint: Callable[..., object] | None = None
    #: On M, whose columns are our rows, and q.
    pari: str | None = None
    #: Whether each entry of the result can be as long as a determinant.
    is_large: bool = False
    is_square: bool = False


def with_generators(make: Callable[..., hnf.Group]) -> Callable[..., Any]:
    def run(*matrices: hnf.Matrix, **options: Any) -> tuple[hnf.Group, hnf.Matrix]:
        group = make(*matrices, **options)
        return group, group.generators()

    return run


def add_generator(form: hnf.Form, vector: hnf.Matrix, **_options: Any) -> hnf.Matrix:
    """The form has its options already."""
    form.add_generator(vector)
    return form.get()


def is_cokernel(given: Arguments, found: Any) -> bool:
    whole = check.multiples(1, given.flint.ncols())
    return check.is_quotient(whole, given.flint, found[0], exact(found[1]))


def is_transform(given: Arguments, found: Any) -> bool:
    h, u = map(exact, found)
    return u * given.flint == h and check.is_hermite(h) and check.is_unimodular(u)


def is_form_modulo(given: Arguments, h: Any) -> bool:
    u = hnf.compute_transform_modulo(given.a, given.q)[1]
    return check.is_transform_modulo(given.flint, given.q, exact(h), exact(u))


OPERATIONS = {
    "compute": Operation(
        hnf.compute,
        "a",
        lambda given, h: check.is_form(given.flint, exact(h)),
        flint=lambda a: a.hnf(),
        pari="mathnf(M)",
    ),
    "compute_transform": Operation(
        hnf.compute_transform, "a", is_transform, pari="mathnf(M, 1)", is_large=True
    ),
    "verify": Operation(hnf.verify, "a hermite transform", lambda _, ok: bool(ok), is_large=True),
    "add_generator": Operation(
        add_generator,
        "form vector",
        lambda given, h: check.is_form(check.stack(given.flint, exact(given.vector)), exact(h)),
    ),
    "smith": Operation(
        hnf.smith, "a", lambda given, s: check.are_invariants(given.flint, s), pari="matsnf(M)"
    ),
    "smith_transform": Operation(
        hnf.smith_transform,
        "a",
        lambda given, found: check.is_smith_decomposition(given.flint, *map(exact, found)),
        pari="matsnf(M, 1)",
        is_large=True,
    ),
    "cokernel": Operation(
        with_generators(hnf.cokernel), "a", is_cokernel, pari="matsnf(mathnf(M), 5)", is_large=True
    ),
    "quotient_group": Operation(
        with_generators(hnf.quotient_group),
        "a sublattice",
        lambda given, found: check.is_quotient(
            given.flint, exact(given.sublattice), found[0], exact(found[1])
        ),
        is_large=True,
    ),
    "determinant": Operation(
        hnf.determinant,
        "a",
        lambda given, d: check.residues(given.a).det() == check.residue(d),
        flint=lambda a: a.det(),
        pari="matdet(M)",
        is_square=True,
    ),
    "determinant of fractions": Operation(
        hnf.determinant,
        "fractions",
        lambda given, d: check.residues(given.fractions).det() == check.residue(d),
        flint=lambda a: a.det(),
        is_large=True,
        is_square=True,
    ),
    "rank of fractions": Operation(
        hnf.rank,
        "fractions",
        lambda given, rank: check.residues(given.fractions).rank() == rank,
        flint=lambda a: a.rank(),
        is_large=True,
    ),
    "multiply": Operation(
        hnf.multiply,
        "other transposed",
        lambda given, c: exact(given.other) * exact(given.transposed) == exact(c),
        flint=lambda a, b: a * b,
    ),
    "kernel": Operation(
        hnf.kernel,
        "a",
        lambda given, kernel: check.is_kernel(given.flint, exact(kernel)),
        pari="if(#matker(M), mathnf(matkerint(M)))",
    ),
    "saturate": Operation(
        hnf.saturate,
        "a",
        lambda given, basis: check.is_saturation(given.flint, exact(basis)),
        pari="matrixqz(M, -2)",
    ),
    "solve": Operation(
        hnf.solve,
        "a members",
        lambda given, found: (
            exact(found[0]) * given.flint == exact(given.members)
            and check.is_kernel(given.flint, exact(found[1]))
        ),
        pari="mathnf(M, 1)",
    ),
    "solve_rational": Operation(
        hnf.solve_rational,
        "a members",
        lambda given, x: exact(x[0]) * given.flint == x[1] * exact(given.members),
    ),
    "membership": Operation(
        hnf.membership,
        "a members",
        lambda given, found: exact(found[1]) * given.flint == exact(given.members),
        pari="mathnf(M, 1)",
    ),
    "dual": Operation(
        hnf.dual,
        "a",
        lambda given, found: check.is_dual(given.flint, exact(found[0]), found[1]),
        is_large=True,
    ),
    "intersect": Operation(
        hnf.intersect,
        "a other",
        lambda given, both: check.is_intersection(given.flint, exact(given.other), exact(both)),
        is_large=True,
    ),
    "compute_modulo": Operation(
        hnf.compute_modulo, "a q", is_form_modulo, pari="mathnfmodid(M, q)"
    ),
    "compute_transform_modulo": Operation(
        hnf.compute_transform_modulo,
        "a q",
        lambda given, found: check.is_transform_modulo(given.flint, given.q, *map(exact, found)),
        pari="matimagemod(M, q, &U)",
    ),
    "kernel_modulo": Operation(
        hnf.kernel_modulo,
        "a q",
        lambda given, kernel: check.is_kernel_modulo(given.flint, given.q, exact(kernel)),
        pari="matkermod(M, q)",
    ),
}
