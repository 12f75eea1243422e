#!/usr/bin/env python3
"""Times this build beside an earlier one, and prints a Markdown table.

A ratio is the earlier time divided by ours. The two take turns, so that a change in the machine's
speed falls on both, and each counts its best CPU time. If one is cut off, the ratio is a bound.
The exit status is 1 if an answer is wrong or the optima differ.
"""

import argparse
from dataclasses import replace
from pathlib import Path

from compare import (
    add_build_arguments,
    add_problem_arguments,
    chosen_files,
    exit_on_error,
    names,
    require_cutoff,
    require_sound,
)
from measure import Plan, build_runner, pack, packed_size, problem_name, require_built, run_ours
from results import Result
from table import Column, markdown, ratio_column, time_cell


def measure_both(given: argparse.Namespace, algorithm: str, file: Path) -> Result:
    packed = pack(file)
    best = Result(problem_name(file), *packed_size(packed))
    for _ in range(given.turns):
        turn = replace(best, ours={})
        for side, library in (("earlier", given.earlier), ("ours", given.library)):
            run = run_ours(Plan(library, [], "", [], given.cutoff, "cpu"), algorithm, packed)
            turn.ours[side] = run
            best.ours[side] = min(best.ours.get(side, run), run, key=lambda run: run.seconds)
        require_sound([turn])
        if all(run.status == "cut" for run in best.ours.values()):
            break
    return best


def print_table(algorithm: str, results: list[Result]) -> None:
    problems = [result.name for result in results]
    table = [
        Column(f"Problem, `{algorithm}`", problems, "Geometric mean", "Worst"),
        Column("Earlier, ms", [time_cell(result.ours["earlier"]) for result in results]),
        Column("Ours, ms", [time_cell(result.ours["ours"]) for result in results]),
        ratio_column("Ratio", [result.ratio("ours", "earlier") for result in results]),
    ]
    print(markdown(table), end="\n\n", flush=True)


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
    if given.turns < 1:
        parser.error("--turns must be at least 1")
    require_cutoff(given.cutoff)
    require_built(given.earlier)
    require_built(given.library)
    build_runner()
    files = chosen_files(given)
    for algorithm in given.algorithms:
        print_table(algorithm, [measure_both(given, algorithm, file) for file in files])


if __name__ == "__main__":
    exit_on_error(main)
