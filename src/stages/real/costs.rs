//! The cheapest flow at costs in doubles, on a network whose amounts are already integers.
//!
//! Costs that only forbid an arc (a "big M") would use up the bits. So they are capped. If no
//! capped arc leaves the bound that its sign calls for, the true cost only holds it there more
//! firmly, and the same potentials prove the optimum.

use super::view::Costs;
use super::{Fixed, refine};
use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::vector;
use crate::certify::check::cycle_cost;
use crate::number::fixed_point::{Grid, bits, nearest_to_decimal};
use crate::number::total::Total;
use crate::problem::outcome::SparseFlow;
use crate::problem::view::{Arc, Arcs, Fields};
use crate::stages::Stage;
use crate::stages::big_m::{self, Sample};

/// On a rounded grid a big M is first capped at this many times the other costs, which keeps their digits.
const HEADROOM: f64 = 16.0;

#[derive(Clone, Copy)]
pub(super) struct Pricing<'a, Next> {
    pub(super) fixed: &'a Fixed<'a>,
    pub(super) integers: fn(i128) -> Next,
}

/// A finding whose flow is in fixed point, on the caller's arcs and the hubs'.
pub(super) enum Priced {
    Optimal(Optimum),
    Infeasible(Vec<u32>),
    Unbounded(Vec<u32>),
}

pub(super) struct Optimum {
    pub(super) flow: SparseFlow<i128>,
    pub(super) potential: Vec<f64>,
    /// Whether an arc that is at the amounts' limit would gain from passing it.
    pub(super) presses_limit: bool,
    /// The objective, and the places of the costs, if those are short decimals.
    pub(super) decimal_objective: Option<(Total, usize)>,
}

impl<Next: Stage> Pricing<'_, Next> {
    pub(super) fn solve(
        self,
        mut flow: Option<SparseFlow<i128>>,
        potential: Option<&[f64]>,
        context: &mut Context,
    ) -> Result<Priced, Halt> {
        let given = self.fixed.given;
        let (largest, gap) = (given.ranges().largest_cost(), big_m::gap(given, context)?);
        let (sample, nodes) = (
            Sample::of(given),
            self.fixed.hubs.extra.supply.len() as f64 + 1.0,
        );
        let sizes = sample.below(gap.unwrap_or(f64::INFINITY));
        let mut usual = sizes.get(sizes.len() / 2).copied().or(gap).unwrap_or(0.0);
        // No cycle through an arc can pay if it costs this much more than the others.
        let beyond = |cost: f64, times: f64| power_of_ten_above(cost * times).min(largest);
        let safe = gap.map_or(largest, |foot| beyond(foot, nodes));

        let mut costs = self.capped(largest, false, context)?;
        let is_rounded = |costs: &Costs| matches!(costs.grid, Grid::Binary(_));
        if let Some(foot) =
            gap.filter(|_| is_rounded(&costs) || costs.largest() > (i64::MAX / 2).into())
        {
            costs = self.capped(safe, false, context)?;
            if is_rounded(&costs) {
                costs = self.capped(beyond(foot, HEADROOM), false, context)?;
            }
        }
        let mut may_lower_cap = true;
        loop {
            let (mut cap, mut is_lenient) = (costs.cap, costs.is_lenient);
            match self.until_precise(costs, usual, flow.as_ref(), potential, context)? {
                Priced::Unbounded(cycle) if !is_negative(given, &cycle) => {
                    if cycle
                        .iter()
                        .any(|&arc| given.arc(arc as usize).cost.abs() > cap)
                    {
                        (cap, may_lower_cap) = (largest, false);
                    } else if std::mem::replace(&mut is_lenient, true) {
                        return Err(Halt::Fault("a cycle of no cost was called negative"));
                    }
                }
                Priced::Optimal(mut optimum) => {
                    let highest = optimum
                        .potential
                        .iter()
                        .fold(0.0, |most, potential| potential.abs().max(most));
                    let is_swamped =
                        |used: f64| highest > beyond(used, nodes) && beyond(used, nodes) < cap;
                    let used = self.largest_used(
                        &mut optimum,
                        cap,
                        |used| cap < largest || is_swamped(used),
                        context,
                    )?;
                    if used > cap {
                        cap = if cap < safe && safe < largest / HEADROOM {
                            safe
                        } else {
                            largest
                        };
                    } else if used > 0.0 && may_lower_cap && is_swamped(used) {
                        (cap, usual, may_lower_cap) = (beyond(used, nodes), usual.min(used), false);
                    } else {
                        if used == 0.0 {
                            optimum.potential.fill(0.0);
                        }
                        return Ok(Priced::Optimal(optimum));
                    }
                    flow = Some(optimum.flow);
                }
                proof => return Ok(proof),
            }
            context.enter("prepare");
            costs = self.capped(cap, is_lenient, context)?;
        }
    }

    /// The costs up to `cap`, on a grid that holds them if there is one.
    fn capped(self, cap: f64, is_lenient: bool, context: &mut Context) -> Result<Costs, Halt> {
        let node_bits = bits(self.fixed.hubs.extra.supply.len() + 1);
        let on = |grid| Costs {
            cap,
            is_lenient,
            grid,
            rounds: Vec::new(),
        };
        for mut grid in [Grid::Decimal(0), Grid::NO_UNIT]
            .into_iter()
            .filter(|_| !is_lenient)
        {
            // The cap is rounded to the nearest unit, so costs a little above it must lie on the grid too.
            let counted = |&cost: &f64| if cost.abs() / 2.0 <= cap { cost } else { 0.0 };
            let holds = self
                .fixed
                .given
                .all_blocks(Fields::Costs, context, |block| {
                    let mut costs = block.cost.iter().map(counted);
                    let holds_all = vector::widest(
                        #[inline(always)]
                        || grid.holds_all(costs.clone()),
                    );
                    holds_all
                        || costs
                            .try_fold(grid, Grid::admitting)
                            .map(|finer| grid = finer)
                            .is_some()
                })?;
            let whole = if let Grid::Decimal(_) = grid {
                grid.admitting(cap)
            } else {
                Some(grid)
            };
            if let Some(grid) = whole.filter(|&grid| {
                holds && grid != Grid::NO_UNIT && grid.fits(cap, refine::cost_bits(node_bits))
            }) {
                return Ok(on(grid));
            }
        }
        Ok(on(Grid::Binary(refine::first_exponent(cap, node_bits))))
    }

    /// The largest cost, in magnitude, of an arc that is not at the bound that its sign calls for.
    /// The empty arcs count only if the others' cost `is_in_doubt` or zero.
    fn largest_used(
        self,
        optimum: &mut Optimum,
        cap: f64,
        is_in_doubt: impl Fn(f64) -> bool,
        context: &mut Context,
    ) -> Result<f64, Halt> {
        let (given, own) = (self.fixed.given, self.fixed.units.view(self.fixed.given));
        let is_used = |index, cost: f64, amount| {
            let Arc { lower, upper, .. } = own.arc(index);
            amount != if cost < 0.0 { upper } else { lower }
        };
        let mut largest = 0.0f64;
        for (index, amount) in optimum.flow.carried_in(0..given.count()) {
            context.spend(1)?;
            let cost = given.arc(index).cost;
            if cost.abs() > largest && is_used(index, cost, amount) {
                largest = cost.abs();
            }
            if cost.abs() > cap {
                optimum.decimal_objective = None;
            }
        }
        let ranges = given.ranges();
        if (ranges.cost.0 < 0.0 || ranges.has_lower()) && (largest == 0.0 || is_in_doubt(largest)) {
            let mut amounts = optimum.flow.dense();
            given.for_each(context, |index, arc| {
                let amount = amounts.next().unwrap_or(0);
                if arc.cost.abs() > largest && is_used(index, arc.cost, amount) {
                    largest = arc.cost.abs();
                }
                Ok(())
            })?;
        }
        Ok(largest)
    }
}

/// Whether a cycle proves the caller's problem unbounded.
fn is_negative(given: &dyn Arcs<f64>, cycle: &[u32]) -> bool {
    let (cost, margin) = cycle_cost(given, cycle);
    cost < -margin
}

/// As a cap it keeps short decimals short.
fn power_of_ten_above(value: f64) -> f64 {
    nearest_to_decimal(1, value.log10().ceil() as i32).map_or(value, |power| power.max(value))
}
