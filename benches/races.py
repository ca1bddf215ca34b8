"""The benchmark's sections on small matrices, where one call from C is timed beside the peers'."""

from __future__ import annotations

import functools
import shutil
import subprocess
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import chain, product
from pathlib import Path

import flint
import numpy

import families
from peers import Timing
from targets import ROOT, compiled

#: How many times faster than the better peer each call must be.
MUST = 2

CLOSE = [
    *(("compute", name) for name in (
        "dense 4 6", "dense 8 6", "dense 16 6", "quaternion 256", "quaternion 1024", "ideal 16 256",
        "dense 4 256", "dense 8 256", "dense 12 64", "rect 16 4 512", "rect 40 10 128",
        "complete 300", "hilbert 60",
    )),
    ("transform", "knapsack 100 500"), ("transform", "rect 30 12 6"), ("transform", "hadamard 7"),
    ("determinant", "hilbert 100"),
]  # fmt: skip

OPERATIONS = ("compute", "transform", "smith", "determinant", "kernel")
KINDS = ("rect", "ideals", "triangular", "tiny")
#: The rows for n columns.
SHAPES: dict[str, Callable[[int], int]] = {
    "n × n": lambda n: n,
    "2n × n": lambda n: 2 * n,
    "n² × n": lambda n: n * n,
}
COLUMNS = (2, 4, 8, 16, 32, 64)
BITS = (4, 32, 256, 4096)
#: A cell is left out if its input, or the dense part of its result, has more bits than this.
LARGEST_BITS = 1 << 24

#: A small input is timed on several samples, so that the processor cannot learn its branches.
SAMPLED_BITS = 1 << 16
MOST_SAMPLES = 256


@dataclass(frozen=True)
class Race:
    ours: Timing
    flint: Timing
    pari: Timing

    @property
    def best_peer(self) -> Timing:
        return min(self.flint, self.pari, key=lambda timing: timing.seconds)

    @property
    def ratio(self) -> float:
        return self.best_peer.seconds / self.ours.seconds

    @property
    def is_lower_bound(self) -> bool:
        return self.best_peer.answer is None

    @property
    def ratio_text(self) -> str:
        return f"{'>' * self.is_lower_bound}{float(f'{self.ratio:.3g}'):g}"

    def row(self, label: str, must: float) -> str:
        missed = " **missed**" * (self.ratio < must)
        cells = (label, self.ours, self.flint, self.pari, self.ratio_text + missed, must)
        return f"| {' | '.join(map(str, cells))} |"


HEAD = "| Input | hnf | FLINT | PARI | Times faster | Target |\n|---|--:|--:|--:|--:|--:|"


@functools.cache
def command() -> list[str]:
    """race.c, with python-flint's FLINT and the PARI of the `gp` on the path."""
    [library] = Path(flint.__file__).parent.parent.glob("python_flint.libs/libflint*")
    prefix = Path(shutil.which("gp") or "").resolve().parent.parent
    pari = ["-isystem", f"{prefix}/include", f"-L{prefix}/lib", f"-Wl,-rpath,{prefix}/lib"]
    return [str(compiled("race.c", [*pari, "-lpari", "-ldl", "-lm"])), str(library)]


def race(operation: str, name: str, seed: int, seconds: float) -> Race:
    first = families.make(name, seed)
    bits = sum(8 + x.bit_length() for x in chain(*first))
    others = range(1, min(MOST_SAMPLES, SAMPLED_BITS // bits))
    samples = [first, *(families.make(name, 1000 * seed + k) for k in others)]
    words = [len(samples), len(first), len(first[0]), *map(hex, chain(*chain(*samples)))]
    printed = subprocess.check_output(
        [*command(), operation, str(seconds)], input=" ".join(map(str, words)), text=True
    )
    timings: dict[str, list[Timing]] = {}
    for contender, figure in map(str.split, printed.splitlines()):
        finished = None if figure.startswith(">") else True
        timings.setdefault(contender, []).append(Timing(float(figure.lstrip(">")), finished))
    return Race(*(min(each, key=lambda timing: timing.seconds) for each in timings.values()))


def close(seed: int, only: str) -> Iterator[str]:
    yield HEAD
    for operation, name in CLOSE:
        if only in name:
            yield race(operation, name, seed, 0.5).row(f"{operation} `{name}`", MUST)


@dataclass(frozen=True)
class Cell:
    operation: str
    kind: str
    shape: str
    cols: int
    bits: int

    @property
    def rows(self) -> int:
        return SHAPES[self.shape](self.cols)

    @property
    def name(self) -> str:
        return f"{self.kind} {self.rows} {self.cols} {self.bits}"

    @property
    def is_measured(self) -> bool:
        """A determinant needs a square matrix, and a kernel is of interest on a tall one."""
        is_square = self.shape == "n × n"
        if self.operation == ("kernel" if is_square else "determinant"):
            return False
        length = self.bits * (self.cols if self.operation in ("transform", "kernel") else 1)
        return self.rows * self.cols * (8 + length) <= LARGEST_BITS


def cells() -> list[Cell]:
    every = (Cell(*each) for each in product(OPERATIONS, KINDS, SHAPES, COLUMNS, BITS))
    return [cell for cell in every if cell.is_measured]


def grid(seed: int, only: str, results: dict[Cell, Race]) -> Iterator[str]:
    yield (
        "| Operation | Cells | Median | Twice as fast | Slower | The worst |\n"
        "|---|--:|--:|--:|--:|---|"
    )
    for operation in OPERATIONS:
        own = [cell for cell in cells() if cell.operation == operation and only in cell.name]
        results.update({cell: race(operation, cell.name, seed, 0.05) for cell in own})
        own.sort(key=lambda cell: results[cell].ratio)
        if ratios := [results[cell].ratio for cell in own]:
            counts = f"{sum(r >= MUST for r in ratios)} | {sum(r < 1 for r in ratios)}"
            worst = f"{ratios[0]:.2f} on `{own[0].name}`"
            yield f"| {operation} | {len(own)} | {ratios[len(own) // 2]:.1f} | {counts} | {worst} |"


def draw_grid(results: dict[Cell, Race]) -> None:
    """A panel for each operation, shape and kind: columns across, and bits upwards."""
    import matplotlib.pyplot as plot
    from matplotlib.colors import LogNorm

    plot.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "hnf", "font.size": 7})
    bands = list(dict.fromkeys((cell.operation, cell.shape) for cell in results))
    figure, panels = plot.subplots(
        len(bands), len(KINDS), figsize=(8.5, 0.8 * len(bands) + 0.6), sharex=True, sharey=True,
        squeeze=False, layout="constrained",
    )  # fmt: skip
    shades = numpy.full((len(bands), len(KINDS), len(BITS), len(COLUMNS)), numpy.nan)
    for cell, result in results.items():
        place = bands.index((cell.operation, cell.shape)), KINDS.index(cell.kind)
        x, y, ratio = COLUMNS.index(cell.cols), BITS.index(cell.bits), result.ratio
        shades[place][y, x] = ratio
        figure_text = f"{'>' * result.is_lower_bound}{ratio:.{int(ratio < 9.95)}f}"
        ink = "black" if MUST / 5 < ratio < MUST * 4 else "white"
        panels[place].text(x, y, figure_text, ha="center", va="center", color=ink)
    scale = LogNorm(MUST / 12, MUST * 12)
    for place, panel in numpy.ndenumerate(panels):
        panel.imshow(shades[place], "RdBu", scale, aspect="auto", interpolation="none")
    for (operation, shape), band in zip(bands, panels):
        band[0].set_ylabel(f"{operation}\n{shape}")
        band[0].set_yticks(range(len(BITS)), BITS)
    for kind, top, bottom in zip(KINDS, panels[0], panels[-1]):
        top.set(title=kind, xlim=(-0.5, len(COLUMNS) - 0.5), ylim=(-0.5, len(BITS) - 0.5))
        bottom.set_xticks(range(len(COLUMNS)), COLUMNS)
    figure.supxlabel("columns")
    figure.supylabel("bits")
    figure.savefig(ROOT / "docs/grid.svg", metadata={"Date": None, "Creator": None})
