//! The ways in which a feasible flow can still change.
//!
//! Two extra nodes stand for the `balance` option: a hub that feeds the sources, and one that
//! drains the sinks. Under `balance=exact` no step touches them.

use super::Data;
use crate::base::error::Halt;
use crate::base::memory;
use crate::problem::network::Number;

/// A flow that keeps the bounds and the supplies.
pub(super) struct Flow<'a, T: Number> {
    pub(super) data: &'a Data<'a, T>,
    pub(super) amounts: &'a [T::Value],
    /// Outflow minus inflow at each node.
    pub(super) outflow: Vec<T::Value>,
    /// A flow this close to a bound is at the bound.
    pub(super) slack: T::Value,
}

/// A change of the flow on an arc, or of the net outflow of a node.
#[derive(Clone, Copy)]
pub(super) enum Step {
    Along(u32),
    Against(u32),
    SendMore(u32),
    SendLess(u32),
}

impl<T: Number> Flow<'_, T> {
    pub(super) fn source_hub(&self) -> usize {
        self.outflow.len()
    }

    pub(super) fn sink_hub(&self) -> usize {
        self.outflow.len() + 1
    }

    pub(super) fn hub_of(&self, node: usize) -> usize {
        if self.data.network.supply_of(node) > T::default() {
            self.source_hub()
        } else {
            self.sink_hub()
        }
    }

    pub(super) fn allows(&self, step: Step) -> bool {
        let data = self.data;
        let range = |node: u32| {
            (
                self.outflow[node as usize],
                data.outflow_range(node as usize),
            )
        };
        match step {
            Step::Along(arc) => data
                .upper(arc as usize)
                .is_none_or(|upper| upper - self.amounts[arc as usize] > self.slack),
            Step::Against(arc) => {
                self.amounts[arc as usize] - data.lower(arc as usize) > self.slack
            }
            Step::SendMore(node) => {
                let (net, (_, most)) = range(node);
                most - net > self.slack
            }
            Step::SendLess(node) => {
                let (net, (least, _)) = range(node);
                net - least > self.slack
            }
        }
    }

    /// Where a step starts and ends, and what a unit of it costs.
    pub(super) fn route(&self, step: Step) -> (usize, usize, T::Value) {
        let free = T::Value::default();
        match step {
            Step::Along(arc) => {
                let (tail, head) = self.data.network.ends(arc as usize);
                (tail, head, self.data.cost(arc as usize))
            }
            Step::Against(arc) => {
                let (tail, head) = self.data.network.ends(arc as usize);
                (head, tail, -self.data.cost(arc as usize))
            }
            Step::SendMore(node) => (self.hub_of(node as usize), node as usize, free),
            Step::SendLess(node) => (node as usize, self.hub_of(node as usize), free),
        }
    }

    fn steps(&self) -> impl Iterator<Item = Step> {
        let on_arcs =
            (0..self.amounts.len() as u32).flat_map(|arc| [Step::Along(arc), Step::Against(arc)]);
        let at_nodes = (0..self.outflow.len() as u32)
            .flat_map(|node| [Step::SendMore(node), Step::SendLess(node)]);
        on_arcs.chain(at_nodes).filter(|&step| self.allows(step))
    }
}

/// The allowed steps, grouped by the node where they start.
pub(super) struct Residual {
    first: Vec<u32>,
    steps: Vec<Step>,
}

impl Residual {
    pub(super) fn new<T: Number>(flow: &Flow<T>) -> Result<Self, Halt> {
        let nodes = flow.sink_hub() + 1;
        let mut first = memory::filled(nodes + 1, 0u32)?;
        flow.steps().for_each(|step| first[flow.route(step).0] += 1);
        for node in 0..nodes {
            first[node + 1] += first[node];
        }
        let mut steps = memory::filled(first[nodes] as usize, Step::Along(0))?;
        for step in flow.steps() {
            let place = &mut first[flow.route(step).0];
            *place -= 1;
            steps[*place as usize] = step;
        }
        Ok(Residual { first, steps })
    }

    pub(super) fn nodes(&self) -> usize {
        self.first.len() - 1
    }

    pub(super) fn leaving(&self, node: usize) -> &[Step] {
        &self.steps[self.first[node] as usize..self.first[node + 1] as usize]
    }
}
