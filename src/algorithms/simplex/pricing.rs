//! The rules that pick the entering arc.

use super::arcs::Arcs;
use crate::context::Context;
use crate::error::Halt;
use crate::integer::{Int, Width};
use crate::memory;

pub(super) trait Rule<W: Width> {
    /// An arc of negative reduced cost, or `None` if there is none.
    fn select(
        &mut self,
        arcs: &Arcs<W>,
        potential: &[W::Sum],
        context: &mut Context,
    ) -> Result<Option<usize>, Halt>;
}

/// Takes the best arc of the next block that has an eligible one. Blocks of one arc make the
/// first-eligible rule, and one block of all arcs makes Dantzig's.
pub(super) struct Block {
    size: usize,
    next: usize,
}

impl Block {
    pub(super) fn new(arcs: usize) -> Self {
        Block::of_size(arcs.isqrt().max(10))
    }

    pub(super) fn of_size(size: usize) -> Self {
        Block { size, next: 0 }
    }
}

impl<W: Width> Rule<W> for Block {
    fn select(
        &mut self,
        arcs: &Arcs<W>,
        potential: &[W::Sum],
        context: &mut Context,
    ) -> Result<Option<usize>, Halt> {
        let mut scanned = 0;
        while scanned < arcs.len() {
            let block = self.next..arcs.len().min(self.next + self.size);
            self.next = if block.end == arcs.len() {
                0
            } else {
                block.end
            };
            scanned += block.len();
            context.spend(block.len())?;
            let (mut least, mut best) = (W::Sum::ZERO, None);
            for arc in block {
                let reduced = arcs.reduced_cost(arc, potential);
                if reduced < least {
                    (least, best) = (reduced, Some(arc));
                }
            }
            if best.is_some() {
                return Ok(best);
            }
        }
        Ok(None)
    }
}

/// Löbel's multiple partial pricing. The arcs fall into interleaved groups of about `K`. A hot
/// list keeps the `J` best arcs, and each call reprices it and refills it from the next groups.
pub(super) struct MultiplePartial<S> {
    groups: usize,
    next_group: usize,
    kept: usize,
    hot: Vec<(S, usize)>,
}

impl<S: Int> MultiplePartial<S> {
    pub(super) fn new(arcs: usize) -> Result<Self, Halt> {
        // K and J from section 6 of the paper.
        let (group_size, kept) = match arcs {
            0..10_000 => (30, 5),
            10_000..=100_000 => (50, 10),
            _ => (200, 20),
        };
        Ok(MultiplePartial {
            groups: arcs.div_ceil(group_size),
            next_group: 0,
            kept,
            hot: memory::reserved(group_size + kept)?,
        })
    }
}

impl<W: Width> Rule<W> for MultiplePartial<W::Sum> {
    fn select(
        &mut self,
        arcs: &Arcs<W>,
        potential: &[W::Sum],
        context: &mut Context,
    ) -> Result<Option<usize>, Halt> {
        self.hot.retain_mut(|(reduced, arc)| {
            *reduced = arcs.reduced_cost(*arc, potential);
            *reduced < W::Sum::ZERO
        });
        for _ in 0..self.groups {
            let group = (self.next_group..arcs.len()).step_by(self.groups);
            self.next_group = (self.next_group + 1) % self.groups;
            context.spend(group.len())?;
            self.hot.extend(
                group
                    .map(|arc| (arcs.reduced_cost(arc, potential), arc))
                    .filter(|entry| entry.0 < W::Sum::ZERO),
            );
            if self.hot.len() >= self.kept {
                break;
            }
        }
        if self.hot.len() > self.kept {
            self.hot.select_nth_unstable(self.kept);
            self.hot.truncate(self.kept);
        }
        Ok(self.hot.iter().min().map(|entry| entry.1))
    }
}
