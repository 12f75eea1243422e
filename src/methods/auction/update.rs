//! Moving all prices at once, so that every surplus has a downhill path to a node that takes it.
//!
//! This is the price update of Goldberg's cost scaling. Without it, the last units of a phase wander
//! through a wide core.

use super::market::Market;
use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::graph::heap::RadixHeap;
use crate::methods::pseudoflow::{DEFICIT, EXCESS, signed, watched};
use crate::number::integer::{Int, Width};

impl<W: Width> Market<'_, W> {
    /// Dijkstra's search back from the takers, in steps of ε. It knows nothing of tasks. Returns
    /// false if a surplus can reach no taker.
    pub(super) fn update_prices<const SIDE: usize>(
        &mut self,
        context: &mut Context,
    ) -> Result<bool, Halt> {
        let (nodes, bits) = (self.graph.nodes(), self.epsilon.to_i128().ilog2());
        let (mut distance, mut heap) = (memory::filled(nodes, W::Sum::MAX)?, RadixHeap::new()?);
        for node in (0..nodes)
            .filter(|&node| self.surplus::<SIDE>(node) < W::Sum::ZERO || node == self.ground)
        {
            distance[node] = W::Sum::ZERO;
            heap.push(W::Sum::ZERO, node as u32)?;
        }
        let (mut radius, mut unreached) = (W::Sum::ZERO, self.active.len());
        while unreached > 0
            && let Some((steps, node)) = heap.pop()?
        {
            let node = node as usize;
            if steps > distance[node] {
                continue;
            }
            watched(steps << bits)?;
            radius = steps;
            unreached -=
                usize::from(self.surplus::<SIDE>(node) > W::Sum::ZERO && node != self.ground);
            context.spend(self.graph.leaving(node).len() + 4)?;
            for index in self.graph.leaving(node) {
                let inward = match SIDE {
                    EXCESS => self.offer::<DEFICIT>(index),
                    _ => self.offer::<EXCESS>(index),
                };
                if inward == W::Sum::MAX {
                    continue;
                }
                let reduced = inward + signed::<SIDE, _>(self.price[node]);
                debug_assert!(reduced >= -self.epsilon);
                let (head, reached) = (
                    self.graph.edges[index].head,
                    steps + (reduced >> bits) + W::Sum::ONE,
                );
                if reached < distance[head as usize] {
                    distance[head as usize] = reached;
                    heap.push(reached, head)?;
                }
            }
        }
        context.spend(nodes)?;
        for (price, steps) in self.price.iter_mut().zip(distance) {
            *price = watched(*price + signed::<SIDE, _>(steps.min(radius) << bits))?;
        }
        Ok(unreached == 0)
    }
}
