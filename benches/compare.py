#!/usr/bin/env python3
"""Benchmarks mcflow beside LEMON and OR-Tools on DIMACS files, and prints a Markdown table.

Our clock covers the whole mcflow_solve_i64 call, flows and potentials included, and the answer
is then verified. A peer's clock starts once its graph is built. Reading is never timed. Short
solves take the best of several runs. Memory is the peak growth of the solver's data, which
includes one copy of the problem. A time marked > was cut off, and ratios made from it are bounds.
The exit status is 1 if an answer is wrong or the optima differ.
"""

import argparse
import importlib.util
import platform
import sys
from collections.abc import Callable
from pathlib import Path

import draws
import results
import table
from measure import TARGET, BenchmarkError, Plan, build_runner, measure, problem_name, require_built
from results import PEERS, Result
from suites import SUITES, cliff_files, generate

SUFFIXES = (".min", ".min.xz", ".min.gz", ".packed")


def names(text: str) -> list[str]:
    return text.replace(",", " ").split()


def add_problem_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", nargs="*", type=Path, help=f"{', '.join(SUFFIXES)}, or folders")
    parser.add_argument(
        "--suite",
        action="append",
        default=[],
        choices=[*SUITES, "cliffs", "drawn"],
        help="generated problems to add",
    )
    parser.add_argument(
        "--seed", type=int, default=101, help="of cliffs and drawn; tuning used those below 100"
    )


def add_build_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--library", type=Path, default=TARGET / "release" / "libmcflow.so", help="ours, to time")
    add("--program", type=Path, default=TARGET / "release" / "mcflow", help="to generate problems")


def add_plan_arguments(parser: argparse.ArgumentParser) -> None:
    add_build_arguments(parser)
    add = parser.add_argument
    add("--algorithms", type=names, default=["auto"], help="comma-separated (default: auto)")
    add("--options", default="", help='more options for mcflow, such as "threads=2"')
    add(
        "--peers",
        type=names,
        nargs="?",
        const=[],
        default=list(PEERS),
        help=f"comma-separated, or empty for none (default: {','.join(PEERS)})",
    )
    add("--cutoff", type=float, default=30, help="seconds for any one solve (default: 30)")
    add("--clock", choices=["wall", "cpu"], default="wall", help="cpu suits a busy machine")
    add("--finish-peers", action="store_true", help="let slower peers run on to the cutoff")
    add("--threads", type=int, default=1, help="also time auto on this many threads")
    add("--json", type=Path, help="save the results here")


def require_cutoff(seconds: float) -> None:
    if not 0.001 <= seconds <= 1e6:
        raise BenchmarkError("--cutoff must be between 0.001 and 1000000 seconds")


def make_plan(given: argparse.Namespace) -> Plan:
    """Checks that everything the run needs is there, before any time is spent."""
    if unknown := [peer for peer in given.peers if peer not in PEERS]:
        raise BenchmarkError(f"unknown peer {unknown[0]}; the peers are {', '.join(PEERS)}")
    require_cutoff(given.cutoff)
    if given.threads > 1 and (given.clock != "wall" or "auto" not in given.algorithms):
        raise BenchmarkError("--threads needs the wall clock, and auto among --algorithms")
    if given.algorithms:
        require_built(given.library)
    if "ortools" in given.peers and importlib.util.find_spec("ortools") is None:
        raise BenchmarkError("OR-Tools is missing; pip install ortools, or leave it out of --peers")
    build_runner()
    return Plan(
        given.library,
        given.algorithms,
        given.options,
        given.peers,
        given.cutoff,
        given.clock,
        given.finish_peers,
        given.threads,
    )


def problem_files(paths: list[Path]) -> list[Path]:
    files = []
    for path in paths:
        inside = path.iterdir() if path.is_dir() else []
        found = sorted(file for file in inside if file.name.endswith(SUFFIXES))
        if not found and not path.is_file():
            raise BenchmarkError(f"{path}: neither a file nor a folder of .min files")
        files += found or [path]
    return files


def chosen_files(given: argparse.Namespace) -> list[Path]:
    files = problem_files(given.files)
    for suite in given.suite:
        if suite == "cliffs":
            files += cliff_files(given.seed)
        elif suite == "drawn":
            files += draws.one_of_each(given.program, given.seed)
        else:
            files += [generate(given.program, *problem) for problem in SUITES[suite].items()]
    return files


def processor() -> str:
    lines = Path("/proc/cpuinfo").read_text().splitlines()
    models = (line.partition(":")[2].strip() for line in lines if line.startswith("model name"))
    return next(models, platform.machine())


def compare(plan: Plan, files: list[Path], json: Path | None, reused: list[Result]) -> list[Result]:
    """Measures the files, showing progress and saving as it goes, then prints the table."""
    settings = {"processor": processor(), "clock": plan.clock, "options": plan.options}
    earlier = {result.name: result.peers for result in reused}
    measured = []
    for file in files:
        result = measure(plan, file, earlier.get(problem_name(file)))
        measured.append(result)
        runs = result.ours | result.peers
        times = (f"{name} {table.time_cell(run)} {run.error}".strip() for name, run in runs.items())
        print(f"{result.name} (ms): {', '.join(times)}", file=sys.stderr)
        if json:
            results.save(json, measured, settings)
    print(table.markdown(table.columns(measured, plan.algorithms, plan.peers)))
    return measured


def require_sound(measured: list[Result]) -> None:
    if faults := [fault for result in measured for fault in result.faults()]:
        raise BenchmarkError("\n".join(faults))


def exit_on_error(command: Callable[[], None]) -> None:
    try:
        command()
    except (BenchmarkError, OSError) as error:
        sys.exit(f"error: {error}")


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    add_problem_arguments(parser)
    parser.add_argument(
        "--reuse-peers", type=Path, metavar="JSON", help="when tuning: take peers' times from here"
    )
    add_plan_arguments(parser)
    given = parser.parse_args()
    if not given.files and not given.suite:
        parser.error("give some files or a --suite")
    reused = results.load(given.reuse_peers) if given.reuse_peers else []
    plan = make_plan(given)
    require_sound(compare(plan, chosen_files(given), given.json, reused))


if __name__ == "__main__":
    exit_on_error(main)
