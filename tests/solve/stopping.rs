//! A time limit or a cancel gives `Stopped`, under every variant.

use crate::problem::{Problem, summary};
use crate::variants::{ALGORITHMS, VARIANTS};
use mcflow::Observer;
use rand::rngs::SmallRng;
use rand::{Rng, SeedableRng};
use std::ops::ControlFlow;
use std::time::Duration;

/// A feasible problem: a dear ring of unlimited arcs, with random chords.
fn ring(nodes: i32) -> Problem<i64> {
    let mut random = SmallRng::seed_from_u64(1);
    let supply: Vec<_> = (0..nodes)
        .map(|node| if node < nodes / 2 { 50 } else { -50 })
        .collect();
    let mut problem = Problem::new(&supply, &[]);
    for node in 1..=nodes {
        problem.add((node, node % nodes + 1, 0, i64::MAX, 10_000));
        for _ in 0..5 {
            let (head, upper) = (random.random_range(1..=nodes), random.random_range(1..100));
            problem.add((node, head, 0, upper, random.random_range(0..10_000)));
        }
    }
    problem
}

#[test]
fn a_time_limit_of_zero_stops() {
    let problem = ring(10);
    for variant in VARIANTS.iter() {
        let options = format!("{variant} time-limit=0").parse().unwrap();
        let answer = mcflow::solve(&problem.network(), &options).unwrap();
        assert_eq!(summary(&answer.outcome), "stopped", "{variant}");
    }
}

#[test]
fn real_data_and_balance_stop_too() {
    let problem = ring(4000).map(|amount| amount as f64 / 3.0, |cost| cost as f64 / 7.0);
    for balance in ["exact", "surplus", "partial"] {
        let options = format!("balance={balance}").parse().unwrap();
        let answer =
            mcflow::solve_observed(&problem.network(), &options, &mut Canceller::default());
        assert_eq!(summary(&answer.unwrap().outcome), "stopped", "{balance}");
    }
}

/// Cancels once a method is at work.
#[derive(Default)]
struct Canceller {
    has_cancelled: bool,
}

impl Observer for Canceller {
    fn progress(&mut self, phase: &'static str, _: Duration) -> ControlFlow<()> {
        assert!(!self.has_cancelled, "the solve went on to {phase}");
        self.has_cancelled = !["prepare", "certify"].contains(&phase);
        if self.has_cancelled {
            return ControlFlow::Break(());
        }
        // The next look at the clock then calls again, however fast the machine.
        std::thread::sleep(Duration::from_millis(10));
        ControlFlow::Continue(())
    }
}

#[test]
fn a_cancel_stops_the_method() {
    let problem = ring(4000);
    for variant in VARIANTS
        .iter()
        .filter(|variant| ALGORITHMS.contains(variant) || variant.contains("column-generation"))
    {
        let (options, mut canceller) = (variant.parse().unwrap(), Canceller::default());
        let answer = mcflow::solve_observed(&problem.network(), &options, &mut canceller).unwrap();
        assert_eq!(summary(&answer.outcome), "stopped", "{variant}");
    }
}
