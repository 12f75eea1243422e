"""What the benchmark measured, and its JSON form."""

import json
from dataclasses import asdict, dataclass, field
from pathlib import Path

PEERS = {
    "lemon-simplex": "LEMON simplex",
    "lemon-cost-scaling": "LEMON cost scaling",
    "ortools": "OR-Tools",
    "lemon-capacity-scaling": "LEMON capacity scaling",
}
# The peer that each named algorithm is measured against.
TWINS = {
    "simplex": "lemon-simplex",
    "cost-scaling": "lemon-cost-scaling",
    "shortest-path": "lemon-capacity-scaling",
    "relaxation": "lemon-simplex",
}


def threaded(threads: int) -> str:
    """The name of a run of auto on several threads."""
    return f"{threads} threads"


@dataclass
class Run:
    """One solver on one problem. With the status "cut", `seconds` is a lower bound."""

    status: str
    seconds: float = 0.0
    mib: float = 0.0
    objective: int = 0
    error: str = ""


@dataclass
class Ratio:
    """One time over another; a bound when one of the two was cut off."""

    value: float
    at_least: bool
    at_most: bool

    def inverse(self) -> "Ratio":
        return Ratio(1 / self.value, self.at_most, self.at_least)


@dataclass
class Result:
    """Every solver on one problem."""

    name: str
    nodes: int
    arcs: int
    ours: dict[str, Run] = field(default_factory=dict)
    peers: dict[str, Run] = field(default_factory=dict)

    def best_peer(self) -> str | None:
        """The fastest peer to finish or, if none did, the one with the weakest lower bound."""
        for status in ("optimal", "cut"):
            times = {name: run.seconds for name, run in self.peers.items() if run.status == status}
            if times:
                return min(times, key=times.__getitem__)
        return None

    def ratio(self, algorithm: str, peer: str | None) -> Ratio | None:
        ours, theirs = self.ours.get(algorithm), (self.ours | self.peers).get(peer or "")
        if not ours or not theirs:
            return None
        if {ours.status, theirs.status} not in ({"optimal"}, {"optimal", "cut"}):
            return None
        return Ratio(theirs.seconds / ours.seconds, theirs.status == "cut", ours.status == "cut")

    def faults(self) -> list[str]:
        """Our failures and any disagreement. A peer that refuses a problem is not a fault."""
        faults = [f"{name}: {run.error}" for name, run in self.ours.items() if run.error]
        answers = {
            name: str(run.objective) if run.status == "optimal" else run.status
            for name, run in (self.ours | self.peers).items()
            if run.status == "optimal"
            or (name in self.ours and run.status in ("infeasible", "unbounded"))
        }
        if len(set(answers.values())) > 1:
            faults.append(f"the answers differ: {answers}")
        return [f"{self.name}: {fault}" for fault in faults]


def save(path: Path, results: list[Result], settings: dict[str, str]) -> None:
    document = {"settings": settings, "results": [asdict(result) for result in results]}
    path.write_text(json.dumps(document, indent=1) + "\n")


def load(path: Path) -> list[Result]:
    entries = json.loads(path.read_text())["results"]
    for entry in entries:
        for side in ("ours", "peers"):
            entry[side] = {name: Run(**run) for name, run in entry[side].items()}
    return [Result(**entry) for entry in entries]
