//! The variants of DIMACS files that people write.

use crate::*;

const PROFITS: &str = "p asn 4 4\nn 1\nn 2\na 1 3 5\na 1 4 2\na 2 3 3\na 2 4 1\n";

#[test]
fn an_infinite_cost_forbids_the_arc() {
    let answer = proved(&PROFITS.replace("1 3 5", "1 3 inf"), "");
    assert!(answer.starts_with("s 5\nf 1 3 0\n"), "{answer}");
    let either_way = "p min 2 2\nn 1 1\nn 2 -1\na 2 1 -5 5 Infinity\na 1 2 0 1 9\n";
    assert!(proved(either_way, "").starts_with("s 9\nf 2 1 0\n"));
}

#[test]
fn a_maximum_flow_may_have_several_sources_and_sinks() {
    let two_sources = "p max 4 3\nn 1 s\nn 2 s\nn 4 t\na 1 3 2\na 2 3 2\na 3 4 9\n";
    assert_eq!(
        proved(two_sources, ""),
        "s 4\nf 1 3 2\nf 2 3 2\nf 3 4 4\nd 1 1\nd 2 1\nd 3 0\nd 4 0\n"
    );
    let two_of_each = "p max 4 3\nn 4 t\nn 2 s\nn 3 t\nn 1 s\na 1 3 2\na 2 4 5\na 1 2 7\n";
    assert!(proved(two_of_each, "").starts_with("s 7\n"));
    assert_eq!(
        proved(&two_of_each.replace("2 4 5", "2 4 inf"), ""),
        "s unbounded\nr 2\n"
    );
}

#[test]
fn the_cut_is_what_the_source_still_reaches() {
    for scale in ["", ".1"] {
        let problem = format!("p max 5 3\nn 1 s\nn 4 t\na 1 2 6\na 2 3 2{scale}\na 3 4 2{scale}\n");
        for algorithm in ["auto", "simplex", "cost-scaling"] {
            let answer = proved(&problem, &format!("--set algorithm={algorithm}"));
            assert!(
                answer.ends_with("d 1 1\nd 2 1\nd 3 0\nd 4 0\nd 5 0\n"),
                "{answer}"
            );
        }
    }
}

#[test]
fn unequal_sides_are_named_with_the_way_out() {
    let problem = "p asn 5 6\nn 1\nn 2\na 1 3 4\na 1 4 2\na 1 5 7\na 2 3 3\na 2 4 1\na 2 5 9\n";
    let run = mcflow("solve -", problem);
    assert!(
        run.code == 3 && run.err.contains("2 and 3 nodes") && run.err.contains("balance=partial"),
        "{run:?}"
    );
    assert!(proved(problem, "--set balance=partial").contains("\ns 5\n"));
}

#[test]
fn a_quadratic_cost_gets_a_warning_of_its_own() {
    let problem = "p min 2 2\nn 1 10\nn 2 -10\na 1 2 0 10 1 2\na 1 2 0 10 3 2\n";
    let run = mcflow("solve -", problem);
    assert!(
        run.err.contains("line 4: ") && run.err.contains("quadratic costs are not solved"),
        "{run:?}"
    );
    assert_eq!(run.err.lines().count(), 1);
}

#[test]
fn the_value_stands_alone() {
    assert_eq!(mcflow("solve - --value", SMALL).succeeds(), "14\n");
    assert_eq!(mcflow("solve - --value", MAXIMUM_FLOW).succeeds(), "3\n");
    let run = mcflow("solve - --value --stats --set balance=partial", INFEASIBLE);
    assert!(
        run.out == "3\n" && run.err.contains("c shortfall 2"),
        "{run:?}"
    );
    mcflow("solve - --value", INFEASIBLE).fails(3, "infeasible");
    mcflow("solve - --value --proof", SMALL).fails(2, "cannot be used with");
}

#[test]
fn paths_take_the_place_of_the_flows() {
    for (problem, expected) in [
        (SMALL, &["path 2 1 2 3 4", "path 2 1 3 4", "s 14"][..]),
        (MAXIMUM_FLOW, &["path 1 1 4", "path 2 1 2 3 4", "s 3"]),
        (
            "p min 9000 2\na 70 8 0 1.5 -2\na 8 70 0 4 0\n",
            &["cycle 1.5 8 70 8", "s -3"],
        ),
    ] {
        let out = mcflow("solve - --paths", problem).succeeds();
        let mut lines: Vec<&str> = out.lines().collect();
        lines.sort();
        assert_eq!(lines, expected);
    }
    assert_eq!(mcflow("solve - --paths", INFEASIBLE).out, "s infeasible\n");
}

#[test]
fn profits_are_maximised_and_checked_as_such() {
    let setting = "--set maximize=on";
    assert!(proved(PROFITS, setting).starts_with("s 6\n"));
    assert!(proved(&PROFITS.replace("1 3 5", "1 3 inf"), setting).starts_with("s 5\n"));
    assert!(proved(MAXIMUM_FLOW, setting).starts_with("s 3\n"));
    assert!(
        mcflow("draw - --set maximize=on", PROFITS)
            .succeeds()
            .contains("Greatest cost 6")
    );

    let folder = Folder::new();
    let check = |answer| folder.shell(r#""$0" check problem - --set maximize=on"#, answer);
    folder.write("problem", PROFITS);
    check("s 6\nf 1 3 1\nf 2 4 1\n").succeeds();
    check("s 5\nf 1 4 1\nf 2 3 1\n").fails(1, "wrong: ");
    folder.write(
        "problem",
        "p min 2 2\nn 1 3\nn 2 -3\na 1 2 0 5 1\na 1 2 0 5 9\n",
    );
    check("s 27\nf 1 2 3\n").succeeds();
}
