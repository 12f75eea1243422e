//! What `mcflow solve` prints: the answer in the form of its problem, or why there is none.

use crate::base::options::Balance;
use crate::cli::arguments::Shown;
use crate::cli::failure::{self, Exit, Failure, Result};
use crate::cli::input::Form;
use crate::cli::output::Output;
use crate::formats::dimacs::write_solution;
use crate::formats::paths;
use crate::formats::problem::{Kind, Stored, Typed};
use crate::formats::text::printer::Printer;
use crate::{Answer, Options, Outcome, Paths, Solution, Statistics};
use std::io::{self, Write};
use std::time::Duration;

pub(crate) struct Report<'a, T: Stored> {
    pub(crate) problem: &'a Typed<'a, T>,
    pub(crate) form: &'a Form,
    pub(crate) answer: &'a Answer<T::Value>,
    pub(crate) shown: &'a Shown,
    pub(crate) reading: Duration,
}

/// Whether the output has an `s` line and may have comments. Otherwise it is a bare number or a
/// table, so comments go to standard error, and only an optimum is written at all.
pub(crate) fn has_status_line(form: &Form, shown: &Shown) -> bool {
    !shown.value && matches!(form, Form::Dimacs | Form::Mps(_))
}

impl<T: Stored> Report<'_, T> {
    pub(crate) fn write(&self, name: &str, output: Output) -> Result {
        let solution = match &self.answer.outcome {
            Outcome::Optimal(solution) => Some(solution),
            _ => None,
        };
        let paths = (solution.filter(|_| self.shown.paths))
            .map(|solution| paths::split(self.problem, solution))
            .transpose()
            .map_err(|error| Failure::of_library(name, error))?;
        if has_status_line(self.form, self.shown) {
            return output.write(|out| self.write_lines(paths.as_ref(), out));
        }
        // A failure to write on standard error is none of the run's.
        let _ = Printer::run(&mut io::stderr(), |out| {
            self.write_statistics(out)?;
            solution.map_or(Ok(()), |solution| {
                write_solution::write_unrouted(solution, out)
            })
        });
        solution.map_or(Ok(()), |solution| {
            output.write(|out| self.write_bare(solution, paths.as_ref(), out))
        })
    }

    fn write_lines(&self, paths: Option<&Paths<T::Value>>, out: &mut Printer) -> io::Result<()> {
        let (problem, outcome) = (self.problem, &self.answer.outcome);
        self.write_statistics(out)?;
        match (paths, self.form) {
            (Some(paths), _) => {
                write_solution::write_status(problem, outcome, out)?;
                paths::write_lines(problem, paths, out)
            }
            (None, Form::Mps(model)) => model.write(problem, outcome, self.shown.proof, out),
            (None, _) => write_solution::write(problem, outcome, self.shown.proof, out),
        }
    }

    fn write_bare(
        &self,
        solution: &Solution<T::Value>,
        paths: Option<&Paths<T::Value>>,
        out: &mut Printer,
    ) -> io::Result<()> {
        let problem = self.problem;
        match (self.form, paths) {
            (Form::Arcs(arcs), Some(paths)) => {
                paths::write_table(problem, paths, arcs.style(), out)
            }
            (Form::Matrix(pairs), Some(paths)) => {
                paths::write_table(problem, paths, pairs.style, out)
            }
            (Form::Arcs(arcs), None) if !self.shown.value => {
                arcs.write(problem, solution, self.shown.proof, out)
            }
            (Form::Matrix(pairs), None) if !self.shown.value => pairs.write(problem, solution, out),
            _ => writeln!(out, "{}", problem.value(solution.objective())),
        }
    }

    fn write_statistics(&self, out: &mut Printer) -> io::Result<()> {
        if !self.shown.stats {
            return Ok(());
        }
        let statistics: &Statistics = &self.answer.statistics;
        let (nodes, arcs) = (self.problem.declared_nodes(), self.problem.listed_arcs());
        writeln!(out, "c nodes {nodes}\nc arcs {arcs}")?;
        writeln!(out, "c method {}", statistics.method())?;
        let total = statistics.times().map(|entry| entry.1).sum();
        for (phase, time) in [("read", self.reading)]
            .into_iter()
            .chain(statistics.times())
            .chain([("total", total)])
        {
            writeln!(out, "c time {phase} {:.6}", time.as_secs_f64())?;
        }
        statistics
            .counts()
            .try_for_each(|(name, count)| writeln!(out, "c count {name} {count}"))
    }
}

/// Says on standard error why there is no optimum.
pub(crate) fn explain<T: Stored>(
    problem: &Typed<T>,
    form: &Form,
    outcome: &Outcome<T::Value>,
    options: &Options,
) -> Exit {
    let (exit, reason) = match outcome {
        Outcome::Optimal(_) => return Exit::Success,
        Outcome::Infeasible(cut) => {
            let cause = match form {
                Form::Matrix(pairs) => pairs.shortage(problem, &cut.members),
                Form::Mps(model) => model.conflict(problem, &cut.members),
                _ => unequal_sides(problem, options)
                    .unwrap_or_else(|| problem.in_own_words(&cut.message)),
            };
            (Exit::Infeasible, format!("infeasible: {cause}"))
        }
        Outcome::Unbounded(cycle) => {
            let cause = match form {
                Form::Mps(model) => model.ray(problem, &cycle.members),
                _ if problem.kind == Kind::MaximumFlow => {
                    "a path of unlimited arcs leads from the source to the sink".into()
                }
                _ => problem.in_own_words(&cycle.message),
            };
            (Exit::Unbounded, format!("unbounded: {cause}"))
        }
        Outcome::Stopped => (Exit::Stopped, "stopped: the time limit has passed".into()),
    };
    failure::tell(reason);
    exit
}

/// Why an assignment is infeasible, if the sizes of its sides are the cause.
fn unequal_sides<T: Stored>(problem: &Typed<T>, options: &Options) -> Option<String> {
    let first = problem
        .supplies()
        .filter(|entry| entry.1.to_f64() > 0.0)
        .count();
    let second = problem.network.nodes - first;
    let is_cause = first < second || (first > second && options.balance == Balance::Exact);
    (problem.kind == Kind::Assignment && is_cause).then(|| {
        format!(
            "the sides have {first} and {second} nodes, so not every node can be paired; \
             --set balance=partial makes as many pairs as it can"
        )
    })
}
