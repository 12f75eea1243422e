//! Proofs: finding a cut or a cycle, putting them in words, and checking any answer.

pub(crate) mod boundary;
pub(crate) mod check;
pub(crate) mod cut;
pub(crate) mod cycle;
pub(crate) mod explain;
pub(crate) mod last_check;
pub(crate) mod matrix;
