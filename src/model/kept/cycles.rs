//! Ruling out the cycles that gain too little a unit for mending to see, but take many units.
//!
//! A reduced cost within `tight` passes for zero. A cycle that lessens some flow, or that fills at a
//! usual one, then gains little beside the objective. One of *wide* edges alone may gain without
//! limit. Its cost does not depend on the potentials, so after an optimum it can be negative only
//! through an edited arc. All its edges are nearly tied, which keeps the search for it small, and
//! the search adds their own costs, which carry no rounding of potentials.

use super::{FALLS, Kept, NEAR, RISES, UNBALANCED, W, bounds_of, cost_of, edge_ends, is_exact};
use crate::base::error::Halt;
use crate::base::memory;
use crate::number::word::Word;
use crate::problem::network::{Network, Number};

/// An edge is nearly tied up to this many times `tight`, which the other edges of a cycle may make up.
const NEARLY_TIED: f64 = 1024.0;
/// The share of its terms by which a cycle may be negative: a tenth of the tolerance.
const CYCLE_MARGIN: f64 = 1e-10;
/// The searches of one solve may read each arc about twice, and this many edges more.
const SPARE_STEPS: usize = 10_000;

impl<T: Number> Kept<T> {
    /// Whether no negative cycle of wide edges can pass these arcs. It needs cleared excesses.
    pub(super) fn closes_no_cycle(
        &mut self,
        network: &Network<T>,
        arcs: &[u32],
    ) -> Result<bool, Halt> {
        if is_exact::<T>() {
            return Ok(true);
        }
        self.has_negative_edges |= arcs.iter().any(|&arc| self.may_gain(network, arc as usize));
        if !self.has_negative_edges {
            return Ok(true);
        }
        let mut steps = 2 * network.arcs() + SPARE_STEPS;
        for edge in arcs.iter().flat_map(|arc| [2 * arc, 2 * arc + 1]) {
            if let Some(length) = self.length_if_wide(network, edge) {
                let is_clear = self.has_no_way_back(network, edge, length, &mut steps);
                self.clear_excesses();
                if is_clear != Ok(true) {
                    return is_clear;
                }
            }
        }
        Ok(true)
    }

    /// Whether the arc may have a wide edge of negative cost.
    #[inline]
    fn may_gain(&self, network: &Network<T>, arc: usize) -> bool {
        self.sign * cost_of(network, arc) < W::<T>::ZERO || bounds_of(network, arc).0 < W::<T>::ZERO
    }

    /// The cost and margin of an edge that is wide and nearly tied.
    #[inline]
    pub(super) fn length_if_wide(&self, network: &Network<T>, edge: u32) -> Option<W<T>> {
        let (arc, side) = (edge as usize / 2, edge as usize & 1);
        let along = [W::<T>::ONE, -W::<T>::ONE][side];
        let (lower, upper) = bounds_of(network, arc);
        let is_wide = self.state[arc] & [RISES, FALLS][side] != 0
            && [upper, -lower][side].real() > self.precision.usual_flow;
        (is_wide && along * self.reduced_cost(network, arc) <= self.nearly_tied()).then(|| {
            let cost = along * self.sign * cost_of(network, arc);
            cost + W::<T>::of_real(CYCLE_MARGIN) * cost.size()
        })
    }

    fn nearly_tied(&self) -> W<T> {
        W::<T>::of_real(NEARLY_TIED) * self.precision.tight
    }

    /// Bellman and Ford's search from the edge's end, with the excesses as its distances. It also
    /// gives false when the steps run out.
    fn has_no_way_back(
        &mut self,
        network: &Network<T>,
        edge: u32,
        length: W<T>,
        steps: &mut usize,
    ) -> Result<bool, Halt> {
        let (start, end) = edge_ends(network, edge);
        let (mut queue, mut next) = (memory::filled(1, (end, length))?, 0);
        while let Some(&(node, distance)) = queue.get(next) {
            next += 1;
            if node == start {
                if distance < W::<T>::ZERO {
                    return Ok(false);
                }
                continue;
            } else if self.marks[node] & UNBALANCED == 0 {
                self.unbalance(node, W::<T>::ZERO)?;
            } else if distance >= self.excess[node] {
                continue;
            }
            self.excess[node] = distance;
            let listed = self.lists.links(node).iter().map(|link| link.edge);
            let others = self.lists.arcs_in_doubt(node, self.nearly_tied()).iter();
            let others = others.filter(|&&arc| self.state[arc as usize] & NEAR == 0);
            for edge in listed.chain(others.map(|arc| 2 * arc)) {
                let Some(left) = steps.checked_sub(1) else {
                    return Ok(false);
                };
                *steps = left;
                if let Some(length) = self.length_if_wide(network, edge) {
                    memory::push(&mut queue, (edge_ends(network, edge).1, distance + length))?;
                }
            }
        }
        Ok(true)
    }
}
