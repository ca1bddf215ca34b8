"""The benchmark's sections on homology and groups."""

from __future__ import annotations

from collections.abc import Iterator

import numpy
import scipy.sparse

import complexes
import hnf
import sparse_peers
from peers import Timing, best_time
from sparse_targets import against, bounded, limit_for, members, peak, written
from targets import HEAD, measured_command, ratio, row

#: Each complex with our most megabytes, and its target against the first release.
HOMOLOGY: dict[str, tuple[int, float]] = {
    "matching 12 6": (300, 100), "chessboard 7 7": (300, 100), "bar 6": (300, 100),
    "matching 13 6": (1500, 12),
}  # fmt: skip


def all_groups(maps: list[hnf.Matrix]) -> list[hnf.Group]:
    chains = hnf.Complex(maps)
    return [hnf.homology(chains, k) for k in range(len(maps) + 1)]


def time_homology(maps: list[complexes.Map]) -> Timing:
    matrices = list(map(hnf.Matrix, maps))
    return best_time(lambda: all_groups(matrices), runs=3)


def homology_row(name: str, seed: int, shuffle: bool) -> str:
    (most, must), maps = HOMOLOGY[name], complexes.make(name, seed, shuffle)
    must, ours = must / (1 + shuffle), time_homology(maps)
    with written(*maps) as files:
        megabytes, _ = measured_command("homology", *files)
        release = sparse_peers.time_first_release(files, limit_for(ours, must))
    for group, form in zip(ours.answer, release.answer or []):
        if [x for x in group.invariants() if x] != [x for x in form if x > 1]:
            raise SystemExit(f"the answers on {name} differ")
    label, memory = f"`{name}`{', shuffled' * shuffle}", bounded(megabytes, most=most)
    return f"| {label} | {ours} | {release} | {against(release, ours, must)} | {memory} |"


def homology(seed: int, only: str) -> Iterator[str]:
    yield "| Complex | `homology` | First release | Times faster | MB |\n|---|--:|--:|--:|--:|"
    for name in (name for name in HOMOLOGY if only in name):
        yield from (homology_row(name, seed, shuffle) for shuffle in (False, True))


def cycles_and_coordinates(seed: int) -> str:
    maps = complexes.make("matching 12 6", seed)
    matrices, alone = list(map(hnf.Matrix, maps)), time_homology(maps)
    generators = alone.answer[3].generators()
    expected = numpy.random.default_rng(seed).integers(3, size=(100, generators.shape[0]))
    sums = scipy.sparse.csr_array(expected) @ generators.to_scipy()
    cycles = hnf.Matrix(sums + members(maps[3], 100, seed))

    def job() -> tuple[hnf.Matrix, hnf.Matrix]:
        torsion = all_groups(matrices)[3]
        return torsion.generators(), torsion.coordinates(cycles)

    whole = best_time(job, runs=3)
    if whole.answer != (generators, hnf.Matrix(expected)):
        raise SystemExit("the coordinates are wrong")
    measure = "`matching 12 6`: homology, 56 generators and coordinates of 100 cycles / homology"
    return ratio(measure, whole, alone, most=5)


def logarithms(seed: int) -> str:
    [relations] = complexes.make("sieve 5000 100", seed)
    a = hnf.Matrix(relations)
    vectors = hnf.Matrix(complexes.make("sieve 5000 100", seed + 1)[0][:1000])
    found = best_time(lambda: hnf.cokernel(a).coordinates(vectors), runs=3)
    measure = "`sieve 5000 100`: `cokernel` and coordinates of 1,000 vectors / `smith`"
    return ratio(measure, found, best_time(lambda: hnf.smith(a), runs=3), most=3)


def groups(seed: int) -> Iterator[str]:
    yield HEAD
    yield cycles_and_coordinates(seed)
    yield logarithms(seed)
    maps, a = complexes.make("chessboard 8 8"), hnf.Matrix(complexes.make("matching 12 5")[-1])
    measure = "Homology of `chessboard 8 8` / `smith` of `matching 12 5`"
    yield ratio(measure, time_homology(maps), best_time(lambda: hnf.smith(a), runs=3), most=10)
    yield row("Its peak memory", "", peak("homology", of=maps), most=6000, unit=" MB")
