//! A problem as a plain `p min` file, in which nodes count from 1.

use crate::formats::problem::legend::Nodes;
use crate::formats::problem::{Stored, Typed};
use crate::formats::text::number::Number;
use crate::formats::text::printer::Printer;
use std::io::{self, Write};

pub(crate) fn write<T: Stored>(problem: &Typed<T>, out: &mut Printer) -> io::Result<()> {
    let network = &problem.network;
    let shift = 1 - network.base;
    if let Some(remark) = problem.remark() {
        writeln!(out, "c {remark}")?;
    }
    if let Nodes::Named(names) = &problem.legend.nodes {
        for node in 0..network.nodes {
            writeln!(out, "c node {} is {:?}", node + 1, &names[node])?;
        }
    }
    writeln!(
        out,
        "p min {} {}",
        problem.declared_nodes(),
        network.tail.len()
    )?;
    for (node, supply) in problem.supplies().filter(|entry| entry.1.to_f64() != 0.0) {
        writeln!(out, "n {} {supply}", problem.number(node) + shift)?;
    }
    for (arc, cost) in network.cost.iter().enumerate() {
        let (tail, head) = problem.numbered_ends(arc);
        // Of the spellings of no limit, other readers understand the largest integer best.
        let upper = problem
            .upper(arc)
            .map_or(Number::Integer(i64::MAX), T::to_number);
        out.start(b'a').field(tail + shift).field(head + shift);
        for number in [problem.lower(arc).to_number(), upper, cost.to_number()] {
            match number {
                Number::Integer(value) => drop(out.field(value)),
                Number::Real(_) => write!(out, " {number}")?,
            }
        }
        out.end()?;
    }
    Ok(())
}
