"""Löbel's MCF: pricing rules, column generation and warm starts, on vehicle scheduling."""

import numpy as np

from findings.bland_jensen import SIMPLEX
from findings.goldberg import COST_SCALING
from findings.lab import Lab, Trial, require_agreement, variants
from findings.library import Model, Problem, Solve
from findings.report import Report, combined, milliseconds, ratio, total
from measure import BenchmarkError

# The paper's limit on the arcs that join between two subnetworks.
NEW_ARCS = 30_000


def timetables(lab: Lab, trips: tuple[int, ...], options: dict[str, str]) -> dict[str, Trial]:
    return {f"{count:,} trips": lab.trial(f"vehicles --trips {count}", options) for count in trips}


def pricing(lab: Lab, report: Report) -> None:
    rules = ["multiple-partial", "first-eligible", "dantzig", "block"]
    trials = timetables(
        lab, (470, 1000, 1800), variants(f"{SIMPLEX} start=big-m", "pricing", rules)
    )
    time = combined(trials.values())
    report.gain(
        "Multiple partial pricing beats the first-eligible rule and Dantzig's",
        "14× to 75×",
        {rule: ratio(time[rule], time[rules[0]]) for rule in rules[1:3]},
    )
    report.time_table("Pricing", trials)


def column_generation(lab: Lab, report: Report) -> None:
    options = variants("algorithm=simplex", "column-generation", ["on", "off"])
    trials = timetables(lab, (648, 2000, 4096), options | {"cost scaling": COST_SCALING})
    time = combined(trials.values())
    report.gain(
        "Column generation beats the whole network, by either method",
        "simplex 5.9×, cost scaling 7.7×",
        {
            "simplex": ratio(time["off"], time["on"]),
            "cost scaling": ratio(time["cost scaling"], time["on"]),
        },
    )
    rounds = [trial["on"].count("pricing-rounds") for trial in trials.values()]
    if min(rounds) == 0:
        raise BenchmarkError("column-generation=on counted no pricing-rounds")
    report.claim(
        "It needs at most 8 rounds",
        "3 to 8",
        ", ".join(map(str, rounds)),
        None if time["on"].is_cut else max(rounds) <= 8,
    )
    report.time_table("Column generation", trials)


def subnetworks(lab: Lab, words: str) -> tuple[Problem, list[Solve], list[Solve]]:
    """Generates columns as the paper does, and solves each subnetwork warm and cold."""
    problem = lab.generate(words)
    tail, head, _, _, cost = problem.arcs.T
    depot = len(problem.supply)
    is_in = (tail == depot) | (head == depot)
    model = Model(lab.library, Problem(problem.supply, problem.arcs[is_in]))
    warm: list[Solve] = []
    cold: list[Solve] = []
    while True:
        warm.append(model.solve(SIMPLEX, lab.cutoff))
        cold.append(lab.solve(Problem(problem.supply, problem.arcs[is_in]), SIMPLEX))
        require_agreement(words, {"warm": warm[-1], "cold": cold[-1]})
        if warm[-1].is_cut:
            return problem, warm, cold
        potential = model.potentials()
        reduced = cost - potential[tail] + potential[head]
        useful = np.flatnonzero((reduced < 0) & ~is_in)
        if useful.size == 0:
            return problem, warm, cold
        # Each trip's best arc comes before any trip's second best.
        useful = useful[np.lexsort((reduced[useful], tail[useful]))]
        rank = np.arange(useful.size) - np.searchsorted(tail[useful], tail[useful])
        joining = useful[np.argsort(rank, kind="stable")[:NEW_ARCS]]
        is_in[joining] = True
        model.add_arcs(problem.arcs[joining])


def warm_starts(lab: Lab, report: Report) -> None:
    rows, gains = [], {}
    for trips, gap in [(8563, 68), (21003, 48)]:
        problem, warm, cold = subnetworks(lab, f"vehicles --trips {trips} --max-gap {gap}")
        nodes = f"{len(problem.supply):,} nodes"
        gains[nodes] = ratio(total(cold), total(warm))
        totals = (milliseconds(total(solves)) for solves in (warm, cold))
        rows.append([nodes, f"{len(problem.arcs):,}", len(warm), *totals])
    report.gain(
        "Solving the subnetworks in sequence beats solving each afresh",
        "17,127 nodes 2.6×, 42,007 nodes 5.0×",
        gains,
    )
    report.table(["Warm starts", "Arcs", "Subnetworks", "Warm ms", "Cold ms"], rows)


EXPERIMENTS = (pricing, column_generation, warm_starts)
