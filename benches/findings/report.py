"""Claims with their verdicts, and the tables and plots that back them."""

from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, NullLocator, StrMethodFormatter

from findings.lab import Trial
from findings.library import Solve
from plots import label_plainly, save_figure
from results import Ratio
from table import figure, ratio_cell

# Times within this factor of each other count as equal.
NOISE = 1.1
VERDICTS = {True: "yes", False: "**no**", None: "open"}

Verdict = bool | None
"""`None` when a run that was cut off leaves the question open."""


def ratio(slow: Solve, fast: Solve) -> Ratio:
    return Ratio(slow.seconds / fast.seconds, slow.is_cut, fast.is_cut)


def total(solves: Iterable[Solve]) -> Solve:
    """The solves as one, for their time."""
    solves = list(solves)
    objective = None if any(solve.is_cut for solve in solves) else 0
    return Solve(sum(solve.seconds for solve in solves), objective, {}, [])


def combined(trials: Collection[Trial]) -> Trial:
    """Each variant's total time, with the size of the first problem."""
    first = next(iter(trials))
    totals = {label: total(trial[label] for trial in trials) for label in first.solves}
    return Trial(first.nodes, first.arcs, totals)


def exceeds(found: Ratio, threshold: float = NOISE) -> Verdict:
    if found.value > threshold:
        return None if found.at_most else True
    return None if found.at_least else False


def denied(verdict: Verdict) -> Verdict:
    return None if verdict is None else not verdict


def every(verdicts: Iterable[Verdict]) -> Verdict:
    found = set(verdicts)
    return False if False in found else None if None in found else True


def times(found: Ratio) -> str:
    return f"{ratio_cell(found)}×"


def listing(ratios: dict[str, Ratio]) -> str:
    return ", ".join(f"{label} {times(found)}" for label, found in ratios.items())


def milliseconds(solve: Solve) -> str:
    return ">" * solve.is_cut + figure(1000 * solve.seconds)


def markdown(header: Sequence[str], rows: Iterable[Sequence[object]], align: str) -> str:
    rule = ["---", *(align for _ in header[1:])]
    return "\n".join("| " + " | ".join(map(str, row)) + " |" for row in [header, rule, *rows])


@dataclass
class Curve:
    """Solves against a parameter. Those that were cut off are drawn hollow."""

    x: Sequence[float]
    solves: Sequence[Solve]


def curves(trials: list[Trial], x: Callable[[Trial], float]) -> dict[str, Curve]:
    sizes = [x(trial) for trial in trials]
    return {label: Curve(sizes, [trial[label] for trial in trials]) for label in trials[0].solves}


@dataclass
class Report:
    """One paper's part of the page."""

    folder: Path
    claims: list[list[str]] = field(default_factory=list)
    evidence: list[str] = field(default_factory=list)

    def claim(self, claim: str, paper: str, here: str, verdict: Verdict) -> None:
        self.claims.append([claim, paper, here, VERDICTS[verdict]])

    def gain(self, claim: str, paper: str, ratios: dict[str, Ratio]) -> None:
        """A claim that holds if every ratio is above the noise."""
        self.claim(claim, paper, listing(ratios), every(map(exceeds, ratios.values())))

    def table(self, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
        self.evidence.append(markdown(header, rows, "--:"))

    def time_table(self, title: str, trials: dict[str, Trial]) -> None:
        labels = list(next(iter(trials.values())).solves)
        rows = (
            [name, f"{trial.nodes:,}", f"{trial.arcs:,}", *(milliseconds(trial[v]) for v in labels)]
            for name, trial in trials.items()
        )
        self.table([f"{title}, ms", "Nodes", "Arcs", *labels], rows)

    def plot(
        self,
        name: str,
        caption: str,
        x: str,
        panels: dict[str, dict[str, Curve]],
        joined: bool = True,
    ) -> None:
        """Time against `x`, both logarithmic, with the panels side by side."""
        across = min(len(panels), 3)
        down = -(-len(panels) // across)
        drawing = Figure(figsize=(3 * across, 2.7 * down), layout="constrained")
        grid = drawing.subplots(down, across, squeeze=False)
        for axes, (title, panel) in zip(grid.flat, panels.items(), strict=True):
            for label, curve in panel.items():
                y = [1000 * solve.seconds for solve in curve.solves]
                colour = axes.loglog(curve.x, y, "-" if joined else " ")[0].get_color()
                fills = ["white" if solve.is_cut else colour for solve in curve.solves]
                axes.scatter(
                    curve.x, y, 14, facecolors=fills, edgecolors=colour, zorder=3, label=label
                )
            axes.set_xscale("log", base=2)
            axes.set_title(title, fontsize=10)
            axes.set_xlabel(x, fontsize=9)
            label_plainly(axes.yaxis)
            axes.xaxis.set_major_locator(LogLocator(base=2, numticks=6))
            axes.xaxis.set_major_formatter(StrMethodFormatter("{x:,.0f}"))
            axes.xaxis.set_minor_locator(NullLocator())
            axes.tick_params(labelsize=8)
        for axes in grid[:, 0]:
            axes.set_ylabel("CPU ms", fontsize=9)
        if len(next(iter(panels.values()))) > 1:
            grid[0, 0].legend(fontsize=8, frameon=False)
        save_figure(drawing, self.folder / f"{name}.svg")
        self.evidence.append(f"![{caption}]({self.folder.name}/{name}.svg)")

    def text(self) -> str:
        claims = markdown(["Claim", "The paper", "Here", "Holds"], self.claims, "---")
        return "\n\n".join([claims, *self.evidence])
