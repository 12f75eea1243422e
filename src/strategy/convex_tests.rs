//! The methods on bundles and the series presolve, against the simplex method.

use super::series::Contracted;
use crate::base::context::{Context, Unobserved};
use crate::base::options::Options;
use crate::graph::bundles::Census;
use crate::graph::{Budget, Point, Problem, Progress, Verdict};
use crate::methods::{auction, shortest_path, simplex};
use rand::rngs::SmallRng;
use rand::{Rng, SeedableRng};

/// Tasks, a hub, chains and bundles, with ties and negative costs. Some are infeasible.
fn drawn(seed: u64) -> Problem<i32> {
    let random = &mut SmallRng::seed_from_u64(seed);
    let (core, tasks) = (random.random_range(2..40), random.random_range(0..3) * 30);
    let mut problem = Problem::without_arcs(vec![0; core + tasks], 0).unwrap();
    let most_cost = [1, 4, 1000][random.random_range(0..3)];
    let least_cost = -most_cost * random.random_range(0..2);
    let mut add = |ends: [usize; 2], amount: i32, random: &mut SmallRng| {
        let capacity = amount.max(1) + random.random_range(0..3);
        let cost = random.random_range(least_cost..=most_cost);
        problem.add_arc(ends.map(|end| end as u32), capacity, cost);
        problem.supply[ends[0]] += i64::from(amount);
        problem.supply[ends[1]] -= i64::from(amount);
    };
    let has_ground = random.random_bool(0.5);
    for _ in 0..random.random_range(1..3 * core) {
        let first = random.random_range(0..core) * random.random_range(0..4).min(1);
        let mut ends = [first, (first + random.random_range(1..core)) % core];
        for _ in 0..random.random_range(1..6) {
            ends.rotate_left(random.random_range(0..2));
            add(
                ends,
                random.random_range(0..if has_ground { 1 } else { 5 }),
                random,
            );
        }
    }
    for task in core..core + tasks {
        add(
            [
                task,
                random.random_range(0..if has_ground { 1 } else { core }),
            ],
            1,
            random,
        );
        for _ in 0..random.random_range(0..5) {
            add([task, random.random_range(0..core)], 0, random);
        }
    }
    if seed.is_multiple_of(4) {
        problem.supply[0] += 3;
        problem.supply[core - 1] -= 3;
    }
    problem
}

fn by_simplex(
    problem: &Problem<i32>,
    start: Option<Point<i32>>,
    context: &mut Context,
) -> Verdict<i32> {
    let progress = simplex::solve(problem, start, &mut Budget::unlimited(), context);
    progress.unwrap().verdict().unwrap()
}

/// Runs `solve` on many problems. An optimum must be proved, and the simplex method must agree that
/// a problem is infeasible.
fn agrees(mut solve: impl FnMut(&Problem<i32>, &mut Context) -> Verdict<i32>) {
    let (options, observer) = (Options::default(), &mut Unobserved);
    let context = &mut Context::new(&options, observer);
    for problem in (0..400).map(drawn) {
        match solve(&problem, context) {
            Verdict::Optimal(point) => problem.verify(&point, context).unwrap(),
            Verdict::Infeasible => assert!(matches!(
                by_simplex(&problem, None, context),
                Verdict::Infeasible
            )),
        }
    }
}

#[test]
fn shortest_paths_solve_runs_and_scattered_bundles() {
    for is_runs in [false, true] {
        agrees(|problem, context| {
            let census = match is_runs {
                true => Census::of_runs(problem.nodes(), problem, context),
                false => Census::of_all(problem, context),
            };
            let budget = &mut Budget::unlimited();
            let progress = shortest_path::bundled::solve(problem, census.unwrap(), budget, context);
            progress.unwrap().verdict().unwrap()
        });
    }
}

#[test]
fn the_auction_gives_up_only_on_infeasible_problems() {
    agrees(|problem, context| {
        let budget = &mut Budget::of(10_000 * problem.arcs() as u64, context);
        let progress = auction::solve(problem, budget, context).unwrap();
        progress.verdict().unwrap_or(Verdict::Infeasible)
    });
}

#[test]
fn both_methods_hand_over_a_start() {
    let mut stops = [0, 0];
    for (method, stops) in stops.iter_mut().enumerate() {
        agrees(|problem, context| {
            let budget = &mut Budget::of(12 * problem.arcs() as u64, context);
            let census = Census::of_all(problem, context).unwrap();
            let progress = match method {
                0 => shortest_path::bundled::solve(problem, census, budget, context),
                _ => auction::solve(problem, budget, context),
            };
            let start = match progress.unwrap() {
                Progress::Finished(verdict) => return verdict,
                Progress::Unfinished(start) => start,
            };
            *stops += 1;
            let mut amounts = start.flow.iter().zip(&problem.capacity);
            assert!(amounts.all(|(flow, &capacity)| (0..=capacity).contains(flow)));
            by_simplex(problem, Some(start), context)
        });
    }
    assert!(stops.iter().all(|&stops| stops > 20), "{stops:?}");
}

#[test]
fn contracted_chains_come_back_with_their_proof() {
    fn contract(problem: &Problem<i32>, rounds: &mut u32, context: &mut Context) -> Verdict<i32> {
        let contracted = Contracted::new(problem, 16, context).unwrap();
        let Some(contracted) = contracted else {
            return by_simplex(problem, None, context);
        };
        *rounds += 1;
        let core = |core: &Problem<i32>, context: &mut Context| Ok(contract(core, rounds, context));
        contracted.solve_core(problem, context, core).unwrap()
    }
    let mut rounds = 0;
    agrees(|problem, context| contract(problem, &mut rounds, context));
    assert!(rounds > 400, "{rounds}");
}
