//! Number types: integer widths, exact totals and fixed point.

pub(crate) mod amount;
pub(crate) mod capacity;
pub(crate) mod factor;
pub(crate) mod fixed_point;
pub(crate) mod integer;
pub(crate) mod scalar;
pub(crate) mod sum;
pub(crate) mod total;
pub(crate) mod units;
pub(crate) mod word;
