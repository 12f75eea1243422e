//! From an optimum of the clean problem back to the view's terms.

use super::build::is_open;
use super::survey::Survey;
use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::{memory, vector};
use crate::graph::{Point, Problem};
use crate::number::integer::{Int, Width};
use crate::number::scalar::extremes;
use crate::number::total::Total;
use crate::problem::outcome::{Solution, SparseFlow};
use crate::problem::view::{Arc, Arcs};
use crate::stages::Whole;

/// The solution, with the least potential zero; and an arc that only the ceiling holds back, if
/// there is one. An unlimited arc is preferred, since it may lie on a cycle that is a proof.
pub(super) fn solution<T: Whole, W: Width>(
    arcs: &dyn Arcs<T>,
    survey: &Survey,
    problem: &Problem<W>,
    point: &Point<W>,
    context: &mut Context,
) -> Result<(Solution<i128>, Option<usize>), Halt> {
    let carrying = point.flow.iter().filter(|&&flow| flow != W::ZERO).count();
    let mut flow = SparseFlow::with_room(arcs.count(), carrying)?;
    let (objective, pressed) = match survey.is_plain {
        true => plain_flow(arcs, survey, problem, point, &mut flow, context)?,
        false => any_flow(arcs, survey, problem, point, &mut flow, context)?,
    };
    let least = extremes(&point.potential).0;
    let heights = point
        .potential
        .iter()
        .map(|&potential| (potential - least).to_i128() * survey.cost_unit);
    Ok((
        Solution::new(flow, memory::collected(heights)?, objective),
        pressed,
    ))
}

/// The flow's cost, and the arc that is held back.
type Restored = (Total, Option<usize>);

/// For a view whose arcs are the clean problem's. It reads only those that carry flow.
fn plain_flow<T: Whole, W: Width>(
    arcs: &dyn Arcs<T>,
    survey: &Survey,
    problem: &Problem<W>,
    point: &Point<W>,
    flow: &mut SparseFlow<i128>,
    context: &mut Context,
) -> Result<Restored, Halt> {
    context.in_blocks(arcs.count(), |block| {
        let (first, units) = (block.start, &point.flow[block]);
        let take =
            |place: usize| flow.push(first + place, units[place].to_i128() * survey.amount_unit);
        vector::for_each_where([units; 2], |units, _| units != W::ZERO, take)
    })?;
    let (ceiling, mut objective, mut pressed) = (survey.ceiling(), Total::default(), None);
    for (arc, amount) in flow.carried() {
        context.spend(1)?;
        objective.add_product(amount, problem.cost[arc].to_i128() * survey.cost_unit);
        if amount == ceiling {
            pressed = held(
                pressed,
                (arc, arcs.arc(arc)),
                ceiling,
                problem.reduced_cost(arc, &point.potential),
            );
        }
    }
    Ok((objective, pressed))
}

fn any_flow<T: Whole, W: Width>(
    arcs: &dyn Arcs<T>,
    survey: &Survey,
    problem: &Problem<W>,
    point: &Point<W>,
    flow: &mut SparseFlow<i128>,
    context: &mut Context,
) -> Result<Restored, Halt> {
    let (ceiling, mut objective, mut pressed) = (survey.ceiling(), Total::default(), None);
    let (mut open, mut endless) = (0, None);
    arcs.for_each(context, |index, arc| {
        let mut amount = arc.lower.wide();
        if is_open(arc) {
            let above = point.flow[open].to_i128() * survey.amount_unit;
            if above == ceiling {
                pressed = held(
                    pressed,
                    (index, arc),
                    ceiling,
                    problem.reduced_cost(open, &point.potential),
                );
            }
            (amount, open) = (amount + above, open + 1);
        } else if arc.cost < T::ZERO {
            endless = endless.or(arc.limit().is_none().then_some(index));
            amount = arc.limit().unwrap_or(amount);
        }
        if amount != 0 {
            objective.add_product(amount, arc.cost.wide());
        }
        flow.push(index, amount)
    })?;
    Ok((objective, endless.or(pressed)))
}

/// The better witness of `pressed` and an arc whose flow is at the ceiling.
fn held<T: Whole, S: Int>(
    pressed: Option<usize>,
    (index, arc): (usize, Arc<T>),
    ceiling: i128,
    reduced_cost: S,
) -> Option<usize> {
    let is_held = reduced_cost < S::ZERO && arc.span() > ceiling;
    match is_held && (arc.limit().is_none() || pressed.is_none()) {
        true => Some(index),
        false => pressed,
    }
}
