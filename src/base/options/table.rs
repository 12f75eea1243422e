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
        "The method that solves; auto chooses from the problem's structure"),
    number!("threads", threads: "an integer", 1..=1024usize, ANY,
        "The most threads to use"),
    number!("time-limit", time_limit: "seconds", 0.0..=f64::INFINITY, ANY,
        "Stop after this much wall time"),
    words!("verbose", verbose: bool, ANY,
        "Log the steps of the solve, to standard error or the log callback"),
    words!("balance", balance: Balance, ANY,
        "Meet every supply; let surplus supply stay; or route as much as can be routed"),
    words!("maximize", maximize: bool, ANY,
        "Find the dearest flow in place of the cheapest"),
    words!("column-generation", column_generation: Sifting, ANY,
        "Solve on a few arcs and price the rest in bulk; auto does so on dense problems"),

    words!("pricing", pricing: Pricing, SIMPLEX,
        "The rule that picks the entering arc"),
    words!("start", simplex_start: SimplexStart, SIMPLEX,
        "The first basis: shortest paths, or artificial arcs with a large or a rising cost"),

    words!("auction", auction: bool, RELAXATION,
        "Take the first prices of a cold start from a short auction"),
    words!("capacity-scaling", capacity_scaling: CapacityScaling, SHORTEST_PATH,
        "Send large amounts first; auto does so once the paths far outnumber the arcs"),
    number!("scale-factor", scale_factor: "an integer", 2..=1024u32, COST_SCALING,
        "The factor by which each phase divides epsilon"),
    words!("price-updates", price_updates: bool, COST_SCALING,
        "Relabel many nodes at once, by a search back from the deficits"),
    words!("price-refinement", price_refinement: bool, COST_SCALING,
        "Try to finish each phase by changing prices alone"),
    words!("arc-fixing", arc_fixing: bool, COST_SCALING,
        "Leave out of a phase the arcs whose reduced cost is far from zero"),
    number!("fixing-threshold", fixing_threshold: "an integer", 1..=1_000_000u32, COST_SCALING,
        "Fix an arc whose reduced cost passes this many times the last phase's epsilon"),
    words!("look-ahead", look_ahead: bool, COST_SCALING,
        "Push only toward nodes that can pass the flow on"),
    words!("ordering", ordering: NodeOrdering, COST_SCALING,
        "The order in which nodes with excess are served"),

    words!("interior-step", interior_step: InteriorStep, INTERIOR_POINT,
        "The step: Mehrotra's predictor and corrector, or dual affine scaling"),
    words!("preconditioner", preconditioner: Preconditioner, INTERIOR_POINT,
        "For conjugate gradients; switching goes from diagonal to tree, and auto from both to cholesky"),
    words!("stopping-rule", stopping_rule: StoppingRule, INTERIOR_POINT,
        "The test that finds the exact optimum: the spanning tree's flow, or a maximum flow"),

    number!("digit-base", digit_base: "an integer", 2..=1u32 << 30, BIT_SCALING,
        "The base of the costs' digits; one above every cost turns scaling off"),
    words!("max-flow", max_flow: MaxFlow, BIT_SCALING,
        "The maximum flow method; auto is that of mcflow_max_flow, and mkm is Malhotra, Kumar and Maheshwari's"),
];
