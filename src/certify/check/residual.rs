//! The ways in which a feasible flow can still change.
//!
//! Two extra nodes stand for the `balance` option: a hub that feeds the sources, and one that
//! drains the sinks. Under `balance=exact` no step touches them.

use super::Data;
use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::graph::groups::Groups;
use crate::number::amount::Amount;
use crate::number::scalar::Scalar;
use crate::problem::outcome::SparseFlow;
use crate::problem::view::Arc;

/// A flow that keeps the bounds and the supplies.
pub(super) struct Flow<'a, T: Scalar> {
    pub(super) data: &'a Data<'a, T>,
    pub(super) amounts: &'a SparseFlow<T::Widened>,
    /// Outflow minus inflow at each node.
    pub(super) outflow: Vec<<T::Widened as Amount>::Sum>,
    /// A flow this close to a bound is at the bound.
    pub(super) slack: T::Widened,
}

/// A change of the flow on an arc, or of the net outflow of a node.
#[derive(Clone, Copy)]
pub(super) enum Step {
    Along(u32),
    Against(u32),
    SendMore(u32),
    SendLess(u32),
}

impl Default for Step {
    fn default() -> Self {
        Step::Along(0)
    }
}

impl<T: Scalar> Flow<'_, T> {
    pub(super) fn source_hub(&self) -> usize {
        self.outflow.len()
    }

    pub(super) fn sink_hub(&self) -> usize {
        self.outflow.len() + 1
    }

    pub(super) fn hub_of(&self, node: usize) -> usize {
        if self.data.arcs.supply(node) > T::default() {
            self.source_hub()
        } else {
            self.sink_hub()
        }
    }

    /// Whether an arc's flow can rise, and whether it can fall.
    #[inline]
    pub(super) fn room_on(&self, arc: Arc<T>, amount: T::Widened) -> (bool, bool) {
        (
            arc.limit().is_none_or(|upper| upper - amount > self.slack),
            amount - arc.lower.wide() > self.slack,
        )
    }

    /// The same for a node's net outflow.
    pub(super) fn room_at(&self, node: usize) -> (bool, bool) {
        let (net, (least, most)) = (
            T::Widened::total(self.outflow[node]),
            self.data.outflow_range(node),
        );
        (most - net > self.slack, net - least > self.slack)
    }

    /// Whether a node belongs to the hub, and has supply or demand left.
    pub(super) fn is_short(&self, node: usize, hub: usize) -> bool {
        let (can_rise, can_fall) = self.room_at(node);
        self.hub_of(node) == hub
            && if hub == self.source_hub() {
                can_rise
            } else {
                can_fall
            }
    }

    /// Where a step starts and ends, and what a unit of it loses.
    pub(super) fn route(&self, step: Step) -> (usize, usize, T::Widened) {
        match step {
            Step::Along(arc) => {
                let arc = self.data.arcs.arc(arc as usize);
                (arc.tail, arc.head, self.data.loss(arc.cost.wide()))
            }
            Step::Against(arc) => {
                let (tail, head, loss) = self.route(Step::Along(arc));
                (head, tail, -loss)
            }
            Step::SendMore(node) => (self.hub_of(node as usize), node as usize, Amount::ZERO),
            Step::SendLess(node) => (node as usize, self.hub_of(node as usize), Amount::ZERO),
        }
    }

    /// Calls `take` on each allowed step along or against an arc, with its start and end.
    pub(super) fn steps_on_arcs(
        &self,
        context: &mut Context,
        mut take: impl FnMut(Step, usize, usize) -> Result<(), Halt>,
    ) -> Result<(), Halt> {
        let mut amounts = self.amounts.dense();
        self.data.arcs.for_each(context, |index, arc| {
            let (can_rise, can_fall) = self.room_on(arc, amounts.next().unwrap_or_default());
            if can_rise {
                take(Step::Along(index as u32), arc.tail, arc.head)?;
            }
            if can_fall {
                take(Step::Against(index as u32), arc.head, arc.tail)?;
            }
            Ok(())
        })
    }

    /// The allowed steps with their ends, grouped by the node where they start.
    pub(super) fn residual(&self, context: &mut Context) -> Result<Groups<(Step, u32)>, Halt> {
        let mut steps = Vec::new();
        let mut take = |step, from, to| memory::push(&mut steps, (from as u32, (step, to as u32)));
        self.steps_on_arcs(context, &mut take)?;
        for node in 0..self.outflow.len() {
            let (can_rise, can_fall) = self.room_at(node);
            if can_rise {
                take(Step::SendMore(node as u32), self.hub_of(node), node)?;
            }
            if can_fall {
                take(Step::SendLess(node as u32), node, self.hub_of(node))?;
            }
        }
        Groups::new(
            self.sink_hub() + 1,
            steps.len(),
            context,
            |step| steps[step].0,
            |step| steps[step].1,
        )
    }
}
