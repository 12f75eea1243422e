//! The sizes of a network's numbers, and the width that they need.
//!
//! Networks derived from the caller's hold `i128`. Their bounds and supplies must sum to less than
//! 2^125 in magnitude, so that nothing here overflows.

use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::base::vector;
use crate::number::integer::{Int, Width};
use crate::number::scalar::Scalar;
use crate::problem::network::Network;

pub(crate) struct Survey {
    /// The supplies once every arc carries its lower bound, if there are lower bounds.
    shifted_supply: Option<Vec<i128>>,
    pub(crate) is_balanced: bool,
    /// The sum of the positive shifted supplies.
    pub(crate) total_supply: i128,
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
    /// Whether some arc is a loop or has no room between its bounds.
    pub(crate) has_closed_arcs: bool,
    nodes: usize,
    arcs: usize,
}

/// An arc's upper bound less its lower one; `i128::MAX` if it is unlimited.
#[inline]
pub(crate) fn span<T: Int + Scalar>(network: &Network<T>, arc: usize) -> i128 {
    network.upper_of(arc).map_or(i128::MAX, |upper| {
        upper.to_i128() - network.lower_of(arc).to_i128()
    })
}

impl Survey {
    pub(crate) fn new<T: Int + Scalar>(
        network: &Network<T>,
        context: &mut Context,
    ) -> Result<Self, Halt> {
        let (least_cost, most_cost) = extremes(network.cost, context)?;
        let (narrowest, widest) = span_extremes(network, context)?;
        let largest_cost = most_cost.to_i128().max(-least_cost.to_i128());
        let cost_unit = common_factor(network.cost, largest_cost, context)?;
        let mut survey = Survey {
            shifted_supply: shifted_supply(network, context)?,
            is_balanced: true,
            total_supply: 0,
            ceiling: 0,
            largest_capacity: 0,
            cost_unit,
            largest_cost: divided(largest_cost, cost_unit),
            has_closed_arcs: narrowest == 0 || has_loops(network, context)?,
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
    pub(crate) fn supply_of<T: Int + Scalar>(&self, network: &Network<T>, node: usize) -> i128 {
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

    /// More than any simple path costs, in the caller's units.
    fn full_path_bound(&self) -> i128 {
        (self.nodes as i128 + 2)
            .saturating_mul((self.largest_cost + 1).saturating_mul(self.cost_unit))
    }

    /// Whether 64 bits hold every flow, and every path's cost with the common factor left in.
    /// Artificial arcs may treble the ceiling.
    pub(crate) fn fits_unscaled(&self) -> bool {
        self.ceiling <= i128::from(i64::MAX / 8)
            && self.full_path_bound() <= i128::from(i64::MAX / 64)
    }

    /// A cost that outweighs any path, given `fits_unscaled`.
    pub(crate) fn full_penalty(&self) -> i64 {
        self.full_path_bound() as i64
    }
}

/// Many callers pass an array of zeros, which every later pass would have to read.
pub(crate) fn without_zero_lower_bounds<'a, T: Int + Scalar>(
    network: &Network<'a, T>,
    context: &mut Context,
) -> Result<Network<'a, T>, Halt> {
    let is_zero = extremes(network.lower.unwrap_or_default(), context)? == (T::ZERO, T::ZERO);
    Ok(Network {
        lower: network.lower.filter(|_| !is_zero),
        ..*network
    })
}

/// The least and the largest value; zeros if there are none.
fn extremes<T: Int>(values: &[T], context: &mut Context) -> Result<(T, T), Halt> {
    let first = values.first().copied().unwrap_or_default();
    let mut range = (first, first);
    context.in_blocks(values.len(), |block| {
        range = vector::widest(
            #[inline(always)]
            || {
                values[block].iter().fold(range, |(least, most), &value| {
                    (least.min(value), most.max(value))
                })
            },
        );
        Ok(())
    })?;
    Ok(range)
}

fn span_extremes<T: Int + Scalar>(
    network: &Network<T>,
    context: &mut Context,
) -> Result<(i128, i128), Halt> {
    let Some(upper) = network.upper else {
        return Ok((i128::MAX, i128::MAX));
    };
    if network.lower.is_none() {
        let (least, most) = extremes(upper, context)?;
        return Ok((
            least.to_i128(),
            if most == T::NO_LIMIT {
                i128::MAX
            } else {
                most.to_i128()
            },
        ));
    }
    let mut range = (i128::MAX, 0);
    context.for_each(network.arcs(), |arc| {
        let span = span(network, arc);
        range = (range.0.min(span), range.1.max(span));
    })?;
    Ok(range)
}

fn has_loops<T: Scalar>(network: &Network<T>, context: &mut Context) -> Result<bool, Halt> {
    let mut found = false;
    context.in_blocks(network.arcs(), |block| {
        let ends = network.tail[block.clone()].iter().zip(&network.head[block]);
        found |= ends.fold(false, |found, (tail, head)| found | (tail == head));
        Ok(())
    })?;
    Ok(found)
}

/// The quotient, by the much faster 64-bit division where that will do.
#[inline]
pub(crate) fn divided(value: i128, unit: i128) -> i128 {
    match (i64::try_from(value), i64::try_from(unit)) {
        _ if unit == 1 => value,
        (Ok(value), Ok(unit)) => i128::from(value / unit),
        _ => value / unit,
    }
}

fn shifted_supply<T: Int + Scalar>(
    network: &Network<T>,
    context: &mut Context,
) -> Result<Option<Vec<i128>>, Halt> {
    let Some(lower) = network.lower else {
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
fn most_circulating<T: Int + Scalar>(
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

/// A small factor of small costs gains nothing, so it is not worth a division for each arc.
fn common_factor<T: Int>(costs: &[T], largest: i128, context: &mut Context) -> Result<i128, Halt> {
    let least_useful = if largest < 1 << 24 { 16 } else { 2 };
    let mut factor = 0;
    for cost in costs {
        context.spend(1)?;
        let mut other = cost.to_i128().abs();
        if other == 0 || other == factor {
            continue;
        }
        while other != 0 {
            (factor, other) = (other, factor - divided(factor, other) * other);
        }
        if factor < least_useful {
            return Ok(1);
        }
    }
    Ok(factor.max(1))
}
