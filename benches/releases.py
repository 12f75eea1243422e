#!/usr/bin/env python3
"""Times this build beside an earlier one, and prints a Markdown table.

A ratio is the earlier time divided by ours. The two take turns, so that a change in the machine's
speed falls on both, and each counts its best CPU time. A problem on which either is cut off is
listed, but left out of the means. The exit status is 1 if an answer is wrong or the optima differ.
"""

import argparse
from pathlib import Path
from statistics import geometric_mean

from compare import (
    add_build_arguments,
    add_problem_arguments,
    chosen_files,
    exit_on_error,
    names,
    require_sound,
)
from measure import Plan, build_runner, pack, packed_size, problem_name, require_built, run_ours
from results import Result
from table import time_cell


def measure_both(given: argparse.Namespace, algorithm: str, file: Path) -> Result:
    packed = pack(file)
    result = Result(problem_name(file), *packed_size(packed))
    for _ in range(given.turns):
        for side, library in (("earlier", given.earlier), ("ours", given.library)):
            run = run_ours(Plan(library, [], "", [], given.cutoff, "cpu"), algorithm, packed)
            result.ours[side] = min(result.ours.get(side, run), run, key=lambda run: run.seconds)
        require_sound([result])
        if all(run.status == "cut" for run in result.ours.values()):
            break
    return result


def print_table(given: argparse.Namespace, algorithm: str, files: list[Path]) -> None:
    print(f"| Problem, `{algorithm}` | Earlier, ms | Ours, ms | Ratio |\n|---|--:|--:|--:|")
    ratios = []
    for file in files:
        result = measure_both(given, algorithm, file)
        earlier, ours, cell = result.ours["earlier"], result.ours["ours"], ""
        if "cut" not in (earlier.status, ours.status):
            ratios.append(earlier.seconds / ours.seconds)
            cell = f"{ratios[-1]:.2f}"
        print(f"| {result.name} | {time_cell(earlier)} | {time_cell(ours)} | {cell} |", flush=True)
    if ratios:
        print(f"| Geometric mean | | | {geometric_mean(ratios):.2f} |")
        print(f"| Worst | | | {min(ratios):.2f} |\n")


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    add = parser.add_argument
    add("earlier", type=Path, help="the earlier build's libmcflow.so")
    add_problem_arguments(parser)
    add_build_arguments(parser)
    add("--algorithms", type=names, default=["auto"], help="comma-separated (default: auto)")
    add("--turns", type=int, default=3, help="for each build on each problem (default: 3)")
    add("--cutoff", type=float, default=30, help="seconds for any one solve (default: 30)")
    given = parser.parse_args()
    if not given.files and not given.suite:
        parser.error("give some files or a --suite")
    if given.turns < 1 or not 0.001 <= given.cutoff <= 1e6:
        parser.error("--turns must be at least 1, and --cutoff between 0.001 and 1000000 seconds")
    require_built(given.earlier)
    require_built(given.library)
    build_runner()
    files = chosen_files(given)
    for algorithm in given.algorithms:
        print_table(given, algorithm, files)


if __name__ == "__main__":
    exit_on_error(main)
