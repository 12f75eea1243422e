//! The caller's own start for the next solve. Any values will do: a bad hint costs only time.

use super::arithmetic::bounds;
use super::basis::{ArcState, Forest};
use super::edits::check_length;
use super::{Model, outside_a_solve};
use crate::base::context::Context;
use crate::base::error::{Error, Halt};
use crate::base::memory;
use crate::graph::sets::Sets;
use crate::number::amount::Amount;
use crate::problem::network::{Network, Number};
use crate::problem::outcome::{SparseFlow, Start};

pub(super) struct Hint<V> {
    flow: Option<SparseFlow<V>>,
    potential: Option<Vec<V>>,
}

impl<V> Hint<V> {
    pub(super) fn as_start(&self) -> Start<'_, V> {
        Start {
            flow: self.flow.as_ref(),
            potential: self.potential.as_deref(),
        }
    }
}

impl<T: Number> Model<T> {
    /// Starts the next solve from these flows and potentials; with neither, from nothing.
    pub fn set_start(
        &mut self,
        flow: Option<&[T]>,
        potential: Option<&[T::Value]>,
    ) -> Result<(), Error> {
        check_length("flow", flow, self.arcs())?;
        check_length("potential", potential, self.nodes())?;
        let flow = flow.map(|flow| sparse(flow.iter().map(|amount| amount.to_value())));
        let potential = potential.map(|given| memory::collected(given.iter().copied().map(finite)));
        self.hint = Some(Hint {
            flow: flow.transpose()?,
            potential: potential.transpose()?,
        });
        Ok(())
    }

    /// Starts the next solve from the flows and potentials that this basis has in today's network.
    pub fn set_basis(&mut self, states: &[ArcState]) -> Result<(), Error> {
        check_length("basis", Some(states), self.arcs())?;
        let network = self.store.network();
        self.hint = Some(outside_a_solve(|context| {
            basic_solution(&network, states, context)
        })?);
        Ok(())
    }
}

/// A basic arc that would close a cycle counts as one at its lower bound.
fn basic_solution<T: Number>(
    network: &Network<T>,
    states: &[ArcState],
    context: &mut Context,
) -> Result<Hint<T::Value>, Halt> {
    let mut excess =
        memory::collected((0..network.nodes).map(|node| network.supply_of(node).to_value()))?;
    let mut flow = memory::reserved(states.len())?;
    let (mut trees, mut tree) = (Sets::new(network.nodes)?, memory::reserved(network.nodes)?);
    for (arc, &state) in states.iter().enumerate() {
        let ((tail, head), (lower, upper)) = (network.ends(arc), bounds(network, arc));
        let amount = match state {
            ArcState::Basic if trees.join(tail, head) => {
                tree.push(arc as u32);
                Amount::ZERO
            }
            ArcState::Upper if upper < Amount::HUGE => upper,
            _ => lower,
        };
        flow.push(amount);
        excess[tail] = excess[tail] - amount;
        excess[head] = excess[head] + amount;
    }
    let forest = Forest::new(network, &tree, context)?;
    let mut potential = memory::filled(network.nodes, T::Value::ZERO)?;
    for branch in forest.branches() {
        potential[branch.node] =
            finite(potential[branch.parent] + branch.upward(network.cost[branch.arc].to_value()));
    }
    for branch in forest.branches().rev() {
        flow[branch.arc] = branch.upward(excess[branch.node]);
        excess[branch.parent] = excess[branch.parent] + excess[branch.node];
    }
    Ok(Hint {
        flow: Some(sparse(flow.into_iter())?),
        potential: Some(potential),
    })
}

fn sparse<V: Amount>(amounts: impl ExactSizeIterator<Item = V>) -> Result<SparseFlow<V>, Halt> {
    let mut flow = SparseFlow::new(amounts.len());
    for (arc, amount) in amounts.enumerate() {
        flow.push(arc, finite(amount))?;
    }
    Ok(flow)
}

fn finite<V: Amount>(value: V) -> V {
    if -V::HUGE < value && value < V::HUGE {
        value
    } else {
        V::ZERO
    }
}
