//! From an optimum of the clean problem back to the view's terms.

use super::build::is_open;
use super::survey::Survey;
use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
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
    let (mut objective, mut pressed, ceiling) = (Total::default(), None, survey.ceiling());
    let mut press = |index: usize, arc: Arc<T>| {
        if arc.limit().is_none() || pressed.is_none() {
            pressed = Some(index);
        }
    };
    let is_held = |open: usize, above: i128| {
        above == ceiling && problem.reduced_cost(open, &point.potential) < W::Sum::ZERO
    };
    if survey.is_plain {
        context.in_blocks(arcs.count(), |block| {
            for index in block.filter(|&arc| point.flow[arc] != W::ZERO) {
                let amount = point.flow[index].to_i128() * survey.amount_unit;
                if is_held(index, amount) && arcs.arc(index).span() > ceiling {
                    press(index, arcs.arc(index));
                }
                objective.add_product(amount, problem.cost[index].to_i128() * survey.cost_unit);
                flow.push(index, amount)?;
            }
            Ok(())
        })?;
    } else {
        let (mut open, mut endless) = (0, None);
        arcs.for_each(context, |index, arc| {
            let mut amount = arc.lower.wide();
            if is_open(arc) {
                let above = point.flow[open].to_i128() * survey.amount_unit;
                if is_held(open, above) && arc.span() > ceiling {
                    press(index, arc);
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
        pressed = endless.or(pressed);
    }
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
