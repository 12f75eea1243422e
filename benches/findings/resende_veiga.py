"""Resende and Veiga's DLNET: iterations, stopping rules, preconditioners and growth."""

import re
from statistics import linear_regression, mean

import numpy as np

from findings.bland_jensen import SIMPLEX
from findings.lab import Lab, Trial, variants
from findings.library import Solve
from findings.report import NOISE, Report, curves, every, exceeds, ratio, times
from measure import BenchmarkError

DUAL_AFFINE = "algorithm=interior-point column-generation=off interior-step=dual-affine"
DLNET = f"{DUAL_AFFINE} preconditioner=switching"
GOTO, WIDE, RLG = "goto --preset 8 --nodes", "grid --preset wide --nodes", "rlg --rows"
FAMILIES = {
    "GOTO-8": (GOTO, (256, 1024, 4096, 16384)),
    "long grid": ("grid --preset long --nodes", (256, 1024, 4096, 16384)),
    "wide grid": (WIDE, (256, 1024, 4096, 16384)),
    "MESH": ("mesh --side", (16, 32, 64, 128)),
    "RLG-wide": (RLG, (32, 64, 128, 256)),
    "NETGEN-LO": ("netgen --preset lo --nodes", (256, 1024, 4096, 8192)),
}


def finished(trials: list[Trial], label: str) -> list[Trial]:
    return [trial for trial in trials if not trial[label].is_cut]


def slope(trials: list[Trial], label: str) -> float:
    """The rise in log10 of the time as the arcs double, over the runs that finished."""
    trials = finished(trials, label)
    if len(trials) < 2:
        raise BenchmarkError(f"{label} finished too few runs; raise --cutoff")
    arcs = [np.log2(trial.arcs) for trial in trials]
    return linear_regression(arcs, [np.log10(trial[label].seconds) for trial in trials]).slope


def last_resorts(trials: list[Trial]) -> int:
    methods = (solve.statistics["method"] for trial in trials for solve in trial.solves.values())
    return sum("interior-point+" in method for method in methods)


def iterations(trials: list[Trial], report: Report) -> None:
    first, *_, last = finished(trials, "DLNET")
    counts = [trial["DLNET"].count("interior-iterations") for trial in (first, last)]
    report.claim(
        "Iterations grow slowly on GOTO-8: more slowly than √n",
        "22.7 at 256 nodes, 40.0 at 16,384, 90.0 at 32,768",
        f"{counts[0]} at {first.nodes:,} nodes, {counts[1]} at {last.nodes:,}",
        counts[1] / counts[0] < (last.nodes / first.nodes) ** 0.5,
    )


def growth(lab: Lab, report: Report) -> None:
    options = {
        "DLNET": DLNET,
        "interior default": "algorithm=interior-point column-generation=off",
        "simplex": SIMPLEX,
    }
    series = {name: lab.series(*family, options) for name, family in FAMILIES.items()}
    iterations(series["GOTO-8"], report)

    slopes = {name: [slope(ts, label) for label in options] for name, ts in series.items()}
    dlnet, _, simplex = (mean(column) for column in zip(*slopes.values(), strict=True))
    report.claim(
        "Time grows more slowly than the simplex's (rise in log10 time as m doubles)",
        "0.45 against 0.65",
        f"{dlnet:.2f} against {simplex:.2f}",
        NOISE * dlnet < simplex,
    )
    last = series["GOTO-8"][-1]
    lead = ratio(last["DLNET"], last["simplex"])
    report.claim(
        "It beats the simplex on large GOTO-8",
        "From 2,048 nodes",
        f"It takes {times(lead)} as long at {last.nodes:,} nodes",
        exceeds(lead.inverse()),
    )
    losses = [ratio(trial["DLNET"], trial["simplex"]) for trial in series["long grid"]]
    report.claim(
        "It loses to the simplex on long grids",
        "On every one",
        f"It takes at least {min(loss.value for loss in losses):.1f}× as long",
        every(map(exceeds, losses)),
    )
    report.table(
        ["Rise in log10 time as m doubles", *options, "Interior runs finished by the simplex"],
        (
            [name, *(f"{value:.2f}" for value in slopes[name]), last_resorts(trials)]
            for name, trials in series.items()
        ),
    )
    panels = {name: curves(trials, lambda t: t.arcs) for name, trials in series.items()}
    report.plot("interior-growth", "The interior point method and the simplex", "Arcs", panels)


def stopping_rules(lab: Lab, report: Report) -> None:
    options = variants(DLNET, "stopping-rule", ["both", "basis", "max-flow"])
    nodes, rows = (2048, 4096, 8192), (32, 64, 128)
    samples = {
        "wide grid": [t for s in (1, 2) for t in lab.series(f"--seed {s} {WIDE}", nodes, options)],
        "RLG-wide": [t for s in (1, 2) for t in lab.series(f"--seed {s} {RLG}", rows, options)],
    }

    def ended(family: str, label: str, rule: str) -> int:
        return sum(trial[label].count(f"{rule}-stops") for trial in samples[family])

    runs = len(samples["wide grid"])
    grids, layers = (ended(family, "basis", "basis") for family in samples)
    report.claim(
        "The basis rule is enough on wide grids",
        "It ends all 27 runs",
        f"Alone, it ends {grids} of {runs}",
        grids == runs,
    )
    by_max_flow = ended("RLG-wide", "both", "max-flow")
    report.claim(
        "The degenerate RLG-wide needs the max-flow rule",
        "The basis rule ends none of 7 runs",
        f"Alone, the basis rule ends {layers} of {runs}; with both, max flow ends {by_max_flow}",
        layers < runs and by_max_flow > 0,
    )
    cases = [("basis", "basis"), ("max-flow", "max-flow"), ("both", "basis"), ("both", "max-flow")]
    report.table(
        [
            f"Runs ended, of {runs}",
            "Basis alone",
            "Max flow alone",
            "Both: basis",
            "Both: max flow",
        ],
        ([family, *(ended(family, *case) for case in cases)] for family in samples),
    )


def gradient_steps(solve: Solve) -> list[int]:
    """The conjugate gradient iterations of each interior step, which only the log has."""
    steps = re.findall(r"step \d+:.*?(\d+) iterations", "\n".join(solve.log))
    if not steps:
        raise BenchmarkError("the interior point's log names no conjugate gradient iterations")
    return [int(count) for count in steps]


def preconditioners(lab: Lab, report: Report) -> None:
    kinds = ["diagonal", "tree", "switching"]
    trials = lab.series(
        GOTO, (256, 1024, 4096), variants(f"{DUAL_AFFINE} verbose=on", "preconditioner", kinds)
    )
    steps = [{kind: gradient_steps(trial[kind]) for kind in kinds} for trial in trials]
    diagonal, tree = steps[-1]["diagonal"], steps[-1]["tree"]
    late = min(len(diagonal), len(tree))
    for claim, span, winner in [
        ("The diagonal preconditioner suits the first five steps", slice(5), diagonal),
        ("The tree suits the last five", slice(late - 5, late), tree),
    ]:
        means = mean(diagonal[span]), mean(tree[span])
        here = f"{means[0]:.0f} iterations a step with the diagonal, {means[1]:.0f} with the tree"
        report.claim(claim, "No figure", here, mean(winner[span]) == min(means))
    switching = [mean(found["switching"]) for found in steps]
    report.claim(
        "Switching keeps a step to about 20 conjugate gradient iterations or fewer",
        "6.6 to 19.6",
        f"{min(switching):.1f} to {max(switching):.1f}",
        max(switching) <= 20 * NOISE,
    )
    report.table(
        ["Iterations a step, GOTO-8", *kinds],
        (
            [f"{trial.nodes:,} nodes", *(f"{mean(found[kind]):.1f}" for kind in kinds)]
            for trial, found in zip(trials, steps, strict=True)
        ),
    )


EXPERIMENTS = (growth, stopping_rules, preconditioners)
