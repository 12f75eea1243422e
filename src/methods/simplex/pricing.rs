//! The rules that pick the entering arc.

use super::ARCS_A_STEP;
use super::arcs::Arcs;
use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::number::integer::{Int, Width};
use std::hint::select_unpredictable;
use std::ops::{Range, RangeInclusive};

pub(super) trait Rule<W: Width> {
    /// An arc of negative reduced cost, or `None` if there is none.
    fn select(
        &mut self,
        arcs: &Arcs<W>,
        potential: &[W::Sum],
        context: &mut Context,
    ) -> Result<Option<usize>, Halt>;

    /// Learns what the last pivot cost.
    #[inline]
    fn note_pivot(&mut self, _work: usize) {}
}

/// Block search: takes the best arc of the next block that has an eligible one. Blocks of one arc
/// make the first-eligible rule, and one block of all arcs makes Dantzig's.
pub(super) struct Blocks {
    size: usize,
    next: usize,
}

impl Blocks {
    pub(super) fn new(size: usize) -> Self {
        Blocks { size, next: 0 }
    }

    #[inline]
    fn next_block(&mut self, arcs: usize) -> Range<usize> {
        let block = self.next..arcs.min(self.next + self.size);
        self.next = if block.end == arcs { 0 } else { block.end };
        block
    }
}

impl<W: Width> Rule<W> for Blocks {
    #[inline]
    fn select(
        &mut self,
        arcs: &Arcs<W>,
        potential: &[W::Sum],
        context: &mut Context,
    ) -> Result<Option<usize>, Halt> {
        let (mut best, mut scanned) = (None, 0);
        while scanned < arcs.len() && best.is_none() {
            let block = self.next_block(arcs.len());
            scanned += block.len();
            context.spend(block.len().div_ceil(ARCS_A_STEP))?;
            arcs.price(block, potential, W::Sum::ZERO, |reduced, arc| {
                best = Some(arc);
                reduced
            });
        }
        Ok(best)
    }
}

/// The candidate list keeps one arc for this many in a block, and no more than this many.
const CANDIDATES: usize = 16;
/// Its block is sized anew after this many pivots.
const PIVOTS_A_SIZING: usize = 64;
/// A block holds as many arcs as this many nodes have. Less saves little, and adds pivots.
const FEWEST_NODES_A_BLOCK: usize = 16;

/// Block search in which the best few arcs stay on as candidates for later pivots.
///
/// A better choice is worth more where pivots are dear, so a block costs about half as much as
/// the recent pivots did.
pub(super) struct CandidateList<S> {
    blocks: Blocks,
    sizes: RangeInclusive<usize>,
    kept: usize,
    candidates: Vec<(S, usize)>,
    /// The pivots since the last sizing, and their work.
    pivots: usize,
    work: usize,
}

impl<S: Int> CandidateList<S> {
    pub(super) fn new(size: usize, arcs_a_node: usize) -> Result<Self, Halt> {
        Ok(CandidateList {
            blocks: Blocks::new(size),
            sizes: size.min(FEWEST_NODES_A_BLOCK * (arcs_a_node + 1))..=2 * size,
            kept: (size / CANDIDATES).clamp(1, CANDIDATES),
            candidates: memory::reserved(CANDIDATES)?,
            pivots: 0,
            work: 0,
        })
    }

    fn resize(&mut self) {
        let wanted = std::mem::take(&mut self.work) / std::mem::take(&mut self.pivots) / 2;
        let size = (3 * self.blocks.size + wanted) / 4;
        self.blocks.size = size.clamp(*self.sizes.start(), *self.sizes.end());
        self.kept = (self.blocks.size / CANDIDATES).clamp(1, CANDIDATES);
        self.candidates.truncate(self.kept);
    }

    /// The reduced cost that an arc must beat to become a candidate, and the place that it takes.
    #[inline]
    fn weakest(&self) -> (S, usize) {
        if self.candidates.len() < self.kept {
            return (S::ZERO, self.candidates.len());
        }
        let mut weakest = (self.candidates[0].0, 0);
        for (place, &(reduced, _)) in self.candidates.iter().enumerate() {
            weakest = select_unpredictable(reduced > weakest.0, (reduced, place), weakest);
        }
        weakest
    }
}

impl<W: Width> Rule<W> for CandidateList<W::Sum> {
    fn select(
        &mut self,
        arcs: &Arcs<W>,
        potential: &[W::Sum],
        context: &mut Context,
    ) -> Result<Option<usize>, Halt> {
        reprice(&mut self.candidates, arcs, potential);
        let (mut bar, mut place) = self.weakest();
        let mut scanned = 0;
        while scanned < arcs.len() && (scanned == 0 || self.candidates.is_empty()) {
            let block = self.blocks.next_block(arcs.len());
            scanned += block.len();
            context.spend(block.len().div_ceil(ARCS_A_STEP))?;
            arcs.price(block, potential, bar, |reduced, arc| {
                match self.candidates.get_mut(place) {
                    Some(candidate) => *candidate = (reduced, arc),
                    None => self.candidates.push((reduced, arc)),
                }
                (bar, place) = self.weakest();
                bar
            });
        }
        Ok(best(&self.candidates))
    }

    #[inline]
    fn note_pivot(&mut self, work: usize) {
        self.work += work;
        self.pivots += 1;
        if self.pivots == PIVOTS_A_SIZING {
            self.resize();
        }
    }
}

/// Brings the reduced costs up to date, and drops the arcs that are no longer eligible.
#[inline]
fn reprice<W: Width>(list: &mut Vec<(W::Sum, usize)>, arcs: &Arcs<W>, potential: &[W::Sum]) {
    let mut kept = 0;
    for place in 0..list.len() {
        let arc = list[place].1;
        let reduced = arcs.reduced_cost(arc, potential);
        list[kept] = (reduced, arc);
        kept += usize::from(reduced < W::Sum::ZERO);
    }
    list.truncate(kept);
}

#[inline]
fn best<S: Int>(list: &[(S, usize)]) -> Option<usize> {
    let better =
        |best: (S, usize), entry: (S, usize)| select_unpredictable(entry.0 < best.0, entry, best);
    list.iter().copied().reduce(better).map(|entry| entry.1)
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
        reprice(&mut self.hot, arcs, potential);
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
        Ok(best(&self.hot))
    }
}
