//! `mcflow solve` and `mcflow draw`.

use crate::cli::answer::{self, Report, explain};
use crate::cli::arguments::{Request, Shown};
use crate::cli::failure::{Exit, Failure, Result};
use crate::cli::input;
use crate::cli::output::Output;
use crate::cli::progress::Progress;
use crate::cli::signals;
use crate::formats::problem::amount::Amount;
use crate::formats::problem::{Kind, Problem, Stored, Typed, with_type};
use crate::formats::{dot, maximum_flow};
use crate::{Answer, Options, Outcome};
use std::time::Instant;

pub(crate) fn solve(request: &Request, shown: &Shown, output: Output) -> Result<Exit> {
    let (options, name) = (request.options()?, input::name(&request.file));
    if shown.proof && request.layout.matrix {
        return Err(Failure::usage(
            "--proof does not go with --matrix; convert the matrix, and solve that",
        ));
    }
    let is_table = request.layout.matrix || request.layout.nodes.is_some();
    signals::owe_status(!shown.value && !is_table);
    let mut progress = Progress::new();
    let started = Instant::now();
    let (problem, form) = &input::problem(&request.file, &request.layout, &mut progress)?;
    let reading = started.elapsed();
    signals::owe_status(answer::has_status_line(form, shown));
    let options = options_for(problem, &options);
    with_type!(problem, |problem| {
        let answer = &run(problem, &name, &options, shown.proof, &mut progress)?;
        Report {
            problem,
            form,
            answer,
            shown,
            reading,
        }
        .write(&name, output)?;
        Ok(explain(problem, form, &answer.outcome, &options))
    })
}

pub(crate) fn draw(request: &Request, output: Output) -> Result<Exit> {
    let (options, name) = (request.options()?, input::name(&request.file));
    let mut progress = Progress::new();
    let (problem, form) = input::problem(&request.file, &request.layout, &mut progress)?;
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
            Outcome::Stopped => explain(problem, &form, &outcome, &options),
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
    let answer = match problem.kind {
        Kind::MaximumFlow => maximum_flow::solve(problem, options, progress),
        _ => crate::solve_observed(&problem.network, options, progress),
    };
    Progress::erase();
    let answer = answer.map_err(|error| Failure::of_library(name, error))?;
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
