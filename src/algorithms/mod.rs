//! The methods, and what they share.
//!
//! Each method is a function `solve(problem, start, context) -> Result<Verdict, Halt>`. It sees a
//! clean [`Problem`] only, and knows nothing of the other methods.

pub(crate) mod bit_scaling;
pub(crate) mod cost_scaling;
pub(crate) mod groups;
pub(crate) mod heap;
pub(crate) mod interior_point;
pub(crate) mod max_flow;
mod problem;
mod pseudoflow;
pub(crate) mod relaxation;
pub(crate) mod residual;
pub(crate) mod shortest_path;
pub(crate) mod simplex;

pub(crate) use problem::{Point, Problem, Verdict, slack};

/// No node, arc or edge.
pub(crate) const NONE: u32 = u32::MAX;

/// One of a fixed sequence that is spread evenly over `0..count`, with no period.
pub(crate) fn sampled(draw: usize, count: usize) -> usize {
    const GOLDEN_RATIO: u32 = 0x9e37_79b9;
    ((u64::from((draw as u32).wrapping_mul(GOLDEN_RATIO)) * count as u64) >> 32) as usize
}
