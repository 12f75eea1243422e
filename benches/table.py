"""The benchmark's results as a Markdown table."""

from collections.abc import Callable
from dataclasses import dataclass
from statistics import geometric_mean

from results import PEERS, TWINS, Ratio, Result, Run

NONE = "-"


@dataclass
class Column:
    title: str
    cells: list[str]
    mean: str = ""
    worst: str = ""


def figure(value: float) -> str:
    return f"{value:.0f}" if value >= 100 else f"{value:#.3g}".rstrip(".")


def time_cell(run: Run | None) -> str:
    """Milliseconds, which suit both the tiny problems and the large."""
    if run is None:
        return NONE
    if run.status not in ("optimal", "cut"):
        return run.status
    return (">" if run.status == "cut" else "") + figure(1000 * run.seconds)


def memory_cell(run: Run | None) -> str:
    return f"{run.mib:.1f}" if run and run.status == "optimal" else NONE


def ratio_cell(ratio: Ratio | None) -> str:
    if ratio is None:
        return NONE
    mark = "~" if ratio.at_least and ratio.at_most else ">" * ratio.at_least + "<" * ratio.at_most
    return f"{mark}{ratio.value:.2f}"


def mean_ratio(ratios: list[Ratio]) -> Ratio:
    return Ratio(
        geometric_mean(ratio.value for ratio in ratios),
        any(ratio.at_least for ratio in ratios),
        any(ratio.at_most for ratio in ratios),
    )


def ratio_column(title: str, ratios: list[Ratio | None]) -> Column:
    column = Column(title, [ratio_cell(ratio) for ratio in ratios])
    if known := [ratio for ratio in ratios if ratio]:
        missing = f" ({len(known)} of {len(ratios)})" if len(known) < len(ratios) else ""
        column.mean = ratio_cell(mean_ratio(known)) + missing
        column.worst = ratio_cell(min(known, key=lambda ratio: ratio.value))
    return column


def columns(results: list[Result], algorithms: list[str], peers: list[str]) -> list[Column]:
    def column(title: str, cell: Callable[[Result], str]) -> Column:
        return Column(title, [cell(result) for result in results])

    table = [
        Column("Problem", [result.name for result in results], "Geometric mean", "Worst"),
        column("Nodes", lambda result: f"{result.nodes:,}"),
        column("Arcs", lambda result: f"{result.arcs:,}"),
    ]
    for peer in peers:
        table.append(Column(f"{PEERS[peer]} ms", [time_cell(r.peers.get(peer)) for r in results]))
    if peers:
        table.append(
            column("Best peer MiB", lambda r: memory_cell(r.peers.get(r.best_peer() or "")))
        )
    for name in algorithms:
        table.append(Column(f"{name} ms", [time_cell(r.ours[name]) for r in results]))
        table.append(Column(f"{name} MiB", [memory_cell(r.ours[name]) for r in results]))
        if (twin := TWINS.get(name, "")) in peers:
            ratios = [result.ratio(name, twin) for result in results]
            table.append(ratio_column(f"{PEERS[twin]} / {name}", ratios))
        elif peers:
            ratios = [result.ratio(name, result.best_peer()) for result in results]
            table.append(ratio_column(f"Best peer / {name}", ratios))
    for name in [name for name in results[0].ours if name not in algorithms] if results else []:
        table.append(Column(f"{name} ms", [time_cell(r.ours[name]) for r in results]))
        table.append(ratio_column(f"auto / {name}", [r.ratio(name, "auto") for r in results]))
    return table


def markdown(table: list[Column]) -> str:
    summed_up = any(column.mean for column in table[1:])
    padded = []
    for column in table:
        cells = column.cells + ([column.mean, column.worst] if summed_up else [])
        width = max(len(cell) for cell in [column.title, *cells])
        pad, rule_end = (str.ljust, "-") if column is table[0] else (str.rjust, ":")
        rule = rule_end.rjust(width, "-")
        padded.append([pad(cell, width) for cell in [column.title, rule, *cells]])
    return "\n".join("| " + " | ".join(row) + " |" for row in zip(*padded, strict=True))
