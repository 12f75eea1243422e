//! The relaxation method (Bertsekas and Tseng, "Relaxation methods for minimum cost ordinary and
//! generalized network flow problems", 1988).
//!
//! Invariant: no edge with room has a negative reduced cost; one of zero is *balanced*. Raising the
//! prices of a node set gains in the dual at a *slope*: the set's excess, less the room of the
//! balanced edges that leave it. An iteration grows a set from one node along balanced edges. While
//! the slope is positive it fills those edges and raises the prices; when it meets a deficit it
//! sends flow there. Deficits do the same in reverse.

mod ascent;

use super::pseudoflow::{self, DEFICIT, EXCESS};
use super::{Point, Problem, Verdict};
use crate::context::Context;
use crate::error::Halt;
use crate::integer::{Int, Width};
use ascent::Ascent;

pub(crate) fn solve<W: Width>(
    problem: &Problem<W>,
    start: Option<Point<W>>,
    context: &mut Context,
) -> Result<Verdict<W>, Halt> {
    let (graph, price) = pseudoflow::complementary(problem, start, context)?;
    let mut ascent = Ascent::new(graph, price)?;
    let is_feasible = relax(&mut ascent, context);
    ascent.report(context);
    if !is_feasible? {
        return Ok(Verdict::Infeasible);
    }
    Ok(Verdict::Optimal(ascent.into_point(context)?))
}

/// Iterates until the flow is conserved, or a set proves that it cannot be.
fn relax<W: Width>(ascent: &mut Ascent<W>, context: &mut Context) -> Result<bool, Halt> {
    while let Some(node) = ascent.next_unbalanced() {
        let is_feasible = if ascent.graph.excess[node] > W::Sum::ZERO {
            ascent.iterate::<EXCESS>(node, context)?
        } else {
            ascent.iterate::<DEFICIT>(node, context)?
        };
        if !is_feasible {
            return Ok(false);
        }
    }
    Ok(true)
}
