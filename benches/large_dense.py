"""The benchmark's sections on the time and memory of large dense matrices."""

from __future__ import annotations

import subprocess
from collections.abc import Iterator
from functools import partial

import numpy

import hnf
from labels import OPERATIONS, describe
from large_sparse import COSTS
from peers import Timing, best_time
from programs import ROOT, command
from report import expect, head, megabytes, rounded, row

SCALING_HEAD = head(["Input"], ["Hermite form", "Floating-point product", "Ratio", "Memory"])


def uniform(rows: int, cols: int, seed: int) -> hnf.Matrix:
    return hnf.Matrix(numpy.random.default_rng(seed).integers(-128, 128, (rows, cols)))


def yardstick(n: int) -> float:
    """The seconds of one product of two n x n matrices of doubles."""
    line = f"cargo run -q --release --manifest-path benches/yardstick/Cargo.toml -- {n}"
    return float(subprocess.check_output(line.split(), cwd=ROOT))


def scaling(seed: int) -> Iterator[str]:
    yield SCALING_HEAD
    for n, most_megabytes in ((1000, 120), (2000, 400), (4000, 1000), (10_000, 4096)):
        a = uniform(n, n, seed)
        memory, form = command(a, "brackets", "compute")
        if n == 10_000:
            product = yardstick(n)
        else:
            # In turns, so that a quiet moment of the machine favours neither.
            turns = [(yardstick(n), best_time(partial(hnf.compute, a)).seconds) for _ in range(3)]
            product, form = map(min, zip(*turns))
        expect(f"a form of order {n}, relative to a product", form / product, most=2.2)
        expect(f"megabytes at order {n}", memory, most=most_megabytes)
        times = Timing(form, True), Timing(product, True)
        yield row(describe(f"dense {n} 8"), *times, rounded(form / product), megabytes(memory))


def costs(seed: int) -> Iterator[str]:
    yield COSTS
    a, label = uniform(2000, 2000, seed), describe("dense 2000 8")
    jobs = {
        "Hermite form on one thread": partial(hnf.compute, a, threads=1),
        "Hermite form on two threads": partial(hnf.compute, a, threads=2),
        OPERATIONS["determinant"]: partial(hnf.determinant, a),
        OPERATIONS["smith"]: partial(hnf.smith, a),
        OPERATIONS["solve"]: partial(hnf.solve_rational, a, uniform(1, 2000, seed + 1)),
    }
    for task, job in jobs.items():
        yield row(task, label, best_time(job, runs=3), "")
    for rows in (2001, 2004):
        kernel = best_time(partial(hnf.kernel, uniform(rows, 2000, seed)), runs=3)
        yield row(OPERATIONS["kernel"], describe(f"rect {rows} 2000 8"), kernel, "")

    def read_and_print(a: hnf.Matrix, printed: hnf.Matrix) -> Timing:
        text = a.to_text()
        return best_time(lambda: (hnf.parse(text), printed.to_text()), runs=3)

    a = uniform(1000, 1000, seed)
    time = read_and_print(a, hnf.compute(a))
    yield row("Reading it and printing its Hermite form", describe("dense 1000 8"), time, "")
    for rows in (300, 3000):
        a, label = uniform(rows, 1000, seed), describe(f"rect {rows} 1000 8")
        yield row("Reading and printing it", label, read_and_print(a, a), "")
