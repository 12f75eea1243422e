//! Every tuned constant of the strategy. Work is in steps of `Context::spend` for each arc.

/// Below this many arcs, nothing repays its set-up against the simplex method.
pub(crate) const TINY: usize = 2000;
