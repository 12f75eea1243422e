//! The view of a matrix that solvers read: lines of doubles, to be minimised.
//!
//! A stored matrix is turned so that its rows run the way that memory does. Other cost types, other
//! steps and `maximize` are converted a line at a time, in cache, so one set of kernels serves all.

use crate::base::error::{Error, Halt};
use crate::base::{memory, vector};
use crate::number::amount::Value;
use crate::problem::matrix::{Matrix, Pair};
use crate::problem::network::Number;
use std::cell::RefCell;
use std::ops::ControlFlow;

/// A forbidden pair reads as `+inf`. NaN and `-inf` are errors, which the last check reports; until
/// then solvers pass over them.
pub(crate) trait Lines {
    fn shape(&self) -> [usize; 2];

    /// As many of a row's first entries as `room` holds, there or in place.
    fn line<'a>(&'a self, row: usize, room: &'a mut [f64]) -> Result<&'a [f64], Halt>;

    fn entry(&self, pair: Pair) -> Result<f64, Halt>;

    /// An integer entry with all its digits.
    fn whole(&self, pair: Pair) -> Result<i128, Halt> {
        Ok(self.entry(pair)? as i128)
    }

    /// A whole column.
    fn column(&self, column: usize, entries: &mut [f64]) -> Result<(), Halt> {
        for (row, entry) in entries.iter_mut().enumerate() {
            *entry = self.entry([row as u32, column as u32])?;
        }
        Ok(())
    }

    /// Some entries of a row, in rising order.
    fn gather(&self, row: usize, columns: &[u32], entries: &mut [f64]) -> Result<(), Halt> {
        for (entry, &column) in entries.iter_mut().zip(columns) {
            *entry = self.entry([row as u32, column])?;
        }
        Ok(())
    }
}

/// A transportation problem in the view's terms.
#[derive(Clone, Copy)]
pub(crate) struct Table<'a, V> {
    pub(crate) lines: &'a dyn Lines,
    /// The supplies and the demands, none of them negative.
    pub(crate) mass: [&'a [V]; 2],
    /// Whether each side may leave mass unused. If both may, as much as possible is moved.
    pub(crate) may_stay: [bool; 2],
}

/// An element of a caller's matrix.
pub(crate) trait Entry: Copy + Send + Sync + 'static {
    /// The nearest double to `sign * self`.
    fn signed(self, sign: f64) -> f64;

    fn whole(self) -> i128;

    fn convert(line: &[Self], sign: f64, entries: &mut [f64]) {
        vector::widest(
            #[inline(always)]
            || {
                for (entry, cost) in entries.iter_mut().zip(line) {
                    *entry = cost.signed(sign);
                }
            },
        );
    }

    fn as_doubles(_line: &[Self]) -> Option<&[f64]> {
        None
    }
}

impl Entry for f64 {
    /// `+inf` forbids under either sign.
    #[inline(always)]
    fn signed(self, sign: f64) -> f64 {
        if self == f64::INFINITY {
            self
        } else {
            sign * self
        }
    }

    fn whole(self) -> i128 {
        self as i128
    }

    #[inline(always)]
    fn as_doubles(line: &[f64]) -> Option<&[f64]> {
        Some(line)
    }
}

impl Entry for f32 {
    #[inline(always)]
    fn signed(self, sign: f64) -> f64 {
        f64::from(self).signed(sign)
    }

    fn whole(self) -> i128 {
        self as i128
    }
}

impl Entry for i32 {
    #[inline(always)]
    fn signed(self, sign: f64) -> f64 {
        if self == i32::MAX {
            f64::INFINITY
        } else {
            sign * f64::from(self)
        }
    }

    fn whole(self) -> i128 {
        self.into()
    }
}

impl Entry for i64 {
    /// AVX2 cannot convert 64-bit integers, so each half is set into the mantissa of a double.
    #[inline(always)]
    fn signed(self, sign: f64) -> f64 {
        const LOW: f64 = (1u64 << 52) as f64;
        const HIGH: f64 = (1u128 << 84) as f64;
        let biased = self as u64 ^ 1 << 63;
        let high = f64::from_bits(biased >> 32 | HIGH.to_bits());
        let low = f64::from_bits(biased & 0xffff_ffff | LOW.to_bits());
        let nearest = (high - (HIGH + (1u64 << 63) as f64 + LOW)) + low;
        if self == i64::MAX {
            f64::INFINITY
        } else {
            sign * nearest
        }
    }

    fn whole(self) -> i128 {
        self.into()
    }
}

/// The type of flows and potentials, beside the doubles of the view.
pub(crate) trait Exact: Value {
    /// The widest type that a network can hold.
    type Stored: Number<Value = Self>;
    const ONE: Self;

    /// The same number, which for integers must be whole.
    fn of_double(value: f64) -> Self;

    /// The whole units in a mass, and back. For integers the unit must be one.
    fn in_units(self, unit: f64) -> i64;
    fn of_units(count: i64, unit: f64) -> Self;

    /// The cost of a pair that is allowed.
    fn cost(lines: &dyn Lines, pair: Pair) -> Result<Self, Halt>;
}

impl Exact for f64 {
    type Stored = f64;
    const ONE: f64 = 1.0;

    #[inline]
    fn of_double(value: f64) -> f64 {
        value
    }

    fn in_units(self, unit: f64) -> i64 {
        (self / unit) as i64
    }

    fn of_units(count: i64, unit: f64) -> f64 {
        count as f64 * unit
    }

    #[inline]
    fn cost(lines: &dyn Lines, pair: Pair) -> Result<f64, Halt> {
        lines.entry(pair)
    }
}

impl Exact for i128 {
    type Stored = i64;
    const ONE: i128 = 1;

    #[inline]
    fn of_double(value: f64) -> i128 {
        match value.abs() < i64::MAX as f64 {
            true => (value as i64).into(),
            false => value as i128,
        }
    }

    fn in_units(self, _: f64) -> i64 {
        self as i64
    }

    fn of_units(count: i64, _: f64) -> i128 {
        count.into()
    }

    #[inline]
    fn cost(lines: &dyn Lines, pair: Pair) -> Result<i128, Halt> {
        lines.whole(pair)
    }
}

/// A matrix in memory.
#[derive(Clone, Copy)]
pub(crate) struct Stored<'a, C> {
    cost: &'a [C],
    first: usize,
    shape: [usize; 2],
    step: [isize; 2],
    sign: f64,
    /// Whether the view's rows are the caller's columns.
    pub(crate) is_turned: bool,
}

impl<'a, C: Entry> Stored<'a, C> {
    pub(crate) fn new(matrix: &Matrix<'a, C>, maximize: bool) -> Result<Self, Error> {
        let (first, length) = matrix.extent()?;
        if matrix.cost.len() < length {
            return Err(Error::Argument(format!(
                "cost has {} entries, but the shape and the steps reach {length}",
                matrix.cost.len()
            )));
        }
        let stored = Stored {
            cost: matrix.cost,
            first,
            shape: [matrix.rows, matrix.columns],
            step: [matrix.row_step, matrix.column_step],
            sign: if maximize { -1.0 } else { 1.0 },
            is_turned: false,
        };
        let runs_down = matrix.row_step.unsigned_abs() < matrix.column_step.unsigned_abs();
        Ok(if runs_down { stored.turned() } else { stored })
    }

    fn turned(mut self) -> Self {
        self.shape.reverse();
        self.step.reverse();
        self.is_turned ^= true;
        self
    }

    #[inline(always)]
    fn place(&self, row: usize, column: usize) -> usize {
        (self.first)
            .wrapping_add_signed(row as isize * self.step[0] + column as isize * self.step[1])
    }
}

impl<C: Entry> Lines for Stored<'_, C> {
    fn shape(&self) -> [usize; 2] {
        self.shape
    }

    fn line<'a>(&'a self, row: usize, room: &'a mut [f64]) -> Result<&'a [f64], Halt> {
        let sign = self.sign;
        if self.step[1] != 1 || room.is_empty() {
            for (column, entry) in room.iter_mut().enumerate() {
                *entry = self.cost[self.place(row, column)].signed(sign);
            }
            return Ok(room);
        }
        let line = &self.cost[self.place(row, 0)..][..room.len()];
        if let Some(line) = C::as_doubles(line).filter(|_| sign > 0.0) {
            return Ok(line);
        }
        C::convert(line, sign, room);
        Ok(room)
    }

    #[inline]
    fn entry(&self, [row, column]: Pair) -> Result<f64, Halt> {
        Ok(self.cost[self.place(row as usize, column as usize)].signed(self.sign))
    }

    fn whole(&self, [row, column]: Pair) -> Result<i128, Halt> {
        let cost = self.cost[self.place(row as usize, column as usize)].whole();
        Ok(if self.sign < 0.0 { -cost } else { cost })
    }
}

/// Fills `cost` with the entries of a row from a column on, both counted from 0.
pub(crate) type Fill<'a> = dyn FnMut(usize, usize, &mut [f64]) -> ControlFlow<()> + 'a;

/// A matrix that is never stored.
pub(crate) struct Computed<'a> {
    fill: RefCell<&'a mut Fill<'a>>,
    shape: [usize; 2],
    maximize: bool,
}

impl<'a> Computed<'a> {
    pub(crate) fn new(shape: [usize; 2], fill: &'a mut Fill<'a>, maximize: bool) -> Self {
        Computed {
            fill: RefCell::new(fill),
            shape,
            maximize,
        }
    }

    fn stretch(&self, row: usize, first: usize, cost: &mut [f64]) -> Result<(), Halt> {
        if !cost.is_empty() && self.fill.borrow_mut()(row, first, cost).is_break() {
            return Err(Halt::Stopped);
        }
        if self.maximize {
            cost.iter_mut().for_each(|cost| *cost = cost.signed(-1.0));
        }
        Ok(())
    }
}

impl Lines for Computed<'_> {
    fn shape(&self) -> [usize; 2] {
        self.shape
    }

    fn line<'a>(&'a self, row: usize, room: &'a mut [f64]) -> Result<&'a [f64], Halt> {
        self.stretch(row, 0, room)?;
        Ok(room)
    }

    fn entry(&self, [row, column]: Pair) -> Result<f64, Halt> {
        let mut cost = [f64::NAN];
        self.stretch(row as usize, column as usize, &mut cost)?;
        Ok(cost[0])
    }

    /// One call for many entries is cheaper than a call for each, even if most are dropped.
    fn gather(&self, row: usize, columns: &[u32], entries: &mut [f64]) -> Result<(), Halt> {
        const STRETCH: u32 = 1024;
        let mut room = [f64::NAN; STRETCH as usize];
        let mut entries = entries.iter_mut();
        for near in columns.chunk_by(|left, right| left / STRETCH == right / STRETCH) {
            let (first, last) = (near[0] as usize, near[near.len() - 1] as usize);
            self.stretch(row, first, &mut room[..=last - first])?;
            for (&column, entry) in near.iter().zip(&mut entries) {
                *entry = room[column as usize - first];
            }
        }
        Ok(())
    }
}

/// Some rows and columns of another matrix, each list in rising order.
pub(crate) struct Part<'a> {
    pub(crate) of: &'a dyn Lines,
    pub(crate) members: [&'a [u32]; 2],
}

impl Part<'_> {
    pub(crate) fn outer(&self, [row, column]: Pair) -> Pair {
        [
            self.members[0][row as usize],
            self.members[1][column as usize],
        ]
    }
}

impl Lines for Part<'_> {
    fn shape(&self) -> [usize; 2] {
        self.members.map(<[u32]>::len)
    }

    fn line<'a>(&'a self, row: usize, room: &'a mut [f64]) -> Result<&'a [f64], Halt> {
        let row = self.members[0][row] as usize;
        let columns = &self.members[1][..room.len()];
        if columns
            .last()
            .is_none_or(|&last| last as usize + 1 == columns.len())
        {
            return self.of.line(row, room);
        }
        self.of.gather(row, columns, room)?;
        Ok(room)
    }

    fn entry(&self, pair: Pair) -> Result<f64, Halt> {
        self.of.entry(self.outer(pair))
    }

    fn gather(&self, row: usize, columns: &[u32], entries: &mut [f64]) -> Result<(), Halt> {
        let outer = memory::collected(
            columns
                .iter()
                .map(|&column| self.members[1][column as usize]),
        )?;
        self.of
            .gather(self.members[0][row] as usize, &outer, entries)
    }

    fn whole(&self, pair: Pair) -> Result<i128, Halt> {
        self.of.whole(self.outer(pair))
    }
}

/// Another matrix, with its columns as rows.
pub(crate) struct Turned<'a>(pub(crate) &'a dyn Lines);

impl Lines for Turned<'_> {
    fn shape(&self) -> [usize; 2] {
        let [rows, columns] = self.0.shape();
        [columns, rows]
    }

    fn line<'a>(&'a self, row: usize, room: &'a mut [f64]) -> Result<&'a [f64], Halt> {
        self.0.column(row, room)?;
        Ok(room)
    }

    fn entry(&self, [row, column]: Pair) -> Result<f64, Halt> {
        self.0.entry([column, row])
    }
}
