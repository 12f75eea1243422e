//! On integers every variant proves its answer exactly, and all agree.

use crate::draw::{self, Spread, for_each_seed};
use crate::problem::{Culprit, Problem, summary};
use crate::variants::{ALGORITHMS, VARIANTS, mixture};
use mcflow::Number;
use rand::rngs::SmallRng;

fn all_agree<T: Number>(problem: &Problem<T>, random: &mut SmallRng) {
    let mixtures: Vec<_> = ALGORITHMS
        .iter()
        .map(|algorithm| mixture(algorithm, random))
        .collect();
    let expected = summary(&problem.proved("algorithm=simplex"));
    for options in VARIANTS.iter().chain(&mixtures) {
        let found = summary(&problem.proved(options));
        let _shown_on_panic = Culprit(problem, options);
        assert_eq!(found, expected);
    }
}

#[test]
fn small_problems() {
    for_each_seed(1, |random| {
        all_agree(&draw::small(random, Spread::any), random)
    });
}

#[test]
fn medium_problems() {
    for_each_seed(40, |random| {
        all_agree(&draw::medium(random, Spread::any), random)
    });
}

#[test]
fn problems_in_32_bits() {
    let narrow = |value: i64| value.clamp(i32::MIN.into(), i32::MAX.into()) as i32;
    for_each_seed(8, |random| {
        all_agree(
            &draw::small(random, Spread::any).map(narrow, narrow),
            random,
        );
    });
}

#[test]
fn the_draw_holds_every_outcome() {
    use rand::SeedableRng;
    let random = &mut SmallRng::seed_from_u64(0);
    let outcomes: Vec<_> = (0..400)
        .map(|_| summary(&draw::small(random, Spread::any).proved("algorithm=simplex")))
        .collect();
    let count = |word| {
        outcomes
            .iter()
            .filter(|outcome| outcome.starts_with(word))
            .count()
    };
    assert!(count("optimal") > 200 && count("infeasible") > 20 && count("unbounded") > 20);
}
