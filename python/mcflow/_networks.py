"""Problems on a list of arcs."""

import operator
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from . import _arrays as arrays
from . import _native
from ._arrays import Array, Option, Sparse


@dataclass(slots=True, eq=False)
class Solution:
    """A cheapest flow, and the potentials that prove it."""

    objective: int | float
    """The sum of `cost * flow`. For integer data it is an exact `int`."""
    flow: Array
    """The flow on each arc."""
    potential: Array
    """For each node. An arc's reduced cost is `cost - potential[tail] + potential[head]`."""
    surplus: int | float
    """The supply that the option `balance` left at its sources."""
    shortfall: int | float
    """The demand that the option `balance` left unmet."""
    statistics: dict[str, Any] = field(repr=False)
    """The `method` that ran, its `time` in seconds, and its counts."""


@dataclass(slots=True, eq=False)
class MaxFlow:
    """A maximum flow, and the minimum cut that proves it."""

    value: int | float
    """The amount that reaches the sink. For integer data it is an exact `int`."""
    flow: Array
    """The flow on each arc."""
    is_source_side: NDArray[np.bool_]
    """For each node, whether it is in the smallest source side of a minimum cut."""


@dataclass(slots=True)
class Path:
    """A path or a cycle that carries part of a flow."""

    amount: int | float
    nodes: list[int]
    """The nodes in order. A cycle ends where it starts."""
    arcs: list[int]
    """`arcs[i]` carries the amount from `nodes[i]` to `nodes[i + 1]`."""

    @property
    def is_cycle(self) -> bool:
        return self.nodes[0] == self.nodes[-1]


class Network(NamedTuple):
    """The arrays as the library reads them."""

    nodes: int
    tail: Array
    head: Array
    lower: Array | None
    upper: Array | None
    cost: Array
    supply: Array | None


def _arcs(
    tail: Any, head: Any, name: str, values: Any, nodes: int | None
) -> tuple[Array, Array, Array, int | None]:
    """Tails, heads, the argument `name` and the number of nodes, from arrays or a sparse matrix."""
    if arrays.is_sparse(tail):
        if head is not None or values is not None:
            raise TypeError(f"a sparse matrix stands for tail, head and {name}; name the others")
        if len(tail.shape) != 2 or tail.shape[0] != tail.shape[1]:
            raise ValueError(f"a network's matrix must be square, not of shape {tail.shape}")
        entries = tail.tocoo()
        tail, head, values = entries.row, entries.col, entries.data
        nodes = entries.shape[0] if nodes is None else nodes
    elif head is None or values is None:
        raise TypeError(f"give tail, head and {name}, or one sparse matrix in their place")
    tail, head = arrays.indices("tail", tail), arrays.indices("head", head)
    return tail, head, arrays.read(name, values), nodes


def _bound(name: str, values: Any, tail: Array, head: Array) -> Array | None:
    """A bound for each arc. A sparse matrix gives its entry at (tail, head)."""
    if arrays.is_sparse(values):
        values = np.asarray(values.tocsr()[tail, head]).ravel() if len(tail) else []
    return arrays.read_optional(name, values)


def network(
    tail: ArrayLike | Sparse,
    head: ArrayLike | None,
    cost: ArrayLike | None,
    supply: ArrayLike | None,
    lower: ArrayLike | Sparse | None,
    upper: ArrayLike | Sparse | None,
    nodes: int | None,
    dtype: DTypeLike | None = None,
    narrowest: DTypeLike = np.int32,
) -> Network:
    tail, head, cost, nodes = _arcs(tail, head, "cost", cost, nodes)
    lower, upper = _bound("lower", lower, tail, head), _bound("upper", upper, tail, head)
    supply = arrays.read_optional("supply", supply)
    if dtype is None:
        dtype = np.promote_types(arrays.common_type(cost, supply, lower, limit=upper), narrowest)
    nodes, arcs = arrays.node_count(nodes, tail, head, supply), len(tail)
    return Network(
        nodes,
        tail,
        head,
        arrays.optional_vector("lower", lower, dtype, arcs),
        arrays.optional_vector("upper", upper, dtype, arcs, is_limit=True),
        arrays.vector("cost", cost, dtype, arcs),
        arrays.optional_vector("supply", supply, dtype, nodes),
    )


def solve(
    tail: ArrayLike | Sparse,
    head: ArrayLike | None = None,
    cost: ArrayLike | None = None,
    supply: ArrayLike | None = None,
    *,
    lower: ArrayLike | Sparse | None = None,
    upper: ArrayLike | Sparse | None = None,
    nodes: int | None = None,
    **options: Option,
) -> Solution:
    """Finds a cheapest flow.

    Arc `i` leads from node `tail[i]` to node `head[i]`, counted from 0. It carries between
    `lower[i]` (by default 0) and `upper[i]` (by default no limit), at `cost[i]` a unit. At each
    node, outflow minus inflow is `supply`, so a demand is negative. One number may stand for a
    whole array. A square sparse matrix of costs may stand for `tail`, `head` and `cost`; its arcs
    are in the order of its `tocoo()`.

    Other keywords are options, such as `algorithm="simplex"`, `maximize=True` or `time_limit=5`.

    Raises InfeasibleError, UnboundedError, or TimeoutError when the time limit passes.
    """
    problem = network(tail, head, cost, supply, lower, upper, nodes)
    return Solution(*_native.solve(problem, arrays.settings(options)))


def max_flow(
    tail: ArrayLike | Sparse,
    head: ArrayLike | None = None,
    upper: ArrayLike | None = None,
    *,
    source: int,
    sink: int,
    nodes: int | None = None,
    **options: Option,
) -> MaxFlow:
    """Finds a maximum flow from `source` to `sink`, and a minimum cut.

    The arguments are as in `solve`. A square sparse matrix of capacities may stand for `tail`,
    `head` and `upper`. Raises UnboundedError if a path of unlimited arcs joins the two nodes.
    """
    tail, head, upper, nodes = _arcs(tail, head, "upper", upper, nodes)
    source, sink = operator.index(source), operator.index(sink)
    if nodes is None:
        nodes = max(arrays.node_count(None, tail, head), source + 1, sink + 1)
    nodes = arrays.node_count(nodes, tail, head)
    upper = arrays.vector("upper", upper, arrays.common_type(limit=upper), len(tail), is_limit=True)
    found = _native.max_flow(nodes, tail, head, upper, source, sink, arrays.settings(options))
    return MaxFlow(*found)


def paths(
    tail: ArrayLike | Sparse,
    head: ArrayLike | None = None,
    flow: ArrayLike | None = None,
    supply: ArrayLike | None = None,
) -> list[Path]:
    """Splits a flow into paths and cycles, whose amounts add up to it on every arc.

    Each path leads from a node that sends more than it receives to one that receives more than it
    sends. The paths come first, in the order of their first nodes, and then the cycles. A negative
    flow runs from the head to the tail. If `supply` is given, a flow that sends or takes more than
    that at some node is an error.
    """
    tail, head, flow, nodes = _arcs(tail, head, "flow", flow, None)
    supply = arrays.read_optional("supply", supply)
    dtype = np.promote_types(arrays.common_type(flow, supply), np.int64)
    nodes = arrays.node_count(nodes, tail, head, supply)
    flow = arrays.vector("flow", flow, dtype, len(tail))
    supply = arrays.optional_vector("supply", supply, dtype, nodes)
    found = _native.paths(nodes, tail, head, flow, supply)
    amounts, starts, all_nodes, all_arcs = (array.tolist() for array in found)
    return [
        Path(amounts[path], all_nodes[start + path : end + path + 1], all_arcs[start:end])
        for path, (start, end) in enumerate(pairwise(starts))
    ]
