//! The DIMACS formats of problems and solutions.

pub(crate) mod claim;
pub(crate) mod read_problem;
pub(crate) mod read_solution;
pub(crate) mod write_problem;
pub(crate) mod write_solution;
