"""assign and transport, on dense and sparse costs."""

import math

import numpy as np
import pytest
from scipy import sparse
from scipy.optimize import linear_sum_assignment

import mcflow

LAYOUTS = {
    "rows": lambda cost: cost,
    "columns": np.asfortranarray,
    "backward": lambda cost: cost[::-1, ::-1].copy()[::-1, ::-1],
    "section": lambda cost: np.repeat(cost, 2, axis=1)[:, ::2],
    "unaligned": lambda cost: np.frombuffer(b" " + cost.tobytes(), cost.dtype, offset=1).reshape(
        cost.shape
    ),
    "list": lambda cost: cost.tolist(),
    "sparse": sparse.csc_array,
}


def prove(found, cost, sign=1):
    reduced = cost - found.row_potential[:, None] - found.column_potential
    assert np.all(sign * reduced >= 0) and np.all(reduced[found.row, found.column] == 0)


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("dtype", [np.uint8, np.int32, np.int64, np.float32, np.float64])
def test_every_layout_and_type(layout, dtype):
    random = np.random.default_rng(1)
    for shape in [(9, 9), (5, 12), (12, 5), (1, 4)]:
        cost = random.integers(1, 99, shape).astype(dtype)
        for maximize in (False, True):
            found = mcflow.assign(LAYOUTS[layout](cost), maximize=maximize)
            best = cost[linear_sum_assignment(cost, maximize)].sum()
            assert found.objective == cost[found.row, found.column].sum() == best
            assert len(set(found.row)) == len(set(found.column)) == min(shape)
            prove(found, cost, -1 if maximize else 1)

        hidden = random.integers(0, 9, shape)
        supply, demand = hidden.sum(axis=1), hidden.sum(axis=0)
        found = mcflow.transport(LAYOUTS[layout](cost), supply, demand)
        plan = found.toarray()
        assert np.array_equal(plan.sum(axis=1), supply) and np.array_equal(plan.sum(axis=0), demand)
        assert found.objective == (plan * cost).sum() and found.flow.min() > 0
        prove(found, cost)


def test_empty_and_broadcast_matrices():
    assert mcflow.assign(np.empty((0, 3))).row.tolist() == []
    assert mcflow.assign(sparse.csr_array((0, 3))).row.tolist() == []
    assert mcflow.assign(np.broadcast_to([3.0, 1.0, 2.0], (2, 3))).objective == 3
    with pytest.raises(ValueError, match="two dimensions"):
        mcflow.assign([1, 2])


@pytest.mark.parametrize("kind", [list, np.array, lambda rows: sparse.csr_array(np.array(rows))])
def test_forbidden_pairs(kind):
    cost = kind([[1, math.inf, math.inf], [2, math.inf, math.inf], [3, 4, 5]])
    with pytest.raises(mcflow.InfeasibleError) as caught:
        mcflow.assign(cost)
    assert caught.value.nodes.tolist() in ([0, 1, 3], [2, 4, 5])
    found = mcflow.assign(cost, balance="partial")
    assert (found.objective, found.row.tolist(), found.column.tolist()) == (5, [0, 2], [0, 1])


@pytest.mark.parametrize("kind", [np.array, sparse.csr_array])
def test_masses(kind):
    cost = kind([[1.0, 2.0], [4.0, 1.0]])
    assert mcflow.transport(cost, [0.5, 0.5], [0.5, 0.5000001]).objective == pytest.approx(1)
    with pytest.raises(mcflow.InfeasibleError):
        mcflow.transport(cost, [1, 3], [1, 1])
    assert mcflow.transport(cost, [1, 3], [1, 1], balance="surplus").objective == 2
    with pytest.raises(ValueError, match="not negative"):
        mcflow.transport(cost, [3, -1], [1, 1])
    with pytest.raises(ValueError, match="demand has 1 entries, not 2"):
        mcflow.transport(cost, [1, 1], [2])
