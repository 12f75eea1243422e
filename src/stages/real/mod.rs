//! Doubles, solved exactly in fixed point.
//!
//! Amounts and costs get separate units. Short decimals are scaled by a power of ten, and lose
//! nothing; multiples of any one unit lose only their last bits. Other doubles are first rounded to
//! fit 64 bits. Where the answer then shows that this was too coarse, amounts move to 128 bits and
//! costs gain further digits.

mod amounts;
mod answer;
mod costs;
mod noise;
mod refine;
mod rounding;
mod view;

use super::Stage;
use super::balance::Hubs;
use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::options::Balance;
use crate::number::fixed_point::Grid;
use crate::problem::outcome::{Finding, Solution, SparseFlow, Start};
use crate::problem::view::Arcs;
use amounts::Amounts;
use costs::{Priced, Pricing};
use view::Units;

/// `integers` gives the stage that solves in fixed point, for the widest spread of potentials that
/// it may leave as it is.
pub(crate) fn solve<Next: Stage>(
    given: &dyn Arcs<f64>,
    start: Start<f64>,
    context: &mut Context,
    integers: fn(i128) -> Next,
) -> Result<Finding<f64>, Halt> {
    let mut amounts = Amounts::new(given, context)?;
    let (mut grid, mut uses_slack) = (amounts.first_grid(), false);
    let mut coarse = None;
    loop {
        context.log(format_args!(
            "bounds and supplies in units of {:e}",
            grid.real(1)
        ));
        let fixed = Fixed::new(given, &amounts, grid, uses_slack, context)?;
        let start = coarse.as_ref().map_or(start, Solution::as_start);
        let setback = match fixed.solve(start, integers, context)? {
            Ok(finding) => {
                #[cfg(test)]
                let finding = super::tests::tampered("real", Ok(finding))?;
                return Ok(finding);
            }
            Err(setback) => setback,
        };
        context.enter("prepare");
        grid = amounts.fine_grid();
        match setback {
            Setback::LimitReached => {
                amounts.widen(context)?;
                grid = if uses_slack {
                    amounts.fine_grid()
                } else {
                    amounts.first_grid()
                };
            }
            Setback::NearlyFeasible => uses_slack = true,
            Setback::TooCoarse(solution) => coarse = solution,
        }
    }
}

/// Why an attempt proves nothing about the caller's problem.
enum Setback {
    /// The flow presses against an amount that was cut back.
    LimitReached,
    /// A cut falls short by no more than rounding may explain.
    NearlyFeasible,
    /// This answer may miss a tolerance.
    TooCoarse(Option<Solution<f64>>),
}

/// The network with its amounts on a grid.
struct Fixed<'a> {
    given: &'a dyn Arcs<f64>,
    amounts: &'a Amounts<'a>,
    units: Units,
    /// Whether nodes may miss their supplies by their slack.
    uses_slack: bool,
    /// Whether the grid holds the caller's amounts exactly.
    is_lossless: bool,
    hubs: Hubs,
}

impl<'a> Fixed<'a> {
    fn new(
        given: &'a dyn Arcs<f64>,
        amounts: &'a Amounts<'a>,
        grid: Grid,
        uses_slack: bool,
        context: &mut Context,
    ) -> Result<Self, Halt> {
        let (balance, units) = (context.options.balance, Units::new(grid, amounts.limit));
        let mut hubs = Hubs::none(&units.view(given))?;
        if uses_slack || balance != Balance::Exact {
            hubs.add(balance, context)?;
        }
        Ok(Fixed {
            given,
            amounts,
            units,
            uses_slack,
            is_lossless: matches!(grid, Grid::Decimal(_)),
            hubs,
        })
    }

    fn solve<Next: Stage>(
        mut self,
        start: Start<f64>,
        integers: fn(i128) -> Next,
        context: &mut Context,
    ) -> Result<Result<Finding<f64>, Setback>, Halt> {
        let cut = match self.absorb_rounding(context)? {
            None => self
                .hubs
                .settle_shortfall(&self.units.view(self.given), context)?,
            cut => cut,
        };
        let priced = match cut {
            Some(cut) => Priced::Infeasible(cut),
            None => {
                let flow = start
                    .flow
                    .map(|hint| self.on_grid(hint, context))
                    .transpose()?;
                self.cheapest(flow, start.potential, integers, context)?
            }
        };
        Ok(match priced {
            Priced::Unbounded(_) if self.amounts.is_blind(self.units.grid) => {
                Err(Setback::TooCoarse(None))
            }
            Priced::Unbounded(cycle) => Ok(Finding::Unbounded(cycle)),
            Priced::Infeasible(cut) => {
                let side = self
                    .hubs
                    .side_of(&cut, &self.units.view(self.given), context)?;
                let holds = self.uses_slack || self.is_beyond_rounding(&side, context)?;
                holds
                    .then(|| self.hubs.own_cut(side))
                    .ok_or(Setback::NearlyFeasible)
            }
            Priced::Optimal(optimum) if self.reaches_limit(&optimum, context) => {
                Err(Setback::LimitReached)
            }
            Priced::Optimal(optimum) => self
                .solution(optimum, context)?
                .map(Finding::Optimal)
                .map_err(|coarse| Setback::TooCoarse(Some(coarse))),
        })
    }

    /// The cheapest flow, with potentials that owe nothing to its noise.
    fn cheapest<Next: Stage>(
        &mut self,
        flow: Option<SparseFlow<i128>>,
        potential: Option<&[f64]>,
        integers: fn(i128) -> Next,
        context: &mut Context,
    ) -> Result<Priced, Halt> {
        let solve = |fixed: &Fixed, flow, potential, context: &mut Context| {
            Pricing { fixed, integers }.solve(flow, potential, context)
        };
        let priced = solve(self, flow, potential, context)?;
        if let Priced::Optimal(optimum) = &priced
            && !self.reaches_limit(optimum, context)
            && let Some(rest) = self.shed_noise(&optimum.flow, context)?
        {
            context.enter("prepare");
            return solve(self, Some(rest), None, context);
        }
        Ok(priced)
    }

    fn on_grid(
        &self,
        hint: &SparseFlow<f64>,
        context: &mut Context,
    ) -> Result<SparseFlow<i128>, Halt> {
        let (own, mut flow) = (self.units.view(self.given), SparseFlow::new(hint.arcs));
        for (index, amount) in hint.carried_in(0..self.given.count()) {
            context.spend(1)?;
            // A flow at a bound must stay there, though bounds are rounded outwards.
            let units = match self.given.arc(index) {
                arc if arc.limit() == Some(amount) => own.arc(index).upper,
                arc if arc.lower == amount => own.arc(index).lower,
                _ => self.units.grid.measure(amount).round() as i128,
            };
            flow.push(index, units)?;
        }
        self.hubs
            .extend_flow(&self.hubs.after(&own), &flow, context)
    }
}
