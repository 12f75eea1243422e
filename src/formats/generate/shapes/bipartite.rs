//! Assignment and transportation: N sources, numbered first, and N sinks.

use crate::formats::generate::parameter::{amount, between, count, require};
use crate::formats::generate::plane::{Neighbours, Point, scatter, side_for};
use crate::formats::generate::random::Urn;
use crate::formats::generate::{Family, Network, Random, Result};

#[derive(Debug, clap::Args)]
pub(crate) struct Assignment {
    /// The number of sources, and of sinks
    #[arg(long, default_value_t = 4096, value_parser = count(1))]
    sources: usize,
    /// The arcs that leave each source
    #[arg(long, default_value_t = 16, value_parser = count(1))]
    degree: usize,
    /// The top cost
    #[arg(long, default_value_t = 10000, value_parser = amount(1))]
    max_cost: i64,
}

impl Family for Assignment {
    fn build(&self, random: &mut Random, network: &mut Network) -> Result {
        let (n, degree) = (self.sources, self.degree);
        require!(degree <= n, "--degree {degree} exceeds the {n} sinks");
        network.set_nodes(2 * n)?;
        let mut urn = Urn::new(n..2 * n);
        let hidden_partners = urn.draw(random, n).to_vec();
        for (source, partner) in hidden_partners.into_iter().enumerate() {
            network.ship(source, partner, 1);
            let mut sinks = urn.draw(random, degree).to_vec();
            if !sinks.contains(&partner) {
                sinks[0] = partner;
            }
            sinks.sort_unstable();
            for sink in sinks {
                network.arc(source, sink, 1, random.uniform(1, self.max_cost))?;
            }
        }
        Ok(())
    }
}

/// Draws supplies and demands in 1..=1000, rescales the demands to balance, and ships them by
/// the north-west corner rule, taking the nodes in the orders given. Returns the total, and the
/// pairs of source and sink that the rule used.
fn ship_in_order(
    random: &mut Random,
    network: &mut Network,
    sources: &[usize],
    sinks: &[usize],
) -> (i64, Vec<(usize, usize)>) {
    let mut running_totals = || -> Vec<i64> {
        let add = |total: &mut i64, _| {
            *total += random.uniform(1, 1000);
            Some(*total)
        };
        sources.iter().scan(0, add).collect()
    };
    let (supplied, mut demanded) = (running_totals(), running_totals());
    let (total, unscaled) = (supplied[sources.len() - 1], demanded[sinks.len() - 1]);
    for sum in &mut demanded {
        *sum = (i128::from(*sum) * i128::from(total) / i128::from(unscaled)) as i64;
    }

    let (mut source, mut sink, mut shipped) = (0, 0, 0);
    let mut pairs = Vec::new();
    while shipped < total {
        let reached = supplied[source].min(demanded[sink]);
        network.ship(sources[source], sinks[sink], reached - shipped);
        pairs.push((sources[source], sinks[sink]));
        shipped = reached;
        source += usize::from(supplied[source] == shipped);
        sink += usize::from(demanded[sink] == shipped);
    }
    (total, pairs)
}

#[derive(Debug, clap::Args)]
pub(crate) struct Transport {
    /// The number of sources, and of sinks
    #[arg(long, default_value_t = 1024, value_parser = between(1, 65535))]
    sources: usize,
}

impl Family for Transport {
    fn build(&self, random: &mut Random, network: &mut Network) -> Result {
        let n = self.sources;
        network.set_nodes(2 * n)?;
        let places = scatter(random, 2 * n, 1000.0);
        let nodes: Vec<usize> = (0..2 * n).collect();
        let (total, _) = ship_in_order(random, network, &nodes[..n], &nodes[n..]);
        for source in 0..n {
            for sink in n..2 * n {
                let cost = places[source].squared_distance(places[sink]).round();
                network.arc(source, sink, total, cost as i64)?;
            }
        }
        Ok(())
    }
}

#[derive(Debug, clap::Args)]
pub(crate) struct Geometric {
    /// The number of sources, and of sinks
    #[arg(long, default_value_t = 8192, value_parser = count(1))]
    sources: usize,
    /// How many of its nearest sinks each source is joined to
    #[arg(long, default_value_t = 12, value_parser = count(1))]
    neighbours: usize,
}

/// A point's place on a tour that runs to and fro along strips.
fn tour_position(point: Point) -> (i64, i64) {
    let strip = (point.y / 400.0) as i64;
    (
        strip,
        if strip % 2 == 0 { point.x } else { -point.x } as i64,
    )
}

impl Family for Geometric {
    fn build(&self, random: &mut Random, network: &mut Network) -> Result {
        let (n, side) = (self.sources, side_for(self.sources));
        network.set_nodes(2 * n)?;
        let places = scatter(random, 2 * n, side);
        // Near neighbours alone may not balance. The arcs of one shipment along a tour do.
        let mut tour: Vec<usize> = (0..2 * n).collect();
        tour.sort_by_key(|&node| (node >= n, tour_position(places[node])));
        let (total, mut needed) = ship_in_order(random, network, &tour[..n], &tour[n..]);
        needed.sort_unstable();
        let mut needed = needed.into_iter().peekable();

        let index = Neighbours::new(&places[n..], side);
        for (source, &place) in places[..n].iter().enumerate() {
            let nearest = index.nearest(place, self.neighbours);
            let mut sinks: Vec<usize> = nearest.iter().map(|&(sink, _)| n + sink).collect();
            while let Some((_, sink)) = needed.next_if(|&(from, _)| from == source) {
                sinks.push(sink);
            }
            sinks.sort_unstable();
            sinks.dedup();
            for sink in sinks {
                network.arc(
                    source,
                    sink,
                    total,
                    place.distance(places[sink]).ceil() as i64,
                )?;
            }
        }
        Ok(())
    }
}

#[derive(Debug, clap::Args)]
pub(crate) struct Matching {
    /// The number of items on each side
    #[arg(long, default_value_t = 8192, value_parser = count(1))]
    sources: usize,
    /// The length of each item's list
    #[arg(long, default_value_t = 10, value_parser = count(1))]
    candidates: usize,
}

impl Family for Matching {
    fn build(&self, random: &mut Random, network: &mut Network) -> Result {
        const PENALTY: i64 = 10000;
        let (n, side) = (self.sources, side_for(self.sources));
        let unmatched = 2 * n;
        network.set_nodes(unmatched + 1)?;
        let partners = scatter(random, n, side);
        let index = Neighbours::new(&partners, side);
        for source in 0..n {
            network.ship(source, n + source, 1);
            for (sink, distance) in index.nearest(Point::random(random, side), self.candidates) {
                let cost = (10.0 * distance) as i64 + random.uniform(1, 500);
                network.arc(source, n + sink, 1, cost)?;
            }
            network.arc(source, unmatched, 1, PENALTY)?;
        }
        (n..2 * n).try_for_each(|sink| network.arc(unmatched, sink, 1, PENALTY))
    }
}
