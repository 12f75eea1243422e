"""The cost matrices that matrices.py times. Each shape draws from the generator that it is given."""

from collections.abc import Callable
from functools import partial

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

Array = NDArray[np.float64]
Transport = tuple[Array, Array, Array]


def squared(a: Array, b: Array) -> Array:
    cost: Array = a @ (-2 * b.T)
    cost += (a * a).sum(1)[:, None]
    cost += (b * b).sum(1)
    return np.maximum(cost, 0, out=cost)


def masses(rng: Generator, count: int) -> Array:
    return normalised(rng.random(count) + 0.1)


def normalised(mass: Array) -> Array:
    total: float = mass.sum()
    return mass.ravel() / total


def clouds(rows: int, columns: int, dimensions: int, rng: Generator) -> Transport:
    a, b = rng.normal(size=(rows, dimensions)), rng.random((columns, dimensions)) * 3
    return squared(a, b), masses(rng, rows), masses(rng, columns)


def even_clouds(rows: int, columns: int, dimensions: int, rng: Generator) -> Transport:
    cost = clouds(rows, columns, dimensions, rng)[0]
    return cost, np.full(rows, 1 / rows), np.full(columns, 1 / columns)


def distances(side: int, rng: Generator) -> Transport:
    return (
        np.sqrt(squared(rng.random((side, 2)), rng.random((side, 2)))),
        masses(rng, side),
        masses(rng, side),
    )


def kernel(side: int, rng: Generator) -> Transport:
    cost, supply, demand = clouds(side, side, 2, rng)
    return -np.exp(-cost), supply, demand


def random_costs(side: int, rng: Generator) -> Transport:
    return rng.random((side, side)), masses(rng, side), masses(rng, side)


def images(width: int, empty: float, rng: Generator) -> Transport:
    """Two pictures of a few blobs each, with the faintest share of the pixels empty."""
    pixels = np.indices((width, width)).reshape(2, -1).T.astype(float)

    def picture() -> Array:
        light = np.exp(-squared(pixels, rng.random((6, 2)) * width) / (width / 6) ** 2).sum(1)
        light *= 1 + 0.3 * rng.random(len(light))
        return normalised(np.where(light >= np.quantile(light, empty), light, 0))

    return squared(pixels, pixels), picture(), picture()


def colours(samples: int, rng: Generator) -> Transport:
    """The occupied cells of two colour histograms, whose counts are very uneven."""

    def histogram() -> tuple[Array, Array]:
        tones = rng.random((5, 3))[rng.integers(0, 5, samples)] * 20 + 6
        cells, counts = np.unique(
            (tones + rng.laplace(size=(samples, 3)) * 0.7).round(), axis=0, return_counts=True
        )
        return cells, normalised(counts.astype(float))

    (a, supply), (b, demand) = histogram(), histogram()
    return squared(a, b), supply, demand


def bells(side: int, rng: Generator) -> Transport:
    """Two bell curves on a line, whose masses span many decades."""
    x = np.linspace(0, 1, side)
    supply, demand = (
        normalised(np.exp(-(((x - rng.uniform(0.2, 0.8)) / w) ** 2))) for w in (0.08, 0.13)
    )
    return (x[:, None] - x) ** 2, supply, demand


def uniform(rows: int, columns: int, rng: Generator) -> Array:
    return rng.random((rows, columns))


def geometric(rows: int, columns: int, dimensions: int, rng: Generator) -> Array:
    return np.sqrt(squared(rng.random((rows, dimensions)), rng.random((columns, dimensions))))


def shifted(side: int, rng: Generator) -> Array:
    return clouds(side, side, 2, rng)[0]


def one_score(rows: int, columns: int, rng: Generator) -> Array:
    return np.abs(rng.normal(0.5, 1, (rows, 1)) - rng.normal(size=columns))


def gated(side: int, rng: Generator) -> Array:
    """Points that moved a little, with a big cost on pairs that are far apart."""
    a, spacing = rng.random((side, 2)), side**-0.5
    cost = np.sqrt(squared(a, rng.permutation(a + rng.normal(size=a.shape) * spacing * 0.7)))
    return np.where(cost < 2 * spacing, cost, 1e6)


def nearly_solved(side: int, rng: Generator) -> Array:
    a = rng.random((side, 2))
    return np.sqrt(squared(a, rng.permutation(a + rng.normal(size=a.shape) * 0.1 * side**-0.5)))


def tied(side: int, values: int, rng: Generator) -> Array:
    return rng.integers(0, values, (side, side)).astype(float)


def clusters(side: int, rng: Generator) -> Array:
    centres = rng.random((6, 2)) * 100
    a, b = (
        centres[rng.choice(6, side, p=rng.dirichlet(np.ones(6)))] + rng.normal(size=(side, 2))
        for _ in "ab"
    )
    return squared(a, b)


def products(side: int, rng: Generator) -> Array:
    return np.outer(rng.permutation(side), rng.permutation(side)).astype(float)


TRANSPORT: dict[str, Callable[[Generator], Transport]] = {
    **{
        f"clouds in {d}-D, {n}": partial(clouds, n, n, d)
        for d, n in [
            (2, 100),
            (10, 100),
            (2, 300),
            (1, 1000),
            (2, 1000),
            (3, 2000),
            (10, 1000),
            (50, 300),
            (50, 2000),
            (2, 5000),
        ]
    },
    "even clouds in 2-D, 1000": partial(even_clouds, 1000, 1000, 2),
    "even clouds in 5-D, 800 by 1200": partial(even_clouds, 800, 1200, 5),
    "distances in 2-D, 1000": partial(distances, 1000),
    "-exp(-d^2), 1000": partial(kernel, 1000),
    "random costs, 1000": partial(random_costs, 1000),
    "bells, 1000": partial(bells, 1000),
    "images, 32 by 32": partial(images, 32, 0),
    "images, 28 by 28, 80% empty": partial(images, 28, 0.8),
    "images, 64 by 64, 90% empty": partial(images, 64, 0.9),
    "colours": partial(colours, 20000),
    "thin, 30000 by 20": partial(clouds, 30000, 20, 2),
    "thin, 100 by 5000": partial(clouds, 100, 5000, 3),
}

ASSIGNMENT: dict[str, Callable[[Generator], Array]] = {
    **{f"uniform, {n}": partial(uniform, n, n) for n in (200, 1000, 5000)},
    **{
        f"geometric in {d}-D, {n}": partial(geometric, n, n, d)
        for d, n in [(2, 200), (2, 1000), (2, 3000), (20, 1000)]
    },
    "shifted clouds, 1000": partial(shifted, 1000),
    "uniform, 500 by 5000": partial(uniform, 500, 5000),
    "uniform, 5000 by 500": partial(uniform, 5000, 500),
    "geometric in 2-D, 900 by 1000": partial(geometric, 900, 1000, 2),
    "one score, 1000 by 4000": partial(one_score, 1000, 4000),
    **{f"gated, {n}": partial(gated, n) for n in (300, 2000)},
    **{f"nearly solved, {n}": partial(nearly_solved, n) for n in (300, 2000)},
    **{
        f"{values} distinct costs, {n}": partial(tied, n, values)
        for n, values in [(2000, 5), (1000, 100)]
    },
    "clusters, 1000": partial(clusters, 1000),
    "products, 500": partial(products, 500),
}
