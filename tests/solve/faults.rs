//! Problems that release 1.0.0 refused, got wrong or stalled on, and others of their kinds.

use crate::draw::{self, Spread, for_each_seed};
use crate::problem::{Problem, summary};
use mcflow::{Network, Options, Outcome, Statistics};
use rand::Rng;
use rand::rngs::SmallRng;
use rand::seq::IndexedRandom;

const INF: f64 = f64::INFINITY;

fn count(statistics: &Statistics, name: &str) -> u64 {
    let mut counts = statistics.counts();
    counts
        .find(|count| count.0 == name)
        .map_or(0, |count| count.1)
}

fn stored(text: &str) -> Problem<f64> {
    let mut problem = Problem::new(&[], &[]);
    for line in text.lines() {
        let number = |field: usize| {
            line.split_whitespace()
                .nth(field)
                .unwrap()
                .parse::<f64>()
                .unwrap()
        };
        match line.split_whitespace().next() {
            Some("p") => problem.supply = vec![0.0; number(2) as usize],
            Some("n") => problem.supply[number(1) as usize - 1] = number(2),
            Some("a") => problem.add((
                number(1) as i32,
                number(2) as i32,
                number(3),
                number(4),
                number(5),
            )),
            _ => {}
        }
    }
    problem
}

#[test]
fn wide_costs_beside_large_capacities_are_solved() {
    let objective = stored(include_str!("faults/wide_costs.min"))
        .optimum("")
        .objective();
    assert!(
        (objective / 471_437.608_038_470_2 - 1.0).abs() < 1e-12,
        "{objective}"
    );
}

/// Refinement makes costs negative, which once let the sum of the capacities pass 128 bits.
#[test]
fn costs_are_refined_beside_any_mix_of_capacities() {
    let mut refinements = 0;
    for_each_seed(50, |random| {
        let mut problem = Problem::new(&[0.0; 40], &[]);
        for _ in 0..1500 {
            let [tail, head] = [(); 2].map(|()| random.random_range(1..=40));
            let (upper, flow) = (
                *[1e6, INF].choose(random).unwrap(),
                10f64.powf(random.random_range(-25.0..3.0)),
            );
            problem.add((
                tail,
                head,
                0.0,
                upper,
                10f64.powf(random.random_range(-12.0..12.0)),
            ));
            problem.supply[tail as usize - 1] += flow;
            problem.supply[head as usize - 1] -= flow;
        }
        problem.add((1, 2, 1e-25, 1.0, 1.0));
        let answer = problem.proved_answer("");
        assert!(summary(&answer.outcome).starts_with("optimal"));
        refinements += count(&answer.statistics, "refinements");
    });
    assert!(refinements > 0);
}

#[test]
fn a_small_flow_beside_large_supplies_is_proved() {
    let solution =
        stored(include_str!("faults/own_answer_rejected.min")).optimum("balance=partial");
    assert!((solution.shortfall() - 7.2).abs() < 1e-9, "{solution:?}");
}

#[test]
fn single_precision_masses_are_told_the_way_out() {
    let share = -f64::from(0.2f32);
    let arcs = [2, 3, 4, 5, 6].map(|head| (1, head, 0.0, INF, f64::from(head - 1)));
    let problem = Problem::new(&[1.0, share, share, share, share, share], &arcs);
    let Outcome::Infeasible(witness) = problem.proved("") else {
        panic!("it is feasible")
    };
    assert!(
        witness.message.contains("looks like rounding")
            && witness.message.contains("balance=partial")
    );
    assert!((problem.optimum("balance=partial").objective() - 3.0).abs() < 1e-6);
}

#[test]
fn idle_nodes_are_left_out() {
    struct Log(Vec<String>);
    impl mcflow::Observer for Log {
        fn log(&mut self, line: &str) {
            self.0.push(line.into());
        }
    }
    let mut supply = vec![0i64; 300_000];
    for (sent, wanted) in [(4, "optimal 28"), (6, "infeasible")] {
        (supply[70_000], supply[5]) = (sent, -sent);
        let network = Network {
            nodes: supply.len(),
            base: 0,
            tail: &[70_000],
            head: &[5],
            lower: None,
            upper: Some(&[5]),
            cost: &[7],
            supply: Some(&supply),
        };
        let (options, mut log): (Options, _) = ("verbose=on".parse().unwrap(), Log(Vec::new()));
        let outcome = mcflow::solve_observed(&network, &options, &mut log)
            .unwrap()
            .outcome;
        assert_eq!(summary(&outcome), wanted);
        assert!(log.0[0].contains(" 2 nodes"), "{:?}", log.0);
    }
}

/// The dual of a schedule whose deadline is too early: one long negative cycle.
#[test]
fn a_long_cycle_is_found() {
    const NODES: i32 = 20_000;
    let mut problem = Problem::new(
        &[0; NODES as usize],
        &[(NODES, 1, 0, i64::MAX, i64::from(NODES) - 2)],
    );
    (1..NODES)
        .rev()
        .for_each(|node| problem.add((node, node + 1, 0, i64::MAX, -1)));
    let Outcome::Unbounded(witness) = problem.proved("") else {
        panic!("it is bounded")
    };
    assert_eq!(witness.members.len(), NODES as usize);
}

#[test]
fn the_dearest_flow_is_the_cheapest_at_negated_costs() {
    for_each_seed(2, |random| {
        let negated = crate::balance::unbalanced(random, Spread::tame);
        let problem = negated.map(|amount| amount, |cost| -cost);
        let doubles = problem.map(
            |amount| amount as f64 / 3.0,
            |cost| cost as f64 * 1.1f64.powi(cost as i32 % 7),
        );
        for balance in ["exact", "surplus", "partial"] {
            let options = format!("maximize=on balance={balance}");
            match (
                problem.proved(&options),
                negated.proved(&format!("balance={balance}")),
            ) {
                (Outcome::Optimal(dearest), Outcome::Optimal(cheapest)) => {
                    assert_eq!(
                        dearest.objective().to_i64(),
                        cheapest.objective().to_i64().map(|cost| -cost)
                    );
                }
                (dearest, cheapest) => assert_eq!(summary(&dearest), summary(&cheapest)),
            }
            doubles.proved(&options);
        }
    });
    let problem = Problem::new(
        &[1, -1],
        &[(1, 2, 0, 1, i64::MIN), (1, 2, 0, 1, i64::MIN + 1)],
    );
    assert_eq!(
        problem.optimum("maximize=on").objective().to_i64(),
        Some(i64::MIN + 1)
    );
}

/// A ring with chords, whose costs are 1 to 2, and a last node that only big Ms reach.
fn with_big_m(big: f64, needed: f64, random: &mut SmallRng) -> Problem<f64> {
    const NODES: i32 = 300;
    let mut problem = Problem::new(
        &[[1.0, -1.0].repeat(NODES as usize / 2), vec![-needed]].concat(),
        &[],
    );
    problem.supply[0] += needed;
    let is_decimal: bool = random.random();
    for node in 1..=NODES {
        for head in [node % NODES + 1, random.random_range(1..=NODES)] {
            let cost: f64 = random.random_range(1.0..2.0);
            problem.add((
                node,
                head,
                0.0,
                INF,
                if is_decimal {
                    (cost * 100.0).round() / 100.0
                } else {
                    cost
                },
            ));
        }
        problem.add((node, NODES + 1, 0.0, INF, big));
    }
    problem
}

#[test]
fn potentials_do_not_swallow_the_costs() {
    for_each_seed(50, |random| {
        let (big, needed) = (
            *[1e6, 1e9, 1e15, 1e30, 1e300].choose(random).unwrap(),
            f64::from(random.random_range(0..2)),
        );
        let problem = with_big_m(big, needed, random);
        for options in [
            "",
            "algorithm=simplex start=big-m",
            "algorithm=cost-scaling",
            "column-generation=on",
        ] {
            let solution = problem.optimum(options);
            let highest = solution.potentials()[..300]
                .iter()
                .fold(0.0, |most, potential| potential.abs().max(most));
            assert!(highest < 100.0, "{highest} at M = {big} with {options}");
        }
    });
}

#[test]
fn big_ms_and_far_capacities_keep_the_optimum() {
    for_each_seed(30, |random| {
        let mut problem = draw::problem(200, 2500, random, Spread::tame);
        let levels = [
            *[1 << 28, 1_000_000_000_000_000, i64::MAX / 2]
                .choose(random)
                .unwrap(),
            1 << 50,
        ];
        let (share, kinds, sign) = (
            random.random_range(0.0..0.6),
            random.random_range(1..=2),
            *[1, 1, -1].choose(random).unwrap(),
        );
        for arc in 0..problem.cost.len() {
            if random.random_bool(share) {
                problem.cost[arc] = sign * levels[random.random_range(0..kinds)]
                    + problem.cost[arc] * i64::from(sign > 0);
            }
            if random.random_bool(share) {
                problem.upper[arc] = 1_000_000_000_000_000;
            }
        }
        // Each answer is proved on the true numbers.
        assert_eq!(
            summary(&problem.proved("")),
            summary(&problem.proved("algorithm=cost-scaling"))
        );
    });
}

#[test]
fn components_and_dead_nodes_come_back() {
    let (mut components, mut dead) = (0, 0);
    for_each_seed(30, |random| {
        let mut problem = Problem::new(&[], &[]);
        for _ in 0..random.random_range(2..9) {
            let (first, part) = (
                problem.supply.len() as i32,
                draw::problem(100, 900, random, Spread::tame),
            );
            if random.random_bool(0.1) || matches!(part.proved(""), Outcome::Optimal(_)) {
                problem.supply.extend(&part.supply);
                for arc in 0..part.cost.len() {
                    problem.add((
                        first + part.tail[arc],
                        first + part.head[arc],
                        part.lower[arc],
                        part.upper[arc],
                        part.cost[arc],
                    ));
                }
            }
        }
        // Nodes that only the nodes after them lead to, or that lead only to those.
        for _ in 0..if random.random() && !problem.supply.is_empty() {
            400
        } else {
            0
        } {
            problem.supply.push(0);
            let node = problem.supply.len() as i32;
            for _ in 0..4 {
                let (other, cost) = (random.random_range(1..node), random.random_range(-50..50));
                problem.add(if node % 200 < 100 {
                    (node, other, 0, 9, cost)
                } else {
                    (other, node, 0, 9, cost)
                });
            }
        }
        let expected = summary(&problem.proved("algorithm=simplex"));
        for options in ["threads=1", "threads=3"] {
            let answer = problem.proved_answer(options);
            assert_eq!(summary(&answer.outcome), expected);
            components += count(&answer.statistics, "components");
            dead += count(&answer.statistics, "dead-nodes");
        }
    });
    assert!(
        components > 0 && dead > 0,
        "{components} components and {dead} dead nodes"
    );
}

#[test]
fn dense_problems_stay_on_a_working_set() {
    const SIDE: i32 = 120;
    for_each_seed(100, |random| {
        let mut problem = Problem::new(&[[7; SIDE as usize], [-7; SIDE as usize]].concat(), &[]);
        for (tail, head) in
            (1..=SIDE).flat_map(|tail| (1..=SIDE).map(move |head| (tail, SIDE + head)))
        {
            // The first sink can be reached from one source alone, and not in full.
            let upper = if head > SIDE + 1 {
                5
            } else {
                i64::from(tail == 1)
            };
            problem.add((tail, head, 0, upper, random.random_range(0..1000)));
        }
        problem.cost[500] = 1_000_000_000_000_000;
        for (options, wanted) in [
            ("", "infeasible"),
            ("balance=surplus", "infeasible"),
            ("balance=partial", "optimal"),
        ] {
            let answer = problem.proved_answer(&format!("algorithm=simplex {options}"));
            assert!(summary(&answer.outcome).starts_with(wanted));
            assert_eq!(
                answer
                    .statistics
                    .method()
                    .split('+')
                    .filter(|&name| name == "max-flow")
                    .count(),
                1
            );
            assert!(count(&answer.statistics, "pricing-rounds") > 1);
        }
    });
}
