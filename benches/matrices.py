#!/usr/bin/env python3
"""Benchmarks transport beside POT, and assignment beside scipy, lap and lapjv, as Markdown tables.

Every clock runs from the arrays to the value, and each time is the best of a few runs. A peer is
cut off once it is far behind, and a time marked > is such a bound. The last two columns are our
time on the matrix stored by columns, and on its arcs through mcflow_solve_f64, over our time by
rows. The exit status is 1 if the values differ.
"""

import argparse
import ctypes
import multiprocessing
import resource
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from multiprocessing.connection import Connection
from pathlib import Path
from statistics import geometric_mean
from typing import Any

import lap
import lapjv
import numpy as np
import ot
from scipy.optimize import linear_sum_assignment

from matrix_shapes import ASSIGNMENT, TRANSPORT, Array
from measure import TARGET

Solver = Callable[[], float]
Timing = tuple[float, float | None]
LONG = ctypes.c_int64
# Larger matrices are not also timed as arcs.
MOST_ARCS = 5_000_000
SQUARED_DISTANCES = """
int fill(const double **at, int row, int first, int count, double *restrict cost) {
    const double x = at[0][row], y = at[1][row], *to_x = at[2] + first, *to_y = at[3] + first;
    for (int k = 0; k < count; k++)
        cost[k] = (x - to_x[k]) * (x - to_x[k]) + (y - to_y[k]) * (y - to_y[k]);
    return 0;
}
"""


def bound(function: Any, *arguments: Any) -> Solver:
    """Calls an export whose last argument is the objective."""
    value = ctypes.c_double()
    passed = [it.ctypes if isinstance(it, np.ndarray) else it for it in arguments]

    def solve() -> float:
        if status := function(*passed, ctypes.byref(value)):
            sys.exit(f"error: mcflow gave status {status}")
        return value.value

    return solve


def ours(library: ctypes.CDLL, cost: Array, *masses: Array) -> Solver:
    matrix = (*cost.shape, 0, cost, *(LONG(step // 8) for step in cost.strides))
    potentials = [np.empty(count) for count in cost.shape]
    if not masses:
        partner = np.empty(len(cost), np.int32)
        return bound(library.mcflow_assign_f64, *matrix, None, partner, *potentials)
    pairs = [np.empty(sum(cost.shape), kind) for kind in (np.int32, np.int32, float)]
    return bound(library.mcflow_transport_f64, *matrix, *masses, None, None, *pairs, *potentials)


def ours_as_arcs(library: ctypes.CDLL, cost: Array, *masses: Array) -> Solver:
    if not masses and cost.shape[0] < cost.shape[1]:
        cost = cost.T
    supply, demand = masses or (np.ones(count) for count in cost.shape)
    tail, head = np.indices(cost.shape, np.int32).reshape(2, -1)
    network = (tail, head + len(supply), None, None, cost.ravel(), np.append(supply, -demand))
    options = None if masses or len(supply) == len(demand) else b"balance=surplus"
    sizes = (sum(cost.shape), LONG(cost.size), 0)
    return bound(library.mcflow_solve_f64, *sizes, *network, options, None, None)


def peers(cost: Array, *masses: Array) -> dict[str, Solver]:
    if masses:
        return {"POT": lambda: float(ot.emd2(*masses, cost, numItermax=10**10))}
    rows, is_square = np.arange(len(cost)), cost.shape[0] == cost.shape[1]
    solvers: dict[str, Solver] = {
        "scipy": lambda: float(cost[linear_sum_assignment(cost)].sum()),
        "lap": lambda: float(lap.lapjv(cost, extend_cost=not is_square)[0]),
    }
    if is_square:
        solvers["lapjv"] = lambda: float(cost[rows, lapjv.lapjv(cost, force_doubles=True)[0]].sum())
    return solvers


def timed(solve: Solver, limit: float = 0) -> Timing:
    """The least CPU time and the value. With a limit, it runs in a process that may be cut off."""

    def repeat() -> Timing:
        times: list[float] = []
        while not times or (sum(times) < 0.2 and len(times) < 200):
            if limit:
                signal.setitimer(signal.ITIMER_PROF, limit)
            # With a timer set, the process's own clock moves only in ticks.
            start = time.thread_time()
            value = solve()
            times.append(time.thread_time() - start)
        return min(times), value

    def report(pipe: Connection) -> None:
        pipe.send(repeat())

    if not limit:
        return repeat()
    receiver, sender = multiprocessing.Pipe(duplex=False)
    child = multiprocessing.get_context("fork").Process(target=report, args=(sender,))
    child.start()
    child.join()
    if child.exitcode not in (0, -signal.SIGPROF):
        sys.exit("error: a peer failed")
    return receiver.recv() if receiver.poll() else (limit, None)


def agree(value: float | None, other: float | None) -> bool:
    return value is None or other is None or abs(value - other) <= 1e-8 * abs(value) + 1e-13


def table(library: ctypes.CDLL, shapes: dict[str, Any], seed: int) -> bool:
    print("| Matrix | Ours, ms | Best peer | Its ms | Ratio | By columns | As arcs |")
    print("|---|--:|---|--:|--:|--:|--:|")
    ratios, is_right = [], True
    for name, make in shapes.items():
        made = make(np.random.default_rng(seed))
        cost, *masses = made if isinstance(made, tuple) else (made,)
        seconds, value = timed(ours(library, cost, *masses))
        twins = [timed(ours(library, np.asfortranarray(cost), *masses))]
        if cost.size <= MOST_ARCS:
            twins.append(timed(ours_as_arcs(library, cost, *masses)))
        best, peer, mark = min(40 * seconds, 12) + 0.05, "all", ">"
        for rival, solve in peers(cost, *masses).items():
            taken, found = timed(solve, best + 0.05)
            if not agree(value, found):
                print(f"{name}: {rival} gives {found}, and mcflow {value}", file=sys.stderr)
                is_right = False
            if found is not None and taken < best:
                best, peer, mark = taken, rival, ""
        is_right &= all(agree(value, twin[1]) for twin in twins)
        ratios.append(best / seconds)
        others = " | ".join(
            [f"{twin[0] / seconds:.1f}" for twin in twins] + [""] * (2 - len(twins))
        )
        times = f"{seconds * 1e3:.3g} | {peer} | {mark}{best * 1e3:.4g} | {mark}{ratios[-1]:.1f}"
        print(f"| {name} | {times} | {others} |", flush=True)
    print(f"\nGeometric mean {geometric_mean(ratios):.1f}, worst {min(ratios):.1f}.\n")
    return is_right


def never_stored(library: ctypes.CDLL, sides: list[int], seed: int) -> bool:
    """Points in the plane, through a callback in C. POT takes only the first size."""
    with tempfile.TemporaryDirectory() as folder:
        command = ["cc", "-O3", "-march=native", "-shared", "-xc", "-", "-o", f"{folder}/fill.so"]
        subprocess.run(command, input=SQUARED_DISTANCES, text=True, check=True)
        fill = ctypes.CDLL(f"{folder}/fill.so").fill
    print("| Points a side | Ours, s | Peak MiB added | POT's emd2_lazy, s | Ratio |")
    print("|--:|--:|--:|--:|--:|")
    is_right, before = True, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    for side in sides:
        rng = np.random.default_rng(seed)
        a, b, mass = rng.normal(size=(2, side)), rng.random((2, side)), np.full(side, 1 / side)
        at = np.array([axis.ctypes.data for axis in (*a, *b)], np.uintp)
        arguments = (side, side, 0, fill, at, mass, mass, *[None] * 7)
        seconds, value = timed(bound(library.mcflow_transport_callback_f64, *arguments))
        added = (resource.getrusage(resource.RUSAGE_SELF).ru_maxrss - before) / 1024
        peer = " | "
        if side == sides[0]:
            start = time.thread_time()
            found = ot.emd2_lazy(a.T.copy(), b.T.copy(), numItermax=10**10, return_matrix=False)
            taken = time.thread_time() - start
            is_right, peer = agree(value, float(found)), f"{taken:.3g} | {taken / seconds:.1f}"
        print(f"| {side} | {seconds:.3g} | {added:.0f} | {peer} |", flush=True)
    return is_right


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("work", choices=["transport", "assignment", "never-stored"])
    parser.add_argument("--only", default="", help="the matrices whose names hold this text")
    parser.add_argument("--seed", type=int, default=2027, help="tuning used seed 1")
    parser.add_argument("--sides", type=int, nargs="+", default=[4000, 50_000])
    parser.add_argument("--library", type=Path, default=TARGET / "release/libmcflow.so")
    arguments = parser.parse_args()
    library = ctypes.CDLL(str(arguments.library))
    if arguments.work == "never-stored":
        sys.exit(not never_stored(library, arguments.sides, arguments.seed))
    shapes: dict[str, Any] = TRANSPORT if arguments.work == "transport" else ASSIGNMENT
    chosen = {name: make for name, make in shapes.items() if arguments.only in name}
    sys.exit(not table(library, chosen, arguments.seed))


if __name__ == "__main__":
    main()
