"""Runs each solver on a problem, in a process of its own, and spends little time on slow peers."""

import gzip
import hashlib
import lzma
import os
import shutil
import signal
import subprocess
import sys
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

from results import PEERS, TWINS, Result, Run, threaded

BENCHES = Path(__file__).resolve().parent
TARGET = Path(os.environ.get("CARGO_TARGET_DIR", BENCHES.parent / "target"))
WORK = TARGET / "bench"
RUNNER = WORK / "runner"
COMPILE_FLAGS = ["-std=c++17", "-O3", "-march=native", "-DNDEBUG", "-Wall", "-Wextra"]


class BenchmarkError(Exception):
    """A fault to show the user without a traceback."""


@dataclass
class Plan:
    library: Path
    algorithms: list[str]
    options: str
    peers: list[str]
    cutoff: float
    clock: str = "wall"
    finish_peers: bool = False
    threads: int = 1


def require_built(path: Path) -> None:
    if not path.is_file():
        raise BenchmarkError(f"{path} is missing; run cargo build --release")


def build_runner() -> None:
    sources = list((BENCHES / "runner").iterdir())
    if RUNNER.exists() and all(s.stat().st_mtime <= RUNNER.stat().st_mtime for s in sources):
        return
    WORK.mkdir(parents=True, exist_ok=True)
    print(f"building {RUNNER}", file=sys.stderr)
    compiler, source = os.environ.get("CXX", "c++"), BENCHES / "runner" / "main.cpp"
    if subprocess.call([compiler, *COMPILE_FLAGS, str(source), "-o", str(RUNNER), "-ldl"]) != 0:
        raise BenchmarkError("cannot build the runner; it needs LEMON (apt install liblemon-dev)")


def problem_name(path: Path) -> str:
    name = path.name.removesuffix(".xz").removesuffix(".gz")
    return name.removesuffix(".min").removesuffix(".packed")


def pack(path: Path) -> Path:
    """Parses a DIMACS file once; every solver then loads the binary copy."""
    if path.suffix == ".packed":
        return path
    stat = path.stat()
    key = hashlib.sha256(f"{path.resolve()} {stat.st_size} {stat.st_mtime_ns}".encode())
    packed = WORK / "packed" / f"{problem_name(path)}-{key.hexdigest()[:12]}.packed"
    if packed.exists():
        return packed
    packed.parent.mkdir(parents=True, exist_ok=True)
    partial = packed.with_suffix(f".{os.getpid()}")
    opener = lzma.open if path.suffix == ".xz" else gzip.open if path.suffix == ".gz" else open
    command = [str(RUNNER), "pack", "-", str(partial)]
    try:
        with (
            opener(path, "rb") as text,
            subprocess.Popen(command, stdin=subprocess.PIPE) as packer,
            suppress(BrokenPipeError),  # The packer has said what is wrong with the file.
        ):
            assert packer.stdin
            with packer.stdin:
                shutil.copyfileobj(text, packer.stdin)
        if packer.returncode != 0:
            raise BenchmarkError(f"{path}: not a DIMACS problem with integer data")
        return partial.replace(packed)
    except (lzma.LZMAError, gzip.BadGzipFile, EOFError) as error:
        raise BenchmarkError(f"{path}: {error}") from error
    finally:
        partial.unlink(missing_ok=True)


def packed_size(packed: Path) -> tuple[int, int]:
    """The numbers of nodes and arcs: the lengths of the last array and of the first."""
    lengths = []
    with packed.open("rb") as file:
        for width in (4, 4, 8, 8, 8, 8):
            lengths.append(int.from_bytes(file.read(8), sys.byteorder))
            file.seek(width * lengths[-1], os.SEEK_CUR)
    return lengths[-1], lengths[0]


def run_solver(program: list[str], arguments: list[str], clock: str, limit: float) -> Run:
    command = [*program, f"--{clock}-limit", str(limit), *arguments]
    # NumPy's idle threads would count towards a peer's CPU time.
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "1"}
    done = subprocess.run(command, capture_output=True, text=True, env=environment, check=False)
    if -done.returncode in (signal.SIGALRM, signal.SIGPROF):
        return Run("cut", limit)
    if done.returncode != 0:
        lines = done.stderr.strip().splitlines() or [f"exit status {done.returncode}"]
        return Run("failed", error=lines[-1])
    said = dict(word.split("=") for word in done.stdout.splitlines()[-1].split())
    return Run(said["status"], float(said[clock]), float(said["mib"]), int(said["objective"]))


def run_ours(plan: Plan, algorithm: str, packed: Path) -> Run:
    options = f"algorithm={algorithm} {plan.options}".strip()
    arguments = ["mcflow", str(plan.library.resolve()), str(packed), options, "auto"]
    return run_solver([str(RUNNER)], arguments, plan.clock, plan.cutoff)


def run_peer(plan: Plan, peer: str, packed: Path, limit: float) -> Run:
    if peer == "ortools":
        program = [sys.executable, str(BENCHES / "ortools_runner.py")]
        return run_solver(program, [str(packed)], plan.clock, limit)
    return run_solver([str(RUNNER)], [peer, str(packed), "auto"], plan.clock, limit)


def with_slack(seconds: float) -> float:
    """A limit that lets a cold first run finish if a later run could still beat `seconds`."""
    return seconds + min(0.3 * seconds, 0.3) + 0.02


def run_peers(plan: Plan, packed: Path, result: Result) -> None:
    """Twins run to the cutoff. The rest, last run's winner first, stop at the best time so far."""
    twins = {TWINS.get(algorithm) for algorithm in plan.algorithms}
    winner_file = WORK / "winners" / result.name
    winner = winner_file.read_text() if winner_file.exists() else ""
    order = sorted(plan.peers, key=lambda p: (p not in twins, p != winner, list(PEERS).index(p)))
    for peer in order:
        limit = plan.cutoff
        if peer not in twins and not plan.finish_peers:
            finished = (run for run in result.peers.values() if run.status == "optimal")
            limit = min([limit, *(with_slack(run.seconds) for run in finished)])
        result.peers[peer] = run_peer(plan, peer, packed, limit)
    if len(order) > 1 and (best := result.best_peer()):
        winner_file.parent.mkdir(exist_ok=True)
        winner_file.write_text(best)


def measure(plan: Plan, path: Path, peers: dict[str, Run] | None = None) -> Result:
    """Measures one problem. Given `peers`, takes those times and runs no peer."""
    packed = pack(path)
    result = Result(problem_name(path), *packed_size(packed))
    result.ours = {name: run_ours(plan, name, packed) for name in plan.algorithms}
    if plan.threads > 1:
        shared = replace(plan, options=f"{plan.options} threads={plan.threads}")
        result.ours[threaded(plan.threads)] = run_ours(shared, "auto", packed)
    if peers is None:
        run_peers(plan, packed, result)
    else:
        result.peers = {name: run for name, run in peers.items() if name in plan.peers}
    return result
