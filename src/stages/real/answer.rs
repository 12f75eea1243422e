//! From an optimum in fixed point back to doubles.

use super::Fixed;
use super::costs::Optimum;
use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::base::options::Balance;
use crate::number::fixed_point::{Grid, nearest_to_decimal};
use crate::number::sum::Sum;
use crate::problem::outcome::{Left, Solution, SparseFlow};

/// What a coarse grid may miss by: of the largest flow, and of the objective's terms.
const MOST_COARSE_ERROR: f64 = 1e-10;

impl Fixed<'_> {
    /// Whether the optimum would change if the amounts that were cut back were not.
    pub(super) fn reaches_limit(&self, optimum: &Optimum, context: &Context) -> bool {
        // Under `partial`, whatever was cut back lies in no smallest cut unless this much is routed.
        let offered = self.hubs.extra.supply[..self.given.nodes()]
            .iter()
            .map(|&supply| supply.max(0));
        let is_much =
            || offered.sum::<i128>() - self.hubs.left().supply >= self.units.limit_units / 2;
        self.amounts.has_far()
            && (optimum.presses_limit || context.options.balance == Balance::Partial && is_much())
    }

    /// The answer; it is an `Err` if a finer grid must be tried.
    pub(super) fn solution(
        &self,
        mut optimum: Optimum,
        context: &mut Context,
    ) -> Result<Result<Solution<f64>, Solution<f64>>, Halt> {
        let (given, grid) = (self.given, self.units.grid);
        let own = || optimum.flow.carried_in(0..given.count());
        let noise = self.noise_in(&optimum.flow);
        let (is_lossless, noise) = (noise.is_none(), noise.unwrap_or(0.0));

        let mut flow = SparseFlow::with_room(given.count(), own().len())?;
        let mut outflow = memory::filled(given.nodes(), Sum::default())?;
        let (mut objective, mut terms, mut peak) = (Sum::default(), 0.0, 0.0f64);
        let mut take = |(index, units): (usize, i128)| {
            context.spend(1)?;
            let (arc, amount) = (
                given.arc(index),
                if units == 0 { 0.0 } else { grid.real(units) },
            );
            let amount =
                if amount.abs() < noise { 0.0 } else { amount }.clamp(arc.lower, arc.upper);
            if amount != 0.0 {
                flow.push(index, amount)?;
                if arc.tail != arc.head {
                    outflow[arc.tail] = outflow[arc.tail] + amount;
                    outflow[arc.head] = outflow[arc.head] + -amount;
                }
                objective = objective + arc.cost * amount;
                terms += (arc.cost * amount).abs();
                peak = peak.max(amount.abs());
            }
            Ok::<(), Halt>(())
        };
        // With lower bounds, zero on the grid may lie outside the caller's bounds.
        if given.ranges().has_lower() {
            let all = optimum.flow.dense_in(0..given.count());
            all.enumerate().try_for_each(&mut take)?;
        } else {
            own().try_for_each(&mut take)?;
        }

        optimum.potential.truncate(given.nodes());
        let (worst, cost_of_misses) = self.misses(&outflow, &optimum.potential, context)?;
        let left = self.hubs.left();
        let is_doubtful = |left: i128| {
            matches!(grid, Grid::Binary(_))
                && (1..=(given.count() + given.nodes()) as i128).contains(&left)
        };
        let is_close = worst <= MOST_COARSE_ERROR * peak
            && cost_of_misses <= MOST_COARSE_ERROR * terms
            && !is_doubtful(left.supply)
            && !is_doubtful(left.demand)
            && !self.amounts.is_blind(grid)
            // A node that the grid shows at the end of its range must seem so to the caller too.
            && (context.options.balance == Balance::Exact || self.is_faithful(peak));
        let is_final = is_lossless || grid == self.amounts.fine_grid() || is_close;
        let objective = match (grid, optimum.decimal_objective) {
            (Grid::Decimal(places), Some((digits, cost_places))) if is_lossless => {
                nearest_to_decimal(digits, -((places + cost_places) as i32))
                    .unwrap_or(objective.value())
            }
            _ if objective.value().is_nan() => f64::INFINITY,
            _ => objective.value(),
        };
        let solution = Solution {
            flow,
            potential: optimum.potential,
            objective,
            left: self.left_in_doubles(left, noise),
        };
        Ok(if is_final {
            Ok(solution)
        } else {
            Err(solution)
        })
    }

    /// Whether rounding moves no supply by an amount that counts beside the largest flow.
    fn is_faithful(&self, peak: f64) -> bool {
        (0..self.given.nodes()).all(|node| {
            let (supply, units) = (self.given.supply(node), self.hubs.extra.supply[node]);
            supply.abs() > self.units.limit
                || (self.units.grid.real(units) - supply).abs() <= MOST_COARSE_ERROR * peak
        })
    }

    /// The most that a supply is missed by, and what all the misses are worth at these potentials.
    fn misses(
        &self,
        outflow: &[Sum],
        potential: &[f64],
        context: &mut Context,
    ) -> Result<(f64, f64), Halt> {
        let balance = context.options.balance;
        let (mut worst, mut worth) = (0.0f64, 0.0);
        context.for_each(outflow.len(), |node| {
            let (low, high) = balance.outflow_range(self.given.supply(node));
            let net = outflow[node].value();
            if net.is_finite() {
                let miss = net - net.clamp(low, high);
                worst = worst.max(miss.abs());
                worth += miss * potential[node];
            }
        })?;
        Ok((worst, worth.abs()))
    }

    /// Adds what was cut off the far supplies.
    fn left_in_doubles(&self, left: Left<i128>, noise: f64) -> Left<f64> {
        let limit = self.units.limit_units;
        let restore = |mut units: i128, sign: f64| {
            let mut far = Sum::default();
            let supplies = (0..self.given.nodes()).map(|node| self.given.supply(node) * sign);
            for supply in supplies.filter(|&supply| supply > self.amounts.limit) {
                (units, far) = (units - limit, far + supply);
            }
            let amount = (far + self.units.grid.real(units)).value();
            if amount < noise { 0.0 } else { amount }
        };
        Left {
            supply: restore(left.supply, 1.0),
            demand: restore(left.demand, -1.0),
        }
    }
}
