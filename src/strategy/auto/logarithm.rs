//! A logarithm that is the same on every CPU, which the system's is not.

/// The logarithm to base two of a positive number, to within 0.01. It never falls as `value` rises.
pub(super) fn log2(value: f64) -> f64 {
    const FRACTION_BITS: u32 = f64::MANTISSA_DIGITS - 1;
    const BULGE: f64 = 0.346;
    let bits = value.to_bits();
    let exponent = (bits >> FRACTION_BITS) as i32 - (f64::MAX_EXP - 1);
    let fraction = (bits & ((1 << FRACTION_BITS) - 1)) as f64 / (1u64 << FRACTION_BITS) as f64;
    f64::from(exponent) + fraction + BULGE * fraction * (1.0 - fraction)
}
