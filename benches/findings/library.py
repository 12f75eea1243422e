"""The model handle of the C interface, with each solve timed on the CPU clock."""

import ctypes
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from measure import BenchmarkError

Integers = NDArray[np.int64]
STOPPED = 3
Progress = ctypes.CFUNCTYPE(ctypes.c_int32, ctypes.c_void_p, ctypes.c_char_p, ctypes.c_double)
Log = ctypes.CFUNCTYPE(None, ctypes.c_void_p, ctypes.c_char_p)


@dataclass
class Problem:
    """Each row of `arcs` is a tail, a head, two bounds and a cost. Nodes count from 1."""

    supply: Integers
    arcs: Integers

    @staticmethod
    def parse(text: bytes) -> "Problem":
        """Reads what `mcflow generate` writes, in which each kind of line comes in one run."""
        header, _, arc_lines = text.partition(b"\na ")
        sizes, _, node_lines = header.partition(b"\n")
        nodes = np.fromstring(node_lines.replace(b"n", b" "), np.int64, sep=" ").reshape(-1, 2)
        arcs = np.fromstring(arc_lines.replace(b"a", b" "), np.int64, sep=" ").reshape(-1, 5)
        arcs[arcs[:, 3] == -1, 3] = np.iinfo(np.int64).max
        supply = np.zeros(int(sizes.split()[2]), np.int64)
        supply[nodes[:, 0] - 1] = nodes[:, 1]
        return Problem(supply, arcs)


@dataclass
class Solve:
    """A solve that was cut off has no objective, and its time and counts are lower bounds."""

    seconds: float
    objective: int | None
    statistics: dict[str, str]
    log: list[str]

    @property
    def is_cut(self) -> bool:
        return self.objective is None

    def count(self, name: str) -> int:
        """A counter that never moved may be absent."""
        return int(self.statistics.get(name, 0))


class Library:
    def __init__(self, path: Path) -> None:
        self.c = ctypes.CDLL(str(path.resolve()))
        self.c.mcflow_model_new.restype = ctypes.c_void_p
        self.c.mcflow_last_error.restype = self.c.mcflow_options.restype = ctypes.c_char_p

    def default(self, option: str) -> str:
        rows = (line.split("\t") for line in self.c.mcflow_options().decode().splitlines())
        return str({row[0]: row[2] for row in rows}[option])


def columns(arcs: Integers) -> list[Any]:
    """Pointers to each column, in its C type. A pointer keeps its array alive."""
    kinds = (np.int32, np.int32, np.int64, np.int64, np.int64)
    return [np.ascontiguousarray(arcs[:, at], kind).ctypes for at, kind in enumerate(kinds)]


class Model:
    def __init__(self, library: Library, problem: Problem) -> None:
        self.c, self.nodes = library.c, len(problem.supply)
        self.handle = ctypes.c_void_p(self.c.mcflow_model_new())
        arcs = ctypes.c_int64(len(problem.arcs))
        self.call("load_i64", self.nodes, arcs, 1, *columns(problem.arcs), problem.supply.ctypes)

    def __del__(self) -> None:
        self.c.mcflow_model_free(self.handle)

    def call(self, name: str, *arguments: object) -> int:
        status = int(getattr(self.c, f"mcflow_model_{name}")(self.handle, *arguments))
        if status not in (0, STOPPED):
            raise BenchmarkError(self.c.mcflow_last_error().decode())
        return status

    def add_arcs(self, arcs: Integers) -> None:
        self.call("add_arcs_i64", ctypes.c_int64(len(arcs)), *columns(arcs))

    def potentials(self) -> Integers:
        """Indexed by node number."""
        potentials = np.zeros(self.nodes + 1, np.int64)
        self.call("get_solution_i64", None, potentials[1:].ctypes, None)
        return potentials

    def solve(self, options: str, cutoff: float) -> Solve:
        """Starts from the last solution, if there is one."""
        log: list[str] = []
        on_log = Log(lambda _, line: log.append(line.decode()))
        deadline = time.thread_time() + cutoff
        on_progress = Progress(lambda *_: time.thread_time() > deadline)
        self.call("set_log", on_log, None)
        self.call("set_progress", on_progress, None)
        start = time.thread_time()
        status = self.call("solve", f"verbose=off {options}".encode())
        seconds = time.thread_time() - start

        objective, text = ctypes.c_int64(), ctypes.c_char_p()
        if status != STOPPED:
            self.call("get_solution_i64", None, None, ctypes.byref(objective))
        self.call("get_statistics", ctypes.byref(text))
        statistics = dict(word.split("=") for word in (text.value or b"").decode().split())
        return Solve(seconds, None if status == STOPPED else objective.value, statistics, log)
