//! The structures for which `auto` sees the arcs between two nodes as one convex edge.

use crate::draw::for_each_seed;
use crate::problem::{Problem, summary};
use rand::Rng;
use rand::rngs::SmallRng;

const SIDE: i32 = 30;

/// The proved outcome's first word, and the methods that ran.
fn solved(problem: &Problem<i64>) -> (String, String) {
    let answer = problem.proved_answer("column-generation=off");
    let outcome = summary(&answer.outcome);
    let kind = outcome.split(' ').next().unwrap();
    (kind.into(), answer.statistics.method())
}

/// A grid with `pieces` arcs each way between neighbours, and `pairs` sources and sinks.
fn grid(pieces: i64, pairs: usize, amount: i64, random: &mut SmallRng) -> Problem<i64> {
    let mut problem = Problem::new(&[0; (SIDE * SIDE) as usize], &[]);
    for node in 1..=SIDE * SIDE {
        let across = (node % SIDE != 0).then_some(node + 1);
        for next in across
            .into_iter()
            .chain((node <= SIDE * (SIDE - 1)).then_some(node + SIDE))
        {
            for (tail, head) in [(node, next), (next, node)] {
                let slope = random.random_range(0..100);
                for piece in 1..=pieces {
                    let upper = if piece == pieces { i64::MAX } else { 2 };
                    problem.add((tail, head, 0, upper, piece * slope));
                }
            }
        }
    }
    for amount in [amount, -amount].repeat(pairs) {
        let node = random.random_range(0..problem.supply.len());
        problem.supply[node] += amount;
    }
    problem
}

#[test]
fn unit_supplies_on_opposite_arcs_go_to_shortest_paths() {
    for_each_seed(100, |random| {
        let mut problem = grid(1, random.random_range(1..400), 1, random);
        problem.add((7, 7, 0, 5, 1));
        problem.upper[40] = 0;
        let (outcome, method) = solved(&problem);
        assert!(outcome == "optimal" && method.starts_with("shortest-path"));
        // The first node gets a supply and no way out.
        (problem.upper[0], problem.upper[2]) = (0, 0);
        problem.supply[1] += problem.supply[0] - 1;
        problem.supply[0] = 1;
        assert_eq!(solved(&problem).0, "infeasible");
    });
}

#[test]
fn arcs_of_many_pieces_go_to_the_methods_on_bundles() {
    for_each_seed(100, |random| {
        assert_eq!(solved(&grid(3, 2, 20, random)).1, "shortest-path");
        let mut problem = grid(3, 600, 9, random);
        assert!(solved(&problem).1.starts_with("auction"));
        problem.cost[2] = -1000;
        assert_eq!(solved(&problem).0, "unbounded");
    });
}

#[test]
fn tasks_on_few_machines_go_to_the_auction() {
    const MACHINES: i32 = 60;
    const TASKS: i32 = 900;
    for_each_seed(100, |random| {
        let mut problem = Problem::new(&[0; 1 + MACHINES as usize], &[]);
        for machine in 2..2 + MACHINES {
            for slot in 0..10 {
                problem.supply.push(0);
                let node = problem.supply.len() as i32;
                problem.add((machine, node, 0, 1, 10 * slot));
                problem.add((node, 1, 0, 1, 0));
            }
        }
        let (mut may_wait, penalty) = (Vec::new(), [300, 1_000_000][random.random_range(0..2)]);
        for _ in 0..TASKS {
            problem.supply.push(1);
            problem.supply[0] -= 1;
            let task = problem.supply.len() as i32;
            may_wait.push((task, 1, 0, 1, penalty + random.random_range(0..100)));
            for _ in 0..5 {
                let machine = 2 + random.random_range(0..MACHINES);
                problem.add((task, machine, 0, 1, random.random_range(0..100)));
            }
        }
        assert_eq!(solved(&problem).0, "infeasible");
        may_wait.into_iter().for_each(|arc| problem.add(arc));
        assert_eq!(solved(&problem), ("optimal".into(), "auction".into()));
    });
}
