//! The sizes of a network's numbers, and the width that they need.

use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::options::Algorithm;
use crate::base::{memory, vector};
use crate::number::factor::Factor;
use crate::number::integer::{Int, Width};
use crate::problem::view::{Arc, Arcs, Fields};
use crate::stages::Whole;
use crate::strategy::tuning::TINY;

/// Amounts are in the view's units.
pub(super) struct Survey {
    /// The supplies once every arc carries its lower bound.
    pub(super) supply: Vec<i128>,
    /// The sum of the positive ones.
    total_supply: i128,
    /// What some optimum is hoped to send round cycles at most, and what it is known to.
    circulating: [i128; 2],
    widest: i128,
    /// The common factors of the costs and of the amounts, which are divided out.
    pub(super) cost_unit: i128,
    pub(super) amount_unit: i128,
    /// Once the factor is divided out.
    pub(super) largest_cost: i128,
    /// Whether each arc of the view is the clean problem's arc of that number, with no lower bound.
    pub(super) is_plain: bool,
}

impl Survey {
    pub(super) fn new<T: Whole>(
        arcs: &dyn Arcs<T>,
        supply: Vec<i128>,
        context: &mut Context,
    ) -> Result<Self, Halt> {
        let ranges = arcs.ranges();
        let total_supply = supply.iter().map(|&supply| supply.max(0)).sum();
        let mut survey = Survey {
            supply,
            total_supply,
            circulating: most_circulating(arcs, total_supply, context)?,
            widest: if ranges.upper.1 == T::NO_LIMIT {
                i128::MAX
            } else {
                ranges.upper.1.wide() - ranges.lower.0.wide()
            },
            cost_unit: 1,
            amount_unit: 1,
            largest_cost: ranges.largest_cost(),
            is_plain: !ranges.has_lower() && !ranges.has_loops && !ranges.may_have_fixed_arcs(),
        };
        // The simplex method gains nothing from smaller numbers of the same width.
        let is_for_simplex = arcs.count() < TINY && context.options.algorithm == Algorithm::Auto;
        if !(is_for_simplex && survey.fits::<i32>(arcs.count())) {
            survey.cost_unit = cost_unit(arcs, context)?;
            survey.largest_cost = divided(survey.largest_cost, survey.cost_unit);
            survey.find_amount_unit(arcs, context)?;
        }
        Ok(survey)
    }

    /// The capacity that stands in for every larger or unlimited one.
    ///
    /// A bounded, feasible problem has an optimum that stays below the known ceiling on every arc.
    /// That optimum is complementary to all optimal potentials of the capped problem, so those
    /// prove the caller's problem too. If they do not, the caller's problem is unbounded.
    pub(super) fn ceiling(&self) -> i128 {
        (divided(self.total_supply + self.circulating[0], self.amount_unit) + 1) * self.amount_unit
    }

    /// Gives up the hope that the far capacities are out of reach.
    pub(super) fn raise_ceiling<T: Whole>(
        &mut self,
        arcs: &dyn Arcs<T>,
        context: &mut Context,
    ) -> Result<(), Halt> {
        if self.circulating[0] == self.circulating[1] {
            return Err(Halt::Fault("a bounded problem was called unbounded"));
        }
        self.circulating[0] = self.circulating[1];
        self.find_amount_unit(arcs, context)
    }

    fn find_amount_unit<T: Whole>(
        &mut self,
        arcs: &dyn Arcs<T>,
        context: &mut Context,
    ) -> Result<(), Halt> {
        let (mut factor, reach) = (Factor::default(), self.total_supply + self.circulating[0]);
        if self.supply.iter().all(|&supply| factor.take(supply) != 1) && arcs.ranges().has_upper() {
            arcs.all_blocks(Fields::All, context, |block| {
                let mut spans = block.iter().map(Arc::span);
                // Whatever the factor, the ceiling cuts back a span this wide.
                spans.all(|span| span > 2 * reach || factor.take(span) != 1)
            })?;
        }
        self.amount_unit = factor.value().max(1);
        Ok(())
    }

    /// Whether width `W` meets the guarantees that `Problem` states.
    pub(super) fn fits<W: Width>(&self, arcs: usize) -> bool {
        let (arc_limit, sum_limit) = (W::MAX.to_i128() / 2, W::Sum::MAX.to_i128());
        let path_bound = (self.supply.len() as i128 + 1).saturating_mul(self.largest_cost + 1);
        let [capacity, supply] = [self.widest.min(self.ceiling()), self.total_supply]
            .map(|amount| divided(amount, self.amount_unit));
        capacity.max(self.largest_cost).max(supply) <= arc_limit
            && capacity
                .saturating_mul(arcs as i128)
                .saturating_add(2 * supply)
                < sum_limit / 4
            && path_bound <= sum_limit / 64
    }
}

/// The quotient, by the much faster 64-bit division where that will do.
#[inline]
pub(super) fn divided(value: i128, unit: i128) -> i128 {
    match (i64::try_from(value), i64::try_from(unit)) {
        _ if unit == 1 => value,
        (Ok(value), Ok(unit)) => i128::from(value / unit),
        _ => value / unit,
    }
}

/// The supplies once every arc carries its lower bound.
pub(crate) fn shifted_supplies<T: Whole>(
    arcs: &dyn Arcs<T>,
    context: &mut Context,
) -> Result<Vec<i128>, Halt> {
    context.spend(arcs.nodes())?;
    let mut supply = memory::collected(arcs.supplies()?.iter().map(|supply| supply.wide()))?;
    if arcs.ranges().has_lower() {
        arcs.for_each(context, |_, arc| {
            if arc.lower != T::ZERO {
                supply[arc.tail] -= arc.lower.wide();
                supply[arc.head] += arc.lower.wide();
            }
            Ok(())
        })?;
    }
    Ok(supply)
}

/// Two bounds on what some optimum sends round cycles: a hope, and a proof.
///
/// Only negative cycles pay, and in a bounded problem each of those holds a negative arc and a
/// limited arc. The hope is that capacities far above all smaller amounts stand for "unlimited".
fn most_circulating<T: Whole>(
    arcs: &dyn Arcs<T>,
    supply: i128,
    context: &mut Context,
) -> Result<[i128; 2], Halt> {
    /// Capacities of fewer bits widen nothing, so a wrong hope would be a loss for no gain.
    const FAR_BITS: usize = 24;
    if arcs.ranges().cost.0 >= T::ZERO || !arcs.ranges().has_upper() {
        return Ok([0; 2]);
    }
    if arcs.ranges().upper.1.wide() < 1 << FAR_BITS && !arcs.ranges().has_lower() {
        return on_negative_arcs(arcs, context).map(|amount| [amount; 2]);
    }
    let (mut on_negative, mut near, mut far) = (0i128, 0, [0i128; 128 - FAR_BITS]);
    arcs.for_each(context, |_, arc| {
        let span = arc.span();
        on_negative = on_negative.saturating_add(if arc.cost < T::ZERO { span } else { 0 });
        match span {
            i128::MAX => {}
            span if span < 1 << FAR_BITS => near += span,
            span => far[span.ilog2() as usize - FAR_BITS] += span,
        }
        Ok(())
    })?;
    let limited = near + far.iter().sum::<i128>();
    for (bits, &sum) in (FAR_BITS..).zip(&far).filter(|(_, sum)| **sum > 0) {
        if (1..1 << (bits - 2)).contains(&(supply + near)) {
            break;
        }
        near += sum;
    }
    Ok([near, limited].map(|amount| amount.min(on_negative)))
}

/// The sum of the upper bounds of the arcs that cost less than zero. Each must be small.
fn on_negative_arcs<T: Whole>(arcs: &dyn Arcs<T>, context: &mut Context) -> Result<i128, Halt> {
    let mut sum = 0;
    arcs.in_blocks(Fields::All, context, |_, block| {
        let arcs = block.cost.iter().zip(block.upper.unwrap_or_default());
        let bounds = arcs.map(|(&cost, &upper)| if cost < T::ZERO { upper } else { T::ZERO });
        let add = |sum, bound| sum + bound;
        sum += vector::widest(
            #[inline(always)]
            || bounds.fold(T::ZERO, add),
        )
        .wide();
        Ok(())
    })?;
    Ok(sum)
}

/// A small factor of small costs gains nothing, so it is not worth a division for each arc.
fn cost_unit<T: Whole>(arcs: &dyn Arcs<T>, context: &mut Context) -> Result<i128, Halt> {
    let least_useful = if arcs.ranges().largest_cost() < 1 << 24 {
        16
    } else {
        2
    };
    let mut factor = Factor::default();
    let is_useful = arcs.all_blocks(Fields::Costs, context, |block| {
        block
            .cost
            .iter()
            .all(|cost| !(1..least_useful).contains(&factor.take(cost.wide())))
    })?;
    Ok(if is_useful { factor.value().max(1) } else { 1 })
}
