"""Bland and Jensen's SCALE: growth beside the simplex, the base, and the calls of max flow."""

import numpy as np

from findings.lab import Lab, Trial, variants
from findings.report import Report, combined, curves, exceeds, milliseconds, ratio, times

SCALE = "algorithm=bit-scaling column-generation=off max-flow=mkm"
SIMPLEX = "algorithm=simplex column-generation=off"
DISTRIBUTIONS = (1, 2, 3)
SAMPLES, BASE_SAMPLES = 100, 5
BITS = 10


def cost_bits(seed: int) -> int:
    """The paper's 4 to 10 bits, in turn."""
    return 4 + seed % 7


def exponent(trials: list[Trial], label: str) -> float:
    """The paper's regression: log time on the logarithms of the nodes and of the cost's bits."""
    factors = [(1, np.log(t.nodes), np.log(cost_bits(seed))) for seed, t in enumerate(trials)]
    seconds = np.log([trial[label].seconds for trial in trials])
    return float(np.linalg.lstsq(np.array(factors), seconds, rcond=None)[0][1])


def growth(lab: Lab, report: Report) -> None:
    options = {"bit scaling": SCALE, "simplex": SIMPLEX}
    samples = {
        f"distribution {kind}": [
            lab.trial(f"capt --distribution {kind} --bits {cost_bits(seed)} --seed {seed}", options)
            for seed in range(SAMPLES)
        ]
        for kind in DISTRIBUTIONS
    }
    scaling, simplex = ([exponent(ts, label) for ts in samples.values()] for label in options)
    is_cut = any(s.is_cut for ts in samples.values() for t in ts for s in t.solves.values())
    report.claim(
        "Time is linear in m: the exponent of n is within 0.2 of 2",
        "1.98 to 2.08",
        ", ".join(f"{value:.2f}" for value in scaling),
        None if is_cut else all(abs(value - 2) <= 0.2 for value in scaling),
    )
    report.claim(
        "The simplex has a higher exponent",
        "RNET 2.31 to 2.45, GNET 2.71 to 2.74",
        ", ".join(f"{value:.2f}" for value in simplex),
        None if is_cut else all(a < b for a, b in zip(scaling, simplex, strict=True)),
    )
    leads = {name: ratio(*combined(trials).solves.values()) for name, trials in samples.items()}
    report.gain("Yet a good simplex is faster", "RNET is, at every size", leads)
    panels = {name: curves(trials, lambda t: t.arcs) for name, trials in samples.items()}
    report.plot("capt", "Bit scaling and the simplex on CAPT", "Arcs", panels, joined=False)


def bases(lab: Lab, report: Report) -> None:
    options = variants(SCALE, "digit-base", [2, 4, 8, 2**BITS])
    trials = [
        lab.trial(f"capt --distribution {kind} --bits {BITS} --seed {seed}", options)
        for kind in DISTRIBUTIONS
        for seed in range(BASE_SAMPLES)
    ]
    sums = combined(trials).solves
    unscaled, binary = ratio(sums[str(2**BITS)], sums["4"]), ratio(sums["2"], sums["4"])
    report.claim(
        f"Scaling pays, with costs of {BITS} bits",
        "Unscaled runs take about 10× as long",
        f"{times(unscaled)} as long as base 4",
        exceeds(unscaled),
    )
    report.claim("Base 4 beats base 2", "No figure", times(binary), exceeds(binary))

    calls = {base: [trial[base].count("max-flow-calls") for trial in trials] for base in options}
    bounds = [BITS * trial.nodes + 1 for trial in trials]
    used, bound = max(zip(calls["2"], bounds, strict=True), key=lambda pair: pair[0] / pair[1])
    report.claim(
        "Changing all costs at once needs at most Bn + 1 max flows in base 2",
        "A bound, against Bm + 1 for one cost at a time",
        f"At the closest, {used} calls where the bound is {bound:,}",
        0 < used <= bound,
    )
    report.table(
        [f"Base, on {len(trials)} problems", *list(options)[:-1], "unscaled"],
        [
            ["Total ms", *map(milliseconds, sums.values())],
            ["Mean max-flow calls", *(f"{np.mean(found):.0f}" for found in calls.values())],
        ],
    )


EXPERIMENTS = (growth, bases)
