//! `mcflow check`: a solution file before the library's independent checker.

use crate::cli::arguments::Layout;
use crate::cli::failure::{self, Failure, Result};
use crate::cli::input::Form;
use crate::cli::progress::Progress;
use crate::cli::{input, solve};
use crate::formats;
use crate::formats::dimacs::claim;
use crate::formats::dimacs::read_solution::{self, Listing, Status};
use crate::formats::problem::columns::lengthen;
use crate::formats::problem::{Kind, Stored, Typed, with_type};
use crate::formats::text::decode::Text;
use crate::{Claim, Judgement, Network, Options, Outcome};
use std::path::Path;

/// Gives the verdict on a right answer. A wrong one is a failure.
pub(crate) fn run(
    problem_path: &Path,
    solution_path: &Path,
    layout: &Layout,
    options: &Options,
) -> Result<&'static str> {
    if input::is_standard(problem_path) && input::is_standard(solution_path) {
        return Err(Failure::usage(
            "the problem and the solution cannot both be standard input",
        ));
    }
    let name = input::name(solution_path);
    let source = input::open(solution_path)?;
    let (mut problem, form) = input::problem(problem_path, layout, &mut Progress::new())?;
    let options = &solve::options_for(&problem, options);
    let listing = match form {
        Form::Dimacs => input::reported(solution_path, "line", |_| {
            with_type!(problem, |problem| read_solution::read(source, |number| {
                claim::is_unused(problem, number)
            }))
        })?,
        Form::Arcs(arcs) => input::reported(solution_path, "row", |warnings| {
            arcs.read_answer(&problem, Text::open(source)?, layout.hints(), warnings)
        })?,
        Form::Matrix(_) | Form::Mps(_) => {
            let cause = "check takes a network; convert this problem, and solve and check that";
            return Err(Failure::at(&input::name(problem_path), cause));
        }
    };
    if listing.first_real_line.is_some() && !problem.is_real() {
        failure::tell(format_args!(
            "warning: {name}: it has real numbers, so the check is not exact"
        ));
        problem
            .make_real()
            .map_err(|error| Failure::at(&name, error))?;
    }
    with_type!(problem, |problem| Case {
        problem,
        options,
        name: &name
    }
    .decide(listing))
}

struct Case<'a, T> {
    problem: &'a Typed<'a, T>,
    options: &'a Options,
    name: &'a str,
}

impl<T: Stored> Case<'_, T> {
    fn decide(&self, mut listing: Listing) -> Result<&'static str> {
        let in_file = |error: formats::Error| Failure::at(self.name, error);
        match &listing.status {
            Some(Status::Stopped) => Err(Failure::at(self.name, "'s stopped' is not an answer")),
            Some(status @ Status::Infeasible) => {
                let cut = claim::cut(self.problem, &listing).map_err(in_file)?;
                self.judge_witness(status, &cut)
                    .map(|()| "correct: the problem is infeasible")
            }
            Some(status @ Status::Unbounded) => {
                let cycle = claim::cycle(self.problem, &listing).map_err(in_file)?;
                self.judge_witness(status, &cycle)?;
                self.confirm_feasible()
                    .map(|()| "correct: the problem is unbounded")
            }
            Some(Status::Optimal(_)) | None => {
                let flow = claim::flows(self.problem, &mut listing, self.options.maximize)
                    .map_err(in_file)?;
                let potential = claim::potentials(self.problem, &listing).map_err(in_file)?;
                let objective = claim::objective(self.problem, &listing);
                drop(listing);
                self.judge(Claim::Optimal {
                    flow: &flow,
                    potential: potential.as_deref(),
                    objective,
                })
                .map(|()| "correct: the flow is optimal")
            }
        }
    }

    /// Where the file has no proof, a solve finds one, which is then checked like any other.
    fn judge_witness(&self, status: &Status, members: &[i32]) -> Result {
        let judge = |members: &[i32]| match status {
            Status::Infeasible => self.judge(Claim::Infeasible(members)),
            _ => self.judge(Claim::Unbounded(members)),
        };
        if !members.is_empty() {
            return judge(members);
        }
        match (&self.solve()?, status) {
            (Outcome::Infeasible(witness), Status::Infeasible)
            | (Outcome::Unbounded(witness), Status::Unbounded) => judge(&witness.members),
            (other, _) => Err(self.contradiction(other)),
        }
    }

    /// A cycle proves nothing of a problem without a flow. Without costs, any flow is optimal.
    fn confirm_feasible(&self) -> Result {
        let mut cost = Vec::new();
        lengthen(&mut cost, self.problem.network.cost.len())
            .map_err(|error| Failure::at(self.name, error))?;
        let problem = &Typed {
            kind: Kind::MinimumCost,
            network: Network {
                cost: &cost,
                ..self.problem.network
            },
            ..*self.problem
        };
        let free = Case { problem, ..*self };
        match free.solve()? {
            Outcome::Optimal(solution) => {
                let flow: Vec<_> = solution.flows().collect();
                free.judge(Claim::Optimal {
                    flow: &flow,
                    potential: None,
                    objective: None,
                })
            }
            other => Err(self.contradiction(&other)),
        }
    }

    fn solve(&self) -> Result<Outcome<T::Value>> {
        Ok(solve::run(
            self.problem,
            self.name,
            self.options,
            false,
            &mut Progress::new(),
        )?
        .outcome)
    }

    fn contradiction(&self, truth: &Outcome<T::Value>) -> Failure {
        let verdict = match truth {
            Outcome::Optimal(_) => "wrong: the problem has an optimum",
            Outcome::Infeasible(_) => "wrong: the problem is infeasible",
            Outcome::Unbounded(_) => "wrong: the problem is unbounded",
            Outcome::Stopped => "undecided: the time limit has passed",
        };
        Failure::at(self.name, verdict)
    }

    fn judge(&self, claim: Claim<T::Value>) -> Result {
        let judgement = crate::check(&self.problem.network, claim, self.options);
        let Judgement::Fails(fault) =
            judgement.map_err(|error| Failure::of_library(self.name, error))?
        else {
            return Ok(());
        };
        let mut fault = self.problem.in_own_words(&fault);
        if self.problem.kind == Kind::MaximumFlow {
            fault += " (a last arc, of cost -1, returns the flow from the sink to the source)";
        }
        Err(Failure::at(self.name, format!("wrong: {fault}")))
    }
}
