//! Fixed point: real numbers as whole multiples of a unit.

use super::amount::Amount;
use crate::base::context::Context;
use crate::base::error::Halt;
use std::fmt::Display;
use std::io::{Cursor, Write};

/// The exponent of the smallest positive double, of which every double is a multiple.
pub(crate) const LEAST_EXPONENT: i32 = -1074;
/// Doubles hold every whole number up to here.
pub(crate) const EXACT_WHOLES: f64 = (1u64 << 53) as f64;

/// The powers of ten that a double holds exactly.
const POWERS_OF_TEN: [f64; 23] = [
    1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16,
    1e17, 1e18, 1e19, 1e20, 1e21, 1e22,
];
/// Decimals of up to 15 digits survive the trip through a double.
const SHORT: f64 = 1e15;
/// Decimals with more places are not worth leaving 64 bits for.
const FEW_PLACES: usize = 9;

/// A multiple of a unit may be off by this share.
const LAST_BITS: f64 = 8.0 * f64::EPSILON;
/// No multiple of a unit is larger. Past this, every double would pass for one.
pub(crate) const MOST_MULTIPLE: f64 = (1u64 << 42) as f64;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Grid {
    /// The unit is `10^-places`, and the data lie on the grid.
    Decimal(usize),
    /// The unit is any double, and the data are its multiples but for their last bits: thirds, say.
    Multiple(f64),
    /// The unit is `2^exponent`, and the data are rounded.
    Binary(i32),
}

impl Grid {
    /// The coarsest decimal grid that holds `value` of each index, if the largest magnitude `fits`.
    pub(crate) fn decimal(
        count: usize,
        value: impl Fn(usize) -> f64,
        largest: f64,
        bits: (i32, i32),
        context: &mut Context,
    ) -> Result<Option<Grid>, Halt> {
        let mut grid = Grid::Decimal(0);
        for index in 0..count {
            context.spend(1)?;
            let Some(finer) = grid.admitting(value(index)) else {
                return Ok(None);
            };
            grid = finer;
        }
        Ok(grid.fits(largest, bits).then_some(grid))
    }

    /// A search for a common unit starts from this.
    pub(crate) const NO_UNIT: Grid = Grid::Multiple(f64::INFINITY);

    /// Whether a magnitude takes few enough bits: `narrow_bits`, or `wide_bits` on few decimal places.
    pub(crate) fn fits(self, largest: f64, (narrow_bits, wide_bits): (i32, i32)) -> bool {
        self.measure(largest)
            <= match self {
                Grid::Decimal(..=FEW_PLACES) => scaled(1.0, wide_bits),
                Grid::Multiple(_) => scaled(1.0, narrow_bits).min(MOST_MULTIPLE),
                _ => scaled(1.0, narrow_bits),
            }
    }

    /// The coarsest grid of the same kind that holds this one and `value`.
    #[inline]
    pub(crate) fn admitting(self, value: f64) -> Option<Grid> {
        match self {
            _ if value == 0.0 || self.holds(value) => Some(self),
            Grid::Decimal(places) => shortest(value).map(|(own, _)| Grid::Decimal(places.max(own))),
            Grid::Multiple(unit) => {
                let finer = if unit.is_finite() {
                    unit / denominator(self.measure(value).abs())?
                } else {
                    value.abs()
                };
                let grid = Grid::Multiple(finer);
                ((1e-290..1e290).contains(&finer) && grid.holds(value)).then_some(grid)
            }
            Grid::Binary(_) => None,
        }
    }

    /// `holds` of every value, with the kind of grid known outside the loop so that it vectorises.
    #[inline(always)]
    pub(crate) fn holds_all(self, values: impl Iterator<Item = f64>) -> bool {
        match self {
            Grid::Decimal(places) => {
                values.fold(true, |all, value| all & Grid::Decimal(places).holds(value))
            }
            Grid::Multiple(unit) => {
                values.fold(true, |all, value| all & Grid::Multiple(unit).holds(value))
            }
            Grid::Binary(_) => false,
        }
    }

    /// A quick test, without branches, that a value lies on the grid. It misses huge whole numbers.
    #[inline(always)]
    pub(crate) fn holds(self, value: f64) -> bool {
        let (units, whole) = (self.measure(value), rounded(self.measure(value)));
        match self {
            Grid::Decimal(places) => {
                (units.abs() < SHORT) & (whole / POWERS_OF_TEN[places] == value)
            }
            Grid::Multiple(_) => {
                (units.abs() <= MOST_MULTIPLE)
                    & ((units - whole).abs() <= LAST_BITS * units.abs())
                    & ((whole != 0.0) | (value == 0.0))
            }
            Grid::Binary(_) => false,
        }
    }

    /// On a grid that holds the data, all three ways of rounding give the nearest.
    #[inline]
    pub(crate) fn floor(self, value: f64) -> i128 {
        match self {
            Grid::Decimal(places) => match digits(value, places) {
                Some(digits) => digits.into(),
                None => {
                    let (own, digits) = shortest(value).unwrap_or_default();
                    digits * 10i128.pow((places - own) as u32)
                }
            },
            Grid::Multiple(_) => self.measure(value).round_ties_even() as i128,
            Grid::Binary(exponent) => low_bits_of_floor(value, exponent),
        }
    }

    pub(crate) fn ceil(self, value: f64) -> i128 {
        -self.floor(-value)
    }

    pub(crate) fn nearest(self, value: f64) -> i128 {
        match self {
            Grid::Decimal(_) | Grid::Multiple(_) => self.floor(value),
            Grid::Binary(exponent) => {
                ((low_bits_of_floor(value.abs(), exponent - 1) + 1) >> 1) * value.signum() as i128
            }
        }
    }

    /// Any double in units, to the precision of a double.
    #[inline(always)]
    pub(crate) fn measure(self, value: f64) -> f64 {
        match self {
            Grid::Decimal(places) => value * POWERS_OF_TEN[places],
            Grid::Multiple(unit) => value * unit.recip(),
            Grid::Binary(exponent) => scaled(value, -exponent),
        }
    }

    pub(crate) fn real(self, units: i128) -> f64 {
        match self {
            Grid::Decimal(places) if units.unsigned_abs() > EXACT_WHOLES as u128 => {
                let one = 10i128.pow(places as u32);
                (units / one) as f64 + (units % one) as f64 / POWERS_OF_TEN[places]
            }
            Grid::Decimal(places) => units as i64 as f64 / POWERS_OF_TEN[places],
            Grid::Multiple(unit) => units.approximate() * unit,
            Grid::Binary(exponent) => scaled(units.approximate(), exponent),
        }
    }
}

/// Adding this to a double below 2^51 leaves the nearest whole number in the low bits.
const ROUNDER: f64 = (3u64 << 51) as f64;

/// The nearest whole number, for magnitudes below 2^51, in a form that vectorises.
#[inline(always)]
fn rounded(value: f64) -> f64 {
    value + ROUNDER - ROUNDER
}

/// The same as an integer.
#[inline(always)]
pub(crate) fn nearest_whole(value: f64) -> i64 {
    (value + ROUNDER).to_bits().wrapping_sub(ROUNDER.to_bits()) as i64
}

/// The least small factor that makes `ratio` whole but for its last bits, by continued fractions.
fn denominator(ratio: f64) -> Option<f64> {
    const LARGEST: f64 = (1 << 24) as f64;
    let (mut rest, mut before, mut factor) = (ratio.fract(), 0.0, 1.0);
    while rest > 0.0 {
        (before, factor) = (factor, rest.recip().floor() * factor + before);
        let product = ratio * factor;
        if factor > LARGEST || product > MOST_MULTIPLE {
            break;
        }
        if (product - product.round()).abs() <= LAST_BITS / 2.0 * product {
            return Some(factor);
        }
        rest = rest.recip().fract();
    }
    None
}

/// The digits of the short decimal with this many places that reads as `value`.
#[inline]
fn digits(value: f64, places: usize) -> Option<i64> {
    let stretched = value * POWERS_OF_TEN[places];
    let digits = (stretched + 0.5f64.copysign(value)) as i64;
    (stretched.abs() < SHORT && digits as f64 / POWERS_OF_TEN[places] == value).then_some(digits)
}

/// The fewest places that hold `value`, and its digits. Whole numbers may be of any size.
fn shortest(value: f64) -> Option<(usize, i128)> {
    if value.fract() == 0.0 {
        return Some((0, value as i128));
    }
    (1..POWERS_OF_TEN.len()).find_map(|places| Some((places, digits(value, places)?.into())))
}

/// `(mantissa, exponent)`, such that the value is `mantissa * 2^exponent`.
#[inline]
fn split(value: f64) -> (i64, i32) {
    let (field, fraction) = (
        (value.to_bits() >> 52) as i32 & 0x7ff,
        value.to_bits() as i64 & ((1 << 52) - 1),
    );
    let mantissa = fraction | i64::from(field > 0) << 52;
    (
        if value < 0.0 { -mantissa } else { mantissa },
        field.max(1) - 1 + LEAST_EXPONENT,
    )
}

/// The low 128 bits of `floor(value / 2^exponent)`.
#[inline]
pub(crate) fn low_bits_of_floor(value: f64, exponent: i32) -> i128 {
    let (mantissa, own) = split(value);
    match own - exponent {
        shift @ 0.. => i128::from(mantissa).checked_shl(shift as u32).unwrap_or(0),
        shift => (mantissa >> (-shift).min(63)).into(),
    }
}

/// Whether `value` is a multiple of `2^exponent`.
pub(crate) fn is_multiple(value: f64, exponent: i32) -> bool {
    let (mantissa, own) = split(value);
    mantissa == 0 || own + mantissa.trailing_zeros() as i32 >= exponent
}

/// The least exponent whose power of two is above the magnitude.
#[inline]
pub(crate) fn exponent_above(value: f64) -> i32 {
    let (mantissa, own) = split(value);
    own + (i64::BITS - mantissa.abs().leading_zeros()) as i32
}

/// `value * 2^exponent`, where the power itself may be out of range.
#[inline]
pub(crate) fn scaled(mut value: f64, mut exponent: i32) -> f64 {
    while exponent != 0 {
        let step = exponent.clamp(-1000, 1000);
        value *= f64::from_bits(((1023 + step) as u64) << 52);
        exponent -= step;
    }
    value
}

/// The double nearest to `digits * 10^exponent`, by way of text on the stack.
pub(crate) fn nearest_to_decimal(digits: impl Display, exponent: i32) -> Option<f64> {
    let mut buffer = [0; 128];
    let mut cursor = Cursor::new(&mut buffer[..]);
    write!(cursor, "{digits}e{exponent}").ok()?;
    let length = cursor.position() as usize;
    str::from_utf8(&buffer[..length]).ok()?.parse().ok()
}

/// The bits that a count takes.
pub(crate) fn bits(count: usize) -> i32 {
    (usize::BITS - count.leading_zeros()) as i32
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn binary_grids_round_each_way_over_the_whole_range() {
        let quarter = Grid::Binary(-2);
        let rounded = |value| {
            (
                quarter.floor(value),
                quarter.nearest(value),
                quarter.ceil(value),
            )
        };
        assert_eq!(rounded(0.7), (2, 3, 3));
        assert_eq!(rounded(-0.3), (-2, -1, -1));
        assert_eq!(rounded(5e-324), (0, 0, 1));
        assert_eq!(Grid::Binary(LEAST_EXPONENT).nearest(1.5e-323), 3);
        assert_eq!(Grid::Binary(LEAST_EXPONENT).real(3), 1.5e-323);
        assert_eq!(Grid::Binary(1020).ceil(f64::MAX), 16);
        assert_eq!((exponent_above(1.0), exponent_above(f64::MAX)), (1, 1024));
    }

    #[test]
    fn a_common_unit_is_found_where_there_is_one() {
        let unit_of = |values: &[f64]| {
            values
                .iter()
                .try_fold(Grid::NO_UNIT, |grid, &value| grid.admitting(value))
        };
        let values = [0.0, 1001.0, -77.0, 30_030.0, 26.0].map(|whole| whole / std::f64::consts::PI);
        let grid = unit_of(&values).unwrap();
        assert_eq!(
            values.map(|value| grid.nearest(value)),
            [0, 1001, -77, 30_030, 26]
        );
        assert_eq!(unit_of(&[1.0, 2f64.sqrt(), 3f64.sqrt(), 5f64.sqrt()]), None);
    }

    #[test]
    fn decimal_grids_are_exact_past_53_bits() {
        let grid = Grid::Decimal(9);
        for (value, units) in [
            (-0.3, -300_000_000),
            (123_456_789.1, 123_456_789_100_000_000),
            (1e18, 10i128.pow(27)),
        ] {
            assert_eq!((grid.floor(value), grid.real(units)), (units, value));
        }
    }
}
