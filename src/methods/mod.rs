//! The methods.
//!
//! Each method is a function `solve(problem, start, context) -> Result<Verdict, Halt>`. It sees a
//! clean `Problem` only, and knows nothing of the other methods.

pub(crate) mod bit_scaling;
pub(crate) mod cost_scaling;
pub(crate) mod interior_point;
pub(crate) mod max_flow;
mod pseudoflow;
pub(crate) mod relaxation;
pub(crate) mod shortest_path;
pub(crate) mod simplex;
