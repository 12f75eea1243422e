"""No number changes on its way in, and arrays of the library's types are not copied."""

import math
import re
import tracemalloc
from fractions import Fraction

import numpy as np
import pytest

import mcflow

ONE_ARC = {"tail": [0], "head": [1], "cost": [1], "supply": [2, -2]}


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"tail": [0.5]}, "tail[0] is 0.5, which int32"),
        ({"head": [2**32 + 1]}, "head[0] is 4294967297, which int32"),
        ({"head": np.array([np.nan])}, "head[0] is nan"),
        ({"cost": [2**63]}, "cost[0] is 9223372036854775808, which int64"),
        ({"cost": np.array([2**63], np.uint64)}, "which int64"),
        ({"cost": [10**30]}, "which int64"),
        ({"cost": [0.5], "upper": np.array([2**53 + 1])}, "upper[0] is 9007199254740993"),
        ({"supply": [2**53 + 1, -0.5]}, "supply[0] is 9007199254740993, which float64"),
        ({"cost": [Fraction(1, 3)]}, "cost[0] is 1/3"),
        ({"cost": [None]}, "cost[0] is None"),
        ({"cost": [math.inf]}, "arc 0: cost inf is not finite"),
        ({"lower": math.inf}, "arc 0: lower bound inf is not finite"),
        ({"supply": [math.inf, -2]}, "node 0: supply inf is not finite"),
        ({"cost": [math.nan]}, "arc 0: cost NaN is not finite"),
        ({"cost": np.ma.array([1], mask=True)}, "cost has masked entries"),
        ({"cost": [1, 2]}, "cost has 2 entries, not 1"),
        ({"head": [1, 1]}, "head has 2 entries, not 1"),
        ({"cost": [[1]]}, "cost must have one dimension"),
        ({"head": [2]}, "arc 0: head 2 is outside 0..1"),
        ({"nodes": -1}, "cannot be negative"),
    ],
)
def test_a_bad_number_is_named(changes, message):
    with pytest.raises(ValueError, match=re.escape(message)):
        mcflow.solve(**ONE_ARC | changes)


@pytest.mark.parametrize("changes", [{"cost": ["1"]}, {"cost": [1j]}, {"tail": [False]}])
def test_other_things_than_numbers_are_refused(changes):
    with pytest.raises(TypeError):
        mcflow.solve(**ONE_ARC | changes)


@pytest.mark.parametrize(
    "upper", [math.inf, [math.inf], [2**63 - 1], np.array([2**31 - 1], np.int32)]
)
def test_no_limit_stays_no_limit(upper):
    for cost in (3, 0.5):
        found = mcflow.solve([0], [1], [cost], [2**40, -(2**40)], upper=upper)
        assert found.objective == cost * 2**40 and type(found.objective) is type(cost)


def test_numbers_that_fit_are_taken():
    assert mcflow.solve([0.0], [1.0], [Fraction(1, 4)], [2**60, -(2**60)]).objective == 2**58
    assert mcflow.solve([0], [1], np.array([True]), np.array([2, -2], np.int8)).objective == 2


def allocated(call):
    """The most memory that numpy and Python held at once. The library's own is not traced."""
    tracemalloc.start()
    call()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


@pytest.mark.parametrize("dtype", [np.int32, np.int64, np.float64])
def test_arrays_are_read_in_place(dtype):
    tail, cost = np.zeros(90_000, np.int32), np.arange(90_000, dtype=dtype)
    matrix, ones = cost.reshape(300, 300).T[:20], np.ones(300, int)
    assert allocated(lambda: mcflow.solve(tail, tail, cost, upper=cost)) < 20_000
    assert allocated(lambda: mcflow.assign(matrix)) < 20_000
    assert allocated(lambda: mcflow.transport(matrix, 15, ones)) < 20_000
    assert allocated(lambda: mcflow.solve(tail, tail, cost[::-1])) > 300_000
