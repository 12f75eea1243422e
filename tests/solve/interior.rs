//! The interior point method ends by its own rules, and says so when it does not.

use crate::draw::{self, Spread, for_each_seed};
use crate::problem::Problem;
use mcflow::{Outcome, Statistics};
use rand::rngs::SmallRng;
use rand::{Rng, SeedableRng};

const DLNET: &str = "interior-step=dual-affine preconditioner=switching";

pub fn count(statistics: &Statistics, name: &str) -> u64 {
    let mut counts = statistics.counts();
    counts.find(|count| count.0 == name).unwrap().1
}

/// The methods that ran, with the stops by the basis and by a maximum flow; `None` if infeasible.
fn ending(problem: &Problem<i64>, options: &str) -> Option<(String, u64, u64)> {
    let options = format!("algorithm=interior-point column-generation=off {options}");
    let answer = mcflow::solve(&problem.network(), &options.parse().unwrap()).unwrap();
    let stops = |name| count(&answer.statistics, name);
    (!matches!(answer.outcome, Outcome::Infeasible(_))).then(|| {
        let method = answer.statistics.method();
        (method, stops("basis-stops"), stops("max-flow-stops"))
    })
}

fn assert_ends_by_a_rule(problem: &Problem<i64>, options: &str) {
    if let Some((method, basis, max_flow)) = ending(problem, options) {
        assert_eq!((&*method, basis + max_flow), ("interior-point", 1));
    }
}

#[test]
fn a_rule_ends_ordinary_problems() {
    for_each_seed(4, |random| {
        let problem = draw::mostly_small(random, Spread::tame);
        assert_ends_by_a_rule(&problem, "");
        assert_ends_by_a_rule(&problem, DLNET);
    });
}

/// The diagonal preconditioner alone once hid the error between clusters of nodes on these.
#[test]
fn a_rule_ends_problems_with_numbers_of_mixed_sizes() {
    let spread = |random: &mut SmallRng| match random.random() {
        true => Spread::UpTo(1 << random.random_range(1..31)),
        false => Spread::Bits(random.random_range(8..31)),
    };
    for seed in [366, 1079] {
        assert_ends_by_a_rule(&draw::small(&mut SmallRng::seed_from_u64(seed), spread), "");
    }
}

/// Assigns six nodes to six others.
fn assignment(cost: impl Fn(i64, i64) -> i64) -> Problem<i64> {
    let mut problem = Problem::new(&[[1; 6], [-1; 6]].concat(), &[]);
    for (tail, head) in (0..36).map(|arc| (arc / 6, arc % 6)) {
        problem.add((1 + tail, 7 + head, 0, 1, cost(tail.into(), head.into())));
    }
    problem
}

#[test]
fn each_rule_works_alone() {
    let problem = assignment(|tail, head| (tail - head).pow(2));
    for step in ["", DLNET] {
        let alone = |rule| ending(&problem, &format!("{step} stopping-rule={rule}"));
        assert_eq!(alone("basis"), Some(("interior-point".into(), 1, 0)));
        assert_eq!(alone("max-flow"), Some(("interior-point".into(), 0, 1)));
    }
}

#[test]
fn ties_need_the_maximum_flow() {
    let problem = assignment(|_, _| 1);
    assert_eq!(ending(&problem, ""), Some(("interior-point".into(), 0, 1)));
}

#[test]
fn a_finish_by_the_simplex_method_shows() {
    let huge = |_: &mut SmallRng| Spread::Edges;
    let random = &mut SmallRng::seed_from_u64(0);
    let finished = (0..1000)
        .filter_map(|_| ending(&draw::small(random, huge), ""))
        .find(|(_, basis, max_flow)| basis + max_flow == 0);
    assert_eq!(finished, Some(("interior-point+simplex".into(), 0, 0)));
}
