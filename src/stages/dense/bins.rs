//! Empty bins: rows and columns without mass are left out of the solve, and get potentials after it.

use super::sweep;
use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::base::quad::on_quads;
use crate::problem::lines::{Exact, Part, Table};
use crate::problem::matrix::Shipment;

/// The rows and columns that have mass.
pub(crate) struct Occupied<'a, V> {
    whole: &'a Table<'a, V>,
    pub(crate) members: [Vec<u32>; 2],
    mass: [Vec<V>; 2],
}

impl<'a, V: Exact> Occupied<'a, V> {
    pub(crate) fn new(whole: &'a Table<'a, V>) -> Result<Self, Halt> {
        let (mut members, mut mass) = ([Vec::new(), Vec::new()], [Vec::new(), Vec::new()]);
        for side in 0..2 {
            for (member, &own) in (0..).zip(whole.mass[side]).filter(|bin| *bin.1 > V::ZERO) {
                memory::push(&mut members[side], member)?;
                memory::push(&mut mass[side], own)?;
            }
        }
        Ok(Occupied {
            whole,
            members,
            mass,
        })
    }

    pub(crate) fn part(&self) -> Part<'_> {
        Part {
            of: self.whole.lines,
            members: [&self.members[0], &self.members[1]],
        }
    }

    /// Runs `solve` on the problem that they make.
    pub(crate) fn solve<R>(&self, solve: impl FnOnce(&Table<V>) -> R) -> R {
        solve(&Table {
            lines: &self.part(),
            mass: [&self.mass[0], &self.mass[1]],
            may_stay: self.whole.may_stay,
        })
    }

    /// Carries an answer for the occupied rows and columns over to all. Each empty bin gets about the
    /// highest potential that leaves no reduced cost negative.
    pub(crate) fn spread(
        &self,
        found: Shipment<V>,
        context: &mut Context,
    ) -> Result<Shipment<V>, Halt> {
        let (table, part) = (self.whole, &self.part());
        let (lines, [rows, columns]) = (table.lines, table.lines.shape());
        let mut potential = [
            memory::filled(rows, V::ZERO)?,
            memory::filled(columns, V::ZERO)?,
        ];
        for (side, potential) in potential.iter_mut().enumerate() {
            for (&member, &value) in part.members[side].iter().zip(&found.potential[side]) {
                potential[member as usize] = value;
            }
        }
        let ceiling = [0, 1].map(|side| {
            let level = found.potential[side].iter().copied().reduce(V::at_least);
            if table.may_stay[side] {
                level.unwrap_or_default()
            } else {
                V::HUGE
            }
        });
        // Integers that doubles round stay below the rounding.
        let settled = |side: usize, least: f64, others: f64| {
            let size = least.abs() + others;
            let margin = if V::IS_EXACT && size > 2e15 {
                (size / 1e14).ceil()
            } else {
                0.0
            };
            V::of_double(sweep::finite_or_zero(least - margin)).at_most(ceiling[side])
        };
        let largest = |values: &[V]| {
            values
                .iter()
                .fold(0.0, |most, value| value.approximate().abs().max(most))
        };
        let mut room = memory::filled(columns, 0.0)?;
        let mut price = memory::filled(columns, f64::INFINITY)?;
        if part.members[1].len() < columns {
            for &row in part.members[0] {
                context.spend(1 + columns / 8)?;
                let line = lines.line(row as usize, &mut room)?;
                let potential = potential[0][row as usize].approximate();
                on_quads!(Q => sweep::lower::<Q>(&mut price, line, potential));
            }
        }
        let others = largest(&potential[0]);
        for (column, price) in price.iter_mut().enumerate() {
            if table.mass[1][column] == V::ZERO {
                potential[1][column] = settled(1, *price, others);
            }
            *price = potential[1][column].approximate();
        }
        let others = largest(&potential[1]);
        for row in (0..rows).filter(|&row| table.mass[0][row] == V::ZERO) {
            context.spend(1 + columns / 8)?;
            let line = lines.line(row, &mut room)?;
            let least = on_quads!(Q => sweep::least::<Q>(line, &price));
            potential[0][row] = settled(0, least, others);
        }
        let mut pairs = found.pairs;
        pairs
            .iter_mut()
            .for_each(|pair| pair.0 = part.outer(pair.0));
        Ok(Shipment { pairs, potential })
    }
}
