"""Maximum-flow problems for the benchmark, drawn from a seed."""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray
from scipy import ndimage
from skimage import color, data

Integers = NDArray[np.int64]
Reals = NDArray[np.float64]
Rng = np.random.Generator


@dataclass
class Shape:
    """A problem in the form that suits Boykov and Kolmogorov's code: each edge has a capacity in
    each direction, and each node one from the source (if positive) or to the sink."""

    tail: Integers
    head: Integers
    forward: Integers
    backward: Integers
    terminal: Integers
    # The same problem as plain arcs. The source and the sink are the last two nodes.
    arcs: tuple[NDArray[np.int32], NDArray[np.int32], Integers] = field(init=False)

    def __post_init__(self) -> None:
        source, sink = len(self.terminal), len(self.terminal) + 1
        node = np.arange(source)
        is_fed = self.terminal > 0
        tail = np.concatenate([self.tail, self.head, np.where(is_fed, source, node)])
        head = np.concatenate([self.head, self.tail, np.where(is_fed, node, sink)])
        upper = np.concatenate([self.forward, self.backward, np.abs(self.terminal)])
        kept = upper > 0
        self.arcs = tail[kept].astype(np.int32), head[kept].astype(np.int32), upper[kept]


def neighbours(shape: tuple[int, ...], steps: list[tuple[int, ...]]) -> tuple[Integers, Integers]:
    """The pairs of cells of an array that lie one of the steps apart."""
    index = np.arange(np.prod(shape)).reshape(shape)

    def ends(sign: int) -> Integers:
        def window(step: tuple[int, ...]) -> tuple[slice, ...]:
            moves = zip((sign * move for move in step), shape, strict=True)
            return tuple(slice(max(0, -move), size - max(0, move)) for move, size in moves)

        return np.concatenate([index[window(step)].ravel() for step in steps])

    return ends(1), ends(-1)


def segmentation(grey: Reals, steps: list[tuple[int, ...]], smooth: float, pull: Reals) -> Shape:
    """Boykov and Jolly's model: neighbours of like brightness are dear to part."""
    tail, head = neighbours(grey.shape, steps)
    contrast = (grey.ravel()[tail] - grey.ravel()[head]) ** 2
    weight = (1 + smooth * np.exp(-contrast / (2 * contrast.mean()))).astype(np.int64)
    return Shape(tail, head, weight, weight, np.rint(pull).astype(np.int64).ravel())


FOUR: list[tuple[int, ...]] = [(0, 1), (1, 0)]
EIGHT = [*FOUR, (1, 1), (1, -1)]
SIX: list[tuple[int, ...]] = [(0, 0, 1), (0, 1, 0), (1, 0, 0)]
TWENTY_SIX = [tuple(i - 1 for i in step) for step in np.ndindex(3, 3, 3)][14:]


def picture(rng: Rng, name: str) -> Reals:
    image = getattr(data, name)()
    grey = 255 * color.rgb2gray(image) if image.ndim == 3 else image
    return np.asarray(grey + rng.normal(0, 2, grey.shape), np.float64)


def photograph(rng: Rng, name: str, steps: list[tuple[int, ...]], smooth: float) -> Shape:
    grey = picture(rng, name)
    return segmentation(grey, steps, smooth, (grey - grey.mean() * rng.uniform(0.9, 1.1)) / 4)


def scribbles(rng: Rng, name: str) -> Shape:
    """Only the border and a patch in the middle are tied to the terminals, so paths are long."""
    grey = picture(rng, name)
    pull = np.full(grey.shape, -1e6)
    pull[1:-1, 1:-1] = 0
    row, column = (int(size * rng.uniform(0.3, 0.5)) for size in grey.shape)
    pull[row : row + 60, column : column + 60] = 1e6
    return segmentation(grey, FOUR, 100, pull)


def blobs(rng: Rng, shape: tuple[int, ...], width: float) -> Reals:
    smooth = ndimage.gaussian_filter(rng.normal(size=shape), width)
    return np.asarray(smooth / smooth.std(), np.float64)


def volume(rng: Rng, side: int, steps: list[tuple[int, ...]], smooth: float) -> Shape:
    shape = (side,) * 3
    grey = 30 * np.tanh(2 * blobs(rng, shape, 4)) + rng.normal(0, 25, shape)
    return segmentation(grey, steps, smooth, grey / 4)


def pit(rng: Rng, side: int, depth: int, reach: int) -> Shape:
    """The most valuable open pit, where a block needs the 5 or 9 above it."""
    shape = (depth, side, side)
    grade = np.exp(blobs(rng, shape, 4) + rng.normal(0, 0.3, shape))
    value = np.where(grade > 2.5, 900 * grade - 2000, -300).astype(np.int64)
    above = [(-1, i - 1, j - 1) for i, j in np.ndindex(3, 3) if abs(i - 1) + abs(j - 1) <= reach]
    tail, head = neighbours(shape, list(above))
    unlimited = np.full(len(tail), value[value > 0].sum() + 1)
    return Shape(tail, head, unlimited, 0 * unlimited, value.ravel())


def matching(rng: Rng, side: int, degree: int, skew: float) -> Shape:
    tail = np.repeat(np.arange(side), degree)
    head = side + rng.permutation(side)[(side * rng.random(len(tail)) ** skew).astype(np.int64)]
    ones = np.ones(len(tail), np.int64)
    return Shape(tail, head, ones, 0 * ones, np.repeat([1, -1], side))


def random_graph(rng: Rng, nodes: int, degree: int, terminals: int) -> Shape:
    tail = rng.integers(0, nodes, nodes * degree)
    head = (tail + rng.integers(1, nodes, len(tail))) % nodes
    terminal = np.zeros(nodes, np.int64)
    terminal[rng.choice(nodes, 2 * terminals, replace=False)] = np.repeat([1, -1], terminals)
    upper = rng.integers(1, 1000, len(tail))
    return Shape(tail, head, upper, 0 * upper, terminal * rng.integers(1, 1000 * degree, nodes))


def levels(rng: Rng, width: int, length: int) -> Shape:
    """A random level graph: each node has three arcs to the next level."""
    tail = np.repeat(np.arange(width * (length - 1)), 3)
    head = (tail // width + 1) * width + rng.integers(0, width, len(tail))
    terminal = np.zeros(width * length, np.int64)
    terminal[:width], terminal[-width:] = 30_000, -30_000
    upper = rng.integers(1, 10_000, len(tail))
    return Shape(tail, head, upper, 0 * upper, terminal)


def frames(rng: Rng, side: int, count: int) -> Shape:
    """Goldfarb and Grigoriadis's frames: wide grids, each joined to the next at random."""
    area = side * side
    tail, head = neighbours((count, side, side), SIX[:2])
    wide = np.full(len(tail), 1000 * area)
    onward = np.concatenate([frame * area + rng.permutation(area) for frame in range(1, count)])
    terminal = np.zeros(area * count, np.int64)
    terminal[0], terminal[-1] = 1000 * area, -1000 * area
    return Shape(
        np.concatenate([tail, np.arange(len(onward))]),
        np.concatenate([head, onward]),
        np.concatenate([wide, rng.integers(1, 1000, len(onward))]),
        np.concatenate([wide, 0 * onward]),
        terminal,
    )


SHAPES: dict[str, Callable[[Rng], Shape]] = {
    "photograph-light": lambda rng: photograph(rng, "camera", FOUR, 10),
    "photograph-smooth": lambda rng: photograph(rng, "coins", FOUR, 200),
    "photograph-8": lambda rng: photograph(rng, "astronaut", EIGHT, 50),
    "photograph-scribbles": lambda rng: scribbles(rng, "coins"),
    "volume-6": lambda rng: volume(rng, 64, SIX, 10),
    "volume-6-smooth": lambda rng: volume(rng, 48, SIX, 40),
    "volume-26": lambda rng: volume(rng, 40, TWENTY_SIX, 3),
    "pit-5": lambda rng: pit(rng, 80, 30, 1),
    "pit-9": lambda rng: pit(rng, 60, 24, 2),
    "matching-3": lambda rng: matching(rng, 100_000, 3, 1),
    "matching-10": lambda rng: matching(rng, 50_000, 10, 1),
    "matching-skewed": lambda rng: matching(rng, 50_000, 5, 3),
    "random-sparse": lambda rng: random_graph(rng, 100_000, 5, 10_000),
    "random-few-terminals": lambda rng: random_graph(rng, 100_000, 8, 10),
    "random-dense": lambda rng: random_graph(rng, 2000, 200, 200),
    "random-levels": lambda rng: levels(rng, 256, 128),
    "random-frames": lambda rng: frames(rng, 24, 48),
}
