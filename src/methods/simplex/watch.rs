//! Following a solve's pace, and starting again from a feasible flow if it has none.

use super::solve_watched;
use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::graph::{Point, Problem, Verdict};
use crate::methods::max_flow;
use crate::number::integer::{Int, Width};

/// A watch looks after each `1 / LOOKS` pivots a node.
const LOOKS: u64 = 16;
/// A solve is stuck if its first stretch routes less than one part in this many.
const STUCK: i128 = 500;
/// Sources and sinks are few if at most one node in this many is one.
const FEW_TERMINALS: usize = 400;

/// Sees the pace of each stretch of pivots, and may end the solve with `Halt::OverBudget`.
pub(crate) type Look<'a> = &'a mut dyn FnMut(Stretch) -> Result<(), Halt>;

pub(crate) struct Stretch {
    /// How much flow left the artificial arcs, and how much is still on them.
    pub(crate) routed: i128,
    pub(crate) unrouted: i128,
    /// The mean number of arcs on a pivot's cycle.
    pub(crate) cycle_length: u64,
}

pub(super) struct Watch<'a> {
    look: Option<Look<'a>>,
    interval: u64,
    pivots: u64,
    walked: u64,
    unrouted: i128,
}

impl<'a> Watch<'a> {
    pub(super) fn new(look: Option<Look<'a>>, nodes: usize, unrouted: i128) -> Self {
        let interval = if look.is_some() {
            nodes as u64 / LOOKS + 1
        } else {
            u64::MAX
        };
        Watch {
            look,
            interval,
            pivots: 0,
            walked: 0,
            unrouted,
        }
    }

    #[inline]
    pub(super) fn pivoted(
        &mut self,
        cycle_length: usize,
        unrouted: impl FnOnce() -> i128,
    ) -> Result<(), Halt> {
        self.pivots += 1;
        self.walked += cycle_length as u64;
        if self.pivots == self.interval
            && let Some(look) = &mut self.look
        {
            let unrouted = unrouted();
            look(Stretch {
                routed: self.unrouted - unrouted,
                unrouted,
                cycle_length: self.walked / self.pivots,
            })?;
            (self.pivots, self.walked, self.unrouted) = (0, 0, unrouted);
        }
        Ok(())
    }
}

pub(crate) fn has_few_terminals<W: Width>(problem: &Problem<W>) -> bool {
    let terminals = problem
        .supply
        .iter()
        .filter(|&&supply| supply != W::Sum::ZERO)
        .count();
    (1..=problem.nodes() / FEW_TERMINALS).contains(&terminals)
}

/// A cold solve of a problem with few terminals; `None` if `look` ends it.
///
/// Where the cheap paths are far too narrow for the supply, pivots spend their time on the flow
/// that is routed already. A maximum flow then makes a start that needs a tenth as many.
pub(crate) fn solve_or_restart<W: Width>(
    problem: &Problem<W>,
    look: Look,
    context: &mut Context,
) -> Result<Option<Verdict<W>>, Halt> {
    let mut is_stuck = None;
    let both = &mut |stretch: Stretch| match is_stuck
        .get_or_insert(stretch.routed * STUCK < stretch.unrouted)
    {
        true => Err(Halt::OverBudget),
        false => look(stretch),
    };
    let verdict = context.within(u64::MAX, |context| {
        solve_watched(problem, None, Some(both), context)
    })?;
    if is_stuck != Some(true) {
        return Ok(verdict);
    }
    let graph = max_flow::of_supplies(problem, context)?;
    if !graph.is_balanced() {
        return Ok(Some(Verdict::Infeasible));
    }
    let start = Point {
        flow: graph.flows(context)?,
        potential: memory::filled(problem.nodes(), W::Sum::ZERO)?,
    };
    drop(graph);
    solve_watched(problem, Some(start), None, context).map(Some)
}
