//! A cost matrix as the caller holds it, and the answers that are given for one.

use crate::base::error::Error;
use crate::base::statistics::Statistics;
use crate::number::amount::Value;
use crate::problem::lines::{Entry, Exact};
use crate::problem::network::{MOST_NODES, Number};

/// A type of the costs in a matrix: `i32`, `i64`, `f32` or `f64`.
#[allow(private_bounds)] // The private bound seals the trait.
pub trait MatrixCost: Entry {
    /// The type of supplies and demands: `f64` for `f32`, and otherwise the same.
    type Mass: Number<Value = <Self as MatrixCost>::Value>;
    /// The type of flows and potentials: `i128` for integers, and otherwise `f64`.
    type Value: Value + Exact;
    /// The cost of a pair that may not be used.
    const FORBIDDEN: Self;
}

macro_rules! implement_cost {
    ($($cost:ty => $mass:ty, $forbidden:expr;)*) => {$(
        impl MatrixCost for $cost {
            type Mass = $mass;
            type Value = <$mass as Number>::Value;
            const FORBIDDEN: Self = $forbidden;
        }
    )*};
}
implement_cost! {
    i32 => i32, i32::MAX;
    i64 => i64, i64::MAX;
    f32 => f64, f32::INFINITY;
    f64 => f64, f64::INFINITY;
}

/// A cost for each pair of a row and a column, borrowed from the caller's array.
///
/// A step counts elements, and may be negative. `cost` starts at the entry with the lowest address,
/// so with positive steps the entry `(i, j)` is `cost[i * row_step + j * column_step]`.
#[derive(Clone, Copy, Debug)]
pub struct Matrix<'a, C> {
    /// The number of rows.
    pub rows: usize,
    /// The number of columns.
    pub columns: usize,
    /// The number of the first row and of the first column: 0 or 1.
    pub base: i32,
    /// The entries, and whatever lies between them. [`MatrixCost::FORBIDDEN`] forbids a pair.
    pub cost: &'a [C],
    /// The distance from an entry to the one in the next row.
    pub row_step: isize,
    /// The distance from an entry to the one in the next column.
    pub column_step: isize,
}

impl<'a, C> Matrix<'a, C> {
    /// A matrix that is stored row after row, as in C, and numbered from 0.
    pub fn by_rows(rows: usize, columns: usize, cost: &'a [C]) -> Self {
        Matrix {
            rows,
            columns,
            base: 0,
            cost,
            row_step: columns as isize,
            column_step: 1,
        }
    }

    /// A matrix that is stored column after column, as in Fortran, and numbered from 0.
    pub fn by_columns(rows: usize, columns: usize, cost: &'a [C]) -> Self {
        Matrix {
            row_step: 1,
            column_step: rows as isize,
            ..Matrix::by_rows(rows, columns, cost)
        }
    }

    /// The place of the entry `(0, 0)` in `cost`, and the length that `cost` must have.
    pub(crate) fn extent(&self) -> Result<(usize, usize), Error> {
        validate_shape([self.rows, self.columns], self.base)?;
        if self.rows == 0 || self.columns == 0 {
            return Ok((0, 0));
        }
        let (mut first, mut length) = (0, 1);
        for (noun, count, step) in [
            ("row", self.rows, self.row_step),
            ("column", self.columns, self.column_step),
        ] {
            let reach = (count as u128 - 1) * step.unsigned_abs() as u128;
            length += reach;
            if (step == 0 && count > 1) || length > (isize::MAX as usize / size_of::<C>()) as u128 {
                return Err(Error::Argument(format!(
                    "{noun}_step is {step}, which no array of {count} {noun}s can have"
                )));
            }
            first += if step < 0 { reach as usize } else { 0 };
        }
        Ok((first, length as usize))
    }
}

pub(crate) fn validate_shape([rows, columns]: [usize; 2], base: i32) -> Result<(), Error> {
    if !(0..=1).contains(&base) {
        return Err(Error::Argument(format!(
            "base is {base}; it must be 0 or 1"
        )));
    }
    if rows.saturating_add(columns) > MOST_NODES {
        return Err(Error::Argument(format!(
            "{rows} rows and {columns} columns pass the limit of {MOST_NODES} in all"
        )));
    }
    Ok(())
}

/// The outcome of an assignment or a transport, and what it took.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct MatrixAnswer<V: Value> {
    /// The result with its proof.
    pub outcome: MatrixOutcome<V>,
    /// The methods that ran, their times and their counts.
    pub statistics: Statistics,
}

/// How an assignment or a transport ended.
#[derive(Clone, Debug)]
pub enum MatrixOutcome<V: Value> {
    /// The best pairs, with the potentials that prove it.
    Optimal(MatrixSolution<V>),
    /// The pairs that are allowed cannot carry what they must.
    Infeasible(Shortage),
    /// The time limit passed, or the observer or the callback cancelled.
    Stopped,
}

/// Rows that must send more than all the columns open to them can take, or the reverse.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Shortage {
    /// The rows in rising order, counted from the matrix's base.
    pub rows: Vec<i32>,
    /// The columns, likewise.
    pub columns: Vec<i32>,
    /// The proof in words.
    pub message: String,
}

/// An optimal assignment or transport, and its potentials.
#[derive(Clone, Debug)]
pub struct MatrixSolution<V: Value> {
    pub(crate) shipment: Shipment<V>,
    pub(crate) objective: V::Objective,
    pub(crate) base: i32,
}

impl<V: Value> MatrixSolution<V> {
    /// The sum of `cost * flow`.
    pub fn objective(&self) -> V::Objective {
        self.objective
    }

    /// The row, column and flow of each pair in use, by row and then by column. They are fewer than
    /// `rows + columns`, and counted from the matrix's base.
    pub fn pairs(&self) -> impl ExactSizeIterator<Item = (i32, i32, V)> + '_ {
        let label = |index: u32| index as i32 + self.base;
        (self.shipment.pairs.iter())
            .map(move |&([row, column], flow)| (label(row), label(column), flow))
    }

    /// The first column that each row uses, or `base - 1` if it uses none.
    pub fn column_of_row(&self) -> impl ExactSizeIterator<Item = i32> + '_ {
        let mut pairs = self.pairs().peekable();
        (0..self.row_potentials().len() as i32).map(move |row| {
            let of_row = std::iter::from_fn(|| pairs.next_if(|pair| pair.0 == row + self.base));
            of_row.map(|pair| pair.1).min().unwrap_or(self.base - 1)
        })
    }

    /// The potential of each row: `reduced cost = cost - row potential - column potential`.
    pub fn row_potentials(&self) -> &[V] {
        &self.shipment.potential[0]
    }

    /// The potential of each column.
    pub fn column_potentials(&self) -> &[V] {
        &self.shipment.potential[1]
    }
}

/// A row and a column, from 0. Whatever both sides have is an array of two in this order.
pub(crate) type Pair = [u32; 2];

/// Flows on some pairs, and the potentials of both sides.
#[derive(Clone, Debug, Default)]
pub(crate) struct Shipment<V> {
    pub(crate) pairs: Vec<(Pair, V)>,
    pub(crate) potential: [Vec<V>; 2],
}
