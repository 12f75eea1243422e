"""Problems that the benchmark makes for itself with `mcflow generate`."""

import hashlib
import subprocess
from pathlib import Path

import numpy as np

import cliffs
from measure import WORK, BenchmarkError, require_built

# Each standard family: its arguments less the size, then its small size and its large.
STANDARD = {
    "assignment": ("assignment --sources", 4096, 32768),
    "goto-8": ("goto --preset 8 --nodes", 2048, 16384),
    "goto-sr": ("goto --preset sr --nodes", 1024, 4096),
    "grid-long": ("grid --preset long --nodes", 16384, 131072),
    "grid-square": ("grid --preset square --nodes", 8192, 65536),
    "grid-wide": ("grid --preset wide --nodes", 16384, 131072),
    "mesh": ("mesh --side", 91, 256),
    "netgen-8": ("netgen --preset 8 --nodes", 8192, 65536),
    "netgen-hi": ("netgen --preset hi --nodes", 8192, 32768),
    "netgen-lo": ("netgen --preset lo --nodes", 4096, 16384),
    "netgen-sr": ("netgen --preset sr --nodes", 4096, 16384),
    "phase": ("phase --side", 256, 724),
    "rlg-wide": ("rlg --rows", 128, 1024),
    "transport": ("transport --sources", 362, 1024),
    "vehicles": ("vehicles --trips", 870, 2450),
}
SHAPES = {
    "chain": "chain --nodes 50000",
    "equal-costs": "equal-costs --nodes 65536",
    "geometric": "geometric --sources 7000",
    "geometric-dense": "transport --sources 900 --seed 2",
    "geometric-shuffled": "geometric --sources 4000 --neighbours 30 --shuffle",
    "inventory": "inventory --stores 160 --periods 104",
    "ladder": "ladder --rungs 12000",
    "lattice-2d": "lattice --sides 200x200",
    "lattice-2d-few": "lattice --sides 170x170 --pairs 8 --max-shipment 5000",
    "lattice-2d-shuffled": "lattice --sides 140x140 --pairs 100 --max-shipment 3000 --shuffle",
    "lattice-3d": "lattice --sides 30x30x30",
    "lattice-3d-few": "lattice --sides 28x28x28 --pairs 8 --max-shipment 10000",
    "matching": "matching --sources 25000",
    "scheduling": "scheduling --machines 2500",
    "star": "star --leaves 200000",
    "star-4": "star --leaves 30000 --hubs 4",
    "streets": "streets --side 300",
    "streets-shuffled": "streets --side 250 --pairs 30 --shuffle",
    "timetable": "vehicles --trips 4000 --max-gap 68",
    "tracking": "tracking --frames 1000",
    "tracking-shuffled": "tracking --frames 200 --objects 150 --reach 4 --shuffle",
}
SUITES = {
    "small": {f"small-{name}": f"{words} {size}" for name, (words, size, _) in STANDARD.items()},
    "large": {f"large-{name}": f"{words} {size}" for name, (words, _, size) in STANDARD.items()},
    "shapes": SHAPES,
}


def generate(program: Path, name: str, arguments: str) -> Path:
    """The problem's file, made once: the same arguments always give the same bytes."""
    key = hashlib.sha256(arguments.encode()).hexdigest()[:12]
    path = WORK / "generated" / key / f"{name}.min"
    if path.exists():
        return path
    require_built(program)
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_suffix(".partial")
    with partial.open("wb") as out:
        if subprocess.call([program.resolve(), "generate", *arguments.split()], stdout=out) != 0:
            raise BenchmarkError(f"mcflow generate {arguments} failed")
    return partial.replace(path)


def cliff_files(seed: int) -> list[Path]:
    folder = WORK / "cliffs" / str(seed)
    return [
        shape(np.random.default_rng(seed), 1).write(folder / f"{shape.__name__}.packed")
        for shape in cliffs.DENSE + cliffs.SPARSE
    ]
