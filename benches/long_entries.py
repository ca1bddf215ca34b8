"""The benchmark's section on long entries and long moduli, with hnf and FLINT on one thread."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import flint

import families
import hnf
import peers
from labels import OPERATIONS, describe, is_chosen
from peers import Timing, best_time
from report import Comparison, head, row

LIMIT = 15

INPUTS = {
    "compute": ["dense 10 20000", "dense 50 8192", "dense 100 2048"],
    "determinant": ["dense 50 4096", "dense 50 16384"],
}
PRODUCTS = ["dense 16 100000", "dense 64 20000", "dense 200 1000"]
PRIMES = {"2⁶⁴ − 59": 2**64 - 59, "2¹²⁷ − 1": 2**127 - 1, "2²⁵⁵ − 19": 2**255 - 19}
ORDERS = (100, 400)


def on_one_thread(operation: Callable[..., Any], *arguments: object) -> Timing:
    return best_time(partial(operation, *arguments, threads=1))


def product_row(name: str, seed: int) -> str:
    factors = [families.make(name, seed + k) for k in range(2)]
    ours = on_one_thread(hnf.multiply, *map(hnf.Matrix, factors))
    left, right = map(flint.fmpz_mat, factors)
    result = Comparison(ours, [best_time(lambda: left * right)])
    result.check_answers(name, ours.answer.to_flint())
    return row("Product", describe(name), *result.cells(name))


def modular_row(n: int, label: str, seed: int) -> str:
    """A matrix with twice as many columns as rows, so that its echelon form has entries."""
    q = PRIMES[label]
    rows = [[x % q for x in each] for each in families.make(f"rect {n} {2 * n} 300", seed)]
    theirs = (
        flint.nmod_mat(rows, q) if q < 2**64 else flint.fmpz_mod_mat(rows, flint.fmpz_mod_ctx(q))
    )
    ours, echelon = on_one_thread(hnf.compute_modulo, hnf.Matrix(rows), q), best_time(theirs.rref)
    if ours.answer.tolist()[:n] != peers.rows_of(echelon.answer[0]):
        raise SystemExit(f"the answers modulo {label} differ")
    cells = Comparison(ours, [echelon]).cells(label)
    return row(f"Hermite form modulo {label}", f"dense {n} × {2 * n}", *cells)


def table(seed: int, only: str) -> Iterator[str]:
    yield head(["Operation", "Input"], ["hnf", "FLINT", "Times faster"])
    for operation, names in INPUTS.items():
        for name in (name for name in names if is_chosen(name, only)):
            rows = families.make(name, seed)
            ours = on_one_thread(getattr(hnf, operation), hnf.Matrix(rows))
            result = Comparison(ours, [peers.time_flint(operation, rows, LIMIT)])
            answer = ours.answer
            result.check_answers(name, answer.tolist() if operation == "compute" else abs(answer))
            yield row(OPERATIONS[operation], describe(name), *result.cells(name))
    yield from (product_row(name, seed) for name in PRODUCTS if is_chosen(name, only))
    yield from (modular_row(n, label, seed) for label in PRIMES for n in ORDERS if only in label)
