//! Which method runs, for how long, and which takes over.

mod auto;
mod leaves;
pub(crate) mod named;
pub(crate) mod tuning;
