//! Minimum-cost network flow, with a proof of each answer.
//!
//! [`solve`] minimises the sum of `cost * flow`, with `lower <= flow <= upper` on each arc and
//! `outflow - inflow = supply` at each node.
//!
//! ```
//! use mcflow::{Network, Options, Outcome};
//!
//! let network = Network::<i64> {
//!     nodes: 3,
//!     base: 0,
//!     tail: &[0, 1, 0],
//!     head: &[1, 2, 2],
//!     lower: None,
//!     upper: Some(&[3, 3, 9]),
//!     cost: &[1, 1, 5],
//!     supply: Some(&[4, 0, -4]),
//! };
//! let answer = mcflow::solve(&network, &Options::default())?;
//! let Outcome::Optimal(solution) = answer.outcome else { panic!("no optimum") };
//! assert_eq!(solution.objective().to_i64(), Some(11));
//! assert_eq!(solution.flows().collect::<Vec<_>>(), [3, 3, 1]);
//! # Ok::<(), mcflow::Error>(())
//! ```
// Elsewhere `on_quads` has one choice, and never leaves its block early.
#![cfg_attr(not(target_arch = "x86_64"), allow(unused_labels))]
#![warn(missing_docs)]

mod base;
mod certify;
#[cfg(feature = "cli")]
mod cli;
mod ffi;
#[cfg(feature = "formats")]
pub mod formats;
mod graph;
#[cfg(feature = "legacy")]
mod legacy;
mod matrix;
mod max_flow;
mod methods;
mod model;
mod number;
mod paths;
mod problem;
mod solve;
mod stages;
mod strategy;

pub use base::context::Observer;
pub use base::error::Error;
pub use base::options::{OptionInfo, Options};
pub use base::statistics::Statistics;
pub use certify::check::{Claim, Judgement, check};
/// The body of the `mcflow` program, which is not for other callers.
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use cli::main as run_program;
pub use matrix::{assign, assign_observed, transport, transport_callback, transport_observed};
pub use max_flow::{
    MaxFlow, MaxFlowAnswer, MaxFlowNetwork, MaxFlowOutcome, max_flow, max_flow_observed,
};
pub use model::{ArcData, ArcState, Model, ModelOutcome, Offers};
pub use number::amount::Value;
pub use number::total::Total;
pub use paths::{NetworkFlow, Path, Paths, paths};
pub use problem::matrix::{
    Matrix, MatrixAnswer, MatrixCost, MatrixOutcome, MatrixSolution, Shortage,
};
pub use problem::network::{Network, Number};
pub use problem::outcome::{Answer, Outcome, Solution, Witness};
pub use solve::{solve, solve_observed};
