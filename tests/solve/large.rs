//! What only larger problems reach: the choices of `auto`, column generation that starts unasked,
//! presolve and the second thread.

use crate::draw::{self, Spread, for_each_seed};
use crate::problem::{Problem, summary};
use mcflow::{Number, Outcome, Statistics};
use rand::rngs::SmallRng;
use rand::{Rng, SeedableRng};
use std::collections::BTreeSet;

/// The outcomes, methods and counts that some solve has shown.
#[derive(Default)]
struct Reached(BTreeSet<String>);

impl Reached {
    fn solve<T: Number>(&mut self, problem: &Problem<T>, options: &str) {
        let answer = problem.proved_answer(options);
        let outcome = summary(&answer.outcome);
        let kind = outcome.split(' ').take(1);
        let method = answer.statistics.method();
        let counts = answer.statistics.counts().map(|(name, _)| name);
        let words = kind.chain(method.split('+')).map(String::from);
        self.0.extend(words.chain(counts.map(String::from)));
    }

    /// A replay of a few seeds need not reach everything.
    fn assert_has(&self, words: &[&str]) {
        if std::env::var_os("MCFLOW_PROBLEMS").is_none() {
            for word in words {
                assert!(self.0.contains(*word), "no {word} in {:?}", self.0);
            }
        }
    }
}

fn pricing_rounds(statistics: &Statistics) -> u64 {
    let rounds = statistics
        .counts()
        .find(|count| count.0 == "pricing-rounds");
    rounds.map_or(0, |count| count.1)
}

#[test]
fn auto_proves_its_answers() {
    let mut reached = Reached::default();
    for_each_seed(16, |random| {
        reached.solve(&draw::large(random, Spread::any), "");
    });
    reached.assert_has(&["optimal", "infeasible", "unbounded"]);
    reached.assert_has(&["simplex", "cost-scaling", "relaxation"]);
}

#[test]
fn flows_between_two_terminals_are_proved() {
    let mut reached = Reached::default();
    for_each_seed(16, |random| {
        let problem = draw::two_terminals(random, Spread::any);
        reached.solve(&problem, "");
        reached.solve(&problem, "algorithm=simplex");
        // At this size `auto` has faster methods, so cost scaling is asked for.
        reached.solve(&problem, "algorithm=cost-scaling");
    });
    reached.assert_has(&["optimal", "infeasible", "shortest-path", "cost-scaling"]);
    reached.assert_has(&["max-flow", "primal-dual"]);
}

#[test]
fn hanging_trees_are_proved_with_the_core() {
    let mut reached = Reached::default();
    for_each_seed(16, |random| {
        reached.solve(&draw::branching(random, Spread::any), "");
    });
    reached.assert_has(&["optimal", "infeasible", "unbounded"]);
}

/// Every method takes quadratic time on it.
#[test]
fn a_chain_of_demands_needs_no_method() {
    const NODES: i32 = 5000;
    let mut problem = Problem::new(&[-1; NODES as usize], &[]);
    problem.supply[0] = i64::from(NODES - 1);
    (1..NODES).for_each(|node| problem.add((node, node + 1, 0, i64::MAX, 1)));
    let answer = problem.proved_answer("");
    assert_eq!(summary(&answer.outcome), "optimal 12497500");
    assert!(answer.statistics.counts().all(|count| count.1 == 0));
}

#[test]
fn dense_problems_are_proved_on_all_their_arcs() {
    let mut reached = Reached::default();
    for_each_seed(25, |random| {
        let problem = draw::dense(random, Spread::any);
        reached.solve(&problem, "");
        reached.solve(&problem, "algorithm=simplex");
    });
    reached.assert_has(&["optimal", "infeasible", "unbounded", "pricing-rounds"]);
}

#[test]
fn real_data_takes_the_same_paths() {
    let mut reached = Reached::default();
    let real =
        |whole: Problem<i64>| whole.map(|amount| amount as f64 / 3.0, |cost| cost as f64 / 7.0);
    for_each_seed(100, |random| {
        for draw in [draw::large, draw::dense] {
            reached.solve(&real(draw(random, Spread::tame)), "");
        }
    });
    for_each_seed(500, |random| reached.solve(&real(draw::cube(random)), ""));
    reached.assert_has(&["optimal", "cost-scaling", "pricing-rounds"]);
}

#[test]
fn a_race_proves_its_answers() {
    let mut reached = Reached::default();
    for_each_seed(125, |random| {
        let problem = draw::problem(500, 70_000, random, Spread::any);
        reached.solve(&problem, "threads=2 column-generation=off");
    });
    reached.assert_has(&["optimal"]);
}

#[test]
fn a_shared_sweep_gives_the_same_answer() {
    const SIDE: i32 = 640;
    let mut random = SmallRng::seed_from_u64(1);
    let supply: Vec<i64> = (0..2 * SIDE)
        .map(|node| if node < SIDE { 3 } else { -3 })
        .collect();
    let mut problem = Problem::new(&supply, &[]);
    for tail in 1..=SIDE {
        for head in SIDE + 1..=2 * SIDE {
            // All rows prefer the same columns, so the first arcs cannot be enough.
            let cost = random.random_range(0..500) + 5 * i64::from(head);
            problem.add((tail, head, 0, 2, cost));
        }
    }
    let [alone, shared] = ["threads=1", "threads=2"].map(|options| {
        let answer = problem.proved_answer(options);
        assert!(pricing_rounds(&answer.statistics) > 1);
        let Outcome::Optimal(solution) = answer.outcome else {
            panic!("no optimum under {options}");
        };
        (
            Vec::from_iter(solution.flows()),
            solution.potentials().to_vec(),
        )
    });
    assert!(alone == shared);
}

/// A full matching as optmatch writes it: each row has one wide arc among its many unit arcs.
#[test]
fn a_few_wide_arcs_are_found_at_once() {
    const ROWS: i32 = 60;
    const COLUMNS: i32 = 600;
    let (overflow, sink) = (ROWS + COLUMNS + 1, ROWS + COLUMNS + 2);
    let mut supply = vec![0; sink as usize];
    supply[..ROWS as usize].fill(COLUMNS.into());
    supply[overflow as usize - 1] = ((1 - ROWS) * COLUMNS).into();
    supply[sink as usize - 1] = (-COLUMNS).into();
    let (mut problem, mut random) = (Problem::new(&supply, &[]), SmallRng::seed_from_u64(2));
    for row in 1..=ROWS {
        problem.add((row, overflow, 0, i64::from(COLUMNS - 1), 0));
        for column in ROWS + 1..=ROWS + COLUMNS {
            problem.add((row, column, 0, 1, random.random_range(1..100)));
        }
    }
    for column in ROWS + 1..=ROWS + COLUMNS {
        problem.add((column, overflow, 0, i64::from(ROWS - 1), 0));
        problem.add((column, sink, 0, 1, 0));
    }
    let rounds = pricing_rounds(&problem.proved_answer("balance=partial").statistics);
    assert!(rounds <= 4, "{rounds} rounds");
}
