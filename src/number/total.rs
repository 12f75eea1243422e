//! Exact sums of products, for objectives that pass 128 bits.

use crate::base::error::Error;
use std::fmt;
use std::str::FromStr;

/// An exact integer objective.
///
/// It has 256 bits: flows stay below 2^96, costs at most 2^63 and arcs below 2^30.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Total {
    high: i128,
    low: u128,
}

impl From<i128> for Total {
    fn from(value: i128) -> Self {
        Total {
            high: value >> 127,
            low: value as u128,
        }
    }
}

impl Total {
    /// The value, if it fits 64 bits.
    pub fn to_i64(self) -> Option<i64> {
        let narrow = self.low as i64;
        (Total::from(i128::from(narrow)) == self).then_some(narrow)
    }

    #[inline]
    pub(crate) fn add_product(&mut self, left: i128, right: i128) {
        let product = match (i64::try_from(left), i64::try_from(right)) {
            (Ok(left), Ok(right)) => Total::from(i128::from(left) * i128::from(right)),
            _ => Total::wide_product(left, right),
        };
        *self = self.plus(product);
    }

    #[cold]
    fn wide_product(left: i128, right: i128) -> Total {
        let halves = |value: i128| {
            (
                value.unsigned_abs() >> 64,
                u128::from(value.unsigned_abs() as u64),
            )
        };
        let ((left_high, left_low), (right_high, right_low)) = (halves(left), halves(right));
        let shifted = |middle: u128| Total {
            high: (middle >> 64) as i128,
            low: middle << 64,
        };
        let magnitude = Total {
            high: (left_high * right_high) as i128,
            low: left_low * right_low,
        }
        .plus(shifted(left_high * right_low))
        .plus(shifted(left_low * right_high));
        if (left < 0) == (right < 0) {
            magnitude
        } else {
            magnitude.negated()
        }
    }

    #[inline]
    fn plus(self, other: Total) -> Total {
        let (low, carry) = self.low.overflowing_add(other.low);
        Total {
            high: self
                .high
                .wrapping_add(other.high)
                .wrapping_add(i128::from(carry)),
            low,
        }
    }

    pub(crate) fn negated(self) -> Total {
        Total {
            high: !self.high,
            low: !self.low,
        }
        .plus(Total::from(1))
    }
}

impl fmt::Display for Total {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Total { high, low } = if self.high < 0 { self.negated() } else { *self };
        let mut limbs = [
            (high >> 64) as u64,
            high as u64,
            (low >> 64) as u64,
            low as u64,
        ];
        let mut digits = [0; 78];
        let mut first = digits.len();
        while first == digits.len() || limbs != [0; 4] {
            let mut remainder = 0;
            for limb in &mut limbs {
                let dividend = (remainder << 64) | u128::from(*limb);
                (*limb, remainder) = ((dividend / 10) as u64, dividend % 10);
            }
            first -= 1;
            digits[first] = b'0' + remainder as u8;
        }
        let text = str::from_utf8(&digits[first..]).map_err(|_| fmt::Error)?;
        formatter.pad_integral(self.high >= 0, "", text)
    }
}

/// Reads decimal digits with an optional sign.
impl FromStr for Total {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        /// 10^76 is below 2^255.
        const MOST_DIGITS: usize = 76;
        let digits = text.strip_prefix(['+', '-']).unwrap_or(text);
        if digits.is_empty() || !digits.bytes().all(|digit| digit.is_ascii_digit()) {
            return Err(Error::Argument(format!("'{text}' is not an integer")));
        }
        if digits.trim_start_matches('0').len() > MOST_DIGITS {
            return Err(Error::Overflow(format!(
                "an objective has at most {MOST_DIGITS} digits"
            )));
        }
        let magnitude = digits.bytes().fold(Total::default(), |total, digit| {
            (0..10).fold(Total::from(i128::from(digit - b'0')), |sum, _| {
                sum.plus(total)
            })
        });
        Ok(if text.starts_with('-') {
            magnitude.negated()
        } else {
            magnitude
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn products_past_128_bits_keep_every_digit() {
        let mut total = Total::default();
        assert_eq!(total.to_string(), "0");
        total.add_product(10i128.pow(28) + 7, -(10i128.pow(18) + 3));
        assert_eq!(
            total.to_string(),
            "-10000000000000000030000000007000000000000000021"
        );
        assert_eq!(total.to_i64(), None);
        assert_eq!(total.to_string().parse(), Ok(total));
        for text in ["", "-", "1.5", &"9".repeat(77)] {
            assert!(text.parse::<Total>().is_err(), "{text}");
        }
        total.add_product(-(10i128.pow(28) + 7), -(10i128.pow(18) + 3));
        total.add_product(-6, 7);
        assert_eq!(total.to_i64(), Some(-42));
    }
}
