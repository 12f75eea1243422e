//! What a solve gives back.

use crate::base::error::Halt;
use crate::base::memory;
use crate::base::statistics::Statistics;
use crate::number::amount::Value;
use std::ops::Range;

/// The outcome of a solve, and what it took.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Answer<V: Value> {
    /// The result with its proof.
    pub outcome: Outcome<V>,
    /// The method that ran, its times and its counts.
    pub statistics: Statistics,
}

/// How a solve ended.
#[derive(Clone, Debug)]
pub enum Outcome<V: Value> {
    /// A cheapest flow (a dearest one under `maximize`), with the potentials that prove it.
    Optimal(Solution<V>),
    /// No flow meets the supplies and bounds. The witness is a set of nodes whose net supply lies
    /// outside what its boundary arcs can carry.
    Infeasible(Witness),
    /// The cost has no lower limit. The witness is a cycle of unlimited arcs with negative cost.
    Unbounded(Witness),
    /// The time limit passed or the observer cancelled.
    Stopped,
}

/// The proof that a problem has no optimum.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Witness {
    /// The nodes in rising order, or the arcs in the cycle's order, counted from the network's base.
    pub members: Vec<i32>,
    /// The proof in words.
    pub message: String,
}

/// An optimal flow and its potentials.
#[derive(Clone, Debug)]
pub struct Solution<V: Value> {
    pub(crate) flow: SparseFlow<V>,
    pub(crate) potential: Vec<V>,
    pub(crate) objective: V::Objective,
    pub(crate) left: Left<V>,
}

/// What the `balance` option left unrouted.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Left<V> {
    pub(crate) supply: V,
    pub(crate) demand: V,
}

impl<V: Value> Solution<V> {
    /// The sum of `cost * flow`.
    pub fn objective(&self) -> V::Objective {
        self.objective
    }

    /// The flow on every arc, in input order.
    pub fn flows(&self) -> impl ExactSizeIterator<Item = V> + '_ {
        self.flow.dense()
    }

    /// The potential of every node: `reduced cost = cost - potential[tail] + potential[head]`.
    pub fn potentials(&self) -> &[V] {
        &self.potential
    }

    /// The supply that stays at its sources. It is zero under `balance=exact`.
    pub fn surplus(&self) -> V {
        self.left.supply
    }

    /// The demand that is not met. It is zero unless `balance=partial`.
    pub fn shortfall(&self) -> V {
        self.left.demand
    }

    /// An optimum that leaves nothing unrouted.
    pub(crate) fn new(flow: SparseFlow<V>, potential: Vec<V>, objective: V::Objective) -> Self {
        Solution {
            flow,
            potential,
            objective,
            left: Left::default(),
        }
    }

    pub(crate) fn as_start(&self) -> Start<'_, V> {
        Start {
            flow: Some(&self.flow),
            potential: Some(&self.potential),
        }
    }
}

/// The arcs that carry flow, in rising order. On a dense problem they are very few.
#[derive(Clone, Debug, Default)]
pub(crate) struct SparseFlow<V> {
    pub(crate) arcs: usize,
    index: Vec<u32>,
    amount: Vec<V>,
}

impl<V: Copy + Default + PartialEq> SparseFlow<V> {
    /// The zero flow on a network with this many arcs.
    pub(crate) fn new(arcs: usize) -> Self {
        SparseFlow {
            arcs,
            index: Vec::new(),
            amount: Vec::new(),
        }
    }

    /// Sets the flow on an arc that comes after all those set so far.
    #[inline]
    pub(crate) fn push(&mut self, arc: usize, amount: V) -> Result<(), Halt> {
        debug_assert!(self.index.last().is_none_or(|&last| (last as usize) < arc));
        if amount != V::default() {
            memory::push(&mut self.index, arc as u32)?;
            memory::push(&mut self.amount, amount)?;
        }
        Ok(())
    }

    pub(crate) fn copied(&self) -> Result<Self, Halt> {
        Ok(SparseFlow {
            arcs: self.arcs,
            index: memory::copied(&self.index)?,
            amount: memory::copied(&self.amount)?,
        })
    }

    pub(crate) fn get(&self, arc: usize) -> V {
        let place = self.index.binary_search(&(arc as u32));
        place.map_or(V::default(), |place| self.amount[place])
    }

    /// Makes room for `count` calls of `push`.
    pub(crate) fn with_room(arcs: usize, count: usize) -> Result<Self, Halt> {
        Ok(SparseFlow {
            arcs,
            index: memory::reserved(count)?,
            amount: memory::reserved(count)?,
        })
    }

    /// Drops the arcs from `arcs` on.
    pub(crate) fn truncate(&mut self, arcs: usize) {
        let kept = self.carried_in(0..arcs).len();
        self.index.truncate(kept);
        self.amount.truncate(kept);
        self.arcs = arcs;
    }

    pub(crate) fn carried(&self) -> impl ExactSizeIterator<Item = (usize, V)> + Clone + '_ {
        self.carried_in(0..usize::MAX)
    }

    pub(crate) fn carried_in(
        &self,
        range: Range<usize>,
    ) -> impl ExactSizeIterator<Item = (usize, V)> + Clone + '_ {
        let [start, end] = [range.start, range.end]
            .map(|bound| self.index.partition_point(|&arc| (arc as usize) < bound));
        let pairs = self.index[start..end].iter().zip(&self.amount[start..end]);
        pairs.map(|(&arc, &amount)| (arc as usize, amount))
    }

    pub(crate) fn dense(&self) -> impl ExactSizeIterator<Item = V> + Clone + '_ {
        self.dense_in(0..self.arcs)
    }

    pub(crate) fn dense_in(
        &self,
        range: Range<usize>,
    ) -> impl ExactSizeIterator<Item = V> + Clone + '_ {
        let mut carried = self.carried_in(range.clone()).peekable();
        range.map(move |arc| {
            carried
                .next_if(|next| next.0 == arc)
                .map_or(V::default(), |next| next.1)
        })
    }
}

/// A hint for a solve, in the network's own terms.
///
/// Any values will do. Arcs and nodes past the end of the hint count as zero.
#[derive(Clone, Copy, Default)]
pub(crate) struct Start<'a, V> {
    pub(crate) flow: Option<&'a SparseFlow<V>>,
    pub(crate) potential: Option<&'a [V]>,
}

/// An outcome on its way back to the caller, with nodes and arcs counted from 0.
pub(crate) enum Finding<V: Value> {
    Optimal(Solution<V>),
    /// The nodes of a cut, in rising order.
    Infeasible(Vec<u32>),
    /// The arcs of a cycle, in its order.
    Unbounded(Vec<u32>),
}
