//! `mcflow generate`: seeded, feasible problems in the DIMACS format.
//!
//! A family describes its problem to a [`Network`], and is run twice from the same seed: once to
//! count the arcs and sum the supplies for the header, and once to write the arcs. So no arc is
//! ever stored. Only integer and correctly rounded arithmetic is used, so the bytes are the same on
//! every machine.

mod arithmetic;
mod network;
mod papers;
mod parameter;
mod plane;
mod random;
mod shapes;
#[cfg(test)]
mod tests;

use std::io::Write;

use network::Network;
use random::Random;

#[derive(Debug, thiserror::Error)]
pub(crate) enum Error {
    #[error("{0}")]
    Parameter(String),
    #[error(transparent)]
    Io(#[from] std::io::Error),
}

type Result<T = ()> = std::result::Result<T, Error>;

#[derive(Debug, clap::Args)]
#[command(
    subcommand_value_name = "FAMILY",
    subcommand_help_heading = "Families",
    disable_help_subcommand = true
)]
pub(crate) struct Arguments {
    #[command(subcommand)]
    family: Choice,
    /// The same seed gives the same bytes on every machine
    #[arg(long, global = true, default_value_t = 1, display_order = 100)]
    seed: u64,
    /// Permute the node numbers; the problem and the order of its arcs stay the same
    #[arg(long, global = true, display_order = 100)]
    shuffle: bool,
}

trait Family {
    /// Checks the parameters, calls [`Network::set_nodes`], then adds the supplies and arcs.
    fn build(&self, random: &mut Random, network: &mut Network) -> Result;
}

#[derive(Debug, clap::Subcommand)]
enum Choice {
    /// NETGEN: random arcs over a skeleton of paths
    Netgen(papers::Netgen),
    /// GOTO: one flow across a grid on a torus
    Goto(papers::Goto),
    /// Goldberg and Kharitonov's circulation on a torus
    Torus(papers::Torus),
    /// GRIDGRAPH: the cheapest maximum flow across a grid
    Grid(papers::Grid),
    /// MESH: a circulation on a square torus
    Mesh(papers::Mesh),
    /// RLG-wide: a maximum flow through random layers, as a circulation
    Rlg(papers::Rlg),
    /// CAPT: Bland and Jensen's capacitated transportation
    Capt(papers::Capt),
    /// Vehicle scheduling with one depot
    Vehicles(papers::Vehicles),
    /// Sparse random assignment
    Assignment(shapes::Assignment),
    /// Dense transportation in the plane
    Transport(shapes::Transport),
    /// Phase unwrapping of a noisy image
    Phase(shapes::Phase),
    /// A lattice of one to four dimensions, with scattered supplies
    Lattice(shapes::Lattice),
    /// A street grid with avenues, one-way streets and closed blocks
    Streets(shapes::Streets),
    /// Sparse transportation between near neighbours in the plane
    Geometric(shapes::Geometric),
    /// Matching from candidate lists, with a penalty for staying unmatched
    Matching(shapes::Matching),
    /// Tracking objects through video frames, as a circulation
    Tracking(shapes::Tracking),
    /// Production, shipping and stock, expanded over time
    Inventory(shapes::Inventory),
    /// Placing tasks on the machines of a cluster
    Scheduling(shapes::Scheduling),
    /// Production and stock of one item over many periods
    LotSizing(shapes::LotSizing),
    /// A cascade of reservoirs that sell power by the hour
    Storage(shapes::Storage),
    /// Covering each hour's need for staff with shifts
    Shifts(shapes::Shifts),
    /// Choosing the most valuable bookings for a number of rooms
    Intervals(shapes::Intervals),
    /// The dual of a project schedule whose activities can be shortened
    Project(shapes::Project),
    /// The dual of placing cells in rows with the least wire
    Placement(shapes::Placement),
    /// Assigning pupils to nearby schools
    Schools(shapes::Schools),
    /// Leaving a town, expanded over time
    Evacuation(shapes::Evacuation),
    /// A grid whose quadratic costs are written as parallel arcs
    Convex(shapes::Convex),
    /// One long path, with arcs both ways
    Chain(shapes::Chain),
    /// Two long paths joined by rungs
    Ladder(shapes::Ladder),
    /// Leaves joined only to a few hubs
    Star(shapes::Star),
    /// A sparse random network in which every arc costs 1
    EqualCosts(papers::EqualCosts),
}

impl Choice {
    fn family(&self) -> &dyn Family {
        match self {
            Self::Netgen(family) => family,
            Self::Goto(family) => family,
            Self::Torus(family) => family,
            Self::Grid(family) => family,
            Self::Mesh(family) => family,
            Self::Rlg(family) => family,
            Self::Capt(family) => family,
            Self::Vehicles(family) => family,
            Self::Assignment(family) => family,
            Self::Transport(family) => family,
            Self::Phase(family) => family,
            Self::Lattice(family) => family,
            Self::Streets(family) => family,
            Self::Geometric(family) => family,
            Self::Matching(family) => family,
            Self::Tracking(family) => family,
            Self::Inventory(family) => family,
            Self::Scheduling(family) => family,
            Self::LotSizing(family) => family,
            Self::Storage(family) => family,
            Self::Shifts(family) => family,
            Self::Intervals(family) => family,
            Self::Project(family) => family,
            Self::Placement(family) => family,
            Self::Schools(family) => family,
            Self::Evacuation(family) => family,
            Self::Convex(family) => family,
            Self::Chain(family) => family,
            Self::Ladder(family) => family,
            Self::Star(family) => family,
            Self::EqualCosts(family) => family,
        }
    }
}

/// Writes the problem to `out`. A bad parameter is found before anything is written.
pub(crate) fn run(arguments: &Arguments, out: &mut dyn Write) -> Result {
    let family = arguments.family.family();
    let mut random = Random::new(arguments.seed);
    let mut shuffler = random.fork();

    let mut network = Network::new();
    family.build(&mut random.clone(), &mut network)?;
    network.write_header(arguments.shuffle.then_some(&mut shuffler), out)?;
    family.build(&mut random, &mut network)?;
    network.finish()
}
