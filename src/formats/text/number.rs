//! Numbers as C, Fortran and spreadsheets write them. A whole number is exact in every spelling.

use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Number {
    Integer(i64),
    /// A fraction, a number past 64 bits, or an infinity. Never NaN.
    Real(f64),
}

impl Number {
    pub(crate) const ZERO: Number = Number::Integer(0);
    pub(crate) const UNLIMITED: Number = Number::Real(f64::INFINITY);

    pub(crate) fn to_f64(self) -> f64 {
        match self {
            Number::Integer(value) => value as f64,
            Number::Real(value) => value,
        }
    }

    pub(crate) fn negated(self) -> Number {
        Number::ZERO.minus(self)
    }

    /// It is exact if both numbers and the difference are 64-bit integers.
    pub(crate) fn minus(self, other: Number) -> Number {
        let exact = match (self, other) {
            (Number::Integer(left), Number::Integer(right)) => left.checked_sub(right),
            _ => None,
        };
        exact.map_or(
            Number::Real(self.to_f64() - other.to_f64()),
            Number::Integer,
        )
    }

    pub(crate) fn exceeds(self, other: Number) -> bool {
        match (self, other) {
            (Number::Integer(left), Number::Integer(right)) => left > right,
            _ => self.to_f64() > other.to_f64(),
        }
    }
}

/// A short spelling that [`parse`] reads back as the same number.
impl fmt::Display for Number {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Number::Integer(value) => value.fmt(formatter),
            Number::Real(value) if value == 0.0 || (1e-5..1e15).contains(&value.abs()) => {
                value.fmt(formatter)
            }
            Number::Real(value) => fmt::LowerExp::fmt(&value, formatter),
        }
    }
}

/// The value and the count of the digits, at most 18, that `bytes` starts with.
#[inline(always)]
pub(crate) fn leading_digits(bytes: &[u8]) -> Option<(i64, usize)> {
    const EACH: u64 = 0x0101_0101_0101_0101;
    let word = u64::from_le_bytes(*bytes.first_chunk()?) ^ (EACH * b'0' as u64);
    // A byte's top bit is set here unless it was a digit. A carry spoils only the bytes after that.
    let others = (word.wrapping_add(EACH * 0x76) | word) & (EACH * 0x80);
    let mut length = others.trailing_zeros() as usize / 8;
    if length == 0 {
        return None;
    }
    // Neighbours merge into numbers of two, four and eight digits.
    let word = word << (64 - 8 * length);
    let word = (word.wrapping_mul(10 << 8 | 1) >> 8) & 0x00ff_00ff_00ff_00ff;
    let word = (word.wrapping_mul(100 << 16 | 1) >> 16) & 0x0000_ffff_0000_ffff;
    let mut value = (word.wrapping_mul(10_000 << 32 | 1) >> 32) as i64;
    if others == 0 {
        for digit in bytes[8..]
            .iter()
            .take(10)
            .take_while(|byte| byte.is_ascii_digit())
        {
            value = value * 10 + i64::from(digit - b'0');
            length += 1;
        }
    }
    Some((value, length))
}

/// A short cut for [`parse`]: `inf`, or a number without an exponent, that `bytes` starts with; and
/// its length.
#[inline(always)]
pub(crate) fn leading_number(bytes: &[u8]) -> Option<(Number, usize)> {
    let sign = usize::from(bytes.first() == Some(&b'-'));
    let Some((magnitude, digits)) = leading_digits(&bytes[sign..]) else {
        return bytes.starts_with(b"inf").then_some((Number::UNLIMITED, 3));
    };
    let integer = Number::Integer(if sign == 1 { -magnitude } else { magnitude });
    let point = sign + digits;
    if bytes.get(point) != Some(&b'.') {
        return Some((integer, point));
    }
    let (fraction, places) = leading_digits(&bytes[point + 1..])?;
    let length = point + 1 + places;
    if fraction == 0 {
        return Some((integer, length));
    }
    let value = if digits + places <= f64::DIGITS as usize {
        // Both operands are exact, so the quotient is correctly rounded.
        let scale = 10i64.pow(places as u32);
        (magnitude * scale + fraction) as f64 / scale as f64
    } else {
        str::from_utf8(&bytes[sign..length]).ok()?.parse().ok()?
    };
    Some((Number::Real(if sign == 1 { -value } else { value }), length))
}

/// A number of a problem. The error completes a sentence that starts with the field.
pub(crate) fn parse(field: &[u8]) -> Result<Number, &'static str> {
    if let Some(value) = whole(field).and_then(|value| i64::try_from(value).ok()) {
        Ok(Number::Integer(value))
    } else if is_digits(unsigned(field)) {
        Err("does not fit 64 bits")
    } else {
        real(field).map(Number::Real)
    }
}

/// The nearest double, or an infinity if the field names one.
pub(crate) fn real(field: &[u8]) -> Result<f64, &'static str> {
    let from_text = |text: &[u8]| str::from_utf8(text).ok()?.parse::<f64>().ok();
    let (mantissa, exponent) = split_exponent(field);
    let value = from_text(field).or_else(|| from_text(&[mantissa, b"e", exponent?].concat()));
    let is_nonzero = || mantissa.iter().any(|digit| (b'1'..=b'9').contains(digit));
    match value.filter(|value| !value.is_nan()) {
        Some(value) if (value == 0.0 || value.is_infinite()) && is_nonzero() => {
            Err("is outside the range of a double")
        }
        Some(value) => Ok(value),
        None if field.contains(&b',') => {
            Err("is not a number; write a decimal point, and no commas")
        }
        None => Err("is not a number"),
    }
}

pub(crate) fn finite(field: &[u8]) -> Result<f64, &'static str> {
    Some(real(field)?)
        .filter(|value| value.is_finite())
        .ok_or("is not finite")
}

/// The exact value of a field that spells a whole number of at most 128 bits.
pub(crate) fn whole(field: &[u8]) -> Option<i128> {
    let (mantissa, exponent) = split_exponent(unsigned(field));
    let point = mantissa.iter().position(|&byte| byte == b'.');
    let (before, after) = point.map_or((mantissa, &[][..]), |at| {
        (&mantissa[..at], &mantissa[at + 1..])
    });
    let exponent: i32 = match exponent {
        Some(text) => str::from_utf8(text).ok()?.parse().ok()?,
        None => 0,
    };
    if before.is_empty() && after.is_empty() {
        return None;
    }
    // The digits that still stand before the point once the exponent has moved it.
    let mut places = before.len() as i64 + i64::from(exponent);
    let mut magnitude = 0u128;
    for &byte in before.iter().chain(after) {
        if places > 0 && byte.is_ascii_digit() {
            magnitude = magnitude
                .checked_mul(10)?
                .checked_add((byte - b'0').into())?;
            places -= 1;
        } else if byte != b'0' {
            return None;
        }
    }
    if places > 0 && magnitude > 0 {
        magnitude = magnitude.checked_mul(10u128.checked_pow(places.try_into().ok()?)?)?;
    }
    match field[0] {
        b'-' => 0i128.checked_sub_unsigned(magnitude),
        _ => magnitude.try_into().ok(),
    }
}

fn unsigned(field: &[u8]) -> &[u8] {
    match field {
        [b'+' | b'-', rest @ ..] => rest,
        _ => field,
    }
}

fn is_digits(field: &[u8]) -> bool {
    !field.is_empty() && field.iter().all(u8::is_ascii_digit)
}

/// Fortran marks the exponent of a double with `D`.
fn split_exponent(field: &[u8]) -> (&[u8], Option<&[u8]>) {
    match field
        .iter()
        .position(|byte| matches!(byte, b'e' | b'E' | b'd' | b'D'))
    {
        Some(at) => (&field[..at], Some(&field[at + 1..])),
        None => (field, None),
    }
}
