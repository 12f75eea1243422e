//! Sending a set's surplus to a node outside it.

use super::{Set, State};
use crate::base::context::Context;
use crate::base::error::Halt;
use crate::graph::NONE;
use crate::methods::pseudoflow::signed;
use crate::number::integer::{Int, Width};

/// How an attempt to augment went.
pub(super) enum Delivery {
    Clear,
    /// An edge inside the set had less room than the target could take.
    Blocked,
    /// The trail was stale.
    Nowhere,
}

impl<W: Width> Set<W> {
    /// Sends surplus through an exit, to a hub or along a trail to a deficit. It comes from the
    /// nearest member on the way to the root that has any.
    pub(super) fn augment<const SIDE: usize>(
        &mut self,
        state: &mut State<W>,
        target: usize,
        context: &mut Context,
    ) -> Result<Delivery, Halt> {
        let exit = self.exits[target];
        let head = exit.head as usize;
        let (end, wanted) = if state.degree(head) >= self.absorbing_degree {
            (head, exit.room.widen())
        } else if let Some((end, most)) = self.trails.follow::<SIDE, W>(state, head, context)? {
            (end, most.min(exit.room.widen()))
        } else {
            return Ok(Delivery::Nowhere);
        };
        let (mut room, mut start) = (wanted, self.members[exit.member as usize]);
        while room > W::Sum::ZERO
            && start.parent != NONE
            && state.surplus::<SIDE>(start.node as usize) <= W::Sum::ZERO
        {
            context.spend(2)?;
            room = room.min(state.room::<SIDE>(start.edge as usize).widen());
            start = self.members[start.parent as usize];
        }
        let amount = room.min(state.surplus::<SIDE>(start.node as usize));
        if amount > W::Sum::ZERO {
            state.counts.augmentations += 1;
            self.exits[target].room -= W::of(amount);
            let flow = signed::<SIDE, _>(amount);
            state.graph.excess[start.node as usize] -= flow;
            let mut member = self.members[exit.member as usize];
            while member.node != start.node {
                state.graph.send(member.edge as usize, W::of(flow));
                member = self.members[member.parent as usize];
            }
            state.graph.send(exit.edge as usize, W::of(flow));
            self.trails
                .send::<SIDE, W>(&mut state.graph, head, end, W::of(flow));
            state.graph.excess[end] += flow;
            state.schedule(end);
        }
        Ok(if room < wanted {
            Delivery::Blocked
        } else {
            Delivery::Clear
        })
    }
}
