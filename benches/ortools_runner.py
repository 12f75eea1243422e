"""Times OR-Tools' SimpleMinCostFlow on a packed problem, and reports as runner/main.cpp does.

usage: ortools_runner.py --wall-limit|--cpu-limit SECONDS FILE.packed
"""

import math
import resource
import signal
import sys
import time
from pathlib import Path
from typing import Any

import numpy as np
from ortools.graph.python import min_cost_flow  # type: ignore[import-untyped, unused-ignore]

UNLIMITED = 2**63 - 1
AUTO_RUNS, AUTO_LEAST_SECONDS, AUTO_BUDGET_SECONDS = 5, 0.1, 1.0


def cpu_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_SELF)
    return usage.ru_utime + usage.ru_stime


def peak_mib() -> float:
    status = Path("/proc/self/status").read_text()
    peak, code = (int(status.split(field)[1].split()[0]) for field in ("VmHWM:", "RssFile:"))
    return (peak - code) / 1024


def load(path: str) -> tuple[Any, int]:
    """The solver, with lower bounds shifted to zero, and the cost that the shift took out."""
    with open(path, "rb") as file:
        tail, head, lower, upper, cost, supply = (
            np.fromfile(file, kind, int(np.fromfile(file, np.int64, 1)[0]))
            for kind in ("i4", "i4", "i8", "i8", "i8", "i8")
        )
    unlimited = upper == UNLIMITED
    shifted_cost = 0
    if lower.size:
        upper[~unlimited] -= lower[~unlimited]
        np.subtract.at(supply, tail, lower)
        np.add.at(supply, head, lower)
        shifted_cost = sum(int(lower[arc]) * int(cost[arc]) for arc in np.flatnonzero(lower))
    if unlimited.any():
        # OR-Tools has no unlimited arcs. Some optimum is made of paths from the supplies and of
        # negative cycles, each of which holds a limited arc and a negative one.
        in_cycles = upper[cost < 0] if (cost[unlimited] >= 0).all() else upper[~unlimited]
        upper[unlimited] = sum(supply[supply > 0].tolist()) + sum(in_cycles.tolist())
    solver = min_cost_flow.SimpleMinCostFlow()
    solver.add_arcs_with_capacity_and_unit_cost(tail, head, upper, cost)
    solver.set_nodes_supplies(np.arange(supply.size, dtype=np.int32), supply)
    return solver, shifted_cost


def main() -> None:
    limit_flag, limit, path = sys.argv[1:]
    timer = signal.ITIMER_PROF if limit_flag == "--cpu-limit" else signal.ITIMER_REAL
    baseline_mib = peak_mib()
    solver, shifted_cost = load(path)

    best_wall = best_cpu = math.inf
    runs, spent, mib = 0, 0.0, 0.0
    signal.setitimer(timer, float(limit))
    while spent < AUTO_LEAST_SECONDS or (runs < AUTO_RUNS and spent < AUTO_BUDGET_SECONDS):
        cpu_start, wall_start = cpu_seconds(), time.perf_counter()
        status = solver.solve()
        wall, cpu = time.perf_counter() - wall_start, cpu_seconds() - cpu_start
        if runs == 0:
            signal.setitimer(timer, 0)
            mib = peak_mib() - baseline_mib
        best_wall, best_cpu = min(best_wall, wall), min(best_cpu, cpu)
        runs, spent = runs + 1, spent + wall
    print(
        f"status={status.name.lower()} wall={best_wall:.6g} cpu={best_cpu:.6g}",
        f"objective={solver.optimal_cost() + shifted_cost} mib={mib:.1f} runs={runs}",
    )


if __name__ == "__main__":
    main()
