"""Generates problems, solves each under several options, and checks that the optima agree."""

import subprocess
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from findings.library import Library, Model, Problem, Solve
from measure import BenchmarkError

# A solve is repeated, and its best time kept, while the runs so far took less than this.
REPEAT_SECONDS, MOST_RUNS = 0.03, 5

Variants = dict[str, str]
"""The options of each variant, by its label."""


def variants(algorithm: str, option: str, values: Iterable[object]) -> Variants:
    return {str(value): f"{algorithm} {option}={value}" for value in values}


def require_agreement(problem: str, solves: dict[str, Solve]) -> None:
    optima = {label: solve.objective for label, solve in solves.items() if not solve.is_cut}
    if len(set(optima.values())) > 1:
        raise BenchmarkError(f"{problem}: the optima differ: {optima}")


@dataclass
class Trial:
    """Every variant on one problem."""

    nodes: int
    arcs: int
    solves: dict[str, Solve]

    def __getitem__(self, label: str) -> Solve:
        return self.solves[label]


@dataclass
class Lab:
    library: Library
    program: Path
    cutoff: float

    def generate(self, words: str) -> Problem:
        command = [str(self.program.resolve()), "generate", *words.split()]
        done = subprocess.run(command, stdout=subprocess.PIPE, check=False)
        if done.returncode != 0:
            raise BenchmarkError(f"mcflow generate {words} failed")
        return Problem.parse(done.stdout)

    def solve(self, problem: Problem, options: str) -> Solve:
        runs: list[Solve] = []
        while len(runs) < MOST_RUNS and sum(run.seconds for run in runs) < REPEAT_SECONDS:
            runs.append(Model(self.library, problem).solve(options, self.cutoff))
        return min(runs, key=lambda run: run.seconds)

    def trial(self, words: str, options: Variants) -> Trial:
        problem = self.generate(words)
        solves = {label: self.solve(problem, text) for label, text in options.items()}
        require_agreement(words, solves)
        return Trial(len(problem.supply), len(problem.arcs), solves)

    def series(self, words: str, sizes: Iterable[int], options: Variants) -> list[Trial]:
        """One trial for each size, which ends the family's `words`."""
        return [self.trial(f"{words} {size}", options) for size in sizes]
