//! The simplex method on up to 64 nodes, where set-up and tree upkeep would be most of the time.
//!
//! The invariant is the same, but the tree is only 64 slots for its arcs, and for each node the set
//! of slots on its path to the root, as one word. A cycle is the difference of two such words, and a
//! pivot adds that cycle, modulo 2, to every path through the leaving arc.

mod start;

use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::{memory, vector};
use crate::graph::{NONE, Point, Problem, Verdict};
use crate::number::integer::{Int, Width};
use std::hint::select_unpredictable;

const MOST_NODES: usize = 64;
/// Pricing packs an arc's number into this many bits below its reduced cost.
const ARC_BITS: u32 = 11;
const MOST_ARCS: usize = 1 << ARC_BITS;

/// A reduced cost is less than four times the path bound.
pub(crate) fn suits<W: Width>(problem: &Problem<W>) -> bool {
    problem.nodes() <= MOST_NODES
        && problem.arcs() <= MOST_ARCS
        && problem.path_bound() < W::Sum::MAX >> (ARC_BITS + 2)
}

/// An arc outside the tree points the way that it has room, as in `Arcs`.
#[derive(Clone, Copy)]
struct Arc<W: Width> {
    tail: u8,
    head: u8,
    is_reversed: bool,
    cost: W,
    /// The cost shifted up, with the arc's number below it.
    key: W::Sum,
}

impl<W: Width> Arc<W> {
    #[inline(always)]
    fn reverse(&mut self) {
        *self = Arc {
            tail: self.head,
            head: self.tail,
            is_reversed: !self.is_reversed,
            cost: -self.cost,
            key: self.key - ((self.cost.widen() + self.cost.widen()) << ARC_BITS),
        };
    }
}

#[derive(Clone, Copy, Default)]
struct Slot<W> {
    /// `NONE` if artificial.
    arc: u32,
    /// The end further from the root, and the nearer one.
    lower: u8,
    upper: u8,
    /// The room toward the root, and from it.
    up: W,
    down: W,
}

struct Tree<W: Width> {
    slots: [Slot<W>; MOST_NODES],
    path: [u64; MOST_NODES],
    /// Shifted up like the keys.
    potential: [W::Sum; MOST_NODES],
}

/// Spares the bounds checks.
#[inline(always)]
fn at(node: u8) -> usize {
    usize::from(node) % MOST_NODES
}

#[inline(always)]
fn members(mut set: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let member = (set != 0).then(|| at(set.trailing_zeros() as u8));
        set &= set.wrapping_sub(1);
        member
    })
}

pub(crate) fn solve<W: Width>(
    problem: &Problem<W>,
    context: &mut Context,
) -> Result<Verdict<W>, Halt> {
    let ends = problem.tail.iter().zip(&problem.head);
    let mut arcs = memory::collected(ends.zip(&problem.cost).enumerate().map(
        |(index, ((&tail, &head), &cost))| Arc {
            tail: tail as u8,
            head: head as u8,
            is_reversed: false,
            cost,
            key: (cost.widen() << ARC_BITS) + W::Sum::of_count(index),
        },
    ))?;
    let mut tree = Tree::first(problem, &mut arcs);
    let (mut pivots, mut degenerate) = (0, 0);
    let (block, mut next) = (2 * arcs.len().isqrt() + 1, 0);
    let result = vector::widest(
        #[inline(always)]
        || {
            while let Some((entering, reduced)) = tree.select(&arcs, block, &mut next) {
                let amount = tree.pivot(&mut arcs, entering, reduced, problem.capacity[entering]);
                pivots += 1;
                degenerate += u64::from(amount == W::ZERO);
                context.spend(block + MOST_NODES)?;
            }
            Ok(())
        },
    );
    context.count("pivots", pivots);
    context.count("degenerate-pivots", degenerate);
    result.and_then(|()| tree.verdict(problem, &arcs))
}

impl<W: Width> Tree<W> {
    /// Block search: the entering arc and its reduced cost, shifted up.
    #[inline(always)]
    fn select(&self, arcs: &[Arc<W>], block: usize, next: &mut usize) -> Option<(usize, W::Sum)> {
        let (mut least, mut scanned) = (W::Sum::ZERO, 0);
        while least == W::Sum::ZERO && scanned < arcs.len() {
            let (start, end) = (*next, arcs.len().min(*next + block));
            for arc in &arcs[start..end] {
                least = least
                    .min(arc.key - self.potential[at(arc.tail)] + self.potential[at(arc.head)]);
            }
            scanned += end - start;
            *next = if end == arcs.len() { 0 } else { end };
        }
        (least < W::Sum::ZERO)
            .then(|| (least.to_count() % MOST_ARCS, least >> ARC_BITS << ARC_BITS))
    }

    /// Returns the amount of flow that moved.
    #[inline(always)]
    fn pivot(&mut self, arcs: &mut [Arc<W>], entering: usize, reduced: W::Sum, capacity: W) -> W {
        let Arc { tail, head, .. } = arcs[entering];
        let cycle = self.path[at(tail)] ^ self.path[at(head)];
        let (tail_side, head_side) = (cycle & self.path[at(tail)], cycle & self.path[at(head)]);
        let mut amount = capacity;
        members(tail_side).for_each(|slot| amount = amount.min(self.slots[slot].down));
        members(head_side).for_each(|slot| amount = amount.min(self.slots[slot].up));

        // The last blocking arc from the apex on leaves: the highest on the head's side, or else the
        // entering arc, or else the lowest on the tail's side. A lower slot's path is a superset.
        let (mut highest, mut lowest) = ((u64::MAX, MOST_NODES), (0, MOST_NODES));
        for index in members(head_side) {
            let slot = &mut self.slots[index];
            (slot.up, slot.down) = (slot.up - amount, slot.down + amount);
            let path = self.path[at(slot.lower)];
            highest = select_unpredictable(
                (slot.up == W::ZERO) & (path <= highest.0),
                (path, index),
                highest,
            );
        }
        for index in members(tail_side) {
            let slot = &mut self.slots[index];
            (slot.up, slot.down) = (slot.up + amount, slot.down - amount);
            let path = self.path[at(slot.lower)];
            lowest = select_unpredictable(
                (slot.down == W::ZERO) & (path > lowest.0),
                (path, index),
                lowest,
            );
        }
        let (arc, room) = (entering as u32, capacity - amount);
        if highest.1 < MOST_NODES {
            let joint = Slot {
                arc,
                lower: head,
                upper: tail,
                up: amount,
                down: room,
            };
            self.exchange(
                arcs,
                highest.1,
                joint,
                head_side & !highest.0,
                cycle,
                -reduced,
            );
        } else if room == W::ZERO {
            arcs[entering].reverse();
        } else {
            let joint = Slot {
                arc,
                lower: tail,
                upper: head,
                up: room,
                down: amount,
            };
            self.exchange(arcs, lowest.1, joint, tail_side & !lowest.0, cycle, reduced);
        }
        amount
    }

    /// Puts `joint` in the leaving arc's slot, turns over the stem between them, and moves the
    /// potentials of the nodes that hung from the leaving arc by `change`.
    #[inline(always)]
    fn exchange(
        &mut self,
        arcs: &mut [Arc<W>],
        leaving: usize,
        joint: Slot<W>,
        stem: u64,
        cycle: u64,
        change: W::Sum,
    ) {
        let old = std::mem::replace(&mut self.slots[leaving], joint);
        if let Some(arc) = arcs.get_mut(old.arc as usize)
            && (arc.tail == old.lower) == (old.up == W::ZERO)
        {
            arc.reverse();
        }
        for index in members(stem) {
            let Slot {
                arc,
                lower,
                upper,
                up,
                down,
            } = self.slots[index];
            self.slots[index] = Slot {
                arc,
                lower: upper,
                upper: lower,
                up: down,
                down: up,
            };
        }
        let bit = 1 << leaving;
        for (path, potential) in self.path.iter_mut().zip(&mut self.potential) {
            let is_below = *path & bit != 0;
            *path ^= select_unpredictable(is_below, cycle ^ bit, 0);
            *potential += select_unpredictable(is_below, change, W::Sum::ZERO);
        }
    }

    fn verdict(&self, problem: &Problem<W>, arcs: &[Arc<W>]) -> Result<Verdict<W>, Halt> {
        let bounds = arcs.iter().zip(&problem.capacity);
        let mut flow = memory::collected(
            bounds.map(|(arc, &capacity)| if arc.is_reversed { capacity } else { W::ZERO }),
        )?;
        for slot in &self.slots[..problem.nodes()] {
            if slot.arc != NONE {
                let points_up = problem.tail[slot.arc as usize] == u32::from(slot.lower);
                flow[slot.arc as usize] = if points_up { slot.down } else { slot.up };
            } else if slot.down != W::ZERO {
                return Ok(Verdict::Infeasible);
            }
        }
        let potential = memory::collected(
            self.potential[..problem.nodes()]
                .iter()
                .map(|&potential| potential >> ARC_BITS),
        )?;
        Ok(Verdict::Optimal(Point { flow, potential }))
    }
}
