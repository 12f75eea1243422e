//! What the model computes with: exact sums for integers, rounded ones for real data.

use crate::number::sum::Sum;
use crate::number::total::Total;
use crate::problem::network::{Network, Number, Value};
use std::ops::{Add, Neg, Sub};

/// A number type that a model can hold.
pub(crate) trait Modelled: Number<Value: Amount> {
    /// The value, or the end of the type's range that it passes.
    fn saturated(value: Self::Value) -> Self;
    /// Equal numbers have equal bits.
    fn bits(self) -> u64;
}

macro_rules! implement_integer {
    ($($integer:ty),*) => {$(
        impl Modelled for $integer {
            fn saturated(value: i128) -> Self {
                value.clamp(Self::MIN.into(), Self::MAX.into()) as Self
            }

            #[inline]
            fn bits(self) -> u64 {
                self as u64
            }
        }
    )*};
}
implement_integer!(i32, i64);

impl Modelled for f64 {
    fn saturated(value: f64) -> f64 {
        value
    }

    #[inline]
    fn bits(self) -> u64 {
        // Adding zero turns -0 into 0.
        (self + 0.0).to_bits()
    }
}

/// A flow, a potential or a reduced cost.
pub(crate) trait Amount:
    Value + Add<Output = Self> + Sub<Output = Self> + Neg<Output = Self>
{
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
    fn sum_of_products(terms: impl Iterator<Item = (Self, Self)>) -> Self::Objective;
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

    fn offset_to_fit(least: f64, most: f64) -> Option<f64> {
        (most - least).is_finite().then_some(0.0)
    }
}

/// The share of its terms to which a real reduced cost is promised.
pub(super) const PROMISED: f64 = 1e-9;
/// The share of its terms below which a real reduced cost is rounding noise.
pub(super) const NOISE: f64 = 1e-13;

/// `cost - at_tail + at_head`. A real one within `tolerance` of its terms is zero.
#[inline]
pub(super) fn reduced<V: Amount>(cost: V, at_tail: V, at_head: V, tolerance: f64) -> V {
    let reduced = cost - (at_tail - at_head);
    let share = |term: V| tolerance * term.approximate().abs();
    if !V::IS_EXACT && reduced.approximate().abs() <= share(cost) + share(at_tail) + share(at_head)
    {
        V::ZERO
    } else {
        reduced
    }
}

#[inline]
pub(super) fn reduced_cost<T: Modelled>(
    network: &Network<T>,
    potential: &[T::Value],
    arc: usize,
    tolerance: f64,
) -> T::Value {
    let (tail, head) = network.ends(arc);
    reduced(
        network.cost[arc].to_value(),
        potential[tail],
        potential[head],
        tolerance,
    )
}

/// An arc's lower and upper bound, with `HUGE` for no limit.
#[inline]
pub(super) fn bounds<T: Modelled>(network: &Network<T>, arc: usize) -> (T::Value, T::Value) {
    let upper = network.upper_of(arc).map_or(Amount::HUGE, T::to_value);
    (network.lower_of(arc).to_value(), upper)
}
