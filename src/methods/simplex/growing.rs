//! A simplex that keeps its basis while arcs come and go, for column generation.
//!
//! It starts from artificial arcs alone, and each run measures potentials from the root's children.
//! So the caller gives costs that are reduced by its best guess of the potentials, and adds what a
//! run finds to that guess.

use super::arcs::{Arcs, Order};
use super::basis::{Basis, Branch, ROOT, Tag};
use super::pivot;
use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::graph::NONE;
use std::hint::select_unpredictable;

/// The largest capacity and total supply.
pub(crate) const MOST_FLOW: i64 = 1 << 62;

/// An arc that is added, with the caller's label for it.
#[derive(Clone, Copy)]
pub(crate) struct Column<L> {
    pub(crate) ends: [u32; 2],
    pub(crate) capacity: i64,
    pub(crate) label: L,
}

pub(crate) struct Growing<L> {
    basis: Basis<i64>,
    labels: Vec<L>,
}

impl<L: Copy> Growing<L> {
    /// The supplies must sum to zero.
    pub(crate) fn new(supply: &[i64]) -> Result<Self, Halt> {
        let nodes = supply.len() as u32;
        let (mut branch, mut tag) = (
            memory::reserved(supply.len() + 1)?,
            memory::reserved(supply.len() + 1)?,
        );
        branch.push(Branch {
            parent: NONE,
            size: nodes + 1,
            up: 0,
            down: 0,
        });
        tag.push(Tag {
            arc: NONE,
            last: nodes,
            name: NONE,
        });
        for (name, &supply) in (0..).zip(supply) {
            let down = if supply < 0 {
                i64::MAX + supply
            } else {
                supply
            };
            branch.push(Branch {
                parent: ROOT,
                size: 1,
                up: i64::MAX - down,
                down,
            });
            tag.push(Tag {
                arc: NONE,
                last: name + 1,
                name,
            });
        }
        let arcs = Arcs {
            tail: Vec::new(),
            head: Vec::new(),
            cost: Vec::new(),
            signed_capacity: Vec::new(),
            order: Order::new(0),
        };
        Ok(Growing {
            basis: Basis::new(arcs, branch, tag)?,
            labels: Vec::new(),
        })
    }

    /// No cost or penalty may pass this, so that no potential overflows.
    pub(crate) fn most_cost(&self) -> i64 {
        (1 << 60) / self.basis.tag.len() as i64
    }

    pub(crate) fn labels(&self) -> &[L] {
        &self.labels
    }

    /// Drops each empty arc outside the tree that `stays` refuses.
    pub(crate) fn shed(&mut self, mut stays: impl FnMut(L) -> bool) -> Result<(), Halt> {
        let Basis { arcs, tag, .. } = &mut self.basis;
        let mut below = memory::filled(arcs.len(), 0)?;
        for (node, tag) in (0u32..).zip(&*tag).filter(|(_, tag)| tag.arc != NONE) {
            below[tag.arc as usize] = node;
        }
        let mut kept = 0;
        for (arc, &node) in below.iter().enumerate() {
            // The root takes the writes for arcs outside the tree.
            tag[node as usize].arc = kept as u32;
            let is_kept =
                stays(self.labels[arc]) | (node != ROOT) | (arcs.signed_capacity[arc] < 0);
            (arcs.tail[kept], arcs.head[kept]) = (arcs.tail[arc], arcs.head[arc]);
            (arcs.signed_capacity[kept], self.labels[kept]) =
                (arcs.signed_capacity[arc], self.labels[arc]);
            kept += usize::from(is_kept);
        }
        tag[ROOT as usize].arc = NONE;
        arcs.tail.truncate(kept);
        arcs.head.truncate(kept);
        arcs.signed_capacity.truncate(kept);
        self.labels.truncate(kept);
        Ok(())
    }

    /// Adds empty arcs. They are dealt out, so that each block of them is a fair sample.
    pub(crate) fn extend(&mut self, columns: &[Column<L>]) -> Result<(), Halt> {
        let Basis { arcs, tag, .. } = &mut self.basis;
        let mut number = memory::filled(tag.len(), 0)?;
        for (node, tag) in (0..).zip(&*tag).skip(1) {
            number[tag.name as usize] = node;
        }
        let more = columns.len();
        (arcs.tail.try_reserve(more).and(arcs.head.try_reserve(more)))
            .and(arcs.signed_capacity.try_reserve(more))
            .and(self.labels.try_reserve(more))
            .map_err(|_| Halt::OutOfMemory)?;
        let hands = more.isqrt() | 1;
        for column in (0..hands).flat_map(|hand| columns.iter().skip(hand).step_by(hands)) {
            arcs.tail.push(number[column.ends[0] as usize]);
            arcs.head.push(number[column.ends[1] as usize]);
            arcs.signed_capacity.push(column.capacity);
            self.labels.push(column.label);
        }
        Ok(())
    }

    /// Gives every arc its cost, and pivots until no reduced cost is below `-tolerance`. Demand that
    /// no arc serves costs `penalty`.
    pub(crate) fn run(
        &mut self,
        cost: impl Fn(L) -> i64,
        penalty: i64,
        tolerance: i64,
        context: &mut Context,
    ) -> Result<(), Halt> {
        let (basis, count) = (&mut self.basis, self.labels.len());
        let directed = self.labels.iter().zip(&basis.arcs.signed_capacity);
        basis.arcs.cost =
            memory::collected(directed.map(|(&label, capacity)| cost(label) * capacity.signum()))?;
        basis.set_potentials(penalty, &[]);
        context.statistics.add_method("simplex");
        let block = (count.isqrt() * 2 / 3).max(8);
        let (mut next, mut barren, mut pivots) = (0, 0, 0);
        while barren < count {
            let arcs = next..count.min(next + block);
            next = if arcs.end == count { 0 } else { arcs.end };
            barren += arcs.len();
            context.spend(arcs.len())?;
            let (mut least, mut entering) = (-tolerance, usize::MAX);
            let Arcs {
                tail, head, cost, ..
            } = &basis.arcs;
            let ends = tail[arcs.clone()].iter().zip(&head[arcs.clone()]);
            for ((arc, cost), (&tail, &head)) in arcs.clone().zip(&cost[arcs]).zip(ends) {
                let reduced =
                    cost - basis.potential[tail as usize] + basis.potential[head as usize];
                (least, entering) =
                    select_unpredictable(reduced < least, (reduced, arc), (least, entering));
            }
            if entering != usize::MAX {
                pivot(
                    basis,
                    entering,
                    basis.arcs.signed_capacity[entering].abs(),
                    context,
                )?;
                (barren, pivots) = (0, pivots + 1);
            }
        }
        debug_assert!(basis.holds_invariant());
        context.count("pivots", pivots);
        Ok(())
    }

    /// Each node with its potential.
    pub(crate) fn potentials(&self) -> impl Iterator<Item = (usize, i64)> + '_ {
        let Basis { tag, potential, .. } = &self.basis;
        let nodes = tag.iter().zip(potential).skip(1);
        nodes.map(|(tag, own)| (tag.name as usize, own - potential[ROOT as usize]))
    }

    /// The demand that no arc serves.
    pub(crate) fn unrouted(&self) -> i64 {
        self.basis.unrouted().amount as i64
    }

    /// Marks the nodes whose potentials a higher penalty would lower.
    pub(crate) fn starved(&self) -> Result<Vec<bool>, Halt> {
        let Basis {
            tag,
            branch,
            thread,
            ..
        } = &self.basis;
        let mut is_starved = memory::filled(tag.len() - 1, false)?;
        let (mut node, mut mark) = (thread.next[ROOT as usize] as usize, false);
        while node != ROOT as usize {
            if tag[node].arc == NONE {
                mark = branch[node].up < branch[node].down;
            }
            is_starved[tag[node].name as usize] = mark;
            node = thread.next[node] as usize;
        }
        Ok(is_starved)
    }

    /// The arcs that carry flow, with their flows.
    pub(crate) fn flows(&self) -> Result<Vec<(L, i64)>, Halt> {
        let Basis {
            tag, branch, arcs, ..
        } = &self.basis;
        let mut flow = memory::collected(arcs.signed_capacity.iter().map(|&signed| -signed))?;
        for (node, tag) in tag.iter().enumerate().filter(|(_, tag)| tag.arc != NONE) {
            let arc = tag.arc as usize;
            let points_up = (arcs.tail[arc] == node as u32) == (arcs.signed_capacity[arc] > 0);
            flow[arc] = if points_up {
                branch[node].down
            } else {
                branch[node].up
            };
        }
        let carried = || {
            self.labels
                .iter()
                .copied()
                .zip(flow.iter().copied())
                .filter(|arc| arc.1 > 0)
        };
        let mut flows = memory::reserved(carried().count())?;
        flows.extend(carried());
        Ok(flows)
    }
}
