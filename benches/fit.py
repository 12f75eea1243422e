"""Fits the forecasts of `auto`, and rewrites their tables in src/strategy/tuning.rs.

Each plan runs alone on each problem, in a library built with `--cfg fitting`. Only the first
contest of a solve is timed, since the later ones are mostly warm rounds of column generation. A run
that is cut off gives only a lower bound, so the regressions are censored ones (Tobin, 1958).
"""

import json
import math
import os
import re
import subprocess
from dataclasses import asdict, dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from measure import BENCHES, RUNNER, TARGET, BenchmarkError

Reals = NDArray[np.float64]
TUNING = BENCHES.parent / "src" / "strategy" / "tuning.rs"
MARK = "// Fitted."
PLANS = 4
# A plan is cut off at this multiple of the best time.
CUTOFF = 2.5
RIDGE = 12.0
FOLDS = 4
PACE_NAMES = [
    "one",
    "the forecast of the whole",
    "the time spent",
    "the share of the supply that is left",
    "the share of it that the last stretch left",
    "the share of the nodes that are unbalanced",
    "the share of them that the last stretch left",
]


@dataclass
class Trace:
    """One plan on one problem. Times are in nanoseconds, and all is for each arc."""

    time: float
    is_cut: bool
    work: float
    # The work so far at each look, and then the features of the pace.
    looks: list[list[float]]


@dataclass
class Case:
    name: str
    features: list[float]
    traces: list[Trace]


def build() -> Path:
    folder = TARGET / "fitting"
    cargo = f"cargo rustc --release --lib --no-default-features --target-dir {folder}".split()
    subprocess.run([*cargo, "--", "--cfg", "fitting"], cwd=BENCHES.parent, check=True)
    return folder / "release" / "libmcflow.so"


def run_plan(library: Path, packed: Path, plan: int | None, limit: float) -> tuple[float, str]:
    """The seconds, which are `limit` if it was cut off, and the log."""
    arguments = ["mcflow", str(library), str(packed), "verbose=on"]
    command = [str(RUNNER), "--wall-limit", str(limit), *arguments]
    environment = os.environ | ({} if plan is None else {"MCFLOW_PLAN": str(plan)})
    done = subprocess.run(command, capture_output=True, text=True, env=environment, check=False)
    if done.returncode > 0 and "stalled" not in done.stderr:
        raise BenchmarkError(f"{packed}: {done.stderr.splitlines()[-1]}")
    seconds = re.search(r"wall=(\S+)", done.stdout)
    return float(seconds[1]) if seconds else limit, done.stderr


def family(stem: str) -> str:
    return stem.lstrip("0123456789-").partition("+")[0]


def case_name(packed: Path) -> str:
    return f"{packed.parent.name}/{packed.stem}"


def observe(library: Path, packed: Path) -> Case | None:
    """`None` unless the problem comes to a contest."""
    best, _ = run_plan(library, packed, None, 10)
    features, traces = [], []
    for plan in reversed(range(PLANS)):
        seconds, log = run_plan(library, packed, plan, CUTOFF * best + 0.002)
        shape = re.search(r"(\S+) s  shape of (\d+) arcs (\[.*\])", log)
        if not shape:
            return None
        began, arcs, features = float(shape[1]), int(shape[2]), json.loads(shape[3])
        log = log[shape.end() :]
        end = re.search(r"(\S+) s  \w+ has taken (\d+) steps", log)
        lines = re.findall(r"look (\S+) \[(.*)\]", log[: end.start()] if end else log)
        looks = [json.loads(f"[{work}, {pace}]") for work, pace in lines]
        ended, work = (float(end[1]), float(end[2])) if end else (seconds, 0.0)
        is_cut = not end or "stalled" in log
        traces.append(Trace(1e9 * max(ended - began, 1e-6) / arcs, is_cut, work, looks))
        best = min(best, seconds)
    return Case(case_name(packed), features, traces[::-1])


def save(path: Path, cases: list[Case]) -> None:
    path.write_text(json.dumps([asdict(case) for case in cases]))


def load(path: Path) -> list[Case]:
    return [
        Case(case["name"], case["features"], [Trace(**trace) for trace in case["traces"]])
        for case in json.loads(path.read_text())
    ]


def regress(x: Reals, y: Reals, is_cut: NDArray[np.bool_]) -> tuple[Reals, float]:
    """Ridge regression with a constant first column, and the deviation of its errors.

    Each round replaces the bounds by what the last round expects beyond them.
    """
    scale = np.append(0, x.std(0)[1:] + 1e-3)
    solver = np.linalg.solve(x.T @ x + RIDGE * np.diag(scale**2), x.T)
    filled, deviation = y + is_cut, 1.0
    for _ in range(60):
        weights = solver @ filled
        mean = x @ weights
        z = np.clip((y - mean) / deviation, -8, 8)
        tail = np.array([math.erfc(value / math.sqrt(2)) / 2 for value in z])
        hazard = np.exp(-z * z / 2) / math.sqrt(2 * math.pi) / tail
        filled = np.where(is_cut, np.maximum(y, mean + deviation * hazard), y)
        unseen = is_cut * deviation**2 * (1 + z * hazard - hazard**2)
        deviation = math.sqrt(np.mean((filled - mean) ** 2 + unseen))
    return weights, deviation


def fit_pace(traces: list[Trace], wholes: Reals, step: float) -> tuple[Reals, float]:
    rows, times, cuts = [], [], []
    for trace, whole in zip(traces, wholes, strict=True):
        for work, *pace in trace.looks:
            spent = work * (step if trace.is_cut else trace.time / max(trace.work, work, 1))
            if spent < 0.95 * trace.time:
                rows.append([1, whole, math.log2(1 + work * step), *pace])
                times.append(math.log2(trace.time - spent))
                cuts.append(trace.is_cut)
    return regress(np.array(rows), np.array(times), np.array(cuts))


def listed(values: Reals) -> str:
    return "[" + ", ".join(f"{value:6.3f}" for value in values) + "]"


def rewrite(cases: list[Case]) -> None:
    head, mark, tables = TUNING.read_text().partition(MARK)
    names = re.findall(r"feature\(.*// (.*)", tables)
    features = np.array([case.features for case in cases])
    typical = features.mean(0)
    x = np.c_[np.ones(len(cases)), features - typical]
    families = [family(case.name.partition("/")[2]) for case in cases]
    folds = np.unique(families, return_inverse=True)[1] % FOLDS
    wholes, paces, fits = [], [], []
    for plan in range(PLANS):
        traces = [case.traces[plan] for case in cases]
        times = np.log2([trace.time for trace in traces])
        is_cut = np.array([trace.is_cut for trace in traces])
        weights, deviation = regress(x, times, is_cut)
        # The pace must make up for forecasts as poor as those for families that are not here.
        unseen = np.zeros(len(cases))
        for is_held in (folds == fold for fold in range(FOLDS)):
            unseen[is_held] = (
                x[is_held] @ regress(x[~is_held], times[~is_held], is_cut[~is_held])[0]
            )
        step = float(np.median([t.time / t.work for t in traces if not t.is_cut and t.work > 50]))
        pace, pace_deviation = fit_pace(traces, unseen, step)
        print(f"plan {plan}: errors of {deviation:.2f} and {pace_deviation:.2f} doublings")
        wholes.append(weights[1:])
        paces.append(pace)
        fits.append(f"    fit({weights[0]:.3f}, {step:.3f}),")
    lines = [
        tables.splitlines()[0],
        f"\npub(crate) const FITS: [Fit; {PLANS}] = [",
        *fits,
        f"];\n\n#[rustfmt::skip]\npub(crate) const FEATURES: [Feature; {len(names)}] = [",
        *(
            f"    feature({value:6.3f}, {listed(row)}), // {name}"
            for value, row, name in zip(typical, np.transpose(wholes), names, strict=True)
        ),
        "];\n\n/// What a unit of each feature of a run adds to the time that it has left.",
        f"#[rustfmt::skip]\npub(crate) const PACE_FEATURES: [[f64; {PLANS}]; {len(PACE_NAMES)}] = [",
        *(
            f"    {listed(row)}, // {name}"
            for row, name in zip(np.transpose(paces), PACE_NAMES, strict=True)
        ),
        "];\n",
    ]
    TUNING.write_text(head + mark + "\n".join(lines))
