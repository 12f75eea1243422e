//! Which method runs, for how long, and which takes over.

mod auto;
mod convex;
#[cfg(test)]
mod convex_tests;
mod cuts;
mod leaves;
pub(crate) mod named;
mod series;
pub(crate) mod tuning;
