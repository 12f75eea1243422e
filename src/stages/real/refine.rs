//! Taking in further digits of the costs until the optimum is certain.
//!
//! Costs are rounded up, by less than one unit, so a cycle that is negative here is negative for
//! the caller. After an exact solve, an arc whose reduced cost passes `n` units lies on no cycle
//! that could pay: it is *settled* at its bound for good (Tardos, "A strongly polynomial minimum
//! cost circulation algorithm", 1985). A further round takes the reduced costs, with the settled
//! ones cut back to `n + 1`, and appends the next digits. So its numbers are as small as the
//! first's, whatever the range of the costs.

use super::costs::{Optimum, Priced, Pricing};
use super::view::{Costs, Fixing, Round};
use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::graph::sets::Sets;
use crate::number::fixed_point::{Grid, LEAST_EXPONENT, bits, exponent_above, is_multiple, scaled};
use crate::problem::converted::Converted;
use crate::problem::outcome::{Finding, SparseFlow, Start};
use crate::problem::stored::{Extended, Stored};
use crate::problem::view::{Arc, Arcs, Fields};
use crate::stages::{Stage, Whole};

/// A cost is precise if rounding changes it by less than `2^-PRECISE_BITS` of itself.
const PRECISE_BITS: i32 = 34;
/// A reduced cost may be off by `2^-PROOF_BITS` of its terms, which is half the tolerance.
const PROOF_BITS: i32 = 31;
/// More would seldom save a round, and would add phases to the scaling methods.
const MOST_FIRST_BITS: i32 = 48;
/// A round that adds fewer bits than this in 64 bits runs in 128.
const FEWEST_BITS: i32 = 12;
/// Potentials within this many times the usual cost are small enough as they are.
const SMALL_SPREAD: f64 = 4.0;
/// Potentials may be lifted by this many times the usual cost, to widen the tolerance of those at zero.
const MOST_LIFT: f64 = 16.0;
/// For that, the usual cost counts only up to this many times the usual one in use. Beside unused
/// arcs that are far dearer, a lift would hide errors as large as the costs that are paid.
const ABOVE_USE: f64 = 64.0;

/// The bits that a cost may take in the two widths, by the bounds that `Problem` states.
pub(super) fn cost_bits(node_bits: i32) -> (i32, i32) {
    (56 - node_bits, 120 - 2 * node_bits)
}

pub(super) fn first_exponent(largest: f64, node_bits: i32) -> i32 {
    (exponent_above(largest) - cost_bits(node_bits).0.min(MOST_FIRST_BITS)).max(LEAST_EXPONENT)
}

/// What one exact solve shows.
struct Solved {
    finding: Finding<i128>,
    presses_limit: bool,
    unsettled: Vec<u32>,
}

impl<Next: Stage> Pricing<'_, Next> {
    /// Solves at these costs. `usual` is the size of those that are not big Ms.
    pub(super) fn until_precise(
        self,
        mut costs: Costs,
        usual: f64,
        flow: Option<&SparseFlow<i128>>,
        hint: Option<&[f64]>,
        context: &mut Context,
    ) -> Result<Priced, Halt> {
        let (hubs, mut grid) = (&self.fixed.hubs, costs.grid);
        context.log(format_args!("costs in units of {:e}", grid.real(1)));
        let on_grid = |hint: &[f64]| {
            let units = memory::collected(
                hint.iter()
                    .map(|&potential| grid.measure(potential).round() as i128),
            )?;
            hubs.extend_potential(&units, flow)
        };
        let hint = hint.map(on_grid).transpose()?;
        let start = Start {
            flow,
            potential: hint.as_deref(),
        };
        let mut solved = self.exactly(
            &costs,
            grid.measure(SMALL_SPREAD * usual) as i128,
            start,
            context,
        )?;
        loop {
            let Solved {
                finding,
                presses_limit,
                unsettled,
            } = solved;
            let solution = match finding {
                Finding::Optimal(solution) => solution,
                Finding::Unbounded(cycle) => return Ok(Priced::Unbounded(cycle)),
                Finding::Infeasible(cut) => return Ok(Priced::Infeasible(cut)),
            };
            let mut potential = self.in_doubles(&costs, grid, &solution.potential, usual)?;
            let exponent = match grid {
                Grid::Binary(exponent)
                    if !self.lift(
                        &costs,
                        &unsettled,
                        exponent,
                        (self.fixed.usual_cost_in(&solution.flow)?)
                            .map_or(usual, |in_use| usual.min(ABOVE_USE * in_use)),
                        &mut potential,
                        context,
                    )? =>
                {
                    exponent
                }
                _ => {
                    let decimal_objective = if let Grid::Decimal(places) = grid {
                        Some((solution.objective, places))
                    } else {
                        None
                    };
                    return Ok(Priced::Optimal(Optimum {
                        flow: solution.flow,
                        potential,
                        presses_limit,
                        decimal_objective,
                    }));
                }
            };
            let node_bits = bits(potential.len() + 1);
            let (narrow, wide) = cost_bits(node_bits);
            let stays_narrow = costs.rounds.is_empty() && narrow - node_bits >= FEWEST_BITS;
            let digits = (if stays_narrow { narrow } else { wide } - node_bits)
                .min(exponent - LEAST_EXPONENT);
            grid = Grid::Binary(exponent - digits);
            memory::push(
                &mut costs.rounds,
                Round {
                    potential: solution.potential,
                    digits,
                    exponent: exponent - digits,
                },
            )?;
            context.enter("prepare");
            context.count("refinements", 1);
            solved = self.exactly(
                &costs,
                0,
                Start {
                    flow: Some(&solution.flow),
                    potential: Some(&[]),
                },
                context,
            )?;
        }
    }

    fn exactly(
        self,
        costs: &Costs,
        most_spread: i128,
        start: Start<i128>,
        context: &mut Context,
    ) -> Result<Solved, Halt> {
        let largest = costs.largest().max(self.fixed.units.limit_units);
        if largest < (i64::MAX / 2).into() && self.fixed.hubs.fit_64_bits() {
            self.exactly_in::<i64>(costs, most_spread, start, context)
        } else {
            self.exactly_in::<i128>(costs, most_spread, start, context)
        }
    }

    fn exactly_in<T: Whole>(
        self,
        costs: &Costs,
        most_spread: i128,
        start: Start<i128>,
        context: &mut Context,
    ) -> Result<Solved, Halt> {
        let (units, hub_arcs) = (self.fixed.units, &self.fixed.hubs.extra);
        let mut extra = Stored::without_arcs(memory::copied(&hub_arcs.supply)?);
        for arc in (0..hub_arcs.count()).map(|arc| hub_arcs.arc(arc)) {
            let cost = costs.rounds.iter().fold(0, |units, round| {
                round.next(units, (arc.tail, arc.head), || 0.0)
            });
            extra.push(Arc { cost, ..arc })?;
        }
        let own = Converted::new(
            self.fixed.given,
            Fixing {
                units,
                costs: Some(costs),
            },
        );
        let arcs: &dyn Arcs<T> = &Extended {
            own: &own,
            extra: extra.view(),
        };
        let finding = (self.integers)(most_spread).solve(arcs, start, context)?;
        let (mut presses_limit, mut unsettled) = (false, Vec::new());
        if let Finding::Optimal(solution) = &finding {
            let potential = &solution.potential;
            presses_limit =
                solution
                    .flow
                    .carried_in(0..self.fixed.given.count())
                    .any(|(arc, amount)| {
                        amount.abs() == units.limit_units
                            && arcs.arc(arc).reduced_cost(potential) != 0
                    });
            let settled = Round::settled(potential.len());
            let range = 0..if let Grid::Binary(_) = costs.grid {
                arcs.count()
            } else {
                0
            };
            arcs.visit(range, Fields::Costs, &mut |first, block| {
                for (index, ((tail, head), cost)) in
                    (first..).zip(block.tail.iter().zip(block.head).zip(block.cost))
                {
                    let at = |node: &i32| potential[(node - block.base) as u32 as usize];
                    let shifted = cost.wide() - at(tail) + at(head) + settled;
                    if shifted as u128 <= 2 * settled as u128 && !arcs.arc(index).is_fixed() {
                        memory::push(&mut unsettled, index as u32)?;
                    }
                }
                context.spend(block.arcs())
            })?;
        }
        Ok(Solved {
            finding,
            presses_limit,
            unsettled,
        })
    }

    /// The potentials of all rounds together. The least is zero, unless a big M lifts most nodes
    /// far above it: then the least of those is zero, so that their costs are not swallowed.
    fn in_doubles(
        self,
        costs: &Costs,
        grid: Grid,
        last: &[i128],
        usual: f64,
    ) -> Result<Vec<f64>, Halt> {
        // Differences are summed in integers for as long as they fit, so nothing cancels in doubles.
        let above = |anchor: usize| {
            memory::collected((0..last.len()).map(|node| {
                let (mut exact, mut rough) = (0i128, 0.0);
                for round in &costs.rounds {
                    exact += round.potential[node] - round.potential[anchor];
                    if exact.unsigned_abs() >> (125 - round.digits) != 0 {
                        rough += Grid::Binary(round.exponent + round.digits)
                            .real(std::mem::take(&mut exact));
                    }
                    exact <<= round.digits;
                }
                rough + grid.real(exact + last[node] - last[anchor])
            }))
        };
        if let Some(anchor) = self
            .fixed
            .hubs
            .anchor(last)
            .filter(|_| !matches!(grid, Grid::Binary(_)))
        {
            return above(anchor);
        }
        let first = costs.rounds.first().map_or(last, |round| &round.potential);
        let mut nodes = memory::collected(0..last.len())?;
        if nodes.is_empty() {
            return Ok(Vec::new());
        }
        let middle = *nodes
            .select_nth_unstable_by_key(last.len() / 2, |&node| first[node])
            .1;
        let reach = if costs.is_lenient || usual == 0.0 {
            f64::INFINITY
        } else {
            16.0 * usual * last.len() as f64
        };
        let heights = above(middle)?;
        let near = (0..last.len()).filter(|&node| heights[node] >= -reach);
        above(
            near.min_by(|&left, &right| heights[left].total_cmp(&heights[right]))
                .unwrap_or(middle),
        )
    }

    /// Lifts all potentials so that they prove the flow; false if more digits are needed. The flow
    /// is certain once every cycle of unsettled arcs has only precise costs.
    fn lift(
        self,
        costs: &Costs,
        unsettled: &[u32],
        exponent: i32,
        usual: f64,
        potential: &mut [f64],
        context: &mut Context,
    ) -> Result<bool, Halt> {
        let (given, hub_arcs) = (self.fixed.given, &self.fixed.hubs.extra);
        let (precise, least_terms) = (
            scaled(1.0, exponent + PRECISE_BITS),
            scaled(1.0, exponent + PROOF_BITS),
        );
        let (mut parts, mut rough, mut eased) = (Sets::new(potential.len())?, Vec::new(), 0.0f64);
        for index in unsettled.iter().map(|&index| index as usize) {
            context.spend(1)?;
            let arc = match index
                .checked_sub(given.count())
                .map(|index| hub_arcs.arc(index))
            {
                Some(arc) => Arc::new(arc.tail, arc.head, 0.0, 0.0),
                None => given.arc(index),
            };
            let cost = costs.biased(arc).abs();
            if costs.is_eased(arc) {
                eased = eased.max(cost);
            }
            if cost >= precise || is_multiple(cost, exponent) {
                parts.join(arc.tail, arc.head);
            } else {
                memory::push(&mut rough, Arc { cost, ..arc })?;
            }
        }
        if !rough.iter().all(|arc| parts.join(arc.tail, arc.head)) {
            return Ok(false);
        }
        let lack = |lift: f64| {
            let terms = |arc: &Arc<f64>| {
                arc.cost + (potential[arc.tail] + lift).abs() + (potential[arc.head] + lift).abs()
            };
            rough
                .iter()
                .map(|arc| least_terms - terms(arc))
                .fold(0.0, f64::max)
        };
        let lift = lack(0.0);
        // A lift may also double most potentials, which costs their proof one bit.
        let above = potential.iter().filter(|at_node| lift <= at_node.abs());
        let is_harmless = lift <= MOST_LIFT * usual || 2 * above.count() >= potential.len();
        if !is_harmless || lack(lift.max(eased)) > 0.0 {
            return Ok(false);
        }
        potential
            .iter_mut()
            .for_each(|potential| *potential += lift.max(eased));
        Ok(true)
    }
}
