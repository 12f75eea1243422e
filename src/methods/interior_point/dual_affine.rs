//! The paper's dual affine scaling step.
//!
//! Invariant: both slacks are positive, and their difference is the reduced cost. The flows are
//! only estimates, which each direction gives; they may lie outside their bounds.

use super::iterate::{Arc, Iterate, greater};
use super::normal::NormalEquations;
use crate::base::context::Context;
use crate::base::error::Halt;

/// The part of the way to the boundary that a step goes. The long steps are the paper's. Two thirds
/// is the most that converges on every degenerate problem (Tsuchiya and Muramatsu).
fn step_fraction(steps: u32) -> f64 {
    match steps {
        ..=10 => 0.99,
        11..=40 => 0.95,
        _ => 2.0 / 3.0,
    }
}

/// The energy of a solve's error, as a part of the square of the mean product, for each node.
const TOLERANCE: f64 = 1e-3;
/// A tight arc's slacks fall at every step, while the others' settle.
const TIGHT_GROWTH: f64 = 1.1;

/// Zero potentials, and slacks of about twice the norm of the costs.
pub(super) fn start(iterate: &mut Iterate, context: &mut Context) -> Result<(), Halt> {
    let arcs = &mut iterate.arcs;
    let mut squares = 1.0;
    context.for_each(arcs.len(), |arc| {
        squares += arcs[arc].reduced_cost * arcs[arc].reduced_cost
    })?;
    let slack = 2.0 * f64::sqrt(squares);
    iterate.gap = 0.0;
    context.for_each(arcs.len(), |index| {
        let arc = &mut arcs[index];
        (arc.lower_slack, arc.upper_slack) = (arc.reduced_cost + slack, slack);
        weigh(arc);
        iterate.gap += arc.room * slack;
    })
}

fn weigh(arc: &mut Arc) {
    let weight = 1.0 / (arc.lower_slack * arc.lower_slack + arc.upper_slack * arc.upper_slack);
    arc.seems_tight = weight > TIGHT_GROWTH * arc.weight;
    arc.weight = weight;
}

/// The flow and the room that are estimated for a change in potential of `across`.
fn estimate(arc: &Arc, across: f64) -> (f64, f64) {
    let capacity = arc.flow + arc.room;
    (
        arc.weight * (arc.upper_slack * arc.upper_slack * capacity + across),
        arc.weight * (arc.lower_slack * arc.lower_slack * capacity - across),
    )
}

pub(super) fn step(
    iterate: &mut Iterate,
    equations: &mut NormalEquations,
    steps: u32,
    context: &mut Context,
) -> Result<(), Halt> {
    let arcs = &mut iterate.arcs;
    equations.set_supply(&iterate.supply);
    context.for_each(arcs.len(), |arc| {
        arcs[arc].carry(estimate(&arcs[arc], 0.0).0, &mut equations.excess);
    })?;
    let product = iterate.gap / arcs.len().max(1) as f64;
    let nodes = iterate.supply.len().min(arcs.len()) as f64;
    equations.solve(arcs, TOLERANCE * product * product * nodes, context)?;

    // Each slack falls, relative to itself, at the rate of its product.
    let (mut fall, mut gap) = (f64::MIN_POSITIVE, 0.0);
    context.for_each(arcs.len(), |index| {
        let arc = &mut arcs[index];
        (arc.flow, arc.room) = estimate(arc, arc.across(&equations.solution));
        let (lower, upper) = (arc.flow * arc.lower_slack, arc.room * arc.upper_slack);
        fall = greater(greater(lower, upper), fall);
        gap += lower.abs() + upper.abs();
    })?;
    let length = step_fraction(steps) / fall;
    context.for_each(arcs.len(), |index| {
        let arc = &mut arcs[index];
        arc.lower_slack *= 1.0 - length * arc.flow * arc.lower_slack;
        arc.upper_slack *= 1.0 - length * arc.room * arc.upper_slack;
        arc.reduced_cost = arc.lower_slack - arc.upper_slack;
        weigh(arc);
    })?;
    iterate.move_potentials(length, &equations.solution);
    iterate.gap = gap;
    Ok(())
}
