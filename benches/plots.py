#!/usr/bin/env python3
"""Draws the README's chart from the first table of docs/performance.md."""

import re
from pathlib import Path

import matplotlib
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, NullLocator, StrMethodFormatter

OURS, THEIRS = "#1f6fb2", "#c8552b"
DOCS = Path(__file__).resolve().parent.parent / "docs"
# A row has a link, the peers, the geometric mean and the worst ratio.
ROW = re.compile(r"^\| \[(.+?)\]\(#.+?\) \| .+? \| ([\d.]+) \| ([\d.]+) \|$", re.MULTILINE)


def save_figure(figure: Figure, path: Path) -> None:
    """The format follows the suffix. An SVG is small, and the same data gives the same bytes."""
    with matplotlib.rc_context({"svg.fonttype": "none", "svg.hashsalt": "mcflow"}):
        metadata = {"Date": None} if path.suffix == ".svg" else None
        figure.savefig(path, dpi=110, facecolor="white", metadata=metadata)


def label_plainly(axis: Axis) -> None:
    """Plain numbers on a logarithmic axis, at closer steps when it spans little."""
    least, most = axis.get_view_interval()
    steps = (1,) if most > 300 * least else (1, 2, 5) if most > 6 * least else range(1, 10)
    axis.set_major_locator(LogLocator(subs=list(steps)))
    axis.set_major_formatter(StrMethodFormatter("{x:g}"))
    axis.set_minor_locator(NullLocator())


def main() -> None:
    rows = ROW.findall((DOCS / "performance.md").read_text().split("\n## ")[0])
    figure = Figure(figsize=(6.4, 0.3 * len(rows) + 0.7), layout="constrained")
    axes = figure.subplots()
    for place, (_, mean, worst) in enumerate(rows):
        axes.barh(place, float(mean), height=0.65, color=OURS)
        label = f"  {mean}× (worst {worst}×)"
        axes.text(float(mean), place, label, va="center", fontsize=9)
    axes.set_yticks(range(len(rows)), [name for name, _, _ in rows], fontsize=9)
    axes.set_xlim(0, 1.45 * max(float(mean) for _, mean, _ in rows))
    axes.invert_yaxis()
    axes.axvline(1, color=THEIRS, linewidth=1.2)
    axes.set_xticks([1], ["the best peer"], color=THEIRS, fontsize=9)
    axes.set_title("Speed over the best peer, geometric mean", loc="left", fontsize=10)
    axes.tick_params(length=0)
    axes.spines[["top", "right", "left", "bottom"]].set_visible(False)
    save_figure(figure, DOCS / "speed.svg")


if __name__ == "__main__":
    main()
