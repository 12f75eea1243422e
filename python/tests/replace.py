"""A pytest plugin that puts mcflow in the place of scipy's and networkx's functions.

Some of their tests name one optimum among several. So where our answer is another one, and is shown
to be feasible and to cost the same, the test gets the original's.
"""

from collections import Counter

import networkx as nx
import numpy as np
import scipy.optimize
import scipy.sparse.csgraph

import mcflow.compat.networkx
import mcflow.compat.scipy

calls, ties = Counter(), Counter()


def worth_of_pairs(pairs, cost_matrix, maximize=False):
    rows, columns = pairs
    cost = np.asarray(cost_matrix)[rows, columns].sum()
    return (
        cost,
        rows.dtype,
        columns.dtype,
        len(set(rows)),
        len(set(columns)),
        all(np.diff(rows) > 0),
    )


def worth_of_flow(result, G, demand="demand", capacity="capacity", weight="weight"):
    cost, flows = result
    total, outflow = 0, dict.fromkeys(G, 0)
    for tail, head, *key, data in G.edges(
        data=True, **({"keys": True} if G.is_multigraph() else {})
    ):
        flow = flows[tail][head][key[0]] if key else flows[tail][head]
        assert 0 <= flow <= data.get(capacity, np.inf)
        total += flow * data.get(weight, 0)
        outflow[tail] += flow
        outflow[head] -= flow
    return cost, total, outflow


def replace(module, name, compat, worth=None):
    original = getattr(module, name)

    def replacement(*arguments, **keywords):
        calls[name] += 1
        ours = getattr(compat, name)(*arguments, **keywords)
        if worth is None:
            return ours
        theirs = original(*arguments, **keywords)
        if np.array_equal(ours, theirs):
            return ours
        assert worth(ours, *arguments, **keywords) == worth(theirs, *arguments, **keywords)
        ties[name] += 1
        return theirs

    setattr(module, name, replacement)


replace(scipy.optimize, "linear_sum_assignment", mcflow.compat.scipy, worth_of_pairs)
replace(scipy.sparse.csgraph, "min_weight_full_bipartite_matching", mcflow.compat.scipy)
replace(scipy.sparse.csgraph, "maximum_flow", mcflow.compat.scipy)
replace(nx, "network_simplex", mcflow.compat.networkx, worth_of_flow)
replace(
    nx,
    "min_cost_flow",
    mcflow.compat.networkx,
    lambda flows, *arguments, **keywords: worth_of_flow((None, flows), *arguments, **keywords),
)
replace(nx, "min_cost_flow_cost", mcflow.compat.networkx)
replace(nx, "max_flow_min_cost", mcflow.compat.networkx)


def pytest_terminal_summary(terminalreporter):
    terminalreporter.write_line(f"{len(calls)} replacements were called; ties: {dict(ties)}")
