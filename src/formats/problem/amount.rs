//! Flows and potentials, which are exact integers or doubles.

use crate::Total;
use crate::formats::report::Result;
use crate::formats::text::number;
use crate::formats::text::printer::Field;
use std::ops::{Add, Sub};

/// No flow or potential of an integer problem is larger, and a sum of 2^30 of them fits `i128`.
const LARGEST_EXACT: u128 = 1 << 96;

pub(crate) trait Amount:
    crate::Value + Field + Default + PartialOrd + Add<Output = Self> + Sub<Output = Self>
{
    fn from_integer(value: i128) -> Self;
    fn from_real(value: f64) -> Self;
    fn objective(field: &[u8]) -> Option<Self::Objective>;
    /// Whether it is above `other` by more than rounding explains.
    fn clearly_exceeds(self, other: Self) -> bool;
    /// The part of the solution that is to be shown but has passed the range of the type, if any.
    fn overflowed(_: &crate::Solution<Self>, _with_potentials: bool) -> Option<&'static str> {
        None
    }
}

impl Amount for i128 {
    fn from_integer(value: i128) -> Self {
        value
    }

    fn from_real(value: f64) -> Self {
        value as i128
    }

    fn objective(field: &[u8]) -> Option<Total> {
        let written_out = || str::from_utf8(field).ok()?.parse().ok();
        number::whole(field).map(Total::from).or_else(written_out)
    }

    fn clearly_exceeds(self, other: Self) -> bool {
        self > other
    }
}

impl Amount for f64 {
    fn from_integer(value: i128) -> Self {
        value as f64
    }

    fn from_real(value: f64) -> Self {
        value
    }

    fn objective(field: &[u8]) -> Option<f64> {
        number::real(field).ok()
    }

    fn clearly_exceeds(self, other: Self) -> bool {
        self - other > 1e-9 * self.abs().max(other.abs()).max(1.0)
    }

    fn overflowed(solution: &crate::Solution<f64>, with_potentials: bool) -> Option<&'static str> {
        if !solution.flows().all(f64::is_finite) {
            Some("a flow")
        } else if !solution.objective().is_finite() {
            Some("the objective")
        } else if with_potentials && !solution.potentials().iter().all(|value| value.is_finite()) {
            Some("a potential")
        } else {
            None
        }
    }
}

/// An amount in a file, before it is known which type will hold it.
#[derive(Clone, Copy)]
pub(crate) enum Written {
    Exact(i128),
    Real(f64),
}

impl Written {
    pub(crate) fn parse(field: &[u8]) -> std::result::Result<Self, &'static str> {
        match number::whole(field) {
            Some(value) if value.unsigned_abs() <= LARGEST_EXACT => Ok(Written::Exact(value)),
            _ => number::finite(field).map(Written::Real),
        }
    }

    pub(crate) fn to_amount<V: Amount>(self) -> V {
        match self {
            Written::Exact(value) => V::from_integer(value),
            Written::Real(value) => V::from_real(value),
        }
    }
}

/// `length` zeros.
pub(crate) fn zeros<V: Amount>(length: usize) -> Result<Vec<V>> {
    let mut list = Vec::new();
    crate::formats::problem::columns::lengthen(&mut list, length)?;
    Ok(list)
}
