//! The solver state that a model keeps between solves, so that solving again costs only the change.
//!
//! The state is a flow within its bounds, and potentials that prove it optimal on every arc that is
//! not frozen. An edit freezes its arcs at their flows, and leaves a change of supply as an excess.
//! `mend` then thaws the arcs one at a time and routes the excesses, both along shortest paths, and
//! `check` proves the result from the journal of what has changed since the last optimum.
//!
//! The arcs between their bounds form a forest, so the flow is always a vertex. Costs and bounds
//! are read in the model's own arrays, and the forest holds the only flows that are stored.

mod build;
mod check;
mod cycles;
mod forest;
mod lists;
mod mend;
mod search;

pub(super) use check::Verdict;
pub(super) use mend::{Mended, Pace, blocks_much};

use super::store::reserve;
use crate::base::error::Halt;
use crate::base::memory;
use crate::number::amount::Amount;
use crate::number::word::{Narrow, Word};
use crate::problem::network::{Network, Number};
use crate::problem::outcome::{Solution, SparseFlow};
use check::{Precision, Totals};
use forest::Forest;
use lists::Lists;
use search::Search;

type W<T> = <<T as Number>::Value as Narrow>::Word;

/// The bits of an arc's state. An arc that both rises and falls is in the forest.
const RISES: u8 = 1;
const FALLS: u8 = 2;
const FREE: u8 = RISES | FALLS;
/// A frozen arc has no room. It loses that, and its place in the forest, as mending begins.
const FROZEN: u8 = 4;
/// The arc is in the journal.
const NOTED: u8 = 8;
/// The arc is in the lists of its ends.
const NEAR: u8 = 16;
/// The arc has been edited since the last optimum.
const EDITED: u8 = 32;

/// The bits of a node's marks. Each says that it is in the list of that name.
const SUPPLIED: u8 = 1;
const LIFTED: u8 = 2;
const UNBALANCED: u8 = 4;

/// The state takes edits of up to one arc in this many, or of `FEW_EDITS`. The journal of more
/// would outweigh the model, and a pass over all arcs costs little beside them.
const EDITED_SHARE: usize = 4;
const FEW_EDITS: usize = 256;

pub(super) struct Kept<T: Number> {
    /// What costs are multiplied by: -1 under `maximize`.
    sign: W<T>,
    state: Vec<u8>,
    lists: Lists<W<T>>,
    forest: Forest<W<T>>,
    excess: Vec<W<T>>,
    marks: Vec<u8>,
    /// The frozen arcs, each with its flow.
    frozen: Vec<(u32, W<T>)>,
    /// The nodes that may have an excess or a deficit.
    unbalanced: Vec<u32>,
    journal: Journal<T>,
    /// One bit for each arc that had a flow in the last optimum.
    used: Vec<u64>,
    /// The number of arcs at that time.
    solved_arcs: usize,
    totals: Totals<T>,
    precision: Precision<W<T>>,
    search: Search<W<T>>,
    /// False if no real arc has a negative cost or lower bound, so that no wide cycle is negative.
    has_negative_edges: bool,
    /// Whether a number has left its range or a step was cut short. Only the journal and the last
    /// optimum's flow can then be trusted.
    is_lost: bool,
}

/// What differs from the last optimum, as it was then.
#[derive(Default)]
struct Journal<T: Number> {
    arcs: Vec<Was<W<T>>>,
    supplied: Vec<(u32, T)>,
    /// The nodes whose potentials have moved.
    lifted: Vec<u32>,
}

#[derive(Clone, Copy)]
struct Was<N> {
    arc: u32,
    flow: N,
    cost: N,
}

/// The cost of an arc that is not frozen, which is known to fit.
#[inline(always)]
fn cost_of<T: Number>(network: &Network<T>, arc: usize) -> W<T> {
    network.cost[arc].to_value().word()
}

#[inline(always)]
fn bounds_of<T: Number>(network: &Network<T>, arc: usize) -> (W<T>, W<T>) {
    let clamped = |bound: T| bound.to_value().clamped();
    let upper = network.upper_of(arc).map_or(W::<T>::FAR, clamped);
    (clamped(network.lower_of(arc)), upper)
}

/// An edge is an arc in one direction: twice its number, plus one if it runs against the arc.
#[inline(always)]
fn edge_ends<T: Number>(network: &Network<T>, edge: u32) -> (usize, usize) {
    let (tail, head) = network.ends(edge as usize / 2);
    if edge & 1 == 0 {
        (tail, head)
    } else {
        (head, tail)
    }
}

impl<T: Number> Kept<T> {
    pub(super) fn maximizes(&self) -> bool {
        self.sign < W::<T>::ZERO
    }

    /// Makes room to `freeze` this many arcs and to `resupply` this many nodes. Gives false if
    /// they are too many.
    pub(super) fn admit(&mut self, arcs: usize, nodes: usize) -> Result<bool, Halt> {
        if arcs > FEW_EDITS.max(self.state.len() / EDITED_SHARE) {
            return Ok(false);
        }
        reserve(&mut self.frozen, arcs)?;
        reserve(&mut self.journal.arcs, arcs)?;
        reserve(&mut self.journal.supplied, nodes)?;
        reserve(&mut self.unbalanced, nodes)?;
        Ok(true)
    }

    /// Comes before each edit of an arc.
    #[inline]
    pub(super) fn freeze(&mut self, network: &Network<T>, arc: usize) {
        let Some(&state) = self.state.get(arc).filter(|&&state| state & FROZEN == 0) else {
            return;
        };
        let flow = self.flow(network, arc);
        if state & NOTED == 0 {
            let (cost, arc) = (cost_of(network, arc), arc as u32);
            self.journal.arcs.push(Was { arc, flow, cost });
        }
        self.frozen.push((arc as u32, flow));
        self.state[arc] = state | FROZEN | NOTED | EDITED;
    }

    /// Comes before each edit of a supply.
    pub(super) fn resupply(&mut self, node: usize, old: T, new: T) {
        if node >= self.marks.len() {
            return;
        }
        if self.mark(node, SUPPLIED) {
            self.journal.supplied.push((node as u32, old));
        }
        if self.mark(node, UNBALANCED) {
            self.unbalanced.push(node as u32);
        }
        let change = (new.to_value() - old.to_value()).clamped();
        self.is_lost |= !self.precision.resolves(change);
        self.add_excess(node, change);
    }

    /// Whether the mark is new.
    #[inline]
    fn mark(&mut self, node: usize, mark: u8) -> bool {
        let is_new = self.marks[node] & mark == 0;
        self.marks[node] |= mark;
        is_new
    }

    #[inline]
    fn add_excess(&mut self, node: usize, amount: W<T>) {
        let excess = self.excess[node] + amount;
        let is_large = excess.size() > W::<T>::LARGE;
        self.is_lost |= is_large;
        let is_kept = !is_large && excess.size() > self.precision.dust;
        self.excess[node] = if is_kept { excess } else { W::<T>::ZERO };
    }

    /// The lower end of an arc of the forest.
    #[inline]
    fn child_of(&self, network: &Network<T>, arc: usize) -> usize {
        let (tail, head) = network.ends(arc);
        if self.forest.edge(tail) == Some(2 * arc as u32) {
            tail
        } else {
            head
        }
    }

    /// The flow on an arc that is not frozen.
    #[inline]
    pub(super) fn flow(&self, network: &Network<T>, arc: usize) -> W<T> {
        match self.state[arc] & FREE {
            FREE => self.forest.flow[self.child_of(network, arc)],
            FALLS => bounds_of(network, arc).1,
            _ => bounds_of(network, arc).0,
        }
    }

    #[inline]
    fn reduced_cost(&self, network: &Network<T>, arc: usize) -> W<T> {
        let (tail, head) = network.ends(arc);
        let nodes = &self.lists.nodes;
        self.sign * cost_of(network, arc) - (nodes[tail].potential - nodes[head].potential)
    }

    /// The flow of the last optimum, whatever has happened since.
    pub(super) fn last_flow(&self, network: &Network<T>) -> Result<SparseFlow<T::Value>, Halt> {
        let mut noted = memory::copied(&self.journal.arcs)?;
        noted.retain(|was| was.flow != W::<T>::ZERO);
        noted.sort_unstable_by_key(|was| was.arc);
        let (mut noted, mut flow) = (noted.iter().peekable(), SparseFlow::new(self.solved_arcs));
        for (place, &word) in self.used.iter().enumerate() {
            let mut bits = word;
            while bits != 0 {
                let arc = 64 * place + bits.trailing_zeros() as usize;
                bits &= bits - 1;
                let was = noted.next_if(|was| was.arc as usize == arc);
                let amount = was.map_or_else(|| self.flow(network, arc), |was| was.flow);
                flow.push(arc, T::Value::of_word(amount))?;
            }
        }
        Ok(flow)
    }

    /// The last optimum. Its potentials prove it only if the journal is empty.
    pub(super) fn solution(&self, network: &Network<T>) -> Result<Solution<T::Value>, Halt> {
        let signed = self
            .lists
            .nodes
            .iter()
            .map(|node| self.sign * node.potential);
        let least = signed.clone().fold(W::<T>::FAR, Word::lesser);
        let height = |potential| T::Value::of_word(potential - least + self.precision.floor);
        Ok(Solution {
            flow: self.last_flow(network)?,
            potential: memory::collected(signed.map(height))?,
            objective: self.objective(),
            left: Default::default(),
        })
    }

    pub(super) fn objective(&self) -> <T::Value as crate::Value>::Objective {
        T::Value::sum_of(self.totals.objective)
    }
}

fn is_exact<T: Number>() -> bool {
    T::Value::IS_EXACT
}
