//! Pricing beside real potentials that swallow the costs in use.
//!
//! Their rounding blurs a reduced cost by more than the tolerance, so a round in which the pricer
//! has nothing to offer proves nothing. The potentials are then tilted by more than that blur, one
//! way and the other. Each arc whose sign is in doubt is negative under one of the two, and gets
//! stored. The solve on stored arcs is exact, so it decides among them.

use super::offers::RESOLUTION;
use crate::base::error::Halt;
use crate::base::memory;
use crate::model::arithmetic::{NOISE, PROMISED};
use crate::number::amount::Amount;
use crate::number::word::{Narrow, Word};
use crate::problem::network::{Network, Number};
use crate::problem::outcome::SparseFlow;

/// The magnitude above which a potential swallows the costs that this flow pays.
#[derive(Clone, Copy)]
pub(super) struct Ceiling(f64);

impl Ceiling {
    /// The mean cost of a unit guards the objective, and the median the flow beside a big M.
    pub(super) fn of<T: Number>(
        network: &Network<T>,
        flow: &SparseFlow<T::Value>,
    ) -> Result<Self, Halt> {
        if T::Value::IS_EXACT {
            return Ok(Ceiling(f64::INFINITY));
        }
        let (mut sizes, mut units, mut terms) = (Vec::new(), 0.0, 0.0);
        for (arc, amount) in flow.carried() {
            let size = network.cost[arc].to_value().approximate().abs();
            units += amount.approximate().abs();
            terms += amount.approximate().abs() * size;
            if size > 0.0 {
                memory::push(&mut sizes, size)?;
            }
        }
        let usual = sizes.len().checked_sub(1).map_or(0.0, |last| {
            let median = *sizes.select_nth_unstable_by(last / 2, f64::total_cmp).1;
            median.min(terms / units)
        });
        Ok(Ceiling(usual * PROMISED / (2.0 * RESOLUTION)))
    }

    /// How many potentials lie above it.
    pub(super) fn passed_by<V: Amount>(self, potential: &[V]) -> usize {
        let is_above = |at_node: &&V| at_node.approximate().abs() > self.0;
        potential.iter().filter(is_above).count()
    }
}

/// Each node moves further than all those of smaller potential, by the blur of its own.
pub(super) fn tilted<V: Amount + Narrow>(potential: &[V]) -> Result<[Vec<V>; 2], Halt> {
    let size = |node: usize| potential[node].approximate().abs();
    let mut nodes = memory::collected(0..potential.len())?;
    nodes.sort_unstable_by(|&left, &right| size(left).total_cmp(&size(right)));
    let (mut raised, mut lowered) = (memory::copied(potential)?, memory::copied(potential)?);
    let mut tilt = V::ZERO;
    for node in nodes {
        tilt = tilt + V::of_word(Word::of_real(NOISE * size(node)));
        (raised[node], lowered[node]) = (potential[node] + tilt, potential[node] - tilt);
    }
    Ok([raised, lowered])
}
