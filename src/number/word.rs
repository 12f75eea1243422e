//! Flows and potentials in one machine word, for work that can give way when they outgrow it.

use super::amount::Value;
use super::sum::Sum;
use super::total::Total;
use std::fmt::Debug;
use std::ops::{Add, Mul, Neg, Sub};

/// `i64` or `f64`.
pub(crate) trait Word:
    Copy
    + Default
    + Debug
    + PartialOrd
    + Send
    + Sync
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Neg<Output = Self>
{
    const ZERO: Self;
    const ONE: Self;
    /// Stands for no limit. Seven numbers of this size can be added.
    const FAR: Self;
    /// Data up to this size, a quarter of `FAR`, are ordinary.
    const LARGE: Self;

    fn real(self) -> f64;
    fn of_real(value: f64) -> Self;

    #[inline(always)]
    fn lesser(self, other: Self) -> Self {
        if other < self { other } else { self }
    }

    #[inline(always)]
    fn greater(self, other: Self) -> Self {
        if other > self { other } else { self }
    }

    #[inline(always)]
    fn size(self) -> Self {
        self.greater(-self)
    }
}

macro_rules! implement_word {
    ($($word:ty: $far:expr),*) => {$(
        impl Word for $word {
            const ZERO: Self = 0 as Self;
            const ONE: Self = 1 as Self;
            const FAR: Self = $far;
            const LARGE: Self = Self::FAR / 4 as Self;

            #[inline(always)]
            fn real(self) -> f64 {
                self as f64
            }

            #[inline(always)]
            fn of_real(value: f64) -> Self {
                value as Self
            }
        }
    )*};
}
implement_word!(i64: 1 << 60, f64: 1e140);

/// The way between a type of flows and its word.
pub(crate) trait Narrow: Sized {
    type Word: Word;
    /// A sum of products, from which terms can be taken away again.
    type Products: Copy + Default + Send + Sync;

    /// The value, which must fit.
    fn word(self) -> Self::Word;
    /// The value, cut back to `FAR`.
    fn clamped(self) -> Self::Word;
    fn of_word(word: Self::Word) -> Self;
    fn add_product(sum: &mut Self::Products, left: Self::Word, right: Self::Word);
    fn sum_of(sum: Self::Products) -> <Self as Value>::Objective
    where
        Self: Value;
}

impl Narrow for i128 {
    type Word = i64;
    type Products = Total;

    #[inline(always)]
    fn word(self) -> i64 {
        self as i64
    }

    #[inline(always)]
    fn clamped(self) -> i64 {
        self.clamp((-i64::FAR).into(), i64::FAR.into()) as i64
    }

    #[inline(always)]
    fn of_word(word: i64) -> i128 {
        word.into()
    }

    #[inline]
    fn add_product(sum: &mut Total, left: i64, right: i64) {
        sum.add_product(left.into(), right.into());
    }

    fn sum_of(sum: Total) -> Total {
        sum
    }
}

impl Narrow for f64 {
    type Word = f64;
    type Products = Sum;

    #[inline(always)]
    fn word(self) -> f64 {
        self
    }

    #[inline(always)]
    fn clamped(self) -> f64 {
        self.lesser(f64::FAR).greater(-f64::FAR)
    }

    #[inline(always)]
    fn of_word(word: f64) -> f64 {
        word
    }

    #[inline]
    fn add_product(sum: &mut Sum, left: f64, right: f64) {
        *sum = *sum + left * right;
    }

    fn sum_of(sum: Sum) -> f64 {
        sum.value()
    }
}
