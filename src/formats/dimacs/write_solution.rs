//! An answer as a DIMACS solution.

use crate::formats::problem::{Kind, Stored, Typed};
use crate::formats::text::printer::Printer;
use crate::{Outcome, Solution};
use std::io::{self, Write};

pub(crate) const STOPPED: &str = "s stopped\n";

pub(crate) fn write<T: Stored>(
    problem: &Typed<T>,
    outcome: &Outcome<T::Value>,
    with_proof: bool,
    out: &mut Printer,
) -> io::Result<()> {
    match outcome {
        Outcome::Optimal(solution) => {
            let (surplus, shortfall) = (solution.surplus(), solution.shortfall());
            if [surplus, shortfall] != [T::Value::default(); 2] {
                writeln!(out, "c surplus {surplus}\nc shortfall {shortfall}")?;
            }
            writeln!(out, "s {}", value(problem.kind, solution.objective()))?;
            write_flows(problem, solution, out)?;
            let potentials = (problem.network.base..).zip(solution.potentials());
            for (node, &potential) in potentials.take_while(|_| with_proof) {
                out.start(b'd').field(node).field(potential).end()?;
            }
        }
        Outcome::Infeasible(witness) => {
            writeln!(out, "s infeasible")?;
            for &node in witness.members.iter().take_while(|_| with_proof) {
                out.start(b'k').field(node).end()?;
            }
        }
        Outcome::Unbounded(witness) => {
            writeln!(out, "s unbounded")?;
            for arc in problem
                .listed(&witness.members)
                .into_iter()
                .take_while(|_| with_proof)
            {
                out.start(b'r').field(arc as i64 + 1).end()?;
            }
        }
        Outcome::Stopped => out.write_all(STOPPED.as_bytes())?,
    }
    Ok(())
}

fn write_flows<T: Stored>(
    problem: &Typed<T>,
    solution: &Solution<T::Value>,
    out: &mut Printer,
) -> io::Result<()> {
    let ends = problem.network.tail[..problem.listed_arcs()]
        .iter()
        .zip(problem.network.head);
    for ((&tail, &head), flow) in ends.zip(solution.flows()) {
        out.start(b'f').field(tail).field(head).field(flow).end()?;
    }
    Ok(())
}

/// What the `s` line says of an optimum: its cost, or the size of a maximum flow.
pub(crate) fn value(kind: Kind, objective: impl ToString) -> String {
    let cost = objective.to_string();
    match cost.strip_prefix('-') {
        Some(size) if kind == Kind::MaximumFlow || size == "0" => size.into(),
        _ => cost,
    }
}
