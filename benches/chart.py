"""Draws the README's chart from the tables in docs/benchmarks.md."""

from __future__ import annotations

import re
from collections.abc import Iterator

from targets import ROOT

#: The title of each panel, and the sections whose rows it shows.
PANELS = {
    "Sparse, against our first release": ("sparse", "homology"),
    "Dense, against FLINT and PARI": ("main",),
    "Small, against FLINT and PARI": ("small", "grid"),
    "Reduction, against these and fplll": ("lll", "reduced-kernels"),
}


def bars(section: str) -> Iterator[tuple[str, str]]:
    """The label and the ratio of each row; of the grid, each operation's worst cell."""
    page = (ROOT / "docs/benchmarks.md").read_text()
    table = page.split(f"<!-- {section} -->")[1].split("<!-- end -->")[0].split("\n\n")[0]
    lines = [line.replace("`", "").strip("| ") for line in table.splitlines() if "|" in line]
    head, _, *rows = (line.split(" | ") for line in lines)
    for cells in (dict(zip(head, row)) for row in rows):
        label = cells[head[0]]
        if section == "grid":
            ratio, name = cells["The worst"].split(" on ")
            yield f"worst {label}: {name}", ratio
        elif "shuffled" not in label and (found := re.match(r">?[\d.]+", cells["Times faster"])):
            operation = {"sparse": "smith ", "homology": "homology ", "reduced-kernels": "kernel "}
            yield operation.get(section, "") + label.removeprefix("compute "), found[0]


def draw() -> None:
    import matplotlib.pyplot as plot

    plot.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "hnf", "font.size": 8})
    figure, panels = plot.subplots(2, 2, figsize=(10, 8.4), layout="constrained")
    for axes, (title, sections) in zip(panels.flat, PANELS.items()):
        labels, texts = zip(*(bar for section in sections for bar in bars(section)))
        ratios = [float(text.lstrip(">")) for text in texts]
        colours = ["#2a6fb0" if ratio >= 1 else "#c0392b" for ratio in ratios]
        drawn = axes.barh(labels, [ratio - 1 for ratio in ratios], left=1, color=colours)
        axes.bar_label(drawn, texts, padding=3)
        axes.set(xscale="log", title=title, xlabel="times faster", ylim=(len(labels) - 0.4, -0.6))
        axes.set_xlim(1 if min(ratios) >= 1 else min(ratios) / 2, 3 * max(ratios))
        axes.xaxis.set_major_formatter("{x:g}")
        axes.xaxis.set_minor_formatter("")
        axes.spines[["top", "right"]].set_visible(False)
    figure.savefig(ROOT / "docs/speed.svg", metadata={"Date": None, "Creator": None})
