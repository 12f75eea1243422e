//! Assignment and transport on a matrix.

pub(crate) mod sweep;

use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::{memory, vector};
use crate::problem::lines::Lines;

/// Potentials that leave a zero, and nothing below it, in each row and each column.
pub(crate) fn reduction(lines: &dyn Lines, context: &mut Context) -> Result<[Vec<f64>; 2], Halt> {
    let [rows, columns] = lines.shape();
    let (mut room, zeros) = (memory::filled(columns, 0.0)?, memory::filled(columns, 0.0)?);
    let mut price = memory::filled(columns, f64::INFINITY)?;
    let mut potential = memory::reserved(rows)?;
    for row in 0..rows {
        context.spend(1 + columns / 8)?;
        let line = lines.line(row, &mut room)?;
        vector::widest(
            #[inline(always)]
            || {
                potential.push(sweep::finite_or_zero(sweep::least(line, &zeros)));
                sweep::lower(&mut price, line, potential[row]);
            },
        );
    }
    (price.iter_mut()).for_each(|price| *price = sweep::finite_or_zero(*price));
    Ok([potential, price])
}
