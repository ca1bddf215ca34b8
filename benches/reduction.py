"""The benchmark's sections on lattice reduction."""

from __future__ import annotations

import math
from collections.abc import Iterator
from functools import partial

import fpylll

import families
import hnf
import peers
from labels import describe, is_chosen
from peers import Timing, best_time
from report import PAIRS, Comparison, expect, head, pair, row

Basis = hnf.Matrix | families.Rows

LIMIT = 25

#: Each input, and how many times faster than the best peer we expect to be.
LLL = {
    "knapsack 20 100": 1.5, "dense 200 8": 1.5, "lwe 64 32": 3, "lwe 128 64": 5, "lwe 256 128": 4,
    "knapsack 100 1000": 8, "challenge 120 0": 8, "coppersmith 2048 12": 3,
}  # fmt: skip
KERNELS = {"rect 60 30 8": 2, "rect 120 80 8": 5, "rect 200 100 8": 10, "rect 100 1 1000": 8}

#: Inputs on which doubles alone fail. A peer is stopped a little beyond the expected ratio.
HARD = {
    "qbasis 64 32 100": 5, "qbasis 80 40 200": 4, "qbasis 100 50 100": 6, "qbasis 128 64 32": 8,
    "graded 100 40": 2, "divisor 32 50000": 5, "bivariate 3 3": 2, "bivariate 4 4": 3,
    "coppersmith 2048 25": 6, "knapsack 64 20000": 8,
}  # fmt: skip

TIMES = ["hnf", "fplll", "FLINT", "PARI", "Times faster"]
LLL_HEAD = head(["Input"], [*TIMES, "Root Hermite factor", "fplll's"])
KERNEL_HEAD = head(["Input"], ["hnf", "FLINT", "PARI", "Times faster", "Longest vector ÷ PARI's"])


def log_lengths(rows: families.Rows) -> list[float]:
    return [math.log(sum(x * x for x in row)) / 2 for row in rows]


def root_hermite_factor(rows: families.Rows, log_volume: float) -> float:
    return math.exp((log_lengths(rows)[0] - log_volume / len(rows)) / len(rows))


def time_lll(rows: families.Rows) -> Timing:
    a = hnf.Matrix(rows)
    return best_time(lambda: hnf.lll(a), runs=3)


def time_peers(rows: families.Rows, limit: float) -> list[Timing]:
    fplll = peers.time_fplll(rows, limit)
    return [fplll, peers.time_flint("lll", rows, limit), peers.time_pari("lll", rows, limit)]


def check_basis(name: str, basis: Basis, generators: Basis) -> None:
    if not (hnf.equal(basis, generators) and hnf.verify_lll(basis)):
        raise SystemExit(f"the reduced basis for {name} is wrong")


def lll_row(name: str, seed: int) -> str:
    rows = families.make(name, seed)
    result = Comparison(time_lll(rows), time_peers(rows, LIMIT))
    check_basis(name, result.ours.answer, rows)
    log_volume = math.log(hnf.squared_covolume(rows)) / 2
    bases = result.ours.answer.tolist(), result.peers[0].answer
    own, theirs = (root_hermite_factor(basis, log_volume) for basis in bases)
    expect(f"root Hermite factor on {name}, beyond fplll's", max(own - theirs, 0), most=0.002)
    return row(describe(name), *result.cells(name, LLL[name]), f"{own:.4f}", f"{theirs:.4f}")


def lll(seed: int, only: str) -> Iterator[str]:
    yield LLL_HEAD
    yield from (lll_row(name, seed) for name in LLL if is_chosen(name, only))


def hard(seed: int, only: str) -> Iterator[str]:
    yield head(["Input"], TIMES)
    for name in (name for name in HARD if is_chosen(name, only)):
        ours = best_time(partial(hnf.lll, hnf.Matrix(rows := families.make(name, seed))))
        check_basis(name, ours.answer, rows)
        limit = min(max(1.2 * HARD[name] * ours.seconds, 1), LIMIT)
        yield row(
            describe(name), *Comparison(ours, time_peers(rows, limit)).cells(name, HARD[name])
        )


def nearest_in_doubles(basis: families.Rows, targets: families.Rows) -> Timing:
    def job() -> list[object]:
        orthogonalised = fpylll.GSO.Mat(fpylll.IntegerMatrix.from_matrix(basis), update=True)
        return [orthogonalised.babai(target) for target in targets]

    return best_time(job)


def tasks(seed: int) -> Iterator[str]:
    yield PAIRS
    for kind, half in (("lwe 768 384", "lwe 384 192"), ("ntru 384 12289", "ntru 192 12289")):
        large, small = (hnf.Matrix(families.make(name, seed)) for name in (kind, half))
        times = (best_time(partial(hnf.lll, a)) for a in (large, small))
        yield pair(f"`lll`, {describe(kind)}", "half the dimension", next(times), next(times), 20)
    for name in ("lwe 128 64", "knapsack 100 1000"):
        a = hnf.Matrix(rows := families.make(name, seed))
        time = best_time(partial(hnf.lll_gram, a @ a.T))
        yield pair(f"`lll_gram`, {describe(name)}", "`lll`", time, time_lll(rows), most=3)

    name = "lwe 300 150"
    reducing, target = time_lll(families.make(name, seed)), families.make("rect 1 300 12", seed)
    for task, time in {
        "`nearest_plane` of one target": best_time(
            lambda: hnf.nearest_plane(reducing.answer, target)
        ),
        "`gram_schmidt_profile`": best_time(lambda: hnf.gram_schmidt_profile(reducing.answer)),
    }.items():
        yield pair(f"{task}, {describe(name)}", "`lll` before it", time, reducing, most=1)

    name = "lwe 128 64"
    basis, targets = hnf.lll(families.make(name, seed)), families.make("rect 1000 128 12", seed)
    time = best_time(partial(hnf.nearest_plane, basis, hnf.Matrix(targets)))
    theirs = nearest_in_doubles(basis.tolist(), targets)
    task = f"`nearest_plane` of 1,000 targets, {describe(name)}"
    yield pair(task, "fpylll in doubles", time, theirs, most=1)


def kernel_row(name: str, seed: int) -> str:
    a = hnf.Matrix(rows := families.make(name, seed))
    ours, form = best_time(lambda: hnf.kernel(a, reduced=True), runs=3), hnf.kernel(a)
    pari = peers.time_pari("reduced-kernel", rows, LIMIT)
    result = Comparison(ours, [peers.time_flint("lll", form.tolist(), LIMIT), pari])
    check_basis(name, ours.answer, form)
    longest = ""
    if pari.answer:
        excess = math.exp(max(log_lengths(ours.answer.tolist())) - max(log_lengths(pari.answer)))
        expect(f"longest vector on {name}, relative to PARI's", excess, most=2)
        longest = f"{excess:.2f}"
    return row(describe(name), *result.cells(name, KERNELS[name]), longest)


def kernels(seed: int, only: str) -> Iterator[str]:
    yield KERNEL_HEAD
    yield from (kernel_row(name, seed) for name in KERNELS if is_chosen(name, only))
