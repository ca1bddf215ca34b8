"""The benchmark's sections on large sparse matrices."""

from __future__ import annotations

import math
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import numpy
import scipy.sparse

import complexes
import hnf
import sparse_peers
from peers import Timing, best_time
from targets import HEAD, measured_command, ratio, row

#: Each input with our most megabytes, and how many times faster than the first release we must be.
SMITH = {
    "matching 11 5": (100, 6), "matching 12 5": (500, 15), "matching 13 6": (1500, 12),
    "chessboard 7 6": (500, 20), "chessboard 8 5": (700, 8), "bar 6": (300, 40),
    "klein 700": (500, 4), "sums 211": (100, 15), "sandpile 128": (400, 15),
    "sieve 20000 100": (500, 1.5), "burst 200": (120, 1),
}  # fmt: skip
#: A peer gets this many seconds, or more, up to the second number, if the target needs it to show.
LIMITS = (15, 60)


@contextmanager
def written(*maps: complexes.Map) -> Iterator[list[Path]]:
    with tempfile.TemporaryDirectory() as folder:
        files = [Path(folder, f"{k}.sms") for k in range(len(maps))]
        for file, a in zip(files, maps):
            file.write_text(complexes.to_sms(a))
        yield files


def limit_for(ours: Timing, must: float) -> int:
    return min(max(LIMITS[0], math.ceil(1.5 * must * ours.seconds)), LIMITS[1])


def bounded(value: float, least: float = 0, most: float = math.inf, prefix: str = "") -> str:
    """A figure with its target in brackets."""
    missed = " **missed**" * (not least <= value <= most)
    return f"{prefix}{float(f'{value:.3g}'):g}{missed} ({least or most:g})"


def against(peer: Timing, ours: Timing, must: float) -> str:
    return bounded(peer.seconds / ours.seconds, must, prefix=">" * (peer.answer is None))


def smith_row(name: str, seed: int, shuffle: bool) -> str:
    (most, must), top = SMITH[name], complexes.make(name, seed, shuffle)[-1]
    must, a = must / (1 + shuffle), hnf.Matrix(top)
    ours, rank = best_time(lambda: hnf.smith(a), runs=2), best_time(lambda: hnf.rank(a), runs=2)
    with written(top) as files:
        megabytes, _ = measured_command("smith", *files)
        release = sparse_peers.time_first_release(files, limit_for(ours, must))
        linbox = None if shuffle else sparse_peers.time_linbox(files[0], LIMITS[0])
    modulo_p = sum(order % 65521 != 0 for order in ours.answer)
    if (
        rank.answer != len(ours.answer)
        or release.answer not in (None, [ours.answer])
        or (linbox and linbox.answer not in (None, modulo_p))
    ):
        raise SystemExit(f"the answers on {name} differ")
    cells = (
        f"`{name}`{', shuffled' * shuffle}",
        ours,
        release,
        against(release, ours, must),
        bounded(megabytes, most=most),
        bounded(rank.seconds / ours.seconds, most=1.5),
        linbox or "",
    )
    return f"| {' | '.join(map(str, cells))} |"


def smith(seed: int, only: str) -> Iterator[str]:
    yield "| Input | `smith` | First release | Times faster | MB | `rank` / `smith` | LinBox |"
    yield "|---|--:|--:|--:|--:|--:|--:|"
    for name in (name for name in SMITH if only in name):
        yield from (smith_row(name, seed, shuffle) for shuffle in (False, True))


def peak(*arguments: str, of: list[complexes.Map]) -> float:
    with written(*of) as files:
        return measured_command(*arguments, *files)[0]


def members(a: complexes.Map, count: int, seed: int) -> complexes.Map:
    """Sums of 100 random rows each."""
    chosen = numpy.random.default_rng(seed).integers(a.shape[0], size=100 * count)
    terms = (numpy.ones_like(chosen), (numpy.arange(100 * count) // 100, chosen))
    return scipy.sparse.csr_array(terms, (count, a.shape[0])) @ a


def operations(seed: int) -> Iterator[str]:
    def load(name: str) -> tuple[complexes.Map, hnf.Matrix, Timing]:
        top = complexes.make(name, seed)[-1]
        a = hnf.Matrix(top)
        return top, a, best_time(lambda: hnf.smith(a), runs=3)

    def within(measure: str, ours: Timing, smith: Timing, megabytes: float) -> Iterator[str]:
        yield ratio(f"{measure} / `smith`", ours, smith, most=20)
        yield row("Its peak memory", "", megabytes, most=500, unit=" MB")

    yield HEAD
    _, a, smith = load("sandpile 128")
    determinant = best_time(lambda: hnf.determinant(a), runs=3)
    yield ratio("`sandpile 128`: `determinant` / `smith`", determinant, smith, most=1.5)

    top, a, smith = load("matching 11 5")
    kernel = best_time(lambda: hnf.kernel(a), runs=3)
    yield from within("`matching 11 5`: `kernel`", kernel, smith, peak("kernel", of=[top]))

    top, a, smith = load("klein 300")
    sums = members(top, 100, seed)
    vectors = hnf.Matrix(sums)
    found = best_time(lambda: hnf.membership(a, vectors), runs=3)
    if found.answer[1] @ a != vectors:
        raise SystemExit("the coefficients are wrong")
    megabytes = peak("membership", "--coefficients", of=[top, sums])
    yield from within("`klein 300`: coefficients of 100 vectors", found, smith, megabytes)

    costs = {}
    for machines in (1000, 10000):
        top, a, smith = load(f"petri {machines} 20")
        invariants = best_time(lambda: hnf.kernel(a, convention="column-lower"), runs=3)  # noqa: B023
        megabytes = peak("kernel", "--convention", "column-lower", of=[top])
        if machines == 1000:
            yield from within("`petri 1000 20`: place invariants", invariants, smith, megabytes)
        costs["place invariants", machines] = invariants, megabytes
        costs["`rank`", machines] = best_time(lambda: hnf.rank(a), runs=3), peak("rank", of=[top])  # noqa: B023
    for measure in ("`rank`", "place invariants"):
        (large, more), (small, less) = costs[measure, 10000], costs[measure, 1000]
        yield ratio(f"`petri 10000 20` / `petri 1000 20`: {measure}", large, small, most=15)
        yield row("Their peak memory", f"{more:.0f} MB / {less:.0f} MB", more / less, most=15)
