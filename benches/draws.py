"""The corpus: problems of drawn families, sizes, cost ranges, penalties and numberings."""

import random
import subprocess
from collections.abc import Callable
from dataclasses import replace
from math import exp, log, sqrt
from pathlib import Path

import numpy as np
from numpy.random import Generator

import arrays
import cliffs
from arrays import UNLIMITED, Arrays
from measure import RUNNER, WORK, BenchmarkError


class Draw(random.Random):
    def spread(self, least: float, most: float) -> int:
        """A whole number whose logarithm is uniform."""
        return round(exp(self.uniform(log(least), log(most))))


def netgen(m: int, d: Draw) -> str:
    nodes = m // d.spread(3, 20)
    sources = d.spread(1, nodes / 3)
    return (
        f"netgen --nodes {nodes} --arcs {m} --sources {sources} --sinks {sources}"
        f" --supply {sources * d.spread(2, 10000)} --max-capacity {d.spread(4, 10000)}"
        f" --max-cost {d.spread(10, 10**6)}"
    )


def lattice(m: int, d: Draw) -> str:
    count = d.choice([2, 2, 3])
    nodes = m // (2 * count)
    short = d.spread(4, nodes ** (1 / count)) if d.random() < 0.3 else round(nodes ** (1 / count))
    sides = [short] * (count - 1) + [nodes // short ** (count - 1)]
    return (
        f"lattice --sides {'x'.join(map(str, sides))} --pairs {d.spread(1, nodes / 2)}"
        f" --max-shipment {d.spread(1, 5000)} --max-cost {d.spread(10, 10**5)}"
    )


def divided(template: str, least: float, most: float, extra: float) -> Callable[[int, Draw], str]:
    """For a family with `k + extra` arcs for each of `n` items, where `k` is drawn."""

    def arguments(m: int, d: Draw) -> str:
        k = d.spread(least, most)
        n = int(m / (k + extra))
        return template.format(k=k, n=n, root=max(2, round(sqrt(n))))

    return arguments


# The arguments of `mcflow generate` for about `m` arcs.
SPARSE: list[Callable[[int, Draw], str]] = [
    netgen,
    netgen,
    lattice,
    lattice,
    lattice,
    lambda m, d: f"goto --nodes {m // 16} --preset {d.choice(['8', '16'])}",
    lambda m, d: f"grid --nodes {m // 3} --preset {d.choice(['square', 'long', 'wide'])}",
    lambda m, d: f"mesh --side {round(sqrt(m / 4))} --reach {d.randint(1, 2)}",
    lambda m, d: f"rlg --rows {m // 192}",
    lambda m, d: f"phase --side {round(sqrt(m / 2))}",
    lambda m, d: f"streets --side {round(sqrt(m / 3))} --pairs {d.spread(1, m / 20)}",
    lambda m, d: f"tracking --frames {m // 400} --reach {d.randint(1, 5)}",
    lambda m, d: f"inventory --stores {round(sqrt(m / 4))} --periods {round(sqrt(m / 4))}",
    lambda m, d: f"scheduling --machines {m // 100}",
    lambda m, d: f"storage --hours {m // 12} --reservoirs {d.randint(1, 6)}",
    lambda m, d: f"intervals --requests {m // 2} --length {d.spread(3, 200)}",
    lambda m, d: f"project --events {m // 5} --reach {d.spread(5, 1000)}",
    lambda m, d: f"placement --rows {round(sqrt(m / 80))} --free-percent {d.spread(3, 50)}",
    lambda m, d: f"schools --pupils {m // 7} --schools {d.spread(20, m / 50)}",
    lambda m, d: (
        f"evacuation --side {round(sqrt(m / 200))} --steps 40 --people {d.spread(20, 300)}"
    ),
    lambda m, d: f"ladder --rungs {m // 6} --pairs {d.spread(1, m / 10)}",
    lambda m, d: f"star --leaves {m // 8} --hubs {d.randint(2, 6)}",
    lambda m, d: f"equal-costs --nodes {m // 8}",
    divided("assignment --sources {n} --degree {k}", 4, 32, 0),
    divided("geometric --sources {n} --neighbours {k}", 6, 30, 2),
    divided("geometric --sources {n} --neighbours {k}", 6, 30, 2),
    divided("matching --sources {n} --candidates {k}", 4, 30, 2),
    divided("lot-sizing --periods {n} --modes {k} --backlog 9", 1, 4, 2),
    divided("shifts --hours {n} --longest {k}", 4, 24, 1),
    lambda m, d: divided("convex --side {root} --pieces {k}", 2, 6, 0)(m // 4, d),
]
DENSE: list[Callable[[int, Draw], str]] = [
    lambda m, d: f"transport --sources {round(sqrt(3 * m))}",
    lambda m, d: f"vehicles --trips {round(sqrt(6 * m))}",
]


def generated(program: Path, arguments: str, packed: Path) -> Arrays:
    command = [str(program), "generate", *arguments.split()]
    text = subprocess.run(command, capture_output=True, check=False)
    if text.returncode != 0:
        raise BenchmarkError(f"mcflow generate {arguments}: {text.stderr.decode().strip()}")
    subprocess.run([RUNNER, "pack", "-", packed], input=text.stdout, check=True)
    problem = arrays.read(packed)
    packed.unlink()
    return problem


def few_costs(problem: Arrays, rng: Generator) -> Arrays:
    unit = max(1, int(np.quantile(abs(problem.cost), 0.8)) // int(rng.integers(2, 12)))
    return replace(problem, cost=-(-problem.cost // unit))


def wide_costs(problem: Arrays, rng: Generator) -> Arrays:
    factor = 2 ** (rng.random(len(problem.cost)) * rng.uniform(3, 14))
    return replace(problem, cost=(problem.cost * factor).astype(np.int64))


def penalty(problem: Arrays, rng: Generator) -> int:
    return int(np.quantile(abs(problem.cost), 0.9) + 1) * int(10 ** rng.integers(2, 6))


def dear_arcs(problem: Arrays, rng: Generator) -> Arrays:
    is_dear = rng.random(len(problem.cost)) < 10 ** rng.uniform(-4, -1)
    return replace(problem, cost=np.where(is_dear, penalty(problem, rng), problem.cost))


def slack_arcs(problem: Arrays, rng: Generator) -> Arrays:
    hub, cost = len(problem.supply), penalty(problem, rng)
    sources, sinks = np.flatnonzero(problem.supply > 0), np.flatnonzero(problem.supply < 0)
    return problem.with_arcs(sources, hub, UNLIMITED, 0).with_arcs(hub, sinks, UNLIMITED, cost)


def shuffled(problem: Arrays, rng: Generator) -> Arrays:
    number, order = rng.permutation(len(problem.supply)), rng.permutation(len(problem.tail))
    tail, head = number[problem.tail[order]], number[problem.head[order]]
    lower = problem.lower[order] if len(problem.lower) else problem.lower
    supply = problem.supply[number.argsort()]
    return Arrays(tail, head, problem.upper[order], problem.cost[order], supply, lower)


def varied(problem: Arrays, draw: Draw, rng: Generator) -> tuple[Arrays, list[str]]:
    changes = []
    if draw.random() < 0.45:
        # New costs could make a cycle of unlimited arcs negative.
        is_safe = not ((problem.cost < 0) & (problem.upper >= cliffs.HUGE)).any()
        is_narrow = abs(problem.cost).max() <= 10**7
        if is_safe and is_narrow:
            changes.append(draw.choice([few_costs, wide_costs, dear_arcs, slack_arcs]))
    if draw.random() < 0.2:
        changes.append(shuffled)
    for change in changes:
        problem = change(problem, rng)
    return problem, [change.__name__ for change in changes]


def one_of_each(program: Path, seed: int) -> list[Path]:
    """A problem of each family, large enough to time beside a peer."""
    count = len(SPARSE + DENSE + cliffs.SPARSE + cliffs.DENSE)
    return [problem_file(program, seed, index, (50_000, 400_000)) for index in range(count)]


def problem_file(program: Path, seed: int, index: int, sizes: tuple[int, int]) -> Path:
    """The packed problem of this number, made once. The families take turns."""
    folder = WORK / "corpus" / f"{seed}-{sizes[0]}-{sizes[1]}"
    if made := list(folder.glob(f"{index}-*.packed")):
        return made[0]
    folder.mkdir(parents=True, exist_ok=True)
    draw, rng = Draw(f"{seed} {index}"), np.random.default_rng([seed, index])
    arcs, families, shapes = draw.spread(*sizes), SPARSE + DENSE, cliffs.SPARSE + cliffs.DENSE
    turn = index % (len(families) + len(shapes))
    if turn < len(families):
        arguments = f"{families[turn](arcs, draw)} --seed {draw.randrange(2**31)}"
        name, problem = arguments.split()[0], generated(program, arguments, folder / "next")
    else:
        shape = shapes[turn - len(families)]
        name, problem = shape.__name__, shape(rng, arcs / (4e5 if shape in cliffs.DENSE else 1e5))
    problem, changes = varied(problem, draw, rng)
    return problem.write(folder / f"{index}-{'+'.join([name, *changes])}.packed")
