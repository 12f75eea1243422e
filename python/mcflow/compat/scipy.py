"""scipy's assignment, matching and maximum flow. Only the last two need scipy itself."""

import warnings
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

import mcflow
from mcflow._arrays import Array, is_sparse
from mcflow._native import pairs as _pairs

__all__ = [
    "MaximumFlowResult",
    "linear_sum_assignment",
    "maximum_flow",
    "min_weight_full_bipartite_matching",
]


def linear_sum_assignment(
    cost_matrix: ArrayLike, maximize: bool = False
) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    """Returns the rows, in rising order, and the columns of a cheapest assignment."""
    # A small matrix takes a few microseconds, so the usual case goes straight to the library.
    if not maximize and (found := _pairs(cost_matrix)):
        return found
    if isinstance(cost_matrix, np.ndarray):
        matrix = np.asarray(cost_matrix).astype(np.float64, casting="safe", copy=False)
    else:
        matrix = np.asarray(cost_matrix, np.float64)
    if found := _pairs(-matrix if maximize else matrix):
        return found
    raise ValueError(f"expected a matrix (2-D array), got a {matrix.ndim} array")


def min_weight_full_bipartite_matching(
    biadjacency: Any, maximize: bool = False
) -> tuple[Array, Array]:
    """Returns the rows, in rising order, and the columns of a cheapest full matching."""
    if not is_sparse(biadjacency):
        raise TypeError("graph must be sparse")
    if biadjacency.format not in ("csr", "csc", "coo"):
        raise TypeError("graph must be in CSC, CSR, or COO format.")
    graph = biadjacency.astype(np.float64).tocsr()
    graph.sum_duplicates()
    if not np.all(graph.data):
        warnings.warn("explicit zero weights are removed before matching", stacklevel=2)
        graph.eliminate_zeros()
    weights = -graph.data if maximize else graph.data
    weights[np.isnan(weights)] = np.inf
    if np.any(is_best := weights == -np.inf):
        # One such edge outweighs any choice among the others.
        largest = np.abs(weights[np.isfinite(weights)]).max(initial=1)
        weights[is_best] = -2 * min(graph.shape) * largest
    graph.data = weights
    try:
        found = mcflow.assign(graph)
    except mcflow.InfeasibleError as error:
        raise ValueError("no full matching exists") from error
    if graph.shape[0] > graph.shape[1]:
        return found.row.astype(np.int32), found.column
    return found.row, found.column.astype(np.int32)


class MaximumFlowResult:
    """The value of a maximum flow, and the net flow from each node to each other as a CSR matrix."""

    def __init__(self, flow_value: Any, flow: Any) -> None:
        self.flow_value = flow_value
        self.flow = flow

    def __repr__(self) -> str:
        return f"MaximumFlowResult with value of {self.flow_value}"


def maximum_flow(
    csgraph: Any, source: int, sink: int, *, method: str = "dinic"
) -> MaximumFlowResult:
    """Finds a maximum flow in a CSR matrix of integer capacities. `method` has no effect."""
    if not is_sparse(csgraph) or csgraph.format != "csr":
        raise TypeError("graph must be in CSR format")
    if not np.issubdtype(csgraph.dtype, np.integer):
        raise ValueError("graph capacities must be integers")
    if source == sink:
        raise ValueError("source and sink vertices must differ")
    nodes = csgraph.shape[0]
    if csgraph.shape != (nodes, nodes):
        raise ValueError("graph must be specified as a square matrix.")
    for name, node in (("source", source), ("sink", sink)):
        if not 0 <= node < nodes:
            raise ValueError(f"{name} value ({node}) must be between 0 and {nodes - 1}")
    if method not in ("dinic", "edmonds_karp"):
        raise ValueError(f"{method} method is not supported yet.")

    arcs = csgraph.tocoo(copy=False)
    # Every capacity is finite here, and the library reads its type's largest value as no limit.
    most = int(arcs.data.max(initial=0))
    upper = np.clip(arcs.data, 0, min(most, 2**63 - 2)).astype(
        np.int32 if most < 2**31 - 1 else np.int64
    )
    found = mcflow.max_flow(arcs.row, arcs.col, upper, source=source, sink=sink, nodes=nodes)
    # Each arc stands in the result with its reverse, even if it carries nothing.
    ends = np.concatenate([arcs.row, arcs.col]), np.concatenate([arcs.col, arcs.row])
    flow = type(csgraph)((np.concatenate([found.flow, -found.flow]), ends), shape=csgraph.shape)
    if np.abs(flow.data).max(initial=0) < 2**31:
        flow.data = flow.data.astype(np.int32)
    return MaximumFlowResult(np.int64(found.value), flow)
