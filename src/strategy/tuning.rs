//! The tuned constants that choose among methods and steps.
//!
//! Work is in steps of `Context::spend` for each arc. A time is the logarithm to base two of
//! nanoseconds for each arc, so a difference of times is a number of doublings.
//!
//! `benches/corpus.py fit` rewrites the tables at the end. `benches/corpus.py regret` and
//! `benches/compare.py` show the effect of the constants above them, which were set by trial.

/// Below this many arcs, nothing repays its set-up against the simplex method.
pub(crate) const TINY: usize = 2000;

// Methods on bundles, fitted on the generated scheduling, convex and phase families.
/// They pay from this many arcs between a pair of nodes, on average.
pub(crate) const MANY_PIECES: f64 = 3.0;
/// The auction needs this many if most nodes have no supply, as on roads.
pub(crate) const MANY_PIECES_ON_LONG_PATHS: f64 = 24.0;
/// With up to this many sources and sinks the bundles go to shortest paths, and otherwise to the
/// auction.
pub(crate) const FEW_TERMINALS: usize = 64;
pub(crate) const BUNDLED_PATHS_BUDGET: u64 = 60;
/// The auction also takes problems with this many tasks for each node that they may choose.
pub(crate) const TASKS_A_PLACE: usize = 2;
pub(crate) const AUCTION_BUDGET: u64 = 200;
/// Chains are contracted if they have one arc in this many. With few sources and sinks a solve may
/// be quick, so they must have more.
pub(crate) const CHAIN_SHARE: usize = 16;
pub(crate) const CHAIN_SHARE_AT_FEW: usize = 3;
/// Shortest paths run straight on a view of bundles with up to this much supply for each source or
/// sink. Their budget is about as long as a primal solve of a grid takes.
pub(crate) const UNITS_A_TERMINAL: i128 = 2;
pub(crate) fn unit_paths_budget(nodes: usize) -> u64 {
    12 * nodes.isqrt().isqrt() as u64
}
/// Once nearly all units are routed, the budget is this many times as large.
pub(crate) const LAST_UNITS_BUDGET: u64 = 8;

/// A step of presolve repays its copy of the problem once it takes off one arc in this many.
pub(crate) const PRESOLVE_SHARE: usize = 6;
/// Dead nodes are followed up if more than one node in this many is dead from the start.
pub(crate) const DEAD_SEEDS: usize = 500;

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
    /// All arcs are solved at once if such a flow is on more than one arc in this many,
    pub(crate) const STARVED_SHARE: usize = 64;
    /// or if the set holds more than one in this many.
    pub(crate) const LARGEST_SHARE: usize = 3;
    /// The hub's penalty starts at this many times the dearest of the first arcs.
    pub(crate) const FIRST_PENALTY: i128 = 8;
    pub(crate) const PENALTY_GROWTH: i128 = 32;
    /// After this many rounds a maximum flow replaces the hub.
    pub(crate) const HUB_ROUNDS: usize = 6;
    /// A maximum flow takes only arcs across its cut in this many rounds.
    pub(crate) const CUT_ROUNDS: usize = 3;
    /// It looks for wide arcs if one has this many times the usual capacity.
    pub(crate) const WIDE: i128 = 16;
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

/// Costs beyond a gap of this factor are penalties.
pub(crate) const COST_GAP: usize = 16;
/// A hub has this many times the edges of an average node.
pub(crate) const HUB_DEGREE: usize = 16;

/// An opening goes on, before the layers are measured, while it needs less than this time.
pub(crate) const OPENING: f64 = 8.5;
/// On unit flows relaxation nearly always wins, though it may be slow to start. It gets this work,
/// but no more than this share of the time that is forecast for the simplex method.
pub(crate) const GRANTED_WORK: f64 = 100.0;
pub(crate) const GRANTED_SHARE: f64 = -0.5;
/// Shortest paths open likewise if the supply fills up to this many arcs, and three for each node
/// that has any.
pub(crate) const FEW_PATHS: usize = 30;
/// A run is first looked at after this much work.
pub(crate) const FIRST_LOOK: f64 = 8.0;
/// About the time that a method takes to set itself up and reach its first look.
pub(crate) const SET_UP: f64 = 6.3;
/// A run pauses only for a rival that looks this much faster.
pub(crate) const PATIENCE: f64 = 0.75;
/// A plan that looks up to this much slower than the best gets a probe, of this share of the
/// best one's time. The first steps of relaxation tell much, and those of cost scaling nothing.
pub(crate) const OPTIMISM: [f64; 4] = [1.75, 0.0, 0.0, 0.0];
pub(crate) const PROBE_SHARE: f64 = -3.0;
/// What is left of a run is forecast at no less than this beside the time spent, and what is
/// left of a dual method's at no more than this beside that time or the first forecast.
pub(crate) const LEAST_LEFT: [f64; 4] = [-1.0, -1.0, -0.8, -2.0];
pub(crate) const MOST_LEFT: f64 = 5.0;
/// A dual method keeps up if its last stretch left no more than this share of the imbalance, and
/// half of all is routed. It is then forecast to need no more than this beside the time spent.
pub(crate) const STEADY_PACE: f64 = 0.66;
pub(crate) const STEADY_LEFT: f64 = 2.5;
/// A dual method hands its point over once these shares of the imbalance and of the unbalanced
/// nodes are left. That saves this much of the other plans' time.
pub(crate) const HANDED_OVER: f64 = 0.12;
pub(crate) const HANDED_OVER_NODES: f64 = 0.5;
pub(crate) const HANDOVER_GAIN: f64 = 0.5;
/// The simplex method saves this much if no more than this share of those nodes is left.
pub(crate) const FINISH_GAIN: f64 = 2.0;
pub(crate) const FEW_NODES_LEFT: f64 = 0.06;
/// A race starts from this logarithm of the whole time in nanoseconds. A shorter solve would gain
/// too little for an answer that can differ from run to run.
pub(crate) const WORTH_A_THREAD: f64 = 23.5;

/// A hint is tried for this share of a cold solve's time.
pub(crate) const HINT_SHARE: f64 = -2.0;
/// A hint has few faults if it has one for this many nodes.
pub(crate) const FEW_FAULTS: usize = 32;
/// A hint is dropped if more arcs than this for each node are open and wrong.
pub(crate) const MOST_OPEN_ARCS: usize = 2;
/// So is one whose reduced costs are off, on a third of the arcs in use, by the usual cost over this.
pub(crate) const STALE: usize = 4;

/// Coarser phases than cost scaling takes alone, since only the first few run.
pub(crate) const SCALE_FACTOR: u32 = 6;
/// From a warm start, the phases begin no finer than the usual cost over this.
pub(crate) const FINEST_START: usize = 4;
/// The work of the simplex method's finish is about the root of the node count times the undecided
/// arcs a node, up to this many of them.
pub(crate) const MOST_UNDECIDED: f64 = 1.6;
/// The first finish may take this many times the work of the phases, and at least
/// `LEAST_FINISH`.
pub(crate) const FINISH_WORK: f64 = 3.0;
pub(crate) const LEAST_FINISH: f64 = 300.0;

/// A network is long from this logarithm of its depth.
pub(crate) const LONG: f64 = 6.0;
/// A sweep moves on by this many nodes or layers, whichever is more.
pub(crate) const STRIDE_NODES: usize = 112;
pub(crate) const STRIDE_LAYERS: usize = 8;
/// The budget of each of its windows.
pub(crate) const WINDOW_WORK: u64 = 1000;

/// In a build for fitting, the one plan that `MCFLOW_PLAN` lets run.
pub(crate) fn only_plan() -> Option<usize> {
    let text = cfg!(fitting).then(|| std::env::var("MCFLOW_PLAN"))?;
    text.ok()?.parse().ok()
}

/// A plan's time on a problem whose features are all typical, and what one of its steps takes.
pub(crate) struct Fit {
    pub(crate) typical_time: f64,
    pub(crate) step_nanoseconds: f64,
}

/// What a unit of a feature, above its typical value, adds to each plan's time.
#[derive(Clone, Copy)]
pub(crate) struct Feature {
    pub(crate) typical: f64,
    pub(crate) weights: [f64; 4],
}

const fn fit(typical_time: f64, step_nanoseconds: f64) -> Fit {
    Fit {
        typical_time,
        step_nanoseconds,
    }
}

const fn feature(typical: f64, weights: [f64; 4]) -> Feature {
    Feature { typical, weights }
}

// Fitted. The plans are relaxation, shortest paths, the simplex method and cost scaling.

pub(crate) const FITS: [Fit; 4] = [
    fit(12.341, 7.703),
    fit(12.450, 13.957),
    fit(10.901, 4.266),
    fit(10.732, 6.318),
];

#[rustfmt::skip]
pub(crate) const FEATURES: [Feature; 22] = [
    feature(13.516, [ 0.389,  0.519,  0.454,  0.189]), // nodes
    feature( 1.075, [-0.112, -0.216,  0.118,  0.145]), // nodes beyond the cache
    feature( 2.582, [-0.181,  0.106, -0.477, -0.203]), // arcs a node
    feature(-2.966, [-0.014,  0.172,  0.027,  0.072]), // unbalanced nodes
    feature( 0.188, [-0.476, -0.145,  0.389, -0.406]), // negative arcs
    feature( 0.072, [10.068,  6.698, -0.056,  2.556]), // wide negative arcs
    feature( 0.100, [ 3.150,  3.304,  2.147,  1.335]), // circulation
    feature( 1.359, [ 0.723,  0.410,  0.017,  0.237]), // load
    feature( 0.671, [ 0.865, -0.333, -0.670,  0.504]), // wide arcs
    feature( 0.251, [ 3.726,  3.010,  1.573,  1.146]), // direct arcs
    feature( 0.246, [-1.195, -0.807, -0.556, -0.478]), // unit flows
    feature( 3.796, [ 0.381,  0.192,  0.066,  0.049]), // variety of supplies
    feature( 3.132, [ 0.313,  0.416,  0.148,  0.080]), // variety of capacities
    feature( 0.049, [ 7.147,  7.265,  3.686,  2.650]), // free arcs
    feature( 5.823, [ 0.092,  0.208,  0.009, -0.028]), // variety of costs
    feature( 4.282, [ 0.052,  0.086,  0.065,  0.164]), // spread of costs
    feature( 0.065, [ 3.643,  2.593,  0.977,  1.222]), // penalties
    feature( 5.662, [ 0.360, -0.047, -0.200,  0.071]), // depth
    feature( 6.872, [-0.193, -0.106,  0.058,  0.055]), // width
    feature( 0.108, [-5.216, -6.782, -3.019, -1.225]), // hub arcs
    feature( 0.023, [ 1.716,  1.486,  3.316,  0.587]), // parallel arcs
    feature( 0.373, [-0.971,  0.282,  0.354,  0.106]), // long
];

/// What a unit of each feature of a run adds to the time that it has left.
#[rustfmt::skip]
pub(crate) const PACE_FEATURES: [[f64; 4]; 7] = [
    [ 7.423,  8.541,  4.423,  1.749], // one
    [ 0.143,  0.524,  0.440,  0.727], // the forecast of the whole
    [ 0.734,  0.173,  0.416, -0.117], // the time spent
    [ 0.038, -0.284,  0.122,  0.000], // the share of the supply that is left
    [ 0.629,  0.048,  1.026,  0.000], // the share of it that the last stretch left
    [ 0.315,  0.161,  0.092, -0.145], // the share of the nodes that are unbalanced
    [ 1.059,  2.687, -0.607,  0.000], // the share of them that the last stretch left
];
