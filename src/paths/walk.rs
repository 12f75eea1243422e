//! Following the flow until it ends or meets itself.
//!
//! The trail never holds a node twice. Each step that joins it leaves as part of a path or a cycle,
//! or empties its arc, so the work is proportional to the arcs plus the result. Each path or cycle
//! empties an arc, a source or a sink, so there are at most nodes + arcs of them.

use super::ledger::{Ledger, Rest};
use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::graph::NONE;

#[derive(Clone, Copy)]
pub(super) struct Step {
    pub(super) from: u32,
    pub(super) arc: u32,
    carrier: u32,
}

/// Takes the amount, the steps and the last node of a path or cycle.
type Deliver<'a> = dyn FnMut(i128, &[Step], u32) -> Result<(), Halt> + 'a;

#[derive(Clone, Copy, PartialEq)]
enum Goal {
    Paths,
    Cycles,
}

struct Walk<'a> {
    ledger: Ledger,
    trail: Vec<Step>,
    /// The place in the trail of the step that leaves each node, or `NONE`.
    place: Vec<u32>,
    /// How many of the carriers that leave each node are known to be empty.
    emptied: Vec<u32>,
    deliver: &'a mut Deliver<'a>,
}

/// Delivers paths and cycles until no flow is left.
pub(super) fn peel<'a>(
    ledger: Ledger,
    context: &mut Context,
    deliver: &'a mut Deliver<'a>,
) -> Result<(), Halt> {
    let nodes = ledger.outflow.len();
    let mut walk = Walk {
        ledger,
        trail: Vec::new(),
        place: context.filled(nodes, NONE)?,
        emptied: context.filled(nodes, 0)?,
        deliver,
    };
    for goal in [Goal::Paths, Goal::Cycles] {
        for start in 0..nodes as u32 {
            walk.drain(start, goal, context)?;
        }
    }
    Ok(())
}

impl Walk<'_> {
    /// Walks from `start` for as long as it has anything to give toward the goal.
    fn drain(&mut self, start: u32, goal: Goal, context: &mut Context) -> Result<(), Halt> {
        let mut node = start;
        while goal == Goal::Cycles || self.ledger.outflow[start as usize].units > 0 {
            context.spend(1)?;
            if self.place[node as usize] != NONE {
                self.take_cycle(node)?;
            } else if goal == Goal::Paths && self.ledger.outflow[node as usize].units < 0 {
                self.take_path(start, node)?;
                node = start;
            } else if let Some(carrier) = self.next_carrier(node) {
                node = self.advance(carrier)?;
            } else if let Some(step) = self.trail.pop() {
                // Flow that leads nowhere is the rounding error of doubles.
                self.ledger.carriers[step.carrier as usize].flow.units = 0;
                self.place[step.from as usize] = NONE;
                node = step.from;
            } else {
                break;
            }
        }
        Ok(())
    }

    fn next_carrier(&mut self, node: u32) -> Option<u32> {
        let emptied = &mut self.emptied[node as usize];
        loop {
            let carrier = *self.ledger.leaving.of(node).get(*emptied as usize)?;
            if self.ledger.carriers[carrier as usize].flow.units > 0 {
                return Some(carrier);
            }
            *emptied += 1;
        }
    }

    /// Adds a step to the trail, and gives the node that it reaches.
    fn advance(&mut self, carrier: u32) -> Result<u32, Halt> {
        let taken = &self.ledger.carriers[carrier as usize];
        let (from, arc) = (taken.from, taken.arc);
        self.place[from as usize] = self.trail.len() as u32;
        memory::push(&mut self.trail, Step { from, arc, carrier })?;
        Ok(taken.to)
    }

    fn take_path(&mut self, source: u32, sink: u32) -> Result<(), Halt> {
        let ends = [source, sink].map(|end| self.ledger.outflow[end as usize]);
        let amount = self.take_steps(0, &ends, sink)?;
        for end in [source, sink] {
            self.ledger.outflow[end as usize].take(amount);
        }
        Ok(())
    }

    /// Takes the end of the trail, which leaves `node` and has come back to it.
    fn take_cycle(&mut self, node: u32) -> Result<(), Halt> {
        let first = self.place[node as usize] as usize;
        let cycle = &mut self.trail[first..];
        let lowest = (0..cycle.len()).min_by_key(|&place| cycle[place].from);
        cycle.rotate_left(lowest.unwrap_or(0));
        let last = cycle[0].from;
        self.take_steps(first, &[], last).map(drop)
    }

    /// Delivers the trail from place `first` on, with as much flow as it and `limits` allow.
    fn take_steps(&mut self, first: usize, limits: &[Rest], last: u32) -> Result<Rest, Halt> {
        let (steps, carriers) = (&self.trail[first..], &mut self.ledger.carriers);
        let flows = steps
            .iter()
            .map(|step| &carriers[step.carrier as usize].flow);
        let least = flows.chain(limits).min_by_key(|rest| rest.units.abs());
        let amount = *least.ok_or(Halt::Fault("a path has no arcs"))?;
        (self.deliver)(amount.units.abs(), steps, last)?;
        for step in self.trail.drain(first..) {
            carriers[step.carrier as usize].flow.take(amount);
            self.place[step.from as usize] = NONE;
        }
        Ok(amount)
    }
}
