//! The reductions of a problem to a simpler one, each with its way back.

pub(crate) mod balance;
mod clean;
mod columns;
pub(crate) mod dense;
mod derived;
mod detour;
pub(crate) mod exact;
#[cfg(test)]
mod hint_tests;
pub(crate) mod real;
mod reroute;
mod restore;
mod survey;
