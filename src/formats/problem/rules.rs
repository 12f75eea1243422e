//! What the numbers in a file mean, and which of them deserve a warning or an error.

use crate::formats::report::{Result, Warnings, malformed};
use crate::formats::text::number::Number;

/// Whose rules hold where readers differ.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Dialect {
    Mcflow,
    Cs2,
}

pub(crate) struct Rules {
    pub(crate) dialect: Dialect,
    pub(crate) warnings: Warnings,
    first_line_with_inexact_double: Option<u64>,
}

impl Rules {
    pub(crate) fn new(dialect: Dialect) -> Self {
        Rules {
            dialect,
            warnings: Warnings::default(),
            first_line_with_inexact_double: None,
        }
    }

    /// The lower bound, upper bound and cost that an arc's numbers stand for.
    #[inline(always)]
    pub(crate) fn arc(&mut self, line: u64, numbers: [Number; 3]) -> Result<[Number; 3]> {
        match numbers {
            [
                Number::Integer(lower),
                Number::Integer(upper),
                Number::Integer(cost),
            ] if lower <= upper && is_small(lower) && is_small(upper) && is_small(cost) => {
                Ok(numbers)
            }
            _ => self.unusual_arc(line, numbers),
        }
    }

    #[inline(never)]
    fn unusual_arc(&mut self, line: u64, [lower, upper, cost]: [Number; 3]) -> Result<[Number; 3]> {
        let bounded_below = !Number::ZERO.exceeds(lower);
        let upper = match (self.dialect, upper) {
            (_, Number::Integer(i64::MAX) | Number::UNLIMITED) => Number::UNLIMITED,
            (Dialect::Mcflow, Number::Integer(-1)) if bounded_below => {
                self.warnings.note(line, "capacity -1 is read as unlimited");
                Number::UNLIMITED
            }
            (Dialect::Cs2, Number::Integer(..0)) if bounded_below => {
                self.warnings
                    .note(line, "a negative capacity is read as 2147483647");
                Number::Integer(i32::MAX.into())
            }
            _ => self.finite(line, "capacity", upper)?,
        };
        let lower = self.finite(line, "lower bound", lower)?;
        if lower.exceeds(upper) {
            return Err(malformed!(
                line,
                "lower bound {lower} is above capacity {upper}"
            ));
        }
        if cost == Number::UNLIMITED && self.dialect == Dialect::Mcflow {
            if lower.exceeds(Number::ZERO) || Number::ZERO.exceeds(upper) {
                return Err(malformed!(
                    line,
                    "cost inf forbids the arc, but its bounds {lower} and {upper} force a flow"
                ));
            }
            return Ok([Number::ZERO; 3]);
        }
        Ok([lower, upper, self.amount(line, "cost", cost)?])
    }

    /// A cost or a supply.
    pub(crate) fn amount(&mut self, line: u64, name: &str, number: Number) -> Result<Number> {
        match number {
            Number::Real(value)
                if self.dialect == Dialect::Cs2 && value.abs() < i64::MAX as f64 =>
            {
                self.warnings.note(line, "the fraction is dropped");
                self.finite(line, name, Number::Integer(value as i64))
            }
            _ => self.finite(line, name, number),
        }
    }

    /// Refuses an infinity, and takes note of a whole number that a double would round.
    #[inline]
    fn finite(&mut self, line: u64, name: &str, number: Number) -> Result<Number> {
        match number {
            Number::Integer(value) if is_small(value) || value as f64 as i128 == value.into() => {}
            Number::Integer(_) => drop(self.first_line_with_inexact_double.get_or_insert(line)),
            Number::Real(value) if value.is_infinite() => {
                return Err(malformed!(line, "{name} {value} is not finite"));
            }
            Number::Real(_) if self.dialect == Dialect::Cs2 => {
                return Err(malformed!(
                    line,
                    "{name} {number} is not a 64-bit whole number"
                ));
            }
            Number::Real(value) if value.abs() >= i64::MAX as f64 => {
                self.warnings.note(
                    line,
                    "a number past 64 bits makes the whole problem double precision",
                );
            }
            Number::Real(_) => {}
        }
        Ok(number)
    }

    pub(crate) fn finish(mut self, is_real: bool) -> Warnings {
        if let Some(line) = self.first_line_with_inexact_double.filter(|_| is_real) {
            self.warnings.note(
                line,
                "an integer past 2^53 is rounded, because the file also has real numbers",
            );
        }
        self.warnings
    }
}

/// Whether the integer is so small that a double surely holds it.
#[inline(always)]
fn is_small(value: i64) -> bool {
    value.unsigned_abs() <= 1 << f64::MANTISSA_DIGITS
}
