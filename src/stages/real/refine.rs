//! Taking in further digits of the costs until the optimum is certain.
//!
//! Costs are rounded up, by less than one unit, so a cycle that is negative here is negative for
//! the caller. After an exact solve, an arc whose reduced cost passes `n` units lies on no cycle
//! that could pay: it is *settled* at its bound for good (Tardos, "A strongly polynomial minimum
//! cost circulation algorithm", 1985). A further round takes the reduced costs, with the settled
//! ones cut back to `n + 1`, and appends the next digits. So its numbers are as small as the
//! first's, whatever the range of the costs.
//!
//! Each round's potentials start at zero, so adding them up in doubles cancels nothing.

use super::costs::{Cheapest, Costs, Optimum};
use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::number::fixed_point::{
    Grid, LEAST_EXPONENT, bits, exponent_above, is_multiple, low_bits_of_floor, scaled,
};
use crate::problem::outcome::{Finding, Solution, Start};
use crate::stages::derived::Derived;
use crate::stages::exact;

/// A cost is precise if rounding changes it by less than `2^-PRECISE_BITS` of itself.
const PRECISE_BITS: i32 = 34;
/// A reduced cost may be off by `2^-PROOF_BITS` of its terms, which is half the tolerance.
const PROOF_BITS: i32 = 31;
/// More would seldom save a round, and would add phases to the scaling methods.
const MOST_FIRST_BITS: i32 = 48;
/// A round that adds fewer bits than this in 64 bits runs in 128.
const FEWEST_BITS: i32 = 12;
/// Potentials may be lifted by this many times the largest, to widen the tolerance of those at zero.
const MOST_LIFT: f64 = 16.0;

/// The bits that a cost may take in the two widths, by the bounds that `Problem` states.
pub(super) fn cost_bits(node_bits: i32) -> (i32, i32) {
    (56 - node_bits, 120 - 2 * node_bits)
}

pub(super) fn first_exponent(largest: f64, node_bits: i32) -> i32 {
    (exponent_above(largest) - cost_bits(node_bits).0.min(MOST_FIRST_BITS)).max(LEAST_EXPONENT)
}

/// Goes on from the optimum for costs in units of `2^exponent`.
pub(super) fn until_precise(
    costs: Costs,
    derived: &mut Derived,
    mut exponent: i32,
    mut solution: Solution<i128>,
    context: &mut Context,
) -> Result<Cheapest, Halt> {
    let nodes = derived.supply.len();
    let node_bits = bits(nodes + 1);
    let (narrow, wide) = cost_bits(node_bits);
    let mut potential = memory::filled(nodes, 0.0)?;
    let mut is_first = true;
    loop {
        let least = solution.potential.iter().copied().min().unwrap_or(0);
        context.for_each(nodes, |node| {
            potential[node] += Grid::Binary(exponent).real(solution.potential[node] - least);
        })?;
        let unsettled = reduce(derived, &solution.potential, context)?;
        if let Some(lift) =
            lift_for_proof(costs, derived, &unsettled, exponent, &potential, context)?
        {
            potential
                .iter_mut()
                .for_each(|potential| *potential += lift);
            solution.potential.fill(0);
            return Ok(Cheapest::Optimal(Optimum {
                flow: solution.flow,
                potential,
                last_potential: solution.potential,
                decimal_objective: None,
            }));
        }
        let stays_narrow = std::mem::take(&mut is_first) && narrow - node_bits >= FEWEST_BITS;
        let digits =
            (if stays_narrow { narrow } else { wide } - node_bits).min(exponent - LEAST_EXPONENT);
        exponent -= digits;
        context.enter("prepare");
        context.count("refinements", 1);
        context.for_each(derived.arcs(), |arc| {
            let excess = low_bits_of_floor(-costs.biased(arc), exponent) & ((1 << digits) - 1);
            derived.cost[arc] = (derived.cost[arc] << digits) - excess;
        })?;
        let start = Start {
            flow: Some(&solution.flow),
            potential: Some(&[]),
        };
        solution = match exact::solve(&derived.network(), start, context)? {
            Finding::Optimal(solution) => solution,
            Finding::Unbounded(cycle) => return Ok(Cheapest::Unbounded(cycle)),
            Finding::Infeasible(_) => {
                return Err(Halt::Fault("other costs made a problem infeasible"));
            }
        };
    }
}

/// Replaces the costs by the reduced costs, cut back, and lists the arcs that are not settled.
fn reduce(
    derived: &mut Derived,
    potential: &[i128],
    context: &mut Context,
) -> Result<Vec<u32>, Halt> {
    let settled = potential.len() as i128 + 1;
    let mut cost = std::mem::take(&mut derived.cost);
    let (network, mut unsettled) = (derived.network(), Vec::new());
    context.in_blocks(cost.len(), |block| {
        for arc in block {
            let (tail, head) = network.ends(arc);
            cost[arc] = (cost[arc] - potential[tail] + potential[head]).clamp(-settled, settled);
            if cost[arc].abs() < settled && network.upper_of(arc) != Some(network.lower_of(arc)) {
                memory::push(&mut unsettled, arc as u32)?;
            }
        }
        Ok(())
    })?;
    derived.cost = cost;
    Ok(unsettled)
}

/// What must be added to all potentials for them to prove the flow, or `None` if more digits are
/// needed. The flow is certain once every cycle of unsettled arcs has only precise costs.
fn lift_for_proof(
    costs: Costs,
    derived: &Derived,
    unsettled: &[u32],
    exponent: i32,
    potential: &[f64],
    context: &mut Context,
) -> Result<Option<f64>, Halt> {
    let network = derived.network();
    let (precise, least_terms) = (
        scaled(1.0, exponent + PRECISE_BITS),
        scaled(1.0, exponent + PROOF_BITS),
    );
    let mut parts = Parts(memory::collected(0..potential.len() as u32)?);
    let (mut lift, mut eased) = (0.0f64, 0.0f64);
    for wants_precise in [true, false] {
        for arc in unsettled.iter().map(|&arc| arc as usize) {
            context.spend(1)?;
            let (cost, (tail, head)) = (costs.biased(arc).abs(), network.ends(arc));
            if wants_precise != (cost >= precise || is_multiple(cost, exponent)) {
                continue;
            }
            if costs.is_eased(arc) {
                eased = eased.max(cost);
            }
            let closes_cycle = !parts.join(tail, head);
            if !wants_precise {
                if closes_cycle {
                    return Ok(None);
                }
                lift = lift.max(least_terms - (cost + potential[tail] + potential[head]));
            }
        }
    }
    let highest = potential.iter().copied().fold(0.0, f64::max);
    Ok((lift <= MOST_LIFT * highest).then_some(lift.max(eased)))
}

/// Disjoint sets of nodes, with path halving.
struct Parts(Vec<u32>);

impl Parts {
    fn root(&mut self, mut node: usize) -> usize {
        while self.0[node] as usize != node {
            self.0[node] = self.0[self.0[node] as usize];
            node = self.0[node] as usize;
        }
        node
    }

    /// Whether the two were apart.
    fn join(&mut self, first: usize, second: usize) -> bool {
        let (first, second) = (self.root(first), self.root(second));
        self.0[first.max(second)] = first.min(second) as u32;
        first != second
    }
}
