"""networkx's minimum-cost flow functions."""

import math
from collections.abc import Hashable, Iterator
from decimal import Decimal
from fractions import Fraction
from itertools import islice
from operator import mul
from typing import Any, NamedTuple

import networkx as nx
import numpy as np

import mcflow
from mcflow._arrays import Array

__all__ = ["max_flow_min_cost", "min_cost_flow", "min_cost_flow_cost", "network_simplex"]

_Flows = dict[Any, dict[Any, Any]]
# The largest capacity that the library does not read as unlimited.
_MOST = 2**63 - 2


def network_simplex(
    G: Any,
    demand: Hashable = "demand",
    capacity: Hashable = "capacity",
    weight: Hashable = "weight",
    *,
    backend: str | None = None,
) -> tuple[Any, _Flows]:
    """Returns the least cost of meeting the demands in G, and the flows as `flows[u][v]`.

    Raises NetworkXUnfeasible, NetworkXUnbounded, or NetworkXError for an infinite demand or weight.
    """
    edges, flow = _solve(G, demand, capacity, weight)
    return edges.cost_of(flow), _by_edge(G, iter(flow))


def min_cost_flow(
    G: Any,
    demand: Hashable = "demand",
    capacity: Hashable = "capacity",
    weight: Hashable = "weight",
    *,
    backend: str | None = None,
) -> _Flows:
    """The flows of `network_simplex`."""
    return _by_edge(G, iter(_solve(G, demand, capacity, weight)[1]))


def min_cost_flow_cost(
    G: Any,
    demand: Hashable = "demand",
    capacity: Hashable = "capacity",
    weight: Hashable = "weight",
    *,
    backend: str | None = None,
) -> Any:
    """The cost of `network_simplex`."""
    edges, flow = _solve(G, demand, capacity, weight)
    return edges.cost_of(flow)


def max_flow_min_cost(
    G: Any,
    s: Hashable,
    t: Hashable,
    capacity: Hashable = "capacity",
    weight: Hashable = "weight",
    *,
    backend: str | None = None,
) -> _Flows:
    """Returns the cheapest of the maximum flows from s to t, as `flows[u][v]`."""
    if G.is_multigraph():
        raise nx.NetworkXError("MultiGraph and MultiDiGraph not supported (yet).")
    for node in (s, t):
        if node not in G:
            raise nx.NetworkXError(f"node {node} not in graph")
    if s == t:
        raise nx.NetworkXError("source and sink are the same node")
    edges = _Edges(G, capacity, weight)
    source, sink = edges.number[s], edges.number[t]
    # As in networkx, the demands of the other nodes still hold.
    demands = [amount for _, amount in G.nodes(data="demand", default=0)]
    demands[source] = demands[sink] = 0
    amounts = edges.amounts(demands)
    capacities = np.maximum(amounts.capacity, 0)
    try:
        most = mcflow.max_flow(edges.tail, edges.head, capacities, source=source, sink=sink).value
    except mcflow.UnboundedError as error:
        raise nx.NetworkXUnbounded("Infinite capacity path, flow unbounded above.") from error
    amounts.demand[[source, sink]] = -most, most
    return _by_edge(G, iter(edges.cheapest_flow(amounts)))


def _solve(
    graph: Any, demand: Hashable, capacity: Hashable, weight: Hashable
) -> tuple["_Edges", list[Any]]:
    if not graph.is_directed():
        raise nx.NetworkXNotImplemented("not implemented for undirected type")
    if len(graph) == 0:
        raise nx.NetworkXError("graph has no nodes")
    edges = _Edges(graph, capacity, weight)
    demands = [amount for _, amount in graph.nodes(data=demand, default=0)]
    return edges, edges.cheapest_flow(edges.amounts(demands))


def _by_edge(graph: Any, flow: Iterator[Any]) -> _Flows:
    """Deals the flows out in the order in which `_Edges` read them."""
    # zip stops at the end of its first argument, and so takes no flow too many.
    if graph.is_multigraph():
        return {
            tail: {head: dict(zip(keys, flow)) for head, keys in heads.items()}
            for tail, heads in graph.adjacency()
        }
    return {tail: dict(zip(heads, flow)) for tail, heads in graph.adjacency()}


class _Amounts(NamedTuple):
    """Demands and capacities, both int64 or both float64. Integers count units of `1 / scale`."""

    demand: Array
    capacity: Array
    scale: int = 1
    is_clipped: Array | None = None


class _Edges:
    """A graph's edges in the order of its adjacency. An undirected edge counts once each way."""

    def __init__(self, graph: Any, capacity: Hashable, weight: Hashable) -> None:
        self.graph = graph
        self.number = number = {node: index for index, node in enumerate(graph)}
        rows = dict(graph.adjacency())
        heads = [number[head] for row in rows.values() for head in row]
        data = [entry for row in rows.values() for entry in row.values()]
        tails = np.array([number[tail] for tail in rows], np.int32)
        self.tail = np.repeat(tails, [len(row) for row in rows.values()])
        self.head = np.array(heads, np.int32)
        if graph.is_multigraph():
            counts = np.array([len(keys) for keys in data], np.intp)
            self.tail, self.head = np.repeat(self.tail, counts), np.repeat(self.head, counts)
            data = [entry for keys in data for entry in keys.values()]
        self.capacities = [entry.get(capacity, math.inf) for entry in data]
        self.weights = [entry.get(weight, 0) for entry in data]

    def cost_of(self, flow: list[Any]) -> Any:
        return sum(map(mul, self.weights, flow))

    def amounts(self, demands: list[Any]) -> _Amounts:
        demand, capacity = np.array(demands), np.array(self.capacities)
        if demand.dtype.kind in "fO":
            for node, amount in zip(self.graph, demands):
                if abs(amount) == math.inf:
                    raise nx.NetworkXError(f"node {node!r} has infinite demand")
        if demand.dtype.kind == "i" and capacity.dtype.kind in "if":
            is_unlimited = capacity == math.inf
            finite = np.where(is_unlimited, 0, capacity)
            if np.all(np.abs(finite) < 2**53) and np.all(finite == np.floor(finite)):
                whole = np.where(is_unlimited, _MOST + 1, finite.astype(np.int64))
                return _Amounts(demand.astype(np.int64), whole)
        if _has_floats(demands) or not all(map(_is_whole_or_exact, self.capacities)):
            return _Amounts(_doubles(demands), _doubles(self.capacities))
        # What is left is rare: huge integers, fractions and decimals.
        is_unlimited = np.array([amount == math.inf for amount in self.capacities], bool)
        limits = [0 if amount == math.inf else max(amount, -1) for amount in self.capacities]
        units, scale = _in_units(demands + limits)
        demand, capacity = np.split(np.array(units, object), [len(demands)])
        whole = np.where(is_unlimited, _MOST + 1, np.clip(capacity, -1, _MOST).astype(np.int64))
        return _Amounts(demand.astype(np.int64), whole, scale, capacity > _MOST)

    def cheapest_flow(self, amounts: _Amounts) -> list[Any]:
        demand, capacity = amounts.demand, amounts.capacity
        is_exact = demand.dtype.kind == "i"
        cost = self._costs(capacity, is_exact)
        if is_exact and sum(demand.tolist()) != 0:
            raise nx.NetworkXUnfeasible("total node demand is not zero")
        for edge in np.flatnonzero(capacity < 0)[:1]:
            raise nx.NetworkXUnfeasible(f"edge {self._name(edge)} has negative capacity")
        upper = capacity
        if is_exact and cost.dtype.kind == "f":
            upper = np.where(capacity > _MOST, math.inf, capacity)
        try:
            solve = _solve_by_digits if cost.dtype == object else mcflow.solve
            flow = solve(self.tail, self.head, cost, -demand, upper=upper).flow
        except mcflow.InfeasibleError as error:
            is_balanced = is_exact or abs(demand.sum()) <= 1e-12 * np.abs(demand).sum()
            cause = "no flow satisfies all node demands"
            cause = cause if is_balanced else "total node demand is not zero"
            raise nx.NetworkXUnfeasible(cause) from error
        except mcflow.UnboundedError as error:
            raise nx.NetworkXUnbounded("negative cycle with infinite capacity found") from error
        if amounts.is_clipped is not None and np.any(flow[amounts.is_clipped] >= _MOST):
            raise OverflowError("the flow on an edge with a capacity needs more than 64 bits")
        flows: list[Any] = flow.tolist()
        if is_exact and flow.dtype.kind == "f":
            flows = list(map(int, flows))
        return flows if amounts.scale == 1 else self._from_units(flows, amounts.scale)

    def _costs(self, capacity: Array, is_exact: bool) -> Array:
        cost = np.array(self.weights)
        if cost.dtype.kind == "i" and is_exact:
            return cost.astype(np.int64, copy=False)
        for edge in np.flatnonzero(np.abs(np.array(self.weights, object)) == math.inf):
            if capacity[edge] != 0:
                raise nx.NetworkXError(f"edge {self._name(edge)} has infinite weight")
            self.weights[edge] = 0
        if not is_exact or _has_floats(self.weights):
            return _doubles(self.weights)
        return np.array(_in_units(self.weights)[0], object)

    def _from_units(self, units: list[int], scale: int) -> list[Any]:
        """Flows as decimals if the graph has any, since those do not mix with fractions."""
        data = [*self.capacities, *self.weights]
        data += [value for _, entry in self.graph.nodes(data=True) for value in entry.values()]
        kind = Decimal if any(isinstance(value, Decimal) for value in data) else Fraction
        return [kind(amount) / scale for amount in units]

    def _name(self, edge: np.integer[Any]) -> str:
        keys = {"keys": True} if self.graph.is_multigraph() else {}
        edges = self.graph.to_directed(as_view=True).edges(**keys)
        return repr(next(islice(edges, int(edge), None)))


def _solve_by_digits(
    tail: Array, head: Array, cost: Array, supply: Array, *, upper: Array
) -> mcflow.Solution:
    """An optimal flow for integer costs of any size, whose bits are taken a few dozen at a time.

    Each solve leaves no residual edge with a reduced cost below minus one of its units. An arc whose
    reduced cost passes `nodes` such units then keeps its flow (Tardos), so the next solve may clip it.
    Rounding up makes no negative cycle.
    """
    shift = max(0, max(map(int.bit_length, cost), default=0) - 62)
    while True:
        rounded = np.clip(-(-cost >> shift), -(2**62), 2**62).astype(np.int64)
        found = mcflow.solve(tail, head, rounded, supply, upper=upper)
        if shift == 0:
            return found
        potential = found.potential.astype(object) << shift
        cost = cost - potential[tail] + potential[head]
        shift = max(0, shift - 60 + len(supply).bit_length())


def _has_floats(values: list[Any]) -> bool:
    return any(issubclass(kind, float | np.floating) for kind in set(map(type, values)))


def _is_whole_or_exact(value: Any) -> bool:
    return not isinstance(value, float | np.floating) or math.isinf(value) or value % 1 == 0


def _doubles(values: list[Any]) -> Array:
    return np.array(values, np.float64)


def _in_units(values: list[Any]) -> tuple[list[int], int]:
    """Exact numbers as whole multiples of `1 / scale`, and that scale."""
    if set(map(type, values)) <= {int}:
        return values, 1
    exact = [Fraction(value.item() if isinstance(value, np.generic) else value) for value in values]
    scale = math.lcm(*(value.denominator for value in exact))
    return [value.numerator * (scale // value.denominator) for value in exact], scale
