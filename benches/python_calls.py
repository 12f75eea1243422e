#!/usr/bin/env python3
"""Times the installed Python package beside scipy and networkx, with the conversion included."""

import argparse
import math
import time
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

import networkx as nx
import numpy as np
import scipy.optimize

from mcflow.compat.networkx import network_simplex
from mcflow.compat.scipy import linear_sum_assignment

NODES = 10_000


class Row(NamedTuple):
    problem: str
    peer: str
    theirs: float
    ours: float
    target: float


def seconds(call: Callable[[Any], Any], inputs: Sequence[Any]) -> tuple[float, list[Any]]:
    """The mean CPU time of a call, and the results."""
    start = time.process_time()
    results = [call(problem) for problem in inputs]
    return (time.process_time() - start) / len(inputs), results


def assignments(random: np.random.Generator) -> Iterator[Row]:
    # Many matrices, so that the processor cannot learn the branches of one.
    points = random.random((2000, 10, 2))
    moved = random.permuted(points, axis=1)
    kinds = {
        "uniform": random.random((2000, 10, 10)),
        "distances": np.linalg.norm(points[:, :, None] - moved[:, None], axis=3),
        "integers": random.integers(100, size=(2000, 10, 10)),
    }
    for kind, stack in kinds.items():
        matrices, best = list(stack), [math.inf, math.inf]
        for _ in range(15):
            costs = []
            for side, call in enumerate(
                [scipy.optimize.linear_sum_assignment, linear_sum_assignment]
            ):
                spent, pairs = seconds(call, matrices)
                best[side] = min(best[side], spent)
                costs.append([matrix[found].sum() for matrix, found in zip(matrices, pairs)])
            if not np.allclose(costs[0], costs[1], rtol=1e-9, atol=0):
                raise SystemExit(f"the costs differ on {kind}")
        yield Row(f"10 by 10 assignment, {kind}", "scipy", best[0], best[1], 1)


def network(random: np.random.Generator, ends: Any, terminals: int) -> Any:
    """Adds random data to the edges, and a dear ring that makes any demands feasible."""
    graph = nx.DiGraph()
    for tail, head in ends:
        capacity, weight = random.integers(1, 1000, 2).tolist()
        graph.add_edge(tail, head, capacity=capacity, weight=weight)
    nodes = list(graph)
    for tail, head in zip(nodes, nodes[1:] + nodes[:1]):
        graph.add_edge(tail, head, capacity=10**9, weight=10**4)
    for place, node in enumerate(random.choice(len(nodes), terminals, replace=False)):
        graph.nodes[nodes[node]]["demand"] = 500 * (-1) ** place
    return graph


def networks(random: np.random.Generator) -> Iterator[Row]:
    side = math.isqrt(NODES)
    graphs = {
        "random, 4 edges a node": (random.integers(NODES, size=(3 * NODES, 2)).tolist(), 200),
        "random, 8 edges a node": (random.integers(NODES, size=(7 * NODES, 2)).tolist(), 200),
        "grid": (nx.grid_2d_graph(side, side).to_directed().edges, 200),
    }
    for kind, (ends, terminals) in graphs.items():
        graph = network(random, ends, terminals)
        theirs, [(cost, _)] = seconds(nx.network_simplex, [graph])
        ours, results = seconds(network_simplex, [graph] * 3)
        if any(found != cost or nx.cost_of_flow(graph, flow) != cost for found, flow in results):
            raise SystemExit(f"the costs differ on {kind}")
        yield Row(f"{NODES:,} nodes, {kind}", "networkx", theirs, ours, 20)


def shown(time: float) -> str:
    return f"{time * 1e6:.2f} µs" if time < 1e-3 else f"{time:.3g} s"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=2026)
    parser.add_argument("--only", choices=["assignments", "networks"])
    arguments = parser.parse_args()
    print("| Problem | Peer | Its time | mcflow | Speed-up | Target |\n|---|---|---|---|---|---|")
    for suite in (assignments, networks):
        if arguments.only not in (None, suite.__name__):
            continue
        for row in suite(np.random.default_rng(arguments.seed)):
            ratio = row.theirs / row.ours
            verdict = f"{row.target}× {'met' if ratio >= row.target else 'missed'}"
            cells = [row.problem, row.peer, shown(row.theirs), shown(row.ours), f"{ratio:.2f}×"]
            print("|", " | ".join([*cells, verdict]), "|", flush=True)


if __name__ == "__main__":
    main()
