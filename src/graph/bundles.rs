//! Arcs as the *pieces* of *bundles*.
//!
//! The arcs that join two nodes, parallel or opposite, act as one whose cost is a convex function
//! of the net flow. Each arc is one linear piece of that function.

use super::groups::{Places, Tally};
use super::{GOLDEN_RATIO, NONE, Problem};
use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::number::integer::Width;
use std::hint::select_unpredictable;

/// An arc with no lower bound. One without capacity is passed over, and a loop has none.
#[derive(Clone, Copy, Default)]
pub(crate) struct Piece<W> {
    pub(crate) tail: u32,
    pub(crate) head: u32,
    pub(crate) capacity: W,
    pub(crate) cost: W,
}

impl<W: Width> Piece<W> {
    /// The lesser end and the greater.
    #[inline(always)]
    pub(super) fn pair(&self) -> (u32, u32) {
        (self.tail.min(self.head), self.tail.max(self.head))
    }

    /// Whether the piece has room towards its greater end in the *cold* flow, which fills the arcs
    /// of negative cost and no others. If not, it has room the other way.
    #[inline(always)]
    pub(super) fn opens_upward(&self) -> bool {
        (self.tail < self.head) != (self.cost < W::ZERO)
    }
}

/// Fewer than 2^31 pieces, numbered from zero.
pub(crate) trait Pieces<W> {
    fn count(&self) -> usize;
    fn get(&self, arc: usize) -> Piece<W>;

    /// Fills `block` with the pieces from `start` on.
    fn read(&self, start: usize, block: &mut [Piece<W>]) -> Result<(), Halt> {
        for (piece, arc) in block.iter_mut().zip(start..) {
            *piece = self.get(arc);
        }
        Ok(())
    }
}

impl<W: Width> Pieces<W> for Problem<W> {
    fn count(&self) -> usize {
        self.arcs()
    }

    #[inline]
    fn get(&self, arc: usize) -> Piece<W> {
        Piece {
            tail: self.tail[arc],
            head: self.head[arc],
            capacity: self.capacity[arc],
            cost: self.cost[arc],
        }
    }
}

/// Calls `step` on each piece, with its number.
#[inline]
pub(crate) fn for_each_piece<W: Width>(
    pieces: &dyn Pieces<W>,
    context: &mut Context,
    mut step: impl FnMut(usize, &Piece<W>),
) -> Result<(), Halt> {
    const BLOCK: usize = 512;
    let (count, mut block) = (pieces.count(), memory::filled(BLOCK, Piece::default())?);
    for start in (0..count).step_by(BLOCK) {
        let block = &mut block[..BLOCK.min(count - start)];
        pieces.read(start, block)?;
        context.spend(block.len())?;
        for (piece, arc) in block.iter().zip(start..) {
            step(arc, piece);
        }
    }
    Ok(())
}

/// The mean number of arcs between two nodes that have any, from a sample of the pairs. It reads
/// the ends of each arc once.
pub(crate) fn pieces_a_bundle<W: Width>(
    problem: &Problem<W>,
    context: &mut Context,
) -> Result<f64, Halt> {
    let mut pairs = Vec::new();
    let is_drawn = |tail: u32, head: u32| {
        let mixed = tail.min(head).wrapping_mul(GOLDEN_RATIO) ^ tail.max(head);
        mixed.wrapping_mul(GOLDEN_RATIO) < u32::MAX / 128
    };
    problem.for_ends_where(context, is_drawn, |tail, head| {
        memory::push(&mut pairs, (tail.min(head), tail.max(head)))
    })?;
    pairs.sort_unstable();
    let arcs = pairs.len();
    pairs.dedup();
    Ok(match pairs.len() {
        // There are too few pairs for a sample.
        0 => problem.arcs() as f64 / 128.0,
        count => arcs as f64 / count as f64,
    })
}

/// Which pieces make up each bundle.
pub(crate) struct Bundles<'a, W> {
    pub(super) pieces: &'a dyn Pieces<W>,
    /// The piece before each in its bundle, or `NONE`. Without it a bundle is a run of pieces.
    pub(super) earlier: Option<Vec<u32>>,
}

/// The bundles, and what their graph must know in advance.
pub(crate) struct Census<'a, W> {
    pub(super) bundles: Bundles<'a, W>,
    /// The bundles at each node.
    pub(super) degree: Tally,
    pub(crate) count: usize,
}

impl<'a, W: Width> Census<'a, W> {
    /// Joins only pieces that follow one another, which takes no memory for each.
    pub(crate) fn of_runs(
        nodes: usize,
        pieces: &'a dyn Pieces<W>,
        context: &mut Context,
    ) -> Result<Self, Halt> {
        let (mut degree, mut count, mut pair) = (Tally::new(nodes)?, 0, (NONE, NONE));
        for_each_piece(pieces, context, |_, piece| {
            if piece.pair() != pair && piece.tail != piece.head {
                degree.add(piece.tail as usize);
                degree.add(piece.head as usize);
                count += 1;
            }
            pair = piece.pair();
        })?;
        let bundles = Bundles {
            pieces,
            earlier: None,
        };
        Ok(Census {
            bundles,
            degree,
            count,
        })
    }

    /// Joins all the arcs between two nodes, wherever they stand.
    pub(crate) fn of_all(problem: &'a Problem<W>, context: &mut Context) -> Result<Self, Halt> {
        let (nodes, arcs) = (problem.nodes(), problem.arcs());
        let (tail, head) = (&problem.tail[..arcs], &problem.head[..arcs]);
        let lesser = |arc: usize| tail[arc].min(head[arc]) as usize;
        let mut places = Places::new(nodes, arcs, context, |arc| [lesser(arc)])?;
        let mut sorted = context.filled(arcs, (0, 0))?;
        context.for_each(arcs, |arc| {
            sorted[places.take(lesser(arc)) as usize] = (tail[arc].max(head[arc]), arc as u32);
        })?;
        let (mut degree, mut count) = (Tally::new(nodes)?, 0);
        let mut earlier = context.filled(arcs, NONE)?;
        // For each greater end, the last lesser end that it was seen with, and by which arc.
        let mut seen = memory::filled(nodes, (NONE, NONE))?;
        for (ends, node) in places.into_firsts().windows(2).zip(0..) {
            let group = &sorted[ends[0] as usize..ends[1] as usize];
            context.spend(group.len() + 1)?;
            let before = count;
            for &(other, arc) in group {
                let (with, last) = std::mem::replace(&mut seen[other as usize], (node, arc));
                let is_new = with != node;
                earlier[arc as usize] = select_unpredictable(is_new, NONE, last);
                degree.add_many(other as usize, u32::from(is_new));
                count += u32::from(is_new);
            }
            degree.add_many(node as usize, count - before);
        }
        drop(sorted);
        let bundles = Bundles {
            pieces: problem,
            earlier: Some(earlier),
        };
        Ok(Census {
            bundles,
            degree,
            count: count as usize,
        })
    }
}

impl<W: Width> Bundles<'_, W> {
    /// The pieces of a bundle, from its last back to its first.
    pub(super) fn members(&self, last: usize) -> impl Iterator<Item = (usize, Piece<W>)> {
        let with_piece = |arc: usize| (arc, self.pieces.get(arc));
        std::iter::successors(Some(with_piece(last)), move |&(arc, piece)| {
            match &self.earlier {
                Some(earlier) => (earlier[arc] != NONE).then(|| with_piece(earlier[arc] as usize)),
                None => Some(with_piece(arc.checked_sub(1)?))
                    .filter(|next| next.1.pair() == piece.pair()),
            }
        })
    }
}
