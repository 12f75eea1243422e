//! What every layer shares: the clock, allocation, threads, vectors, errors, options and statistics.

pub(crate) mod context;
pub(crate) mod error;
pub(crate) mod memory;
pub(crate) mod options;
pub(crate) mod quad;
pub(crate) mod statistics;
pub(crate) mod threads;
pub(crate) mod vector;
