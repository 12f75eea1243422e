"""A problem as NumPy arrays, and the packed files that the runner reads."""

from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike, NDArray

Integers = NDArray[np.int64]
UNLIMITED = 2**63 - 1
PACKED_TYPES = ("i4", "i4", "i8", "i8", "i8", "i8")


@dataclass
class Arrays:
    """Nodes count from 0. `lower` is empty if every lower bound is zero."""

    tail: Integers
    head: Integers
    upper: Integers
    cost: Integers
    supply: Integers
    lower: Integers = field(default_factory=lambda: np.zeros(0, np.int64))

    def with_arcs(
        self, tail: ArrayLike, head: ArrayLike, upper: ArrayLike, cost: ArrayLike
    ) -> "Arrays":
        """A copy with more arcs, and with the new nodes that they name."""
        more = [np.atleast_1d(part) for part in np.broadcast_arrays(tail, head, upper, cost)]
        old = (self.tail, self.head, self.upper, self.cost)
        tails, heads, uppers, costs = (np.append(a, b) for a, b in zip(old, more, strict=True))
        nodes = max(len(self.supply), int(tails.max()) + 1, int(heads.max()) + 1)
        supply = np.pad(self.supply, (0, nodes - len(self.supply)))
        lower = np.pad(self.lower, (0, len(more[0]) if len(self.lower) else 0))
        return Arrays(tails, heads, uppers, costs, supply, lower)

    def write(self, path: Path) -> Path:
        path.parent.mkdir(parents=True, exist_ok=True)
        parts = (self.tail, self.head, self.lower, self.upper, self.cost, self.supply)
        partial = path.with_suffix(".partial")
        with partial.open("wb") as file:
            for part, kind in zip(parts, PACKED_TYPES, strict=True):
                np.array(len(part), np.int64).tofile(file)
                part.astype(kind).tofile(file)
        return partial.replace(path)


def read(path: Path) -> Arrays:
    with path.open("rb") as file:
        tail, head, lower, upper, cost, supply = (
            np.fromfile(file, kind, int(np.fromfile(file, np.int64, 1)[0])).astype(np.int64)
            for kind in PACKED_TYPES
        )
    return Arrays(tail, head, upper, cost, supply, lower)
