//! What callers give and get.

pub(crate) mod network;
pub(crate) mod outcome;
pub(crate) mod validate;
