#!/usr/bin/env python3
"""Repeats the papers' findings, and writes the tables and plots into docs/experiments.md."""

import argparse
import re
import sys
import time
from pathlib import Path

from compare import add_build_arguments, exit_on_error, processor
from findings import bland_jensen, goldberg, goldberg_kharitonov, loebel, resende_veiga
from findings.lab import Lab
from findings.library import Library
from findings.report import VERDICTS, Report
from measure import BENCHES, BenchmarkError, require_built

PAPERS = {
    "cs": goldberg.EXPERIMENTS,
    "spur": goldberg_kharitonov.EXPERIMENTS,
    "scale": bland_jensen.EXPERIMENTS,
    "dlnet": resende_veiga.EXPERIMENTS,
    "mcf": loebel.EXPERIMENTS,
}


def block(name: str) -> re.Pattern[str]:
    return re.compile(rf"(?<=<!-- measured: {name} -->\n).*?<!-- end -->", re.DOTALL)


def rewrite(page: Path, name: str, text: str) -> None:
    rewritten, blocks = block(name).subn(lambda _: f"\n{text}\n\n<!-- end -->", page.read_text())
    if blocks != 1:
        raise BenchmarkError(f"{page} needs one block marked <!-- measured: {name} -->")
    page.write_text(rewritten)


def summary(page: str) -> str:
    """Read back from the page, so that it also covers the papers that were not rerun."""
    verdicts, failures = [], []
    for paper in PAPERS:
        for line in "".join(block(paper).findall(page)).splitlines():
            cells = line.strip("| ").split(" | ")
            verdicts.append(cells[-1])
            if cells[-1] == VERDICTS[False]:
                failures.append(f"- {paper.upper()}: “{cells[0]}.” Here: {cells[2]}.")
    held, failed, undecided = (verdicts.count(word) for word in VERDICTS.values())
    counts = f"{held} of the {held + failed + undecided} claims hold on this code"
    counts += f", and {undecided} are left open by the cutoff." if undecided else "."
    return "\n".join([counts + " These do not hold:\n" * bool(failures), *failures])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("--paper", action="append", choices=PAPERS, help="rerun only this one; may be repeated")
    add("--cutoff", type=float, default=3, help="CPU seconds for any one solve (default: 3)")
    add("--page", type=Path, default=BENCHES.parent / "docs" / "experiments.md", help="to rewrite")
    add_build_arguments(parser)
    given = parser.parse_args()
    if not given.cutoff >= 0.5:
        parser.error("--cutoff must be at least 0.5 seconds")
    require_built(given.library)
    require_built(given.program)
    lab = Lab(Library(given.library), given.program, given.cutoff)
    rewrite(given.page, "machine", f"Measured on: {processor()}; cutoff {given.cutoff:g} s.")
    folder = given.page.with_suffix("")
    folder.mkdir(exist_ok=True)

    for paper in given.paper or PAPERS:
        report = Report(folder)
        for experiment in PAPERS[paper]:
            start = time.process_time()
            experiment(lab, report)
            spent = time.process_time() - start
            print(f"{paper}: {experiment.__name__} took {spent:.0f} s", file=sys.stderr)
        rewrite(given.page, paper, report.text())
        rewrite(given.page, "summary", summary(given.page.read_text()))
    print(summary(given.page.read_text()))


if __name__ == "__main__":
    exit_on_error(main)
