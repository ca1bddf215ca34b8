"""The benchmark's sections on lattice reduction."""

from __future__ import annotations

import math
from collections.abc import Iterator

import families
import hnf
import peers
from peers import Timing, best_time
from targets import HEAD, ratio

LIMIT = 25

#: Each input, and how many times faster than the best peer we must be.
LLL = {
    "knapsack 20 100": 1.5, "dense 200 8": 1.5, "lwe 64 32": 3, "lwe 128 64": 5, "lwe 256 128": 4,
    "knapsack 100 1000": 8, "challenge 120 0": 8, "coppersmith 2048 12": 3,
}  # fmt: skip
KERNELS = {"rect 60 30 8": 2, "rect 120 80 8": 5, "rect 200 100 8": 10, "rect 100 1 1000": 8}


def log_lengths(rows: families.Rows) -> list[float]:
    return [math.log(sum(x * x for x in row)) / 2 for row in rows]


def root_hermite_factor(rows: families.Rows, log_volume: float) -> float:
    return math.exp((log_lengths(rows)[0] - log_volume / len(rows)) / len(rows))


def times_faster(ours: Timing, others: list[Timing], must: float) -> str:
    best = min(others, key=lambda timing: timing.seconds)
    value = best.seconds / ours.seconds
    return f"{'>' * (best.answer is None)}{value:.1f}{' **missed**' * (value < must)} | {must:g}"


def time_lll(rows: families.Rows) -> Timing:
    a = hnf.Matrix(rows)
    return best_time(lambda: hnf.lll(a), runs=3)


def lll_row(name: str, seed: int) -> str:
    rows = families.make(name, seed)
    ours, fplll = time_lll(rows), peers.time_fplll(rows, LIMIT)
    others = [fplll, peers.time_flint("lll", rows, LIMIT), peers.time_pari("lll", rows, LIMIT)]
    if not (hnf.equal(ours.answer, rows) and hnf.verify_lll(ours.answer)):
        raise SystemExit(f"the basis of {name} is wrong")
    log_volume = math.log(hnf.squared_covolume(rows)) / 2
    own, theirs = (root_hermite_factor(b, log_volume) for b in (ours.answer.tolist(), fplll.answer))
    factors = f"{own:.4f}{' **missed**' * (own > theirs + 0.002)} | {theirs:.4f}"
    times = " | ".join(map(str, [ours, *others]))
    return f"| `{name}` | {times} | {times_faster(ours, others, LLL[name])} | {factors} |"


def lll(seed: int, only: str) -> Iterator[str]:
    yield (
        "| Input | `lll` | fplll | FLINT | PARI | Times faster | Target "
        "| Root Hermite factor | fplll's |\n|---" + "|--:" * 8 + "|"
    )
    yield from (lll_row(name, seed) for name in LLL if only in name)
    if not only:
        large, small = (time_lll(families.make(f"lwe {2 * k} {k}", seed)) for k in (256, 128))
        yield "\n" + HEAD
        yield ratio("`lll` of `lwe 512 256` / `lwe 256 128`", large, small, most=8)


def kernel_row(name: str, seed: int) -> str:
    a = hnf.Matrix(rows := families.make(name, seed))
    ours, form = best_time(lambda: hnf.kernel(a, reduced=True), runs=3), hnf.kernel(a)
    pari = peers.time_pari("reduced-kernel", rows, LIMIT)
    others = [peers.time_flint("lll", form.tolist(), LIMIT), pari]
    if not (hnf.equal(ours.answer, form) and hnf.verify_lll(ours.answer)):
        raise SystemExit(f"the kernel of {name} is wrong")
    longest = ""
    if pari.answer:
        excess = math.exp(max(log_lengths(ours.answer.tolist())) - max(log_lengths(pari.answer)))
        longest = f"{excess:.2f}{' **missed**' * (excess > 2)}"
    times = " | ".join(map(str, [ours, *others]))
    return f"| `{name}` | {times} | {times_faster(ours, others, KERNELS[name])} | {longest} |"


def kernels(seed: int, only: str) -> Iterator[str]:
    yield (
        "| Input | Reduced `kernel` | FLINT | PARI | Times faster | Target "
        "| Longest vector / PARI's |\n|---" + "|--:" * 6 + "|"
    )
    yield from (kernel_row(name, seed) for name in KERNELS if only in name)
