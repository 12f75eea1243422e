//! The capacities of a maximum flow as whole units, and its flows back in the caller's type.

use super::fixed_point::{Grid, scaled};
use super::integer::{Int, Width};
use super::scalar::Scalar;

/// Adding this to a double in `0..=2^52` leaves the nearest whole number in the low bits.
const ROUNDER: f64 = (1u64 << 52) as f64;

pub(crate) trait Capacity: Scalar {
    /// The values, if they are doubles.
    fn reals(values: &[Self]) -> Option<&[f64]>;

    /// Rounds each capacity to the nearest unit, but not to zero, and cuts it down to `limit`. With
    /// doubles and fewer than 128 bits, the limit is at most 2^52.
    fn to_units<W: Width>(upper: &[Self], grid: Grid, limit: W, units: &mut [W]);

    /// Appends the flows, each of which must fit. An arc that is full gets exactly its capacity.
    fn extend_flows<W: Width>(flow: &mut Vec<Self>, units: &[W], upper: &[Self], grid: Grid);

    fn amount(units: i128, grid: Grid) -> Self::Widened;
}

macro_rules! implement_integer {
    ($($integer:ty),*) => {$(
        impl Capacity for $integer {
            fn reals(_: &[Self]) -> Option<&[f64]> {
                None
            }

            #[inline(always)]
            fn to_units<W: Width>(upper: &[Self], _: Grid, limit: W, units: &mut [W]) {
                let most = Self::saturated(limit.to_i128());
                for (units, &upper) in units.iter_mut().zip(upper) {
                    *units = if upper >= most { limit } else { W::of(upper) };
                }
            }

            #[inline(always)]
            fn extend_flows<W: Width>(flow: &mut Vec<Self>, units: &[W], _: &[Self], _: Grid) {
                flow.extend(units.iter().map(|&units| Self::of(units)));
            }

            #[inline(always)]
            fn amount(units: i128, _: Grid) -> i128 {
                units
            }
        }
    )*};
}
implement_integer!(i32, i64);

/// The units in one, as two factors, since their product may pass the range of doubles. The second
/// is a power of two.
fn factors(grid: Grid) -> (f64, f64) {
    match grid {
        Grid::Decimal(_) | Grid::Multiple(_) => (grid.measure(1.0), 1.0),
        Grid::Binary(exponent) => (
            scaled(1.0, -exponent / 2),
            scaled(1.0, exponent / 2 - exponent),
        ),
    }
}

impl Capacity for f64 {
    fn reals(values: &[f64]) -> Option<&[f64]> {
        Some(values)
    }

    #[inline(always)]
    fn to_units<W: Width>(upper: &[f64], grid: Grid, limit: W, units: &mut [W]) {
        let ((first, second), most) = (factors(grid), limit.to_i128() as f64);
        for (units, &upper) in units.iter_mut().zip(upper) {
            let measured = upper * first * second;
            let measured = if measured < most { measured } else { most };
            let nearest = match size_of::<W>() {
                16 => W::of(measured.round() as i128),
                _ => W::of(((measured + ROUNDER).to_bits() - ROUNDER.to_bits()) as i64),
            };
            *units = nearest.max(W::of(i32::from(upper > 0.0)));
        }
    }

    #[inline(always)]
    fn extend_flows<W: Width>(flow: &mut Vec<f64>, units: &[W], upper: &[f64], grid: Grid) {
        let (first, second) = factors(grid);
        let (inverse, half_unit) = (1.0 / second, 0.5 / first / second);
        flow.extend(units.iter().zip(upper).map(|(&units, &upper)| {
            let measured = match size_of::<W>() {
                16 => units.to_i128() as f64,
                _ => f64::from_bits(i64::of(units) as u64 + ROUNDER.to_bits()) - ROUNDER,
            };
            let real = measured / first * inverse;
            let is_full = (units > W::ZERO) & (real + half_unit >= upper);
            if is_full { upper } else { real }
        }));
    }

    fn amount(units: i128, grid: Grid) -> f64 {
        grid.real(units)
    }
}
