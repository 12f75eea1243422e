use crate::*;

#[test]
fn each_outcome_has_its_lines_and_exit_code() {
    assert_eq!(mcflow("solve -", SMALL).succeeds(), SMALL_ANSWER);
    let proved = mcflow("solve - --proof", SMALL).succeeds();
    let potentials = proved.strip_prefix(SMALL_ANSWER).unwrap().lines();
    assert!(
        potentials
            .map(|line| &line[..3])
            .eq(["d 1", "d 2", "d 3", "d 4"]),
        "{proved}"
    );

    for (arguments, input, code, answers) in [
        ("", INFEASIBLE, 3, &["s infeasible\n"][..]),
        (
            "--proof",
            INFEASIBLE,
            3,
            &["s infeasible\nk 1\n", "s infeasible\nk 2\n"],
        ),
        ("", UNBOUNDED, 4, &["s unbounded\n"]),
        (
            "--proof",
            UNBOUNDED,
            4,
            &["s unbounded\nr 2\nr 3\n", "s unbounded\nr 3\nr 2\n"],
        ),
        ("--proof --set time-limit=0", SMALL, 5, &["s stopped\n"]),
    ] {
        let run = mcflow(&format!("solve - {arguments}"), input);
        assert!(run.code == code && answers.contains(&&*run.out), "{run:?}");
        assert!(
            run.err.contains(run.out[2..].lines().next().unwrap()),
            "{run:?}"
        );
    }
}

#[test]
fn every_case_gets_its_known_answer_and_passes_the_check() {
    let cases = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases");
    for path in std::fs::read_dir(cases)
        .unwrap()
        .map(|entry| entry.unwrap().path())
    {
        let text = std::fs::read_to_string(&path).unwrap();
        let expected = text.lines().next().unwrap().rsplit(' ').next().unwrap();
        let answer = mcflow("solve - --proof", &text).out;
        let stated = answer
            .lines()
            .next()
            .and_then(|line| line.strip_prefix("s "));
        let is_close = |stated: &str| {
            (stated.parse::<f64>().unwrap() / expected.parse::<f64>().unwrap() - 1.0).abs() < 1e-9
        };
        let is_real = text
            .lines()
            .any(|line| !line.starts_with('c') && line.contains('.'));
        assert!(
            stated.is_some_and(|stated| stated == expected || is_real && is_close(stated)),
            "{path:?}: {stated:?}"
        );
        let bare: String = answer
            .split_inclusive('\n')
            .filter(|line| line.starts_with(['s', 'f']))
            .collect();
        for solution in [answer.as_str(), &bare] {
            let run = feed(program("check").arg(&path).arg("-"), solution);
            assert!(
                run.code == 0 && run.out.starts_with("correct"),
                "{path:?}: {run:?}"
            );
        }
    }
}

#[test]
fn maximum_flows_and_assignments_are_solved() {
    assert_eq!(
        mcflow("solve -", MAXIMUM_FLOW).succeeds(),
        "s 3\nf 1 2 2\nf 2 3 2\nf 3 4 2\nf 1 4 1\n"
    );
    let endless = mcflow(
        "solve - --proof",
        "p max 3 2\nn 1 s\nn 3 t\na 2 3 inf\na 1 2 inf\n",
    );
    assert_eq!(
        (endless.code, &*endless.out),
        (4, "s unbounded\nr 2\nr 1\n")
    );
    let assignment = "p asn 4 4\nn 1\nn 2\na 1 3 1\na 1 4 2\na 2 3 3\na 2 4 9\n";
    assert_eq!(
        mcflow("solve -", assignment).succeeds(),
        "s 5\nf 1 3 0\nf 1 4 1\nf 2 3 1\nf 2 4 0\n"
    );
}

#[test]
fn nodes_from_zero_keep_their_numbers_and_arcs_still_count_from_one() {
    let run = mcflow("solve -", "p min 2 1\nn 0 2\nn 1 -2\na 0 1 0 3 4\n");
    assert_eq!(run.out, "s 8\nf 0 1 2\n");
    assert!(
        run.err
            .starts_with("mcflow: warning: standard input: line 2: "),
        "{run:?}"
    );
    assert_eq!(
        mcflow("solve - --proof", "p min 1 1\na 0 0 0 inf -1\n").out,
        "s unbounded\nr 1\n"
    );
}

#[test]
fn the_answer_says_how_much_was_left() {
    let answer = mcflow("solve - --set balance=partial", INFEASIBLE).succeeds();
    assert_eq!(answer, "c surplus 2\nc shortfall 2\ns 3\nf 1 2 3\n");
}

#[test]
fn a_cost_past_the_doubles_is_an_error() {
    let problem = "p min 2 1\nn 1 1e200\nn 2 -1e200\na 1 2 0 inf 1e200\n";
    mcflow("solve -", problem).fails(1, "the objective is outside the range of a double");
}

#[test]
fn statistics_only_add_comments() {
    let out = mcflow("solve - --stats --algorithm simplex", SMALL).succeeds();
    let comments = out.strip_suffix(SMALL_ANSWER).unwrap();
    assert!(comments.lines().all(|line| line.starts_with("c ")), "{out}");
    for start in [
        "c arcs 5\n",
        "c method simplex\n",
        "c time read ",
        "c time total ",
        "c count pivots ",
    ] {
        assert!(comments.contains(start), "{out}");
    }
}

#[test]
fn wrong_usage_exits_2_and_bad_input_exits_1() {
    mcflow("", "").fails(2, "Usage:");
    mcflow("solve", "").fails(2, "<FILE>");
    mcflow("solve - --algorithm simplx", SMALL).fails(2, "'simplex'");
    mcflow("solve - --set timelimit=1", SMALL).fails(2, "did you mean 'time-limit'");
    mcflow("solve - --set pricing=block", SMALL).fails(2, "needs algorithm=simplex");
    mcflow("solve absent.min", "").fails(1, "absent.min: No such file");
    let folder = Folder::new();
    folder.write("bad.min", &SMALL.replace("a 2 4", "a 2 9"));
    folder
        .shell(r#""$0" solve bad.min"#, "")
        .fails(1, "mcflow: bad.min: line 7: head 9 is outside 1..4\n");
}
