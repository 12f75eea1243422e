"""Random networks as linear programs, in files that HiGHS and glpsol wrote, against HiGHS.

usage: mps.py [ROUNDS]
"""

import math
import os
import random
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path
from typing import Any

import highspy

INF = math.inf


def mcflow(*arguments: str) -> subprocess.CompletedProcess[str]:
    return subprocess.run(["mcflow", *arguments], capture_output=True, text=True, check=False)


def quiet_highs() -> Any:
    untyped: Any = highspy
    highs = untyped.Highs()
    highs.setOptionValue("output_flag", False)
    # Presolve does not always tell an infeasible program from an unbounded one.
    highs.setOptionValue("presolve", "off")
    return highs


def random_program(rng: random.Random) -> Any:
    """The limits lie around a planted flow, save for a few that may make it infeasible."""
    unit = rng.choice([1, 1, 0.25, 0.1])
    nodes = rng.randint(1, 12)
    signs = [rng.choice([1, -1]) for _ in range(nodes)]
    rows: list[dict[int, int]] = [{} for _ in range(nodes)]
    highs, flows = quiet_highs(), []

    def around(value: int, weights: list[int]) -> tuple[float, float]:
        value += 9 * (rng.random() < 0.02)
        low, high = value - rng.randint(0, 4), value + rng.randint(1, 4)
        kinds = [(value, value), (low, high), (low, INF), (-INF, high), (-INF, INF)]
        lower, upper = rng.choices(kinds, weights)[0]
        return round(lower * unit, 6), round(upper * unit, 6)

    for column in range(rng.randint(1, 3 * nodes)):
        flows.append(rng.randint(-2, 6))
        highs.addCol(rng.randint(-9, 9) * unit, *around(flows[-1], [1, 12, 3, 1, 1]), 0, [], [])
        highs.passColName(column, f"x{column}")
        ends = rng.sample(range(nodes + 2), 2)
        for node, sign in zip(ends, [1, -1]):
            if node < nodes:
                rows[node][column] = sign * signs[node]
    for index, row in enumerate(rows):
        activity = sum(sign * flows[column] for column, sign in row.items())
        highs.addRow(*around(activity, [8, 3, 3, 3, 1]), len(row), list(row), list(row.values()))
        highs.passRowName(index, f"r{index}")
    return highs


def check_optimum(program: Any, lines: list[list[str]]) -> None:
    """The values are feasible and cost what is said, and the duals prove it."""
    value = {words[1]: float(words[2]) for words in lines if words[0] == "v"}
    dual = {words[1]: float(words[2]) for words in lines if words[0] == "d"}
    assert list(value) == program.col_names_
    sense = -1 if program.sense_ == highspy.ObjSense.kMaximize else 1

    def check(amount: float, lower: float, upper: float, price: float) -> None:
        assert lower - 1e-7 <= amount <= upper + 1e-7
        assert sense * price < 1e-7 or amount < lower + 1e-7
        assert sense * price > -1e-7 or amount > upper - 1e-7

    matrix, total = program.a_matrix_, program.offset_
    activity = dict.fromkeys(program.row_names_, 0.0)
    for column, (name, amount) in enumerate(value.items()):
        reduced = program.col_cost_[column]
        total += reduced * amount
        for entry in range(matrix.start_[column], matrix.start_[column + 1]):
            row = program.row_names_[matrix.index_[entry]]
            activity[row] += matrix.value_[entry] * amount
            reduced -= matrix.value_[entry] * dual.get(row, 0)
        check(amount, program.col_lower_[column], program.col_upper_[column], reduced)
    for index, (name, amount) in enumerate(activity.items()):
        check(amount, program.row_lower_[index], program.row_upper_[index], dual.get(name, 0))
    assert math.isclose(total, float(lines[0][1]), abs_tol=1e-7)


def agrees_with_highs(name: str) -> int:
    highs = quiet_highs()
    # HiGHS does not read the one comment that glpsol writes.
    Path("copy.mps").write_text(Path(name).read_text().replace("$ empty column", ""))
    assert highs.readModel("copy.mps") != highspy.HighsStatus.kError
    highs.run()
    code = {"kOptimal": 0, "kInfeasible": 3, "kUnbounded": 4}[highs.getModelStatus().name]
    run = mcflow("solve", name, "--proof")
    try:
        assert run.returncode == code
        if code == 0:
            lines = [line.split() for line in run.stdout.splitlines()]
            assert math.isclose(float(lines[0][1]), highs.getObjectiveValue(), abs_tol=1e-7)
            check_optimum(highs.getLp(), lines)
    except AssertionError:
        print(Path(name).read_text(), run, code, highs.getObjectiveValue(), file=sys.stderr)
        raise
    return code


def random_programs(rounds: int) -> None:
    codes: Counter[int] = Counter()
    for seed in range(rounds):
        rng = random.Random(seed)
        highs = random_program(rng)
        highs.writeModel("plain.mps")
        glpsol = "glpsol --freemps plain.mps --check --wmps fixed.mps --wfreemps free.mps"
        subprocess.run(glpsol.split(), check=True, capture_output=True)
        highs.changeObjectiveSense(highspy.ObjSense.kMaximize)
        highs.changeObjectiveOffset(rng.randint(-5, 5))
        highs.writeModel("maximum.mps")
        codes.update(
            agrees_with_highs(f"{name}.mps") for name in ["plain", "fixed", "free", "maximum"]
        )
    assert codes[0] > 2 * rounds and codes[3] and codes[4], codes


SHIPPING = """\
* Fixed columns allow blanks in names, and a name that is left out.
* from, to, cost
NAME          SHIPPING
ROWS
 N  COST
 L  PLANT A
 L  PLANT B
 G  SHOP
COLUMNS
    A TO S    COST                 3   PLANT A              1
              SHOP                 1
    B TO S    COST                 5   PLANT B              1
    B TO S    SHOP                 1
RHS
              PLANT A              4   PLANT B              9
              SHOP                 6
ENDATA
"""
FREE = SHIPPING.replace("              SHOP                 1", " AS SHOP 1")
for spaced in ["PLANT A", "PLANT B", "A TO S", "B TO S"]:
    FREE = FREE.replace(spaced, spaced.replace(" TO ", "").replace(" ", "_"))


def solve(text: str, *flags: str) -> subprocess.CompletedProcess[str]:
    Path("model").write_text(text)
    return mcflow("solve", "model", *flags)


def names_and_layouts() -> None:
    assert solve(SHIPPING).stdout == "s 22\nv A TO S 4\nv B TO S 2\n"
    assert solve(FREE.replace("\n", "\r\n")).stdout == "s 22\nv AS 4\nv BS 2\n"
    assert solve(FREE, "--value", "--set", "maximize=on").stdout == "57\n"
    maximum = FREE.replace("ROWS", "OBJSENSE MAX\nROWS")
    assert solve(maximum, "--value").stdout == "57\n"
    assert solve(maximum, "--value", "--set", "maximize=on").stdout == "57\n"
    assert solve(mcflow("convert", "model").stdout, "--value").stdout == "-57\n"
    whole = FREE.replace("COLUMNS", "COLUMNS\n M 'MARKER' 'INTORG'")
    whole = whole.replace("ENDATA", "BOUNDS\n PL B AS\n UP B BS 1e30\nENDATA")
    assert solve(whole, "--value").stdout == "22\n"
    short = solve(SHIPPING.replace("   6", "  16"))
    assert short.returncode == 3 and "rows 'PLANT A', 'PLANT B', 'SHOP'" in short.stderr

    mcflow("generate", "netgen", "-o", "netgen.min")
    mcflow("convert", "netgen.min", "-o", "netgen.mps")
    values = {mcflow("solve", f"netgen.{kind}", "--value").stdout for kind in ["min", "mps"]}
    assert len(values) == 1 and int(values.pop()) > 0

    for text, cause in [
        (FREE.replace("AS SHOP 1", "AS SHOP 2"), "column 'AS' has 2 in row 'SHOP'"),
        (FREE.replace("AS SHOP 1", "AS SHOP 1 PLANT_B 1"), "column 'AS' is in rows 'PLANT_A', "),
        (FREE.replace("RHS", " AB PLANT_A 1 PLANT_B 1\nRHS"), "column 'AB' has the same sign"),
        (FREE.replace("AS SHOP 1", "AS SHIP 1"), "line 11: row 'SHIP' is not in"),
        (FREE.replace("ENDATA", "QUADOBJ\n AS AS 2\nENDATA"), "section QUADOBJ"),
        (FREE.replace("ENDATA", "BOUNDS\n SC B AS 3\nENDATA"), "column 'AS' is semi-continuous"),
        (FREE.replace("ENDATA", "BOUNDS\n UP B AS -3\nENDATA"), "column 'AS' has lower bound 0"),
        (whole.replace("   6", " 5.5"), "column 'AS' must be whole"),
        (FREE.replace("ENDATA\n", ""), "cut short"),
    ]:
        run = solve(text)
        assert (run.returncode, run.stdout) == (1, "") and cause in run.stderr, run


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        names_and_layouts()
        random_programs(int(sys.argv[1]) if sys.argv[1:] else 100)
