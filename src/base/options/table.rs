//! The one table of options, for C, Fortran, the command line and the manual.
//!
//! A row's default is its field's value in `Options::default`.

use super::OptionInfo;
use super::choices::*;

/// A row for a field whose type is a [`Choice`].
macro_rules! words {
    ($name:literal, $field:ident: $choice:ty, $only:expr, $help:literal) => {
        OptionInfo {
            name: $name,
            only: $only,
            help: $help,
            values: <$choice>::listing,
            read: |options| options.$field.word().into(),
            write: |options, text| <$choice>::from_word(text).map(|value| options.$field = value),
        }
    };
}

/// A row for a numeric field.
macro_rules! number {
    ($name:literal, $field:ident: $kind:literal, $range:expr, $only:expr, $help:literal) => {
        OptionInfo {
            name: $name,
            only: $only,
            help: $help,
            values: || format!("{} from {} to {}", $kind, $range.start(), $range.end()),
            read: |options| options.$field.to_string(),
            write: |options, text| {
                let value = text.parse().ok().filter(|value| $range.contains(value));
                value.map(|value| options.$field = value)
            },
        }
    };
}

const ANY: Option<Algorithm> = None;
const SIMPLEX: Option<Algorithm> = Some(Algorithm::Simplex);
const RELAXATION: Option<Algorithm> = Some(Algorithm::Relaxation);
const SHORTEST_PATH: Option<Algorithm> = Some(Algorithm::ShortestPath);
const COST_SCALING: Option<Algorithm> = Some(Algorithm::CostScaling);
const INTERIOR_POINT: Option<Algorithm> = Some(Algorithm::InteriorPoint);
const BIT_SCALING: Option<Algorithm> = Some(Algorithm::BitScaling);

#[rustfmt::skip]
pub(super) const TABLE: &[OptionInfo] = &[
    words!("algorithm", algorithm: Algorithm, ANY,
        "Choose the algorithm; auto picks one that suits the problem"),
    number!("threads", threads: "an integer", 1..=1024usize, ANY,
        "Use at most this many threads"),
    number!("time-limit", time_limit: "seconds", 0.0..=f64::INFINITY, ANY,
        "Stop after this many seconds of elapsed time"),
    words!("verbose", verbose: bool, ANY,
        "Log the steps of the solve to standard error, or to the log callback"),
    words!("balance", balance: Balance, ANY,
        "With exact, meet every supply and demand; with surplus, let sources keep what is not needed; with partial, meet as much demand as possible"),
    words!("maximize", maximize: bool, ANY,
        "Maximize the total cost instead of minimizing it"),
    words!("column-generation", column_generation: Sifting, ANY,
        "Solve on a few of the arcs, and add others only when they would lower the cost; auto does so on dense problems"),

    words!("pricing", pricing: Pricing, SIMPLEX,
        "Choose the rule that picks the arc to enter the basis"),
    words!("start", simplex_start: SimplexStart, SIMPLEX,
        "Build the first basis from shortest paths, or from artificial arcs whose cost is large (big-m) or rises step by step (gradual-penalty)"),

    words!("auction", auction: bool, RELAXATION,
        "Get the first potentials from a short auction, unless the solve has a warm start"),
    words!("capacity-scaling", capacity_scaling: CapacityScaling, SHORTEST_PATH,
        "Send large amounts first; auto does so once the paths far outnumber the arcs"),
    number!("scale-factor", scale_factor: "an integer", 2..=1024u32, COST_SCALING,
        "In each phase, divide the allowed error in reduced costs (epsilon) by this factor"),
    words!("price-updates", price_updates: bool, COST_SCALING,
        "Now and then update all potentials at once, by a search back from the nodes that lack flow"),
    words!("price-refinement", price_refinement: bool, COST_SCALING,
        "Try to finish each phase by changing only the potentials"),
    words!("arc-fixing", arc_fixing: bool, COST_SCALING,
        "Leave out of a phase the arcs whose reduced cost is far from zero"),
    number!("fixing-threshold", fixing_threshold: "an integer", 1..=1_000_000u32, COST_SCALING,
        "Leave an arc out if its reduced cost is more than this many times the last phase's epsilon from zero"),
    words!("look-ahead", look_ahead: bool, COST_SCALING,
        "Push flow only to nodes that can pass it on"),
    words!("ordering", ordering: NodeOrdering, COST_SCALING,
        "Choose the order in which nodes push their excess flow on"),

    words!("interior-step", interior_step: InteriorStep, INTERIOR_POINT,
        "Take Mehrotra's predictor-corrector steps (primal-dual), or those of dual affine scaling"),
    words!("preconditioner", preconditioner: Preconditioner, INTERIOR_POINT,
        "Choose the preconditioner for conjugate gradients; switching starts with diagonal and moves to tree, and auto may go on to cholesky"),
    words!("stopping-rule", stopping_rule: StoppingRule, INTERIOR_POINT,
        "Look for the exact optimum in the flow of a spanning tree (basis), by a maximum flow, or in both ways"),

    number!("digit-base", digit_base: "an integer", 2..=1u32 << 30, BIT_SCALING,
        "Bring in the costs one digit at a time, in this base; a base larger than every cost turns scaling off"),
    words!("max-flow", max_flow: MaxFlow, BIT_SCALING,
        "Choose the algorithm for maximum flows; auto is that of mcflow_max_flow, and mkm is Malhotra, Kumar and Maheshwari's"),
];
