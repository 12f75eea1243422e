//! What callers give and get.

pub(crate) mod lines;
pub(crate) mod matrix;
pub(crate) mod network;
pub(crate) mod outcome;
pub(crate) mod validate;
