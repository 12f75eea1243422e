//! The spanning tree, and the steps of a pivot.

use super::arcs::Arcs;
use super::thread::Thread;
use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::graph::{Imbalance, NONE, Point};
use crate::number::integer::{Int, Width};

pub(super) const ROOT: u32 = 0;

/// A node with the tree arc above it: all that a walk round a cycle reads.
#[derive(Clone, Copy, Default)]
pub(super) struct Branch<W> {
    pub(super) parent: u32,
    /// The number of nodes in the subtree.
    pub(super) size: u32,
    /// The room toward the parent, which is never zero, and from it.
    pub(super) up: W,
    pub(super) down: W,
}

/// The rest of what belongs to a node.
#[derive(Clone, Copy, Default)]
pub(super) struct Tag {
    /// The arc to the parent, or `NONE` if that is artificial.
    pub(super) arc: u32,
    /// The subtree's last node on the thread.
    pub(super) last: u32,
    /// The node's number in the problem.
    pub(super) name: u32,
}

pub(super) struct Basis<W: Width> {
    pub(super) arcs: Arcs<W>,
    pub(super) potential: Vec<W::Sum>,
    pub(super) branch: Vec<Branch<W>>,
    pub(super) tag: Vec<Tag>,
    pub(super) thread: Thread,
    /// The tree paths from the entering arc's tail and head up to, but without, their apex.
    paths: [Vec<u32>; 2],
    /// The runs visited since the nodes were last numbered.
    scatter: usize,
    /// How far the root's potential may move from zero.
    drift_limit: W::Sum,
    spare: Spare<W>,
}

/// The branches, tags and potentials that a renumbering writes, and the new number of each node.
type Spare<W> = (Vec<Branch<W>>, Vec<Tag>, Vec<<W as Width>::Sum>, Vec<u32>);

const TAIL_SIDE: usize = 0;
const HEAD_SIDE: usize = 1;

/// The cycle that an entering arc closes. Flow runs down the tail's path and up the head's.
pub(super) struct Cycle<W> {
    entering: usize,
    /// The entering arc's room.
    room: W,
    pub(super) amount: W,
    /// The side and the place on it of the node below the leaving arc; `None` if the entering arc
    /// itself blocks.
    leaving: Option<(usize, usize)>,
    lengths: [usize; 2],
}

impl<W> Cycle<W> {
    pub(super) fn length(&self) -> usize {
        self.lengths[TAIL_SIDE] + self.lengths[HEAD_SIDE]
    }
}

impl<W: Width> Basis<W> {
    /// Takes a tree whose nodes are numbered in preorder, in full.
    pub(super) fn new(arcs: Arcs<W>, branch: Vec<Branch<W>>, tag: Vec<Tag>) -> Result<Self, Halt> {
        let nodes = branch.len();
        Ok(Basis {
            arcs,
            potential: memory::filled(nodes, W::Sum::ZERO)?,
            branch,
            tag,
            thread: Thread::new(nodes)?,
            paths: [memory::filled(nodes, 0)?, memory::filled(nodes, 0)?],
            scatter: 0,
            drift_limit: W::Sum::MAX >> 3,
            spare: Default::default(),
        })
    }

    /// The flow on artificial arcs. Each has room for `W::MAX` less its flow, so its smaller room
    /// is its flow.
    pub(super) fn unrouted(&self) -> Imbalance {
        let mut left = Imbalance::default();
        for (_, branch) in self
            .tag
            .iter()
            .zip(&self.branch)
            .filter(|(tag, _)| tag.arc == NONE)
        {
            left.nodes += usize::from(branch.up.min(branch.down) > W::ZERO);
            if branch.down < branch.up {
                left.amount += branch.down.to_i128();
            }
        }
        left
    }

    /// Whether the tree is strongly feasible, and its arcs have zero reduced cost.
    pub(super) fn holds_invariant(&self) -> bool {
        self.tag
            .iter()
            .zip(&self.branch)
            .skip(1)
            .all(|(tag, branch)| {
                branch.up > W::ZERO
                    && branch.down >= W::ZERO
                    && (tag.arc == NONE
                        || self.arcs.reduced_cost(tag.arc as usize, &self.potential)
                            == W::Sum::ZERO)
            })
    }

    /// Computes the potentials from the tree. An artificial arc toward the root costs its node's
    /// `hint`, so the trees of a warm start keep their heights.
    pub(super) fn set_potentials(&mut self, penalty: W::Sum, hint: &[W::Sum]) {
        self.potential[ROOT as usize] = W::Sum::ZERO;
        let mut node = self.thread.next[ROOT as usize] as usize;
        while node != ROOT as usize {
            let (branch, arc) = (self.branch[node], self.tag[node].arc as usize);
            let rise = match arc == NONE as usize {
                true if branch.up < branch.down => -penalty,
                true => hint
                    .get(self.tag[node].name as usize)
                    .copied()
                    .unwrap_or_default(),
                false if self.arcs.tail[arc] == node as u32 => self.arcs.cost[arc].widen(),
                false => -self.arcs.cost[arc].widen(),
            };
            self.potential[node] = self.potential[branch.parent as usize] + rise;
            node = self.thread.next[node] as usize;
        }
    }

    /// Walks up from both ends of the entering arc, and finds the last blocking arc as seen from
    /// the apex in the direction of flow. That choice keeps the tree strongly feasible.
    #[inline]
    pub(super) fn find_cycle(&mut self, entering: usize, room: W) -> Cycle<W> {
        let (mut tail, mut head) = (self.arcs.tail[entering], self.arcs.head[entering]);
        let [tail_path, head_path] = &mut self.paths;
        let (mut at_tail, mut at_head) = (self.branch[tail as usize], self.branch[head as usize]);
        let (mut tail_length, mut head_length) = (0, 0);
        let (mut least_down, mut least_up) = ((W::MAX, 0), (W::MAX, 0));
        while tail != head {
            // An ancestor has the larger subtree, so the smaller one is not the apex.
            if at_tail.size < at_head.size {
                if at_tail.down < least_down.0 {
                    least_down = (at_tail.down, tail_length);
                }
                tail_path[tail_length] = tail;
                tail_length += 1;
                tail = at_tail.parent;
                at_tail = self.branch[tail as usize];
            } else {
                if at_head.up <= least_up.0 {
                    least_up = (at_head.up, head_length);
                }
                head_path[head_length] = head;
                head_length += 1;
                head = at_head.parent;
                at_head = self.branch[head as usize];
            }
        }
        let (mut amount, mut leaving) = (room, None);
        if least_down.0 < amount {
            (amount, leaving) = (least_down.0, Some((TAIL_SIDE, least_down.1)));
        }
        if least_up.0 <= amount {
            (amount, leaving) = (least_up.0, Some((HEAD_SIDE, least_up.1)));
        }
        Cycle {
            entering,
            room,
            amount,
            leaving,
            lengths: [tail_length, head_length],
        }
    }

    #[inline]
    pub(super) fn send_round(&mut self, cycle: &Cycle<W>) {
        if cycle.amount == W::ZERO {
            return;
        }
        for (side, upward) in [(TAIL_SIDE, -cycle.amount), (HEAD_SIDE, cycle.amount)] {
            for &node in &self.paths[side][..cycle.lengths[side]] {
                let branch = &mut self.branch[node as usize];
                branch.up -= upward;
                branch.down += upward;
            }
        }
    }

    /// Swaps the leaving arc for the entering one. Returns the work on the potentials.
    #[inline]
    pub(super) fn exchange(&mut self, cycle: &Cycle<W>) -> usize {
        let entering = cycle.entering;
        let Some((side, place)) = cycle.leaving else {
            self.arcs.reverse(entering);
            return 0;
        };
        let top = self.paths[side][place];
        let size = self.branch[top as usize].size;
        self.retire(top, side);
        self.detach(top);
        for &node in &self.paths[side][place + 1..cycle.lengths[side]] {
            self.branch[node as usize].size -= size;
        }
        for &node in &self.paths[1 - side][..cycle.lengths[1 - side]] {
            self.branch[node as usize].size += size;
        }
        let (tail, head) = (self.arcs.tail[entering], self.arcs.head[entering]);
        let room = cycle.room - cycle.amount;
        let flow = self.arcs.signed_capacity[entering].abs() - room;
        let reduced = self.arcs.reduced_cost(entering, &self.potential);
        let (new_top, joint, change) = match side {
            TAIL_SIDE => (
                tail,
                Branch {
                    parent: head,
                    size,
                    up: room,
                    down: flow,
                },
                reduced,
            ),
            _ => (
                head,
                Branch {
                    parent: tail,
                    size,
                    up: flow,
                    down: room,
                },
                -reduced,
            ),
        };
        let last = self.turn_over(side, place, joint, entering as u32);
        self.attach(new_top, last, joint.parent);
        self.shift_potentials(new_top, change)
    }

    /// Stores the arc above `node`, now blocked, in the direction that has room.
    #[inline]
    fn retire(&mut self, node: u32, side: usize) {
        let arc = self.tag[node as usize].arc;
        if arc != NONE && (self.arcs.tail[arc as usize] == node) != (side == TAIL_SIDE) {
            self.arcs.reverse(arc as usize);
        }
    }

    /// Takes the subtree of `top` off the thread.
    #[inline]
    fn detach(&mut self, top: u32) {
        let (before, last) = (
            self.thread.previous[top as usize],
            self.tag[top as usize].last,
        );
        self.thread.link(before, self.thread.next[last as usize]);
        self.replace_last(self.branch[top as usize].parent, last, before);
    }

    /// Puts the stretch from `top` to `last` on the thread, as the first child of `parent`.
    #[inline]
    fn attach(&mut self, top: u32, last: u32, parent: u32) {
        self.thread.link(last, self.thread.next[parent as usize]);
        self.thread.link(parent, top);
        self.replace_last(parent, parent, last);
    }

    #[inline]
    fn replace_last(&mut self, mut node: u32, old: u32, new: u32) {
        while node != NONE && self.tag[node as usize].last == old {
            self.tag[node as usize].last = new;
            node = self.branch[node as usize].parent;
        }
    }

    /// Reverses the stem, `paths[side][..=place]`, so that the detached subtree hangs from the
    /// stem's first node by `joint`. Returns the subtree's new last node.
    ///
    /// Each stem node follows its former child's subtree, with the rest of its own descendants.
    #[inline]
    fn turn_over(&mut self, side: usize, place: usize, joint: Branch<W>, entering: u32) -> u32 {
        let stem = &self.paths[side][..=place];
        let mut child = stem[0];
        let mut old = std::mem::replace(&mut self.branch[child as usize], joint);
        let mut arc = std::mem::replace(&mut self.tag[child as usize].arc, entering);
        let mut child_last = self.tag[child as usize].last;
        let mut before_child = self.thread.previous[child as usize];
        let mut after_child = self.thread.next[child_last as usize];
        let mut end = child_last;
        for &node in &stem[1..] {
            let (before_node, node_last) = (
                self.thread.previous[node as usize],
                self.tag[node as usize].last,
            );
            self.thread.link(end, node);
            end = before_child;
            if node_last != child_last {
                self.thread.link(end, after_child);
                end = node_last;
                after_child = self.thread.next[node_last as usize];
            }
            let turned = Branch {
                parent: child,
                size: joint.size - old.size,
                up: old.down,
                down: old.up,
            };
            old = std::mem::replace(&mut self.branch[node as usize], turned);
            arc = std::mem::replace(&mut self.tag[node as usize].arc, arc);
            (child, child_last, before_child) = (node, node_last, before_node);
        }
        stem.iter()
            .for_each(|&node| self.tag[node as usize].last = end);
        end
    }

    /// Raises the subtree of `top` by `change`, or lowers all other nodes if they are fewer.
    #[inline]
    fn shift_potentials(&mut self, top: u32, change: W::Sum) -> usize {
        let inside = self.branch[top as usize].size as usize;
        let outside = self.branch.len() - inside;
        let may_drift = (self.potential[ROOT as usize] - change).abs() <= self.drift_limit;
        let (first, count, change) = if outside < inside && may_drift {
            let last = self.tag[top as usize].last;
            (self.thread.next[last as usize], outside, -change)
        } else {
            (top, inside, change)
        };
        let breaks = self.thread.shift(&mut self.potential, first, count, change) - 1;
        self.scatter += breaks;
        // Potentials move several at a time, and each break costs a mispredicted branch.
        count / 8 + 8 * breaks
    }

    /// Numbers the nodes along the thread, once broken runs have cost about as much as that does.
    #[inline]
    pub(super) fn renumber_if_scattered(&mut self, context: &mut Context) -> Result<(), Halt> {
        if self.scatter > self.branch.len() + self.arcs.len() / 8 + 4000 {
            self.renumber(context)
        } else {
            Ok(())
        }
    }

    fn renumber(&mut self, context: &mut Context) -> Result<(), Halt> {
        let nodes = self.branch.len();
        if self.spare.3.is_empty() {
            self.spare = (
                memory::reserved(nodes)?,
                memory::reserved(nodes)?,
                memory::reserved(nodes)?,
                memory::filled(nodes, 0)?,
            );
        }
        let (branch, tag, potential, number) = &mut self.spare;
        branch.clear();
        tag.clear();
        potential.clear();
        let mut first = ROOT;
        context.in_blocks(nodes, |block| {
            self.thread.for_runs(first, block.len(), |run| {
                first = self.thread.next[run.end - 1];
                for node in run {
                    let place = branch.len() as u32;
                    number[node] = place;
                    let old = self.branch[node];
                    branch.push(Branch {
                        parent: number.get(old.parent as usize).copied().unwrap_or(NONE),
                        ..old
                    });
                    tag.push(Tag {
                        last: place + old.size - 1,
                        ..self.tag[node]
                    });
                    potential.push(self.potential[node]);
                }
            });
            Ok(())
        })?;
        std::mem::swap(branch, &mut self.branch);
        std::mem::swap(tag, &mut self.tag);
        std::mem::swap(potential, &mut self.potential);
        self.thread.straighten();
        self.scatter = 0;
        context.count("renumberings", 1);
        for ends in [&mut self.arcs.tail, &mut self.arcs.head] {
            context.in_blocks(ends.len(), |block| {
                ends[block]
                    .iter_mut()
                    .for_each(|node| *node = number[*node as usize]);
                Ok(())
            })?;
        }
        Ok(())
    }

    pub(super) fn into_point(
        self,
        mut flow: Vec<W>,
        context: &mut Context,
    ) -> Result<Point<W>, Halt> {
        let Arcs {
            tail,
            signed_capacity: mut stored,
            order,
            ..
        } = self.arcs;
        let mut potential = memory::filled(self.tag.len() - 1, W::Sum::ZERO)?;
        context.for_each(potential.len(), |index| {
            let node = index + 1;
            let (branch, tag) = (self.branch[node], self.tag[node]);
            potential[tag.name as usize] = self.potential[node] - self.potential[ROOT as usize];
            if tag.arc != NONE {
                let arc = tag.arc as usize;
                let points_up = (tail[arc] == node as u32) == (stored[arc] > W::ZERO);
                // Negated, as the capacity of a full arc is.
                stored[arc] = -if points_up { branch.down } else { branch.up };
            }
        })?;
        order.for_stretches(flow.len(), context, |arcs, place| {
            for (flow, &stored) in flow[arcs].iter_mut().zip(&stored[place..]) {
                *flow = (-stored).max(W::ZERO);
            }
        })?;
        Ok(Point { flow, potential })
    }
}
