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
#![warn(missing_docs)]

mod algorithms;
mod certify;
mod context;
mod driver;
mod error;
mod ffi;
mod integer;
#[cfg(all(feature = "legacy", unix))]
mod legacy;
mod memory;
mod model;
mod network;
mod options;
mod outcome;
mod prepare;
mod statistics;
mod sum;
mod total;
mod vector;

pub use certify::check::{Claim, Judgement, check};
pub use context::Observer;
pub use driver::{solve, solve_observed};
pub use error::Error;
pub use network::{Network, Number, Value};
pub use options::{OptionInfo, Options};
pub use outcome::{Answer, Outcome, Solution, Witness};
pub use statistics::Statistics;
pub use total::Total;
