"""A problem that is kept between solves."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike

from . import _arrays as arrays
from . import _native
from ._arrays import FLOAT64, INT64, Array, Option, Sparse
from ._networks import Solution, network


class Model:
    """A copy of a problem, to be edited and solved again from its last optimum.

    The arguments are those of `mcflow.solve`. The model holds int64 if all the data are integers,
    and otherwise float64. Pass `dtype=float` if later edits will bring fractions. An edit that
    fails changes nothing. In every edit, one number may stand for a whole array.
    """

    def __init__(
        self,
        tail: ArrayLike | Sparse,
        head: ArrayLike | None = None,
        cost: ArrayLike | None = None,
        supply: ArrayLike | None = None,
        *,
        lower: ArrayLike | Sparse | None = None,
        upper: ArrayLike | Sparse | None = None,
        nodes: int | None = None,
        dtype: DTypeLike | None = None,
    ) -> None:
        if dtype is not None and np.dtype(dtype) not in (INT64, FLOAT64):
            raise TypeError(f"a model holds int64 or float64, not {np.dtype(dtype)}")
        problem = network(tail, head, cost, supply, lower, upper, nodes, dtype, narrowest=INT64)
        self._dtype = problem.cost.dtype
        self._model = _native.Model(problem)

    @property
    def dtype(self) -> np.dtype[Any]:
        """The type of the bounds, costs and supplies."""
        return self._dtype

    @property
    def nodes(self) -> int:
        """The number of nodes."""
        return self._model.size()[0]

    @property
    def arcs(self) -> int:
        """The number of arcs, open or closed."""
        return self._model.size()[1]

    def solve(self, **options: Option) -> Solution:
        """Solves from the last optimum. It returns and raises what `mcflow.solve` does."""
        return Solution(*self._model.solve(arrays.settings(options)))

    def set_costs(self, arcs: ArrayLike, cost: ArrayLike) -> None:
        """Gives `arcs[k]` the cost `cost[k]`."""
        arcs = arrays.indices("arcs", arcs, INT64)
        self._model.set_costs(arcs, self._data("cost", cost, len(arcs)))

    def set_bounds(
        self, arcs: ArrayLike, *, lower: ArrayLike | None = None, upper: ArrayLike | None = None
    ) -> None:
        """Changes the bounds that are given. An upper bound of `math.inf` is no limit."""
        arcs = arrays.indices("arcs", arcs, INT64)
        self._model.set_bounds(arcs, *self._bounds(lower, upper, len(arcs)))

    def set_supplies(self, nodes: ArrayLike, supply: ArrayLike) -> None:
        """Gives `nodes[k]` the supply `supply[k]`."""
        nodes = arrays.indices("nodes", nodes)
        self._model.set_supplies(nodes, self._data("supply", supply, len(nodes)))

    def add_nodes(self, supply: ArrayLike) -> range:
        """Adds a node for each supply, and returns their numbers."""
        first = self.nodes
        self._model.add_nodes(self._data("supply", supply, None))
        return range(first, self.nodes)

    def add_arcs(
        self,
        tail: ArrayLike,
        head: ArrayLike,
        cost: ArrayLike,
        *,
        lower: ArrayLike | None = None,
        upper: ArrayLike | None = None,
    ) -> range:
        """Adds arcs, and returns their numbers."""
        first = self.arcs
        added = network(tail, head, cost, None, lower, upper, self.nodes, self._dtype)
        self._model.add_arcs(added)
        return range(first, self.arcs)

    def close_arcs(self, arcs: ArrayLike) -> None:
        """Holds the flow of these arcs at zero. They keep their numbers, costs and bounds."""
        self._model.set_open(arrays.indices("arcs", arcs, INT64), False)

    def reopen_arcs(self, arcs: ArrayLike) -> None:
        """Puts the bounds of closed arcs back in force."""
        self._model.set_open(arrays.indices("arcs", arcs, INT64), True)

    def reduced_costs(self) -> Array:
        """After a solve, `cost - potential[tail] + potential[head]` for every arc."""
        return self._model.reduced_costs()

    def cost_ranges(self) -> tuple[Array, Array]:
        """After a solve, the least and the most that each arc may cost with the flow staying optimal.

        Each range holds while the other costs stay as they are. An open end is an infinity, or the
        least or largest int64. Where optima tie, the flow may stay optimal beyond the range.
        """
        return self._model.cost_ranges()

    def _data(
        self, name: str, values: ArrayLike, length: int | None, is_limit: bool = False
    ) -> Array:
        return arrays.vector(name, arrays.read(name, values), self._dtype, length, is_limit)

    def _bounds(
        self, lower: ArrayLike | None, upper: ArrayLike | None, length: int
    ) -> tuple[Array | None, Array | None]:
        return (
            None if lower is None else self._data("lower", lower, length),
            None if upper is None else self._data("upper", upper, length, is_limit=True),
        )
