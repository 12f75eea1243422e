"""What networkx loads for `backend="mcflow"`. Our functions read its own graphs."""

from typing import Any

from .networkx import max_flow_min_cost, min_cost_flow, min_cost_flow_cost, network_simplex

__all__ = ["max_flow_min_cost", "min_cost_flow", "min_cost_flow_cost", "network_simplex"]


def convert_from_nx(graph: Any, **_: Any) -> Any:
    return graph


def convert_to_nx(result: Any, **_: Any) -> Any:
    return result
