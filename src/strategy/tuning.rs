//! Every tuned constant of the strategy. Work is in steps of `Context::spend` for each arc.

/// Below this many arcs, nothing repays its set-up against the simplex method.
pub(crate) const TINY: usize = 2000;

// Methods on bundles, fitted on the generated scheduling, convex and phase families.
/// They pay from this many arcs between a pair of nodes, on average.
pub(crate) const MANY_PIECES: f64 = 3.0;
/// With up to this many sources and sinks the bundles go to shortest paths, and otherwise to the
/// auction.
pub(crate) const FEW_TERMINALS: usize = 64;
pub(crate) const BUNDLED_PATHS_BUDGET: u64 = 60;
/// The auction also takes problems with this many tasks for each node that they may choose.
pub(crate) const TASKS_A_PLACE: usize = 2;
pub(crate) const AUCTION_BUDGET: u64 = 200;
