//! How far the potentials of an optimum may move and still prove it.
//!
//! Each arc at a bound is a residual edge with a slack: the potential of `from` may rise that much
//! against the potential of `to`. An arc between its bounds holds its ends together. Under
//! `maximize`, slacks and shifts are those of the negated costs and potentials.

use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::model::arithmetic::{NOISE, PROMISED, bounds, oriented, reduced_cost};
use crate::number::amount::Amount;
use crate::number::scalar::extremes;
use crate::problem::network::{Network, Number};
use crate::problem::outcome::SparseFlow;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::model) enum Position {
    Lower,
    Between,
    Upper,
    /// The bounds are equal, so any reduced cost is optimal.
    Fixed,
}

impl Position {
    #[inline]
    pub(super) fn of<T: Number>(
        network: &Network<T>,
        potential: &[T::Value],
        arc: usize,
        flow: T::Value,
    ) -> Self {
        let (lower, upper) = bounds(network, arc);
        // A real flow may miss by a rounding error the bound that its reduced cost holds it to.
        let is_tight = || {
            T::Value::IS_EXACT || reduced_cost(network, potential, arc, PROMISED) == Amount::ZERO
        };
        if lower == upper {
            Position::Fixed
        } else if lower < flow && flow < upper && is_tight() {
            Position::Between
        } else if upper - flow < flow - lower {
            Position::Upper
        } else {
            Position::Lower
        }
    }
}

pub(in crate::model) struct Edge<V> {
    pub(in crate::model) from: usize,
    pub(in crate::model) to: usize,
    pub(in crate::model) slack: V,
}

pub(in crate::model) struct Slacks<'a, T: Number> {
    pub(in crate::model) network: Network<'a, T>,
    pub(in crate::model) potential: &'a [T::Value],
    pub(in crate::model) maximize: bool,
    position: Vec<Position>,
}

impl<'a, T: Number> Slacks<'a, T> {
    pub(in crate::model) fn new(
        network: Network<'a, T>,
        flow: &SparseFlow<T::Value>,
        potential: &'a [T::Value],
        maximize: bool,
        context: &mut Context,
    ) -> Result<Self, Halt> {
        let (mut position, mut amounts) = (memory::reserved(network.arcs())?, flow.dense());
        context.for_each(network.arcs(), |arc| {
            position.push(Position::of(
                &network,
                potential,
                arc,
                amounts.next().unwrap_or_default(),
            ));
        })?;
        Ok(Slacks {
            network,
            potential,
            maximize,
            position,
        })
    }

    #[inline]
    pub(in crate::model) fn position(&self, arc: usize) -> Position {
        self.position[arc]
    }

    /// `None` for a fixed arc. For one between its bounds, the edge along it.
    #[inline]
    pub(in crate::model) fn edge(&self, arc: usize) -> Option<Edge<T::Value>> {
        let (tail, head) = self.network.ends(arc);
        let reduced = oriented(
            reduced_cost(&self.network, self.potential, arc, NOISE),
            self.maximize,
        );
        let (from, to, slack) = match self.position[arc] {
            Position::Lower => (tail, head, reduced),
            Position::Between => (tail, head, Amount::ZERO),
            Position::Upper => (head, tail, -reduced),
            Position::Fixed => return None,
        };
        Some(Edge {
            from,
            to,
            slack: slack.at_least(Amount::ZERO),
        })
    }

    /// The potentials after a `shift` that the slacks allow. `None` if that takes them out of the
    /// caller's type, or if rounding spoils their proof.
    pub(in crate::model) fn shifted_potentials(
        &self,
        mut shift: Vec<T::Value>,
        context: &mut Context,
    ) -> Result<Option<Vec<T::Value>>, Halt> {
        shift
            .iter_mut()
            .for_each(|shift| *shift = oriented(*shift, self.maximize));
        // A real potential that fell towards zero would keep the rounding error of its old size.
        let least = extremes(&shift).0;
        for (shift, &potential) in shift.iter_mut().zip(self.potential) {
            *shift = potential + (*shift - least);
        }
        let mut moved = shift;
        let offset_to_fit = |potential| {
            let (least, most) = extremes(potential);
            T::Value::offset_to_fit(least, most)
        };
        match offset_to_fit(&moved) {
            Some(offset) => moved.iter_mut().for_each(|value| *value = *value + offset),
            None if offset_to_fit(self.potential).is_some() => return Ok(None),
            None => {}
        }
        let mut holds = true;
        if !T::Value::IS_EXACT {
            context.for_each(self.network.arcs(), |arc| {
                let reduced = oriented(
                    reduced_cost(&self.network, &moved, arc, PROMISED / 2.0),
                    self.maximize,
                );
                holds &= match self.position[arc] {
                    Position::Lower => reduced >= Amount::ZERO,
                    Position::Between => reduced == Amount::ZERO,
                    Position::Upper => reduced <= Amount::ZERO,
                    Position::Fixed => true,
                };
            })?;
        }
        Ok(holds.then_some(moved))
    }
}
