//! The clean problem that methods solve, and the data structures that they share.

mod budget;
pub(crate) mod bundles;
pub(crate) mod convex;
pub(crate) mod groups;
pub(crate) mod heap;
pub(crate) mod incidence;
mod problem;
pub(crate) mod queue;
pub(crate) mod residual;
pub(crate) mod sets;

pub(crate) use budget::{Budget, Imbalance};
pub(crate) use problem::{Point, Problem, Progress, Verdict, slack};

/// No node, arc or edge.
pub(crate) const NONE: u32 = u32::MAX;

const GOLDEN_RATIO: u32 = 0x9e37_79b9;

/// One of a fixed sequence that is spread evenly over `0..count`, with no period.
pub(crate) fn sampled(draw: usize, count: usize) -> usize {
    ((u64::from((draw as u32).wrapping_mul(GOLDEN_RATIO)) * count as u64) >> 32) as usize
}

/// True for one number in each aligned run of 32, at a place that follows no period. Zero is not
/// among them, since that node is often a hub.
#[inline(always)]
pub(crate) fn is_sampled(number: u32) -> bool {
    number % 32 == (number / 32 + 1).wrapping_mul(GOLDEN_RATIO) >> 27
}
