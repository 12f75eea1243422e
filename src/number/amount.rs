//! The two kinds of arithmetic on flows and potentials: exact, and doubles with a tolerance.

use super::scalar::Scalar;
use super::sum::Sum;
use super::total::Total;
use super::units::Units;
use crate::base::memory::Zeroable;
use std::fmt::{Debug, Display};
use std::ops::{Add, Neg, Sub};

/// The share of the terms involved by which real data may miss an equation.
pub(crate) const TOLERANCE: f64 = 1e-9;

/// A type of flows and potentials: `i128` or `f64`.
#[allow(private_bounds)] // The private bounds seal the trait.
pub trait Value:
    Amount + super::word::Narrow + Scalar + Units + Debug + Display + Send + Sync + 'static
{
    /// The type of the objective.
    type Objective: Copy + Default + PartialEq + Debug + Display + Send + Sync;
}

impl Value for i128 {
    type Objective = Total;
}

impl Value for f64 {
    type Objective = f64;
}

/// A flow, a potential or a reduced cost.
pub(crate) trait Amount:
    Zeroable + Default + PartialOrd + Add<Output = Self> + Sub<Output = Self> + Neg<Output = Self>
{
    /// A running sum that loses next to nothing.
    type Sum: Zeroable + Sync + Default + PartialOrd + Add<Self, Output = Self::Sum>;

    fn total(sum: Self::Sum) -> Self;

    /// The number in a message.
    fn shown(self) -> String;

    /// This term's share of the error that is allowed.
    fn tolerance(self) -> Self;

    /// This term's share of the error that reading a decimal may have caused.
    fn rounding(self) -> Self;

    /// This cost's share of the margin by which a cycle must be negative to prove anything.
    fn cycle_margin(self) -> Self;

    /// Whether a claimed flow or potential is a number that can be summed.
    fn is_in_range(self) -> bool;

    /// The length of a path after one more arc, never too small; `None` if it overflows.
    fn extend(length: Self::Sum, cost: Self) -> Option<Self::Sum>;

    /// The cost of these `(cost, flow)` pairs, if it is not the stated one.
    fn other_objective(
        terms: impl Iterator<Item = (Self, Self)>,
        stated: <Self as Value>::Objective,
    ) -> Option<<Self as Value>::Objective>
    where
        Self: Value;

    /// Whether an objective is exactly this whole number. That of doubles never is.
    fn is_whole_objective(_whole: i128, _stated: <Self as Value>::Objective) -> bool
    where
        Self: Value,
    {
        false
    }

    const ZERO: Self;
    /// Above every real amount, even once one is added or taken away.
    const HUGE: Self;
    /// A difference of potentials that passes any cost which a pricing callback may hold, yet
    /// cannot overflow the callback's `cost - potential[tail] + potential[head]`.
    const ABOVE_COSTS: Self;
    const IS_EXACT: bool;

    fn approximate(self) -> f64;
    /// The quotient, rounded down if it must be whole.
    fn divided(self, divisor: u32) -> Self;
    fn sum_of_products(terms: impl Iterator<Item = (Self, Self)>) -> <Self as Value>::Objective
    where
        Self: Value;
    fn negated_objective(objective: <Self as Value>::Objective) -> <Self as Value>::Objective
    where
        Self: Value;
    /// What to add to potentials in `least..=most` so that the caller's type holds them, if any
    /// amount will.
    fn offset_to_fit(least: Self, most: Self) -> Option<Self>;

    #[inline]
    fn at_least(self, floor: Self) -> Self {
        if self < floor { floor } else { self }
    }

    #[inline]
    fn at_most(self, ceiling: Self) -> Self {
        if self > ceiling { ceiling } else { self }
    }

    #[inline]
    fn magnitude(self) -> Self {
        self.at_least(-self)
    }
}

impl Amount for i128 {
    type Sum = i128;

    #[inline]
    fn total(sum: i128) -> i128 {
        sum
    }

    fn shown(self) -> String {
        self.to_string()
    }

    #[inline(always)]
    fn tolerance(self) -> i128 {
        0
    }

    fn rounding(self) -> i128 {
        0
    }

    fn cycle_margin(self) -> i128 {
        0
    }

    /// There are fewer than 2^30 arcs, so no sum of such values overflows.
    #[inline]
    fn is_in_range(self) -> bool {
        self.unsigned_abs() < 1 << 96
    }

    fn extend(length: i128, cost: i128) -> Option<i128> {
        length.checked_add(cost)
    }

    fn other_objective(terms: impl Iterator<Item = (i128, i128)>, stated: Total) -> Option<Total> {
        let mut objective = Total::default();
        terms.for_each(|(cost, flow)| objective.add_product(cost, flow));
        (objective != stated).then_some(objective)
    }

    fn is_whole_objective(whole: i128, stated: Total) -> bool {
        Total::from(whole) == stated
    }

    const ZERO: i128 = 0;
    const HUGE: i128 = 1 << 125;
    const ABOVE_COSTS: i128 = 1 << 62;
    const IS_EXACT: bool = true;

    #[inline]
    fn approximate(self) -> f64 {
        // The narrow conversion is one instruction; the wide one is a call.
        i64::try_from(self).map_or_else(|_| wide_to_f64(self), |narrow| narrow as f64)
    }

    fn divided(self, divisor: u32) -> i128 {
        self.div_euclid(divisor.into())
    }

    fn sum_of_products(terms: impl Iterator<Item = (i128, i128)>) -> Total {
        let mut total = Total::default();
        terms.for_each(|(left, right)| total.add_product(left, right));
        total
    }

    fn negated_objective(objective: Total) -> Total {
        objective.negated()
    }

    fn offset_to_fit(least: i128, most: i128) -> Option<i128> {
        let overhang = (most - least - i128::from(i64::MAX)).max(0);
        (-overhang >= i128::from(i64::MIN)).then_some(-least - overhang)
    }
}

#[cold]
#[inline(never)]
fn wide_to_f64(value: i128) -> f64 {
    value as f64
}

impl Amount for f64 {
    type Sum = Sum;

    fn total(sum: Sum) -> f64 {
        sum.value()
    }

    /// To 15 digits, which hides the rounding of a sum. Adding zero drops the sign of `-0`.
    fn shown(self) -> String {
        let rounded = format!("{self:.14e}").parse().unwrap_or(self) + 0.0;
        if rounded == 0.0 || (1e-5..1e16).contains(&rounded.abs()) {
            rounded.to_string()
        } else {
            format!("{rounded:e}")
        }
    }

    #[inline(always)]
    fn tolerance(self) -> f64 {
        self.abs() * TOLERANCE
    }

    fn rounding(self) -> f64 {
        unless_whole(self) * f64::EPSILON
    }

    /// A little under the tolerance, so that no cycle is too negative for an optimum and yet not
    /// negative enough for a proof.
    fn cycle_margin(self) -> f64 {
        unless_whole(self) * 0.9 * TOLERANCE
    }

    #[inline]
    fn is_in_range(self) -> bool {
        self.is_finite()
    }

    fn extend(length: Sum, cost: f64) -> Option<Sum> {
        const ERROR_OF_A_SUM: f64 = 16.0 * f64::EPSILON * f64::EPSILON;
        let extended = length + cost + length.value().abs() * ERROR_OF_A_SUM;
        extended.value().is_finite().then_some(extended)
    }

    fn other_objective(terms: impl Iterator<Item = (f64, f64)>, stated: f64) -> Option<f64> {
        let (mut objective, mut margin) = (Sum::default(), 0.0);
        for (cost, flow) in terms {
            objective = objective + cost * flow;
            margin += (cost * flow).tolerance();
        }
        let agrees = margin.is_finite() && (objective.value() - stated).abs() <= margin;
        (!agrees).then_some(objective.value())
    }

    const ZERO: f64 = 0.0;
    const HUGE: f64 = f64::INFINITY;
    const ABOVE_COSTS: f64 = 1e307;
    const IS_EXACT: bool = false;

    #[inline]
    fn approximate(self) -> f64 {
        self
    }

    fn divided(self, divisor: u32) -> f64 {
        self / f64::from(divisor)
    }

    fn sum_of_products(terms: impl Iterator<Item = (f64, f64)>) -> f64 {
        terms
            .fold(Sum::default(), |sum, (left, right)| sum + left * right)
            .value()
    }

    fn negated_objective(objective: f64) -> f64 {
        0.0 - objective
    }

    fn offset_to_fit(least: f64, most: f64) -> Option<f64> {
        (most - least).is_finite().then_some(0.0)
    }
}

/// The magnitude, or zero for a whole number that a double holds exactly.
fn unless_whole(value: f64) -> f64 {
    let is_exact = value.fract() == 0.0 && value.abs() <= 2.0 / f64::EPSILON;
    if is_exact { 0.0 } else { value.abs() }
}
