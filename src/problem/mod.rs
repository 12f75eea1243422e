//! What callers give and get.

pub(crate) mod converted;
pub(crate) mod lines;
pub(crate) mod matrix;
pub(crate) mod network;
pub(crate) mod outcome;
pub(crate) mod solver;
pub(crate) mod stored;
pub(crate) mod validate;
pub(crate) mod view;
