"""`SimpleMinCostFlow` of `ortools.graph.python.min_cost_flow`."""

import operator
import struct
from array import array
from enum import IntEnum
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

import mcflow
from mcflow._arrays import Array

__all__ = ["SimpleMinCostFlow"]

_ARC = np.dtype([("tail", "i4"), ("head", "i4"), ("capacity", "i8"), ("cost", "i8")])
_RECORD = struct.Struct("=iiqq")


class SimpleMinCostFlow:
    """A minimum-cost flow problem that is built arc by arc. Nodes and arcs count from 0."""

    class Status(IntEnum):
        NOT_SOLVED = 0
        OPTIMAL = 1
        FEASIBLE = 2
        INFEASIBLE = 3
        UNBALANCED = 4
        BAD_RESULT = 5
        BAD_COST_RANGE = 6
        BAD_CAPACITY_RANGE = 7

        def __str__(self) -> str:
            return f"Status.{self.name}"

        def __format__(self, layout: str) -> str:
            return format(str(self), layout)

    NOT_SOLVED = Status.NOT_SOLVED
    OPTIMAL = Status.OPTIMAL
    FEASIBLE = Status.FEASIBLE
    INFEASIBLE = Status.INFEASIBLE
    UNBALANCED = Status.UNBALANCED
    BAD_RESULT = Status.BAD_RESULT
    BAD_COST_RANGE = Status.BAD_COST_RANGE
    BAD_CAPACITY_RANGE = Status.BAD_CAPACITY_RANGE

    def __init__(self) -> None:
        # These grow in constant time. A view of either must not outlive a call, or it could not grow.
        self._arcs, self._supply = bytearray(), array("q")
        self._flow: Array = np.empty(0, np.int64)
        self._objective = self._routed = 0

    def add_arc_with_capacity_and_unit_cost(
        self, tail: int, head: int, capacity: int, unit_cost: int
    ) -> int:
        """Adds an arc, and returns its number."""
        # Programs call this once for every arc, so the usual case takes few steps.
        try:
            record = _RECORD.pack(tail, head, capacity, unit_cost)
        except struct.error:
            tail, head = _node(tail), _node(head)
            record = _RECORD.pack(tail, head, _integer(capacity, 64), _integer(unit_cost, 64))
        nodes = len(self._supply)
        if not (0 <= tail < nodes and 0 <= head < nodes):
            self._reach(max(_index(tail), _index(head)))
        self._arcs += record
        return len(self._arcs) // len(record) - 1

    def add_arcs_with_capacity_and_unit_cost(
        self, tails: ArrayLike, heads: ArrayLike, capacities: ArrayLike, unit_costs: ArrayLike
    ) -> Any:
        """Adds an arc for each entry, and returns their numbers."""
        columns = _broadcast(tails, heads, capacities, unit_costs)
        self._reach_all(*columns[:2])
        first, added = self.num_arcs(), np.empty(columns[0].shape, _ARC)
        added["tail"], added["head"], added["capacity"], added["cost"] = columns
        self._arcs += added.tobytes()
        return _plain(np.arange(first, self.num_arcs(), dtype=np.int32).reshape(added.shape))

    def set_arc_capacity(self, arc: int, capacity: int) -> None:
        arc, capacity = _index(arc), _integer(capacity, 64)
        self._column("capacity")[arc] = capacity

    def set_arc_capacities(self, arcs: ArrayLike, capacities: ArrayLike) -> None:
        arcs, capacities = _broadcast(arcs, capacities)
        _index(arcs.min(initial=0))
        self._column("capacity")[arcs] = capacities

    def set_node_supply(self, node: int, supply: int) -> None:
        node, supply = _node(node), _integer(supply, 64)
        self._reach(node)
        self._supply[node] = supply

    def set_nodes_supplies(self, nodes: ArrayLike, supplies: ArrayLike) -> None:
        nodes, supplies = _broadcast(nodes, supplies)
        self._reach_all(nodes)
        np.frombuffer(self._supply, np.int64)[nodes] = supplies

    def num_nodes(self) -> int:
        return len(self._supply)

    def num_arcs(self) -> int:
        return len(self._arcs) // _ARC.itemsize

    def tail(self, arc: int) -> int:
        return self._record(arc)[0]

    def head(self, arc: int) -> int:
        return self._record(arc)[1]

    def capacity(self, arc: int) -> int:
        return self._record(arc)[2]

    def unit_cost(self, arc: int) -> int:
        return self._record(arc)[3]

    def supply(self, node: int) -> int:
        return self._supply[_index(node)]

    def solve(self) -> Status:
        """Finds the cheapest flow that meets every supply and demand."""
        return self._solve("exact")

    def solve_max_flow_with_min_cost(self) -> Status:
        """Finds the cheapest of the flows that meet as much demand as can be met."""
        return self._solve("partial")

    def optimal_cost(self) -> int:
        return self._objective

    def maximum_flow(self) -> int:
        """The most supply that can reach the demands."""
        return self._routed

    def flow(self, arc: int) -> int:
        return int(self._flow[_index(arc)])

    def flows(self, arcs: ArrayLike) -> Any:
        (arcs,) = _broadcast(arcs)
        _index(arcs.min(initial=0))
        return _plain(self._flow[arcs])

    def _solve(self, balance: str) -> Status:
        self._flow, self._objective, self._routed = np.empty(0, np.int64), 0, 0
        offered = sum(amount for amount in self._supply if amount > 0)
        if balance == "exact" and sum(self._supply) != 0:
            return self.UNBALANCED
        tail, head, cost = (self._column(name).copy() for name in ("tail", "head", "cost"))
        supply = np.array(self._supply)
        # Every capacity is finite here, and the library reads the largest int64 as no limit.
        upper = np.minimum(self._column("capacity"), 2**63 - 2)
        if upper.min(initial=0) < 0:
            return self.INFEASIBLE
        try:
            found = mcflow.solve(tail, head, cost, supply, upper=upper, balance=balance)
        except mcflow.InfeasibleError:
            most = mcflow.solve(tail, head, 0, supply, upper=upper, balance="partial")
            self._routed = offered - int(most.surplus)
            return self.INFEASIBLE
        if found.flow.max(initial=0) == 2**63 - 2:
            return self.BAD_CAPACITY_RANGE
        self._flow, self._objective = found.flow, int(found.objective)
        self._routed = offered - int(found.surplus)
        return self.OPTIMAL

    def _column(self, name: str) -> Array:
        column: Array = np.frombuffer(self._arcs, _ARC)[name]
        return column

    def _record(self, arc: int) -> tuple[int, ...]:
        offset = operator.index(arc) * _RECORD.size
        if not 0 <= offset < len(self._arcs):
            raise IndexError(f"there is no arc {arc}")
        return _RECORD.unpack_from(self._arcs, offset)

    def _reach(self, node: int) -> None:
        """Adds nodes up to this one."""
        if node >= len(self._supply):
            self._supply.frombytes(bytes(8 * (node + 1 - len(self._supply))))

    def _reach_all(self, *lists: Array) -> None:
        ends = [_node(end) for nodes in lists if nodes.size for end in (nodes.min(), nodes.max())]
        self._reach(max(ends, default=-1))


def _integer(value: Any, bits: int) -> int:
    """As in OR-Tools, numpy's narrow floats are cut to integers, and doubles are refused."""
    is_cut = isinstance(value, np.generic) and not isinstance(value, float)
    whole = int(value) if is_cut else operator.index(value)
    if not -1 <= whole >> (bits - 1) <= 0:
        raise TypeError(f"{whole} does not fit {bits} bits")
    return whole


def _index(value: Any) -> int:
    if value < 0:
        raise IndexError(f"nodes and arcs count from 0, so there is no number {value}")
    return operator.index(value)


def _node(value: Any) -> int:
    return _index(_integer(value, 32))


def _broadcast(*arguments: ArrayLike) -> tuple[Array, ...]:
    """Integer arrays of one shape. As in OR-Tools, fractions are cut off."""
    columns = [np.asarray(argument, np.int64) for argument in arguments]
    try:
        return tuple(np.broadcast_arrays(*columns))
    except ValueError as error:
        raise RuntimeError("incompatible size/dimension of inputs") from error


def _plain(values: Any) -> Any:
    return values if values.ndim else int(values)
