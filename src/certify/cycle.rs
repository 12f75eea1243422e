//! The cycle that proves a problem unbounded.

use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::graph::NONE;
use crate::graph::groups::Groups;
use crate::number::scalar::Scalar;
use crate::problem::outcome::SparseFlow;
use crate::problem::view::Arcs;

/// A cycle through the unlimited arc `pressed`, of unlimited arcs that carry more than their lower
/// bound, by breadth-first search.
///
/// Let the flow be optimal under a ceiling on all capacities, with `pressed` at the ceiling and of
/// negative reduced cost. No arc of the cycle has a positive reduced cost, so it is negative. And
/// there is such a cycle if the ceiling passes all that supplies and limited arcs can account for.
pub(crate) fn through<T: Scalar>(
    pressed: usize,
    arcs: &dyn Arcs<T>,
    flow: &SparseFlow<T::Widened>,
    context: &mut Context,
) -> Result<Option<Vec<u32>>, Halt> {
    let mut steps = Vec::new();
    let mut amounts = flow.dense();
    arcs.for_each(context, |index, arc| {
        if amounts.next() > Some(arc.lower.wide()) && arc.limit().is_none() {
            memory::push(
                &mut steps,
                [arc.tail, arc.head, index].map(|number| number as u32),
            )?;
        }
        Ok(())
    })?;
    let leaving = Groups::new(
        arcs.nodes(),
        steps.len(),
        context,
        |step| steps[step][0],
        |step| steps[step],
    )?;
    let closing = arcs.arc(pressed);
    let mut entering = memory::filled(arcs.nodes(), NONE)?;
    let mut queue = memory::reserved(arcs.nodes())?;
    entering[closing.head] = pressed as u32;
    queue.push(closing.head as u32);
    let mut done = 0;
    while entering[closing.tail] == NONE {
        let Some(&node) = queue.get(done) else {
            return Ok(None);
        };
        done += 1;
        context.spend(leaving.of(node).len() + 1)?;
        for &[_, head, arc] in leaving.of(node) {
            if entering[head as usize] == NONE {
                entering[head as usize] = arc;
                queue.push(head);
            }
        }
    }
    let (mut cycle, mut node) = (queue, closing.tail);
    cycle.clear();
    while cycle.last() != Some(&(pressed as u32)) {
        cycle.push(entering[node]);
        node = arcs.arc(entering[node] as usize).tail;
    }
    cycle.reverse();
    Ok(Some(cycle))
}
