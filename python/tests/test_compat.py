"""Each replacement beside its original: the same results, types, warnings and exceptions."""

import math
import sys
import warnings
from decimal import Decimal
from fractions import Fraction

import networkx as nx
import numpy as np
import ot
import pytest
import scipy.optimize
from ortools.graph.python import min_cost_flow as ortools
from scipy import sparse

import mcflow.compat.networkx as our_nx
import mcflow.compat.ortools as our_ortools
import mcflow.compat.pot as our_ot
import mcflow.compat.scipy as our_scipy

INF = math.inf
SWAP, HALVES = np.array([[0.0, 1.0], [1.0, 0.0]]), [0.5, 0.5]


def described(value):
    """The value with its types, in a form that `==` compares."""
    if sparse.issparse(value):
        return type(value), value.nnz, described(value.toarray())
    if isinstance(value, np.ndarray | np.generic):
        return value.dtype, value.round(9).tolist()
    if isinstance(value, tuple | list):
        return type(value), [described(item) for item in value]
    if isinstance(value, dict):
        return {key: described(item) for key, item in value.items()}
    if hasattr(value, "flow_value"):
        return repr(value), described(value.flow_value), described(value.flow)
    return round(value, 9) if isinstance(value, float) else value


def outcome(function, arguments, keywords, has_same_words):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            result = described(function(*arguments, **keywords))
        except (ValueError, TypeError, AssertionError, nx.NetworkXException) as error:
            result = type(error), has_same_words and str(error)
    return result, {warning.category for warning in caught}


def agree(ours, theirs, name, *arguments, has_same_words=True, **keywords):
    outcomes = [
        outcome(getattr(module, name), arguments, keywords, has_same_words)
        for module in (ours, theirs)
    ]
    assert outcomes[0] == outcomes[1]


@pytest.mark.parametrize("maximize", [False, True])
@pytest.mark.parametrize(
    "cost",
    [
        *([1, 2], [], [[]], np.zeros((0, 3)), [[1], [2, 3]], [["a"]], [[None]], [[2**70, 1]]),
        *([[np.nan]], [[INF]], [[-INF, 1]], [[1, INF], [INF, 2]], [[Fraction(1, 2), 1]]),
        *(np.array([[1j]]), np.array([[1]], object), np.array([[2**63 - 1]]), SWAP.astype(">f8")),
        *(SWAP.astype(kind) for kind in (bool, np.uint8, np.float16, np.float32)),
        *(np.random.default_rng(1).random(shape) for shape in [(10, 10), (70, 30), (30, 70)]),
    ],
)
def test_linear_sum_assignment(cost, maximize):
    agree(our_scipy, scipy.optimize, "linear_sum_assignment", cost, maximize=maximize)


@pytest.mark.parametrize("maximize", [False, True])
@pytest.mark.parametrize(
    "graph",
    [
        *(SWAP, sparse.lil_array(SWAP), sparse.csc_matrix(SWAP), sparse.csr_array((2, 2))),
        *(sparse.csr_array(([0.0, 1], [0, 1], [0, 1, 2])), sparse.csr_array((0, 2))),
        *(sparse.coo_array(([1, 5, 3], ([0, 0, 0], [0, 0, 1]))), sparse.csr_array([[np.nan, 1]])),
        *(sparse.csr_array([[INF, 1]]), sparse.csr_array([[-INF, 1]])),
        sparse.csr_array(np.array([[1, 2]], np.uint8)),
        *(sparse.random(*shape, 0.3, random_state=1) for shape in [(40, 40), (50, 20), (20, 50)]),
    ],
)
def test_min_weight_full_bipartite_matching(graph, maximize):
    agree(our_scipy, sparse.csgraph, "min_weight_full_bipartite_matching", graph, maximize)


@pytest.mark.parametrize(
    ("graph", "source", "sink"),
    [
        *((graph, 0, 1) for graph in (SWAP, sparse.csr_array(SWAP), sparse.csc_array([[1]]))),
        *((sparse.csr_array(SWAP.astype(int)), *ends) for ends in [(0, 0), (0, 2), (-1, 1)]),
        (sparse.csr_array([[0, 1, 2]]), 0, 1),
        (sparse.csr_array([[3, 5, 0], [0, 0, 2], [0, 1, 0]]), 0, 2),
        (sparse.csr_matrix(np.array([[0, 5], [0, 0]], np.uint8)), 0, 1),
        (sparse.csr_array(np.array([[0, 2**31 - 1], [0, 0]], np.int32)), 0, 1),
        (sparse.csr_array([[0, -3], [0, 0]]), 0, 1),
        (sparse.csr_array(([1, 0], [1, 2], [0, 1, 2, 2])), 0, 1),
        (sparse.csr_array((2, 2), dtype=int), 0, 1),
    ],
)
def test_maximum_flow(graph, source, sink):
    agree(our_scipy, sparse.csgraph, "maximum_flow", graph, source, sink)


def test_maximum_flow_past_32_bits():
    found = our_scipy.maximum_flow(sparse.csr_array([[0, 2**40 + 3], [0, 0]]), 0, 1)
    assert found.flow_value == found.flow[0, 1] == 2**40 + 3


def random_masses(seed):
    random = np.random.default_rng(seed)
    return random.dirichlet(np.ones(20)), random.dirichlet(np.ones(30)), random.random((20, 30))


@pytest.mark.parametrize("name", ["emd", "emd2"])
@pytest.mark.parametrize(
    ("arguments", "keywords"),
    [
        (random_masses(1), {"log": True}),
        ((*random_masses(2)[:2], sparse.coo_matrix(random_masses(2)[2])), {"log": True}),
        (([], [], [[0, 1], [1, 0]]), {}),
        (([], [], SWAP.astype(np.float32)), {}),
        ((np.array(HALVES, np.float32), HALVES, SWAP + 1), {}),
        ((np.array([1, 1]), np.array([1, 1]), SWAP + 0.3), {}),
        (([1.0, 0.0], [0.0, 1.0], SWAP + 3), {}),
        ((HALVES, [0.5, 0.6], SWAP), {}),
        ((HALVES, [0.5, 0.500001], SWAP), {}),
        ((HALVES, [1.0, 3.0], SWAP), {"check_marginals": False}),
        (([1.0], HALVES, SWAP), {}),
        (([1.5, -0.5], HALVES, SWAP), {"log": True}),
        ((HALVES, HALVES, np.array([[INF, 1], [1, INF]])), {}),
        (([0.4, 0.6], HALVES, sparse.coo_array(SWAP)), {"log": True}),
        ((HALVES, HALVES, SWAP), {"numThreads": 2}),
    ],
)
def test_pot(name, arguments, keywords):
    agree(our_ot, ot, name, *arguments, has_same_words=False, **keywords)


def test_emd2_with_several_targets():
    a, b, cost = random_masses(3)
    targets = np.stack([b, b[::-1]], axis=1)
    agree(our_ot, ot, "emd2", a, targets, cost)
    agree(our_ot, ot, "emd2", a, targets, cost, return_matrix=True)


def graph(edges, demands=(), kind=nx.DiGraph):
    """Each edge is (tail, head, capacity, weight), and the demands are those of nodes 1, 2, ..."""
    result = kind()
    for tail, head, capacity, weight in edges:
        limit = {} if capacity is None else {"capacity": capacity}
        result.add_edge(tail, head, weight=weight, **limit)
    result.add_nodes_from((node, {"demand": amount}) for node, amount in enumerate(demands, 1))
    return result


def random_graph(seed, kind):
    """Weights so far apart that optima do not tie."""
    random = np.random.default_rng(seed)
    ends, limits = random.integers(1, 13, (2, 70)).tolist(), random.integers(0, 9, 70).tolist()
    weights = random.integers(-(10**8), 10**9, 70).tolist()
    capacities = [None if limit == 8 else limit for limit in limits]
    return graph(zip(*ends, capacities, weights), [-7, -5, 4, 8], kind)


@pytest.mark.parametrize("name", ["network_simplex", "min_cost_flow", "min_cost_flow_cost"])
def test_networkx(name):
    third, tenth = Fraction(1, 3), Decimal("0.1")
    for G in [
        *(nx.DiGraph(), nx.Graph(), nx.empty_graph(2, nx.MultiDiGraph)),
        *(graph([(1, 2, 3, 1)], demands) for demands in ([-1], [INF], [-4, 4], [-1.5, 1.5], [0.5])),
        *(graph([(1, head, 3, INF)]) for head in (1, 2)),
        *(graph([(1, 2, 0, INF)]), graph([(1, 1, 4, -1)]), graph([(1, 1, None, -1)])),
        *(
            graph([(1, 2, 1, 1), (2, 1, -1, 1)], kind=kind)
            for kind in (nx.DiGraph, nx.MultiDiGraph)
        ),
        graph([(1, 2, None, -1), (2, 1, None, 0)], [0, 0, 1, -1]),
        *(graph([(1, 2, 3, weight)], [-2, 2]) for weight in (1.5, third, tenth, 10**30 + 1)),
        *(graph([(1, 2, most, 0.5)], [-2, 2]) for most in (3.0, 2.5, 1e30, 10**30, sys.maxsize)),
        *(graph([(1, 2, 1, 7)], [-amount, amount]) for amount in (third, tenth)),
        graph([(1, 2, None, 3), (2, 3, 2**60 + 1, 1)], [-(2**60) - 1, 0, 2**60 + 1]),
        graph([(1, 2, 1, 1), (1, 3, 1, 10**20), (3, 2, 1, 1)], [-2, 2]),
        *(random_graph(seed, kind) for seed in range(20) for kind in (nx.DiGraph, nx.MultiDiGraph)),
    ]:
        agree(our_nx, nx, name, G)


def test_networkx_with_weights_of_any_size():
    """Large weights that differ only in their low bits, beside small ones and fractions."""
    outcomes = set()
    for seed in range(60):
        G, random = random_graph(seed, nx.DiGraph), np.random.default_rng(seed)
        for *_, data in G.edges(data=True):
            data["weight"] += int(random.integers(-1, 5)) * 3 ** int(random.choice([0, 50, 130]))
            if seed % 2:
                data["weight"] = Fraction(data["weight"], int(random.integers(1, 999)))
        agree(our_nx, nx, "network_simplex", G)
        outcomes.add(outcome(our_nx.network_simplex, [G], {}, False)[0][0])
    assert outcomes == {tuple, nx.NetworkXUnfeasible, nx.NetworkXUnbounded}


def test_max_flow_min_cost():
    one = graph([(1, 2, 1, 1)])
    for G, source, sink in [
        *((one, *ends) for ends in [(1, 1), (1, 5), (5, 1), (2, 1)]),
        *((graph([(1, 2, most, 1)]), 1, 2) for most in (None, -1, 1.5, Fraction(1, 3))),
        *((kind(one), 1, 2) for kind in (nx.Graph, nx.MultiDiGraph)),
        (graph([(1, 2, 1, 1), (2, 3, 5, 1), (3, 4, 1, 1)], [7, -1, 1]), 1, 4),
        *((random_graph(seed, nx.DiGraph), 1, 2) for seed in range(5)),
        *((random_graph(seed, nx.DiGraph).subgraph(range(5, 13)), 5, 6) for seed in range(20)),
    ]:
        agree(our_nx, nx, "max_flow_min_cost", G, source, sink)


@pytest.mark.filterwarnings("ignore:Note. conversions")
def test_the_networkx_backend(monkeypatch):
    calls, solve = [], our_nx.mcflow.solve
    monkeypatch.setattr("mcflow.solve", lambda *a, **k: calls.append(1) or solve(*a, **k))
    G = graph([(1, 2, 3, 2)], [-2, 2])
    for name in ("network_simplex", "min_cost_flow", "min_cost_flow_cost"):
        assert getattr(nx, name)(G, backend="mcflow") == getattr(nx, name)(G)
    assert nx.max_flow_min_cost(G, 1, 2, backend="mcflow") == {1: {2: 3}, 2: {}}
    G[1][2]["weight"] = 5
    with nx.config(backend_priority=["mcflow"]):
        assert nx.min_cost_flow_cost(G) == 10 and nx.shortest_path(G, 1, 2) == [1, 2]
    assert len(calls) == 5


def ortools_story(module, seed):
    random = np.random.default_rng(seed)
    solver, story = module.SimpleMinCostFlow(), []
    ends, weights = random.integers(0, 10, (2, 50)), random.integers(-(10**8), 10**9, 50)
    arcs = solver.add_arcs_with_capacity_and_unit_cost(*ends, random.integers(0, 9, 50), weights)
    story += [arcs, solver.add_arc_with_capacity_and_unit_cost(0, 11, 2**62, 7)]
    story += [solver.add_arcs_with_capacity_and_unit_cost(1, 2, 3, 4)]
    solver.set_nodes_supplies([0, 1, 2], [9, 5, -8])
    solver.set_node_supply(3, -6 - seed % 3 // 2)
    solver.set_arc_capacities(arcs[:3], 2)
    solver.set_arc_capacity(4, 1)
    story += [solver.num_nodes(), solver.num_arcs(), solver.supply(3)]
    story += [get(4) for get in (solver.tail, solver.head, solver.capacity, solver.unit_cost)]
    for solve in (solver.solve, solver.solve_max_flow_with_min_cost):
        status = solve()
        story += [f"{status}", int(status), solver.optimal_cost(), solver.maximum_flow()]
        if status == solver.OPTIMAL:
            story += [solver.flows(arcs), solver.flow(7), solver.flows(7)]
    return story


def test_ortools():
    stories = [described(ortools_story(our_ortools, seed)) for seed in range(30)]
    assert stories == [described(ortools_story(ortools, seed)) for seed in range(30)]
    assert all(word in str(stories) for word in ("OPTIMAL", "INFEASIBLE", "UNBALANCED"))


def test_ortools_refuses_what_has_no_meaning():
    solver = our_ortools.SimpleMinCostFlow()
    assert solver.solve() == solver.OPTIMAL
    for arc in [(0, 1, 1.5, 1), (0, 1, 2**63, 1), (0, 2**31, 1, 1)]:
        with pytest.raises(TypeError):
            solver.add_arc_with_capacity_and_unit_cost(*arc)
    with pytest.raises(RuntimeError):
        solver.add_arcs_with_capacity_and_unit_cost([0, 1], [1, 2, 3], 1, 1)
    for call in (solver.tail, solver.flow, solver.flows):
        with pytest.raises(IndexError):
            call(0)
    assert (solver.num_nodes(), solver.num_arcs()) == (0, 0)
    solver.add_arcs_with_capacity_and_unit_cost([0, 1], [1, 0], 2**63 - 1, -1)
    assert solver.solve() == solver.BAD_CAPACITY_RANGE
