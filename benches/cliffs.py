"""Shapes that have each made some method, or some choice of method, fall far behind.

Each takes a source of random numbers, and a `scale` that multiplies its number of arcs.
"""

from collections.abc import Callable

import numpy as np
from numpy import arange, concatenate
from numpy.random import Generator

from arrays import Arrays, Integers

# What people write for an arc without a limit.
HUGE = 10**12


def huge(arcs: int) -> Integers:
    return np.full(arcs, HUGE)


def matrix(cost: Integers, supply: Integers, demand: Integers) -> Arrays:
    tail, head = np.indices(cost.shape).reshape(2, -1)
    supplies = concatenate([supply, -demand])
    return Arrays(tail, head + len(supply), huge(cost.size), cost.ravel(), supplies)


def grid(side: int) -> tuple[Integers, Integers]:
    cell = arange(side * side).reshape(side, side)
    first = concatenate([cell[:, :-1].ravel(), cell[:-1].ravel()])
    second = concatenate([cell[:, 1:].ravel(), cell[1:].ravel()])
    return concatenate([first, second]), concatenate([second, first])


def scattered(rng: Generator, nodes: int) -> Integers:
    amount = rng.integers(0, 100, nodes)
    return np.asarray(amount - rng.permutation(amount), np.int64)


def supply_of(nodes: int, tail: Integers, head: Integers, flow: Integers) -> Integers:
    supply = np.zeros(nodes, np.int64)
    np.add.at(supply, tail, flow)
    np.subtract.at(supply, head, flow)
    return supply


def random_network(rng: Generator, cost: Integers, nodes: int) -> Arrays:
    tail, head = rng.integers(0, nodes, (2, len(cost)))
    upper = rng.integers(1, 1000, len(cost))
    flow = upper * (rng.random(len(cost)) < 0.2) // 2
    return Arrays(tail, head, upper, cost, supply_of(nodes, tail, head, flow))


def bells(rng: Generator, scale: float) -> Arrays:
    """Transport between two bell curves on a line."""
    side = int(1000 * scale**0.5)
    x = arange(side)
    curves = [
        np.exp(-(((x / side - mean) / width) ** 2)) for mean, width in ((0.25, 0.08), (0.6, 0.13))
    ]
    supply, demand = ((mass / mass.sum() * 1e9).astype(np.int64) for mass in curves)
    demand[demand.argmax()] += supply.sum() - demand.sum()
    return matrix((x[:, None] - x) ** 2, supply, demand)


def clusters(rng: Generator, scale: float) -> Arrays:
    """Assignment between points in clusters of unequal sizes."""
    side = int(1000 * scale**0.5)
    centres, ones = rng.random((6, 2)) * 100, np.ones(side, np.int64)
    a, b = (
        centres[rng.choice(6, side, p=rng.dirichlet(np.ones(6)))] + rng.normal(size=(side, 2))
        for _ in range(2)
    )
    return matrix((((a[:, None] - b) ** 2).sum(2) * 1000).astype(np.int64), ones, ones)


def forbidden_pair(rng: Generator, scale: float) -> Arrays:
    """Plain dense transport, but one cost is 10^14."""
    side = int(1000 * scale**0.5)
    a, b = rng.random((2, side, 2))
    supply = rng.integers(1, 200, side)
    cost = (((a[:, None] - b) ** 2).sum(2) * 1e6).astype(np.int64)
    cost[0, 5] = 10**14
    return matrix(cost, supply, rng.permutation(supply))


def dear_arc(rng: Generator, scale: float) -> Arrays:
    """A random network, one of whose arcs costs a hundred times the rest."""
    cost = np.append(rng.integers(-5000, 5000, int(95000 * scale)), 10**6)
    return random_network(rng, cost, int(20000 * scale))


def wide_costs(rng: Generator, scale: float) -> Arrays:
    """A random network whose costs span 36 bits."""
    cost = (2 ** (rng.random(int(120000 * scale)) * 36)).astype(np.int64)
    return random_network(rng, cost, int(20000 * scale))


def slack(rng: Generator, scale: float) -> Arrays:
    """A capacitated grid in which every node may miss its supply at a penalty."""
    side = int(140 * scale**0.5)
    (tail, head), each, hub = grid(side), arange(side * side), side * side
    upper, cost = rng.integers(10, 100, len(tail)), rng.integers(1, 100, len(tail))
    plain = Arrays(tail, head, upper, cost, scattered(rng, len(each)))
    return plain.with_arcs(each, hub, HUGE, 10**7).with_arcs(hub, each, HUGE, 10**7)


def lot_sizes(rng: Generator, scale: float) -> Arrays:
    """Production and stock over many periods."""
    n = int(20000 * scale)
    period, demand = arange(n), rng.integers(0, 100, n) * (arange(n) >= 20)
    upper, cost = rng.integers(60, 120, n), rng.integers(100, 2000, n)
    making = Arrays(np.full(n, n), period, upper, cost, np.append(-demand, demand.sum()))
    return making.with_arcs(period[:-1], period[1:], HUGE, rng.integers(1, 3, n - 1))


def project(rng: Generator, scale: float) -> Arrays:
    """The dual of a project schedule."""
    nodes = int(20000 * scale)
    tail = np.repeat(arange(nodes - 1), 3)
    head = np.minimum(nodes - 1, tail + rng.integers(1, 20, len(tail)))
    head[::3] = tail[::3] + 1
    cost, flow = -rng.integers(1, 100, len(tail)), rng.integers(0, 3, len(tail))
    return Arrays(tail, head, huge(len(tail)), cost, supply_of(nodes, tail, head, flow))


def components(rng: Generator, scale: float) -> Arrays:
    """Many separate networks of 20 nodes."""
    count = int(1000 * scale)
    tail, head = rng.integers(0, count, 100 * count) * 20 + rng.integers(0, 20, (2, 100 * count))
    upper, cost = rng.integers(1, 1000, len(tail)), rng.integers(-100, 1000, len(tail))
    flow = rng.integers(0, upper + 1)
    return Arrays(tail, head, upper, cost, supply_of(20 * count, tail, head, flow))


def convex(rng: Generator, scale: float) -> Arrays:
    """A grid whose quadratic costs are written as 100 parallel arcs each."""
    side = int(24 * scale**0.5)
    tail, head = grid(side)
    piece = np.tile(arange(100), len(tail))
    upper = np.where(piece == 99, HUGE, 1)
    cost = (2 * piece + 1) * np.repeat(rng.integers(1, 50, len(tail)), 100)
    return Arrays(np.repeat(tail, 100), np.repeat(head, 100), upper, cost, scattered(rng, side**2))


def most_flow(rng: Generator, scale: float) -> Arrays:
    """The cheapest maximum flow across a grid, as people write it: a return arc of cost -M."""
    side = int(140 * scale**0.5)
    (tail, head), row, source = grid(side), arange(side) * side, side * side
    upper, cost = rng.integers(10, 100, len(tail)), rng.integers(1, 100, len(tail))
    return (
        Arrays(tail, head, upper, cost, np.zeros(source, np.int64))
        .with_arcs(source, row, HUGE, 0)
        .with_arcs(row + side - 1, source + 1, HUGE, 0)
        .with_arcs(source + 1, source, HUGE, -(10**8))
    )


Shape = Callable[[Generator, float], Arrays]
DENSE: list[Shape] = [bells, clusters, forbidden_pair, convex]
SPARSE: list[Shape] = [dear_arc, wide_costs, slack, lot_sizes, project, components, most_flow]
