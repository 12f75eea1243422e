//! Real data keeps the tolerances, at any scale and over any range.

use crate::balance::unbalanced;
use crate::draw::{self, Spread, for_each_seed};
use crate::problem::{Culprit, Problem, summary};
use crate::variants::ALGORITHMS;
use mcflow::{Judgement, Outcome, Solution};
use rand::Rng;
use rand::rngs::SmallRng;
use rand::seq::IndexedRandom;

const INF: f64 = f64::INFINITY;
const BALANCES: [&str; 4] = ["exact", "exact", "surplus", "partial"];

/// Solves, and checks an optimum both with its potentials and without.
fn proved_twice(problem: &Problem<f64>, options: &str) -> Outcome<f64> {
    let outcome = problem.proved(options);
    if let Outcome::Optimal(solution) = &outcome {
        let _shown_on_panic = Culprit(problem, options);
        let flow = flows(solution);
        assert_eq!(
            problem.judge_flow(&flow, options),
            Judgement::Holds,
            "{flow:?}"
        );
    }
    outcome
}

fn flows(solution: &Solution<f64>) -> Vec<f64> {
    solution.flows().collect()
}

fn any_options(balance: &str, random: &mut SmallRng) -> String {
    format!("{} balance={balance}", ALGORITHMS.choose(random).unwrap())
}

fn magnitude(decades: f64, random: &mut SmallRng) -> f64 {
    10f64.powf(random.random_range(-decades..=decades))
}

/// A change of units rounds every number, so ties, tight cuts and zero cycles become near misses.
/// The answer must be that of the integers all the same.
#[test]
fn other_units_give_the_same_answer() {
    for_each_seed(1, |random| {
        let balance = *BALANCES.choose(random).unwrap();
        let whole = if balance == "exact" {
            draw::mostly_small(random, Spread::tame)
        } else {
            unbalanced(random, Spread::tame)
        };
        let mut divisor = || match random.random_range(0..5) {
            0 => 1.0,
            1 => 10f64.powi(random.random_range(1..20)),
            2 => 3.0,
            3 => magnitude(3.0, random),
            _ => magnitude(140.0, random),
        };
        let (per_amount, per_cost) = (divisor(), divisor());
        let mut real = whole.map(
            |amount| amount as f64 / per_amount,
            |cost| cost as f64 / per_cost,
        );
        let expected = whole.proved(&format!("algorithm=simplex balance={balance}"));
        if matches!(expected, Outcome::Optimal(_)) {
            add_what_changes_nothing(&mut real, per_amount, per_cost, balance, random);
        }
        let options = any_options(balance, random);
        let found = proved_twice(&real, &options);
        let _shown_on_panic = Culprit(&real, &options);
        let (Outcome::Optimal(found), Outcome::Optimal(expected)) = (&found, &expected) else {
            return assert_eq!(summary(&found), summary(&expected));
        };
        let terms: f64 = found
            .flows()
            .zip(&real.cost)
            .map(|(flow, cost)| (flow * cost).abs())
            .sum();
        let objective = expected.objective().to_i64().unwrap() as f64 / per_amount / per_cost;
        assert!(
            (found.objective() - objective).abs() <= 1e-9 * terms,
            "{found:?} against {objective}"
        );
        for (found, expected) in [
            (found.surplus(), expected.surplus()),
            (found.shortfall(), expected.shortfall()),
        ] {
            assert!(
                (found * per_amount - expected as f64).abs() < 1e-4,
                "{found} left against {expected}"
            );
        }
        assert!(per_amount != 1.0 || found.flows().all(|flow| flow.fract() == 0.0));
    });
}

/// Huge capacities in place of unlimited ones, and arcs too dear to use.
fn add_what_changes_nothing(
    problem: &mut Problem<f64>,
    per_amount: f64,
    per_cost: f64,
    balance: &str,
    random: &mut SmallRng,
) {
    if random.random_bool(0.3) {
        let huge = [1e12, 1e30, 1e150].choose(random).unwrap() / per_amount;
        let huge = if per_amount == 1.0 {
            huge.round()
        } else {
            huge
        };
        problem
            .upper
            .iter_mut()
            .for_each(|upper| *upper = upper.min(huge));
    }
    let nodes = problem.supply.len() as i32;
    if balance != "partial" && nodes > 0 && random.random_bool(0.3) {
        let dear = [1e9, 1e18, 1e150].choose(random).unwrap() / per_cost;
        for _ in 0..nodes {
            problem.add((
                random.random_range(1..=nodes),
                random.random_range(1..=nodes),
                0.0,
                INF,
                dear,
            ));
        }
    }
}

/// Every number has its own magnitude. Supplies are sums in doubles of a planted flow.
#[test]
fn any_range_of_magnitudes_is_proved() {
    for_each_seed(1, |random| {
        let mut problem = draw::mostly_small(random, Spread::tame)
            .map(|amount| amount as f64, |cost| cost as f64);
        let ranges = [
            (0.0, 300.0),
            (300.0, 0.0),
            (150.0, 150.0),
            (20.0, 20.0),
            (6.0, 6.0),
            (1.0, 1.0),
        ];
        let (amounts, costs) = *ranges.choose(random).unwrap();
        let is_planted = random.random_bool(0.8);
        problem.supply.fill(0.0);
        for arc in 0..problem.cost.len() {
            let size = magnitude(amounts, random);
            problem.cost[arc] *= magnitude(costs, random);
            problem.lower[arc] *= size;
            problem.upper[arc] *= size;
            let flow = (size * f64::from(random.random_range(0..3)))
                .clamp(problem.lower[arc], problem.upper[arc]);
            if problem.tail[arc] != problem.head[arc] && (is_planted || random.random()) {
                problem.supply[problem.tail[arc] as usize - 1] += flow;
                problem.supply[problem.head[arc] as usize - 1] -= flow;
            }
        }
        let balance = *BALANCES.choose(random).unwrap();
        proved_twice(&problem, &any_options(balance, random));
    });
}

#[test]
fn huge_whole_numbers_give_whole_flows() {
    for_each_seed(2, |random| {
        let problem =
            draw::small(random, Spread::any).map(|amount| amount as f64, |cost| cost as f64);
        let balance = *BALANCES.choose(random).unwrap();
        if let Outcome::Optimal(solution) = proved_twice(&problem, &any_options(balance, random)) {
            assert!(
                solution.flows().all(|flow| flow.fract() == 0.0),
                "{problem}"
            );
        }
    });
}

fn outcome(supply: &[f64], arcs: &[crate::problem::Arc<f64>]) -> String {
    match proved_twice(&Problem::new(supply, arcs), "") {
        Outcome::Infeasible(witness) | Outcome::Unbounded(witness) => witness.message,
        other => summary(&other),
    }
}

#[test]
fn short_decimals_come_back_short() {
    let arcs = [
        (1, 3, 0.0, 0.1, 0.7),
        (2, 3, 0.0, 1e30, 0.1),
        (3, 4, 0.0, 0.3, 0.2),
        (1, 4, 0.0, INF, 1e18),
    ];
    let solution = Problem::new(&[0.1, 0.2, 0.0, -0.3], &arcs).optimum("");
    assert_eq!(
        (flows(&solution), solution.objective()),
        (vec![0.1, 0.2, 0.3, 0.0], 0.15)
    );
    assert!(
        solution
            .potentials()
            .iter()
            .all(|potential| potential.to_string().len() < 6)
    );
}

#[test]
fn rounding_is_accepted_and_a_shortfall_is_not() {
    let mut supply = vec![-0.001; 1001];
    supply[0] = (0..1000).map(|_| 0.001).sum();
    let star: Vec<_> = (2..=1001).map(|head| (1, head, 0.0, 0.001, 1.0)).collect();
    assert!(outcome(&supply, &star).starts_with("optimal"));
    supply[0] = 1.000_000_1;
    assert!(outcome(&supply, &star).starts_with("the supplies sum to 1"));

    let third = 0.333_333_333_3;
    assert!(
        outcome(
            &[1.0, -third, -third, -third],
            &[2, 3, 4].map(|head| (1, head, 0.0, INF, 1.0))
        )
        .starts_with("optimal")
    );
    let pairs = [(1, 2, 0.0, INF, 1.0), (3, 4, 0.0, 0.3, 1.0)];
    assert!(outcome(&[0.3, -(0.1 + 0.2), 0.1 + 0.2, -0.3], &pairs).starts_with("optimal"));
    assert_eq!(
        outcome(&[1e12, -1e12, 0.4, -0.4], &pairs),
        "node 4 needs 0.4 units but at most 0.3 can reach it"
    );
    assert_eq!(
        outcome(&[1e15, 1.0 - 1e15], &pairs[..1]),
        "the supplies sum to 1, not 0"
    );
}

#[test]
fn a_cycle_is_negative_only_beyond_the_tolerance() {
    let ring = |costs: [f64; 3], upper| {
        outcome(
            &[0.0; 3],
            &[
                (1, 2, 0.0, upper, costs[0]),
                (2, 3, 0.0, upper, costs[1]),
                (3, 1, 0.0, upper, costs[2]),
            ],
        )
    };
    for upper in [INF, 1e30] {
        assert_eq!(ring([0.3, -0.1, -0.2], upper), "optimal 0");
        assert_eq!(ring([0.3, 0.0, -(0.1 + 0.2)], upper), "optimal 0");
    }
    for share in [1e-12, 1e-10, 1.7e-9, 1.81e-9] {
        ring([1.0, -0.5, -0.5 - share], INF);
    }
    assert_eq!(ring([1.0, -0.5, -0.500_000_000_1], INF), "optimal 0");
    assert!(ring([1.0, -0.5, -0.500_000_003], INF).starts_with("the cycle"));
    assert!(ring([1e15, -1e15, -1.0], INF).ends_with("costs -1 a unit"));
    assert_eq!(ring([1.0, -1.0, -1.0], 1e30), format!("optimal {}", -1e30));
}

#[test]
fn tiny_costs_count_beside_huge_ones() {
    let mut arcs = vec![
        (1, 2, 0.0, INF, 1e300),
        (2, 3, 0.0, INF, 3e-300),
        (2, 3, 0.0, INF, 2e-300),
    ];
    assert_eq!(
        flows(&Problem::new(&[1.0, 0.0, -1.0], &arcs).optimum("")),
        [1.0, 0.0, 1.0]
    );
    let solution = Problem::new(&[0.0, 1.0, -1.0], &arcs).optimum("");
    let drop = solution.potentials()[1] - solution.potentials()[2];
    assert!((drop / 2e-300 - 1.0).abs() < 1e-6, "{solution:?}");
    arcs.push((3, 2, 0.0, INF, -2.5e-300));
    assert!(outcome(&[1.0, 0.0, -1.0], &arcs).ends_with("costs -5e-301 a unit"));
}

/// Whole numbers past 2^53 are rounded too, and what they miss by must not take a forbidden arc.
#[test]
fn rounding_is_not_paid_for_on_a_forbidden_arc() {
    for unit in [1.0f64 / 3.0, 1e17 / 3.0] {
        let supply = [unit, unit, unit.next_up(), -2.0 * unit, -unit];
        let arcs = [
            (1, 4, 0.0, INF, 1.0),
            (2, 4, 0.0, INF, 1.0),
            (3, 5, 0.0, INF, 1.0),
            (3, 4, 0.0, INF, 1e18),
            (1, 5, 0.0, INF, 1e18),
        ];
        let objective = Problem::new(&supply, &arcs).optimum("").objective();
        assert!((objective / unit - 3.0).abs() < 1e-12, "{objective}");

        let arcs = [(1, 2, 0.0, unit, 1.0), (1, 2, 0.0, INF, 1e18)];
        let objective = Problem::new(&[unit.next_up(), -unit.next_up()], &arcs)
            .optimum("")
            .objective();
        assert!((objective / unit - 1.0).abs() < 1e-12, "{objective}");
    }
}

#[test]
fn a_huge_supply_stands_for_an_unlimited_one() {
    let problem = Problem::new(
        &[1e30, 0.5, -0.7],
        &[(1, 3, 0.0, INF, 2.0), (2, 3, 0.0, INF, 1.0)],
    );
    let solution = problem.optimum("balance=surplus");
    assert_eq!(
        (flows(&solution), solution.surplus()),
        (vec![0.2, 0.5], 1e30)
    );
    let problem = Problem::new(
        &[1e30, -1e30],
        &[(1, 2, 0.0, 0.25, 2.0), (1, 2, 0.0, 1e12, 1.0)],
    );
    assert_eq!(flows(&problem.optimum("balance=partial")), [0.25, 1e12]);
}

#[test]
fn outputs_past_the_range_of_doubles_are_infinite() {
    let problem = Problem::new(&[1e300, -1e300], &[(1, 2, 0.0, f64::MAX, 1e300)]);
    let answer = mcflow::solve(&problem.network(), &Default::default()).unwrap();
    assert_eq!(summary(&answer.outcome), "optimal inf");
}

#[test]
fn a_number_that_is_not_finite_is_named() {
    for (supply, arc, expected) in [
        (0.0, (1, 1, 0.0, 1.0, INF), "arc 1: cost inf is not finite"),
        (0.0, (1, 1, 0.0, f64::NAN, 1.0), "arc 1: upper bound is NaN"),
        (
            0.0,
            (1, 1, -INF, 1.0, 1.0),
            "arc 1: lower bound -inf is not finite",
        ),
        (
            f64::NAN,
            (1, 1, 0.0, 1.0, 1.0),
            "node 1: supply NaN is not finite",
        ),
    ] {
        let result = mcflow::solve(
            &Problem::new(&[supply], &[arc]).network(),
            &Default::default(),
        );
        assert_eq!(result.unwrap_err().to_string(), expected);
    }
}

/// Refinement ends at the least double, with a round that is narrower than those before it.
#[test]
fn costs_that_underflow_are_refined_to_the_end() {
    for seed in 0..12 {
        let random = &mut <SmallRng as rand::SeedableRng>::seed_from_u64(seed);
        let points: Vec<[f64; 2]> = (0..70).map(|_| random.random()).collect();
        let mut problem = Problem::new(&[&[1.0; 40][..], &[-1.0; 30]].concat(), &[]);
        for (tail, head) in (0..40).flat_map(|tail| (40..70).map(move |head| (tail, head))) {
            let [x, y] = [0, 1].map(|axis| points[tail][axis] - points[head][axis]);
            let cost = (-2000.0 * (x * x + y * y)).exp();
            problem.add((tail as i32 + 1, head as i32 + 1, 0.0, INF, cost));
        }
        let outcome = proved_twice(&problem, "balance=surplus");
        assert!(matches!(outcome, Outcome::Optimal(_)));
    }
}
