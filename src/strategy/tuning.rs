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

/// Costs this many bits above all smaller ones are taken for big Ms.
pub(crate) const BIG_M_GAP_BITS: usize = 12;
/// To reach a narrower width, a big M may shrink to this many times the largest other cost.
pub(crate) const BIG_M_HEADROOM: i128 = 1024;

/// A problem is dense from this many arcs a node, and worth column generation from this many arcs.
pub(crate) const DENSE_ARCS_A_NODE: usize = 24;
pub(crate) const DENSE_FEWEST_ARCS: usize = 10_000;

/// Column generation on the arcs of a view. `benches/compare.py --suite shapes` shows their effect.
pub(crate) mod columns {
    /// The arcs that each side of a node takes at first. A supply that must be split takes twice as many.
    pub(crate) const CHEAPEST: usize = 4;
    /// The arcs that each side of a node takes in each round. Late rounds take more.
    pub(crate) const ENTERING: usize = 3;
    /// A flow on more arcs a node than this is mostly full arcs, and keeps asking for more.
    pub(crate) const FILLED: usize = 3;
    /// The hub's penalty starts at this many times the dearest of the first arcs.
    pub(crate) const FIRST_PENALTY: i128 = 8;
    pub(crate) const PENALTY_GROWTH: i128 = 32;
    /// After this many rounds a maximum flow replaces the hub.
    pub(crate) const HUB_ROUNDS: usize = 6;
    /// A maximum flow takes only arcs across its cut in this many rounds.
    pub(crate) const CUT_ROUNDS: usize = 3;
    /// Shedding leaves about this many arcs a node.
    pub(crate) const ARCS_A_NODE: usize = 6;
    /// The set sheds arcs only in these first rounds, so that it cannot come round again.
    pub(crate) const SHEDDING_ROUNDS: usize = 12;
    pub(crate) const MOST_ROUNDS: usize = 60;
    /// Sources and sinks are few if at most one node in this many is one.
    pub(crate) const FEW_TERMINALS: usize = 16;
}

// The primal-dual method, fitted on meshing and retiming networks with their costs redrawn.
/// With up to this many distinct costs in a sample, its first phases need show no progress.
pub(crate) const FEW_COSTS: usize = 4;
pub(crate) const FREE_PHASES: usize = 2;
/// It is also tried on up to this many distinct costs.
pub(crate) const SOME_COSTS: usize = 16;
/// With any costs it is tried on up to `SPARSE` arcs a node and one unit for `NODES_A_UNIT` nodes.
pub(crate) const SPARSE: usize = 8;
pub(crate) const NODES_A_UNIT: usize = 256;
/// On average a phase must leave no more than this share of what was left to route.
pub(crate) const PHASE_PACE: f64 = 0.8;
/// If it falls behind, its work is kept if no more than one unit in this many is left.
pub(crate) const NEARLY_ROUTED: i128 = 64;
