//! `balance=surplus` and `balance=partial`.

use crate::checker::flaw;
use crate::draw::{self, Spread, for_each_seed};
use crate::problem::{Culprit, Problem, summary};
use crate::variants::{ALGORITHMS, mixture};
use mcflow::{Claim, Judgement, Outcome, Total};
use rand::Rng;
use rand::rngs::SmallRng;

/// A problem whose supplies have been scaled at random.
pub fn unbalanced(random: &mut SmallRng, spread: fn(&mut SmallRng) -> Spread) -> Problem<i64> {
    let mut problem = draw::mostly_small(random, spread);
    let has_surplus: bool = random.random();
    for supply in &mut problem.supply {
        let factor = random.random_range(1..=2);
        *supply = if has_surplus == (*supply > 0) {
            supply.saturating_mul(factor)
        } else {
            *supply / factor
        };
    }
    problem
}

#[test]
fn every_algorithm_proves_the_same_answer() {
    for_each_seed(4, |random| {
        let problem = unbalanced(random, Spread::any);
        for balance in ["balance=surplus", "balance=partial"] {
            let expected = summary(&problem.proved(&format!("algorithm=simplex {balance}")));
            for algorithm in ALGORITHMS.iter() {
                let options = format!("{} {balance}", mixture(algorithm, random));
                let outcome = problem.proved(&options);
                let _shown_on_panic = Culprit(&problem, &options);
                assert_eq!(summary(&outcome), expected);
                if let Outcome::Optimal(solution) = outcome {
                    let net: i128 = problem
                        .supply
                        .iter()
                        .map(|&supply| i128::from(supply))
                        .sum();
                    assert_eq!(solution.surplus() - solution.shortfall(), net);
                    let flow: Vec<_> = solution.flows().collect();
                    assert_eq!(problem.judge_flow(&flow, balance), Judgement::Holds);
                }
            }
        }
    });
}

/// The same question as an ordinary problem: one more node, and a large price for unmet demand.
#[test]
fn a_penalty_gives_the_same_answer() {
    const PENALTY: i64 = 1 << 30;
    for_each_seed(2, |random| {
        let problem = unbalanced(random, Spread::tame);
        let mut penalised = problem.clone();
        penalised.supply.push(-problem.supply.iter().sum::<i64>());
        let hub = penalised.supply.len() as i32;
        for (node, &supply) in (1..).zip(&problem.supply) {
            penalised.add(if supply > 0 {
                (node, hub, 0, supply, 0)
            } else {
                (hub, node, 0, -supply, PENALTY)
            });
        }
        let found = problem.proved("algorithm=simplex balance=partial");
        let _shown_on_panic = Culprit(&problem, "balance=partial");
        match (found, penalised.proved("algorithm=simplex")) {
            (Outcome::Optimal(found), Outcome::Optimal(expected)) => {
                let cost = i128::from(found.objective().to_i64().unwrap());
                let total = cost + found.shortfall() * i128::from(PENALTY);
                assert_eq!(Total::from(total), expected.objective());
            }
            (found, expected) => assert_eq!(summary(&found), summary(&expected)),
        }
    });
}

fn two_sources(demand: i64) -> Problem<i64> {
    Problem::new(&[5, 5, -demand], &[(1, 3, 0, 4, 1), (2, 3, 0, 9, 3)])
}

#[test]
fn the_amount_left_is_reported() {
    let solution = two_sources(6).optimum("balance=surplus");
    assert_eq!(solution.flows().collect::<Vec<_>>(), [4, 2]);
    assert_eq!((solution.surplus(), solution.shortfall()), (4, 0));
    assert_eq!(solution.potentials(), [0, 0, -3]);

    let solution = two_sources(12).optimum("balance=partial");
    assert_eq!((solution.surplus(), solution.shortfall()), (1, 3));
    let Outcome::Infeasible(witness) = two_sources(10).proved("balance=surplus") else {
        panic!()
    };
    assert_eq!(
        witness.message,
        "nodes 2, 3 need 5 units but at most 4 can reach them"
    );
}

#[test]
fn the_checker_knows_each_rule() {
    for (flow, options, expected) in [
        ([4, 2], "balance=exact", "node 1: outflow minus inflow is 4"),
        (
            [4, 1],
            "balance=surplus",
            "node 3: outflow minus inflow is -5",
        ),
        ([3, 3], "balance=surplus", "arc 1: the flow is not optimal"),
        (
            [0, 6],
            "balance=partial",
            "node 2: outflow minus inflow is 6",
        ),
        (
            [4, 1],
            "balance=partial",
            "node 3: more of its demand can be met, from node 2",
        ),
    ] {
        let found = flaw(two_sources(6).judge_flow(&flow, options));
        assert!(found.starts_with(expected), "{flow:?} {options}: {found}");
    }
    let claim = Claim::Optimal {
        flow: &[3, 3],
        potential: Some(&[1, 3, 0]),
        objective: None,
    };
    assert!(
        flaw(two_sources(6).judge(claim, "balance=surplus"))
            .starts_with("node 1: its potential 1 is below")
    );
    let everything = Claim::Infeasible(&[1, 2, 3]);
    assert_eq!(two_sources(6).judge(everything, ""), Judgement::Holds);
    assert_ne!(
        two_sources(6).judge(everything, "balance=surplus"),
        Judgement::Holds
    );
}
