"""scipy's and networkx's own installed tests, with mcflow in the place of their functions."""

import re
import subprocess
import sys
from pathlib import Path

SUITES = [
    "scipy.optimize.tests.test_linear_assignment",
    "scipy.sparse.csgraph.tests.test_matching",
    "scipy.sparse.csgraph.tests.test_flow",
    "networkx.algorithms.flow.tests.test_mincost",
    "networkx.algorithms.flow.tests.test_networksimplex",
]


def test_their_suites_pass():
    command = [sys.executable, "-m", "pytest", "--quiet", "--noconftest", "-p", "replace"]
    command += ["-p", "no:cacheprovider", "--pyargs", *SUITES]
    run = subprocess.run(
        command, cwd=Path(__file__).parent, capture_output=True, timeout=300, text=True, check=False
    )
    assert run.returncode == 0, run.stdout + run.stderr
    assert "7 replacements were called" in run.stdout
    assert int(re.search(r"(\d+) passed", run.stdout)[1]) > 100
