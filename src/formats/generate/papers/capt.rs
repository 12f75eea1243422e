//! CAPT (Bland and Jensen, 1985): a complete transportation problem, closed into a circulation,
//! whose bounds lie a little outside a hidden flow.

use crate::formats::generate::network::UNLIMITED;
use crate::formats::generate::parameter::{MAX_AMOUNT, amount, between, require};
use crate::formats::generate::{Family, Network, Random, Result};

#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum)]
enum Distribution {
    /// Edge symmetric: N·F units split over all arcs
    #[value(name = "1")]
    Edge,
    /// Vertex symmetric: a flow of 3, plus one drawn likewise from the sinks' side
    #[value(name = "2")]
    Vertex,
    /// Supply symmetric: each source splits 50·U[1,N] units over its arcs
    #[value(name = "3")]
    Supply,
}

#[derive(Debug, clap::Args)]
pub(crate) struct Capt {
    /// How the hidden flow is drawn
    #[arg(long, value_enum, default_value = "1")]
    distribution: Distribution,
    /// The number N of sources, and of sinks [default: random in 50..250]
    #[arg(long, value_parser = between(1, 65000))]
    sources: Option<usize>,
    /// The bits in a cost [default: random in 4..10]
    #[arg(long, value_parser = between(1, 30))]
    bits: Option<usize>,
    /// The mean flow F through a source in distribution 1 [default: 100 times random in 1..N]
    #[arg(long, value_parser = amount(1))]
    flow: Option<i64>,
    /// The most slack I in a supply or demand [default: 0.05 times random in 1..F]
    #[arg(long)]
    interval: Option<f64>,
    /// The most slack in a capacity, as a multiple of I [default: random in 1..100, over 5N]
    #[arg(long)]
    fraction: Option<f64>,
}

/// Splits amounts uniformly by weighting the parts with exponential variates. Each arc has one
/// weight for its source's split and one for its sink's; they are summed, and then drawn again.
struct HiddenFlow {
    weights: Random,
    per_source_weight: Vec<f64>,
    per_sink_weight: Vec<f64>,
}

impl HiddenFlow {
    fn new(distribution: Distribution, n: usize, flow: i64, random: &mut Random) -> Self {
        let weights = random.fork();
        let (mut of_source, mut of_sink) = (vec![0.0; n], vec![0.0; n]);
        let mut preview = weights.clone();
        for source_sum in &mut of_source {
            for sink_sum in &mut of_sink {
                *source_sum += preview.exponential();
                *sink_sum += preview.exponential();
            }
        }
        let mut own_amounts = |sums: &[f64]| -> Vec<f64> {
            let per_weight = |sum| 50.0 * random.uniform(1, n as i64) as f64 / sum;
            sums.iter().map(per_weight).collect()
        };
        Self {
            weights,
            per_source_weight: match distribution {
                Distribution::Edge => {
                    vec![n as f64 * flow as f64 / of_source.iter().sum::<f64>(); n]
                }
                _ => own_amounts(&of_source),
            },
            per_sink_weight: match distribution {
                Distribution::Vertex => own_amounts(&of_sink),
                _ => vec![0.0; n],
            },
        }
    }

    /// The flow on the next arc, in the order of sources and then of sinks.
    fn next(&mut self, source: usize, sink: usize) -> i64 {
        let from_source = self.per_source_weight[source] * self.weights.exponential();
        let from_sink = self.per_sink_weight[sink] * self.weights.exponential();
        (from_source + from_sink).round() as i64
    }
}

impl Family for Capt {
    fn build(&self, random: &mut Random, network: &mut Network) -> Result {
        // Each default is drawn even if it is not used, so that giving one leaves the rest alone.
        let n = self.sources.unwrap_or(50 + random.below(201));
        let bits = self.bits.unwrap_or(4 + random.below(7));
        let flow = self.flow.unwrap_or(100 * random.uniform(1, n as i64));
        let interval = self
            .interval
            .unwrap_or(0.05 * random.uniform(1, flow) as f64);
        let fraction = self
            .fraction
            .unwrap_or(random.uniform(1, 100) as f64 / (5 * n) as f64);
        for (name, value) in [("interval", interval), ("fraction", fraction)] {
            let valid = (0.0..=MAX_AMOUNT as f64).contains(&value);
            require!(valid, "--{name} {value} is outside 0..{MAX_AMOUNT}");
        }
        let (node_slack, arc_slack) = (
            interval.round() as i64,
            (fraction * interval).round() as i64,
        );

        network.set_nodes(2 * n + 2)?;
        let (super_source, super_sink) = (2 * n, 2 * n + 1);
        let mut hidden = HiddenFlow::new(self.distribution, n, flow, random);
        let mut received = vec![0; n];
        for source in 0..n {
            let mut sent = 0;
            for (sink, received) in received.iter_mut().enumerate() {
                let carried = hidden.next(source, sink);
                sent += carried;
                *received += carried;
                let capacity = carried + random.uniform(0, arc_slack);
                network.arc(
                    source,
                    n + sink,
                    capacity,
                    random.uniform(0, (1 << bits) - 1),
                )?;
            }
            network.arc(
                super_source,
                source,
                sent + random.uniform(0, node_slack),
                0,
            )?;
        }
        for (sink, received) in received.into_iter().enumerate() {
            let least = (received - random.uniform(0, node_slack)).max(0);
            network.bounded_arc(n + sink, super_sink, least, UNLIMITED, 0)?;
        }
        network.arc(super_sink, super_source, UNLIMITED, 0)
    }
}
