//! The sizes of a network's numbers, and the width that they need.
//!
//! Networks derived from the caller's hold `i128`. Their bounds and supplies must sum to less than
//! 2^125 in magnitude, so that nothing here overflows.

use crate::context::Context;
use crate::error::Halt;
use crate::integer::{Int, Width};
use crate::memory;
use crate::network::{Datum, Network};

pub(crate) struct Survey {
    /// The supplies once every arc carries its lower bound, if any lower bound is not zero.
    shifted_supply: Option<Vec<i128>>,
    pub(crate) is_balanced: bool,
    /// The sum of the positive shifted supplies.
    total_supply: i128,
    /// The capacity that stands in for every larger or unlimited one.
    ///
    /// A bounded, feasible problem has an optimum that stays below it on every arc. That optimum
    /// is complementary to all optimal potentials of the capped problem, so those prove the
    /// caller's problem too. If they do not, the caller's problem is unbounded.
    pub(crate) ceiling: i128,
    largest_capacity: i128,
    /// The common factor of the costs, which is divided out.
    pub(crate) cost_unit: i128,
    pub(crate) largest_cost: i128,
    nodes: usize,
    arcs: usize,
}

/// An arc's upper bound less its lower one; `i128::MAX` if it is unlimited.
#[inline]
pub(crate) fn span<T: Int + Datum>(network: &Network<T>, arc: usize) -> i128 {
    network.upper_of(arc).map_or(i128::MAX, |upper| {
        upper.to_i128() - network.lower_of(arc).to_i128()
    })
}

impl Survey {
    pub(crate) fn new<T: Int + Datum>(
        network: &Network<T>,
        context: &mut Context,
    ) -> Result<Self, Halt> {
        let (mut least_cost, mut most_cost, mut widest) = (T::ZERO, T::ZERO, 0);
        context.for_each(network.arcs(), |arc| {
            least_cost = least_cost.min(network.cost[arc]);
            most_cost = most_cost.max(network.cost[arc]);
            widest = widest.max(span(network, arc));
        })?;
        let cost_unit = common_factor(network.cost, context)?;
        let mut survey = Survey {
            shifted_supply: shifted_supply(network, context)?,
            is_balanced: true,
            total_supply: 0,
            ceiling: 0,
            largest_capacity: 0,
            cost_unit,
            largest_cost: most_cost.to_i128().max(-least_cost.to_i128()) / cost_unit,
            nodes: network.nodes,
            arcs: network.arcs(),
        };
        let (mut net, mut positive) = (0, 0);
        context.for_each(network.nodes, |node| {
            let supply = survey.supply_of(network, node);
            net += supply;
            positive += supply.max(0);
        })?;
        let circulating = if least_cost < T::ZERO {
            most_circulating(network, context)?
        } else {
            0
        };
        survey.is_balanced = net == 0;
        survey.total_supply = positive;
        survey.ceiling = positive + circulating + 1;
        survey.largest_capacity = widest.min(survey.ceiling);
        Ok(survey)
    }

    #[inline]
    pub(crate) fn supply_of<T: Int + Datum>(&self, network: &Network<T>, node: usize) -> i128 {
        self.shifted_supply
            .as_ref()
            .map_or_else(|| network.supply_of(node).to_i128(), |supply| supply[node])
    }

    /// Whether width `W` meets the guarantees that `Problem` states.
    pub(crate) fn fits<W: Width>(&self) -> bool {
        let (arc_limit, sum_limit) = (W::MAX.to_i128() / 2, W::Sum::MAX.to_i128());
        let path_bound = (self.nodes as i128 + 1).saturating_mul(self.largest_cost + 1);
        let volume = self
            .largest_capacity
            .saturating_mul(self.arcs as i128)
            .saturating_add(2 * self.total_supply);
        self.largest_capacity
            .max(self.largest_cost)
            .max(self.total_supply)
            <= arc_limit
            && volume < sum_limit / 4
            && path_bound <= sum_limit / 64
    }
}

fn shifted_supply<T: Int + Datum>(
    network: &Network<T>,
    context: &mut Context,
) -> Result<Option<Vec<i128>>, Halt> {
    let Some(lower) = network
        .lower
        .filter(|lower| lower.iter().any(|&lower| lower != T::ZERO))
    else {
        return Ok(None);
    };
    let mut supply =
        memory::collected((0..network.nodes).map(|node| network.supply_of(node).to_i128()))?;
    context.for_each(network.arcs(), |arc| {
        let (tail, head) = network.ends(arc);
        supply[tail] -= lower[arc].to_i128();
        supply[head] += lower[arc].to_i128();
    })?;
    Ok(Some(supply))
}

/// A bound on what some optimum sends round cycles. Only negative cycles pay, and in a bounded
/// problem each of those holds a negative arc and a limited arc.
fn most_circulating<T: Int + Datum>(
    network: &Network<T>,
    context: &mut Context,
) -> Result<i128, Halt> {
    let (mut on_negative, mut on_limited) = (0i128, 0i128);
    context.for_each(network.arcs(), |arc| {
        let span = span(network, arc);
        if network.cost[arc] < T::ZERO {
            on_negative = on_negative.saturating_add(span);
        }
        if span != i128::MAX {
            on_limited += span;
        }
    })?;
    Ok(on_negative.min(on_limited))
}

fn common_factor<T: Int>(costs: &[T], context: &mut Context) -> Result<i128, Halt> {
    let mut factor = 0;
    for cost in costs {
        context.spend(1)?;
        let mut other = cost.to_i128().abs();
        while other != 0 && other != factor {
            (factor, other) = (other, factor % other);
        }
        if factor == 1 {
            break;
        }
    }
    Ok(factor.max(1))
}
