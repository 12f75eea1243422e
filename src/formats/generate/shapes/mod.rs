//! Families modelled on applications, and the extreme shapes on which solvers stall.

mod bipartite;
mod inventory;
mod lattice;
mod phase;
mod scheduling;
mod star;
mod tracking;

pub(super) use bipartite::{Assignment, Geometric, Matching, Transport};
pub(super) use inventory::Inventory;
pub(super) use lattice::{Chain, Ladder, Lattice, Streets};
pub(super) use phase::Phase;
pub(super) use scheduling::Scheduling;
pub(super) use star::Star;
pub(super) use tracking::Tracking;
