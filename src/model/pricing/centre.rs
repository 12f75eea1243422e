//! Choosing, among the potentials that prove a flow, ones that hidden arcs are unlikely to violate.
//!
//! A degenerate optimum has many proofs, and a solver's lies in a corner of them, where rounds are
//! spent on arcs that change no flow. The greatest proof below the last round's potentials and the
//! least proof above them are each one search by Dijkstra's method. Proofs are closed under the
//! mean, even rounded down, and the mean of those two is as near as any in its farthest node.

use super::blur::Ceiling;
use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::graph::incidence::Incidence;
use crate::graph::queue::Queue;
use crate::model::arithmetic::oriented;
use crate::model::basis::{Position, Slacks};
use crate::number::amount::Amount;
use crate::number::scalar::extremes;
use crate::problem::network::{Network, Number};
use crate::problem::outcome::Solution;

/// Moves the potentials of `solution` towards `target`, which is zero past its end. If the target
/// is wider than the flow can need, they become as narrow as its proofs allow.
pub(super) fn approach<T: Number>(
    network: &Network<T>,
    solution: &mut Solution<T::Value>,
    target: &[T::Value],
    ceiling: Ceiling,
    context: &mut Context,
) -> Result<(), Halt> {
    // Potentials that a big cost once drove apart would stay so, and swallow the other costs.
    let (least, most) = extremes(target);
    let in_use = solution
        .flow
        .carried()
        .map(|(arc, _)| network.cost[arc].to_value());
    let needed: f64 = in_use.map(|cost| cost.approximate().abs()).sum();
    let target = if (most - least).approximate() <= needed {
        target
    } else {
        &[]
    };

    let maximize = context.options.maximize;
    let slacks = Slacks::new(
        *network,
        &solution.flow,
        &solution.potential,
        maximize,
        context,
    )?;
    let ends = |arc| (slacks.position(arc) != Position::Fixed).then(|| network.ends(arc));
    let incidence = Incidence::new(network.nodes, network.arcs(), ends, context)?;
    let wanted = (0..network.nodes)
        .map(|node| target.get(node).copied().unwrap_or_default() - solution.potential[node])
        .map(|rise| oriented(rise, maximize));
    let mut rise = memory::collected(wanted.clone())?;
    let mut fall = memory::collected(wanted.map(|rise| -rise))?;
    restrain(&mut rise, true, &slacks, &incidence, context)?;
    restrain(&mut fall, false, &slacks, &incidence, context)?;
    for (rise, fall) in rise.iter_mut().zip(fall) {
        *rise = (*rise - fall).divided(2);
    }
    release_full_arcs(&mut rise, &slacks, &incidence, context)?;
    // Beside a big M in use, the solver keeps most nodes near zero, and the mean would lift them.
    if let Some(potential) = slacks.shifted_potentials(rise, context)?
        && ceiling.passed_by(&potential) <= ceiling.passed_by(&solution.potential)
    {
        solution.potential = potential;
    }
    Ok(())
}

/// Cuts each node's rise, or each node's fall, to the most that the slacks allow.
fn restrain<T: Number>(
    movement: &mut [T::Value],
    is_rise: bool,
    slacks: &Slacks<T>,
    incidence: &Incidence,
    context: &mut Context,
) -> Result<(), Halt> {
    let mut queue = Queue::new();
    for (node, &amount) in movement.iter().enumerate() {
        context.spend(1)?;
        queue.push(amount, node)?;
    }
    while let Some((amount, node)) = queue.pop() {
        context.spend(1)?;
        if amount > movement[node] {
            continue;
        }
        context.spend(incidence.at(node).len())?;
        for arc in incidence.at(node) {
            let Some(edge) = slacks.edge(arc) else {
                continue;
            };
            let other = edge.from + edge.to - node;
            let holds_other =
                (edge.to == node) == is_rise || slacks.position(arc) == Position::Between;
            if holds_other && amount + edge.slack < movement[other] {
                movement[other] = amount + edge.slack;
                queue.push(movement[other], other)?;
            }
        }
    }
    Ok(())
}

/// Lowers the tails of full arcs and raises their heads, each as far as it can go alone.
///
/// An upper bound that the supplies imply then leaves its arc no negative reduced cost. So the arc
/// cannot hide a new one from a callback that offers only its best.
fn release_full_arcs<T: Number>(
    shift: &mut [T::Value],
    slacks: &Slacks<T>,
    incidence: &Incidence,
    context: &mut Context,
) -> Result<(), Halt> {
    if slacks.network.upper.is_none() {
        return Ok(());
    }
    for is_rise in [false, true] {
        for node in 0..shift.len() {
            context.spend(incidence.at(node).len() + 1)?;
            let holders = incidence.at(node).filter_map(|arc| {
                let (position, edge) = (slacks.position(arc), slacks.edge(arc)?);
                let slack = edge.slack - (shift[edge.from] - shift[edge.to]);
                ((edge.from == node) == is_rise || position == Position::Between)
                    .then_some((position, slack))
            });
            let (has_full_arc, room) =
                holders.fold((false, T::Value::HUGE), |(has, room), (position, slack)| {
                    (has || position == Position::Upper, room.at_most(slack))
                });
            if has_full_arc && room > Amount::ZERO {
                shift[node] = shift[node] + if is_rise { room } else { -room };
            }
        }
    }
    Ok(())
}
