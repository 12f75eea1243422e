//! Assignments so small that setting up a solve would take longer than solving.
//!
//! Each row in turn finds a shortest path to a free column (Jonker and Volgenant), on the stack and
//! in O(n^3) steps. No reduced cost of an assigned row is negative, no column's potential is
//! positive, and a free column's is zero. Whatever is unusual, or fails the check of that proof, is
//! left to the general solver.

use crate::base::context::Observer;
use crate::base::error::Error;
use crate::base::memory;
use crate::base::options::{Algorithm, Balance, Options, Sifting};
use crate::base::statistics::Statistics;
use crate::number::amount::Amount;
use crate::problem::lines::Exact;
use crate::problem::matrix::{
    Matrix, MatrixAnswer, MatrixCost, MatrixOutcome, MatrixSolution, Shipment,
};
use std::hint::select_unpredictable;
use std::time::Duration;

/// The longest side.
const MOST: usize = 16;
/// Sums of whole costs up to here stay exact in doubles.
const LARGEST_WHOLE: f64 = (1u64 << 44) as f64;
/// A reduced cost may be off by this share of its potentials, and those may sum to `SPREAD` times the
/// costs in use. The objective is then within twice their product, which is inside the tolerance.
const ROUNDING: f64 = 1e-13;
const SPREAD: f64 = 1e3;
const INFINITY: f64 = f64::INFINITY;
const FREE: usize = MOST;

/// The answer, if the matrix is small and ordinary. Its extent must have been checked.
pub(super) fn assign<C: MatrixCost>(
    matrix: &Matrix<C>,
    options: &Options,
    observer: &mut dyn Observer,
) -> Result<Option<MatrixAnswer<C::Value>>, Error> {
    let is_plain = (options.algorithm, options.balance) == (Algorithm::Auto, Balance::Exact)
        && options.column_generation == Sifting::Auto
        && options.time_limit == INFINITY
        && !options.verbose;
    let shape = [matrix.rows, matrix.columns];
    if !is_plain || !shape.iter().all(|side| (1..=MOST).contains(side)) {
        return Ok(None);
    }
    options.validate()?;
    let mut statistics = Statistics::default();
    if observer.progress("prepare", Duration::ZERO).is_break() {
        let outcome = MatrixOutcome::Stopped;
        return Ok(Some(MatrixAnswer {
            outcome,
            statistics,
        }));
    }
    // The smaller side becomes the rows.
    let sides = if shape[0] > shape[1] { [1, 0] } else { [0, 1] };
    let steps = sides.map(|side| [matrix.row_step, matrix.column_step][side]);
    let [rows, columns] = sides.map(|side| shape[side]);
    let first = -(steps[0].min(0) * (rows - 1) as isize + steps[1].min(0) * (columns - 1) as isize);
    let sign = if options.maximize { -1.0 } else { 1.0 };
    let largest = if C::Value::IS_EXACT {
        LARGEST_WHOLE
    } else {
        f64::MAX / 1e3
    };
    let (mut cost, mut is_ordinary) = ([[INFINITY; MOST]; MOST], true);
    for (row, line) in cost[..rows].iter_mut().enumerate() {
        let start = first + row as isize * steps[0];
        for (column, entry) in line[..columns].iter_mut().enumerate() {
            *entry = matrix.cost[(start + column as isize * steps[1]) as usize].signed(sign);
            is_ordinary &= (entry.abs() <= largest) | (*entry == INFINITY);
        }
    }
    let rounding = if C::Value::IS_EXACT { 0.0 } else { ROUNDING };
    let Some(found) = is_ordinary
        .then(|| proved(&cost[..rows], columns, rounding))
        .flatten()
    else {
        return Ok(None);
    };

    // Adding zero drops the sign of -0.
    let value = |value: &f64| C::Value::of_double(sign * value + 0.0);
    let column_of = &found.column_of[..rows];
    let terms = (cost.iter().zip(column_of)).map(|(line, &column)| value(&line[column]));
    let objective = C::Value::sum_of_products(terms.map(|cost| (cost, C::Value::ONE)));
    let partners = [column_of, &found.row_of[..columns]][sides[0]];
    let mut pairs = memory::reserved(rows)?;
    for (row, &column) in partners.iter().enumerate().filter(|pair| *pair.1 != FREE) {
        pairs.push(([row as u32, column as u32], C::Value::ONE));
    }
    let listed = |side: usize| {
        memory::collected(
            found.potential[sides[side]][..shape[side]]
                .iter()
                .map(value),
        )
    };
    let potential = [listed(0)?, listed(1)?];
    statistics.add_method("shortest-path");
    let outcome = MatrixOutcome::Optimal(MatrixSolution {
        shipment: Shipment { pairs, potential },
        objective,
        base: matrix.base,
    });
    Ok(Some(MatrixAnswer {
        outcome,
        statistics,
    }))
}

/// A row's costs, padded with forbidden pairs.
type Line = [f64; MOST];

struct Matching {
    column_of: [usize; MOST],
    row_of: [usize; MOST],
    /// Of the rows, and of the columns.
    potential: [Line; 2],
}

fn proved(cost: &[Line], columns: usize, rounding: f64) -> Option<Matching> {
    // Loops of a fixed length become vector code without branches.
    match columns {
        ..=6 => proved_within::<6>(cost, rounding),
        7..=10 => proved_within::<10>(cost, rounding),
        _ => proved_within::<MOST>(cost, rounding),
    }
}

fn proved_within<const COLUMNS: usize>(cost: &[Line], rounding: f64) -> Option<Matching> {
    let mut matching = Matching {
        column_of: [FREE; MOST],
        row_of: [FREE; MOST],
        potential: [[0.0; MOST]; 2],
    };
    for row in 0..cost.len() {
        matching.add_row::<COLUMNS>(cost, row)?;
    }
    let [of_row, of_column] = &mut matching.potential;
    for (row, &column) in matching.column_of[..cost.len()].iter().enumerate() {
        of_row[row] = cost[row][column] - of_column[column];
    }
    matching
        .is_optimal::<COLUMNS>(cost, rounding)
        .then_some(matching)
}

impl Matching {
    /// Dijkstra's search from a new row. `None` if it reaches no free column.
    #[inline]
    fn add_row<const COLUMNS: usize>(&mut self, cost: &[Line], root: usize) -> Option<()> {
        let of_column = &mut self.potential[1];
        // A column that is settled leaves the search: `open` then makes its distance infinite.
        let mut open: [f64; COLUMNS] = std::array::from_fn(|column| of_column[column]);
        let (mut distance, mut settled) = ([INFINITY; COLUMNS], [INFINITY; COLUMNS]);
        let mut reached_from = [0; COLUMNS];
        let (mut row, mut offset) = (root, 0.0);
        let (mut column, length) = loop {
            for column in 0..COLUMNS {
                let through = cost[row][column] - open[column] + offset;
                let is_shorter = through < distance[column];
                reached_from[column] = select_unpredictable(is_shorter, row, reached_from[column]);
                distance[column] = lesser(through, distance[column]);
            }
            let least = distance
                .into_iter()
                .reduce(lesser)
                .filter(|least| *least < INFINITY)?;
            let is_least = |column| u32::from(distance[column] == least) << column;
            let nearest = (0..COLUMNS).map(is_least).sum::<u32>().trailing_zeros() as usize;
            row = self.row_of[nearest];
            if row == FREE {
                break (nearest, least);
            }
            (settled[nearest], distance[nearest], open[nearest]) = (least, INFINITY, -INFINITY);
            offset = least - (cost[row][nearest] - of_column[nearest]);
        };
        for column in 0..COLUMNS {
            of_column[column] += lesser(settled[column] - length, 0.0);
        }
        while column != FREE {
            self.row_of[column] = reached_from[column];
            std::mem::swap(&mut self.column_of[reached_from[column]], &mut column);
        }
        Some(())
    }

    /// Checks the whole proof, and trusts nothing that the search has kept.
    fn is_optimal<const COLUMNS: usize>(&self, cost: &[Line], rounding: f64) -> bool {
        let [of_row, of_column] = &self.potential;
        let (mut holds, mut used, mut costs, mut potentials) = (true, 0u32, 0.0, 0.0);
        for (row, line) in cost.iter().enumerate() {
            let reduced = |column: usize| line[column] - of_row[row] - of_column[column];
            let size = |column: usize| of_row[row].abs() + of_column[column].abs();
            for column in 0..COLUMNS {
                holds &= reduced(column) >= -rounding * size(column);
            }
            let partner = self.column_of[row];
            holds &= (reduced(partner) <= rounding * size(partner)) & (self.row_of[partner] == row);
            used |= 1 << partner;
            (costs, potentials) = (costs + line[partner].abs(), potentials + size(partner));
        }
        for (column, &potential) in of_column[..COLUMNS].iter().enumerate() {
            let is_free = (potential == 0.0) & (self.row_of[column] == FREE);
            holds &= is_free | ((potential <= 0.0) & (used >> column & 1 == 1));
        }
        holds && (rounding == 0.0 || potentials <= SPREAD * costs)
    }
}

/// `f64::min` without its care for NaN, which takes three more instructions.
#[inline(always)]
fn lesser(left: f64, right: f64) -> f64 {
    if left < right { left } else { right }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::context::Unobserved;
    use rand::rngs::SmallRng;
    use rand::{Rng, SeedableRng};

    fn objective(answer: MatrixAnswer<f64>) -> f64 {
        let MatrixOutcome::Optimal(plan) = answer.outcome else {
            panic!("no optimum")
        };
        plan.objective()
    }

    #[test]
    fn ordinary_matrices_are_solved_here_and_as_the_general_solver_does() {
        let mut random = SmallRng::seed_from_u64(1);
        for round in 0..400 {
            let [rows, columns] = [(); 2].map(|()| random.random_range(1..=MOST));
            let entry = |_| match round % 2 {
                0 => random.random::<f64>() - 0.3,
                _ => f64::from(random.random_range(-1..3)),
            };
            let cost: Vec<f64> = (0..rows * columns).map(entry).collect();
            let matrix = Matrix::by_columns(rows, columns, &cost);
            let goal = ["maximize=on", "", ""][round % 3];
            let here = assign(&matrix, &goal.parse().unwrap(), &mut Unobserved).unwrap();
            let general = format!("{goal} time-limit=1000").parse().unwrap();
            let general = crate::assign(&matrix, &general).unwrap();
            assert!((objective(here.unwrap()) - objective(general)).abs() < 1e-12);
        }
    }

    #[test]
    fn the_check_refuses_a_worse_matching() {
        let mut cost = [[INFINITY; MOST]; 2];
        cost[0][..3].copy_from_slice(&[1.0, 2.0, 9.0]);
        cost[1][..3].copy_from_slice(&[1.0, 4.0, 9.0]);
        let mut matching = proved(&cost, 3, 0.0).unwrap();
        assert_eq!(matching.column_of[..2], [1, 0]);
        matching.column_of.swap(0, 1);
        matching.row_of.swap(0, 1);
        assert!(!matching.is_optimal::<6>(&cost, 0.0));
    }
}
