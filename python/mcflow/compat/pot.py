"""`emd` and `emd2` of POT, the package `ot`, for numpy's arrays and scipy's sparse matrices.

They always reach the optimum, so `numItermax` has no effect. Nor have `potentials_init` and the
counts of threads and processes.
"""

import warnings
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

import mcflow
from mcflow._arrays import Array, is_sparse

__all__ = ["emd", "emd2"]

_INFEASIBLE = "Problem infeasible. Check that a and b are in the simplex"


def emd(
    a: ArrayLike,
    b: ArrayLike,
    M: Any,
    numItermax: int = 100000,
    log: bool = False,
    center_dual: bool = True,
    numThreads: int | str = 1,
    check_marginals: bool = True,
    potentials_init: Any = None,
) -> Any:
    """Returns the cheapest plan that moves the masses `a` to `b`; with `log`, a dictionary too."""
    problem = _Problem(a, b, M, numThreads, check_marginals)
    found, warning = problem.solve(problem.demand)
    plan = problem.plan(found)
    if not log:
        return plan
    return plan, problem.log(found, warning, problem.demand, center_dual)


def emd2(
    a: ArrayLike,
    b: ArrayLike,
    M: Any,
    processes: int = 1,
    numItermax: int = 100000,
    log: bool = False,
    return_matrix: bool = False,
    center_dual: bool = True,
    numThreads: int | str = 1,
    check_marginals: bool = True,
    potentials_init: Any = None,
) -> Any:
    """Returns the cost of `emd`'s plan. If `b` has columns, it returns a list with one for each."""
    problem = _Problem(a, b, M, numThreads, check_marginals)
    results: list[Any] = []
    for demand in np.atleast_2d(problem.demand.T):
        found, warning = problem.solve(demand)
        cost = found.objective
        if log or return_matrix:
            plan = {"G": problem.plan(found)} if return_matrix else {}
            results.append([cost, problem.log(found, warning, demand, center_dual) | plan])
        else:
            results.append(cost)
    return results if problem.demand.ndim > 1 else results[0]


class _Problem:
    def __init__(
        self, a: ArrayLike, b: ArrayLike, cost: Any, threads: int | str, check_marginals: bool
    ) -> None:
        a, b = (np.asarray(mass, float if isinstance(mass, list) else None) for mass in (a, b))
        if not is_sparse(cost):
            cost = np.asarray(cost, float if isinstance(cost, list) else None)
        # Results take the type of the first histogram that is given.
        self.dtype: np.dtype[Any] = (a if len(a) else b if len(b) else cost).dtype
        self.cost = cost if cost.dtype == np.float32 else cost.astype(np.float64, copy=False)
        rows, columns = cost.shape
        self.supply = a.astype(np.float64) if len(a) else np.ones(rows) / rows
        self.demand = b.astype(np.float64) if len(b) else np.ones(columns) / columns
        if (len(self.supply), len(self.demand)) != cost.shape:
            raise AssertionError("Dimension mismatch, check dimensions of M with a and b")
        totals = self.supply.sum(), self.demand.sum(axis=0)
        if check_marginals and not np.all(np.abs(totals[0] - totals[1]) < 1.5e-6):
            message = "a and b vector must have the same sum"
            np.testing.assert_almost_equal(*totals, decimal=6, err_msg=message)
        if threads != 1:
            message = "The 'numThreads' parameter is deprecated, and is ignored."
            warnings.warn(message, DeprecationWarning, stacklevel=3)
        if self.dtype.kind != "f":
            message = "Input histogram consists of integer, so the plan is cut to integers."
            warnings.warn(message, stacklevel=3)

    def solve(self, demand: Array) -> tuple[mcflow.Transport, str | None]:
        """The optimum, or else an empty plan and a warning."""
        if (total := demand.sum()) > 0:
            try:
                scaled = demand * (self.supply.sum() / total)
                return mcflow.transport(self.cost, self.supply, scaled), None
            except ValueError:
                # POT says the same of forbidden pairs, negative masses and NaN.
                pass
        warnings.warn(_INFEASIBLE, stacklevel=3)
        none, zeros = np.empty(0, np.int64), map(np.zeros, self.cost.shape)
        return mcflow.Transport(0.0, none, none, next(zeros), next(zeros), np.empty(0)), _INFEASIBLE

    def plan(self, found: mcflow.Transport) -> Any:
        if not is_sparse(self.cost):
            plan = np.zeros(self.cost.shape, self.dtype)
            plan[found.row, found.column] = found.flow
            return plan
        from scipy.sparse import coo_array

        entries = found.flow.astype(self.dtype), (found.row, found.column)
        return coo_array(entries, shape=self.cost.shape)

    def log(
        self, found: mcflow.Transport, warning: str | None, demand: Array, center: bool
    ) -> dict[str, Any]:
        u, v = found.row_potential, found.column_potential
        if center and warning is None:
            # Both sides then contribute the same to the cost.
            total = self.supply.sum()
            shift = (v @ demand * (total / demand.sum()) - u @ self.supply) / (2 * total)
            u, v = u + shift, v - shift
        return {
            "cost": found.objective,
            "u": u.astype(self.dtype),
            "v": v.astype(self.dtype),
            "warning": warning,
            "result_code": int(warning is None),
        }
