#!/usr/bin/env python3
"""Seeded families of matrices whose rows generate a lattice.

benches/families.py dense 500 8 > a.txt      # prints nested brackets; SEED=7 gives another
"""

from __future__ import annotations

import os
import sys
from collections.abc import Callable
from itertools import combinations, product
from math import comb, lcm
from random import Random

import complexes

Rows = list[list[int]]
FAMILIES: dict[str, Callable[..., Rows]] = {}


def family(generate: Callable[..., Rows]) -> Callable[..., Rows]:
    FAMILIES[generate.__name__] = generate
    return generate


def table(rows: int, cols: int, entry: Callable[[int, int], int]) -> Rows:
    return [[entry(i, j) for j in range(cols)] for i in range(rows)]


def diagonal(values: list[int]) -> Rows:
    return table(len(values), len(values), lambda i, j: values[i] if i == j else 0)


def transpose(a: Rows) -> Rows:
    return [list(column) for column in zip(*a)]


def signed(random: Random, bits: int) -> int:
    return random.getrandbits(bits) - (1 << bits - 1)


def shuffled(random: Random, a: Rows) -> Rows:
    return random.sample(a, len(a))


def add_rows(random: Random, a: Rows, count: int) -> Rows:
    """Adds or subtracts one random row from another, `count` times."""
    for _ in range(count):
        target, source = random.sample(range(len(a)), 2)
        sign = random.choice((-1, 1))
        a[target] = [x + sign * y for x, y in zip(a[target], a[source])]
    return a


@family
def rect(random: Random, rows: int, cols: int, bits: int) -> Rows:
    """Uniform signed entries."""
    return table(rows, cols, lambda _i, _j: signed(random, bits))


@family
def dense(random: Random, n: int, bits: int) -> Rows:
    """The square case of `rect`."""
    return rect(random, n, n, bits)


@family
def lowrank(random: Random, n: int, rank: int, bits: int) -> Rows:
    """X times Y transposed, for two n x rank matrices."""
    x, y = (rect(random, n, rank, bits) for _ in range(2))
    return table(n, n, lambda i, j: sum(map(int.__mul__, x[i], y[j])))


@family
def powers(_random: Random, p: int) -> Rows:
    """i^j modulo p, after Jäger and Wagner: many pivots above 1."""
    return table(p, p, lambda i, j: pow(i, j, p))


@family
def scrambled(random: Random, n: int) -> Rows:
    """A diagonal of numbers up to n, after 4n additions of rows and 4n of columns."""
    a = add_rows(random, diagonal([random.randint(1, n) for _ in range(n)]), 4 * n)
    return transpose(add_rows(random, transpose(a), 4 * n))


@family
def qary(random: Random, n: int, k: int, q: int = 3329) -> Rows:
    """k uniform rows modulo q, and q times the identity."""
    return table(k, n, lambda _i, _j: random.randrange(q)) + diagonal([q] * n)


@family
def knapsack(random: Random, n: int, bits: int) -> Rows:
    """A column of long numbers, then the identity."""
    return [[random.getrandbits(bits), *row] for row in diagonal([1] * n)]


@family
def relations(random: Random, n: int, extra: int) -> Rows:
    """Exponent vectors of index calculus, with the small primes last."""
    a = table(n + extra, n, lambda i, j: int(j == i % n))
    for row in a:
        for _ in range(10):
            row[-int(n ** random.random())] += random.choice((-1, 1))
    return shuffled(random, a)


@family
def cube(_random: Random, d: int) -> Rows:
    """The Laplacian of the d-cube."""
    return table(2**d, 2**d, lambda i, j: {0: d, 1: -1}.get((i ^ j).bit_count(), 0))


@family
def matching(random: Random, points: int, edges: int) -> Rows:
    """A boundary map of the matching complex."""
    rows: Rows = complexes.matching(random, points, edges)[-1].toarray().tolist()
    return rows


# The families below fill the space between those of the main table.


@family
def sparse(random: Random, rows: int, cols: int, per_row: int, bits: int) -> Rows:
    """A few nonzero entries in each row."""
    a = [[0] * cols for _ in range(rows)]
    for row in a:
        for j in random.sample(range(cols), per_row):
            row[j] = signed(random, bits) or 1
    return a


@family
def classgroup(random: Random, n: int, extra: int) -> Rows:
    """`relations` with the small primes first."""
    return [row[::-1] for row in relations(random, n, extra)]


@family
def signs(random: Random, n: int) -> Rows:
    """Entries of ±1: all pivots but one are even."""
    return table(n, n, lambda _i, _j: random.choice((-1, 1)))


@family
def scaled(random: Random, n: int, factor: int) -> Rows:
    """A multiple of the identity, shuffled."""
    return shuffled(random, diagonal([factor] * n))


@family
def upper(random: Random, n: int, bits: int, pivot_bits: int) -> Rows:
    """A full upper triangle, shuffled."""
    a = table(n, n, lambda i, j: signed(random, bits) if i < j else 0)
    for i, row in enumerate(a):
        row[i] = random.getrandbits(pivot_bits) + 1
    return shuffled(random, a)


@family
def lower(random: Random, n: int, bits: int, pivot_bits: int) -> Rows:
    """A full lower triangle, shuffled."""
    return [row[::-1] for row in upper(random, n, bits, pivot_bits)]


@family
def challenge(random: Random, n: int, shuffle: int = 1) -> Rows:
    """The shape of Goldstein and Mayer's lattices in the SVP challenge, by default shuffled."""
    a, q = diagonal([1] * n), random.getrandbits(10 * n) | 1
    for i, row in enumerate(a):
        row[0] = random.randrange(q) if i else q
    return shuffled(random, a) if shuffle else a


@family
def lwe(random: Random, n: int, k: int, q: int = 3329) -> Rows:
    """A triangular basis of the lattice of `qary`, whose last k pivots are 1."""
    a = diagonal([q] * (n - k) + [1] * k)
    for row in a[n - k :]:
        row[: n - k] = (random.randrange(q) for _ in range(n - k))
    return a


@family
def qbasis(random: Random, n: int, k: int, bits: int) -> Rows:
    """The basis [I A; 0 qI] of determinant q^k, for a random q of `bits` bits."""
    q = random.randrange(1 << bits - 1, 1 << bits)
    a = diagonal([1] * (n - k) + [q] * k)
    for row in a[: n - k]:
        row[n - k :] = (random.randrange(q) for _ in range(k))
    return a


@family
def graded(random: Random, n: int, step: int) -> Rows:
    """Uniform entries: 8 bits in the first row, and `step` more in each next one."""
    return table(n, n, lambda i, _j: signed(random, 8 + step * i))


@family
def coppersmith(random: Random, bits: int, m: int) -> Rows:
    """Howgrave-Graham's lattice of 2m polynomials, for a factor of N whose top 55% are known."""
    p, q = (random.getrandbits(bits // 2 - 1) | 1 << (bits // 2 - 1) | 1 for _ in range(2))
    unknown_bits = bits * 9 // 40
    known = p >> unknown_bits << unknown_bits

    def entry(i: int, j: int) -> int:
        """Of x^j in x^(i - k) (x + known)^k N^(m - k), with k = min(i, m), at the bound on x."""
        k = min(i, m)
        if not 0 <= i - j <= k:
            return 0
        return int(comb(k, i - j) * known ** (i - j) * (p * q) ** (m - k)) << unknown_bits * j

    return table(2 * m, 2 * m, entry)


@family
def bivariate(random: Random, m: int, d: int) -> Rows:
    """The dependent shifts x^u y^v f^i N^(m - i), u, v < d, of an f with a root modulo N.

    N has 2048 bits, f is xy + ax + by + c, and the root has 250 bits.
    """
    modulus, a, b = (random.getrandbits(2048) | 1 for _ in range(3))
    x, y = random.getrandbits(250), random.getrandbits(250)
    c = -((x * y + a * x + b * y) % modulus)

    def coefficient(i: int, s: int, t: int) -> int:
        """Of x^s y^t in f^i, with k of the factors giving xy."""
        return sum(
            comb(i, s) * comb(s, k) * comb(i - s, t - k)
            * a ** (s - k) * b ** (t - k) * c ** (i - s - t + k)
            for k in range(max(s + t - i, 0), min(s, t) + 1)
        )  # fmt: skip

    monomials = list(product(range(m + d), repeat=2))
    return [
        [coefficient(i, s - u, t - v) * modulus ** (m - i) << 250 * (s + t) for s, t in monomials]
        for i, u, v in product(range(m + 1), range(d), range(d))
    ]


@family
def divisor(random: Random, n: int, bits: int) -> Rows:
    """Simultaneous approximation, for a divisor that n numbers share up to errors of 50 bits."""
    divisor_bits = 70 + bits // (n - 3)
    hidden = random.randrange(1 << divisor_bits, 2 << divisor_bits)
    first, *others = (
        hidden * random.getrandbits(bits - divisor_bits) + random.getrandbits(50) for _ in range(n)
    )
    a = diagonal([-first] * n)
    a[0] = [1 << 51, *others]
    return a


@family
def ntru(random: Random, n: int, q: int) -> Rows:
    """The 2n x 2n basis [qI 0; H I], with H circulant."""
    h, a = [random.randrange(q) for _ in range(n)], diagonal([q] * n + [1] * n)
    for i in range(n):
        a[n + i][:n] = h[-i:] + h[:-i]
    return a


@family
def hidden(random: Random, n: int, bits: int) -> Rows:
    """A q-ary lattice for an odd q of `bits` bits, after 6n additions of rows."""
    return add_rows(
        random, ntru(random, n // 2, random.getrandbits(bits) | 1 << bits - 1 | 1), 6 * n
    )


@family
def unimodular(random: Random, n: int, rounds: int) -> Rows:
    """The identity after `rounds` times n additions of rows: long entries, determinant 1."""
    return add_rows(random, diagonal([1] * n), rounds * n)


@family
def uneven(random: Random, n: int, rows: int, cols: int, bits: int) -> Rows:
    """8-bit entries, but for a few rows and columns of long ones."""
    return table(n, n, lambda i, j: signed(random, bits if i < rows or j < cols else 8))


@family
def grid(_random: Random, side: int) -> Rows:
    """The reduced Laplacian of a square grid."""

    def entry(i: int, j: int) -> int:
        return {0: 4, 1: -1}.get(abs(i // side - j // side) + abs(i % side - j % side), 0)

    return table(side * side, side * side, entry)


@family
def subsets(_random: Random, points: int, small: int, large: int) -> Rows:
    """The inclusion matrix of small subsets in large ones."""
    rows, cols = ([set(s) for s in combinations(range(points), k)] for k in (small, large))
    return table(len(rows), len(cols), lambda i, j: int(rows[i] <= cols[j]))


@family
def vandermonde(_random: Random, n: int) -> Rows:
    """i^j."""
    return table(n, n, lambda i, j: int((i + 1) ** j))


@family
def pascal(_random: Random, n: int) -> Rows:
    """Binomial coefficients: unimodular and very ill-conditioned."""
    return table(n, n, lambda i, j: comb(i + j, i))


@family
def complete(_random: Random, n: int) -> Rows:
    """The Laplacian of the complete graph."""
    return table(n, n, lambda i, j: n - 1 if i == j else -1)


@family
def hilbert(_random: Random, n: int) -> Rows:
    """1/(i + j + 1) over a common denominator: long entries, and a far shorter determinant."""
    denominator = lcm(*range(1, 2 * n))
    return table(n, n, lambda i, j: denominator // (i + j + 1))


@family
def hadamard(_random: Random, d: int) -> Rows:
    """Sylvester's matrix of order 2^d."""
    return table(2**d, 2**d, lambda i, j: 1 - 2 * ((i & j).bit_count() % 2))


def shifts(g: list[int]) -> Rows:
    """The products of g with 1, x, x², ... in Z[x]/(x^n + 1)."""
    return table(len(g), len(g), lambda i, j: g[j - i] if j >= i else -g[j - i])


def times(a: Rows, b: Rows) -> Rows:
    columns = transpose(b)
    return [[sum(x * y for x, y in zip(row, column)) for column in columns] for row in a]


@family
def ideal(random: Random, n: int, bits: int) -> Rows:
    """The generators of the ideal (g, N) in Z[x]/(x^n + 1), for a random g and an odd N."""
    return shifts(rect(random, 1, n, bits)[0]) + diagonal([random.getrandbits(bits) | 1] * n)


@family
def quaternion(random: Random, bits: int) -> Rows:
    """Eight generators of a left ideal Oa + ON in a maximal order, as in SQIsign; N divides |a|."""
    p, order = 5 * 2**248 - 1, [[2, 0, 0, 0], [0, 2, 0, 0], [0, 1, 1, 0], [1, 0, 0, 1]]
    [short] = rect(random, 1, 4, bits // 2)
    norm = sum(weight * x * x for weight, x in zip((1, 1, p, p), short))
    w, x, y, z = (entry + norm * random.getrandbits(8) for entry in short)
    by_a = [[w, x, y, z], [-x, w, -z, y], [-p * y, p * z, w, -x], [-p * z, -p * y, x, w]]
    return times(order, by_a) + times(order, diagonal([norm] * 4))


@family
def ideals(random: Random, rows: int, n: int, bits: int) -> Rows:
    """An ideal of Z[x]/(x^n + 1) by rows/n generators, which share a factor of half their bits."""
    [factor] = rect(random, 1, n, bits // 2)
    factor[0] |= 1
    elements = times(rect(random, rows // n, n, bits // 2), shifts(factor))
    return [row for g in elements for row in shifts(g)]


@family
def triangular(random: Random, rows: int, n: int, bits: int) -> Rows:
    """Upper triangles with one diagonal below, one after the other."""
    return table(rows, n, lambda i, j: signed(random, bits) if j >= i % n - 1 else 0)


@family
def tiny(random: Random, rows: int, n: int, bits: int) -> Rows:
    """A lattice of index 6, behind two triangular factors with half the bits each."""

    def triangle(height: int) -> Rows:
        return table(height, n, lambda i, j: signed(random, bits // 2) if j < i else int(i == j))

    upper = transpose(triangle(n))
    upper[-1][-1] = 6
    return shuffled(random, times(triangle(rows), upper))


def make(name: str, seed: int = 1) -> Rows:
    """The matrix with a name such as `dense 500 8`."""
    kind, *parameters = name.split()
    return FAMILIES[kind](Random(seed), *map(int, parameters))


if __name__ == "__main__":
    if not sys.argv[1:] or sys.argv[1] not in FAMILIES:
        sys.exit(f"{__doc__}\nThe families are {', '.join(FAMILIES)}.")
    sys.set_int_max_str_digits(0)
    lines = (
        f"[{' '.join(map(str, row))}]"
        for row in make(" ".join(sys.argv[1:]), int(os.getenv("SEED", "1")))
    )
    print("[", "\n".join(lines), "]", sep="")
