"""The outcomes that have no optimum, each with its proof."""

import numpy as np
from numpy.typing import NDArray


class InfeasibleError(ValueError):
    """No flow meets the supplies and bounds.

    `nodes` is a set of nodes whose net supply is more, or less, than the arcs across its boundary
    can carry. In a matrix problem the rows are the first nodes, and the columns follow them.
    """

    def __init__(self, message: str, nodes: NDArray[np.int32]) -> None:
        # With both among the arguments, the error can be pickled and sent between processes.
        super().__init__(message, nodes)
        self.nodes = nodes

    def __str__(self) -> str:
        return str(self.args[0])


class UnboundedError(ValueError):
    """The objective has no limit.

    `arcs` is a cycle of unlimited arcs whose cost is negative. For a maximum flow it is a path of
    unlimited arcs from the source to the sink.
    """

    def __init__(self, message: str, arcs: NDArray[np.int32]) -> None:
        super().__init__(message, arcs)
        self.arcs = arcs

    def __str__(self) -> str:
        return str(self.args[0])
