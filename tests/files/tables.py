"""Networks and cost matrices in CSV, as spreadsheets save them."""

import csv
import gzip
import io
import os
import subprocess
import tempfile
from pathlib import Path

ARCS = """\
from,to,cost,capacity,lower
Zürich,Köln,2.5,1200,
Zürich,"Paris, Nord",9,,
Köln,"Paris, Nord",1.25,1000,100
"""
NODES = 'node,supply\nZürich,1500\nKöln,-100\n"Paris, Nord",-1400\n'
ANSWER = """\
from,to,cost,capacity,lower,flow
Zürich,Köln,2.5,1200,,1100
Zürich,"Paris, Nord",9,,,400
Köln,"Paris, Nord",1.25,1000,100,1000
"""
VALUE = "7600\n"
Run = subprocess.CompletedProcess[str]


def mcflow(words: str, **files: str | bytes) -> Run:
    """Writes each of `files` as NAME.csv first."""
    for name, text in files.items():
        Path(f"{name}.csv").write_bytes(text.encode() if isinstance(text, str) else text)
    command = ["mcflow", *words.split()]
    return subprocess.run(command, capture_output=True, encoding="utf-8", check=False)


def network(flags: str = "", arcs: str | bytes = ARCS, nodes: str | bytes = NODES) -> Run:
    return mcflow(f"solve arcs.csv --nodes nodes.csv {flags}", arcs=arcs, nodes=nodes)


def matrix(text: str, flags: str = "") -> Run:
    return mcflow(f"solve --matrix costs.csv {flags}", costs=text)


def gives(run: Run, output: str, warning: str = "") -> None:
    assert (run.returncode, run.stdout) == (0, output), run
    assert warning in run.stderr if warning else not run.stderr, run


def fails(run: Run, cause: str, code: int = 1) -> None:
    assert (run.returncode, run.stdout) == (code, "") and cause in run.stderr, run


def saved(text: str, delimiter: str, mark: str = ".", quote_all: bool = False) -> str:
    out = io.StringIO()
    writer = csv.writer(
        out,
        delimiter=delimiter,
        quoting=csv.QUOTE_ALL if quote_all else csv.QUOTE_MINIMAL,
        lineterminator="\n",
    )
    for row in csv.reader(io.StringIO(text)):
        writer.writerow(cell.replace(".", mark) for cell in row)
    return out.getvalue()


def test_the_answer_is_the_same_table_with_flows() -> None:
    gives(network(), ANSWER)
    gives(network(arcs=ANSWER.replace(",400", ",7")), ANSWER)
    gives(network(arcs=saved(ARCS, ";", ",")), saved(ANSWER, ";", ","))
    gives(network(arcs=ARCS.encode("utf-16")), "\ufeff" + ANSWER)
    header, first, *_ = csv.reader(io.StringIO(network("--proof").stdout))
    assert header[-2:] == ["from potential", "to potential"]
    assert float(first[-2]) - float(first[-1]) == 2.5
    paths = network("--paths").stdout.splitlines()
    assert paths[0] == "kind,flow,node 1,node 2,node 3"
    assert sorted(paths[1:]) == [
        "path,100,Zürich,Köln",
        'path,1000,Zürich,Köln,"Paris, Nord"',
        'path,400,Zürich,"Paris, Nord"',
    ]


def test_an_answer_can_be_checked() -> None:
    check = "check arcs.csv answer.csv --nodes nodes.csv"
    gives(mcflow(check, arcs=ARCS, nodes=NODES, answer=ANSWER), "correct: the flow is optimal\n")
    fails(mcflow(check, answer=ANSWER.replace("1100", "1300")), "arc 'Zürich' -> 'Köln': flow")
    fails(mcflow(check, answer=ANSWER.replace("1100", "1101")), "wrong: node 'Zürich'")


def test_spreadsheet_forms_give_the_clean_answer() -> None:
    def forms(text: str) -> list[str | bytes]:
        header, body = text.split("\n", 1)
        return [
            saved(text, ";", ","),
            saved(text, "\t"),
            saved(text, "\t", ","),
            saved(text, ",", ",", quote_all=True),
            "sep=;\r\n" + saved(text, ";", ",").replace("\n", "\r\n"),
            text.replace("\n", "\r"),
            text.encode("utf-8-sig"),
            saved(text, "\t").encode("utf-16"),
            text.encode("utf-16-be"),
            gzip.compress(text.encode()),
            '"Plan", 2nd draft,,\n,,,\n\n' + text,
            text.replace("\n", "\n,,\n\n"),
            "".join(f",{line},\n" for line in text.splitlines()),
            saved(text, "|").replace("|", " | "),
            header.upper() + "\n" + body.rstrip(),
            saved(text, ";", ",").replace("1200", "1.200").replace("1500", "1 500,00 €"),
            text.replace("1200", '"1,200"').replace("-1400", '"($1,400.00)"'),
        ]

    for arcs, nodes in zip(forms(ARCS), forms(NODES)):
        gives(network("--value", arcs, nodes), VALUE)
    gives(network("--value", nodes=NODES.upper()), VALUE)
    gives(network("--value", nodes=NODES.replace("ü", "u\u0308").replace("-100", "100-")), VALUE)
    renamed = ARCS.replace(
        "from,to,cost,capacity,lower", "Source,Target,Weight (€),upper,lower_bound"
    )
    demands = 'id,Demand,name\n1,-1500,Zürich\n2,100,Köln\n3,1400,"Paris, Nord"\n'
    gives(network("--value", renamed, demands), VALUE)
    both = 'name,demand,supply\nZürich,,1500\nKöln,150,50\n"Paris, Nord",1400,\nBonn,,\n'
    gives(network("--value", nodes=both), VALUE)


def test_code_pages_and_rare_letters_keep_the_names() -> None:
    gives(network(arcs=ARCS.encode("cp1252")), "\ufeff" + ANSWER, "row 2: the text is not UTF-8")
    for name, encoding, flags in [("Київ", "cp1251", "--encoding cp1251"), ("🚚", "utf-16", "")]:
        arcs, nodes, answer = (
            text.replace("Köln", name).replace("ü", "u") for text in [ARCS, NODES, ANSWER]
        )
        gives(network(flags, arcs.encode(encoding), nodes), "\ufeff" + answer)


def test_what_is_ambiguous_or_broken_names_its_row() -> None:
    whole = ARCS.replace("2.5", "2").replace("1.25", "1")
    thousands = saved(whole, ";").replace("1200", "1.200")
    gives(network("--value --decimal comma", thousands), "6800\n")
    for arcs, cause in [
        (thousands, "row 2: '1.200' is ambiguous"),
        (whole.replace("1200", '"1,200"'), "row 2: '1,200' is ambiguous"),
        (saved(ARCS, ";").replace("1.25", "1,25"), "row 4: cost '1,25' is not a number, since"),
        (ARCS.replace("1.25", "1,25"), "row 4: there are 6 cells, but the header has 5"),
        ("Plan\n\n" + ARCS.replace("\nKöln", "\n\nKöln").replace("1.25", "n/a"), "row 7: cost"),
        (ARCS.replace(",9,", ",,"), "row 3: the cost is empty"),
        (ARCS + "Total,,12.75\n", "row 5: the cell under 'to' is empty"),
        (ARCS.replace(",100\n", ',"100\n'), "row 4: a quote is opened and never closed"),
        (ARCS.replace(",100\n", ",2000\n"), "row 4: lower bound 2000 is above capacity 1000"),
        (ARCS.replace("lower", "weight"), "row 1: both 'cost' and 'weight'"),
        (ARCS.replace("cost", "price"), "row 1: the header has no column cost/weight"),
        (ARCS.replace("to,", "into,"), "row 1: the header has no column to/target/head"),
        ("1,2\n3,4\n", "give --matrix"),
    ]:
        fails(network(arcs=arcs), cause)
    fails(network(nodes=NODES + "Köln,3\n"), "nodes.csv: row 5: node 'Köln' already has a row")
    gives(
        network("--value", ARCS.replace("capacity", "max load")), "5500\n", "'max load' is not used"
    )
    gives(network("--value", ARCS + "KÖLN,Bonn,1\n"), VALUE, "'Köln' and 'KÖLN' are two nodes")


def test_messages_use_the_names() -> None:
    fails(network(nodes=NODES.replace("Köln", "Koeln")), "row 3: this node has a supply", 3)
    narrow = network("", "from,to,cost,capacity\nBonn,Ulm,1,2\n", "node,supply\nBonn,3\nUlm,-3\n")
    fails(narrow, "node 'Bonn' sends 3" if "Bonn" in narrow.stderr else "node 'Ulm' needs 3", 3)
    fails(network(arcs=ARCS + "Köln,Köln,-1\n"), "arc 'Köln' -> 'Köln'", 4)


def test_a_name_stays_text() -> None:
    arcs = 'from,to,cost,note\n=1+1,"a""b\\N<&",-2,@SUM(A1)\n'
    nodes = 'node,supply\n=1+1,3\n"a""b\\N<&",-3\n'
    answer = "from,to,cost,note,flow\n'=1+1," + '"a""b\\N<&"' + ",-2,'@SUM(A1),3\n"
    gives(network("", arcs, nodes), answer)
    gives(network("", answer, nodes), answer)
    assert "path,3,'=1+1," in network("--paths", arcs, nodes).stdout
    drawing = mcflow("draw arcs.csv --nodes nodes.csv").stdout
    assert r'label="=1+1\n+3"' in drawing and r'label="a\"b\\N<&amp;\n-3"' in drawing
    gives(matrix(",+x\n-y,4\n"), "row,column,cost\n'-y,'+x,4\n")


def test_a_matrix_may_have_any_labels() -> None:
    costs = ["4,,7.5", "3,1,9", "2,2,8"]
    rows = [f"{name},{row}" for name, row in zip(["Ann", "Bob", "Cy"], costs)]
    numbered = [f"{number},{row}" for number, row in enumerate(costs, 1)]
    for lines, flags, pairs in [
        (costs, "", "1,3 2,2 3,1"),
        (rows, "", "Ann,3 Bob,2 Cy,1"),
        (["x,y,z", *costs], "", "1,z 2,y 3,x"),
        ([",x,y,z", *rows], "", "Ann,z Bob,y Cy,x"),
        (["who,x,y,z", *rows], "", "Ann,z Bob,y Cy,x"),
        (["x,y,z", *rows], "", "Ann,z Bob,y Cy,x"),
        ([",7,8,9", *rows], "", "Ann,9 Bob,8 Cy,7"),
        (["id,x,y,z", *numbered], "", "1,z 2,y 3,x"),
        ([",1,2,3", *numbered], "--labels both", "1,3 2,2 3,1"),
        (["Hours in 2026,,,", "", ",x,y,z", *rows, ",,,"], "", "Ann,z Bob,y Cy,x"),
        (["Hours", *costs], "", "1,3 2,2 3,1"),
    ]:
        text = "\n".join(lines) + "\n"
        chosen = [f"{pair},{cost}\n" for pair, cost in zip(pairs.split(), [7.5, 1, 2])]
        gives(matrix(text, flags), "row,column,cost\n" + "".join(chosen))
        gives(matrix(saved(text, ";", ","), flags + " --value"), "10.5\n")
    gives(matrix("4.0e0 2\n3  9\n", "--value"), "5\n")
    gives(matrix(",2\n3,1\n", "--value"), "5\n")
    fails(matrix(",1,2,3\n" + "\n".join(numbered)), "row 1: the first row and column may hold")
    fails(matrix("1,x,3\n4,5,6\n"), "row 1: cost 'x' is not a number")
    fails(matrix("1,2,3\n4,5\n"), "row 2: there are 2 cells")


def test_labels_and_totals_that_are_read_as_costs_get_a_warning() -> None:
    for text, value, warning, labelled in [
        ("Worker,x,y,z\n3,10,50,60\n7,20,90,70\n4,30,30,80\n", 47, "first column is read", 110),
        ("Worker,x,y\n3,10,50\n4,20,90\n7,30,30\n", 44, "first column is read", 40),
        ("Worker,101,102\nA,150,500\nB,200,900\n", 252, "row 1: this row is read", 700),
        ("Worker,9,5,7\nA,15,50,60\n", 20, "row 1: this row is read", 15),
    ]:
        gives(matrix(text, "--value"), f"{value}\n", warning)
        gives(matrix(text, "--value --labels both"), f"{labelled}\n")
    gives(matrix(",x,y\nA,1,5\nB,2,9\nTotal,3,14\n", "--value"), "7\n", "row 4: the row 'Total'")
    gives(matrix(",x,y,SUM\nA,1,5,6\nB,2,9,11\n", "--value"), "7\n", "row 1: the column 'SUM'")


def test_a_header_may_start_like_a_dimacs_comment() -> None:
    arcs, nodes = "c node,from,to,cost\nx,A,B,4\n", "c 1,node,supply\n,A,2\n,B,-2\n"
    gives(network("--value", arcs, nodes), "8\n")
    Path("arcs.txt").write_text(arcs)
    gives(mcflow("solve arcs.txt --value"), "0\n", "every supply is 0")
    comments = "c arcs: a,from,to,cost\n" * 10_000
    Path("long.txt").write_text(comments + "p min 2 1\nn 1 2\nn 2 -2\na 1 2 0 9 4\n")
    gives(mcflow("solve long.txt --value"), "8\n")


def test_a_matrix_pairs_all_of_its_smaller_side() -> None:
    for text in ["4,2,7\n3,1,9\n", "4,3\n2,1\n7,9\n"]:
        gives(matrix(text, "--value"), "5\n")
        gives(matrix(text, "--value --set maximize=on"), "13\n")
    crowded = ",x,y,z\nAnn,1,,\nBob,2,,\n"
    fails(matrix(crowded), "rows 'Ann', 'Bob' can be paired with only column 'x'", 3)
    fails(
        matrix(",x,y\nAnn,1,2\nBob,,\nCy,,\n"),
        "columns 'x', 'y' can be paired with only row 'Ann'",
        3,
    )
    gives(matrix(crowded, "--set balance=partial"), "row,column,cost\nAnn,x,1\n", "surplus 1")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        for test in [test for name, test in globals().items() if name.startswith("test_")]:
            test()
