//! The model against plain arrays, a fresh solve, the independent checker and brute force.

mod audit;
mod contract;
mod last_check;
mod maximize;
mod mirror;
mod pricing;
mod random_edits;
mod small_costs;
mod vertices;

use super::{Model, ModelOutcome};
use crate::base::options::Options;
use crate::problem::network::Number;

thread_local! {
    /// The stage whose answer `tamper` spoils.
    pub(super) static SPOILT_STAGE: std::cell::Cell<&'static str> = const { std::cell::Cell::new("") };
}

fn options(words: &str) -> Options {
    words.parse().unwrap()
}

fn solve<'a, T: Number>(model: &'a mut Model<T>, words: &str) -> &'a ModelOutcome {
    model.solve(&options(words)).unwrap()
}

/// `algorithm=NAME` for every algorithm in the options table.
fn every_algorithm() -> Vec<String> {
    let row = Options::table()
        .iter()
        .find(|row| row.name() == "algorithm");
    let names = row.unwrap().values();
    names
        .split('|')
        .map(|name| format!("algorithm={name}"))
        .collect()
}

/// The seeds of a property test. `MCFLOW_SEEDS_FACTOR` multiplies them, for a long run.
fn seeds(count: u64) -> std::ops::Range<u64> {
    let factor = std::env::var("MCFLOW_SEEDS_FACTOR").map_or(1, |text| text.parse().unwrap());
    0..count * factor
}
