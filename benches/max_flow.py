#!/usr/bin/env python3
"""Benchmarks mcflow_max_flow_i64 beside PyMaxflow and OR-Tools, and prints a Markdown table.

Every clock runs from the arrays to the value. PyMaxflow gets opposite arcs already paired and the
terminals' arcs already summed; the others get plain arcs. Each time is the best of a few runs. A
peer is cut off once it is far behind, and a time marked > is such a bound. The last two columns
are our time with doubles, and through mcflow_solve_i64 with a return arc, over our time with
integers. The exit status is 1 if the values differ.
"""

import argparse
import ctypes
import multiprocessing
import signal
import sys
import time
from collections.abc import Callable
from multiprocessing.connection import Connection
from pathlib import Path
from statistics import geometric_mean
from typing import Any

import maxflow
import numpy as np
from numpy.typing import NDArray
from ortools.graph.python import max_flow

from max_flow_shapes import SHAPES, Shape
from measure import TARGET

Solver = Callable[[], float]
Clock = Callable[[], float]
# Doubles are the integers times this, so that they are not short decimals.
IRRATIONAL = 2**0.5


def call(function: Any, shape: Shape, *arguments: NDArray[Any] | int | None) -> None:
    """Calls an export, whose first arguments are the counts and the base."""
    tail = arguments[0]
    assert isinstance(tail, np.ndarray)
    passed = (it.ctypes if isinstance(it, np.ndarray) else it for it in arguments)
    if status := function(len(shape.terminal) + 2, ctypes.c_int64(len(tail)), 0, *passed):
        sys.exit(f"error: mcflow gave status {status}")


def ours(library: ctypes.CDLL, shape: Shape, *, is_real: bool = False) -> Solver:
    tail, head, whole = shape.arcs
    upper = whole * IRRATIONAL if is_real else whole
    function = library.mcflow_max_flow_f64 if is_real else library.mcflow_max_flow_i64
    source, value = len(shape.terminal), np.zeros(1, upper.dtype)
    side = np.zeros(source + 2, np.int8)

    def solve() -> float:
        call(function, shape, tail, head, upper, source, source + 1, None, None, side, value)
        return round(value[0] / IRRATIONAL) if is_real else int(value[0])

    return solve


def ours_as_arcs(library: ctypes.CDLL, shape: Shape) -> Solver:
    source = len(shape.terminal)
    last: list[Any] = [np.int32(source + 1), np.int32(source), np.iinfo(np.int64).max]
    tail, head, upper = (np.append(shape.arcs[part], last[part]) for part in range(3))
    cost, objective = np.zeros_like(upper), np.zeros(1, np.int64)
    cost[-1] = -1

    def solve() -> float:
        arrays = tail, head, None, upper, cost, None
        call(library.mcflow_solve_i64, shape, *arrays, None, None, None, objective)
        return -int(objective[0])

    return solve


def pymaxflow(shape: Shape) -> Solver:
    node = np.arange(len(shape.terminal))
    fed, drained = np.maximum(shape.terminal, 0), np.maximum(-shape.terminal, 0)

    def solve() -> float:
        graph = maxflow.Graph[int](len(node), len(shape.tail))
        graph.add_nodes(len(node))
        graph.add_edges(shape.tail, shape.head, shape.forward, shape.backward)
        graph.add_grid_tedges(node, fed, drained)
        return int(graph.maxflow())

    return solve


def ortools(shape: Shape) -> Solver:
    def solve() -> float:
        solver = max_flow.SimpleMaxFlow()
        solver.add_arcs_with_capacity(*shape.arcs)
        solver.solve(len(shape.terminal), len(shape.terminal) + 1)
        return int(solver.optimal_flow())

    return solve


def timed(solver: Solver, clock: Clock, limit: float) -> tuple[float, float | None]:
    """The best time and the value, or the limit and None. It runs in a process of its own."""

    def run(pipe: Connection) -> None:
        spent = 0.0
        for _ in range(5):
            signal.setitimer(signal.ITIMER_PROF, limit)
            start = clock()
            value = solver()
            seconds = clock() - start
            pipe.send((seconds, value))
            if (spent := spent + seconds) > 0.5:
                return

    reader, writer = multiprocessing.Pipe(duplex=False)
    process = multiprocessing.get_context("fork").Process(target=run, args=(writer,))
    process.start()
    process.join()
    if process.exitcode not in (0, -signal.SIGPROF):
        sys.exit("error: a solver failed")
    runs = []
    while reader.poll():
        runs.append(reader.recv())
    return min(runs, default=(limit, None))


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    add = parser.add_argument
    add("shapes", nargs="*", help=f"parts of names among {', '.join(SHAPES)}")
    add("--library", type=Path, default=TARGET / "release" / "libmcflow.so", help="ours, to time")
    add("--seed", type=int, default=2027, help="(default: 2027; tuning used 1)")
    add("--clock", choices=["wall", "cpu"], default="wall", help="cpu suits a busy machine")
    given = parser.parse_args()
    library = ctypes.CDLL(str(given.library))
    clock = time.perf_counter if given.clock == "wall" else time.thread_time
    print("| Problem | Arcs | Ours, ms | PyMaxflow | OR-Tools | Ratio | Doubles | As arcs |")
    print("|---|--:|--:|--:|--:|--:|--:|--:|")
    ratios = []
    for name, draw in SHAPES.items():
        if given.shapes and not any(part in name for part in given.shapes):
            continue
        shape = draw(np.random.default_rng(given.seed))
        solvers = ours(library, shape), ours(library, shape, is_real=True)
        own, real, arcs = (timed(it, clock, 20) for it in (*solvers, ours_as_arcs(library, shape)))
        peers = [timed(peer(shape), clock, 0.5 + 8 * own[0]) for peer in (pymaxflow, ortools)]
        values = {own[1], real[1], arcs[1]} | {value for _, value in peers if value is not None}
        if len(values) > 1 or None in values:
            sys.exit(f"error: {name} has the values {values}")
        ratios.append(min(seconds for seconds, _ in peers) / own[0])
        cells = [name, f"{len(shape.arcs[0]):,}"]
        cells += [f"{'>' * (value is None)}{1000 * spent:.1f}" for spent, value in (own, *peers)]
        cells += [f"{it:.2f}" for it in (ratios[-1], real[0] / own[0], arcs[0] / own[0])]
        print(f"| {' | '.join(cells)} |", flush=True)
    if not ratios:
        parser.error("no shape has such a name")
    print(f"\nThe best peer's time over ours: geometric mean {geometric_mean(ratios):.2f}", end="")
    print(f", worst {min(ratios):.2f}.")


if __name__ == "__main__":
    main()
