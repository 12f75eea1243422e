//! Reading and writing problem files and solution files.
//!
//! ```
//! use mcflow::Options;
//! use mcflow::formats::{self, AnyNetwork, ProblemFile, SolutionFile};
//!
//! let text = "p min 2 1\nn 1 3\nn 2 -3\na 1 2 0 5 7\n";
//! let file = ProblemFile::read(text.as_bytes())?;
//! let AnyNetwork::I32(network) = file.network() else { panic!("these numbers fit 32 bits") };
//! let answer = mcflow::solve(&network, &Options::default())?;
//!
//! let mut saved = Vec::new();
//! formats::write_solution(&network, &answer.outcome, &mut saved)?;
//! assert!(saved.starts_with(b"s 21\nf 1 2 3\n"));
//!
//! let solution = SolutionFile::read(&network, &saved[..])?;
//! let judgement = mcflow::check(&network, solution.claim(), &Options::default())?;
//! assert_eq!(judgement, mcflow::Judgement::Holds);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

// Only the program draws, reads tables and MPS, and speaks CS2's dialect.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports, unused_macros))]

mod api;
pub(crate) mod dimacs;
pub(crate) mod dot;
#[cfg(feature = "cli")]
pub(crate) mod generate;
pub(crate) mod maximum_flow;
pub(crate) mod mps;
#[cfg(feature = "cli")]
pub(crate) mod paths;
pub(crate) mod problem;
mod read;
pub(crate) mod recognise;
mod relax4;
pub(crate) mod report;
#[cfg(feature = "cli")]
pub(crate) mod table;
#[cfg(test)]
mod tests;
pub(crate) mod text;

pub use api::{AnyNetwork, FileNumber, ProblemFile, SolutionFile, write_problem, write_solution};
pub use report::Error;

pub(crate) use problem::rules::Dialect;
pub(crate) use read::{read, read_text};
