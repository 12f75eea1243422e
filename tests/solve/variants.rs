//! The algorithms and their variants, read from the options table.

use mcflow::{OptionInfo, Options};
use rand::rngs::SmallRng;
use rand::seq::IndexedRandom;
use std::sync::LazyLock;

/// The options that choose no way of solving.
const NOT_VARIANTS: [&str; 5] = ["algorithm", "balance", "maximize", "time-limit", "verbose"];

/// `algorithm=NAME` for each algorithm under test.
pub static ALGORITHMS: LazyLock<Vec<String>> = LazyLock::new(|| {
    let row = Options::table()
        .iter()
        .find(|row| row.name() == "algorithm");
    let names = std::env::var("MCFLOW_ALGORITHM").unwrap_or_else(|_| row.unwrap().values());
    names
        .split(['|', ','])
        .map(|name| format!("algorithm={name}"))
        .collect()
});

/// Each algorithm as it comes, and with each other value of each of its options.
pub static VARIANTS: LazyLock<Vec<String>> = LazyLock::new(|| {
    let mut variants = ALGORITHMS.clone();
    for algorithm in ALGORITHMS.iter() {
        for row in rows() {
            let others = values(row)
                .into_iter()
                .filter(|value| *value != row.default_value());
            let settings = others.map(|value| format!("{algorithm} {}={value}", row.name()));
            variants.extend(settings.filter(|options| is_accepted(options)));
        }
    }
    variants
});

/// The algorithm with a random value for each of its options.
pub fn mixture(algorithm: &str, random: &mut SmallRng) -> String {
    rows().fold(algorithm.into(), |options, row| {
        let longer = format!(
            "{options} {}={}",
            row.name(),
            values(row).choose(random).unwrap()
        );
        if is_accepted(&longer) {
            longer
        } else {
            options
        }
    })
}

fn rows() -> impl Iterator<Item = &'static OptionInfo> {
    Options::table()
        .iter()
        .filter(|row| !NOT_VARIANTS.contains(&row.name()))
}

/// Every word, or the default and both ends of a range.
fn values(row: &OptionInfo) -> Vec<String> {
    let listing = row.values();
    match listing.split(' ').collect::<Vec<_>>()[..] {
        _ if row.name() == "threads" => vec!["1".into(), "2".into()],
        [.., "from", least, "to", most] => vec![least.into(), row.default_value(), most.into()],
        _ => listing.split('|').map(String::from).collect(),
    }
}

fn is_accepted(options: &str) -> bool {
    options.parse::<Options>().unwrap().validate().is_ok()
}
