//! The residual graph of bundles.
//!
//! A bundle is two opposite edges, and each shows only the piece that its next unit would use.
//! Between two pieces, an edge's cost is thus more than the negative of its twin's. The other
//! pieces are not stored: they are read from their source when the flow reaches them. Most bundles
//! never carry flow, so each is sorted only when it first does.

use super::bundles::{Bundles, Census, Piece, for_each_piece};
use super::residual::{Edge, Residual};
use super::{NONE, Problem};
use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::number::integer::Width;
use std::hint::select_unpredictable;

/// In a cursor, this marks a bundle that is not sorted yet. In the order, it marks the first piece
/// of a bundle.
const MARK: u32 = 1 << 31;

/// What a residual graph of bundles needs beside its edges.
pub(crate) struct Convex<'a, W> {
    bundles: Bundles<'a, W>,
    /// One bit for each edge, set if its bundle has several pieces.
    is_curved: Vec<u64>,
    /// For each edge, the place in `order` of the piece that it shows. At the end of its bundle it
    /// shows the last, with no room. Until the bundle is sorted, the number of its last piece.
    cursor: Vec<u32>,
    /// The sorted bundles' pieces, in the order that a growing flow to the greater end uses them.
    order: Vec<u32>,
    /// The costs and numbers of the pieces that are being sorted, for each direction.
    scratch: [Vec<(W, u32)>; 2],
}

impl<'a, W: Width> Convex<'a, W> {
    /// The graph of the cold flow, which fills the arcs of negative cost and no others.
    pub(crate) fn new(
        census: Census<'a, W>,
        mut excess: Vec<W::Sum>,
        context: &mut Context,
    ) -> Result<(Residual<W>, Self), Halt> {
        let Census {
            bundles,
            degree,
            count,
        } = census;
        let mut edges = context.filled(2 * count, Edge::default())?;
        let mut cursor = context.filled(edges.len(), 0)?;
        let mut is_curved = memory::filled(edges.len().div_ceil(64), 0u64)?;
        let mut places = degree.into_places();
        // The upward edge of each piece of scattered bundles, and of the run in hand.
        let mut edge_of = memory::reserved(bundles.earlier.as_ref().map_or(0, Vec::len))?;
        let (mut run, mut upward) = ((NONE, NONE), 0);
        for_each_piece(bundles.pieces, context, |arc, piece| {
            let (lesser, greater) = piece.pair();
            let is_first = match &bundles.earlier {
                Some(earlier) if earlier[arc] == NONE => true,
                Some(earlier) => {
                    upward = edge_of[earlier[arc] as usize];
                    false
                }
                None => std::mem::replace(&mut run, piece.pair()) != run,
            };
            if lesser == greater {
                return;
            }
            if piece.cost < W::ZERO {
                excess[piece.tail as usize] -= piece.capacity.widen();
                excess[piece.head as usize] += piece.capacity.widen();
            }
            let (is_upward, room, cost) = (piece.opens_upward(), piece.capacity, piece.cost.abs());
            let downward;
            if is_first {
                (upward, downward) = (places.take(lesser as usize), places.take(greater as usize));
                let up = select_unpredictable(is_upward, (room, cost), (W::ZERO, -cost));
                edges[upward as usize] = Edge {
                    head: greater,
                    twin: downward,
                    room: up.0,
                    cost: up.1,
                };
                edges[downward as usize] = Edge {
                    head: lesser,
                    twin: upward,
                    room: room - up.0,
                    cost: -up.1,
                };
            } else {
                downward = edges[upward as usize].twin;
                let edge = &mut edges[select_unpredictable(is_upward, upward, downward) as usize];
                let is_cheaper = (room > W::ZERO) & ((edge.room == W::ZERO) | (cost < edge.cost));
                edge.room = select_unpredictable(is_cheaper, room, edge.room);
                edge.cost = select_unpredictable(is_cheaper, cost, edge.cost);
                for index in [upward, downward] {
                    is_curved[index as usize / 64] |= 1 << (index % 64);
                }
            }
            (cursor[upward as usize], cursor[downward as usize]) =
                (arc as u32 | MARK, arc as u32 | MARK);
            if bundles.earlier.is_some() {
                edge_of.push(upward);
            }
        })?;
        let mut graph = Residual::without_edges(excess);
        (graph.first, graph.edges) = (places.into_firsts(), edges);
        let order = memory::spare(bundles.pieces.count())?;
        let convex = Convex {
            bundles,
            is_curved,
            cursor,
            order,
            scratch: Default::default(),
        };
        Ok((graph, convex))
    }

    /// Whether an edge's bundle has several pieces. If not, it is an ordinary arc.
    #[inline(always)]
    pub(crate) fn is_curved(&self, index: usize) -> bool {
        self.is_curved[index / 64] >> (index % 64) & 1 != 0
    }

    /// Sends `amount` along an edge that has the room, and gives the room left at the same cost.
    #[inline(always)]
    pub(crate) fn send(
        &mut self,
        graph: &mut Residual<W>,
        index: usize,
        amount: W,
    ) -> Result<W, Halt> {
        if self.is_curved(index) {
            return self.send_on_curve(graph, index, amount);
        }
        graph.send(index, amount);
        Ok(graph.edges[index].room)
    }

    fn send_on_curve(
        &mut self,
        graph: &mut Residual<W>,
        index: usize,
        amount: W,
    ) -> Result<W, Halt> {
        let Edge {
            head,
            twin,
            room,
            cost,
        } = graph.edges[index];
        let back = &mut graph.edges[twin as usize];
        let is_upward = back.head < head;
        if self.cursor[index] & MARK != 0 {
            let ends = [index, twin as usize];
            self.sort(if is_upward { ends } else { [ends[1], ends[0]] })?;
        }
        let place = self.cursor[index];
        if std::mem::replace(&mut self.cursor[twin as usize], place) != place {
            back.room = W::ZERO;
        }
        (back.room, back.cost) = (back.room + amount, -cost);
        let edge = &mut graph.edges[index];
        edge.room = room - amount;
        if amount == room
            && let Some(next) = self.after(place as usize, is_upward)
        {
            let piece = self.piece_at(next).1;
            self.cursor[index] = next as u32;
            edge.room = piece.capacity;
            edge.cost = if piece.head == head {
                piece.cost
            } else {
                -piece.cost
            };
        }
        Ok(if edge.cost == cost {
            edge.room
        } else {
            W::ZERO
        })
    }

    /// Adds a bundle to the order. Of equal pieces, the edges show the first.
    fn sort(&mut self, [upward, downward]: [usize; 2]) -> Result<(), Halt> {
        for (arc, piece) in self.bundles.members((self.cursor[upward] & !MARK) as usize) {
            if piece.capacity > W::ZERO {
                let side = &mut self.scratch[usize::from(piece.opens_upward())];
                memory::push(side, (piece.cost.abs(), arc as u32))?;
            }
        }
        self.scratch
            .iter_mut()
            .for_each(|side| side.sort_unstable());
        let (start, [down, up]) = (self.order.len(), &mut self.scratch);
        let middle = start + down.len();
        self.order
            .extend(down.drain(..).rev().chain(up.drain(..)).map(|(_, arc)| arc));
        self.order[start] |= MARK;
        self.cursor[upward] = middle.min(self.order.len() - 1) as u32;
        self.cursor[downward] = (middle.max(start + 1) - 1) as u32;
        Ok(())
    }

    fn after(&self, place: usize, is_upward: bool) -> Option<usize> {
        let border = self.order.get(place + usize::from(is_upward))?;
        (border & MARK == 0).then(|| if is_upward { place + 1 } else { place - 1 })
    }

    fn piece_at(&self, place: usize) -> (usize, Piece<W>) {
        let arc = (self.order[place] & !MARK) as usize;
        (arc, self.bundles.pieces.get(arc))
    }

    /// The flow on each arc of the problem whose bundles these are.
    pub(crate) fn flows(
        &self,
        problem: &Problem<W>,
        graph: &Residual<W>,
        context: &mut Context,
    ) -> Result<Vec<W>, Halt> {
        let arcs = problem.cost.iter().zip(&problem.capacity);
        let mut flow = memory::collected(
            arcs.map(|(&cost, &capacity)| if cost < W::ZERO { capacity } else { W::ZERO }),
        )?;
        self.for_each_change(graph, context, |arc, amount| flow[arc] = amount)?;
        Ok(flow)
    }

    /// Calls `take` with the number and the flow of each piece whose flow is not the cold one, in
    /// no order.
    pub(crate) fn for_each_change(
        &self,
        graph: &Residual<W>,
        context: &mut Context,
        mut take: impl FnMut(usize, W),
    ) -> Result<(), Halt> {
        // They are the first that an edge would pass on its way back to the cold flow.
        context.for_each(graph.edges.len(), |index| {
            let edge = &graph.edges[index];
            if (edge.cost > W::ZERO) | (edge.room == W::ZERO) {
                return;
            }
            let mut pass = |(arc, piece): (usize, Piece<W>), room: Option<W>| {
                let is_cold = (piece.head == edge.head) != (piece.cost < W::ZERO);
                if !is_cold {
                    let moved = room.unwrap_or(piece.capacity);
                    take(
                        arc,
                        if piece.cost < W::ZERO {
                            piece.capacity - moved
                        } else {
                            moved
                        },
                    );
                }
                !is_cold
            };
            let cursor = self.cursor[index] as usize;
            if !self.is_curved(index) {
                let arc = cursor & !MARK as usize;
                pass((arc, self.bundles.pieces.get(arc)), Some(edge.room));
            } else if cursor & MARK as usize == 0 && pass(self.piece_at(cursor), Some(edge.room)) {
                let (is_upward, mut place) =
                    (graph.edges[edge.twin as usize].head < edge.head, cursor);
                while let Some(next) = self.after(place, is_upward)
                    && pass(self.piece_at(next), None)
                {
                    place = next;
                }
            }
        })
    }
}
