//! The methods.
//!
//! Each method is a function `solve(problem, start, budget, context) -> Result<Progress, Halt>`. It
//! sees a clean `Problem` only, and knows nothing of the other methods. When its budget is spent it
//! hands over its flow and prices, from which any method can start.
//!
//! Running times are stated for `n` nodes, `m` arcs, costs up to `C` and amounts up to `U`.

pub(crate) mod auction;
pub(crate) mod bit_scaling;
pub(crate) mod cost_scaling;
pub(crate) mod interior_point;
pub(crate) mod max_flow;
pub(crate) mod primal_dual;
mod pseudoflow;
pub(crate) mod relaxation;
pub(crate) mod shortest_path;
pub(crate) mod simplex;
#[cfg(test)]
mod tests;

use crate::base::context::Context;
use crate::base::error::Halt;
use crate::graph::{Budget, Point, Problem, Progress};

pub(crate) type Method<W> =
    fn(&Problem<W>, Option<Point<W>>, &mut Budget, &mut Context) -> Result<Progress<W>, Halt>;
