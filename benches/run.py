#!/usr/bin/env python3
"""Times hnf and its peers in turn, checks that they agree, and prints the tables as Markdown.

Figures that are worse than we expect get a warning on the console.
"""

from __future__ import annotations

import argparse
import re
import subprocess
from collections.abc import Iterator, Sequence

import flint

import chart
import from_python
import groups
import hunt
import large_dense
import large_sparse
import long_entries
import normal_forms
import other_operations
import random_lattices
import reduction
import small_matrices
import under_load
from report import Comparison
from sparse_peers import SMITH_PEERS

Grid = dict[small_matrices.Cell, Comparison]

VERSION_COMMANDS = {
    "PARI": ["gp", "--version-short"],
    "fplll": ["fplll", "--version"],
    "LinBox": ["pkg-config", "--modversion", "linbox"],
    "GAP": ["sh", "-c", "echo 'Print(GAPInfo.Version);' | gap -q -A"],
}


def version(peer: str) -> str:
    if peer == "FLINT":
        printed = flint.__FLINT_VERSION__
    else:
        printed = subprocess.check_output(VERSION_COMMANDS[peer], input="", text=True)
    return f"{peer} {re.findall(r'[0-9]+[.][0-9]+', printed)[0]}"


def sections(seed: int, only: str, grid: Grid) -> dict[str, tuple[Iterator[str], Sequence[str]]]:
    """The lines of each table, which are measured as they are read, and its peers."""
    both, reducers = ("FLINT", "PARI"), ("fplll", "FLINT", "PARI")
    return {
        "main": (normal_forms.main_table(seed, only), both),
        "shapes": (normal_forms.shapes(seed, only), both),
        "linear-algebra": (normal_forms.linear_algebra(seed, only), both),
        "long-entries": (long_entries.table(seed, only), ["FLINT"]),
        "hunt": (hunt.worst(seed, only), both),
        "small": (small_matrices.selected(seed, only), both),
        "grid": (small_matrices.grid(seed, only, grid), both),
        "python": (from_python.single_calls(seed), ["FLINT"]),
        "batches": (from_python.batches(seed), []),
        "sparse": (large_sparse.medium(seed, only), SMITH_PEERS),
        "large-sparse": (large_sparse.large(seed, only), ["LinBox"]),
        "sparse-operations": (large_sparse.operations(seed), []),
        "homology": (groups.medium(seed, only), SMITH_PEERS),
        "large-homology": (groups.large(seed, only), []),
        "groups": (groups.groups(seed), []),
        "lll": (reduction.lll(seed, only), reducers),
        "hard-lll": (reduction.hard(seed, only), reducers),
        "random-lattices": (random_lattices.spread(seed, only), reducers),
        "reduction-tasks": (reduction.tasks(seed), []),
        "reduced-kernels": (reduction.kernels(seed, only), both),
        "scaling": (large_dense.scaling(seed), []),
        "large-dense": (large_dense.costs(seed), []),
        "operations": (other_operations.operations(seed), ["fplll", "FLINT"]),
        "memory": (other_operations.memory(seed), []),
        "load": (under_load.load(seed), []),
    }


def write(section: str, lines: list[str], machine: str, versions: list[str]) -> None:
    """Replaces a table of the manual, and the line below it that says how it was measured."""
    start, end = f"<!-- {section} -->\n", "<!-- end -->"
    before, rest = chart.PAGE.read_text().split(start)
    caption = "; ".join(filter(None, [f"Section `{section}`, on {machine}", ", ".join(versions)]))
    table = "\n".join(lines)
    chart.PAGE.write_text(f"{before}{start}{table}\n\n*{caption}.*\n{rest[rest.index(end) :]}")


def main() -> None:
    grid: Grid = {}
    known = list(sections(1, "", grid))
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sections", nargs="*", help=f"{', '.join(known)} (default: all)")
    parser.add_argument("--seed", type=int, default=1)
    exclusive = parser.add_mutually_exclusive_group()
    exclusive.add_argument("--only", default="", help="only the rows with this in their input")
    exclusive.add_argument(
        "--write",
        metavar="MACHINE",
        help="rewrite the tables and charts in docs, and say that they are from this machine",
    )
    arguments = parser.parse_args()
    if unknown := set(arguments.sections) - set(known):
        parser.error(f"there is no section {unknown.pop()}")
    tables = sections(arguments.seed, arguments.only, grid)
    chosen = arguments.sections or known
    # Asking first also reports a missing peer before anything is measured.
    versions = {peer: version(peer) for peer in {p for name in chosen for p in tables[name][1]}}
    for name in chosen:
        (measured, peers), lines = tables[name], []
        for line in measured:
            print(line, flush=True)
            lines.append(line)
        print()
        if arguments.write:
            write(name, lines, arguments.write, [versions[peer] for peer in peers])
            chart.draw()
            if name == "grid":
                small_matrices.draw_grid(grid)


if __name__ == "__main__":
    main()
