#!/usr/bin/env python3
"""Draws the speed chart from the JSON files of compare.py: one panel for each file."""

import argparse
import sys
from pathlib import Path

import matplotlib
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, NullLocator, StrMethodFormatter

import results
from results import PEERS, TWINS, Ratio, Result
from table import mean_ratio, ratio_cell

OURS, THEIRS = "#1f6fb2", "#c8552b"
ROW_INCHES = 0.21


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


def ratios(path: Path, algorithm: str) -> list[tuple[Result, str, Ratio | None]]:
    """Each problem with its peer and its ratio, the highest first."""
    rows = []
    for result in results.load(path):
        peer = TWINS.get(algorithm) or result.best_peer() or ""
        rows.append((result, PEERS.get(peer, ""), result.ratio(algorithm, peer)))
    if not any(ratio for _, _, ratio in rows):
        sys.exit(f"error: {path} does not compare {algorithm} with a peer")
    return sorted(rows, key=lambda row: -row[2].value if row[2] else 0)


def draw_panel(axes: Axes, title: str, rows: list[tuple[Result, str, Ratio | None]]) -> None:
    for row, (_, peer, ratio) in enumerate(rows):
        value = ratio.value if ratio else 1
        axes.barh(row, value - 1, left=1, height=0.7, color=OURS if value >= 1 else THEIRS)
        label = f"  {ratio_cell(ratio)}× {peer}" if ratio else "  no ratio"
        axes.text(max(value, 1), row, label, va="center", fontsize=8)
    mean = mean_ratio([ratio for _, _, ratio in rows if ratio])
    axes.set_title(f"{title}: geometric mean {ratio_cell(mean)}×", loc="left", fontsize=10)
    axes.set_yticks(range(len(rows)), [result.name for result, _, _ in rows], fontsize=8)
    axes.set_ylim(len(rows) - 0.4, -0.6)
    axes.axvline(1, color="black", linewidth=0.8)
    axes.tick_params(axis="y", length=0)
    axes.spines[["top", "right", "left"]].set_visible(False)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="+", type=Path, help="each file's name titles its panel")
    parser.add_argument("-o", "--output", type=Path, required=True, help=".svg or .png")
    parser.add_argument("--algorithm", default="auto", help="default: auto")
    given = parser.parse_args()

    panels = [ratios(path, given.algorithm) for path in given.files]
    heights = [len(rows) for rows in panels]
    size = (8, ROW_INCHES * sum(heights) + 0.4 * len(panels) + 0.6)
    figure = Figure(figsize=size, layout="constrained")
    grid = figure.subplots(len(panels), sharex=True, squeeze=False, height_ratios=heights)
    for axes, path, rows in zip(grid.flat, given.files, panels, strict=True):
        draw_panel(axes, path.stem, rows)

    values = [1.0, *(ratio.value for rows in panels for _, _, ratio in rows if ratio)]
    least, most = min(values) / 1.1, max(values)
    bottom = grid.flat[-1]
    bottom.set_xscale("log", base=2)
    # The labels of the longest bars need about a third of the width.
    bottom.set_xlim(least, most * max(1.5, (most / least) ** 0.5))
    bottom.xaxis.set_major_formatter(StrMethodFormatter("{x:g}×"))
    bottom.xaxis.set_minor_locator(NullLocator())
    peer = PEERS[TWINS[given.algorithm]] if given.algorithm in TWINS else "the fastest peer"
    bottom.set_xlabel(f"Speed of mcflow ({given.algorithm}) over {peer}")
    save_figure(figure, given.output)


if __name__ == "__main__":
    try:
        main()
    except OSError as error:
        sys.exit(f"error: {error}")
