//! Mehrotra's predictor-corrector step, from a start that need not be feasible.
//!
//! Newton's method aims `flow * lower_slack` and `room * upper_slack` at targets `t` and `t'`.
//! With `weight = 1 / (lower_slack / flow + upper_slack / room)`, the flow then changes by
//! `weight * (across - reduced_cost + t / flow - t' / room)`, where `across` is the change in
//! potential across the arc. Conservation gives the normal equations for that.

use super::iterate::{Arc, Iterate, greater};
use super::normal::NormalEquations;
use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;

/// The part of the way to the boundary that a step goes.
const STEP_FRACTION: f64 = 0.99;
/// The energy of a solve's error, for each node, as a part of the mean product.
const PREDICTOR_TOLERANCE: f64 = 0.1;
const CORRECTOR_TOLERANCE: f64 = 3e-5;
/// The first products, as a multiple of the mean of cost times capacity.
const FIRST_PRODUCT: f64 = 2.0;
/// The least target, as a part of the mean product.
const LEAST_CENTRING: f64 = 1e-3;

/// Zero potentials, and the flows and slacks that make all products equal.
pub(super) fn start(iterate: &mut Iterate, context: &mut Context) -> Result<(), Halt> {
    let arcs = &mut iterate.arcs;
    let mut total = 1.0;
    context.for_each(arcs.len(), |arc| {
        total += arcs[arc].reduced_cost.abs() * arcs[arc].room
    })?;
    let product = FIRST_PRODUCT * total / arcs.len() as f64;
    iterate.gap = 0.0;
    context.for_each(arcs.len(), |index| {
        let arc = &mut arcs[index];
        // The root of `product / near - product / (capacity - near) = |cost|`.
        let pull = arc.reduced_cost.abs() * arc.room / (2.0 * product);
        let near = arc.room / (1.0 + pull + (1.0 + pull * pull).sqrt());
        let far = arc.room - near;
        (arc.flow, arc.room) = if arc.reduced_cost < 0.0 {
            (far, near)
        } else {
            (near, far)
        };
        (arc.lower_slack, arc.upper_slack) = (product / arc.flow, product / arc.room);
        iterate.gap += weigh(arc);
    })
}

/// Sets the arc's weight, and returns its part of the gap.
#[inline]
fn weigh(arc: &mut Arc) -> f64 {
    let weight = arc.flow * arc.room / (arc.lower_slack * arc.room + arc.upper_slack * arc.flow);
    arc.seems_tight = weight > arc.weight;
    arc.weight = weight;
    arc.flow * arc.lower_slack + arc.room * arc.upper_slack
}

/// A direction for one arc.
#[derive(Clone, Copy)]
struct Change {
    flow: f64,
    lower_slack: f64,
    upper_slack: f64,
}

pub(super) fn step(
    iterate: &mut Iterate,
    equations: &mut NormalEquations,
    context: &mut Context,
) -> Result<(), Halt> {
    let mut changes = memory::reserved(iterate.arcs.len())?;
    let products = (2 * iterate.arcs.len()).max(1) as f64;
    let energy = iterate.gap / products * iterate.supply.len().min(iterate.arcs.len()) as f64;

    equations.set_supply(&iterate.supply);
    context.for_each(iterate.arcs.len(), |index| {
        let arc = &iterate.arcs[index];
        arc.carry(
            arc.flow - arc.weight * arc.reduced_cost,
            &mut equations.excess,
        );
    })?;
    equations.solve(&iterate.arcs, PREDICTOR_TOLERANCE * energy, context)?;
    let (shrinkage, length) = predict(iterate, &equations.solution, &mut changes, context)?;

    let target =
        (shrinkage * shrinkage * shrinkage).clamp(LEAST_CENTRING, 1.0) * iterate.gap / products;
    // After a short predictor its second-order term is far too large, and would raise the gap.
    let damp = f64::min(1.0, 2.0 * length);
    context.for_each(iterate.arcs.len(), |index| {
        let (arc, change) = (&iterate.arcs[index], &mut changes[index]);
        // Until `correct`, the slacks' fields hold `t / flow` and `t' / room`.
        change.lower_slack = (target - damp * change.flow * change.lower_slack) / arc.flow;
        change.upper_slack = (target + damp * change.flow * change.upper_slack) / arc.room;
        arc.carry(
            arc.weight * (change.lower_slack - change.upper_slack),
            &mut equations.excess,
        );
    })?;
    equations.solve(&iterate.arcs, CORRECTOR_TOLERANCE * energy, context)?;
    let (primal, dual) = correct(&iterate.arcs, &equations.solution, &mut changes, context)?;

    iterate.move_potentials(dual, &equations.solution);
    let mut gap = 0.0;
    context.for_each(iterate.arcs.len(), |index| {
        let (arc, change) = (&mut iterate.arcs[index], changes[index]);
        arc.flow += primal * change.flow;
        arc.room -= primal * change.flow;
        arc.reduced_cost -= dual * arc.across(&equations.solution);
        arc.lower_slack += dual * change.lower_slack;
        arc.upper_slack += dual * change.upper_slack;
        gap += weigh(arc);
    })?;
    iterate.gap = gap;
    Ok(())
}

/// Finds the direction for zero targets, and returns the part of the gap that the longest step along
/// it leaves, and that step's length.
fn predict(
    iterate: &Iterate,
    potential_change: &[f64],
    changes: &mut Vec<Change>,
    context: &mut Context,
) -> Result<(f64, f64), Halt> {
    // The fastest relative falls, and the gap's terms in the two step lengths and their product.
    let (mut primal_fall, mut dual_fall) = (1.0, 1.0);
    let (mut by_primal, mut by_dual, mut by_both) = (0.0, 0.0, 0.0);
    context.for_each(iterate.arcs.len(), |index| {
        let arc = &iterate.arcs[index];
        let flow = arc.weight * (arc.across(potential_change) - arc.reduced_cost);
        let (flow_rise, room_fall) = (flow / arc.flow, flow / arc.room);
        let lower_slack = -arc.lower_slack * (1.0 + flow_rise);
        let upper_slack = -arc.upper_slack * (1.0 - room_fall);
        primal_fall = greater(greater(-flow_rise, room_fall), primal_fall);
        dual_fall = greater(1.0 + greater(flow_rise, -room_fall), dual_fall);
        by_primal += flow * (arc.lower_slack - arc.upper_slack);
        by_dual += arc.flow * lower_slack + arc.room * upper_slack;
        by_both += flow * (lower_slack - upper_slack);
        changes.push(Change {
            flow,
            lower_slack,
            upper_slack,
        });
    })?;
    let change = by_primal / primal_fall + (by_dual + by_both / primal_fall) / dual_fall;
    Ok((
        1.0 + change / iterate.gap,
        1.0 / (primal_fall * dual_fall).sqrt(),
    ))
}

/// Finds the direction for the targets in `changes`, and returns the primal and dual step lengths.
fn correct(
    arcs: &[Arc],
    potential_change: &[f64],
    changes: &mut [Change],
    context: &mut Context,
) -> Result<(f64, f64), Halt> {
    let (mut primal_fall, mut dual_fall) = (STEP_FRACTION, STEP_FRACTION);
    context.for_each(arcs.len(), |index| {
        let (arc, change) = (&arcs[index], &mut changes[index]);
        let pull = change.lower_slack - change.upper_slack - arc.reduced_cost;
        change.flow = arc.weight * (arc.across(potential_change) + pull);
        let (flow_rise, room_fall) = (change.flow / arc.flow, change.flow / arc.room);
        change.lower_slack -= arc.lower_slack * (1.0 + flow_rise);
        change.upper_slack -= arc.upper_slack * (1.0 - room_fall);
        let slack_fall = greater(
            -change.lower_slack / arc.lower_slack,
            -change.upper_slack / arc.upper_slack,
        );
        primal_fall = greater(greater(-flow_rise, room_fall), primal_fall);
        dual_fall = greater(slack_fall, dual_fall);
    })?;
    Ok((STEP_FRACTION / primal_fall, STEP_FRACTION / dual_fall))
}
