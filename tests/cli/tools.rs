//! `convert`, `draw`, `generate` and the built-in manual.

use crate::*;

#[test]
fn relax4_files_are_solved_and_converted() {
    let relax4 = "       2       1\n       1       2-123456799999999\n       3\n      -3\n";
    assert_eq!(
        mcflow("solve -", relax4).succeeds(),
        "s -3703701\nf 1 2 3\n"
    );
    assert_eq!(
        mcflow("convert -", relax4).succeeds(),
        "p min 2 1\nn 1 3\nn 2 -3\na 1 2 0 99999999 -1234567\n"
    );
}

#[test]
fn a_maximum_flow_converts_to_a_circulation() {
    let circulation = mcflow("convert -", MAXIMUM_FLOW).succeeds();
    assert!(
        mcflow("solve -", &circulation)
            .succeeds()
            .starts_with("s -3\n")
    );
}

#[test]
fn mps_has_every_kind_of_bound_in_fixed_columns() {
    let problem = "p min 3 4\nn 1 2.5\nn 2 -2.5\na 1 2 0 inf 1\na 2 1 -4 -2 0\na 1 1 0 7 -1\na 2 1 3 3 1e-9\n";
    let expected = "\
NAME          MCFLOW
ROWS
 N  COST
 E  N1
 E  N2
 E  N3
COLUMNS
    A1        COST                 1
    A1        N1                   1
    A1        N2                  -1
    A2        COST                 0
    A2        N2                   1
    A2        N1                  -1
    A3        COST                -1
    A4        COST              1e-9
    A4        N2                   1
    A4        N1                  -1
RHS
    SUPPLY    N1                 2.5
    SUPPLY    N2                -2.5
BOUNDS
 LO BOUND     A2                  -4
 UP BOUND     A2                  -2
 UP BOUND     A3                   7
 FX BOUND     A4                   3
ENDATA
";
    assert_eq!(mcflow("convert - --to mps", problem).succeeds(), expected);
    let folder = Folder::new();
    folder
        .shell(r#""$0" convert - -o problem.MPS"#, problem)
        .succeeds();
    assert_eq!(folder.read("problem.MPS"), expected);
}

/// The arcs that are drawn thick.
fn marked(drawing: &str) -> Vec<&str> {
    let thick = drawing.lines().filter(|line| line.contains("penwidth=3"));
    thick
        .map(|line| line.split("\", ").next().unwrap().trim())
        .collect()
}

#[test]
fn a_drawing_marks_full_arcs_the_cut_or_the_cycle() {
    let draw = |problem| mcflow("draw -", problem).succeeds();
    assert_eq!(
        marked(&draw(SMALL)),
        ["1 -> 3 [label=\"2 / 2 @ 2", "2 -> 3 [label=\"2 / 2 @ 1"]
    );
    assert_eq!(
        marked(&draw(UNBOUNDED)),
        ["1 -> 2 [label=\"inf @ 1", "2 -> 1 [label=\"inf @ -2"]
    );
    let cut = draw(INFEASIBLE);
    assert_eq!(
        (marked(&cut), cut.matches("filled").count()),
        (vec!["1 -> 2 [label=\"3 @ 1"], 1)
    );
    mcflow("draw -", &many_arcs()).fails(1, "the limit is 200 nodes and 1000 arcs");
}

#[test]
fn a_bad_parameter_of_generate_is_wrong_usage_and_leaves_no_file() {
    let folder = Folder::new();
    folder
        .shell(
            r#""$0" generate grid --rows 2000000 --columns 2000000 -o out"#,
            "",
        )
        .fails(2, "mcflow: ");
    assert!(folder.names().is_empty());
}

#[test]
fn the_built_in_manual_covers_every_command_and_option() {
    let [help, options, page] =
        ["--help", "options", "manual"].map(|command| mcflow(command, "").succeeds());
    let page = page.replace("\\-", "-");
    for option in mcflow::Options::table() {
        assert!(options.contains(&format!("\n{}\n    {}\n", option.name(), option.help())));
        assert!(page.contains(&format!("\\fB{}\\fR", option.name())));
    }
    for command in [
        "solve",
        "check",
        "convert",
        "draw",
        "generate",
        "options",
        "manual",
        "completions",
    ] {
        assert!(
            help.contains(&format!("\n  {command} "))
                && page.contains(&format!(".SS mcflow {command}")),
            "{command}"
        );
    }
    for shell in ["bash", "zsh", "fish"] {
        let script = mcflow(&format!("completions {shell}"), "").succeeds();
        assert!(
            script.contains("proof") && script.contains("simplex"),
            "{shell}"
        );
    }
}

#[test]
fn the_examples_in_the_help_run() {
    let folder = Folder::new();
    folder.write("problem.min", SMALL);
    let help = mcflow("--help", "").succeeds();
    let examples: Vec<&str> = help
        .lines()
        .filter(|line| line.starts_with("  mcflow "))
        .collect();
    assert!(!examples.is_empty());
    for example in examples {
        let command = example.trim().split("  ").next().unwrap();
        folder
            .shell(&command.replace("mcflow", "\"$0\""), "")
            .succeeds();
    }
}
