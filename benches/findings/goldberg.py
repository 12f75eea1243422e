"""Goldberg's CS: what each heuristic of cost scaling is worth."""

from findings.lab import Lab, variants
from findings.report import (
    NOISE,
    Curve,
    Report,
    curves,
    denied,
    every,
    exceeds,
    listing,
    ratio,
    times,
)

COST_SCALING = "algorithm=cost-scaling column-generation=off"
# Each family's words, and the powers of two of its nodes.
FAMILIES = {
    "GOTO-8": ("goto --preset 8 --nodes", (8, 10, 12, 13)),
    "long grid": ("grid --preset long --nodes", (8, 10, 12, 14)),
    "NETGEN-HI": ("netgen --preset hi --nodes", (8, 10, 12, 14)),
}


def price_heuristics(lab: Lab, report: Report) -> None:
    options = {
        "both": COST_SCALING,
        "no updates": f"{COST_SCALING} price-updates=off",
        "no refinement": f"{COST_SCALING} price-refinement=off",
        "neither": f"{COST_SCALING} price-updates=off price-refinement=off",
    }
    series = {
        name: lab.series(words, (2**power for power in powers), options)
        for name, (words, powers) in FAMILIES.items()
    }
    gains = {
        name: [ratio(trial["neither"], trial["both"]) for trial in trials]
        for name, trials in series.items()
    }
    report.gain(
        "Price updates and price refinement together pay",
        "GOTO-8 28× at 2^14; long grid 75× and NETGEN-HI 1.6× at 2^16",
        {f"{name} at 2^{FAMILIES[name][1][-1]}": found[-1] for name, found in gains.items()},
    )
    report.claim(
        "They pay more as n grows",
        "On all three families",
        ", ".join(f"{name} {times(g[0])} to {times(g[-1])}" for name, g in gains.items()),
        every(exceeds(found[-1], NOISE * found[0].value) for found in gains.values()),
    )
    report.time_table("Price heuristics", {name: trials[-1] for name, trials in series.items()})
    panels = {name: curves(trials, lambda t: t.nodes) for name, trials in series.items()}
    report.plot("price-heuristics", "Time with and without the price heuristics", "Nodes", panels)


def look_ahead(lab: Lab, report: Report) -> None:
    options = variants(COST_SCALING, "look-ahead", ["on", "off"])
    trial = lab.trial("grid --preset wide --nodes 32768", options)
    counts = {
        label: (solve.count("pushes"), solve.count("relabels"))
        for label, solve in trial.solves.items()
    }
    report.claim(
        "Look-ahead cuts pushes below relabels on a wide grid",
        "4.56M pushes, 5.89M relabels at 2^16 nodes",
        "; ".join(
            f"{label}: {pushes / 1e6:.2f}M pushes, {relabels / 1e6:.2f}M relabels"
            for label, (pushes, relabels) in counts.items()
        ),
        None if trial["on"].is_cut else counts["on"][0] < counts["on"][1],
    )
    report.time_table("Look-ahead", {"wide grid": trial})


def arc_fixing(lab: Lab, report: Report) -> None:
    lower = max(int(lab.library.default("fixing-threshold")) // 4, 1)
    options = {
        "off": f"{COST_SCALING} arc-fixing=off",
        "default": COST_SCALING,
        f"threshold {lower}": f"{COST_SCALING} fixing-threshold={lower}",
    }
    trials = {
        "GOTO-I": lab.trial("goto --preset i --nodes 2048", options),
        "NETGEN-HI": lab.trial("netgen --preset hi --nodes 8192", options),
    }
    gains = {name: ratio(trial["off"], trial["default"]) for name, trial in trials.items()}
    dense, sparse = gains.values()
    report.claim(
        "Early arc fixing helps, and less on sparse graphs",
        "No figure",
        listing(gains),
        every([exceeds(dense), exceeds(dense, NOISE * sparse.value)]),
    )
    report.time_table("Arc fixing", trials)


def scale_factor(lab: Lab, report: Report) -> None:
    factors = (2, 4, 8, 12, 16, 32, 50)
    options = variants(COST_SCALING, "scale-factor", factors)
    spreads, panels = {}, {}
    for name, (words, powers) in FAMILIES.items():
        trial = lab.trial(f"{words} {2 ** powers[-2]}", options)
        solves = list(trial.solves.values())
        ranked = sorted(solves[1:], key=lambda solve: solve.seconds)
        spreads[name] = ratio(ranked[-1], ranked[0])
        panels[f"{name}, {trial.nodes:,} nodes"] = {name: Curve(factors, solves)}
    median = sorted(spreads.values(), key=lambda spread: spread.value)[len(spreads) // 2]
    report.claim(
        "Scale factors from 4 to 50 differ less than twofold on most families",
        "Usually",
        listing(spreads),
        denied(exceeds(median, 2)),
    )
    report.plot("scale-factor", "Time against the scale factor", "Scale factor", panels)


EXPERIMENTS = (price_heuristics, look_ahead, arc_fixing, scale_factor)
