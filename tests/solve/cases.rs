//! The files in `tests/cases`, whose first line states the answer.

use crate::problem::{Problem, summary};
use crate::variants::VARIANTS;
use mcflow::Number;
use std::str::FromStr;

/// `None` if a number is not of type `T`.
fn read<T: Number + FromStr>(text: &str) -> Option<Problem<T>> {
    let number = |word: &str| match word {
        "inf" => Some(T::UNLIMITED),
        _ => word.parse().ok(),
    };
    let mut problem = Problem::default();
    for line in text.lines() {
        match line.split_whitespace().collect::<Vec<_>>()[..] {
            ["p", _, nodes, _] => problem.supply = vec![T::default(); nodes.parse().unwrap()],
            ["n", node, supply] => {
                problem.supply[node.parse::<usize>().unwrap() - 1] = number(supply)?
            }
            ["a", tail, head, lower, upper, cost] => problem.add((
                tail.parse().unwrap(),
                head.parse().unwrap(),
                number(lower)?,
                number(upper)?,
                number(cost)?,
            )),
            _ => {}
        }
    }
    Some(problem)
}

#[test]
fn every_variant_gives_the_stated_answer() {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/cases");
    let paths: Vec<_> = std::fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .collect();
    assert!(paths.len() > 40);
    for path in paths {
        let text = std::fs::read_to_string(&path).unwrap();
        let expected = text
            .lines()
            .next()
            .unwrap()
            .strip_prefix("c expect ")
            .unwrap();
        for options in VARIANTS.iter() {
            if let Some(problem) = read::<i64>(&text) {
                assert_eq!(
                    summary(&problem.proved(options)),
                    expected,
                    "{path:?} {options}"
                );
            } else {
                let found = summary(&read::<f64>(&text).unwrap().proved(options));
                let number = |text: &str| text.strip_prefix("optimal ")?.parse::<f64>().ok();
                let is_close = number(&found)
                    .zip(number(expected))
                    .is_some_and(|(found, expected)| (found / expected - 1.0).abs() < 1e-14);
                assert!(is_close || found == expected, "{path:?} {options}: {found}");
            }
        }
    }
}
