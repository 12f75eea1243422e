//! Seeded properties on problems of 100 to 5,000 nodes, which cross number type, big M, scales,
//! balance, maximize, infeasible and unbounded twins, threads, callbacks and edits.
//!
//! Each answer must pass the independent checker and agree with a plain solve on all arcs.
//! `MCFLOW_CASES` sets the cases of each property, and `MCFLOW_SEED` their seed. A failure is
//! shrunk, and its problem is written to the file that the message names.

mod allocator;
mod callbacks;
mod edits;
mod instance;

use instance::{Answer, Instance, Kind, Recipe, recipes};
use mcflow::Outcome;
use proptest::test_runner::{Config, RngSeed, TestRunner};

/// Runs the property, which is given for each number type, on `cases` recipes.
fn holds(cases: u32, properties: [fn(&Recipe); 3]) {
    let variable = |name| {
        std::env::var(name)
            .ok()
            .map(|text| text.parse::<u32>().unwrap())
    };
    let config = Config {
        cases: variable("MCFLOW_CASES").unwrap_or(cases),
        rng_seed: RngSeed::Fixed(variable("MCFLOW_SEED").unwrap_or(1).into()),
        failure_persistence: None,
        max_shrink_iters: 24,
        ..Config::default()
    };
    let result = TestRunner::new(config).run(&(0..3usize, recipes()), |(kind, recipe)| {
        properties[kind](&recipe);
        Ok(())
    });
    result.unwrap_or_else(|failure| panic!("{failure}"));
}

fn one_call<T: Kind>(recipe: &Recipe) {
    let instance = Instance::<T>::new(recipe);
    let outcome =
        mcflow::solve(&instance.network(), &recipe.options("")).map(|answer| answer.outcome);
    instance.judge(recipe, outcome.map(Answer::from));
}

impl<T: Kind> From<Outcome<T::Value>> for Answer<T> {
    fn from(outcome: Outcome<T::Value>) -> Self {
        match outcome {
            Outcome::Optimal(best) => Answer::Optimal(
                best.flows().collect(),
                best.potentials().to_vec(),
                best.objective(),
            ),
            Outcome::Infeasible(cut) => Answer::Infeasible(cut.members),
            Outcome::Unbounded(cycle) => Answer::Unbounded(cycle.members),
            Outcome::Stopped => panic!("stopped without a limit"),
        }
    }
}

#[test]
fn one_call_gives_the_plain_answer() {
    holds(24, [one_call::<i32>, one_call::<i64>, one_call::<f64>]);
}

#[test]
fn callbacks_give_the_answer_for_all_arcs() {
    use callbacks::priced;
    holds(10, [priced::<i32>, priced::<i64>, priced::<f64>]);
}

#[test]
fn edits_give_the_answer_of_a_fresh_solve() {
    use edits::edited;
    holds(10, [edited::<i32>, edited::<i64>, edited::<f64>]);
}
