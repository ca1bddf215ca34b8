"""The matrices that the hunt for slow inputs draws: a kind, and a disguise that hides it."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from random import Random

import flint

import families
from families import Rows, rect, shuffled, signed, table, transpose
from peers import rows_of

#: From the order n and about the bits of an entry.
Kind = Callable[[Random, int, int], Rows]
Disguise = Callable[[Random, Rows], Rows]


def times(a: Rows, b: Rows) -> Rows:
    return rows_of(flint.fmpz_mat(a) * flint.fmpz_mat(b))


def pattern(is_nonzero: Callable[[int, int], bool]) -> Kind:
    def kind(random: Random, n: int, bits: int) -> Rows:
        return table(n, n, lambda i, j: (signed(random, bits) or 1) if is_nonzero(i, j) else 0)

    return kind


def symmetrised(sign: int) -> Kind:
    def kind(random: Random, n: int, bits: int) -> Rows:
        a = families.dense(random, n, bits)
        return table(n, n, lambda i, j: a[i][j] + sign * a[j][i])

    return kind


def toeplitz(random: Random, n: int, bits: int) -> Rows:
    [values] = rect(random, 1, 2 * n, bits)
    return table(n, n, lambda i, j: values[n + i - j])


def kronecker(random: Random, n: int, bits: int) -> Rows:
    """Each invariant factor of one factor occurs as often as the other has rows."""
    a, b = (families.dense(random, size, bits // 2 + 1) for size in (4, n // 4))
    return [[x * y for x in row for y in other] for row in a for other in b]


def ideal_times_element(random: Random, n: int, bits: int) -> Rows:
    """The basis of an ideal of prime norm has one long column, which the product spreads."""
    basis = families.diagonal([1] * n)
    for row in basis:
        row[-1] = random.getrandbits(4 * bits)
    return times(basis, families.shifts(rect(random, 1, n, 6)[0]))


def with_invariants(random: Random, n: int, bits: int) -> Rows:
    """A third of the invariant factors are d, and a third are d·e."""
    d, e = (random.getrandbits(bits // 2 + 1) + 2 for _ in range(2))
    middle = families.diagonal([(1, d, d * e)[3 * i // n] for i in range(n)])
    return times(
        times(families.unimodular(random, n, 2), middle), families.unimodular(random, n, 2)
    )


def weighted_graph(random: Random, n: int, bits: int) -> Rows:
    """The Laplacian of a cycle with n chords."""
    a = table(n, n, lambda _i, _j: 0)
    for u, v in [*((i, i - 1) for i in range(n)), *(random.sample(range(n), 2) for _ in range(n))]:
        weight = random.getrandbits(bits) + 1
        for i, j, sign in ((u, u, 1), (v, v, 1), (u, v, -1), (v, u, -1)):
            a[i][j] += sign * weight
    return a


def low_rank_change(random: Random, n: int, bits: int) -> Rows:
    """Short entries, plus long ones of rank 2."""
    a, b = families.dense(random, n, 4), families.lowrank(random, n, 2, bits)
    return table(n, n, lambda i, j: a[i][j] + b[i][j])


KINDS: dict[str, Kind] = {
    "dense": families.dense,
    "tall": lambda random, n, bits: rect(random, n + random.randint(1, n), n, bits),
    "wide": lambda random, n, bits: rect(random, 2 * n // 3, n, bits),
    "low rank": lambda random, n, bits: families.lowrank(random, n, random.randrange(1, n), bits),
    "diagonal": pattern(lambda i, j: i == j),
    "bidiagonal": pattern(lambda i, j: 0 <= j - i <= 1),
    "banded": pattern(lambda i, j: abs(i - j) <= 3),
    "arrow": pattern(lambda i, j: i == j or i * j == 0),
    "triangular": pattern(lambda i, j: i <= j),
    "Hessenberg": pattern(lambda i, j: i <= j + 1),
    "block triangular": pattern(lambda i, j: i // 8 <= j // 8),
    "symmetric": symmetrised(1),
    "skew": symmetrised(-1),
    "Toeplitz": toeplitz,
    "Kronecker product": kronecker,
    "graded": lambda random, n, bits: families.graded(random, n, 1 + 2 * bits // n),
    "one long row and column": lambda random, n, bits: families.uneven(random, n, 1, 1, 8 * bits),
    "q-ary": lambda random, n, bits: families.qbasis(random, n, n // 3, bits + 2),
    "ideal": families.ideal,
    "ideal times element": ideal_times_element,
    "knapsack": lambda random, n, bits: families.knapsack(random, n, 4 * bits),
    "unimodular": lambda random, n, bits: families.unimodular(random, n, 2 + bits),
    "repeated invariants": with_invariants,
    "Laplacian": weighted_graph,
    "change of rank 2": low_rank_change,
}


def scaled(random: Random, a: Rows) -> Rows:
    """Each row times a power of 2 or of 3, or a random number."""
    bits = random.choice((6, 40, 200))

    def factor() -> int:
        exponent = random.randrange(bits)
        return random.choice((2**exponent, 3 ** (exponent // 2), random.getrandbits(bits) + 1))

    return [[own * x for x in row] for row, own in zip(a, [factor() for _ in a])]


def mixed(random: Random, a: Rows) -> Rows:
    return times(families.unimodular(random, len(a), 3), a)


def with_sums(random: Random, a: Rows) -> Rows:
    return shuffled(random, a + times(rect(random, 1 + len(a) // 16, len(a), 2), a))


def multiplied(random: Random, a: Rows) -> Rows:
    factor = random.getrandbits(random.choice((4, 64))) + 2
    return [[factor * x for x in row] for row in a]


def on_columns(disguise: Disguise) -> Disguise:
    return lambda random, a: transpose(disguise(random, transpose(a)))


DISGUISES: dict[str, Disguise] = {
    "plain": lambda _random, a: a,
    "transposed": lambda _random, a: transpose(a),
    "shuffled": lambda random, a: on_columns(shuffled)(random, shuffled(random, a)),
    "rows scaled": scaled,
    "columns scaled": on_columns(scaled),
    "rows mixed": mixed,
    "columns mixed": on_columns(mixed),
    "with dependent rows": with_sums,
    "with dependent columns": on_columns(with_sums),
    "with a common factor": multiplied,
}


def over_denominators(random: Random, a: Rows) -> list[list[Fraction]]:
    """With a denominator for each row, for each column, or for each entry."""
    bits, spread = random.choice((4, 10, 20)), random.choice(("rows", "columns", "entries"))
    below = table(len(a), len(a[0]), lambda _i, _j: random.getrandbits(bits) + 1)
    return [
        [
            Fraction(x, below[0 if spread == "columns" else i][0 if spread == "rows" else j])
            for j, x in enumerate(row)
        ]
        for i, row in enumerate(a)
    ]
