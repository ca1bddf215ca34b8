#!/usr/bin/env python3
"""Times hnf and its peers in turn, checks that they agree, and prints the ratios as Markdown.

    scripts/python benches/run.py [SECTION ...] [--seed N] [--only TEXT] [--write]

--write puts the tables into docs/benchmarks.md, and draws docs/speed.svg and docs/grid.svg.
"""

from __future__ import annotations

import argparse
import os
import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import chart
import dense_targets
import families
import group_targets
import hnf
import load_targets
import peers
import python_targets
import races
import reduction_targets
import sparse_targets
import targets
from peers import Timing, best_time
from races import Race
from targets import ROOT

#: Each input with its operation, and how many times faster than the better peer we must be.
MAIN = [
    *(("compute", name, must) for name, must in {
        "dense 50 30": 8, "dense 200 8": 40, "dense 500 8": 80, "dense 1000 8": 150,
        "dense 250 64": 25, "dense 100 512": 15, "dense 30 4096": 5, "rect 400 200 8": 40,
        "rect 3000 60 8": 10, "rect 150 300 8": 20, "lowrank 250 150 4": 20, "powers 211": 30,
        "scrambled 200": 25, "edim_242.txt": 20, "qary 512 256": 25, "knapsack 200 2000": 1,
        "relations 500 30": 20, "cube 8": 15, "matching 9 4": 100,
    }.items()),
    ("transform", "dense 200 8", 25), ("transform", "rect 120 80 8", 3),
    ("smith", "dense 200 8", 40), ("smith", "powers 101", 15), ("smith", "matching 9 4", 100),
    ("kernel", "rect 402 400 4", 4),
]  # fmt: skip

#: Shapes, ranks, densities and sizes between those of the main table.
SWEEP = [
    "dense 24 6", "dense 3 100000", "dense 10 20000", "signs 300", "rect 10 3000 8",
    "rect 6 3000 100", "rect 30 60 1000", "rect 20000 20 64", "lowrank 500 5 8",
    "sparse 2000 2000 3 2", "sparse 2000 2000 10 2", "sparse 500 2000 4 2", "classgroup 2000 50",
    "grid 40", "subsets 14 3 5", "scaled 2000 2", "upper 1000 8 0", "upper 200 60 60",
    "lower 500 8 3", "challenge 200", "ntru 512 12289", "hidden 200 200", "unimodular 50 2000",
    "uneven 200 2 2 2000", "vandermonde 60", "pascal 100",
]  # fmt: skip

#: The call, and how to make its result comparable with the peers'.
OURS: dict[str, tuple[Callable[..., Any], Callable[[Any], Any]]] = {
    "compute": (hnf.compute, lambda h: peers.nonzero(h.tolist())),
    "transform": (hnf.compute_transform, lambda hu: peers.nonzero(hu[0].tolist())),
    "smith": (hnf.smith, list),
    "kernel": (hnf.kernel, len),
}


def load(name: str, seed: int) -> families.Rows | None:
    """A family's matrix, or a public one from the folder that HNF_DATA names, if it is there."""
    if "." not in name:
        return families.make(name, seed)
    path = Path(os.environ.get("HNF_DATA", ""), name)
    return hnf.read(path).tolist() if path.exists() else None


def compare(
    operation: str, name: str, must: float, rows: families.Rows, limit: float
) -> tuple[Race, Timing]:
    """The race, and our time on one thread."""
    (job, comparable), a = OURS[operation], hnf.Matrix(rows)
    ours, alone = (best_time(partial(job, a, threads=count), runs=3) for count in (0, 1))
    # A limit counts as the peer's time, so it must be long enough for the target to show.
    limit = max(limit, 1.5 * must * ours.seconds)
    # On the largest dense matrix FLINT gets the time to finish, so that the answer is checked.
    by_flint = peers.time_flint(operation, rows, 6 * limit if name == "dense 1000 8" else limit)
    modulus = rows[-1][-1] if name.startswith("qary") else None
    pari = peers.time_pari(operation, rows, limit, modulus)
    for peer in (by_flint, pari):
        if peer.answer is not None and peer.answer != comparable(ours.answer):
            raise SystemExit(f"the answers for {operation} on {name} differ")
    return Race(ours, by_flint, pari), alone


def table(cases: list[tuple[str, str, int]], limit: float, seed: int) -> Iterator[str]:
    head, rule = races.HEAD.splitlines()
    yield f"{head} One thread | Times faster on it |\n{rule}--:|--:|"
    for operation, name, must in cases:
        if (rows := load(name, seed)) is None:
            yield f"| {operation} `{name}` | skipped: not in HNF_DATA | | | | {must} | | |"
        else:
            race, alone = compare(operation, name, must, rows, limit)
            on_one = replace(race, ours=alone).ratio_text
            yield f"{race.row(f'{operation} `{name}`', must)} {alone} | {on_one} |"


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument(
        "sections",
        nargs="*",
        help="main, small, grid, python, sweep, sparse, sparse-operations, homology, groups, lll, "
        "reduced-kernels, dense-operations, operations, load, machine (default: all)",
    )
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--only", default="", help="only the rows with this in their input")
    parser.add_argument("--write", action="store_true")
    arguments = parser.parse_args()
    seed, cells = arguments.seed, dict[races.Cell, Race]()
    sections = {
        "main": table([case for case in MAIN if arguments.only in case[1]], 15, seed),
        "small": races.close(seed, arguments.only),
        "grid": races.grid(seed, arguments.only, cells),
        "python": python_targets.python(seed),
        "sweep": table(
            [("compute", name, races.MUST) for name in SWEEP if arguments.only in name], 2, seed
        ),
        "sparse": sparse_targets.smith(seed, arguments.only),
        "sparse-operations": sparse_targets.operations(seed),
        "homology": group_targets.homology(seed, arguments.only),
        "groups": group_targets.groups(seed),
        "lll": reduction_targets.lll(seed, arguments.only),
        "reduced-kernels": reduction_targets.kernels(seed, arguments.only),
        "dense-operations": dense_targets.operations(seed),
        "operations": targets.operations(seed),
        "load": load_targets.load(seed),
        "machine": targets.machine(seed),
    }
    if unknown := set(arguments.sections) - set(sections):
        parser.error(f"there is no section {unknown.pop()}")
    for name in arguments.sections or sections:
        lines = []
        for line in sections[name]:
            print(line, flush=True)
            lines.append(line)
        print()
        if arguments.write:
            page, marked = (
                ROOT / "docs/benchmarks.md",
                f"<!-- {name} -->\n" + "\n".join(lines) + "\n<!-- end -->",
            )
            page.write_text(
                re.sub(f"<!-- {name} -->.*?<!-- end -->", marked, page.read_text(), flags=re.S)
            )
            chart.draw()
            if name == "grid":
                races.draw_grid(cells)


if __name__ == "__main__":
    main()
