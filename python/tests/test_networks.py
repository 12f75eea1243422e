"""solve, max_flow, paths and the model. Each random answer is checked by its own proof."""

import math
import pickle

import numpy as np
import pytest
from scipy import sparse

import mcflow

TAIL, HEAD, COST, SUPPLY, UPPER = [0, 1, 0], [1, 2, 2], [1, 1, 5], [4, 0, -4], [3, 3, 9]


def random_network(seed, dtype, nodes=40, arcs=400):
    random = np.random.default_rng(seed)
    tail, head = random.integers(nodes, size=(2, arcs))
    unit = 0.25 if np.issubdtype(dtype, np.floating) else 1
    lower, hidden, upper = np.sort(random.integers(-2, 20, (3, arcs)), axis=0) * unit
    cost = random.integers(-20, 100, arcs) * unit
    data = cost, outflow(tail, head, hidden, nodes), lower, upper
    return tail, head, *(array.astype(dtype) for array in data)


def outflow(tail, head, flow, nodes):
    return np.bincount(tail, flow, nodes) - np.bincount(head, flow, nodes)


def prove(found, tail, head, cost, supply, lower, upper):
    flow, reduced = found.flow, cost - found.potential[tail] + found.potential[head]
    assert np.all((lower <= flow) & (flow <= upper))
    assert np.array_equal(outflow(tail, head, flow, len(supply)), supply)
    assert np.all((flow == lower)[reduced > 0]) and np.all((flow == upper)[reduced < 0])
    assert found.objective == cost @ flow


@pytest.mark.parametrize("dtype", [np.int16, np.int32, np.int64, np.float32, np.float64, ">i8"])
def test_random_networks_of_every_type(dtype):
    for seed in range(5):
        tail, head, cost, supply, lower, upper = network = random_network(seed, dtype)
        found = mcflow.solve(tail, head, cost, supply, lower=lower, upper=upper)
        prove(found, *network)
        is_float = cost.dtype.kind == "f"
        assert found.flow.dtype == (np.float64 if is_float else np.int64)
        assert type(found.objective) is (float if is_float else int)


def test_columns_of_a_table_and_single_numbers():
    table = np.array([TAIL, HEAD, COST]).T.copy()
    table.flags.writeable = False
    assert mcflow.solve(*table.T, SUPPLY, upper=3).flow.tolist() == [3, 3, 1]
    assert mcflow.solve([], [], []).objective == 0
    assert len(mcflow.solve(TAIL, HEAD, 1, nodes=7).potential) == 7


@pytest.mark.parametrize("kind", [sparse.coo_array, sparse.csc_array, sparse.csr_matrix])
def test_sparse_matrices(kind):
    cost, upper = (kind((data, (TAIL, HEAD)), shape=(3, 3)) for data in (COST, UPPER))
    found = mcflow.solve(cost, supply=SUPPLY, upper=upper)
    assert found.objective == 11 == cost.tocoo().data @ found.flow
    assert mcflow.max_flow(upper, source=0, sink=2).value == 12
    assert [path.amount for path in mcflow.paths(upper)] in ([3, 9], [9, 3])
    with pytest.raises(ValueError, match="square"):
        mcflow.solve(kind((2, 3)))
    with pytest.raises(TypeError, match="name the others"):
        mcflow.solve(cost, SUPPLY)


def test_options():
    dearest = mcflow.solve(TAIL, HEAD, COST, SUPPLY, upper=UPPER, maximize=True)
    assert dearest.objective == 20
    part = mcflow.solve(TAIL, HEAD, COST, [5, 0, -9], upper=2, balance="partial")
    assert (part.surplus, part.shortfall) == (1, 5)
    tail, head, cost, supply, lower, upper = random_network(1, int)
    found = mcflow.solve(tail, head, cost, supply, lower=lower, upper=upper, algorithm="simplex")
    assert "simplex" in found.statistics["method"] and found.statistics["pivots"] > 0
    with pytest.raises(ValueError, match="did you mean 'time-limit'"):
        mcflow.solve(TAIL, HEAD, COST, timelimit=1)


def test_errors_carry_their_proofs_through_pickle():
    with pytest.raises(mcflow.InfeasibleError, match="^node .* at most 2") as caught:
        mcflow.solve(TAIL, HEAD, COST, SUPPLY, upper=[9, 1, 1])
    copy = pickle.loads(pickle.dumps(caught.value))
    assert copy.nodes.tolist() == [2] and str(copy) == str(caught.value)
    with pytest.raises(mcflow.UnboundedError) as caught:
        mcflow.solve([0, 0, 1], [1, 1, 0], [1, -2, 1])
    assert sorted(pickle.loads(pickle.dumps(caught.value)).arcs) == [1, 2]
    with pytest.raises(mcflow.UnboundedError) as caught:
        mcflow.max_flow(TAIL, HEAD, [math.inf, math.inf, 1], source=0, sink=2)
    assert caught.value.arcs.tolist() == [0, 1]


def test_results_keep_every_digit():
    found = mcflow.solve(range(9), range(1, 10), 2**62 + 1, [2**62, *[0] * 8, -(2**62)])
    assert found.objective == 9 * 2**62 * (2**62 + 1)
    assert found.potential[0] - found.potential[9] == 9 * (2**62 + 1)


@pytest.mark.parametrize("dtype", [np.int32, np.int64, np.float32, np.float64])
def test_max_flow_equals_its_cut(dtype):
    tail, head, *_, upper = random_network(3, dtype)
    upper = np.abs(upper)
    found = mcflow.max_flow(tail, head, upper, source=0, sink=1)
    side = found.is_source_side
    assert side[0] and not side[1] and found.value == upper[side[tail] & ~side[head]].sum() > 0
    assert np.all((0 <= found.flow) & (found.flow <= upper))
    assert outflow(tail, head, found.flow, 40).tolist() == [found.value, -found.value] + [0] * 38


@pytest.mark.parametrize("dtype", [np.int32, np.float64])
def test_paths_add_up_to_the_flow(dtype):
    tail, head, cost, supply, lower, upper = random_network(4, dtype)
    flow = mcflow.solve(tail, head, cost, supply, lower=lower, upper=upper).flow
    total = np.zeros_like(flow)
    for path in mcflow.paths(tail, head, flow, supply):
        is_forward = flow[path.arcs] > 0
        assert np.where(is_forward, tail[path.arcs], head[path.arcs]).tolist() == path.nodes[:-1]
        assert np.where(is_forward, head[path.arcs], tail[path.arcs]).tolist() == path.nodes[1:]
        assert path.is_cycle or supply[path.nodes[0]] > 0 > supply[path.nodes[-1]]
        total[path.arcs] += path.amount * np.sign(flow[path.arcs])
    assert np.array_equal(total, flow)
    assert mcflow.paths([], [], []) == []


@pytest.mark.parametrize("dtype", [np.int32, np.float64])
def test_a_model_follows_its_edits(dtype):
    tail, head, cost, supply, lower, upper = network = random_network(5, dtype)
    model = mcflow.Model(tail, head, cost, supply, lower=lower, upper=upper)
    random = np.random.default_rng(6)
    for _ in range(10):
        arcs = random.choice(len(tail), 5, replace=False)
        cost[arcs] = random.integers(-20, 100, 5)
        upper[arcs] += 1
        model.set_costs(arcs, cost[arcs])
        model.set_bounds(arcs, upper=upper[arcs])
        found = model.solve()
        prove(found, *network)
        reduced = cost - found.potential[tail] + found.potential[head]
        assert np.array_equal(model.reduced_costs(), reduced)
        lowest, highest = model.cost_ranges()
        assert np.all((lowest <= cost) & (cost <= highest))


def test_a_model_grows_and_closes_arcs():
    model = mcflow.Model(TAIL, HEAD, COST, SUPPLY, upper=UPPER)
    assert model.add_nodes([0]) == range(3, 4)
    assert model.add_arcs([0, 3], [3, 2], 0, upper=[2, math.inf]) == range(3, 5)
    assert (model.nodes, model.arcs, model.solve().objective) == (4, 5, 4)
    model.close_arcs([0, 2])
    with pytest.raises(mcflow.InfeasibleError):
        model.solve()
    model.reopen_arcs(2)
    model.set_supplies([0, 2], [5, -5])
    assert model.solve().objective == 15
    with pytest.raises(ValueError, match="cost is 0.5, which int64 cannot hold"):
        model.set_costs(0, 0.5)
    with pytest.raises(ValueError, match="arc 9"):
        model.set_costs([2, 9], 1)
    assert model.solve().objective == 15
    model = mcflow.Model(TAIL, HEAD, COST, SUPPLY, dtype=float)
    model.set_costs(2, 0.5)
    assert model.solve().objective == 2
