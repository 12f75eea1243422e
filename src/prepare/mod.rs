//! From the caller's network to a clean problem, and the way back.

pub(crate) mod amounts;
pub(crate) mod clean;
pub(crate) mod derived;
pub(crate) mod grid;
pub(crate) mod leaves;
pub(crate) mod restore;
pub(crate) mod survey;
pub(crate) mod validate;
