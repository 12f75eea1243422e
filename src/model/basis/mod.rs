//! An optimal basis from any optimum, whichever algorithm found it.
//!
//! An optimum need not be a vertex on either side. `vertex` moves the flow until the arcs between
//! their bounds form a forest. Every solve does that, since it costs next to nothing when they do
//! already. `span` then moves the potentials until tight arcs join that forest into one tree for
//! each component. That reads every arc, so it waits for the first getter that needs it.

mod forest;
mod link_cut;
mod ranges;
mod slack;
mod span;
mod vertex;

pub(super) use forest::Forest;
pub(super) use ranges::cost_ranges;
pub(super) use slack::{Position, Slacks};
pub(super) use vertex::move_to_vertex;

use super::arithmetic::{NOISE, bounds, oriented, reduced_cost};
use super::store::Store;
use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::graph::sets::Sets;
use crate::number::amount::Value;
use crate::problem::network::Number;
use crate::problem::outcome::{Solution, SparseFlow};

/// An arc's place in a basis.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(i32)]
pub enum ArcState {
    /// Outside the tree and at its lower bound, or closed.
    Lower = 0,
    /// In the tree.
    Basic = 1,
    /// Outside the tree and at its upper bound.
    Upper = 2,
}

/// A forest of arcs with zero reduced cost. Every other arc sits at a bound.
pub(super) struct Basis<V> {
    /// In rising order.
    tree: Vec<u32>,
    pub(super) potential: Vec<V>,
    /// False if rounding or overflow kept the flow from a vertex. Then only the potentials are of use.
    pub(super) fits_flow: bool,
    maximize: bool,
}

impl<V: Value> Basis<V> {
    /// The forest spans each component of the open arcs, unless the potentials are pinned or those
    /// of a spanning forest would not fit the caller's type. Then it is as large as they allow.
    pub(super) fn new<T: Number<Value = V>>(
        store: &Store<T>,
        solution: &Solution<V>,
        is_pinned: bool,
        maximize: bool,
        context: &mut Context,
    ) -> Result<Self, Halt> {
        let network = store.network();
        let slacks = Slacks::new(
            network,
            &solution.flow,
            &solution.potential,
            maximize,
            context,
        )?;
        let (mut trees, mut tree) = (Sets::new(network.nodes)?, memory::reserved(network.nodes)?);
        let mut take = |arc: usize| {
            let (tail, head) = network.ends(arc);
            let joins = trees.join(tail, head);
            if joins {
                tree.push(arc as u32);
            }
            joins
        };
        let mut fits_flow = true;
        context.for_each(network.arcs(), |arc| {
            fits_flow &= slacks.position(arc) != Position::Between || take(arc);
        })?;
        context.for_each(network.arcs(), |arc| {
            if slacks.edge(arc).is_some_and(|edge| edge.slack == V::ZERO) {
                take(arc);
            }
        })?;
        let mut moved = None;
        if !is_pinned && tree.len() + 1 < network.nodes {
            let (joins, shift) = span::join_trees(store, &slacks, trees, context)?;
            moved = slacks.shifted_potentials(shift, context)?;
            if moved.is_some() {
                tree.extend(joins);
            }
        }
        tree.sort_unstable();
        let potential = moved.map_or_else(|| memory::copied(&solution.potential), Ok)?;
        Ok(Basis {
            tree,
            potential,
            fits_flow,
            maximize,
        })
    }

    /// A closed arc is `Lower`. An open one with equal bounds is at the one that its cost prefers.
    pub(super) fn states<T: Number<Value = V>>(
        &self,
        store: &Store<T>,
        flow: &SparseFlow<V>,
    ) -> impl ExactSizeIterator<Item = ArcState> {
        let network = store.network();
        let mut tree = self.tree.iter().peekable();
        flow.dense().enumerate().map(move |(arc, amount)| {
            let (lower, upper) = bounds(&network, arc);
            let is_full = if lower == upper {
                let reduced = reduced_cost(&network, &self.potential, arc, NOISE);
                store.is_open(arc) && oriented(reduced, self.maximize) < V::ZERO
            } else {
                upper - amount < amount - lower
            };
            match tree.next_if_eq(&&(arc as u32)) {
                Some(_) => ArcState::Basic,
                None if is_full => ArcState::Upper,
                None => ArcState::Lower,
            }
        })
    }
}
