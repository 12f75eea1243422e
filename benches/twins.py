"""Twins of a problem: small changes that should not change how long it takes."""

import ctypes
import math
import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from arrays import UNLIMITED, Arrays
from measure import BenchmarkError

OPTIMAL, INFEASIBLE, UNBOUNDED, STOPPED = range(4)
# Doubles get amounts that are no short decimals, and costs that have no common unit at all.
AMOUNT_UNIT, COST_UNIT = 2**-3 * (1 + 2**-20), math.pi / 7
HUGE = 10**15


@dataclass
class Twin:
    problem: Arrays
    status: int = OPTIMAL
    options: str = ""
    is_real: bool = False


def big_m(plain: Arrays) -> Twin:
    return Twin(plain.with_arcs(plain.tail[0], plain.head[-1], 1, HUGE))


def huge_capacities(plain: Arrays) -> Twin:
    """10^15 stands for no limit, and one more arc has it, though it is too dear to use."""
    problem = replace(plain, upper=np.where(plain.upper >= 10**12, HUGE, plain.upper))
    return Twin(problem.with_arcs(plain.tail[0], len(plain.supply), HUGE, 1))


def infeasible(plain: Arrays) -> Twin:
    """A new node needs two units, and its one arc carries one."""
    problem = plain.with_arcs(plain.supply.argmax(), len(plain.supply), 1, 0)
    problem.supply[[int(plain.supply.argmax()), -1]] += (2, -2)
    return Twin(problem, INFEASIBLE)


def unbounded(plain: Arrays) -> Twin:
    ends = [plain.tail[len(plain.tail) // 2], plain.head[0]]
    return Twin(plain.with_arcs(ends, ends[::-1], UNLIMITED, [1, -2]), UNBOUNDED)


TWINS: dict[str, Callable[[Arrays], Twin]] = {
    "doubles": lambda plain: Twin(plain, is_real=True),
    "one big M": big_m,
    "huge capacities": huge_capacities,
    "infeasible": infeasible,
    "unbounded": unbounded,
    "balance=surplus": lambda plain: Twin(plain, options="balance=surplus"),
    "balance=partial": lambda plain: Twin(plain, options="balance=partial"),
}


def solve(library: ctypes.CDLL, twin: Twin, limit: float) -> tuple[int, float, float]:
    """The status, the objective in the plain problem's units, and the seconds of CPU time."""
    problem, kind = twin.problem, np.float64 if twin.is_real else np.int64
    numbers = problem.lower, problem.upper, problem.cost, problem.supply
    converted: list[Any] = [part.astype(kind) for part in numbers]
    lower, upper, cost, supply = converted
    if twin.is_real:
        upper[problem.upper == UNLIMITED] = np.inf
        lower, upper, supply = lower * AMOUNT_UNIT, upper * AMOUNT_UNIT, supply * AMOUNT_UNIT
        cost = cost * COST_UNIT * (1 + 1e-9 * np.sin(abs(cost)))
    tail, head = problem.tail.astype(np.int32), problem.head.astype(np.int32)
    flow, potential, objective = (np.ones(size, kind) for size in (len(tail), len(supply), 1))
    given, taken = (
        [ctypes.c_void_p(part.ctypes.data if len(part) else None) for part in parts]
        for parts in ((tail, head, lower, upper, cost, supply), (flow, potential, objective))
    )
    call = library.mcflow_solve_f64 if twin.is_real else library.mcflow_solve_i64
    options = f"time-limit={limit} {twin.options}".encode()
    start = time.process_time()
    status = call(len(supply), ctypes.c_int64(len(tail)), 0, *given, options, *taken)
    seconds = time.process_time() - start
    return status, objective[0] / (AMOUNT_UNIT * COST_UNIT if twin.is_real else 1), seconds


def ratios(path: Path, name: str, plain: Arrays, limit: float) -> dict[str, float]:
    """Each twin's time over the plain problem's. One that reaches the limit gives a lower bound."""
    library = ctypes.CDLL(str(path))
    runs = [solve(library, Twin(plain), limit) for _ in range(2)]
    optimum, plain_seconds = runs[0][1], min(run[2] for run in runs)
    found = {}
    for kind, make in TWINS.items():
        twin = make(plain)
        status, objective, seconds = solve(library, twin, limit)
        is_equal = status != OPTIMAL or math.isclose(objective, optimum, rel_tol=1e-7, abs_tol=1e-3)
        if status not in (twin.status, STOPPED) or not is_equal:
            raise BenchmarkError(f"{name}, {kind}: status {status}, {objective} for {optimum}")
        if seconds > 1.3 * plain_seconds and status != STOPPED:
            seconds = min(seconds, solve(library, twin, limit)[2])
        found[kind] = seconds / plain_seconds
    return found
