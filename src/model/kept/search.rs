//! A shortest path on reduced costs, by Dijkstra's method from both ends at once.
//!
//! A tree of the forest is crossed for nothing, so a side takes in a whole tree when it first meets
//! it, and labels the root at once. The sides then meet as soon as they touch the same tree, and a
//! search that cuts off a small part of a large tree costs only that part, as a dual pivot does.
//! The side that has taken on less work goes next, and each moves the potentials that it has passed.
//!
//! Of the many edges out of a large tree only the shortest few matter. So a side has a horizon,
//! which it draws in as its heap fills, and gives no label beyond it. If the search gets there
//! after all, the side scans its nodes again.

use super::lists::{Link, Node};
use super::{FREE, Kept, LIFTED, W, cost_of, edge_ends};
use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::graph::NONE;
use crate::graph::queue::Queue;
use crate::model::store::reserve;
use crate::number::word::Word;
use crate::problem::network::{Network, Number};

const FORWARD: usize = 0;
const BACKWARD: usize = 1;
/// In a heap, the entry of a label whose potential meets the end of its window.
const WIDEN: u32 = 1 << 31;
/// A node's label is a place among its side's labels, and this bit once its distance is final.
const SETTLED: u32 = 1 << 31;
pub(super) const UNLABELLED: u32 = !SETTLED;
/// The work of a node's scan, and of a label, in links read.
const SCAN_WORK: usize = 8;
const LABEL_WORK: usize = 3;
/// That of an arc that a widening reads in the model's own arrays.
const WIDENING_WORK: usize = 4;

/// The labels that are queued before the horizon is drawn in again: these, one for so many that the
/// side has, and these for each tree that it enters.
const ALLOWANCE: usize = 16;
const LABELS_PER_ALLOWANCE: usize = 16;
const ALLOWANCE_PER_TREE: usize = 6;

/// How a side entered a tree: by `edge`, from a node with the label `from`.
#[derive(Clone, Copy)]
struct Entry {
    edge: u32,
    from: u32,
}

const START: Entry = Entry {
    edge: NONE,
    from: NONE,
};

#[derive(Clone, Copy)]
struct Label<N> {
    distance: N,
    entry: Entry,
    node: u32,
}

struct Side<N> {
    labels: Vec<Label<N>>,
    /// The settled labels of the newest tree, and how many of them are scanned.
    tree: Vec<u32>,
    scanned: usize,
    /// The labels at the radius, which go first and in order, and how many of them are taken.
    ties: Vec<u32>,
    taken: usize,
    heap: Queue<N, u32>,
    /// Every node that is nearer has been scanned.
    radius: N,
    work: usize,
    horizon: N,
    /// The labels that may still be queued before the horizon is drawn in.
    allowance: usize,
    /// The sum and the number of the distances queued since it last moved.
    queued: (f64, f64),
}

impl<N: Word> Default for Side<N> {
    fn default() -> Self {
        Side {
            labels: Vec::new(),
            tree: Vec::new(),
            scanned: 0,
            ties: Vec::new(),
            taken: 0,
            heap: Queue::new(),
            radius: N::ZERO,
            work: 0,
            horizon: N::FAR,
            allowance: 0,
            queued: (0.0, 0.0),
        }
    }
}

impl<N: Word> Side<N> {
    #[inline(always)]
    fn label_of(&self, slot: u32) -> Option<&Label<N>> {
        self.labels.get((slot & !SETTLED) as usize)
    }

    #[inline(always)]
    fn queue(&mut self, distance: N, place: u32) -> Result<(), Halt> {
        if distance == self.radius {
            return memory::push(&mut self.ties, place);
        }
        if distance < self.horizon {
            self.queued = (self.queued.0 + distance.real(), self.queued.1 + 1.0);
            self.allowance = self.allowance.saturating_sub(1);
            if self.allowance == 0 {
                let mean = N::of_real(self.queued.0 / self.queued.1);
                if mean > self.radius {
                    self.horizon = self.horizon.lesser(mean);
                }
                self.allowance = ALLOWANCE + self.labels.len() / LABELS_PER_ALLOWANCE;
                self.queued = (0.0, 0.0);
            }
        }
        self.heap.push(distance, place)
    }
}

#[derive(Default)]
pub(super) struct Search<N: Word> {
    sides: [Side<N>; 2],
    /// The length of the best path so far, or the limit, and where that path's halves end.
    best: N,
    meeting: Option<[Entry; 2]>,
    node_work: usize,
    /// The edges by which the path that was found passes from tree to tree.
    pub(super) path: Vec<u32>,
}

pub(super) enum Found {
    /// The ends of `Search::path`.
    Path(usize, usize),
    /// No path is shorter than the limit.
    Nothing,
    /// No path exists, as these nodes have no edge out, or none in.
    Cut(Vec<u32>),
}

impl<N: Word> Search<N> {
    /// Gives a node a shorter distance on one side, and sees whether the other side is there.
    /// There must be room for a label.
    #[inline(always)]
    fn label(&mut self, side: usize, at: &mut Node<N>, label: Label<N>) -> u32 {
        let labels = &mut self.sides[side].labels;
        if at.label[side] == UNLABELLED {
            at.label[side] = labels.len() as u32;
            labels.push(label);
        } else {
            labels[at.label[side] as usize] = label;
        }
        if let Some(other) = self.sides[1 - side].label_of(at.label[1 - side])
            && label.distance + other.distance < self.best
        {
            self.best = label.distance + other.distance;
            let mut meeting = [other.entry; 2];
            meeting[side] = label.entry;
            self.meeting = Some(meeting);
        }
        at.label[side]
    }

    #[inline(always)]
    fn settle(&mut self, side: usize, at: &mut Node<N>, label: Label<N>) -> Result<(), Halt> {
        let place = self.label(side, at, label);
        at.label[side] |= SETTLED;
        memory::push(&mut self.sides[side].tree, place)
    }
}

impl<T: Number> Kept<T> {
    /// Looks for a path shorter than `limit`, and moves the potentials so that it has no length, or
    /// else so that the ends come nearer by `limit`. Without a limit the ends are an excess and a
    /// deficit, and any other may take the place of one of them.
    pub(super) fn find_path(
        &mut self,
        network: &Network<T>,
        ends: [usize; 2],
        limit: Option<W<T>>,
        context: &mut Context,
    ) -> Result<Found, Halt> {
        (self.search.best, self.search.meeting) =
            (limit.unwrap_or(W::<T>::LARGE + W::<T>::LARGE), None);
        self.search.node_work = SCAN_WORK + self.lists.mean_length();
        let found = self.grow_sides(network, ends, limit.is_none(), context);
        for (number, side) in self.search.sides.iter_mut().enumerate() {
            for label in side.labels.drain(..) {
                self.lists.nodes[label.node as usize].label[number] = UNLABELLED;
            }
            side.tree.clear();
            side.ties.clear();
            side.heap.clear();
            (side.horizon, side.allowance, side.queued) = (W::<T>::FAR, 0, (0.0, 0.0));
            (side.scanned, side.taken, side.work, side.radius) = (0, 0, 0, W::<T>::ZERO);
        }
        found
    }

    fn grow_sides(
        &mut self,
        network: &Network<T>,
        mut ends: [usize; 2],
        takes_any_end: bool,
        context: &mut Context,
    ) -> Result<Found, Halt> {
        for side in [FORWARD, BACKWARD] {
            self.enter_tree(side, ends[side], W::<T>::ZERO, START)?;
        }
        let mut side = FORWARD;
        loop {
            let [forward, backward] = &self.search.sides;
            if forward.radius + backward.radius >= self.search.best {
                break;
            }
            side = usize::from(backward.work < forward.work);
            let Some(place) = self.next_label(network, side, context)? else {
                continue;
            };
            let Label {
                node,
                entry,
                distance,
                ..
            } = self.search.sides[side].labels[place];
            if takes_any_end {
                let excess = self.excess[node as usize];
                if [-excess, excess][side] > W::<T>::ZERO {
                    let mut meeting = [START; 2];
                    (meeting[side], ends[1 - side]) = (entry, node as usize);
                    (self.search.best, self.search.meeting) = (distance, Some(meeting));
                    break;
                }
            }
            self.look_ahead(network, side);
            let work = match (side, self.lists.has_costs()) {
                (FORWARD, true) => self.scan::<FORWARD, true>(network, place)?,
                (FORWARD, false) => self.scan::<FORWARD, false>(network, place)?,
                (_, true) => self.scan::<BACKWARD, true>(network, place)?,
                (_, false) => self.scan::<BACKWARD, false>(network, place)?,
            } + std::mem::take(&mut self.forest.steps);
            self.search.sides[side].work += work / 2;
            context.spend(work)?;
        }
        if takes_any_end && self.search.meeting.is_none() {
            let labels = self.search.sides[side].labels.iter();
            return memory::collected(labels.map(|label| label.node)).map(Found::Cut);
        }
        let reach = self.search.sides[side].radius.lesser(self.search.best);
        let rest = self.search.best - reach;
        self.lift(side, reach)?;
        self.lift(1 - side, rest.lesser(self.search.sides[1 - side].radius))?;
        let Some(meeting) = self.search.meeting else {
            return Ok(Found::Nothing);
        };
        let Search { sides, path, .. } = &mut self.search;
        path.clear();
        for (side, mut entry) in meeting.into_iter().enumerate() {
            while entry.edge != NONE {
                memory::push(path, entry.edge)?;
                entry = sides[side].labels[entry.from as usize].entry;
            }
            if side == FORWARD {
                path.reverse();
            }
        }
        Ok(Found::Path(ends[FORWARD], ends[BACKWARD]))
    }

    /// The next label to scan. `None` after any other step, which may have ended the search.
    #[inline]
    fn next_label(
        &mut self,
        network: &Network<T>,
        number: usize,
        context: &mut Context,
    ) -> Result<Option<usize>, Halt> {
        let side = &mut self.search.sides[number];
        if let Some(&place) = side.tree.get(side.scanned) {
            side.scanned += 1;
            return Ok(Some(place as usize));
        }
        let place = if let Some(&place) = side.ties.get(side.taken) {
            side.taken += 1;
            place
        } else {
            let key = side
                .heap
                .peek()
                .map_or(side.horizon, |top| top.0.lesser(side.horizon));
            if key > side.radius {
                side.radius = key;
                return Ok(None);
            } else if key == side.horizon {
                side.tree.clear();
                reserve(&mut side.tree, side.labels.len())?;
                let slots = side
                    .labels
                    .iter()
                    .map(|label| self.lists.nodes[label.node as usize].label[number]);
                side.tree.extend(
                    slots
                        .filter(|slot| slot & SETTLED != 0)
                        .map(|slot| slot & !SETTLED),
                );
                (side.scanned, side.horizon, side.queued) = (0, W::<T>::FAR, (0.0, 0.0));
                side.allowance = side.labels.len();
                return Ok(None);
            }
            side.heap.pop().map_or(NONE, |top| top.1)
        };
        let label = side.labels[(place & !WIDEN) as usize];
        if place & WIDEN != 0 {
            let end = (label.node as usize, number);
            let work = self.lists.widen(network, self.sign, &mut self.state, end)?;
            self.search.sides[number].work += work;
            context.count("widenings", 1);
            context.spend(WIDENING_WORK * work)?;
            return Ok(Some((place & !WIDEN) as usize));
        }
        if self.lists.nodes[label.node as usize].label[number] & SETTLED == 0 {
            self.enter_tree(number, label.node as usize, label.distance, label.entry)?;
        }
        Ok(None)
    }

    #[inline]
    fn enter_tree(
        &mut self,
        side: usize,
        node: usize,
        distance: W<T>,
        entry: Entry,
    ) -> Result<(), Halt> {
        reserve(&mut self.search.sides[side].labels, 2)?;
        let root = self.forest.root(node);
        let label = |node: usize| Label {
            distance,
            entry,
            node: node as u32,
        };
        if root != node {
            self.search
                .label(side, &mut self.lists.nodes[root], label(root));
        }
        let work = self.forest.size(root) * self.search.node_work + self.lists.links(node).len();
        let own = &mut self.search.sides[side];
        own.tree.clear();
        (own.scanned, own.work) = (0, own.work + work);
        own.allowance += if entry.edge == NONE {
            2 * ALLOWANCE
        } else {
            ALLOWANCE_PER_TREE
        };
        self.search
            .settle(side, &mut self.lists.nodes[node], label(node))
    }

    /// A scan mostly waits for memory, so this asks for what the next two will probably read.
    #[inline]
    fn look_ahead(&self, network: &Network<T>, number: usize) {
        const MOST_LINKS: usize = 32;
        let side = &self.search.sides[number];
        let queued = side.tree[side.scanned..]
            .iter()
            .chain(&side.ties[side.taken..])
            .copied();
        let places = queued.chain(side.heap.peek().map(|top| top.1 & !WIDEN));
        let mut nodes = places.map(|place| side.labels[place as usize].node as usize);
        let (next, after) = (nodes.next(), nodes.next());
        after
            .into_iter()
            .chain(next)
            .for_each(|node| self.lists.prefetch(node));
        if let Some(node) = next.filter(|_| !self.lists.has_costs()) {
            for link in self.lists.links(node).iter().take(MOST_LINKS) {
                memory::prefetch(network.cost, link.edge as usize / 2);
                memory::prefetch(&self.lists.nodes, link.to as usize);
            }
        }
    }

    /// Labels the neighbours of a settled node, and gives the work.
    #[inline]
    fn scan<const SIDE: usize, const HAS_COSTS: bool>(
        &mut self,
        network: &Network<T>,
        place: usize,
    ) -> Result<usize, Halt> {
        let search = &mut self.search;
        let Label {
            distance,
            entry,
            node,
            ..
        } = search.sides[SIDE].labels[place];
        let radius = search.sides[SIDE].radius;
        if let Some(leeway) = self.lists.leeway(node as usize, SIDE)
            && distance + leeway < search.best
        {
            search.sides[SIDE]
                .heap
                .push(distance + leeway, place as u32 | WIDEN)?;
        }
        let (links, costs, nodes) = self.lists.at(node as usize);
        let (here, signs) = (nodes[node as usize].potential, [self.sign, -self.sign]);
        reserve(&mut search.sides[SIDE].labels, links.len())?;
        let mut work = SCAN_WORK + links.len();
        let states = &self.state[..network.cost.len()];
        let length = |there: &Node<W<T>>, entry: usize, arc: usize| {
            let cost = match HAS_COSTS {
                true => costs[entry],
                false => signs[links[entry].edge as usize & 1] * cost_of(network, arc),
            };
            let outward = cost - (here - there.potential);
            [outward, -outward][SIDE]
        };
        for first in (0..links.len()).step_by(64) {
            // Few links matter, and no branch could foretell which, so they are picked out first.
            let limits = [
                search.best.lesser(search.sides[SIDE].horizon) - distance,
                search.best - distance,
            ];
            let mut chosen = 0u64;
            for entry in (first..links.len().min(first + 64)).rev() {
                let Link { to, edge } = links[entry];
                let (arc, edge, there) =
                    (edge as usize / 2, edge ^ SIDE as u32, &nodes[to as usize]);
                let state = states[arc];
                let has_room = state >> (edge & 1) & 1 != 0;
                let limit = limits[usize::from(there.label[1 - SIDE] != UNLABELLED)];
                let is_short = length(there, entry, arc * usize::from(has_room)) < limit;
                let is_open = there.label[SIDE] & SETTLED == 0;
                chosen = 2 * chosen
                    + u64::from(is_open & (has_room & is_short | (state & FREE == FREE)));
            }
            while chosen != 0 {
                let link = first + chosen.trailing_zeros() as usize;
                let Link { to, edge } = links[link];
                chosen &= chosen - 1;
                work += LABEL_WORK;
                let (arc, edge, there) = (
                    edge as usize / 2,
                    edge ^ SIDE as u32,
                    &mut nodes[to as usize],
                );
                if states[arc] & FREE == FREE {
                    search.settle(
                        SIDE,
                        there,
                        Label {
                            distance,
                            entry,
                            node: to,
                        },
                    )?;
                    continue;
                }
                let distance = (distance + length(there, link, arc)).greater(radius);
                if search.sides[SIDE]
                    .label_of(there.label[SIDE])
                    .is_none_or(|known| distance < known.distance)
                {
                    let entry = Entry {
                        edge,
                        from: place as u32,
                    };
                    let place = search.label(
                        SIDE,
                        there,
                        Label {
                            distance,
                            entry,
                            node: to,
                        },
                    );
                    search.sides[SIDE].queue(distance, place)?;
                }
            }
        }
        Ok(work)
    }

    /// Raises the forward side's nodes, or lowers the backward side's, by what they lack of `reach`.
    fn lift(&mut self, side: usize, reach: W<T>) -> Result<(), Halt> {
        if reach <= W::<T>::ZERO {
            return Ok(());
        }
        let labels = &self.search.sides[side].labels;
        reserve(&mut self.journal.lifted, labels.len())?;
        for label in labels.iter().filter(|label| label.distance < reach) {
            let node = label.node as usize;
            let potential = &mut self.lists.nodes[node].potential;
            *potential = *potential + [reach - label.distance, label.distance - reach][side];
            self.is_lost |= potential.size() > self.precision.highest;
            if self.marks[node] & LIFTED == 0 {
                self.marks[node] |= LIFTED;
                self.journal.lifted.push(label.node);
            }
        }
        Ok(())
    }

    /// Where the path comes back to a tree that it has left, it stays in that tree.
    pub(super) fn drop_loops(&mut self, network: &Network<T>, start: usize) -> Result<(), Halt> {
        let (path, nodes) = (&mut self.search.path, &mut self.lists.nodes);
        let mut roots = memory::reserved(path.len() + 1)?;
        for step in 0..=path.len() {
            let edge = step.checked_sub(1).map(|step| path[step]);
            let root = self
                .forest
                .root(edge.map_or(start, |edge| edge_ends(network, edge).1));
            if nodes[root].label[FORWARD] == UNLABELLED {
                if let Some(edge) = edge {
                    path[roots.len() - 1] = edge;
                }
                nodes[root].label[FORWARD] = roots.len() as u32;
                roots.push(root);
            }
            for root in roots.drain(nodes[root].label[FORWARD] as usize + 1..) {
                nodes[root].label[FORWARD] = UNLABELLED;
            }
        }
        path.truncate(roots.len() - 1);
        roots
            .into_iter()
            .for_each(|root| nodes[root].label[FORWARD] = UNLABELLED);
        Ok(())
    }
}
