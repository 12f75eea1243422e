//! Every algorithm and variant on the kept cases and on random hostile problems.
//!
//! | Variable | Meaning |
//! |---|---|
//! | `MCFLOW_PROBLEMS` | how many small problems each property test draws |
//! | `MCFLOW_SEED` | the seed of the first one |
//! | `MCFLOW_ALGORITHM` | the algorithms to run, separated by commas |

mod balance;
mod cases;
mod checker;
mod convex;
mod digits;
mod draw;
mod dual_methods;
mod faults;
mod integers;
mod interior;
mod large;
mod matrices;
mod matrices_as_arcs;
mod max_flow;
mod problem;
mod reals;
mod stopping;
mod variants;
mod zero_cycles;
