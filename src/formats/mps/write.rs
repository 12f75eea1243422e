//! A problem as a linear program, in which nodes count from 1.

use crate::formats::problem::{Stored, Typed};
use crate::formats::text::printer::Printer;
use std::io::{self, Write};

/// Row `Ni` conserves flow at node `i`, and column `Aj` is the flow on arc `j`.
///
/// The file is free MPS. It is fixed MPS too while names fit 8 columns and numbers fit 12.
pub(crate) fn write<T: Stored>(problem: &Typed<T>, out: &mut Printer) -> io::Result<()> {
    let network = &problem.network;
    let shift = 1 - network.base;
    if let Some(remark) = problem.remark() {
        writeln!(out, "* {remark}")?;
    }
    writeln!(out, "NAME          MCFLOW\nROWS\n N  COST")?;
    for node in (network.base..).take(network.nodes) {
        writeln!(out, " E  N{}", problem.number(node) + shift)?;
    }
    writeln!(out, "COLUMNS")?;
    for (arc, cost) in network.cost.iter().enumerate() {
        let (column, (tail, head)) = (arc + 1, problem.numbered_ends(arc));
        writeln!(out, "    A{column:<7}  COST      {:>12}", cost.to_number())?;
        if tail != head {
            for (node, sign) in [(tail, 1), (head, -1)] {
                writeln!(out, "    A{column:<7}  N{:<7}  {sign:>12}", node + shift)?;
            }
        }
    }
    writeln!(out, "RHS")?;
    for (node, supply) in problem.supplies().filter(|entry| entry.1.to_f64() != 0.0) {
        writeln!(
            out,
            "    SUPPLY    N{:<7}  {supply:>12}",
            problem.number(node) + shift
        )?;
    }
    writeln!(out, "BOUNDS")?;
    for arc in 0..network.cost.len() {
        let (lower, upper) = (problem.lower(arc), problem.upper(arc));
        let bounds = if upper == Some(lower) {
            [("FX", upper), ("", None)]
        } else {
            [
                ("LO", (lower != T::default()).then_some(lower)),
                ("UP", upper),
            ]
        };
        for (kind, bound) in bounds {
            if let Some(bound) = bound {
                writeln!(
                    out,
                    " {kind} BOUND     A{:<7}  {:>12}",
                    arc + 1,
                    bound.to_number()
                )?;
            }
        }
    }
    writeln!(out, "ENDATA")
}
