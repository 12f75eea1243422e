//! `mcflow solve` and `mcflow draw`.

use crate::base::options::Balance;
use crate::cli::arguments::Request;
use crate::cli::failure::{self, Exit, Failure, Result};
use crate::cli::input;
use crate::cli::output::Output;
use crate::cli::progress::Progress;
use crate::formats::dimacs::write_solution;
use crate::formats::problem::amount::Amount;
use crate::formats::problem::{Kind, Problem, Stored, Typed, with_type};
use crate::formats::text::printer::Printer;
use crate::formats::{dot, minimum_cut};
use crate::{Answer, Options, Outcome, Statistics};
use std::io::{self, Write};
use std::time::{Duration, Instant};

pub(crate) fn solve(
    request: &Request,
    with_proof: bool,
    with_stats: bool,
    output: Output,
) -> Result<Exit> {
    let (options, name) = (request.options()?, input::name(&request.file));
    let mut progress = Progress::new();
    let started = Instant::now();
    let problem = input::problem(&request.file, &mut progress)?;
    let reading = started.elapsed();
    let options = options_for(&problem, &options);
    with_type!(problem, |problem| {
        let answer = run(problem, &name, &options, with_proof, &mut progress)?;
        output.write(|out| {
            if with_stats {
                write_statistics(problem, reading, &answer.statistics, out)?;
            }
            write_solution::write(problem, &answer.outcome, with_proof, out)
        })?;
        Ok(explain(problem, &answer.outcome, &options))
    })
}

pub(crate) fn draw(request: &Request, output: Output) -> Result<Exit> {
    let (options, name) = (request.options()?, input::name(&request.file));
    let mut progress = Progress::new();
    let problem = input::problem(&request.file, &mut progress)?;
    let options = options_for(&problem, &options);
    with_type!(problem, |problem| {
        let (nodes, arcs) = (problem.network.nodes, problem.listed_arcs());
        if nodes > dot::MOST_NODES || arcs > dot::MOST_ARCS {
            let limit = format!(
                "the limit is {} nodes and {} arcs",
                dot::MOST_NODES,
                dot::MOST_ARCS
            );
            return Err(Failure::at(
                &name,
                format!("{nodes} nodes and {arcs} arcs are too many to draw; {limit}"),
            ));
        }
        let outcome = run(problem, &name, &options, false, &mut progress)?.outcome;
        output.write(|out| dot::write(problem, &outcome, options.maximize, out))?;
        Ok(match outcome {
            Outcome::Stopped => explain(problem, &outcome, &options),
            _ => Exit::Success,
        })
    })
}

/// A file that asks for a maximum has its costs negated already, so `maximize` adds nothing.
pub(crate) fn options_for(problem: &Problem, options: &Options) -> Options {
    let mut options = options.clone();
    options.maximize &= !problem.legend.is_negated;
    options
}

pub(crate) fn run<T: Stored>(
    problem: &Typed<T>,
    name: &str,
    options: &Options,
    with_potentials: bool,
    progress: &mut Progress,
) -> Result<Answer<T::Value>> {
    let answer = crate::solve_observed(&problem.network, options, progress);
    progress.erase();
    let mut answer = answer.map_err(|error| Failure::of_library(name, error))?;
    if let Outcome::Optimal(solution) = &mut answer.outcome
        && problem.kind == Kind::MaximumFlow
        && with_potentials
    {
        minimum_cut::mark_source_side(problem, solution)
            .map_err(|halt| Failure::of_library(name, halt.into()))?;
    }
    if let Outcome::Optimal(solution) = &answer.outcome
        && let Some(part) = T::Value::overflowed(solution, with_potentials)
    {
        return Err(Failure::at(
            name,
            format!("{part} is outside the range of a double"),
        ));
    }
    Ok(answer)
}

/// Says on standard error why there is no optimum.
fn explain<T: Stored>(problem: &Typed<T>, outcome: &Outcome<T::Value>, options: &Options) -> Exit {
    let (exit, reason) = match outcome {
        Outcome::Optimal(_) => return Exit::Success,
        Outcome::Infeasible(witness) => {
            let cause = unequal_sides(problem, options)
                .unwrap_or_else(|| problem.in_own_words(&witness.message));
            (Exit::Infeasible, format!("infeasible: {cause}"))
        }
        Outcome::Unbounded(_) if problem.kind == Kind::MaximumFlow => (
            Exit::Unbounded,
            "unbounded: a path of unlimited arcs leads from the source to the sink".into(),
        ),
        Outcome::Unbounded(witness) => (
            Exit::Unbounded,
            format!("unbounded: {}", problem.in_own_words(&witness.message)),
        ),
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
    (problem.kind == Kind::Assignment && problem.legend.added_arcs == 0 && is_cause).then(|| {
        format!(
            "the sides have {first} and {second} nodes, so not every node can be paired; \
             --set balance=partial makes as many pairs as it can"
        )
    })
}

fn write_statistics<T: Stored>(
    problem: &Typed<T>,
    reading: Duration,
    statistics: &Statistics,
    out: &mut Printer,
) -> io::Result<()> {
    writeln!(
        out,
        "c nodes {}\nc arcs {}",
        problem.declared_nodes(),
        problem.listed_arcs()
    )?;
    writeln!(out, "c method {}", statistics.method())?;
    let total = statistics.times().map(|entry| entry.1).sum();
    for (phase, time) in [("read", reading)]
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
