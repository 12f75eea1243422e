"""A pytest plugin that puts mcflow in the place of scipy's and networkx's functions."""

from collections import Counter

import networkx
import scipy.optimize
import scipy.sparse.csgraph

import mcflow.compat.networkx
import mcflow.compat.scipy

calls = Counter()


def replace(module, name, ours):
    def counted(*arguments, **keywords):
        calls[name] += 1
        return getattr(ours, name)(*arguments, **keywords)

    setattr(module, name, counted)


replace(scipy.optimize, "linear_sum_assignment", mcflow.compat.scipy)
replace(scipy.sparse.csgraph, "min_weight_full_bipartite_matching", mcflow.compat.scipy)
replace(scipy.sparse.csgraph, "maximum_flow", mcflow.compat.scipy)
for function in mcflow.compat.networkx.__all__:
    replace(networkx, function, mcflow.compat.networkx)


def pytest_terminal_summary(terminalreporter):
    terminalreporter.write_line(f"{len(calls)} replacements were called")
