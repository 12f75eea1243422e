//! The integer widths that the algorithms are generic over.

use std::fmt::{Debug, Display};
use std::ops::{Add, AddAssign, Div, Mul, Neg, Rem, Shl, Shr, Sub, SubAssign};

/// `i32`, `i64` or `i128`.
pub(crate) trait Int:
    Copy
    + Ord
    + Default
    + Debug
    + Display
    + Send
    + Sync
    + 'static
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + Rem<Output = Self>
    + Neg<Output = Self>
    + Shl<u32, Output = Self>
    + Shr<u32, Output = Self>
    + AddAssign
    + SubAssign
{
    const ZERO: Self;
    const ONE: Self;
    const MAX: Self;
    const MIN: Self;

    /// Converts from any width. The value must fit.
    fn of<T: Int>(value: T) -> Self;
    fn to_i128(self) -> i128;
    fn abs(self) -> Self;
    fn saturating_mul(self, other: Self) -> Self;

    /// Converts a count of nodes or arcs.
    #[inline(always)]
    fn of_count(count: usize) -> Self {
        Self::of(count as i64)
    }

    /// Converts a value that is known to be a valid index or count.
    #[inline(always)]
    fn to_count(self) -> usize {
        self.to_i128() as usize
    }
}

macro_rules! implement_int {
    ($($int:ty),*) => {$(
        impl Int for $int {
            const ZERO: Self = 0;
            const ONE: Self = 1;
            const MAX: Self = <$int>::MAX;
            const MIN: Self = <$int>::MIN;

            #[inline(always)]
            fn of<T: Int>(value: T) -> Self {
                debug_assert!(Self::try_from(value.to_i128()).is_ok(), "{value} does not fit");
                value.to_i128() as Self
            }

            #[inline(always)]
            fn to_i128(self) -> i128 {
                self as i128
            }

            #[inline(always)]
            fn abs(self) -> Self {
                <$int>::abs(self)
            }

            #[inline(always)]
            fn saturating_mul(self, other: Self) -> Self {
                <$int>::saturating_mul(self, other)
            }
        }
    )*};
}
implement_int!(i32, i64, i128);

/// The type of one arc's cost, capacity or flow, with the type that holds sums of them.
pub(crate) trait Width: Int {
    /// The type of potentials, excesses and path costs.
    type Sum: Int;

    #[inline(always)]
    fn widen(self) -> Self::Sum {
        Self::Sum::of(self)
    }
}

impl Width for i32 {
    type Sum = i64;
}

impl Width for i64 {
    type Sum = i64;
}

impl Width for i128 {
    type Sum = i128;
}
