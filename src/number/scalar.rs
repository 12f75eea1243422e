//! The types that bounds, costs and supplies may have.

use super::amount::Value;
use std::fmt::{Debug, Display};
use std::ops::Sub;

/// `i32`, `i64` or `f64` from a caller, or `i128` in a network derived from the caller's.
pub(crate) trait Scalar:
    Copy + Default + PartialOrd + Sub<Output = Self> + Debug + Display + Send + Sync + 'static
{
    /// The type of flows and potentials.
    type Widened: Value + Scalar<Widened = Self::Widened>;
    /// The upper bound of an arc without a limit.
    const NO_LIMIT: Self;

    fn wide(self) -> Self::Widened;
    /// The value, or the end of the type's range that it passes.
    fn saturated(value: Self::Widened) -> Self;
    /// The whole part, or the end of the range of `i64` that it passes.
    fn to_word(self) -> i64;
    /// Equal numbers have equal bits.
    fn bits(self) -> u64;

    #[inline]
    fn is_finite(self) -> bool {
        true
    }
}

macro_rules! implement_integer {
    ($($integer:ty),*) => {$(
        impl Scalar for $integer {
            type Widened = i128;
            const NO_LIMIT: Self = Self::MAX;

            #[inline(always)]
            fn wide(self) -> i128 {
                self.into()
            }

            #[inline(always)]
            fn saturated(value: i128) -> Self {
                value.clamp(Self::MIN.into(), Self::MAX.into()) as Self
            }

            #[inline(always)]
            fn to_word(self) -> i64 {
                i64::try_from(self.wide()).unwrap_or(if self < 0 { i64::MIN } else { i64::MAX })
            }

            #[inline]
            fn bits(self) -> u64 {
                self as u64
            }
        }
    )*};
}
implement_integer!(i32, i64, i128);

impl Scalar for f64 {
    type Widened = f64;
    const NO_LIMIT: f64 = f64::INFINITY;

    #[inline(always)]
    fn wide(self) -> f64 {
        self
    }

    #[inline(always)]
    fn saturated(value: f64) -> f64 {
        value
    }

    #[inline(always)]
    fn to_word(self) -> i64 {
        self as i64
    }

    #[inline]
    fn bits(self) -> u64 {
        // Adding zero turns -0 into 0.
        (self + 0.0).to_bits()
    }

    #[inline]
    fn is_finite(self) -> bool {
        f64::is_finite(self)
    }
}

/// The least and the largest value; zeros if there are none.
#[inline(always)]
pub(crate) fn extremes<T: Copy + Default + PartialOrd>(values: &[T]) -> (T, T) {
    // The compiler may not reorder comparisons of doubles, so the lanes are spelt out.
    const LANES: usize = 16;
    let lesser = |left: T, right: T| if right < left { right } else { left };
    let greater = |left: T, right: T| if right > left { right } else { left };
    let first = values.first().copied().unwrap_or_default();
    let (strips, rest) = values.as_chunks::<LANES>();
    let (mut least, mut most) = ([first; LANES], [first; LANES]);
    for strip in strips {
        for lane in 0..LANES {
            least[lane] = lesser(least[lane], strip[lane]);
            most[lane] = greater(most[lane], strip[lane]);
        }
    }
    let lanes = if strips.is_empty() { 0 } else { LANES };
    (
        least[..lanes]
            .iter()
            .chain(rest)
            .copied()
            .fold(first, lesser),
        most[..lanes]
            .iter()
            .chain(rest)
            .copied()
            .fold(first, greater),
    )
}
