"""The package among threads and signals, and as it is installed."""

import doctest
import importlib.metadata
import re
import signal
import subprocess
import sys
import threading
import time
from pathlib import Path

import numpy as np
import pytest

import mcflow

ROOT = next(folder for folder in Path(__file__).parents if (folder / "docs").is_dir())
# A method and a problem that would take minutes together.
SLOW = {"algorithm": "simplex", "pricing": "dantzig", "start": "big-m", "column_generation": "off"}


@pytest.fixture(scope="module")
def network():
    random = np.random.default_rng(1)
    tail, head = random.integers(50_000, size=(2, 500_000), dtype=np.int32)
    cost = random.integers(-1000, 1000, len(tail), dtype=np.int32)
    return {"tail": tail, "head": head, "cost": cost, "upper": 9}


@pytest.mark.parametrize("through_a_model", [False, True])
def test_another_thread_runs_and_ctrl_c_stops_the_solve(network, through_a_model, monkeypatch):
    """The other thread sends the signal only once the solve has begun to log."""
    has_begun = threading.Event()
    monkeypatch.setattr(sys.stderr, "write", lambda _: has_begun.set())
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)

    def interrupt():
        has_begun.wait()
        time.sleep(0.2)
        signal.raise_signal(signal.SIGINT)

    threading.Thread(target=interrupt, daemon=True).start()
    options = SLOW | {"verbose": True, "time_limit": 30}
    started = time.monotonic()
    with pytest.raises(KeyboardInterrupt):
        if through_a_model:
            mcflow.Model(**network).solve(**options)
        else:
            mcflow.solve(**network, **options)
    signal.signal(signal.SIGINT, previous)
    # A solve that kept the lock, or missed the signal, would run to its limit.
    assert time.monotonic() - started < options["time_limit"]


def test_the_time_limit(network):
    with pytest.raises(TimeoutError):
        mcflow.solve(**network, **SLOW, time_limit=0.01)


def test_only_numpy_is_needed():
    assert [need.split(">")[0] for need in importlib.metadata.requires("mcflow")] == ["numpy"]
    script = """
import sys
sys.modules.update(scipy=None, networkx=None, ot=None, ortools=None)
from mcflow.compat import ortools, pot, scipy
assert scipy.linear_sum_assignment([[2, 1]])[1] == [1] and pot.emd2([], [], [[3]]) == 3
"""
    subprocess.run([sys.executable, "-c", script], check=True)


def test_the_wheel_is_abi3_typed_and_of_the_librarys_version():
    assert "-abi3-" in importlib.metadata.distribution("mcflow").read_text("WHEEL")
    assert all(
        (Path(mcflow.__file__).parent / name).exists() for name in ("py.typed", "_native.pyi")
    )
    manifest = (ROOT / "Cargo.toml").read_text()
    assert f'\nversion = "{mcflow.__version__}"' in manifest, "set it in python/Cargo.toml too"


@pytest.mark.parametrize("page", ["python.md", "migration.md"])
def test_the_manuals_examples(page):
    blocks = re.findall(r"```pycon\n(.*?)```", (ROOT / "docs" / page).read_text(), re.DOTALL)
    examples = doctest.DocTestParser().get_doctest("\n".join(blocks), {}, page, page, 0)
    results = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(examples)
    assert results.attempted > 0 and results.failed == 0
