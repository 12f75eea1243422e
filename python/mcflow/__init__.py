"""Minimum-cost flow, assignment, transport and maximum flow, with a proof of each answer.

`mcflow.compat` has replacements for the calls of scipy, POT, networkx and OR-Tools.
"""

from ._errors import InfeasibleError, UnboundedError
from ._matrices import Assignment, Transport, assign, transport
from ._model import Model
from ._native import __version__
from ._networks import MaxFlow, Path, Solution, max_flow, paths, solve

__all__ = [
    "Assignment",
    "InfeasibleError",
    "MaxFlow",
    "Model",
    "Path",
    "Solution",
    "Transport",
    "UnboundedError",
    "__version__",
    "assign",
    "max_flow",
    "paths",
    "solve",
    "transport",
]
