//! The families on which the published solvers were measured.

mod capt;
mod circulations;
mod goto;
mod grid;
mod netgen;
mod vehicles;

pub(super) use capt::Capt;
pub(super) use circulations::{Mesh, Rlg, Torus};
pub(super) use goto::Goto;
pub(super) use grid::Grid;
pub(super) use netgen::{EqualCosts, Netgen};
pub(super) use vehicles::Vehicles;
