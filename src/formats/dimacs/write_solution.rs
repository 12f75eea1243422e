//! An answer as a DIMACS solution.

use crate::formats::problem::amount::Amount;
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
    write_status(problem, outcome, out)?;
    match outcome {
        Outcome::Optimal(solution) => {
            write_flows(problem, solution, out)?;
            if with_proof {
                write_potentials(problem, solution, out)?;
            }
        }
        Outcome::Infeasible(cut) if with_proof => {
            for &node in &cut.members {
                out.start(b'k').field(problem.number(node)).end()?;
            }
        }
        Outcome::Unbounded(cycle) if with_proof => {
            for arc in problem.listed(&cycle.members) {
                out.start(b'r').field(arc as i64 + 1).end()?;
            }
        }
        _ => {}
    }
    Ok(())
}

/// The `s` line, and the comments that qualify it.
pub(crate) fn write_status<T: Stored>(
    problem: &Typed<T>,
    outcome: &Outcome<T::Value>,
    out: &mut Printer,
) -> io::Result<()> {
    match outcome {
        Outcome::Optimal(solution) => {
            write_unrouted(solution, out)?;
            writeln!(out, "s {}", problem.value(solution.objective()))
        }
        Outcome::Infeasible(_) => writeln!(out, "s infeasible"),
        Outcome::Unbounded(_) => writeln!(out, "s unbounded"),
        Outcome::Stopped => out.write_all(STOPPED.as_bytes()),
    }
}

pub(crate) fn write_unrouted<V: Amount>(
    solution: &Solution<V>,
    out: &mut Printer,
) -> io::Result<()> {
    let (surplus, shortfall) = (solution.surplus(), solution.shortfall());
    if [surplus, shortfall] == [V::default(); 2] {
        return Ok(());
    }
    writeln!(out, "c surplus {surplus}\nc shortfall {shortfall}")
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
