#!/usr/bin/env python3
"""Measures `auto` on a corpus of generated problems, and prints a Markdown table.

regret  auto's time over the best named method's
twins   the time of each twin (doubles, one big M and so on) over the plain problem's
fit     fits the forecasts in src/strategy/tuning.rs, and rewrites them

The constants were fitted and tuned on seeds below 100. Times are CPU times, on one thread.
The exit status is 1 if an answer is wrong.
"""

import argparse
import sys
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from statistics import geometric_mean

import arrays
import draws
import fit
import twins
from compare import add_build_arguments, exit_on_error, problem_files, require_sound
from measure import RUNNER, build_runner, pack, packed_size, require_built, run_solver
from results import Result, Run

METHODS = [
    "simplex",
    "relaxation",
    "cost-scaling",
    "shortest-path",
    "bit-scaling",
    "interior-point",
]
# For each command: the seed, the number of problems, and the fewest and the most arcs.
DEFAULTS = {
    "regret": (101, 301, (10_000, 120_000)),
    "twins": (102, 129, (10_000, 120_000)),
    "fit": (1, 430, (8_000, 300_000)),
}
LIMIT = 10.0
# A named method is cut off at this multiple of the best time so far, auto's included.
CUTOFF = 1.5
# A regret above this is measured twice.
DOUBTFUL = 1.5

Ratios = dict[str, list[tuple[float, str]]]


def corpus(given: argparse.Namespace) -> Iterator[Path]:
    seed, count, sizes = DEFAULTS[given.command]
    count = count if given.count is None else given.count
    for index in range(count):
        print(f"\r{index + 1} of {count}", end="", file=sys.stderr)
        yield draws.problem_file(given.program, given.seed or seed, index, given.arcs or sizes)
    print(file=sys.stderr)
    yield from map(pack, problem_files(given.files))


def run(library: Path, packed: Path, algorithm: str, limit: float) -> Run:
    arguments = ["mcflow", str(library.resolve()), str(packed), f"algorithm={algorithm}", "1"]
    return run_solver([str(RUNNER)], arguments, "cpu", limit)


def regret_of(library: Path, packed: Path) -> float:
    """If every named method was cut off, it is an upper bound."""
    result = Result(packed.stem, *packed_size(packed))
    auto = result.ours["auto"] = run(library, packed, "auto", LIMIT)
    for method in METHODS:
        best = min(done.seconds for done in result.ours.values())
        result.ours[method] = run(library, packed, method, CUTOFF * best + 1e-3)
    require_sound([result])
    best = min(result.ours[method].seconds for method in METHODS)
    if auto.seconds > DOUBTFUL * best:
        winner = min(METHODS, key=lambda method: result.ours[method].seconds)
        best = min(best, run(library, packed, winner, LIMIT).seconds)
        return min(auto.seconds, run(library, packed, "auto", LIMIT).seconds) / best
    return auto.seconds / best


def print_table(title: str, ratios: Ratios) -> None:
    print(f"| {title} | Problems | Geometric mean | Worst | Worst problem |\n|---|--:|--:|--:|---|")
    everything = [entry for entries in ratios.values() for entry in entries]
    for kind, entries in [*ratios.items(), ("**All**", everything)]:
        mean, (worst, name) = geometric_mean(ratio for ratio, _ in entries), max(entries)
        print(f"| {kind} | {len(entries)} | {mean:.2f} | {worst:.2f} | {name} |")


def regret(given: argparse.Namespace) -> None:
    ratios: Ratios = defaultdict(list)
    for packed in corpus(given):
        ratios[fit.family(packed.stem)].append((regret_of(given.library, packed), packed.stem))
    print_table("Family", dict(sorted(ratios.items())))


def compare_twins(given: argparse.Namespace) -> None:
    ratios: Ratios = defaultdict(list)
    for packed in corpus(given):
        found = twins.ratios(given.library, packed.stem, arrays.read(packed), LIMIT)
        for kind, ratio in found.items():
            ratios[kind].append((ratio, packed.stem))
    print_table("Twin", ratios)


def refit(given: argparse.Namespace) -> None:
    library = given.fitting_library or fit.build()
    cases = fit.load(given.json) if given.json and given.json.exists() else []
    known = {case.name for case in cases}
    for packed in corpus(given):
        if fit.case_name(packed) not in known and (case := fit.observe(library, packed)):
            cases.append(case)
            if given.json:
                fit.save(given.json, cases)
    fit.rewrite(cases)


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    add = parser.add_argument
    add("command", choices=DEFAULTS)
    add("files", nargs="*", type=Path, help="problems of your own to add, or folders")
    add("--seed", type=int, help="of the corpus")
    add("--count", type=int, help="the number of generated problems")
    add("--arcs", type=int, nargs=2, metavar=("FEWEST", "MOST"), help="about how many")
    add("--json", type=Path, help="fit: keep the measurements here, and go on from them")
    add("--fitting-library", type=Path, help="fit: one built with --cfg fitting (default: build)")
    add_build_arguments(parser)
    given = parser.parse_args()
    require_built(given.program)
    build_runner()
    {"regret": regret, "twins": compare_twins, "fit": refit}[given.command](given)


if __name__ == "__main__":
    exit_on_error(main)
