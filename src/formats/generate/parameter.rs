//! The ranges of parameters. They keep every sum and product in the families within 63 bits.

use clap::builder::{RangedI64ValueParser, RangedU64ValueParser};

/// The most nodes that a problem may have, and the bound on any other count.
pub(super) const MAX_COUNT: usize = 1 << 28;
/// The bound on a cost, a capacity or one node's supply.
pub(super) const MAX_AMOUNT: i64 = 1_000_000_000;

pub(super) fn count(least: u64) -> RangedU64ValueParser<usize> {
    between(least, MAX_COUNT as u64)
}

pub(super) fn between(least: u64, most: u64) -> RangedU64ValueParser<usize> {
    RangedU64ValueParser::new().range(least..=most)
}

pub(super) fn amount(least: i64) -> RangedI64ValueParser {
    RangedI64ValueParser::new().range(least..=MAX_AMOUNT)
}

/// Returns a parameter error with the given message unless the condition holds.
macro_rules! require {
    ($holds:expr, $($message:tt)+) => {
        if !$holds {
            return Err($crate::formats::generate::Error::Parameter(format!($($message)+)));
        }
    };
}
pub(super) use require;
