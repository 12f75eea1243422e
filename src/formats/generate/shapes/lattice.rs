//! Lattices, and the shapes cut from them. Random pairs of nodes ship to each other; a hidden flow
//! takes each shipment along one axis after another, and the capacities leave room for it.

use crate::formats::generate::network::NO_LIMIT;
use crate::formats::generate::parameter::{amount, between, count, require};
use crate::formats::generate::{Family, Network, Random, Result};

/// Two neighbours on a lattice.
struct Edge {
    low: usize,
    high: usize,
    axis: usize,
    /// From `low` to `high`; negative if it runs the other way.
    hidden_flow: i64,
}

impl Edge {
    /// The tail, head and hidden flow of each direction, upward first.
    fn directions(&self) -> [(usize, usize, i64); 2] {
        [
            (self.low, self.high, self.hidden_flow.max(0)),
            (self.high, self.low, (-self.hidden_flow).max(0)),
        ]
    }
}

fn node_count(sides: &[usize]) -> usize {
    sides
        .iter()
        .fold(1, |nodes, &side| nodes.saturating_mul(side))
}

/// Sets the nodes and supplies, and returns the edges. The first axis varies fastest.
fn ship_on_lattice(
    sides: &[usize],
    pairs: usize,
    max_shipment: i64,
    random: &mut Random,
    network: &mut Network,
) -> Result<impl Iterator<Item = Edge> + use<>> {
    let (nodes, dimensions) = (node_count(sides), sides.len());
    network.set_nodes(nodes)?;
    let axes: Vec<(usize, usize)> = (0..dimensions)
        .map(|axis| (node_count(&sides[..axis]), sides[axis]))
        .collect();

    // What joins the hidden flow along each axis at each node; the edges sum it up as they go.
    let mut joining = vec![vec![0; nodes]; dimensions];
    for _ in 0..pairs {
        let (mut at, to) = (random.below(nodes), random.below(nodes));
        let shipment = random.uniform(1, max_shipment);
        network.ship(at, to, shipment);
        for (joining, &(stride, side)) in joining.iter_mut().zip(&axes) {
            joining[at] += shipment;
            at = at + to / stride % side * stride - at / stride % side * stride;
            joining[at] -= shipment;
        }
    }

    Ok((0..nodes * dimensions).filter_map(move |slot| {
        let (low, axis) = (slot / dimensions, slot % dimensions);
        let (stride, side) = axes[axis];
        (low / stride % side + 1 < side).then(|| {
            let (high, hidden_flow) = (low + stride, joining[axis][low]);
            joining[axis][high] += hidden_flow;
            Edge {
                low,
                high,
                axis,
                hidden_flow,
            }
        })
    }))
}

/// What lattices, chains and ladders share.
#[derive(Debug, clap::Args)]
struct Traffic {
    /// How many random pairs of nodes ship to each other [default: a sixteenth of the nodes]
    #[arg(long, value_parser = count(0))]
    pairs: Option<usize>,
    /// The most that a pair ships
    #[arg(long, default_value_t = 300, value_parser = amount(1))]
    max_shipment: i64,
    /// The most capacity that an arc has beyond its hidden flow
    #[arg(long, default_value_t = 1000, value_parser = amount(1))]
    max_capacity: i64,
    /// The top cost
    #[arg(long, default_value_t = 1000, value_parser = amount(1))]
    max_cost: i64,
}

impl Traffic {
    fn build(&self, sides: &[usize], random: &mut Random, network: &mut Network) -> Result {
        let pairs = self.pairs.unwrap_or(node_count(sides).div_ceil(16));
        let edges = ship_on_lattice(sides, pairs, self.max_shipment, random, network)?;
        for (tail, head, hidden_flow) in edges.flat_map(|edge| edge.directions()) {
            let capacity = hidden_flow + random.uniform(1, self.max_capacity);
            network.arc(tail, head, capacity, random.uniform(1, self.max_cost))?;
        }
        Ok(())
    }
}

#[derive(Debug, clap::Args)]
pub(crate) struct Lattice {
    /// The length of each side, such as 256x256 or 40x40x40
    #[arg(long, default_value = "128x128", value_delimiter = 'x', value_parser = count(1))]
    #[arg(action = clap::ArgAction::Set)]
    sides: Vec<usize>,
    #[command(flatten)]
    traffic: Traffic,
}

impl Family for Lattice {
    fn build(&self, random: &mut Random, network: &mut Network) -> Result {
        require!(
            self.sides.len() <= 4,
            "--sides has more than four dimensions"
        );
        self.traffic.build(&self.sides, random, network)
    }
}

#[derive(Debug, clap::Args)]
pub(crate) struct Chain {
    /// The number of nodes
    #[arg(long, default_value_t = 16384, value_parser = count(1))]
    nodes: usize,
    #[command(flatten)]
    traffic: Traffic,
}

impl Family for Chain {
    fn build(&self, random: &mut Random, network: &mut Network) -> Result {
        self.traffic.build(&[self.nodes], random, network)
    }
}

#[derive(Debug, clap::Args)]
pub(crate) struct Ladder {
    /// The number of rungs, each with two nodes
    #[arg(long, default_value_t = 8192, value_parser = count(1))]
    rungs: usize,
    #[command(flatten)]
    traffic: Traffic,
}

impl Family for Ladder {
    fn build(&self, random: &mut Random, network: &mut Network) -> Result {
        self.traffic.build(&[2, self.rungs], random, network)
    }
}

#[derive(Debug, clap::Args)]
pub(crate) struct Streets {
    /// The crossings along each side of the town
    #[arg(long, default_value_t = 128, value_parser = count(2))]
    side: usize,
    /// How many random pairs of crossings send traffic [default: the side]
    #[arg(long, value_parser = count(0))]
    pairs: Option<usize>,
}

impl Family for Streets {
    fn build(&self, random: &mut Random, network: &mut Network) -> Result {
        const AVENUE_SPACING: usize = 8;
        const CLOSED_PERCENT: usize = 12;
        let side = self.side;
        let pairs = self.pairs.unwrap_or(side);
        for edge in ship_on_lattice(&[side, side], pairs, 400, random, network)? {
            let street = [edge.low / side, edge.low % side][edge.axis];
            let is_avenue = street.is_multiple_of(AVENUE_SPACING);
            let (capacity, pace) = if is_avenue { (600, 2) } else { (150, 5) };
            let is_closed = !is_avenue && random.chance(CLOSED_PERCENT);
            let cost = pace * random.uniform(60, 140);
            for (way, (tail, head, hidden_flow)) in edge.directions().into_iter().enumerate() {
                // Odd streets are one-way, and alternate. The hidden flow opens what it needs.
                let is_allowed = street.is_multiple_of(2) || street / 2 % 2 == way;
                if hidden_flow > 0 || (is_allowed && !is_closed) {
                    network.arc(tail, head, hidden_flow.max(capacity), cost)?;
                }
            }
        }
        Ok(())
    }
}

#[derive(Debug, clap::Args)]
pub(crate) struct Convex {
    /// The nodes along each side of the grid
    #[arg(long, default_value_t = 64, value_parser = count(1))]
    side: usize,
    /// The parallel arcs that stand for each quadratic cost
    #[arg(long, default_value_t = 8, value_parser = between(1, 10_000))]
    pieces: usize,
    /// The capacity of each piece but the last, which is unlimited
    #[arg(long, default_value_t = 20, value_parser = amount(1))]
    width: i64,
}

impl Family for Convex {
    fn build(&self, random: &mut Random, network: &mut Network) -> Result {
        let sides = [self.side; 2];
        let edges = ship_on_lattice(&sides, node_count(&sides) / 4, 100, random, network)?;
        for (tail, head, _) in edges.flat_map(|edge| edge.directions()) {
            let steepness = random.uniform(1, 50);
            for piece in 1..=self.pieces {
                let capacity = if piece < self.pieces {
                    self.width
                } else {
                    NO_LIMIT
                };
                network.arc(tail, head, capacity, steepness * (2 * piece as i64 - 1))?;
            }
        }
        Ok(())
    }
}
