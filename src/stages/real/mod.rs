//! Real data, solved exactly in fixed point.
//!
//! Amounts and costs get separate units. Short decimals are scaled by a power of ten, and lose
//! nothing. Other doubles are first rounded to fit 64 bits; where the answer then shows that this
//! was too coarse, amounts move to 128 bits and costs gain further digits.

mod amounts;
mod answer;
mod costs;
mod refine;
mod rounding;

use super::balance::Hubs;
use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::base::options::Balance;
use crate::number::fixed_point::Grid;
use crate::problem::network::Network;
use crate::problem::outcome::{Finding, Solution, SparseFlow, Start};
use crate::stages::derived::Derived;
use crate::stages::real::amounts::Amounts;
use costs::{Cheapest, Pricing};

pub(crate) fn solve(
    network: &Network<f64>,
    start: Start<f64>,
    context: &mut Context,
) -> Result<Finding<f64>, Halt> {
    let mut amounts = Amounts::new(network, context)?;
    let (mut grid, mut uses_slack) = (amounts.first_grid(), false);
    let mut coarse = None;
    loop {
        context.log(format_args!(
            "bounds and supplies in units of {:e}",
            grid.real(1)
        ));
        let fixed = Fixed::new(network, &amounts, grid, uses_slack, context)?;
        let start = coarse.as_ref().map_or(start, Solution::as_start);
        let setback = match fixed.solve(start, context)? {
            Ok(finding) => return Ok(finding),
            Err(setback) => setback,
        };
        context.enter("prepare");
        grid = match setback {
            Setback::LimitReached => {
                amounts.widen(context)?;
                if uses_slack {
                    amounts.fine_grid()
                } else {
                    amounts.first_grid()
                }
            }
            Setback::NearlyFeasible => {
                uses_slack = true;
                amounts.fine_grid()
            }
            Setback::TooCoarse(solution) => {
                coarse = Some(solution);
                amounts.fine_grid()
            }
        };
    }
}

/// Why an attempt proves nothing about the caller's problem.
enum Setback {
    /// The flow presses against an amount that was cut back.
    LimitReached,
    /// A cut falls short by no more than rounding may explain.
    NearlyFeasible,
    /// This answer may miss a tolerance.
    TooCoarse(Solution<f64>),
}

/// The network with its amounts on a grid.
struct Fixed<'a> {
    network: &'a Network<'a, f64>,
    amounts: &'a Amounts<'a>,
    grid: Grid,
    /// Whether nodes may miss their supplies by their slack.
    uses_slack: bool,
    /// Whether `derived` holds the caller's amounts exactly.
    is_lossless: bool,
    derived: Derived<'a>,
    hubs: Hubs,
}

impl<'a> Fixed<'a> {
    fn new(
        network: &'a Network<'a, f64>,
        amounts: &'a Amounts<'a>,
        grid: Grid,
        uses_slack: bool,
        context: &mut Context,
    ) -> Result<Self, Halt> {
        let balance = context.options.balance;
        let mut derived = amounts.network_on(grid, context)?;
        let hubs = if uses_slack || balance != Balance::Exact {
            Hubs::add(&mut derived, balance, context)?
        } else {
            Hubs::none(&derived)
        };
        Ok(Fixed {
            network,
            amounts,
            grid,
            uses_slack,
            is_lossless: matches!(grid, Grid::Decimal(_)),
            derived,
            hubs,
        })
    }

    fn solve(
        mut self,
        start: Start<f64>,
        context: &mut Context,
    ) -> Result<Result<Finding<f64>, Setback>, Halt> {
        let cut = match self.absorb_rounding(context)? {
            None => self.hubs.settle_shortfall(&mut self.derived, context)?,
            cut => cut,
        };
        let hint = start
            .flow
            .map(|flow| self.on_grid(flow, context))
            .transpose()?;
        let hint = self
            .hubs
            .extend_flow(&self.derived, hint.as_ref(), context)?;
        let pricing = Pricing {
            network: self.network,
            hubs: self.hubs,
            flow: hint.as_ref(),
            potential: start.potential,
        };
        let cheapest = match cut {
            Some(cut) => Cheapest::Infeasible(cut),
            None => pricing.solve(&mut self.derived, context)?,
        };
        Ok(match cheapest {
            Cheapest::Unbounded(cycle) => Ok(Finding::Unbounded(cycle)),
            Cheapest::Infeasible(cut)
                if self.uses_slack || self.is_beyond_rounding(&cut, context)? =>
            {
                Ok(Finding::Infeasible(self.hubs.own_cut(&cut)?))
            }
            Cheapest::Infeasible(_) => Err(Setback::NearlyFeasible),
            Cheapest::Optimal(optimum) if self.reaches_limit(&optimum, context)? => {
                Err(Setback::LimitReached)
            }
            Cheapest::Optimal(optimum) => self
                .solution(optimum, context)?
                .map(Finding::Optimal)
                .map_err(Setback::TooCoarse),
        })
    }

    fn on_grid(
        &self,
        hint: &SparseFlow<f64>,
        context: &mut Context,
    ) -> Result<SparseFlow<i128>, Halt> {
        let mut flow = SparseFlow::new(hint.arcs);
        let network = self.derived.network();
        for (arc, amount) in hint
            .carried()
            .take_while(|next| next.0 < self.network.arcs())
        {
            context.spend(1)?;
            // A flow at a bound must stay there, though bounds are rounded outwards.
            let units = match network.upper_of(arc) {
                Some(upper) if self.network.upper_of(arc) == Some(amount) => upper,
                _ if self.network.lower_of(arc) == amount => network.lower_of(arc),
                _ => self.grid.measure(amount).round() as i128,
            };
            flow.push(arc, units)?;
        }
        Ok(flow)
    }

    /// Which of the derived network's nodes lie on the side of a cut that is without the store.
    fn side_of(&self, cut: &[u32]) -> Result<Vec<bool>, Halt> {
        let has_store = cut.contains(&(self.hubs.store() as u32));
        let mut inside = memory::filled(self.derived.supply.len(), has_store)?;
        cut.iter()
            .for_each(|&node| inside[node as usize] = !has_store);
        Ok(inside)
    }
}
