#!/usr/bin/env python3
"""Measures how time and memory grow, beside the best peer's, at 1, 3 and 10 times the arcs."""

import argparse
from collections.abc import Callable
from pathlib import Path

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import EngFormatter, NullLocator

from compare import add_plan_arguments, compare, exit_on_error, make_plan, names, require_sound
from plots import OURS, THEIRS, label_plainly, save_figure
from results import Result, Run
from suites import STANDARD, generate

FACTORS = (1, 3, 10)
# The arcs grow as this power of a family's size parameter, if not as the first.
ARC_POWERS = {
    "goto-sr": 1.5,
    "netgen-sr": 1.5,
    "mesh": 2,
    "phase": 2,
    "transport": 2,
    "vehicles": 2,
}
BEST_PEER = "best peer"
MEASURES: dict[str, Callable[[Run], float]] = {
    "Seconds": lambda run: run.seconds,
    "Peak MiB": lambda run: run.mib,
}


def problem(program: Path, family: str, factor: int, scale: float) -> Path:
    words, small, _ = STANDARD[family]
    size = round(small * (factor * scale) ** (1 / ARC_POWERS.get(family, 1)))
    return generate(program, f"{family}-{factor}x", f"{words} {size}")


def finished(series: list[Result], solver: str) -> dict[int, Run]:
    """A solver's runs by number of arcs, less those that gave no optimum."""
    runs = {
        result.arcs: (
            result.peers.get(result.best_peer() or "")
            if solver == BEST_PEER
            else result.ours.get(solver)
        )
        for result in series
    }
    return {arcs: run for arcs, run in runs.items() if run and run.status == "optimal"}


def growth(series: list[Result], solver: str, measure: Callable[[Run], float]) -> str:
    values = [measure(run) for run in finished(series, solver).values()]
    return f"{values[-1] / values[0]:.1f}×" if len(values) == len(series) and values[0] else "-"


def draw(axes: Axes, series: list[Result], solvers: list[str], quantity: str) -> None:
    measure = MEASURES[quantity]
    for solver in solvers:
        runs = finished(series, solver)
        axes.loglog(
            list(runs),
            [measure(run) for run in runs.values()],
            marker="o",
            color={solvers[0]: OURS, BEST_PEER: THEIRS}.get(solver),
            label=f"{solver}, grows {growth(series, solver, measure)}",
        )
    axes.set_xticks([result.arcs for result in series])
    axes.xaxis.set_major_formatter(EngFormatter(places=1, sep=""))
    axes.xaxis.set_minor_locator(NullLocator())
    least, most = axes.get_ylim()
    axes.set_ylim(least, most * (most / least) ** 0.2)  # Room for the legend.
    label_plainly(axes.yaxis)
    axes.tick_params(labelsize=8)
    axes.legend(fontsize=8, frameon=False, loc="upper left")


def plot(families: dict[str, list[Result]], solvers: list[str], output: Path) -> None:
    figure = Figure(figsize=(2.8 * len(families), 5), layout="constrained")
    grid = figure.subplots(len(MEASURES), len(families), squeeze=False)
    for column, (family, series) in enumerate(families.items()):
        for row, quantity in enumerate(MEASURES):
            draw(grid[row, column], series, solvers, quantity)
            grid[row, 0].set_ylabel(quantity)
        grid[0, column].set_title(family, fontsize=10)
        grid[-1, column].set_xlabel("Arcs")
    save_figure(figure, output)


def print_growth(families: dict[str, list[Result]], solvers: list[str]) -> None:
    columns = [(quantity, solver) for quantity in MEASURES for solver in solvers]
    rows = [[f"Growth at {FACTORS[-1]}×", *(", ".join(column) for column in columns)]]
    rows.append(["---", *("--:" for _ in columns)])
    for family, series in families.items():
        rows.append([family, *(growth(series, solver, MEASURES[q]) for q, solver in columns)])
    print("", *("| " + " | ".join(row) + " |" for row in rows), sep="\n")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("-o", "--output", type=Path, required=True, help="the plot, .svg or .png")
    parser.add_argument(
        "--families",
        type=names,
        default="netgen-8,grid-square,assignment,vehicles",
        help=f"comma-separated, from {', '.join(STANDARD)} (default: %(default)s)",
    )
    parser.add_argument(
        "--scale", type=float, default=1, help="the first size, in the small suite's (default: 1)"
    )
    add_plan_arguments(parser)
    given = parser.parse_args()
    if not given.families or not set(given.families) <= set(STANDARD):
        parser.error(f"--families takes some of {', '.join(STANDARD)}")
    if not 0 < given.scale <= 1000:
        parser.error("--scale must be above 0 and at most 1000")

    plan = make_plan(given)
    files = [
        problem(given.program, family, factor, given.scale)
        for family in given.families
        for factor in FACTORS
    ]
    measured = compare(plan, files, given.json, [])
    require_sound(measured)
    count = len(FACTORS)
    families = {name: measured[at * count :][:count] for at, name in enumerate(given.families)}
    solvers = [*plan.algorithms, BEST_PEER]
    print_growth(families, solvers)
    plot(families, solvers, given.output)


if __name__ == "__main__":
    exit_on_error(main)
