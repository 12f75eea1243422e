//! What `auto` promises of its work, in counted steps.

use super::layers::Layers;
use super::plan::{Plan, State, Task};
use super::shape::Shape;
use super::{choose, sweep};
use crate::base::context::{Context, Unobserved};
use crate::base::options::Options;
use crate::graph::{Budget, Point, Problem, Verdict};
use crate::methods::simplex;
use rand::rngs::SmallRng;
use rand::seq::SliceRandom;
use rand::{Rng, SeedableRng};
use std::ops::ControlFlow;

/// A feasible problem whose arcs reach up to `reach` nodes along a line.
fn banded(nodes: usize, reach: usize, seed: u64) -> Problem<i64> {
    let random = &mut SmallRng::seed_from_u64(seed);
    let mut problem = Problem::without_arcs(vec![0; nodes], 0).unwrap();
    for _ in 0..5 * nodes {
        let low = random.random_range(0..nodes - 1);
        let high = random.random_range(low + 1..nodes.min(low + 1 + reach));
        let (tail, head) = if random.random() {
            (low, high)
        } else {
            (high, low)
        };
        let amount = random.random_range(0..20);
        let capacity = random.random_range(20..60);
        problem.add_arc(
            [tail, head].map(|node| node as u32),
            capacity,
            random.random_range(1..1000),
        );
        problem.supply[tail] += amount;
        problem.supply[head] -= amount;
    }
    problem
}

fn with_context<R>(options: &str, task: impl FnOnce(&mut Context) -> R) -> (R, u64) {
    let (options, observer): (Options, _) = (options.parse().unwrap(), &mut Unobserved);
    let context = &mut Context::new(&options, observer);
    (task(context), context.work())
}

fn proved(problem: &Problem<i64>, verdict: Verdict<i64>) -> Point<i64> {
    let Verdict::Optimal(mut point) = verdict else {
        panic!("called infeasible");
    };
    with_context("", |context| problem.verify(&point, context).unwrap());
    point.normalise(problem);
    point
}

/// The proved optimum, and the work.
fn solved(problem: &Problem<i64>, start: Option<Point<i64>>, options: &str) -> (Point<i64>, u64) {
    let (verdict, work) = with_context(options, |context| choose(problem, start, context));
    (proved(problem, verdict.unwrap()), work)
}

#[test]
fn every_plan_goes_on_from_its_pauses() {
    let mut problem = banded(500, 40, 1);
    // It makes cost scaling skip phases.
    problem.add_arc([3, 400], 5, -1_000_000);
    let Shape {
        usual_cost,
        median_cost,
        ..
    } = Shape::new(&problem).unwrap();
    let task = Task {
        problem: &problem,
        usual_cost,
        median_cost,
    };
    for plan in Plan::ALL {
        with_context("", |context| {
            let (mut state, mut pauses) = (State::At(None), 0);
            let verdict = loop {
                let budget = &mut Budget::of(4000 * (pauses + 1), context);
                match state.resume(plan, task, budget, context).unwrap() {
                    ControlFlow::Break(verdict) => break verdict,
                    ControlFlow::Continue(paused) => (state, pauses) = (paused, pauses + 1),
                }
            };
            assert!(pauses >= 3, "{plan:?} paused {pauses} times");
            proved(&problem, verdict);
        });
    }
}

#[test]
fn one_arc_the_units_and_the_order_hardly_move_the_shape() {
    let features = |problem: &Problem<i64>| {
        let mut shape = Shape::new(problem).unwrap();
        with_context("", |context| {
            shape.refine(&Layers::new(problem, context).unwrap())
        });
        shape.features
    };
    let plain = banded(10_000, 300, 2);
    let supply = plain.supply.iter().rev().map(|supply| 1000 * supply);
    let mut twin = Problem::without_arcs(supply.collect(), 0).unwrap();
    let mut order = Vec::from_iter(0..plain.arcs());
    order.shuffle(&mut SmallRng::seed_from_u64(0));
    for arc in order {
        let ((tail, head), last) = (plain.ends(arc), plain.nodes() - 1);
        twin.add_arc(
            [last - tail, last - head].map(|node| node as u32),
            1000 * plain.capacity[arc],
            77 * plain.cost[arc],
        );
    }
    twin.add_arc([0, 5], 1 << 50, 1 << 40);
    for (index, (one, other)) in features(&plain)
        .into_iter()
        .zip(features(&twin))
        .enumerate()
    {
        assert!(
            (one - other).abs() < 0.5,
            "feature {index}: {one} and {other}"
        );
    }
}

#[test]
fn a_sweep_leaves_little_of_a_long_network() {
    const NODES: usize = 24_000;
    for has_hub in [false, true] {
        let mut problem = banded(NODES, 4, 3);
        if has_hub {
            problem.supply.push(0);
            (0..NODES as u32).for_each(|node| problem.add_arc([node, NODES as u32], 9, 900));
            (0..NODES as u32).for_each(|node| problem.add_arc([NODES as u32, node], 9, 900));
        }
        let (start, _) = with_context("", |context| {
            let layers = Layers::new(&problem, context).unwrap();
            assert!(layers.is_long());
            sweep::start(&problem, &layers, context).unwrap()
        });
        let [cold, warm] = [None, start].map(|start| {
            let unlimited = &mut Budget::unlimited();
            let (progress, work) = with_context("", |context| {
                simplex::solve(&problem, start, unlimited, context)
            });
            proved(&problem, progress.unwrap().verdict().unwrap());
            work
        });
        assert!(4 * warm < cold, "{warm} steps against {cold}");
    }
}

#[test]
fn a_long_network_may_be_infeasible() {
    let mut problem = banded(3000, 4, 4);
    problem.supply[0] += 5000;
    problem.supply[2999] -= 5000;
    let (verdict, _) = with_context("", |context| choose(&problem, None, context));
    assert!(matches!(verdict, Ok(Verdict::Infeasible)));
}

#[test]
fn potentials_alone_are_a_good_start() {
    let problem = banded(2000, 100, 5);
    let (optimum, cold) = solved(&problem, None, "");
    let is_cheap = |arc| problem.reduced_cost(arc, &optimum.potential) < 0;
    let flow = (0..problem.arcs()).map(|arc| problem.capacity[arc] * i64::from(is_cheap(arc)));
    let start = Point {
        flow: flow.collect(),
        potential: optimum.potential.clone(),
    };
    let (_, warm) = solved(&problem, Some(start), "");
    assert!(4 * warm < cold, "{warm} steps against {cold}");
}

#[test]
fn a_bad_hint_costs_little() {
    let random = &mut SmallRng::seed_from_u64(0);
    for reach in [60, 2000] {
        let mut problem = banded(2000, reach, 6);
        let (stale, _) = solved(&problem, None, "");
        problem.cost.shuffle(random);
        let noise = Point {
            flow: Vec::from_iter(
                problem
                    .capacity
                    .iter()
                    .map(|&most| random.random_range(0..most)),
            ),
            potential: Vec::from_iter((0..2000).map(|_| random.random_range(0..1_000_000))),
        };
        let (_, cold) = solved(&problem, None, "");
        for hint in [stale, noise] {
            let (_, warm) = solved(&problem, Some(hint), "");
            assert!(2 * warm < 3 * cold, "{warm} steps against {cold}");
        }
    }
}

#[test]
fn any_number_of_threads_finds_the_optimum() {
    let problem = banded(4000, 200, 7);
    for threads in [2, 3, 8] {
        solved(&problem, None, &format!("threads={threads}"));
    }
}
