//! Flows of either type as whole numbers of a unit, so that they can be taken apart exactly.

use super::fixed_point::{self, Grid, LEAST_EXPONENT};
use crate::base::context::Context;
use crate::base::error::Halt;

/// There are fewer than 2^30 arcs, so sums of flows of this many bits fit 128.
const BITS: i32 = 95;
/// A double that went through a few sums is trusted to this many bits.
const TRUSTED_BITS: u32 = 46;

/// The unit of one list of flows.
#[derive(Clone, Copy)]
pub(crate) struct Scale(Grid);

impl Scale {
    /// How much of an amount may be rounding error: nothing for integers and short decimals.
    pub(crate) fn noise(self, units: i128) -> i128 {
        match self.0 {
            Grid::Decimal(_) => 0,
            _ => units >> TRUSTED_BITS,
        }
    }
}

pub(crate) trait Units: Copy {
    /// What is wrong with a flow that cannot be summed.
    const OUT_OF_RANGE: &'static str;

    fn scale(flows: &[Self], context: &mut Context) -> Result<Scale, Halt>;
    fn to_units(self, scale: Scale) -> i128;
    fn from_units(units: i128, scale: Scale) -> Self;
}

impl Units for i128 {
    const OUT_OF_RANGE: &'static str = "has more than 96 bits";

    fn scale(_: &[i128], _: &mut Context) -> Result<Scale, Halt> {
        Ok(Scale(Grid::Decimal(0)))
    }

    fn to_units(self, _: Scale) -> i128 {
        self
    }

    fn from_units(units: i128, _: Scale) -> i128 {
        units
    }
}

impl Units for f64 {
    const OUT_OF_RANGE: &'static str = "is not finite";

    fn scale(flows: &[f64], context: &mut Context) -> Result<Scale, Halt> {
        let largest = flows.iter().fold(0.0, |most, flow| flow.abs().max(most));
        // Beyond 53 bits even a whole double has been rounded.
        let bits = (f64::MANTISSA_DIGITS as i32, f64::MANTISSA_DIGITS as i32);
        let decimal = Grid::decimal(flows.len(), |arc| flows[arc], largest, bits, context)?;
        let exponent = (fixed_point::exponent_above(largest) - BITS).max(LEAST_EXPONENT);
        Ok(Scale(decimal.unwrap_or(Grid::Binary(exponent))))
    }

    fn to_units(self, scale: Scale) -> i128 {
        scale.0.nearest(self)
    }

    fn from_units(units: i128, scale: Scale) -> f64 {
        scale.0.real(units)
    }
}
