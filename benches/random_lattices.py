#!/usr/bin/env python3
"""LLL on random lattices of many kinds, sizes and orders, beside fplll, FLINT and PARI.

scripts/python benches/random_lattices.py 100 --seed 7   # prints the cases that a peer comes near
"""

from __future__ import annotations

import argparse
import math
import select
import subprocess
import sys
import time
from collections import defaultdict
from collections.abc import Callable, Iterator
from random import Random
from typing import Any

import flint

import families
import hnf
import peers
from families import Rows
from peers import Timing, limited
from reduction import check_basis
from report import Comparison, head, row

CASES = 300
DIMENSIONS, BITS = (20, 200), (10, 5000)
#: Dimension times bits is at most this, which keeps a run within minutes.
MOST_ROW_BITS = 100_000
#: A peer is stopped when it has taken this many times hnf's time, and hnf after so many seconds.
MOST_RATIO, MOST_SECONDS = 3, 60
#: The seconds for which a short job is repeated, and which a process may take to start.
REPEAT_SECONDS = 0.02


def latticegen(random: Random, *arguments: object) -> Rows:
    line = ["latticegen", "-randseed", str(random.getrandbits(30)), *map(str, arguments)]
    return hnf.parse(subprocess.check_output(line, text=True)).tolist()


def dependent(random: Random, n: int, bits: int) -> Rows:
    return families.times(
        families.rect(random, n, n - 5, 4), families.knapsack(random, n - 5, bits)
    )


#: Each makes a lattice of about n vectors from a source of randomness, n and the bits. Where every
#: vector adds to the determinant, the entries are shorter.
KINDS: dict[str, Callable[[Random, int, int], Rows]] = {
    "Knapsack": lambda r, n, b: latticegen(r, "r", n, b),
    "Simultaneous approximation": lambda r, n, b: latticegen(r, "s", n, b, b // 2),
    "Uniform": lambda r, n, b: latticegen(r, "u", n, b),
    "NTRU": lambda r, n, b: latticegen(r, r.choice("nN"), n // 2, 10 + b // 10, "b"),
    "q-ary": lambda r, n, b: latticegen(r, "q", n, r.randrange(1, n), 10 + b // 10, "b"),
    "Ajtai's triangular": lambda r, n, _: latticegen(r, "t", n, round(r.uniform(0.7, 1.2), 2)),
    "Goldstein–Mayer": lambda r, n, _: families.challenge(r, n, 0),
    "Coppersmith": lambda r, n, b: families.coppersmith(r, 64 + b // 4, min(n // 2, 20)),
    "Common divisor": lambda r, n, b: families.divisor(r, n, 200 + b),
    "Graded rows": lambda r, n, b: families.graded(r, n, 1 + b // n),
    "Mixed q-ary": lambda r, n, b: families.hidden(r, n, 10 + b // 10),
    "Dependent rows": dependent,
}
ORDERS: dict[str, Callable[[Random, Rows], Rows]] = {
    "as made": lambda _, a: a,
    "reversed": lambda _, a: a[::-1],
    "shuffled": families.shuffled,
}


def draw(number: int) -> tuple[str, str, Rows]:
    """The kind, a description and the rows of a case. Sizes are uniform in their logarithms."""
    random, n, bits = Random(number), MOST_ROW_BITS, 2
    while n * bits > MOST_ROW_BITS:
        n, bits = (round(low * (high / low) ** random.random()) for low, high in (DIMENSIONS, BITS))
    kind, order = random.choice(list(KINDS)), random.choice(list(ORDERS))
    rows = ORDERS[order](random, KINDS[kind](random, n, bits))
    longest = max(abs(x) for each in rows for x in each).bit_length()
    return kind, f"{len(rows)} vectors of {longest} bits, {order}", rows


def briefly(job: Callable[[], Any], limit: float) -> Timing:
    """The best time of a job, which is repeated if it is short, in a process of its own."""

    def measure() -> Timing:
        return Timing(peers.best_time(job, seconds=REPEAT_SECONDS).seconds, True)

    return limited(measure, limit, grace=3 * REPEAT_SECONDS)


def time_pari(rows: Rows, limit: float) -> Timing:
    """By our own clock, since GP's alarm counts whole seconds."""
    with subprocess.Popen(peers.GP, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as gp:
        assert gp.stdin and gp.stdout
        print(f"M = {peers.pari_matrix(rows)}; print(0)", file=gp.stdin, flush=True)
        gp.stdout.readline()
        start = time.perf_counter()
        print("qflll(M); print(0)", file=gp.stdin, flush=True)
        is_done = bool(select.select([gp.stdout], [], [], limit)[0])
        seconds = time.perf_counter() - start
        gp.kill()
    return Timing(seconds, True) if is_done else Timing(limit)


def compare(name: str, rows: Rows) -> Comparison:
    a, theirs = hnf.Matrix(rows), flint.fmpz_mat(rows)

    def checked() -> Timing:
        timing = peers.best_time(lambda: hnf.lll(a), seconds=REPEAT_SECONDS)
        check_basis(name, timing.answer, a)
        return Timing(timing.seconds, True)

    ours = limited(checked, MOST_SECONDS)
    limit = MOST_RATIO * ours.seconds
    fplll = peers.time_fplll(rows, limit, seconds=REPEAT_SECONDS)
    times = [fplll, briefly(theirs.lll, limit), time_pari(rows, limit)]
    return Comparison(ours, [each if each.seconds < limit else Timing(limit) for each in times])


def spread(seed: int, only: str, count: int = CASES) -> Iterator[str]:
    """The section of the manual."""
    found: dict[str, list[tuple[Comparison, str]]] = defaultdict(list)
    for number in range(seed * 1_000_000, seed * 1_000_000 + count):
        kind, description, rows = draw(number)
        if only in kind:
            found[kind].append((result := compare(f"case {number}", rows), description))
            if not result.is_lower_bound or result.ours.answer is None:
                print(
                    number, kind, description, result.ours, *result.peers, sep="; ", file=sys.stderr
                )
    ranges = {
        "Slower": (0, 1),
        "1 to 2": (1, 2),
        f"2 to {MOST_RATIO}": (2, MOST_RATIO),
        f"Over {MOST_RATIO}": (MOST_RATIO, math.inf),
    }
    yield head(["Kind"], [*ranges, "Worst", "Worst input"])
    for kind in filter(found.__contains__, KINDS):
        ratios = [MOST_RATIO if each.is_lower_bound else each.ratio for each, _ in found[kind]]
        counts = (sum(low <= ratio < high for ratio in ratios) for low, high in ranges.values())
        worst, description = min(found[kind], key=lambda pair: pair[0].ratio)
        yield row(kind, *counts, worst.times_faster, "" if worst.is_lower_bound else description)


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("count", type=int, nargs="?", default=CASES)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--only", default="", help="only the kinds with this in their name")
    given = parser.parse_args()
    print(*spread(given.seed, given.only, given.count), sep="\n")


if __name__ == "__main__":
    main()
