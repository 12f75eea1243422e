use crate::*;

const PARALLEL: &str =
    "p min 3 4\nn 1 7\nn 3 -7\na 1 2 0 5 9\na 2 3 0 9 0\na 1 2 0 5 1\na 1 2 0 5 4\n";

fn check(problem: &str, solution: &str) -> Run {
    let folder = Folder::new();
    folder.write("problem", problem);
    folder.shell(r#""$0" check problem -"#, solution)
}

#[test]
fn other_solvers_right_answers_pass() {
    for (problem, solution) in [
        (SMALL, SMALL_ANSWER),
        (
            SMALL,
            "c CS 4.6\r\ns      14\r\nf 3 4 4\r\nf 2 3 2\r\nf 1 3 2\r\nf 1 2 2\r\np 1 -77\r\n",
        ),
        (SMALL, "f 1 2 2.000000\nf 1 3 2\nf 2 3 2\nf 3 4 0.4E+01\n"),
        (
            SMALL,
            &format!("{SMALL_ANSWER}d 4 10\nd 3 11\nd 2 12\nd 1 14\n"),
        ),
        (PARALLEL, "s 13\nf 1 2 2\nf 1 2 5\nf 2 3 7\n"),
        (PARALLEL, "s 13\nf 1 2 5\nf 1 2 0\nf 1 2 2\nf 2 3 7\n"),
        (MAXIMUM_FLOW, "s 3\nf 1 4 1\nf 1 2 2\nf 2 3 2\nf 3 4 2\n"),
    ] {
        assert_eq!(
            check(problem, solution).succeeds(),
            "correct: the flow is optimal\n",
            "{solution}"
        );
    }
    for solution in [
        "s infeasible\n",
        "s infeasible\nk 1\n",
        "s infeasible\nk 2\n",
    ] {
        assert_eq!(
            check(INFEASIBLE, solution).succeeds(),
            "correct: the problem is infeasible\n"
        );
    }
    for solution in ["s unbounded\n", "s unbounded\nr 3\nr 2\n"] {
        assert_eq!(
            check(UNBOUNDED, solution).succeeds(),
            "correct: the problem is unbounded\n"
        );
    }
}

#[test]
fn a_fractional_optimum_of_an_integer_problem_passes_with_a_warning() {
    let ties = "p min 2 2\nn 1 1\nn 2 -1\na 1 2 0 1 3\na 1 2 0 1 3\n";
    let run = check(ties, "s 3\nf 1 2 0.25\nf 1 2 0.75\n");
    assert!(run.code == 0 && run.err.contains("not exact"), "{run:?}");
    check(ties, "s 3\nf 1 2 0.25\nf 1 2 0.5\n").fails(1, "node 1");
}

#[test]
fn wrong_answers_fail_at_their_first_fault() {
    let starved_and_cyclic = "p min 2 1\nn 1 1\nn 2 -1\na 1 1 0 inf -1\n";
    for (problem, solution, cause) in [
        (
            SMALL,
            &*SMALL_ANSWER.replace("f 1 3 2", "f 1 3 3"),
            "wrong: arc 2",
        ),
        (
            SMALL,
            &SMALL_ANSWER.replace("f 2 4 0", "f 2 4 1"),
            "wrong: node 2",
        ),
        (SMALL, &SMALL_ANSWER.replace("s 14", "s 13"), "13"),
        (
            SMALL,
            "s 16\nf 1 2 2\nf 1 3 2\nf 2 4 2\nf 3 4 2\n",
            "wrong: ",
        ),
        (
            SMALL,
            &format!("{SMALL_ANSWER}d 1 0\nd 2 0\nd 3 0\nd 4 0\n"),
            "wrong: arc 1",
        ),
        (
            SMALL,
            &format!("{SMALL_ANSWER}d 1 4\nd 2 2\nd 4 0\n"),
            "line 9: the d lines end without node 3",
        ),
        (
            SMALL,
            &format!("{SMALL_ANSWER}d 5 4\n"),
            "line 7: node 5 is outside 1..4",
        ),
        (
            SMALL,
            &format!("{SMALL_ANSWER}f 4 1 0\n"),
            "line 7: no arc leads from 4 to 1",
        ),
        (
            SMALL,
            &format!("{SMALL_ANSWER}f 2 4 0\n"),
            "line 7: there are more f lines than arcs from 2 to 4",
        ),
        (
            SMALL,
            &format!("{SMALL_ANSWER}s 14\n"),
            "line 7: this is a second s line",
        ),
        (SMALL, "", "without an s or f line"),
        (SMALL, "s stopped\n", "not an answer"),
        (SMALL, "s infeasible\n", "the problem has an optimum"),
        (SMALL, "s infeasible\nk 1\n", "proves nothing"),
        (
            PARALLEL,
            "s 13\nf 1 2 0\nf 2 3 7\nf 1 2 2\nf 1 2 5\n",
            "wrong: ",
        ),
        (
            PARALLEL,
            "s 13\nf 1 2 7\nf 2 3 7\n",
            "line 2: the flows from 1 to 2 do not fit",
        ),
        (PARALLEL, "s 22\nf 2 3 7\nf 1 2 2\nf 1 2 5\n", "22"),
        (MAXIMUM_FLOW, "s 1\nf 1 4 1\n", "wrong: "),
        (UNBOUNDED, "s unbounded\nr 1\nr 3\n", "wrong: arc 1"),
        (
            starved_and_cyclic,
            "s unbounded\nr 1\n",
            "the problem is infeasible",
        ),
    ] {
        check(problem, solution).fails(1, cause);
    }
    mcflow("check - -", "").fails(2, "cannot both be standard input");
}

#[test]
fn a_partial_answer_is_judged_under_its_option() {
    let folder = Folder::new();
    folder.write("problem", INFEASIBLE);
    let check = |options| {
        folder.shell(
            &format!(r#""$0" check problem - {options}"#),
            "s 3\nf 1 2 3\n",
        )
    };
    check("--set balance=partial").succeeds();
    check("").fails(1, "wrong: node 1");
}
