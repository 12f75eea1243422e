//! The program under the name `cs2`, driven as CS2's callers drive it.

use crate::*;
use std::os::unix::process::CommandExt;

fn cs2(arguments: &str, input: &str) -> Run {
    feed(program(arguments).arg0("/usr/lib/mcflow/cs2"), input)
}

fn solution_lines(out: &str) -> Vec<&str> {
    out.lines().filter(|line| !line.starts_with('c')).collect()
}

#[test]
fn it_prints_in_the_formats_and_the_order_of_cs2() {
    let problem = "p min 9 4\nn 1 4\nn 3 -4\na 2 3 1 9 1\na 1 3 0 0 1\na 1 3 0 1 1\na 1 2 0 9 2\n";
    let out = cs2("16", problem).succeeds();
    let lines: Vec<&str> = out.lines().collect();
    assert!(lines[0].starts_with("c CS 4.6"));
    assert_eq!(
        lines[4],
        "c nodes:               3     arcs:                4"
    );
    assert!(lines[5].starts_with("c scale-factor:") && lines[5].ends_with(" 16"));
    assert!(lines[7].starts_with("c time:  ") && lines[7].ends_with("     cost:               10"));
    assert!(lines[8..13].iter().all(|line| line.starts_with('c')));
    assert_eq!(
        lines[13..],
        [
            "c",
            "s      10",
            "f       1       3          1",
            "f       1       2          3",
            "f       2       3          3",
            "c"
        ]
    );
    // Laplacians.jl takes the third and fifth words.
    let words: Vec<&str> = lines[7].split_whitespace().collect();
    assert!(words[2].parse::<f64>().is_ok() && words[4] == "10");
}

#[test]
fn it_serves_firmament() {
    let graph = "c ===\np min 3 2\nc nd sink\nn 1 -1 3\nn 2 1 1\nn 3 0 0\na 2 3 0 1 5\na 3 1 0 1 0\nc EOI\n";
    let out = feed(program("").arg0("cs2.exe"), graph).succeeds();
    assert_eq!(
        solution_lines(&out),
        [
            "s       5",
            "f       2       3          1",
            "f       3       1          1"
        ]
    );
    assert!(out.lines().all(|line| line.len() < 99));
    let time = out
        .lines()
        .find_map(|line| line.strip_prefix("c ALGORITHM TIME "));
    assert!(time.unwrap().parse::<u64>().is_ok());
}

#[test]
fn it_reads_by_the_rules_of_cs2() {
    for (problem, cost, warnings) in [
        (
            "p min 2 2\nn 1 0\na 1 2 0 -7 -1\na 2 1 0 -1 0\n",
            "s -2147483647",
            1,
        ),
        ("p min 2 1\nn 1 2\nn 2 -2\na 1 2 0 5 2.9\n", "s       4", 1),
        (
            "p min 2 1\r\nn 0 2\r\na 0 1 0 5 3\r\nn 1 -2\r\n",
            "s       6",
            0,
        ),
        ("p min 2 1\nn 0 2\nn 2 -2\na 0 2 0 5 3\n", "s       6", 0),
        (
            "p min 2 1\nn 1 9\nn 1 2\nn 2 -9\nn 2 -2\na 1 2 0 5 3\n",
            "s       6",
            0,
        ),
    ] {
        let run = cs2("", problem);
        assert_eq!(
            (
                run.code,
                solution_lines(&run.out)[0],
                run.err.lines().count()
            ),
            (0, cost, warnings),
            "{run:?}"
        );
    }
}

#[test]
fn it_fails_as_cs2_does() {
    cs2("", INFEASIBLE).fails(2, "Error 2\n");
    cs2("", &SMALL.replace("n 4 -4", "n 4 -3")).fails(1, "line 8 of input - unbalanced problem");
    cs2("", &SMALL.replace("4 5", "4 6")).fails(1, "line 8 of input - ");
    cs2("", MAXIMUM_FLOW).fails(1, "line 1 of input - ");
    cs2("problem.min", SMALL).fails(1, "usage: cs2 [scale-factor] < problem");
}

#[test]
fn its_answer_passes_the_check() {
    let folder = Folder::new();
    let script = r#"ln -s "$0" cs2 && "$0" generate netgen -o problem && ./cs2 < problem | "$0" check problem -"#;
    assert_eq!(
        folder.shell(script, "").succeeds(),
        "correct: the flow is optimal\n"
    );
}

#[test]
fn it_is_as_lenient_as_cs2() {
    let touching = "p min 2 1\nn1 2\nn2 -2\na1 2 0 5 3\n";
    for arguments in ["", "8.0", "8 more arguments"] {
        let out = cs2(arguments, touching).succeeds();
        assert_eq!(out.lines().nth(14), Some("s       6"));
    }
}
