//! Common factors of integers, found and divided out with hardly a division.
//!
//! An odd number has an inverse modulo a power of two. Multiplying by it divides the number's
//! multiples exactly, and sends all else above their quotients (Granlund and Montgomery, "Division
//! by invariant integers using multiplication", 1994, section 9).

/// A positive number that divides its multiples.
#[derive(Clone, Copy)]
pub(crate) struct Divisor {
    twos: u32,
    /// That of the odd part, modulo 2^128.
    inverse: i128,
}

impl Divisor {
    pub(crate) fn new(value: i128) -> Self {
        let twos = value.trailing_zeros();
        let odd = value >> twos;
        // An odd number is its own inverse to three bits, and each of Newton's steps doubles them.
        let step =
            |inverse: i128, _| inverse.wrapping_mul(2i128.wrapping_sub(odd.wrapping_mul(inverse)));
        let inverse = if odd == 1 { 1 } else { (0..6).fold(odd, step) };
        Divisor { twos, inverse }
    }

    /// The quotient of a multiple.
    #[inline(always)]
    pub(crate) fn quotient(self, multiple: i128) -> i128 {
        (multiple >> self.twos).wrapping_mul(self.inverse)
    }
}

/// The greatest common divisor of the values so far, which is zero while all are.
pub(crate) struct Factor {
    value: u128,
    /// A 64-bit multiple of the value, times the inverse and rotated by the twos, is at most `most`.
    inverse: u64,
    most: u64,
}

impl Default for Factor {
    fn default() -> Self {
        Factor {
            value: 0,
            inverse: 1,
            most: 0,
        }
    }
}

impl Factor {
    pub(crate) fn value(&self) -> i128 {
        self.value as i128
    }

    /// Gives the factor with `value` among its multiples.
    #[inline(always)]
    pub(crate) fn take(&mut self, value: i128) -> i128 {
        let (size, twos) = (value.unsigned_abs(), (self.value as u64).trailing_zeros());
        let is_multiple = u64::try_from(size)
            .is_ok_and(|size| size.wrapping_mul(self.inverse).rotate_right(twos) <= self.most);
        if !is_multiple {
            self.shrink(size);
        }
        self.value()
    }

    #[cold]
    fn shrink(&mut self, size: u128) {
        let (mut larger, mut smaller) = (size, self.value);
        while smaller != 0 {
            (larger, smaller) = (smaller, larger % smaller);
        }
        if larger != self.value {
            *self = Factor {
                value: larger,
                inverse: Divisor::new(larger as i128).inverse as u64,
                most: u64::try_from(larger).map_or(0, |value| u64::MAX / value),
            };
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand::{Rng, SeedableRng, rngs::SmallRng};

    #[test]
    fn factors_and_quotients_are_those_of_plain_division() {
        let mut random = SmallRng::seed_from_u64(1);
        for _ in 0..20_000 {
            let unit = (random.random_range(1..1i128 << 40) >> random.random_range(0..40)).max(1)
                << random.random_range(0..40);
            let (mut factor, mut plain) = (Factor::default(), 0i128);
            for _ in 0..6 {
                let times =
                    random.random_range(-(1i128 << 40)..1 << 40) >> random.random_range(0..42);
                let value = unit * times + i128::from(random.random_bool(0.05));
                let mut other = value.abs();
                while other != 0 {
                    (plain, other) = (other, plain % other);
                }
                assert_eq!(factor.take(value), plain);
                assert_eq!(Divisor::new(unit).quotient(unit * times), times);
            }
        }
    }
}
