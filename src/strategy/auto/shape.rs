//! What `auto` measures of a problem.
//!
//! Each feature is a share or a ratio of quantiles, so no single arc and no unit of cost or flow
//! moves it. Those of the arcs come from an even sample.

use super::layers::Layers;
use super::logarithm::log2;
use crate::base::error::Halt;
use crate::base::memory;
use crate::graph::{Imbalance, Problem, sampled};
use crate::number::integer::{Int, Width};
use crate::strategy::tuning::{COST_GAP, FEATURES, FEW_PATHS};

/// The sample takes one arc in this many, within these bounds.
const ARCS_A_DRAW: usize = 64;
const DRAWS: (usize, usize) = (128, 1024);
/// Ratios count up to this many doublings. Beyond, the larger side is as good as infinite.
const MOST_DOUBLINGS: f64 = 12.0;
/// The logarithm of the node count beyond which the methods slow down, each in its own way.
const CACHED_NODES: f64 = 13.0;

pub(super) struct Shape<W: Width> {
    /// In the order of `tuning::FEATURES`. Those of the layers are typical values until `refine`.
    pub(super) features: [f64; FEATURES.len()],
    /// The upper quartile of the costs' magnitudes, leaving out zeros and penalties. It is zero if
    /// nearly all costs are.
    pub(super) usual_cost: W,
    pub(super) median_cost: W,
    /// Whether most capacities, or most supplies, are about as small as any.
    pub(super) has_unit_flows: bool,
    /// Whether no cost is negative, and the whole supply fills only a few usual arcs.
    pub(super) needs_few_paths: bool,
}

impl<W: Width> Shape<W> {
    /// The problem must have arcs.
    pub(super) fn new(problem: &Problem<W>) -> Result<Self, Halt> {
        let (nodes, arcs) = (problem.nodes() as f64, problem.arcs() as f64);
        let draws = (problem.arcs() / ARCS_A_DRAW).clamp(DRAWS.0, DRAWS.1);
        let drawn = || (0..draws).map(|draw| sampled(draw, problem.arcs()));
        let share = |holds: &dyn Fn(usize) -> bool| {
            drawn().filter(|&arc| holds(arc)).count() as f64 / draws as f64
        };
        let supplies = Imbalance::of(&problem.supply);
        let costs = Sample::of(drawn().map(|arc| problem.cost[arc]))?;
        let capacities = Sample::of(drawn().map(|arc| problem.capacity[arc]))?;
        let amounts = Sample::of_terminals(&problem.supply, supplies.nodes, draws)?;
        let ordinary = costs.below_gap()?;
        let negative = share(&|arc| problem.cost[arc] < W::ZERO);
        // The dual methods begin by filling the negative arcs, which unbalances their ends.
        let unbalanced = (supplies.nodes as f64 + negative * arcs).clamp(1.0, nodes);
        let mean_amount = 2.0 * supplies.amount as f64 / supplies.nodes.max(1) as f64;
        let is_wide = |arc: usize| problem.capacity[arc].to_i128() as f64 >= mean_amount;
        let is_direct = |arc| {
            let (tail, head) = problem.ends(arc);
            problem.supply[tail] > W::Sum::ZERO && problem.supply[head] < W::Sum::ZERO
        };
        let has_equal_amounts = 2 * supplies.nodes > problem.nodes() / 100
            && amounts.quantile(0.75) == amounts.quantile(0.05)
            && amounts.quantile(0.5) <= capacities.quantile(0.25);
        let has_equal_capacities = capacities.quantile(0.5) == capacities.quantile(0.02)
            && (supplies.nodes == 0 || capacities.quantile(0.5) <= supplies.amount as f64)
            && amounts.quantile(0.5) <= capacities.quantile(0.5);
        let has_unit_flows = has_equal_amounts || has_equal_capacities;
        let mut features = FEATURES.map(|feature| feature.typical);
        let measured = [
            log2(nodes),
            (log2(nodes) - CACHED_NODES).max(0.0),
            log2(1.0 + arcs / nodes),
            log2(unbalanced / nodes),
            negative.sqrt(),
            share(&|arc| {
                problem.cost[arc] < W::ZERO && problem.capacity[arc].to_i128() > supplies.amount
            })
            .sqrt()
                * f64::from(u8::from(supplies.nodes > 0)),
            f64::from(u8::from(supplies.nodes == 0)),
            doublings(mean_amount, capacities.quantile(0.5)),
            share(&is_wide),
            share(&is_direct),
            f64::from(u8::from(has_unit_flows)),
            amounts.variety(),
            capacities.variety(),
            1.0 - costs.0.len() as f64 / draws as f64,
            ordinary.variety(),
            doublings(ordinary.quantile(0.9), ordinary.quantile(0.1)),
            (1.0 - ordinary.0.len() as f64 / costs.0.len().max(1) as f64).sqrt(),
        ];
        features[..measured.len()].copy_from_slice(&measured);
        Ok(Shape {
            features,
            usual_cost: ordinary.item(0.75),
            median_cost: ordinary.item(0.5),
            has_unit_flows,
            needs_few_paths: negative == 0.0
                && supplies.nodes > 0
                && supplies.amount as f64
                    <= capacities.quantile(0.5) * FEW_PATHS.min(3 * supplies.nodes) as f64
                && supplies.nodes <= 8 * FEW_PATHS,
        })
    }

    /// Fills in the last features.
    pub(super) fn refine(&mut self, layers: &Layers) {
        let measured = [
            layers.log_depth,
            layers.log_width,
            layers.hub_share,
            layers.parallel_share,
            f64::from(u8::from(layers.is_long())),
        ];
        self.features[FEATURES.len() - measured.len()..].copy_from_slice(&measured);
    }
}

/// About `log2(larger / smaller)`, from zero up to a limit.
fn doublings(larger: f64, smaller: f64) -> f64 {
    log2(1.0 + larger / smaller.max(1.0)).min(MOST_DOUBLINGS)
}

/// Magnitudes that are not zero, in rising order.
pub(super) struct Sample<T>(Vec<T>);

impl<T: Int> Sample<T> {
    pub(super) fn of(values: impl ExactSizeIterator<Item = T>) -> Result<Self, Halt> {
        let mut values = memory::collected(values.map(Int::abs))?;
        values.retain(|&value| value != T::ZERO);
        values.sort_unstable();
        Ok(Sample(values))
    }

    /// Of the `terminals` supplies that are not zero.
    fn of_terminals(supply: &[T], terminals: usize, draws: usize) -> Result<Self, Halt> {
        let mut amounts = memory::reserved(terminals)?;
        amounts.extend(supply.iter().filter(|&&amount| amount != T::ZERO));
        match terminals <= draws {
            true => Sample::of(amounts.into_iter()),
            false => Sample::of((0..draws).map(|draw| amounts[sampled(draw, terminals)])),
        }
    }

    /// The value that this share lies below; zero if there is none.
    pub(super) fn item(&self, share: f64) -> T {
        let place = (share * self.0.len() as f64) as usize;
        self.0.get(place).copied().unwrap_or_default()
    }

    fn quantile(&self, share: f64) -> f64 {
        self.item(share).to_i128() as f64
    }

    /// The values below the first wide gap above the lowest quarter. Those above it are penalties.
    fn below_gap(&self) -> Result<Self, Halt> {
        let is_gap = |&place: &usize| self.0[place] / T::of_count(COST_GAP) > self.0[place - 1];
        let end = (self.0.len() / 4 + 1..self.0.len()).find(is_gap);
        let kept = &self.0[..end.unwrap_or(self.0.len())];
        memory::copied(kept).map(Sample)
    }

    /// The logarithm of how many values there are in effect: of the odds against two being equal.
    fn variety(&self) -> f64 {
        const MOST_VALUES: f64 = 128.0;
        let ties: usize = self
            .0
            .chunk_by(T::eq)
            .map(|run| run.len() * (run.len() - 1))
            .sum();
        let pairs = self.0.len() * self.0.len().saturating_sub(1);
        log2(((pairs + 1) as f64 / (ties + 1) as f64).min(MOST_VALUES))
    }
}
