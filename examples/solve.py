"""Calls libmcflow through ctypes. The library reads and writes the numpy arrays in place."""

import ctypes

import numpy as np
from numpy.ctypeslib import ndpointer
from numpy.typing import NDArray

# ndpointer refuses an array of another type or layout, where a conversion would copy it.
NODES = ndpointer(np.int32, ndim=1, flags="C_CONTIGUOUS")
INPUT = ndpointer(np.int64, ndim=1, flags="C_CONTIGUOUS")
OUTPUT = ndpointer(np.int64, ndim=1, flags=("C_CONTIGUOUS", "WRITEABLE"))

library = ctypes.CDLL("libmcflow.so.1")
library.mcflow_last_error.restype = ctypes.c_char_p
library.mcflow_solve_i64.restype = ctypes.c_int32
library.mcflow_solve_i64.argtypes = [
    *(ctypes.c_int32, ctypes.c_int64, ctypes.c_int32),  # nodes, arcs, base
    *(NODES, NODES),  # tail, head
    *(ctypes.c_void_p, INPUT, INPUT, INPUT),  # lower (always NULL here), upper, cost, supply
    ctypes.c_char_p,  # options
    *(OUTPUT, OUTPUT, ctypes.POINTER(ctypes.c_int64)),  # flow, potential, objective
]


def solve(
    tail: NDArray[np.int32],
    head: NDArray[np.int32],
    upper: NDArray[np.int64],
    cost: NDArray[np.int64],
    supply: NDArray[np.int64],
    options: str = "",
) -> tuple[int, NDArray[np.int64], NDArray[np.int64]]:
    """Returns the least cost, the flows and the potentials. Nodes count from 0."""
    nodes, arcs = len(supply), len(tail)
    if not arcs == len(head) == len(upper) == len(cost):
        raise ValueError("tail, head, upper and cost differ in length")
    flow, potential = np.empty(arcs, np.int64), np.empty(nodes, np.int64)
    objective = ctypes.c_int64()
    network = (nodes, arcs, 0, tail, head, None, upper, cost, supply)
    if library.mcflow_solve_i64(*network, options.encode(), flow, potential, objective) != 0:
        raise ValueError(library.mcflow_last_error().decode())
    return objective.value, flow, potential


def main() -> None:
    tail, head = np.array([[0, 1, 0], [1, 2, 2]], np.int32)
    upper, cost, supply = np.array([[3, 3, 9], [1, 1, 5], [4, 0, -4]], np.int64)
    objective, flow, potential = solve(tail, head, upper, cost, supply)

    reduced_cost = cost - potential[tail] + potential[head]
    assert np.all(flow[reduced_cost > 0] == 0) and np.all((flow == upper)[reduced_cost < 0])
    print("cost", objective)
    for start, end, amount in zip(tail, head, flow, strict=True):
        print(f"{start} -> {end} carries {amount}")


if __name__ == "__main__":
    main()
