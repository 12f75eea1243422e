//! A problem as the caller holds it.

use super::solver::Solvable;
use crate::number::amount::Value;
use crate::number::capacity::Capacity;
use crate::number::scalar::Scalar;
use std::fmt::{Debug, Display};

/// With one more node and two more arcs a node, residual edges are still numbered in 32 bits.
pub(crate) const MOST_NODES: usize = 500_000_000;
pub(crate) const MOST_ARCS: usize = 1_000_000_000;

/// A minimum-cost flow problem, borrowed from the caller's arrays.
#[derive(Clone, Copy, Debug)]
pub struct Network<'a, T> {
    /// The number of nodes.
    pub nodes: usize,
    /// The number of the first node and of the first arc: 0 or 1.
    pub base: i32,
    /// The node that each arc leaves.
    pub tail: &'a [i32],
    /// The node that each arc enters.
    pub head: &'a [i32],
    /// The least flow on each arc; `None` means all zero.
    pub lower: Option<&'a [T]>,
    /// The most flow on each arc, or [`Number::UNLIMITED`]; `None` means all unlimited.
    pub upper: Option<&'a [T]>,
    /// The cost of a unit of flow on each arc.
    pub cost: &'a [T],
    /// Outflow minus inflow at each node; `None` means a circulation.
    pub supply: Option<&'a [T]>,
}

/// A type of bounds, costs and supplies: `i32`, `i64` or `f64`.
#[allow(private_bounds)] // The private bound seals the trait.
pub trait Number:
    Scalar<Widened = <Self as Number>::Value>
    + Solvable
    + Capacity
    + Debug
    + Display
    + Send
    + Sync
    + 'static
{
    /// The type of flows and potentials: `i128` for integers, since both can pass 64 bits.
    type Value: Value;
    /// The upper bound of an arc without a limit.
    const UNLIMITED: Self;

    /// The same number in the type of flows.
    fn to_value(self) -> Self::Value;
}

macro_rules! implement_number {
    ($($number:ty => $value:ty),*) => {$(
        impl Number for $number {
            type Value = $value;
            const UNLIMITED: Self = Self::NO_LIMIT;

            #[inline]
            fn to_value(self) -> $value {
                self.into()
            }
        }
    )*};
}
implement_number!(i32 => i128, i64 => i128, f64 => f64);

/// These take and give indices from 0, whatever the base.
#[allow(private_bounds)]
impl<T: Scalar> Network<'_, T> {
    #[inline]
    pub(crate) fn arcs(&self) -> usize {
        self.tail.len()
    }

    #[inline]
    pub(crate) fn ends(&self, arc: usize) -> (usize, usize) {
        (
            (self.tail[arc] - self.base) as usize,
            (self.head[arc] - self.base) as usize,
        )
    }

    #[inline]
    pub(crate) fn lower_of(&self, arc: usize) -> T {
        self.lower.map_or(T::default(), |lower| lower[arc])
    }

    /// `None` for an unlimited arc.
    #[inline]
    pub(crate) fn upper_of(&self, arc: usize) -> Option<T> {
        self.upper
            .map(|upper| upper[arc])
            .filter(|&upper| upper != T::NO_LIMIT)
    }

    #[inline]
    pub(crate) fn supply_of(&self, node: usize) -> T {
        self.supply.map_or(T::default(), |supply| supply[node])
    }

    /// The caller's number for a node or an arc.
    pub(crate) fn label(&self, index: usize) -> i32 {
        index as i32 + self.base
    }
}
