//! The checker refuses what is wrong, and names the place.

use crate::draw::{self, Spread, for_each_seed};
use crate::problem::{Culprit, Problem};
use mcflow::{Claim, Judgement, Outcome, Total};
use rand::Rng;

const NO_LIMIT: i64 = i64::MAX;

pub fn flaw(judgement: Judgement) -> String {
    match judgement {
        Judgement::Holds => "none".into(),
        Judgement::Fails(text) => text,
    }
}

fn triangle() -> Problem<i64> {
    Problem::new(
        &[4, 0, -4],
        &[(1, 2, 0, 3, 1), (2, 3, 1, 3, 1), (1, 3, 0, NO_LIMIT, 5)],
    )
}

#[test]
fn a_wrong_flow_is_named() {
    for (flow, expected) in [
        (&[3, 3, 1][..], "none"),
        (&[3, 3], "2 flows for 3 arcs"),
        (&[4, 4, 0], "arc 1: flow 4 is above upper bound 3"),
        (&[0, 0, 4], "arc 2: flow 0 is below lower bound 1"),
        (
            &[3, 2, 1],
            "node 2: outflow minus inflow is -1, but its supply is 0",
        ),
        (
            &[3, 3, i128::MIN],
            "arc 3: flow -170141183460469231731687303715884105728 is out of range",
        ),
        (
            &[2, 2, 2],
            "arc 1: the flow is not optimal; more on it saves 3 a unit, in a change of 3 arcs",
        ),
    ] {
        assert_eq!(flaw(triangle().judge_flow(flow, "")), expected);
    }
}

#[test]
fn wrong_potentials_and_objectives_are_named() {
    for (potential, objective, expected) in [
        (&[5, 1, 0][..], 11, "none"),
        (
            &[5, 1, 0],
            12,
            "the objective is given as 12, but the flows cost 11",
        ),
        (&[5, 1], 11, "2 potentials for 3 nodes"),
        (
            &[5, 5, 0],
            11,
            "arc 1: reduced cost 1 is positive, but flow 3 is above the lower bound",
        ),
        (
            &[6, 1, 0],
            11,
            "arc 3: reduced cost -1 is negative, but flow 1 is below the upper bound",
        ),
    ] {
        let claim = Claim::Optimal {
            flow: &[3, 3, 1],
            potential: Some(potential),
            objective: Some(Total::from(objective)),
        };
        assert_eq!(flaw(triangle().judge(claim, "")), expected);
    }
}

#[test]
fn wrong_witnesses_are_named() {
    let arcs = [
        (1, 2, 0, 3, -9),
        (2, 3, 0, NO_LIMIT, 1),
        (3, 2, 0, NO_LIMIT, -2),
        (3, 2, 0, NO_LIMIT, -1),
    ];
    let problem = Problem::new(&[4, 0, -4], &arcs);
    for (claim, expected) in [
        (Claim::Infeasible(&[1]), "none"),
        (Claim::Infeasible(&[3, 2]), "none"),
        (Claim::Infeasible(&[3, 3]), "the node set proves nothing"),
        (Claim::Infeasible(&[]), "the node set proves nothing"),
        (Claim::Infeasible(&[0]), "node 0 is outside 1..3"),
        (Claim::Unbounded(&[3, 2]), "none"),
        (Claim::Unbounded(&[2, 4]), "the cycle costs 0 a unit"),
        (Claim::Unbounded(&[]), "the cycle costs 0 a unit"),
        (Claim::Unbounded(&[3]), "node 2: the arcs do not enter it"),
        (Claim::Unbounded(&[1]), "arc 1: it has an upper bound"),
        (Claim::Unbounded(&[5]), "arc 5 is outside 1..4"),
    ] {
        let found = flaw(problem.judge(claim, ""));
        assert!(found.starts_with(expected), "{claim:?}: {found}");
    }
}

#[test]
fn real_data_has_its_tolerance_and_no_more() {
    let unlimited = |tail, head, cost| (tail, head, 0.0, f64::INFINITY, cost);
    let arcs = [
        unlimited(1, 2, 0.3),
        unlimited(2, 3, -0.1),
        unlimited(3, 1, -0.2),
        unlimited(1, 3, 0.200_000_01),
    ];
    let problem = Problem::new(&[0.1, 0.2, -0.3], &arcs);
    for (flow, expected) in [
        ([0.1, 0.3 + 1e-10, 0.0, 0.0], "none"),
        ([0.1, 0.3 + 1e-9, 0.0, 0.0], "node 2: outflow"),
        ([0.1, f64::NAN, 0.0, 0.0], "arc 2: flow NaN is out of range"),
        ([0.0, 0.2, 0.0, 0.1], "arc 1: the flow is not optimal"),
    ] {
        let found = flaw(problem.judge_flow(&flow, ""));
        assert!(found.starts_with(expected), "{flow:?}: {found}");
    }
    assert_ne!(
        problem.judge(Claim::Unbounded(&[1, 2, 3]), ""),
        Judgement::Holds
    );
    assert_ne!(
        problem.judge(Claim::Infeasible(&[1, 2, 3]), ""),
        Judgement::Holds
    );
}

/// The optimum for other costs is feasible, and is optimal exactly if it costs no more.
#[test]
fn optimality_is_decided_without_potentials() {
    for_each_seed(1, |random| {
        let problem = draw::mostly_small(random, Spread::tame);
        let mut other = problem.clone();
        other
            .cost
            .iter_mut()
            .for_each(|cost| *cost = cost.abs() + random.random_range(0..2));
        let Outcome::Optimal(rival) = other.proved("algorithm=simplex") else {
            return;
        };
        let flow: Vec<_> = rival.flows().collect();
        let cost: i128 = flow
            .iter()
            .zip(&problem.cost)
            .map(|(&flow, &cost)| flow * i128::from(cost))
            .sum();
        let is_optimal = matches!(problem.proved("algorithm=simplex"), Outcome::Optimal(best) if best.objective() == Total::from(cost));
        let _shown_on_panic = Culprit(&problem, "");
        assert_eq!(
            problem.judge_flow(&flow, "") == Judgement::Holds,
            is_optimal
        );
    });
}

#[test]
fn a_long_path_is_checked_on_a_small_stack() {
    const NODES: i32 = 200_000;
    let mut problem = Problem::new(&vec![0i64; NODES as usize], &[]);
    (problem.supply[0], problem.supply[NODES as usize - 1]) = (1, -1);
    (1..NODES).for_each(|node| problem.add((node, node + 1, 0, 2, 1)));
    let judge = move || problem.judge_flow(&vec![1; NODES as usize - 1], "");
    let thread = std::thread::Builder::new()
        .stack_size(256 << 10)
        .spawn(judge);
    assert_eq!(thread.unwrap().join().unwrap(), Judgement::Holds);
}
