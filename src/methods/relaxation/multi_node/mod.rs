//! The multi-node iteration: ascent along the prices of a growing set.
//!
//! The set outlives its ascents. Members' prices follow one shared `rise`, and a heap holds the
//! next breakpoint of each block of their edges, so a step of the line search scans one block.

mod augment;

use super::state::{BLOCK, State};
use super::trails::Trails;
use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::graph::NONE;
use crate::graph::heap::RadixHeap;
use crate::methods::pseudoflow::{prefetch_edges, signed, watched};
use crate::number::integer::{Int, Width};
use augment::Delivery;

/// Smaller sets leave no trails: scanning them again costs less.
const LEAST_RECORDED: usize = 8;

pub(super) struct Turn {
    pub(super) root: usize,
    /// Whether to ascend as soon as the slope is positive, and to leave surplus at hubs.
    pub(super) is_eager: bool,
    /// The turn ends after scanning this many edges, unless augmentations keep coming.
    pub(super) most_work: usize,
}

#[derive(Clone, Copy)]
struct Member<S> {
    /// The node's price, less the rise.
    price: S,
    node: u32,
    /// The member that it was reached from, and that member's edge. `NONE` at the root.
    parent: u32,
    edge: u32,
}

/// A balanced edge with room, whose head was outside the set when it was found.
#[derive(Clone, Copy)]
struct Exit<W> {
    member: u32,
    edge: u32,
    head: u32,
    room: W,
}

pub(super) struct Set<W: Width> {
    members: Vec<Member<W::Sum>>,
    /// The member and the first edge of each block.
    blocks: Vec<(u32, u32)>,
    /// Blocks, by the rise at which one of their edges becomes balanced.
    breakpoints: RadixHeap<W::Sum>,
    exits: Vec<Exit<W>>,
    /// The exits before this one lead into the set by now.
    explored: usize,
    /// Exits that lead to a deficit, a hub or a trail.
    targets: Vec<u32>,
    /// A node of this degree takes any surplus, which is cheaper than scanning it. It passes on
    /// all that it has gathered in one turn of its own.
    absorbing_degree: usize,
    rise: W::Sum,
    /// The members' surplus, less the room of the unexplored exits: at most the true slope.
    slope: W::Sum,
    /// The edges scanned in this turn.
    work: usize,
    trails: Trails,
}

/// What stands for a member's price in the `State`. Edges into the set then seem far below zero, so
/// scans pass over them.
#[inline(always)]
fn inside<const SIDE: usize, S: Int>() -> S {
    signed::<SIDE, _>(S::MIN >> 1)
}

impl<W: Width> Set<W> {
    pub(super) fn new(nodes: usize) -> Result<Self, Halt> {
        Ok(Set {
            members: memory::reserved(nodes)?,
            blocks: Vec::new(),
            breakpoints: RadixHeap::new()?,
            exits: Vec::new(),
            explored: 0,
            targets: Vec::new(),
            absorbing_degree: usize::MAX,
            rise: W::Sum::ZERO,
            slope: W::Sum::ZERO,
            work: 0,
            trails: Trails::default(),
        })
    }

    /// Returns false if the set has a surplus and no edge with room leaves it.
    pub(super) fn iterate<const SIDE: usize>(
        &mut self,
        state: &mut State<W>,
        turn: Turn,
        context: &mut Context,
    ) -> Result<bool, Halt> {
        state.counts.multi_node += 1;
        self.begin(state, &turn);
        self.admit::<SIDE>(state, turn.root as u32, NONE, NONE, context)?;
        let mut most_work = turn.most_work;
        loop {
            let can_grow = self.explored < self.exits.len();
            if let Some(target) = self.targets.pop() {
                // Going on spares a new set its scans, but a full edge inside blocks many paths.
                most_work = match self.augment::<SIDE>(state, target as usize, context)? {
                    Delivery::Clear => most_work.max(2 * self.work),
                    Delivery::Blocked => most_work.min(self.work + self.work / 2),
                    Delivery::Nowhere => most_work,
                };
                if state.surplus::<SIDE>(turn.root) <= W::Sum::ZERO {
                    break;
                }
            } else if self.work >= most_work {
                break;
            } else if self.slope > W::Sum::ZERO && (turn.is_eager || !can_grow) {
                self.fill_exits::<SIDE>(state);
                if !self.ascend::<SIDE>(state, context)? {
                    return Ok(false);
                }
            } else if can_grow {
                self.explore::<SIDE>(state, context)?;
            } else {
                break;
            }
        }
        self.end::<SIDE>(state, turn.root, context)?;
        Ok(true)
    }

    /// Gives the members their prices back, and the root another turn if it needs one.
    fn end<const SIDE: usize>(
        &mut self,
        state: &mut State<W>,
        root: usize,
        context: &mut Context,
    ) -> Result<(), Halt> {
        if state.graph.excess[root] != W::Sum::ZERO {
            state.agenda.add(root, self.work);
            if self.members.len() >= LEAST_RECORDED {
                let tree = self.members.iter().map(|member| (member.node, member.edge));
                self.trails.record::<SIDE, W>(&state.graph, tree, context)?;
            }
        }
        let rise = signed::<SIDE, _>(self.rise);
        for member in self.members.drain(..) {
            state.price[member.node as usize] = watched(member.price + rise)?;
        }
        Ok(())
    }

    fn begin(&mut self, state: &State<W>, turn: &Turn) {
        self.blocks.clear();
        self.breakpoints.clear();
        self.exits.clear();
        self.targets.clear();
        (self.rise, self.slope) = (W::Sum::ZERO, W::Sum::ZERO);
        (self.explored, self.work) = (0, 0);
        self.absorbing_degree = if turn.is_eager {
            state.hub_degree.max(2 * state.degree(turn.root))
        } else {
            usize::MAX
        };
    }

    /// Takes the head of the oldest exit into the set.
    #[inline]
    fn explore<const SIDE: usize>(
        &mut self,
        state: &mut State<W>,
        context: &mut Context,
    ) -> Result<(), Halt> {
        let exit = self.exits[self.explored];
        self.explored += 1;
        self.slope += exit.room.widen();
        if exit.room > W::ZERO && state.price[exit.head as usize] != inside::<SIDE, _>() {
            self.admit::<SIDE>(state, exit.head, exit.member, exit.edge, context)?;
        }
        Ok(())
    }

    #[inline]
    fn admit<const SIDE: usize>(
        &mut self,
        state: &mut State<W>,
        node: u32,
        parent: u32,
        edge: u32,
        context: &mut Context,
    ) -> Result<(), Halt> {
        self.slope += state.surplus::<SIDE>(node as usize);
        let price = std::mem::replace(&mut state.price[node as usize], inside::<SIDE, _>());
        let member = self.members.len() as u32;
        self.members.push(Member {
            price: price - signed::<SIDE, _>(self.rise),
            node,
            parent,
            edge,
        });
        for start in state.graph.leaving(node as usize).step_by(BLOCK) {
            memory::push(&mut self.blocks, (member, start as u32))?;
            self.scan::<SIDE>(state, self.blocks.len() as u32 - 1, context)?;
        }
        Ok(())
    }

    /// Notes a block's exits and its next breakpoint.
    #[inline(always)]
    fn scan<const SIDE: usize>(
        &mut self,
        state: &State<W>,
        block: u32,
        context: &mut Context,
    ) -> Result<(), Halt> {
        let (member, start) = self.blocks[block as usize];
        let Member { price, node, .. } = self.members[member as usize];
        let (start, end) = (start as usize, state.graph.leaving(node as usize).end);
        let length = BLOCK.min(end - start);
        self.work += length;
        context.spend(length + 1)?;
        let scan = state.scan::<SIDE>(start, end, price + signed::<SIDE, _>(self.rise));
        if scan.step != W::Sum::MAX {
            self.breakpoints.push(self.rise + scan.step, block)?;
        }
        for index in scan {
            let head = state.graph.edges[index].head;
            prefetch_edges::<5, W>(&state.graph, head as usize);
            let room = state.room::<SIDE>(index);
            if room == W::ZERO {
                continue;
            }
            self.slope -= room.widen();
            if state.surplus::<SIDE>(head as usize) < W::Sum::ZERO
                || state.degree(head as usize) >= self.absorbing_degree
                || self.trails.onward::<SIDE>(head as usize).is_some()
            {
                memory::push(&mut self.targets, self.exits.len() as u32)?;
            }
            let edge = index as u32;
            memory::push(
                &mut self.exits,
                Exit {
                    member,
                    edge,
                    head,
                    room,
                },
            )?;
        }
        Ok(())
    }

    /// Fills the balanced edges that leave the set, so that its prices may rise.
    fn fill_exits<const SIDE: usize>(&mut self, state: &mut State<W>) {
        for exit in &self.exits[self.explored..] {
            if state.price[exit.head as usize] == inside::<SIDE, _>() {
                self.slope += exit.room.widen();
            } else if exit.room > W::ZERO {
                let tail = self.members[exit.member as usize].node as usize;
                state.push::<SIDE>(tail, exit.edge as usize, exit.room);
                // The root is scheduled when its turn ends, by the work that the turn took.
                if exit.member != 0 {
                    state.schedule(tail);
                }
            }
        }
        self.exits.clear();
        self.explored = 0;
    }

    /// Raises the prices to the next breakpoint. Returns false if there is none.
    fn ascend<const SIDE: usize>(
        &mut self,
        state: &mut State<W>,
        context: &mut Context,
    ) -> Result<bool, Halt> {
        let Some(rise) = self.breakpoints.least() else {
            return Ok(false);
        };
        self.rise = watched(rise)?;
        state.counts.ascents += 1;
        while self.breakpoints.least() == Some(rise)
            && let Some((_, block)) = self.breakpoints.pop()?
        {
            self.scan::<SIDE>(state, block, context)?;
        }
        Ok(true)
    }
}
