"""Problems on a matrix of costs."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _arrays as arrays
from . import _native
from ._arrays import FLOAT32, FLOAT64, INT64, UNLIMITED, Array, Option, Sparse
from ._errors import InfeasibleError
from ._networks import solve

# Totals of doubles that agree to this share are made equal, as the library does for dense costs.
AGREEMENT = 1e-6


@dataclass(slots=True, eq=False)
class _Pairs:
    """What the results of `assign` and `transport` share."""

    objective: int | float
    """The sum of the pairs' costs. For integer data it is an exact `int`."""
    row: NDArray[np.int64]
    """The row of each pair, in rising order."""
    column: NDArray[np.int64]
    """The column of each pair."""
    row_potential: Array
    """A pair's reduced cost is `cost - row_potential[row] - column_potential[column]`."""
    column_potential: Array


@dataclass(slots=True, eq=False)
class Assignment(_Pairs):
    """The best pairs, and the potentials that prove it."""


@dataclass(slots=True, eq=False)
class Transport(_Pairs):
    """The pairs in use with their flows. The objective is the sum of `cost * flow`."""

    flow: Array
    """The flow of each pair."""

    def toarray(self) -> Array:
        """The flows as a dense matrix."""
        plan = np.zeros((len(self.row_potential), len(self.column_potential)), self.flow.dtype)
        plan[self.row, self.column] = self.flow
        return plan


def assign(cost: ArrayLike | Sparse, **options: Option) -> Assignment:
    """Pairs every row, or every column if those are fewer, with a partner of its own.

    The sum of the pairs' costs is least, or greatest with `maximize=True`. A cost of `math.inf`
    forbids a pair, and so does a missing entry of a sparse matrix. With `balance="partial"` it makes
    as many pairs as it can; otherwise it raises InfeasibleError if it cannot make them all.
    """
    if type(cost) is not np.ndarray and arrays.is_sparse(cost):
        rows, columns = _shape(cost)
        if options.get("balance") in (None, "exact"):
            options["balance"] = "exact" if rows == columns else "surplus"
        ones = np.ones(rows, np.int8), np.ones(columns, np.int8)
        found = _on_arcs(cost, *ones, options, is_turned=rows < columns)
        return Assignment(
            found.objective, found.row, found.column, found.row_potential, found.column_potential
        )
    matrix = arrays.read("cost", cost)
    if matrix.ndim != 2 or matrix.dtype not in UNLIMITED:
        matrix = _matrix(matrix, arrays.common_type(limit=matrix))
    return Assignment(*_native.assign(matrix, arrays.settings(options)))


def transport(
    cost: ArrayLike | Sparse, supply: ArrayLike, demand: ArrayLike, **options: Option
) -> Transport:
    """Moves the rows' supplies to the columns' demands at the least cost.

    Neither supplies nor demands are negative. If they are floats whose totals agree to 1e-6 of their
    size, the demands are scaled to match. Other totals need the option `balance`. Pairs are
    forbidden as in `assign`.
    """
    supply, demand = arrays.read("supply", supply), arrays.read("demand", demand)
    if arrays.is_sparse(cost):
        return _on_arcs(cost, supply, demand, options)
    matrix = arrays.read("cost", cost)
    dtype = arrays.common_type(supply, demand, limit=matrix)
    if matrix.dtype == np.int32 and dtype == INT64 and _are_small(supply, demand):
        dtype = matrix.dtype
    matrix = _matrix(matrix, FLOAT32 if matrix.dtype == FLOAT32 else dtype)
    supply = arrays.vector("supply", supply, dtype, matrix.shape[0])
    demand = arrays.vector("demand", demand, dtype, matrix.shape[1])
    return Transport(*_native.transport(matrix, supply, demand, arrays.settings(options)))


def _are_small(*masses: Array) -> bool:
    """Whether the masses fit int32, in which case a matrix of that type needs no copy."""
    return all(np.all((mass >= 0) & (mass < 2**31)) for mass in masses)


def _shape(cost: Any) -> tuple[int, int]:
    if len(cost.shape) != 2:
        raise ValueError(f"cost must have two dimensions, not {len(cost.shape)}")
    return cost.shape[0], cost.shape[1]


def _matrix(cost: Array, dtype: np.dtype[Any]) -> Array:
    _shape(cost)
    return arrays.converted("cost", cost, dtype, is_limit=True)


def _on_arcs(
    cost: Any, supply: Array, demand: Array, options: dict[str, Option], is_turned: bool = False
) -> Transport:
    """Solves a sparse matrix as a network. If it is turned, the columns send and the rows take."""
    rows, columns = _shape(cost)
    cost = cost.tocsr()
    if not cost.has_canonical_format:
        cost = cost.copy()
        cost.sum_duplicates()
    entries = cost.tocoo(copy=False)
    row, column, values = entries.row, entries.col, arrays.read("cost", entries.data)
    is_forbidden = values == UNLIMITED.get(values.dtype, np.inf)
    if options.get("maximize") in (True, "on"):
        is_forbidden |= values == -np.inf
    if np.any(is_forbidden):
        row, column, values = row[~is_forbidden], column[~is_forbidden], values[~is_forbidden]
    dtype = arrays.common_type(values, supply, demand)
    supply = _masses("supply", supply, dtype, rows)
    demand = _masses("demand", demand, dtype, columns)
    if dtype == FLOAT64:
        sent, taken = supply.sum(), demand.sum()
        if 0 < abs(sent - taken) <= AGREEMENT * max(sent, taken):
            demand = demand * (sent / taken)

    sign = -1 if is_turned else 1
    tail, head = (row, column + rows)[::sign]
    net = np.concatenate([supply, -demand]) * sign
    try:
        found = solve(tail, head, values, net, lower=None, upper=None, nodes=None, **options)
    except InfeasibleError as error:
        legend = f"nodes below {rows} are the rows, and the columns follow"
        raise InfeasibleError(f"{error} ({legend})", error.nodes) from None
    used, potential = np.flatnonzero(found.flow), found.potential * sign
    return Transport(
        found.objective,
        row[used].astype(np.int64),
        column[used].astype(np.int64),
        potential[:rows],
        -potential[rows:],
        found.flow[used],
    )


def _masses(name: str, values: Array, dtype: np.dtype[Any], length: int) -> Array:
    masses = arrays.vector(name, values, dtype, length)
    for place in np.flatnonzero(~(np.isfinite(masses) & (masses >= 0)))[:1]:
        raise ValueError(f"{name}[{place}] is {masses[place]}; it must be finite and not negative")
    return masses
