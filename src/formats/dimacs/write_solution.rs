//! An answer as a DIMACS solution.

use crate::formats::problem::{Stored, Typed};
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
            writeln!(out, "s {}", problem.value(solution.objective()))?;
            write_flows(problem, solution, out)?;
            if with_proof {
                write_potentials(problem, solution, out)?;
            }
        }
        Outcome::Infeasible(witness) => {
            writeln!(out, "s infeasible")?;
            for &node in witness.members.iter().take_while(|_| with_proof) {
                out.start(b'k').field(problem.number(node)).end()?;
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
    for (arc, flow) in (0..problem.listed_arcs()).zip(solution.flows()) {
        let (tail, head) = problem.numbered_ends(arc);
        out.start(b'f').field(tail).field(head).field(flow).end()?;
    }
    Ok(())
}

/// A node that the network leaves out has potential 0.
fn write_potentials<T: Stored>(
    problem: &Typed<T>,
    solution: &Solution<T::Value>,
    out: &mut Printer,
) -> io::Result<()> {
    let base = problem.network.base;
    let mut used = (base..).zip(solution.potentials()).peekable();
    for number in (base..).take(problem.declared_nodes()) {
        let entry = used.next_if(|entry| problem.number(entry.0) == number);
        let potential = entry.map_or(T::Value::default(), |entry| *entry.1);
        out.start(b'd').field(number).field(potential).end()?;
    }
    Ok(())
}
