//! A heaviest spanning forest, by a bucket sort and Kruskal's algorithm.

use super::iterate::Arc;
use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::graph::sets::Sets;

/// A weight's bucket is its exponent and two more bits, so there are four for each doubling.
const BUCKET_SHIFT: u32 = 50;
/// An arc is negligible beside a path whose arcs are all heavier by this many buckets.
const NEGLIGIBLE_BUCKETS: usize = 40;

/// A node with the forest's arc to its parent.
#[derive(Clone, Copy)]
pub(super) struct Branch {
    pub(super) node: u32,
    pub(super) parent: u32,
    pub(super) arc: u32,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    Branch,
    Chord,
    /// A chord so light that the normal equations can do without it.
    Negligible,
}

pub(super) struct Forest {
    /// Every node but the roots, each before its parent.
    pub(super) branches: Vec<Branch>,
    pub(super) roles: Vec<Role>,
    /// Whether the weights are still those that it was built for.
    pub(super) is_current: bool,
    nodes: usize,
    /// The number, tail and head of each arc, heaviest first.
    sorted: Vec<[u32; 3]>,
}

impl Forest {
    pub(super) fn new(nodes: usize, arcs: usize) -> Result<Self, Halt> {
        Ok(Forest {
            branches: memory::reserved(nodes)?,
            roles: memory::filled(arcs, Role::Chord)?,
            is_current: false,
            nodes,
            sorted: memory::reserved(arcs)?,
        })
    }

    pub(super) fn span(&mut self, arcs: &[Arc], context: &mut Context) -> Result<(), Halt> {
        if self.is_current {
            return Ok(());
        }
        let ends = self.sort(arcs, context)?;
        let mut chosen: Vec<(usize, [u32; 3])> = memory::reserved(self.nodes)?;
        // `heavy` lags behind `joined`: it holds only the chosen arcs that dwarf the current one.
        let (mut joined, mut heavy) = (Sets::new(self.nodes)?, Sets::new(self.nodes)?);
        let (mut start, mut lagging) = (0, 0);
        for (bucket, &end) in ends.iter().enumerate() {
            while let Some(&(earlier, [_, tail, head])) = chosen.get(lagging)
                && earlier + NEGLIGIBLE_BUCKETS <= bucket
            {
                context.spend(1)?;
                heavy.join(tail as usize, head as usize);
                lagging += 1;
            }
            let sorted = &self.sorted[start..end as usize];
            context.for_each(sorted.len(), |place| {
                let [arc, tail, head] = sorted[place];
                let (tail, head) = (tail as usize, head as usize);
                self.roles[arc as usize] = if heavy.leader(tail) == heavy.leader(head) {
                    Role::Negligible
                } else if joined.join(tail, head) {
                    chosen.push((bucket, sorted[place]));
                    Role::Branch
                } else {
                    Role::Chord
                };
            })?;
            start = end as usize;
        }
        self.root(&chosen, context)?;
        self.is_current = true;
        Ok(())
    }

    /// Fills `sorted`, and returns where each bucket ends.
    fn sort(&mut self, arcs: &[Arc], context: &mut Context) -> Result<Vec<u32>, Halt> {
        let key = |arc: &Arc| (arc.weight.to_bits() >> BUCKET_SHIFT) as usize;
        let (mut least, mut most) = (usize::MAX, 0);
        context.for_each(arcs.len(), |arc| {
            (least, most) = (least.min(key(&arcs[arc])), most.max(key(&arcs[arc])));
        })?;
        let mut next = memory::filled(most.saturating_sub(least) + 2, 0u32)?;
        context.for_each(arcs.len(), |arc| next[most - key(&arcs[arc]) + 1] += 1)?;
        for bucket in 1..next.len() {
            next[bucket] += next[bucket - 1];
        }
        context.in_blocks(arcs.len() - self.sorted.len(), |block| {
            self.sorted.resize(block.end, [0; 3]);
            Ok(())
        })?;
        context.for_each(arcs.len(), |index| {
            let arc = &arcs[index];
            let place = &mut next[most - key(arc)];
            self.sorted[*place as usize] = [index as u32, arc.tail, arc.head];
            *place += 1;
        })?;
        Ok(next)
    }

    /// Orders the chosen arcs by plucking leaves. A node keeps only the exclusive or of its arcs
    /// and of its neighbours, which name the last one when it is a leaf.
    fn root(&mut self, chosen: &[(usize, [u32; 3])], context: &mut Context) -> Result<(), Halt> {
        let mut nodes = memory::filled(self.nodes, (0u32, 0, 0))?;
        context.for_each(chosen.len(), |index| {
            let [arc, tail, head] = chosen[index].1;
            for (end, other) in [(tail, head), (head, tail)] {
                let (degree, arcs, neighbours) = nodes[end as usize];
                nodes[end as usize] = (degree + 1, arcs ^ arc, neighbours ^ other);
            }
        })?;
        self.branches.clear();
        for mut node in 0..self.nodes as u32 {
            while let (1, arc, parent) = nodes[node as usize] {
                context.spend(1)?;
                self.branches.push(Branch { node, parent, arc });
                nodes[node as usize].0 = 0;
                let (degree, arcs, neighbours) = nodes[parent as usize];
                nodes[parent as usize] = (degree - 1, arcs ^ arc, neighbours ^ node);
                node = parent;
            }
        }
        Ok(())
    }
}
