//! Families modelled on applications, and the extreme shapes on which solvers stall.

mod bipartite;
mod duals;
mod inventory;
mod lattice;
mod periods;
mod phase;
mod scheduling;
mod star;
mod town;
mod tracking;

pub(super) use bipartite::{Assignment, Geometric, Matching, Transport};
pub(super) use duals::{Placement, Project};
pub(super) use inventory::Inventory;
pub(super) use lattice::{Chain, Convex, Ladder, Lattice, Streets};
pub(super) use periods::{Intervals, LotSizing, Shifts, Storage};
pub(super) use phase::Phase;
pub(super) use scheduling::Scheduling;
pub(super) use star::Star;
pub(super) use town::{Evacuation, Schools};
pub(super) use tracking::Tracking;
