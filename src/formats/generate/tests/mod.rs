//! Generates problems as the command line does, and reads them back.

mod families;
mod numbers;
mod stream;

use crate::{Options, Outcome};
use clap::Parser;

use super::network::UNLIMITED;
use super::{Arguments, Random, run};

#[derive(Parser)]
struct Command {
    #[command(flatten)]
    arguments: Arguments,
}

/// The file that `words` generates, or the refusal.
fn try_text(words: &str) -> Result<String, String> {
    let command = Command::try_parse_from(["generate"].into_iter().chain(words.split(' ')));
    let arguments = command.map_err(|error| error.to_string())?.arguments;
    let mut out = Vec::new();
    if let Err(error) = run(&arguments, &mut out) {
        assert!(out.is_empty(), "{words} wrote before it was refused");
        return Err(error.to_string());
    }
    Ok(String::from_utf8(out).unwrap())
}

fn text(words: &str) -> String {
    try_text(words).unwrap_or_else(|error| panic!("{words}: {error}"))
}

#[derive(Default)]
struct Problem {
    supply: Vec<i64>,
    tail: Vec<i32>,
    head: Vec<i32>,
    lower: Vec<i64>,
    upper: Vec<i64>,
    cost: Vec<i64>,
}

impl Problem {
    fn generate(words: &str) -> Self {
        Self::read(&text(words))
    }

    fn read(text: &str) -> Self {
        let (mut problem, mut promised_arcs) = (Self::default(), 0);
        for line in text.lines() {
            let numbers: Vec<i64> = line.split(' ').flat_map(str::parse).collect();
            match (&line[..2], &numbers[..]) {
                ("p ", &[nodes, arcs]) => {
                    problem.supply = vec![0; nodes as usize];
                    promised_arcs = arcs as usize;
                }
                ("n ", &[node, supply]) => problem.supply[node as usize - 1] = supply,
                ("a ", &[tail, head, lower, upper, cost]) => {
                    problem.tail.push(tail as i32);
                    problem.head.push(head as i32);
                    problem.lower.push(lower);
                    let unlimited = upper == UNLIMITED;
                    problem.upper.push(if unlimited { i64::MAX } else { upper });
                    problem.cost.push(cost);
                }
                _ => panic!("not DIMACS: {line}"),
            }
        }
        assert_eq!(problem.tail.len(), promised_arcs);
        problem
    }

    fn size(&self) -> (usize, usize) {
        (self.supply.len(), self.tail.len())
    }

    fn total_supply(&self) -> i64 {
        self.supply.iter().filter(|&&supply| supply > 0).sum()
    }

    fn optimum(&self) -> Option<crate::Total> {
        let network = crate::Network {
            nodes: self.supply.len(),
            base: 1,
            tail: &self.tail,
            head: &self.head,
            lower: Some(&self.lower),
            upper: Some(&self.upper),
            cost: &self.cost,
            supply: Some(&self.supply),
        };
        match crate::solve(&network, &Options::default()).unwrap().outcome {
            Outcome::Optimal(solution) => Some(solution.objective()),
            _ => None,
        }
    }
}
