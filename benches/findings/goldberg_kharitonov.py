"""Goldberg and Kharitonov's SPUR: the ordering of nodes, pricing out, and the scale factor."""

from findings.goldberg import COST_SCALING
from findings.lab import Lab, variants
from findings.report import Report, combined, denied, every, exceeds, listing, ratio


def orderings(lab: Lab, report: Report) -> None:
    names = ["fifo", "first-active", "wave", "maximum-excess"]
    options = variants(COST_SCALING, "ordering", names)
    presets = ("30x30", "180x5", "100x100", "1000x10")
    trials = {preset: lab.trial(f"torus --preset {preset}", options) for preset in presets}
    ratios = {}
    for preset in presets[2:]:
        trial = trials[preset]
        rival = min(names[1:], key=lambda name: trial[name].seconds)
        ratios[f"{rival} on {preset}"] = ratio(trial[rival], trial["fifo"])
    report.claim(
        "No ordering is faster than FIFO",
        "Next best: first-active on 100x100 1.22×, on 1000x10 1.06×",
        f"Next best: {listing(ratios)}",
        every(denied(exceeds(found.inverse())) for found in ratios.values()),
    )
    report.time_table("Orderings", trials)


def pricing_out(lab: Lab, report: Report) -> None:
    trial = lab.trial("torus --preset 100x100", variants(COST_SCALING, "arc-fixing", ["on", "off"]))
    gain = ratio(trial["off"], trial["on"])
    report.gain("Pricing out arcs pays", "100x100 1.80×", {"100x100": gain})


def scale_factor(lab: Lab, report: Report) -> None:
    options = variants(COST_SCALING, "scale-factor", range(2, 10))
    trial = combined(lab.series("torus --preset 30x30 --seed", range(10), options))
    best = min(map(str, range(4, 9)), key=lambda factor: trial[factor].seconds)
    report.gain(
        "The best scale factor from 4 to 8 beats both 2 and 9",
        "2 against 6 1.3×, 9 against 6 1.4×",
        {f"{factor} against {best}": ratio(trial[factor], trial[best]) for factor in ("2", "9")},
    )
    report.time_table("Scale factor", {"30x30, ten problems": trial})


EXPERIMENTS = (orderings, pricing_out, scale_factor)
