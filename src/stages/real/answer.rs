//! From an optimum in fixed point back to doubles.

use super::Fixed;
use super::costs::Optimum;
use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::base::options::Balance;
use crate::number::fixed_point::{EXACT_WHOLES, Grid, nearest_to_decimal};
use crate::number::sum::Sum;
use crate::problem::outcome::{Left, Solution, SparseFlow};

/// The share of the largest flow by which the answer may miss a supply.
const MOST_IMBALANCE: f64 = 9e-10;
/// What a coarse grid may miss by: of the largest flow, and of the objective's terms.
const MOST_COARSE_ERROR: f64 = 1e-10;

impl Fixed<'_> {
    /// Whether the optimum would change if the amounts that were cut back were not.
    pub(super) fn reaches_limit(
        &self,
        optimum: &Optimum,
        context: &mut Context,
    ) -> Result<bool, Halt> {
        if !self.amounts.has_far() {
            return Ok(false);
        }
        let (derived, limit) = (self.derived.network(), self.amounts.limit_on(self.grid));
        let mut reaches = false;
        for (arc, amount) in optimum
            .flow
            .carried()
            .take_while(|next| next.0 < self.network.arcs())
        {
            context.spend(1)?;
            let (tail, head) = derived.ends(arc);
            let reduced =
                derived.cost[arc] - optimum.last_potential[tail] + optimum.last_potential[head];
            reaches |= amount.abs() == limit && reduced != 0;
        }
        if context.options.balance == Balance::Partial {
            // Whatever was cut back lies in no smallest cut unless this much is routed.
            let offered: i128 = self.derived.supply[..self.network.nodes]
                .iter()
                .map(|&supply| supply.max(0))
                .sum();
            reaches |= offered - self.hubs.left(&self.derived, &optimum.flow).supply >= limit / 2;
        }
        Ok(reaches)
    }

    /// The answer; it is an `Err` if a finer grid must be tried.
    pub(super) fn solution(
        &self,
        mut optimum: Optimum,
        context: &mut Context,
    ) -> Result<Result<Solution<f64>, Solution<f64>>, Halt> {
        let network = self.network;
        let own = || {
            optimum
                .flow
                .carried()
                .take_while(|next| next.0 < network.arcs())
        };
        let peak = self
            .grid
            .real(own().map(|next| next.1.abs()).max().unwrap_or(0));
        // Past 2^53 every double is whole, rounded or not.
        let is_lossless = self.is_lossless && peak <= EXACT_WHOLES;
        let noise = if is_lossless {
            0.0
        } else {
            self.amounts.noise(peak)
        };

        let mut flow = SparseFlow::new(network.arcs());
        let mut outflow = memory::filled(network.nodes, Sum::default())?;
        let (mut objective, mut terms, mut peak) = (Sum::default(), 0.0, 0.0f64);
        // With lower bounds, zero on the grid may lie outside the caller's bounds.
        let all = network
            .lower
            .map(|_| optimum.flow.dense().take(network.arcs()).enumerate());
        let carrying = all.is_none().then(own);
        for (arc, units) in all
            .into_iter()
            .flatten()
            .chain(carrying.into_iter().flatten())
        {
            context.spend(1)?;
            let amount = if units == 0 {
                0.0
            } else {
                self.grid.real(units)
            };
            let amount = if amount.abs() < noise { 0.0 } else { amount };
            let amount = amount.clamp(
                network.lower_of(arc),
                network.upper_of(arc).unwrap_or(f64::INFINITY),
            );
            if amount != 0.0 {
                flow.push(arc, amount)?;
                let (tail, head) = network.ends(arc);
                if tail != head {
                    outflow[tail] = outflow[tail] + amount;
                    outflow[head] = outflow[head] + -amount;
                }
                objective = objective + network.cost[arc] * amount;
                terms += (network.cost[arc] * amount).abs();
                peak = peak.max(amount.abs());
            }
        }

        optimum.potential.truncate(network.nodes);
        let (worst, cost_of_misses) = self.misses(&outflow, &optimum.potential, context)?;
        let left = self.hubs.left(&self.derived, &optimum.flow);
        let is_doubtful =
            |left: i128| (1..=(network.arcs() + network.nodes) as i128).contains(&left);
        let is_close = worst <= MOST_COARSE_ERROR * peak
            && cost_of_misses <= MOST_COARSE_ERROR * terms
            && !is_doubtful(left.supply)
            && !is_doubtful(left.demand);
        let is_final = is_lossless || self.grid == self.amounts.fine_grid() || is_close;
        if is_final && worst > MOST_IMBALANCE * peak {
            return Err(Halt::Fault("the answer in doubles misses a supply"));
        }
        let objective = match (self.grid, optimum.decimal_objective) {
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

    /// The most that a supply is missed by, and what all the misses are worth at these potentials.
    fn misses(
        &self,
        outflow: &[Sum],
        potential: &[f64],
        context: &mut Context,
    ) -> Result<(f64, f64), Halt> {
        let balance = context.options.balance;
        let least = potential.iter().copied().fold(f64::INFINITY, f64::min);
        let (mut worst, mut worth) = (0.0f64, 0.0);
        context.for_each(outflow.len(), |node| {
            let (low, high) = balance.outflow_range(self.network.supply_of(node));
            let net = outflow[node].value();
            if net.is_finite() {
                let miss = net - net.clamp(low, high);
                worst = worst.max(miss.abs());
                worth += miss * (potential[node] - least);
            }
        })?;
        Ok((worst, worth.abs()))
    }

    /// Adds what was cut off the far supplies.
    fn left_in_doubles(&self, left: Left<i128>, noise: f64) -> Left<f64> {
        let limit = self.amounts.limit_on(self.grid);
        let restore = |mut units: i128, sign: f64| {
            let mut far = Sum::default();
            let supplies = self
                .network
                .supply
                .unwrap_or_default()
                .iter()
                .map(|supply| supply * sign);
            for supply in supplies.filter(|&supply| supply > self.amounts.limit) {
                (units, far) = (units - limit, far + supply);
            }
            let amount = (far + self.grid.real(units)).value();
            if amount < noise { 0.0 } else { amount }
        };
        Left {
            supply: restore(left.supply, 1.0),
            demand: restore(left.demand, -1.0),
        }
    }
}
