"""Checks of the answers in the hunt for slow inputs, which do not rely on hnf being right.

Where hnf supplies coefficients, FLINT multiplies them out. Ranks and determinants are FLINT's
modulo primes: a large one stands in for Q, and small ones show the torsion.
"""

from __future__ import annotations

import math
from fractions import Fraction
from itertools import pairwise
from typing import Any

import flint

import hnf
from peers import nonzero, rows_of

LARGE_PRIME = 2**61 - 1
SMALL_PRIMES = (2, 3, 5, 7, 11, 13)

#: A matrix of FLINT's.
Flint = Any


def exact(a: hnf.Matrix) -> Flint:
    return a.to_flint()


def rank(a: Flint, p: int = LARGE_PRIME) -> int:
    return int(flint.nmod_mat(a, p).rank())


def stack(*parts: Flint) -> Flint:
    entries = [x for part in parts for x in part.entries()]
    return flint.fmpz_mat(sum(part.nrows() for part in parts), parts[0].ncols(), entries)


def diagonal(values: list[int], rows: int, cols: int) -> Flint:
    a = flint.fmpz_mat(rows, cols)
    for i, value in enumerate(values):
        a[i, i] = value
    return a


def multiples(q: int, n: int) -> Flint:
    return diagonal([q] * n, n, n)


def is_multiple(a: Flint, q: int) -> bool:
    return all(x % q == 0 for x in a.entries())


def is_unimodular(u: Flint) -> bool:
    return int(flint.nmod_mat(u, LARGE_PRIME).det()) in (1, LARGE_PRIME - 1)


def is_primitive(a: Flint) -> bool:
    return all(rank(a, p) == a.nrows() for p in SMALL_PRIMES)


def generates(a: Flint, vectors: Flint) -> bool:
    return bool(exact(hnf.membership(a, vectors).coefficients) * a == vectors)


def pivots(h: Flint) -> list[tuple[int, int]]:
    """The column and the value of the first entry of each nonzero row."""
    return [next((j, x) for j, x in enumerate(row) if x) for row in nonzero(rows_of(h))]


def is_hermite(h: Flint) -> bool:
    found = pivots(h)
    is_echelon = all(j < k for (j, _), (k, _) in pairwise(found)) and all(x > 0 for _, x in found)
    above = (0 <= h[i, j] < x for k, (j, x) in enumerate(found) for i in range(k))
    return is_echelon and all(above)


def is_form(a: Flint, h: Flint) -> bool:
    return is_hermite(h) and generates(a, h) and generates(h, a)


def is_transform_modulo(a: Flint, q: int, h: Flint, u: Flint) -> bool:
    generators = stack(a, multiples(q, a.ncols()))
    return is_hermite(h) and is_multiple(u * a - h, q) and generates(h, generators)


def are_invariants(a: Flint, invariants: list[int]) -> bool:
    ranks = (sum(s % p > 0 for s in invariants) == rank(a, p) for p in SMALL_PRIMES)
    is_chain = all(t % s == 0 for s, t in pairwise(invariants))
    if len(invariants) == a.nrows() == a.ncols():
        determinant, product = int(flint.nmod_mat(a, LARGE_PRIME).det()), math.prod(invariants)
        is_chain &= (determinant**2 - product**2) % LARGE_PRIME == 0
    return is_chain and len(invariants) == rank(a) and all(ranks)


def is_smith_decomposition(a: Flint, s: Flint, u: Flint, v: Flint) -> bool:
    invariants = [x for _, x in pivots(s)]
    is_product = u * a * v == s == diagonal(invariants, a.nrows(), a.ncols())
    return is_product and are_invariants(a, invariants) and is_unimodular(u) and is_unimodular(v)


def is_quotient(outer: Flint, inner: Flint, group: hnf.Group, generators: Flint) -> bool:
    """Whether they generate `outer` modulo `inner`, have their orders, and have coordinates."""
    orders, count = group.invariants(), generators.nrows()
    return (
        orders.count(0) == rank(outer) - rank(inner)
        and generates(inner, diagonal(orders, count, count) * generators)
        and generates(outer, generators)
        and generates(stack(generators, inner), outer)
        and exact(group.coordinates(generators)) == multiples(1, count)
        and exact(group.coordinates(inner)).is_zero()
    )


def is_kernel(a: Flint, kernel: Flint) -> bool:
    return (kernel * a).is_zero() and kernel.nrows() == a.nrows() - rank(a) and is_primitive(kernel)


def index(h: Flint) -> int:
    return math.prod(x for _, x in pivots(h))


def is_kernel_modulo(a: Flint, q: int, kernel: Flint) -> bool:
    """The index of the kernel is the order of the image."""
    image = exact(hnf.compute_modulo(a, q))
    return is_multiple(kernel * a, q) and index(kernel) * index(image) == q ** a.ncols()


def is_saturation(a: Flint, basis: Flint) -> bool:
    return basis.nrows() == rank(a) and is_primitive(basis) and generates(basis, a)


def is_dual(a: Flint, numerators: Flint, denominator: int) -> bool:
    """It has the same span, and its inner products with `a` take every integer value."""
    products = numerators * a.transpose()
    has_span = numerators.nrows() == rank(a) == rank(stack(a, numerators))
    return has_span and is_multiple(products, denominator) and is_primitive(products / denominator)


def is_intersection(a: Flint, b: Flint, both: Flint) -> bool:
    """L(a)/both embeds in (L(a) + L(b))/L(b), so in full rank the indices must agree."""
    if both.nrows() == both.ncols():
        first, second, total = (index(exact(hnf.compute(x))) for x in (a, b, stack(a, b)))
        if first * second != total * index(both):
            return False
    has_rank = both.nrows() == rank(a) + rank(b) - rank(stack(a, b))
    return has_rank and generates(a, both) and generates(b, both)


def residues(a: hnf.Matrix) -> Flint:
    """Fractions modulo the large prime."""
    entries = [residue(x) for row in a.tolist() for x in row]
    return flint.nmod_mat(*a.shape, entries, LARGE_PRIME)


def residue(x: int | Fraction) -> int:
    return x.numerator * pow(x.denominator, -1, LARGE_PRIME) % LARGE_PRIME
