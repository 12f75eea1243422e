//! Both dual methods from each kind of start.

use crate::base::context::{Context, Unobserved};
use crate::base::options::Options;
use crate::graph::{Budget, Point, Problem, Progress, Verdict};
use crate::methods::{relaxation, shortest_path};
use rand::rngs::SmallRng;
use rand::{Rng, SeedableRng};

/// Relaxation with this much work, and shortest paths for what it leaves: none, some or all of the work.
const BUDGETS: [u64; 3] = [0, 20_000, u64::MAX];

/// A feasible problem, and a feasible flow that is far from optimal.
pub(in crate::methods) fn drawn(random: &mut SmallRng) -> (Problem<i32>, Vec<i32>) {
    const NODES: usize = 120;
    let mut problem = Problem {
        supply: vec![0; NODES],
        tail: Vec::new(),
        head: Vec::new(),
        capacity: Vec::new(),
        cost: Vec::new(),
        largest_cost: 60,
    };
    let mut flow = Vec::new();
    for _ in 0..5 * NODES {
        let tail = random.random_range(0..NODES);
        let head = (tail + random.random_range(1..NODES)) % NODES;
        let (capacity, amount) = (random.random_range(9..30), random.random_range(0..9));
        problem.tail.push(tail as u32);
        problem.head.push(head as u32);
        problem.capacity.push(capacity);
        problem.cost.push(random.random_range(-10..=60));
        problem.supply[tail] += i64::from(amount);
        problem.supply[head] -= i64::from(amount);
        flow.push(amount);
    }
    (problem, flow)
}

/// The proved optimum, and the sum of the counts.
fn optimum(
    problem: &Problem<i32>,
    flow: &[i32],
    potential: &[i64],
    budget: u64,
) -> (Point<i32>, u64) {
    let (options, observer) = (Options::default(), &mut Unobserved);
    let mut context = Context::new(&options, observer);
    let start = Some(Point {
        flow: flow.to_vec(),
        potential: potential.to_vec(),
    });
    let first = &mut Budget::of(budget, &context);
    let mut progress = relaxation::solve(problem, start, first, &mut context).unwrap();
    if let Progress::Unfinished(point) = progress {
        let rest = &mut Budget::unlimited();
        progress = shortest_path::solve(problem, Some(point), rest, &mut context).unwrap();
    }
    let Progress::Finished(Verdict::Optimal(mut point)) = progress else {
        panic!("called infeasible");
    };
    problem.verify(&point, &mut context).unwrap();
    point.normalise(problem);
    (
        point,
        context.finish().counts().map(|(_, count)| count).sum(),
    )
}

#[test]
fn any_start_leads_to_an_optimum_and_an_optimal_flow_needs_no_iteration() {
    let random = &mut SmallRng::seed_from_u64(1);
    for budget in BUDGETS.repeat(8) {
        let (problem, flow) = drawn(random);
        let zeros = vec![0; problem.nodes()];
        let most = 4 * problem.path_bound();
        let wild: Vec<_> = zeros
            .iter()
            .map(|_| random.random_range(0..=most))
            .collect();
        optimum(&problem, &problem.capacity, &wild, budget);
        let (point, operations) = optimum(&problem, &flow, &zeros, budget);
        assert!(operations > 0);
        assert_eq!(
            optimum(&problem, &point.flow, &point.potential, budget).1,
            0
        );
        assert_eq!(optimum(&problem, &point.flow, &zeros, budget).1, 0);
    }
}
