//! The public face of the readers and writers.

use crate::formats::dimacs::read_solution::{self, Status};
use crate::formats::dimacs::{self, claim};
use crate::formats::problem::legend::Legend;
use crate::formats::problem::{Data, Kind, Problem, Stored, Typed};
use crate::formats::report::{Error, Warnings, malformed};
use crate::formats::text::printer::Printer;
use crate::formats::{Dialect, read};
use crate::{Claim, Network, Number, Options, Outcome, Value};
use std::io::{self, ErrorKind, Read, Write};

/// A problem that was read from a file.
#[derive(Debug)]
pub struct ProblemFile {
    problem: Problem,
    warnings: Warnings,
}

/// A network in the narrowest type that holds all the numbers of its file.
#[derive(Clone, Copy, Debug)]
pub enum AnyNetwork<'a> {
    /// Every number is whole and fits 32 bits.
    I32(Network<'a, i32>),
    /// Every number is whole and fits 64 bits.
    I64(Network<'a, i64>),
    /// Some number has a fraction, or passes 64 bits.
    F64(Network<'a, f64>),
}

impl ProblemFile {
    /// Reads DIMACS `min`, `max` or `asn`, or `RELAX4.INP`. The text may be gzipped.
    pub fn read(source: impl Read) -> Result<Self, Error> {
        let (mut problem, warnings) = read(source, Dialect::Mcflow)?;
        problem.restore_unused_nodes()?;
        Ok(ProblemFile { problem, warnings })
    }

    /// The problem, with the file's arcs first and in the file's order.
    ///
    /// A maximum flow is a circulation whose last arc, of cost -1, returns the flow to the source.
    /// Unlimited arcs before it join any further sources and sinks to the first.
    pub fn network(&self) -> AnyNetwork<'_> {
        match &self.problem.data {
            Data::Narrow(columns) => AnyNetwork::I32(self.problem.typed(columns).network),
            Data::Wide(columns) => AnyNetwork::I64(self.problem.typed(columns).network),
            Data::Real(columns) => AnyNetwork::F64(self.problem.typed(columns).network),
        }
    }

    /// The places where the reader had to interpret the file, in words.
    pub fn warnings(&self) -> impl Iterator<Item = String> {
        self.warnings.iter()
    }
}

/// A number type that files hold: `i32`, `i64` or `f64`.
#[allow(private_bounds)] // The private bound seals the trait.
pub trait FileNumber: Number + Stored {}

impl FileNumber for i32 {}
impl FileNumber for i64 {}
impl FileNumber for f64 {}

/// Writes a network as a DIMACS `min` file, in which nodes count from 1.
pub fn write_problem<T: FileNumber>(network: &Network<T>, mut out: impl Write) -> io::Result<()> {
    let problem = plain(network)?;
    Printer::run(&mut out, |out| dimacs::write_problem::write(&problem, out))
}

/// Writes an outcome with its proof as a DIMACS solution, in which nodes keep their numbers.
pub fn write_solution<T: FileNumber>(
    network: &Network<T>,
    outcome: &Outcome<T::Value>,
    mut out: impl Write,
) -> io::Result<()> {
    let problem = plain(network)?;
    if let Outcome::Optimal(solution) = outcome
        && (solution.flows().len(), solution.potentials().len())
            != (network.tail.len(), network.nodes)
    {
        let cause = "the solution is for a network of another size";
        return Err(io::Error::new(ErrorKind::InvalidInput, cause));
    }
    Printer::run(&mut out, |out| {
        dimacs::write_solution::write(&problem, outcome, true, out)
    })
}

/// What a DIMACS solution, from any solver, says about a network.
#[derive(Clone, Debug)]
pub struct SolutionFile<V: Value>(Contents<V>);

#[derive(Clone, Debug)]
enum Contents<V: Value> {
    Optimal(Vec<V>, Option<Vec<V>>, Option<V::Objective>),
    Infeasible(Vec<i32>),
    Unbounded(Vec<i32>),
}

impl<V: Value> SolutionFile<V> {
    /// Reads a solution, and matches its lines to the arcs and nodes of `network`.
    pub fn read<T>(network: &Network<T>, source: impl Read) -> Result<Self, Error>
    where
        T: FileNumber + Number<Value = V>,
    {
        contents(&plain(network)?, source).map(SolutionFile)
    }

    /// The answer, in the form that [`check`](crate::check) takes.
    pub fn claim(&self) -> Claim<'_, V> {
        match &self.0 {
            Contents::Optimal(flow, potential, objective) => Claim::Optimal {
                flow,
                potential: potential.as_deref(),
                objective: *objective,
            },
            Contents::Infeasible(nodes) => Claim::Infeasible(nodes),
            Contents::Unbounded(arcs) => Claim::Unbounded(arcs),
        }
    }
}

fn contents<T: Stored>(problem: &Typed<T>, source: impl Read) -> Result<Contents<T::Value>, Error> {
    let mut listing = read_solution::read(source, |_| false)?;
    if let Some(line) = listing.first_real_line.filter(|_| !T::IS_REAL) {
        return Err(malformed!(
            line,
            "this number is not whole, but the network's are"
        ));
    }
    Ok(match listing.status {
        Some(Status::Stopped) => {
            return Err(malformed!(
                listing.status_line,
                "'s stopped' is not an answer"
            ));
        }
        Some(Status::Infeasible) => Contents::Infeasible(claim::cut(problem, &listing)?),
        Some(Status::Unbounded) => Contents::Unbounded(claim::cycle(problem, &listing)?),
        Some(Status::Optimal(_)) | None => Contents::Optimal(
            claim::flows(problem, &mut listing, false)?,
            claim::potentials(problem, &listing)?,
            claim::objective(problem, &listing),
        ),
    })
}

/// The caller's network as a minimum-cost problem, if it is valid.
fn plain<'a, T: Stored>(network: &Network<'a, T>) -> io::Result<Typed<'a, T>> {
    // The checker validates the network before it looks at the claim.
    let _ = crate::check(network, Claim::Infeasible(&[]), &Options::default())
        .map_err(|error| io::Error::new(ErrorKind::InvalidInput, error))?;
    Ok(Typed {
        kind: Kind::MinimumCost,
        network: *network,
        legend: &Legend::PLAIN,
    })
}
