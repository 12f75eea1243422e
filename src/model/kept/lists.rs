//! The working set: for each node, the arcs that a search must look at.
//!
//! In a sparse network those are all arcs. In a dense one, each potential has a window, and an arc
//! is left out only if it is at its lower bound with `cost - top[tail] + bottom[head] >= 0`. So
//! while the potentials stay in their windows, the arcs that are left out need no look. A window
//! that is too small is widened, which reads the arcs of that one node.

use super::search::UNLABELLED;
use super::{FALLS, FREE, NEAR, RISES, cost_of};
use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::graph::groups::Groups;
use crate::graph::sampled;
use crate::model::store::{grow, reserve};
use crate::number::word::{Narrow, Word};
use crate::problem::network::{Network, Number};

/// A network is dense from this many arcs a node. Its lists then start with `NEAR_ARCS` a node.
const DENSE: usize = 20;
const NEAR_ARCS: usize = 3;
/// The reduced costs that are sampled for each one that the first windows should take in, and the
/// number of those.
const NEAR_SAMPLES: usize = 32;
/// A wider window takes in at least this many arcs.
const WIDENING: usize = 6;

/// All that a search reads of a node.
#[derive(Clone, Copy)]
pub(super) struct Node<N> {
    pub(super) potential: N,
    /// The node's label on each side of a search.
    pub(super) label: [u32; 2],
    first: u32,
    length: u32,
}

/// An edge out of a node.
#[derive(Clone, Copy, Default)]
pub(super) struct Link {
    pub(super) to: u32,
    pub(super) edge: u32,
}

#[derive(Default)]
pub(super) struct Lists<N> {
    pub(super) nodes: Vec<Node<N>>,
    /// Lists lie end to end up to `packed`. One that has grown lies beyond, with room up to a
    /// power of two.
    links: Vec<Link>,
    packed: usize,
    /// The cost of each link's edge, where few arcs are listed. Those lie far apart in the model.
    costs: Vec<N>,
    /// The top of each node's window, and its bottom negated. Empty if all arcs are listed.
    windows: Vec<[N; 2]>,
    /// The first `indexed` arcs, by tail and by head. Later arcs are always listed.
    index: Option<[Groups<u32>; 2]>,
    indexed: usize,
    indexed_nodes: usize,
}

impl<N: Word> Lists<N> {
    /// Adds nodes without arcs.
    pub(super) fn grow(&mut self, nodes: usize) -> Result<(), Halt> {
        if !self.windows.is_empty() {
            grow(&mut self.windows, nodes, [N::FAR; 2])?;
        }
        let lone = Node {
            potential: N::ZERO,
            label: [UNLABELLED; 2],
            first: 0,
            length: 0,
        };
        grow(&mut self.nodes, nodes, lone)
    }

    #[inline]
    pub(super) fn has_costs(&self) -> bool {
        !self.windows.is_empty()
    }

    /// The node's list, the costs from its start on if there are any, and all nodes.
    #[inline]
    pub(super) fn at(&mut self, node: usize) -> (&[Link], &[N], &mut [Node<N>]) {
        let (first, length) = (
            self.nodes[node].first as usize,
            self.nodes[node].length as usize,
        );
        let costs = self.costs.get(first..).unwrap_or_default();
        (&self.links[first..][..length], costs, &mut self.nodes)
    }

    /// Asks for the start of a node's list ahead of its scan.
    #[inline]
    pub(super) fn prefetch(&self, node: usize) {
        let first = self.nodes[node].first as usize;
        for place in [first, first + 8] {
            memory::prefetch(&self.links, place);
            if self.has_costs() {
                memory::prefetch(&self.costs, place);
            }
        }
    }

    #[inline]
    pub(super) fn links(&self, node: usize) -> &[Link] {
        let Node { first, length, .. } = self.nodes[node];
        &self.links[first as usize..][..length as usize]
    }

    pub(super) fn mean_length(&self) -> usize {
        self.packed / self.nodes.len().max(1)
    }

    /// How far a potential may rise (side 0) or fall (side 1) in its window.
    #[inline]
    pub(super) fn leeway(&self, node: usize, side: usize) -> Option<N> {
        let potential = self.nodes[node].potential;
        Some(self.windows.get(node)?[side] + [-potential, potential][side])
    }

    /// The arcs out of a node, unless its window shows that those left out have a reduced cost
    /// above `margin`.
    pub(super) fn arcs_in_doubt(&self, node: usize, margin: N) -> &[u32] {
        match (&self.index, self.leeway(node, 0)) {
            (Some(index), Some(leeway)) if leeway <= margin => index[0].of(node as u32),
            _ => &[],
        }
    }

    /// Whether an arc at its lower bound may be left out.
    #[inline]
    pub(super) fn covers(&self, arc: usize, (tail, head): (usize, usize), cost: N) -> bool {
        arc < self.indexed && cost >= self.windows[tail][0] + self.windows[head][1]
    }

    /// Whether lists that have grown take enough room to be worth a new start.
    pub(super) fn is_stale(&self, arcs: usize) -> bool {
        self.links.len() - self.packed > (arcs / 4).min(8 * self.packed) + 64
    }

    pub(super) fn enlist(
        &mut self,
        arc: usize,
        (tail, head): (usize, usize),
        cost: N,
        state: &mut u8,
    ) -> Result<(), Halt> {
        *state |= NEAR;
        if tail != head {
            self.append(tail, head, 2 * arc, cost)?;
            self.append(head, tail, 2 * arc + 1, -cost)?;
        }
        Ok(())
    }

    /// Takes the new cost of a listed arc.
    pub(super) fn recost(&mut self, arc: usize, (tail, head): (usize, usize), cost: N) {
        if !self.has_costs() {
            return;
        }
        for (node, cost) in [(tail, cost), (head, -cost)] {
            let place = self
                .links(node)
                .iter()
                .position(|link| link.edge as usize / 2 == arc);
            if let Some(place) = place {
                self.costs[self.nodes[node].first as usize + place] = cost;
            }
        }
    }

    fn append(&mut self, node: usize, to: usize, edge: usize, cost: N) -> Result<(), Halt> {
        let (first, length) = (
            self.nodes[node].first as usize,
            self.nodes[node].length as usize,
        );
        if first < self.packed || length == 0 || length.is_power_of_two() {
            let end = self.links.len();
            let room = (length + 1).next_power_of_two();
            u32::try_from(end + room).map_err(|_| Halt::OutOfMemory)?;
            grow(&mut self.links, end + room, Link::default())?;
            self.links.copy_within(first..first + length, end);
            if self.has_costs() {
                grow(&mut self.costs, end + room, N::ZERO)?;
                self.costs.copy_within(first..first + length, end);
            }
            self.nodes[node].first = end as u32;
        }
        let (to, edge) = (to as u32, edge as u32);
        let place = self.nodes[node].first as usize + length;
        self.links[place] = Link { to, edge };
        if let Some(slot) = self.costs.get_mut(place) {
            *slot = cost;
        }
        self.nodes[node].length += 1;
        Ok(())
    }

    /// Widens one side of a window, lists the arcs that it no longer covers, and gives the work.
    pub(super) fn widen<T: Number<Value: Narrow<Word = N>>>(
        &mut self,
        network: &Network<T>,
        sign: N,
        state: &mut [u8],
        (node, side): (usize, usize),
    ) -> Result<usize, Halt> {
        let arcs = self
            .index
            .as_ref()
            .map_or(&[][..], |index| index[side].of(node as u32));
        let (others, work) = ([network.head, network.tail][side], arcs.len());
        let mut limits = memory::reserved(work)?;
        for &arc in arcs {
            if state[arc as usize] & (NEAR | FREE) == RISES {
                let other = (others[arc as usize] - network.base) as usize;
                let cost = sign * cost_of(network, arc as usize);
                limits.push((cost - self.windows[other][1 - side], arc));
            }
        }
        let wanted = WIDENING.max(self.nodes[node].length as usize / 2);
        let mut end = N::FAR;
        if wanted < limits.len() {
            let last = select(&mut limits, wanted - 1, |limit| limit.0);
            let beyond = limits
                .iter()
                .map(|limit| limit.0)
                .filter(|&limit| limit > last);
            end = beyond.fold(end, N::lesser);
        }
        self.windows[node][side] = end;
        for (_, arc) in limits.into_iter().filter(|limit| limit.0 < end) {
            let arc = arc as usize;
            self.enlist(
                arc,
                network.ends(arc),
                sign * cost_of(network, arc),
                &mut state[arc],
            )?;
        }
        Ok(work)
    }

    /// Chooses the windows and the lists afresh.
    pub(super) fn relist<T: Number<Value: Narrow<Word = N>>>(
        &mut self,
        network: &Network<T>,
        sign: N,
        state: &mut [u8],
        context: &mut Context,
    ) -> Result<(), Halt> {
        let arcs = network.arcs();
        (self.links, self.costs, self.windows) = Default::default();
        if arcs >= DENSE * network.nodes.max(1) {
            let near = self.choose_near(network, sign, state, context)?;
            if near.len() <= arcs / 4 {
                self.pack(network, near.len(), |entry| near[entry] as usize, context)?;
                let cost = |link: &Link| {
                    [sign, -sign][link.edge as usize & 1] * cost_of(network, link.edge as usize / 2)
                };
                self.costs = memory::collected(self.links.iter().map(cost))?;
                return Ok(());
            }
        }
        (self.windows, self.index, self.indexed) = Default::default();
        state.iter_mut().for_each(|state| *state |= NEAR);
        self.pack(network, arcs, |arc| arc, context)
    }

    /// Gives all windows one width, from a sample of the reduced costs.
    fn choose_near<T: Number<Value: Narrow<Word = N>>>(
        &mut self,
        network: &Network<T>,
        sign: N,
        state: &mut [u8],
        context: &mut Context,
    ) -> Result<Vec<u32>, Halt> {
        let arcs = network.arcs();
        let cost = |arc: usize| sign * network.cost[arc].to_value().clamped();
        let share = arcs / (NEAR_ARCS * network.nodes);
        let mut sample = memory::collected((0..NEAR_SAMPLES * share).map(|draw| {
            let arc = sampled(draw, arcs);
            let (tail, head) = network.ends(arc);
            let reduced = cost(arc) - self.nodes[tail].potential + self.nodes[head].potential;
            if state[arc] & FREE == RISES && reduced > N::ZERO {
                reduced
            } else {
                N::LARGE
            }
        }))?;
        let width = select(&mut sample, NEAR_SAMPLES, |&reduced| reduced).lesser(N::LARGE);
        let top = N::of_real(width.real() / 2.0).lesser(width);
        let window = |node: &Node<N>| [node.potential + top, width - top - node.potential];
        self.windows = memory::collected(self.nodes.iter().map(window))?;

        if arcs > self.indexed + self.indexed / 16 {
            (self.index, self.indexed) = (None, arcs);
            let mut by = |ends: &[i32]| {
                let end = |arc: usize| (ends[arc] - network.base) as u32;
                Groups::new(network.nodes, arcs, context, end, |arc| arc as u32)
            };
            self.index = Some([by(network.tail)?, by(network.head)?]);
            self.indexed_nodes = network.nodes;
        }
        self.windows[self.indexed_nodes..].fill([N::FAR; 2]);
        let mut near = Vec::new();
        context.in_blocks(arcs, |block| {
            reserve(&mut near, block.len())?;
            for arc in block {
                state[arc] &= !NEAR;
                let is_covered = self.covers(arc, network.ends(arc), cost(arc));
                if state[arc] & FALLS != 0 || !is_covered && state[arc] & RISES != 0 {
                    state[arc] |= NEAR;
                    near.push(arc as u32);
                }
            }
            Ok(())
        })?;
        Ok(near)
    }

    fn pack<T: Number<Value: Narrow<Word = N>>>(
        &mut self,
        network: &Network<T>,
        count: usize,
        arc_at: impl Fn(usize) -> usize,
        context: &mut Context,
    ) -> Result<(), Halt> {
        let mut next = memory::filled(network.nodes, 0u32)?;
        context.for_each(count, |entry| {
            let (tail, head) = network.ends(arc_at(entry));
            next[tail] += u32::from(tail != head);
            next[head] += u32::from(tail != head);
        })?;
        let mut end = 0;
        for (node, next) in self.nodes.iter_mut().zip(&mut next) {
            (node.first, node.length) = (end, std::mem::replace(next, end));
            end += node.length;
        }
        self.packed = end as usize;
        self.links = context.filled(self.packed, Link::default())?;
        // Outgoing arcs come first, which makes the branches of a scan easier to predict.
        for against in 0..2 {
            context.for_each(count, |entry| {
                let edge = 2 * arc_at(entry) as u32 + against;
                let (from, to) = super::edge_ends(network, edge);
                if from != to {
                    self.links[next[from] as usize] = Link {
                        to: to as u32,
                        edge,
                    };
                    next[from] += 1;
                }
            })?;
        }
        Ok(())
    }
}

/// The key of this rank, counted from the least.
pub(super) fn select<X, N: Word>(items: &mut [X], rank: usize, key: impl Fn(&X) -> N) -> N {
    let order = |left: &X, right: &X| {
        key(left)
            .partial_cmp(&key(right))
            .unwrap_or(std::cmp::Ordering::Equal)
    };
    key(items.select_nth_unstable_by(rank, order).1)
}
