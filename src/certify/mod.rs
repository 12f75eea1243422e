//! Proofs: finding a cut or a cycle, and putting them in words.

pub(crate) mod cut;
pub(crate) mod cycle;
pub(crate) mod explain;
