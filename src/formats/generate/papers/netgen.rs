//! NETGEN (Klingman, Napier and Stutz, 1974). Each source heads a path that is linked to some
//! sinks and can carry the source's whole supply; random arcs are laid over this skeleton.

use crate::formats::generate::parameter::{MAX_AMOUNT, amount, between, count, require};
use crate::formats::generate::random::Urn;
use crate::formats::generate::{Family, Network, Random, Result};

#[derive(Clone, Copy, Debug, Default, clap::ValueEnum)]
enum Preset {
    /// 8n arcs, √n sources and sinks, 1000 units a source, costs 1..10000, capacities 1..1000
    #[default]
    #[value(name = "8")]
    Sparse,
    /// As 8, with n√n arcs
    Sr,
    /// 8n arcs, n/4 sources and sinks, supply n²/16, costs 0..4096, capacities 1..16384
    Hi,
    /// As hi, with capacities 1..16
    Lo,
}

#[derive(Debug, Default, clap::Args)]
pub(crate) struct Netgen {
    /// Sets whatever is not given
    #[arg(long, value_enum, default_value_t)]
    preset: Preset,
    /// The number of nodes, n
    #[arg(long, default_value_t = 8192, value_parser = count(2))]
    nodes: usize,
    /// The number of arcs; more are made if the skeleton needs them
    #[arg(long)]
    arcs: Option<u32>,
    /// The number of sources
    #[arg(long, value_parser = count(1))]
    sources: Option<usize>,
    /// The number of sinks
    #[arg(long, value_parser = count(1))]
    sinks: Option<usize>,
    /// The total supply
    #[arg(long, value_parser = clap::value_parser!(i64).range(1..=MAX_AMOUNT * MAX_AMOUNT))]
    supply: Option<i64>,
    /// The least cost
    #[arg(long, allow_negative_numbers = true, value_parser = amount(-MAX_AMOUNT))]
    min_cost: Option<i64>,
    /// The top cost
    #[arg(long, allow_negative_numbers = true, value_parser = amount(-MAX_AMOUNT))]
    max_cost: Option<i64>,
    /// The least capacity
    #[arg(long, value_parser = amount(0))]
    min_capacity: Option<i64>,
    /// The top capacity
    #[arg(long, value_parser = amount(0))]
    max_capacity: Option<i64>,
    /// How many sources may receive arcs
    #[arg(long, default_value_t = 0, value_parser = count(0))]
    transit_sources: usize,
    /// How many sinks may send arcs
    #[arg(long, default_value_t = 0, value_parser = count(0))]
    transit_sinks: usize,
    /// The percentage of skeleton arcs that get the top cost
    #[arg(long, default_value_t = 100, value_parser = between(0, 100))]
    top_cost_percent: usize,
    /// The percentage of arcs that get a capacity; the rest can carry the total supply
    #[arg(long, default_value_t = 100, value_parser = between(0, 100))]
    capacitated_percent: usize,
}

/// The parameters that a preset may set, all known and checked.
struct Settings {
    arcs: u64,
    sources: usize,
    sinks: usize,
    supply: i64,
    costs: (i64, i64),
    capacities: (i64, i64),
}

/// A source's part of the skeleton.
struct Path {
    /// The source first.
    nodes: Vec<usize>,
    supply: i64,
}

impl Netgen {
    fn settings(&self) -> Result<Settings> {
        let n = self.nodes as u64;
        let (terminals, costs, top_capacity) = match self.preset {
            Preset::Sparse | Preset::Sr => ((n as f64).sqrt().round() as usize, (1, 10000), 1000),
            Preset::Hi => (self.nodes.div_ceil(4), (0, 4096), 16384),
            Preset::Lo => (self.nodes.div_ceil(4), (0, 4096), 16),
        };
        let sources = self.sources.unwrap_or(terminals);
        let (arcs, supply) = match self.preset {
            Preset::Sparse => (8 * n, 1000 * sources as u64),
            Preset::Sr => (u128::from(n).pow(3).isqrt() as u64, 1000 * sources as u64),
            Preset::Hi | Preset::Lo => (8 * n, n * n / 16),
        };
        let settings = Settings {
            arcs: self.arcs.map_or(arcs, u64::from),
            sources,
            sinks: self.sinks.unwrap_or(terminals),
            supply: self.supply.unwrap_or(supply as i64),
            costs: (
                self.min_cost.unwrap_or(costs.0),
                self.max_cost.unwrap_or(costs.1),
            ),
            capacities: (
                self.min_capacity.unwrap_or(1),
                self.max_capacity.unwrap_or(top_capacity),
            ),
        };
        self.check(&settings).map(|()| settings)
    }

    fn check(&self, settings: &Settings) -> Result {
        let &Settings {
            arcs,
            sources,
            sinks,
            supply,
            ..
        } = settings;
        let nodes = self.nodes;
        require!(
            sources + sinks <= nodes,
            "{sources} sources and {sinks} sinks do not fit in --nodes {nodes}"
        );
        require!(
            self.transit_sources <= sources,
            "--transit-sources exceeds the {sources} sources"
        );
        require!(
            self.transit_sinks <= sinks,
            "--transit-sinks exceeds the {sinks} sinks"
        );
        require!(
            supply >= sources as i64,
            "--supply {supply} is less than one unit for each of the {sources} sources"
        );
        for (name, (least, most)) in [("cost", settings.costs), ("capacity", settings.capacities)] {
            require!(
                least <= most,
                "--min-{name} {least} exceeds --max-{name} {most}"
            );
        }
        let tails = nodes - sinks + self.transit_sinks;
        let heads = nodes - sources + self.transit_sources;
        let room = tails as u64 * heads as u64 - (tails + heads - nodes) as u64;
        require!(
            arcs <= room,
            "{arcs} arcs do not fit between these nodes; raise --nodes or give --arcs {room} or less"
        );
        Ok(())
    }

    fn deal_paths(&self, settings: &Settings, random: &mut Random) -> Vec<Path> {
        let supplies = split(random, settings.supply, settings.sources).into_iter();
        let mut paths: Vec<Path> = (supplies.enumerate())
            .map(|(source, supply)| Path {
                nodes: vec![source],
                supply,
            })
            .collect();
        let mut middle: Vec<usize> = (settings.sources..self.nodes - settings.sinks).collect();
        random.shuffle(&mut middle);
        for (turn, &node) in middle.iter().enumerate() {
            let path = if 5 * turn < 3 * middle.len() {
                turn % paths.len()
            } else {
                random.below(paths.len())
            };
            paths[path].nodes.push(node);
        }
        paths
    }

    /// Ships each path's supply to its sinks, and returns the skeleton's heads for each tail.
    fn link_sinks(
        &self,
        settings: &Settings,
        paths: &[Path],
        random: &mut Random,
        network: &mut Network,
    ) -> Vec<Vec<usize>> {
        let first_sink = self.nodes - settings.sinks;
        let middle = (first_sink - settings.sources) as u64;
        let mut urn = Urn::new(first_sink..self.nodes);
        let mut used = vec![false; self.nodes];
        let mut skeleton = vec![Vec::new(); self.nodes];
        for (source, Path { nodes, supply }) in paths.iter().enumerate() {
            for pair in nodes.windows(2) {
                skeleton[pair[0]].push(pair[1]);
            }
            let share = (2 * settings.sinks as u64 * (nodes.len() as u64 - 1)).checked_div(middle);
            let links = share.map_or(settings.sinks / settings.sources + 1, |k| k.max(2) as usize);
            let mut sinks = urn.draw(random, links).to_vec();
            sinks.iter().for_each(|&sink| used[sink] = true);
            if source + 1 == paths.len() {
                sinks.extend((first_sink..self.nodes).filter(|&sink| !used[sink]));
            }
            // The first link leaves the path's end, so that the whole path is of use.
            let mut place = nodes.len() - 1;
            for (&sink, part) in sinks.iter().zip(split(random, *supply, sinks.len())) {
                skeleton[nodes[place]].push(sink);
                network.ship(source, sink, part);
                place = random.below(nodes.len());
            }
        }
        skeleton
    }
}

/// Each part keeps some of an equal share and gives the rest to a random part.
fn split(random: &mut Random, total: i64, count: usize) -> Vec<i64> {
    let share = total / count as i64;
    let mut parts = vec![0; count];
    for part in 0..count {
        let kept = random.uniform(share.min(1), share);
        parts[part] += kept;
        parts[random.below(count)] += share - kept;
    }
    parts[random.below(count)] += total % count as i64;
    parts
}

/// One tail's part of `arcs`: uniform about the mean, and at most `room`. The last takes all.
fn random_degree(random: &mut Random, arcs: u64, tails: usize, room: usize) -> usize {
    let mean = (arcs + random.below(tails) as u64) / tails as u64;
    let (mean, room) = (mean.min(room as u64) as i64, room as i64);
    let spread = (mean - 1)
        .min(room - mean)
        .min(mean * (tails as i64 - 1) / 4)
        .max(0);
    random.uniform(mean - spread, mean + spread) as usize
}

impl Family for Netgen {
    fn build(&self, random: &mut Random, network: &mut Network) -> Result {
        let settings = self.settings()?;
        let Settings {
            costs,
            capacities,
            supply,
            ..
        } = settings;
        network.set_nodes(self.nodes)?;
        let paths = self.deal_paths(&settings, random);
        let skeleton = self.link_sinks(&settings, &paths, random, network);

        let first_sink = self.nodes - settings.sinks;
        let heads = settings.sources - self.transit_sources..self.nodes;
        let mut urn = Urn::new(heads.clone());
        let mut barred_for = vec![usize::MAX; self.nodes];
        let skeleton_arcs: usize = skeleton.iter().map(Vec::len).sum();
        let mut arcs_left = settings.arcs.saturating_sub(skeleton_arcs as u64);
        let mut tails_left = first_sink + self.transit_sinks;

        let on_paths =
            (paths.iter()).flat_map(|path| path.nodes.iter().map(|&at| (at, path.supply)));
        for (tail, carried) in on_paths.chain((first_sink..tails_left).map(|sink| (sink, 0))) {
            let mut add = |random: &mut Random, head, capacity, cost| {
                let capacitated = random.chance(self.capacitated_percent);
                network.arc(
                    tail,
                    head,
                    if capacitated { capacity } else { supply },
                    cost,
                )
            };
            barred_for[tail] = tail;
            for &head in &skeleton[tail] {
                barred_for[head] = tail;
                let at_top = random.chance(self.top_cost_percent);
                let cost = random.uniform(if at_top { costs.1 } else { costs.0 }, costs.1);
                add(random, head, carried.max(capacities.0), cost)?;
            }
            let barred = skeleton[tail].len() + usize::from(heads.contains(&tail));
            let degree = random_degree(random, arcs_left, tails_left, heads.len() - barred);
            let drawn = urn.draw(random, degree + barred).iter();
            for &head in drawn.filter(|&&head| barred_for[head] != tail).take(degree) {
                let capacity = random.uniform(capacities.0, capacities.1);
                let cost = random.uniform(costs.0, costs.1);
                add(random, head, capacity, cost)?;
            }
            arcs_left -= degree as u64;
            tails_left -= 1;
        }
        Ok(())
    }
}

#[derive(Debug, clap::Args)]
pub(crate) struct EqualCosts {
    /// The number of nodes
    #[arg(long, default_value_t = 8192, value_parser = count(16))]
    nodes: usize,
}

impl Family for EqualCosts {
    fn build(&self, random: &mut Random, network: &mut Network) -> Result {
        let netgen = Netgen {
            nodes: self.nodes,
            max_cost: Some(1),
            capacitated_percent: 100,
            ..Netgen::default()
        };
        netgen.build(random, network)
    }
}
