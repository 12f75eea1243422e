//! The answer to a network, in the terms of the linear program that it came from.

use crate::formats::dimacs::write_solution;
use crate::formats::problem::{Stored, Typed};
use crate::formats::report::listed;
use crate::formats::text::printer::Printer;
use crate::{Outcome, Solution};
use std::io::{self, Write};

/// The way back from the network to the program.
pub(crate) struct Model {
    /// Whether each row that is a node was negated.
    pub(super) is_negated: Vec<bool>,
    /// The columns without a lower bound. The first added arcs lead against them, in this order.
    pub(super) unbounded_below: Vec<usize>,
}

impl Model {
    /// Writes a DIMACS solution with `v COLUMN VALUE` for the flows, and names in the proof.
    pub(crate) fn write<T: Stored>(
        &self,
        problem: &Typed<T>,
        outcome: &Outcome<T::Value>,
        with_proof: bool,
        out: &mut Printer,
    ) -> io::Result<()> {
        write_solution::write_status(problem, outcome, out)?;
        match outcome {
            Outcome::Optimal(solution) => {
                let mut returns = self
                    .unbounded_below
                    .iter()
                    .zip(solution.flows().skip(problem.listed_arcs()))
                    .peekable();
                for (index, flow) in (0..problem.listed_arcs()).zip(solution.flows()) {
                    let back = returns.next_if(|entry| *entry.0 == index);
                    write!(out, "v {}", column(problem, index))?;
                    out.field(back.map_or(flow, |entry| flow - entry.1)).end()?;
                }
                if with_proof {
                    self.write_duals(problem, solution, out)?;
                }
            }
            Outcome::Infeasible(cut) if with_proof => {
                for row in self.rows(problem, &cut.members) {
                    writeln!(out, "k {row}")?;
                }
            }
            Outcome::Unbounded(cycle) if with_proof => {
                for column in self.columns(problem, &cycle.members) {
                    writeln!(out, "r {column}")?;
                }
            }
            _ => {}
        }
        Ok(())
    }

    /// Why the program is infeasible, from the nodes of a cut.
    pub(crate) fn conflict<T: Stored>(&self, problem: &Typed<T>, cut: &[i32]) -> String {
        format!(
            "no values within the bounds of the columns satisfy {}",
            listed("row", self.rows(problem, cut))
        )
    }

    /// Why the program is unbounded, from the arcs of a cycle.
    pub(crate) fn ray<T: Stored>(&self, problem: &Typed<T>, cycle: &[i32]) -> String {
        format!(
            "the objective improves without limit along {}",
            listed("column", self.columns(problem, cycle))
        )
    }

    /// The rows of a cut, or of its complement if the outside is in it. Either is a proof.
    fn rows<T: Stored>(&self, problem: &Typed<T>, cut: &[i32]) -> impl Iterator<Item = String> {
        let rows = self.is_negated.len() as i32;
        let has_outside = cut.last().is_some_and(|&last| last > rows);
        let is_member = move |node: &i32| cut.binary_search(node).is_ok() != has_outside;
        (1..=rows).filter(is_member).map(|node| problem.name(node))
    }

    fn columns<T: Stored>(
        &self,
        problem: &Typed<T>,
        cycle: &[i32],
    ) -> impl Iterator<Item = String> {
        let indices = cycle
            .iter()
            .map(|&arc| problem.index(arc))
            .filter_map(|arc| match arc.checked_sub(problem.listed_arcs()) {
                Some(added) => self.unbounded_below.get(added).copied(),
                None => Some(arc),
            });
        indices.map(|index| column(problem, index).into())
    }

    /// The dual value of a row is the rise in the objective for each unit of its right-hand side.
    fn write_duals<T: Stored>(
        &self,
        problem: &Typed<T>,
        solution: &Solution<T::Value>,
        out: &mut Printer,
    ) -> io::Result<()> {
        let potentials = solution.potentials();
        let outside = potentials
            .get(self.is_negated.len())
            .copied()
            .unwrap_or_default();
        for ((node, &potential), &is_negated) in (1..).zip(potentials).zip(&self.is_negated) {
            let dual = if is_negated == problem.legend.is_negated {
                potential - outside
            } else {
                outside - potential
            };
            write!(out, "d {}", problem.name(node))?;
            out.field(dual).end()?;
        }
        Ok(())
    }
}

fn column<'a, T>(problem: &Typed<'a, T>, index: usize) -> &'a str {
    problem
        .legend
        .columns
        .as_ref()
        .map_or("", |names| &names[index])
}
