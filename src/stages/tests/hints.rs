//! Hints pass through presolve, column generation and the real and the balance layers, and never change the answer.

use crate::base::context::{Context, Unobserved};
use crate::problem::outcome::{SparseFlow, Start};
use crate::solve::solve_from;
use crate::{Claim, Judgement, Network, Number, Options, Outcome, Solution, check};
use rand::rngs::SmallRng;
use rand::{Rng, SeedableRng};

const NODES: usize = 60;

/// The proved optimum, and the pivots that it took.
fn optimum<T: Number>(
    network: &Network<T>,
    start: Start<T::Value>,
    options: &Options,
) -> (Solution<T::Value>, u64) {
    let mut observer = Unobserved;
    let mut context = Context::new(options, &mut observer);
    let Ok(Outcome::Optimal(solution)) = solve_from(network, start, &mut context) else {
        panic!("no optimum")
    };
    let claim = Claim::Optimal {
        flow: &solution.flows().collect::<Vec<_>>(),
        potential: Some(solution.potentials()),
        objective: Some(solution.objective()),
    };
    assert_eq!(check(network, claim, options), Ok(Judgement::Holds));
    let pivots = context.finish().counts().find(|count| count.0 == "pivots");
    (solution, pivots.map_or(0, |count| count.1))
}

fn takes_hints<T: Number>(number: impl Fn(i32) -> T, nonsense: [T::Value; 4]) {
    let mut random = SmallRng::seed_from_u64(0);
    let mut draw = |most| {
        (0..12 * NODES)
            .map(|_| random.random_range(0..most))
            .collect::<Vec<i32>>()
    };
    let numbers = |values: Vec<i32>| values.into_iter().map(&number).collect::<Vec<_>>();
    let (tail, head) = (draw(NODES as i32), draw(NODES as i32));
    let (upper, cost) = (numbers(draw(30)), numbers(draw(100_000)));
    for (balance, source, sink) in [
        ("exact", 20, -20),
        ("surplus", 30, -20),
        ("partial", 200, -200),
    ] {
        let options = format!("algorithm=simplex balance={balance}")
            .parse()
            .unwrap();
        let supply = numbers([source, sink].repeat(NODES / 2));
        let network = Network {
            nodes: NODES,
            base: 0,
            tail: &tail,
            head: &head,
            lower: None,
            upper: Some(&upper),
            cost: &cost,
            supply: Some(&supply),
        };
        let (solution, cold) = optimum(&network, Start::default(), &options);
        let (_, warm) = optimum(&network, solution.as_start(), &options);
        assert!(3 * warm < cold, "{balance}: {warm} pivots against {cold}");

        for length in [3, 2 * tail.len()] {
            let values: Vec<_> = nonsense.iter().copied().cycle().take(length).collect();
            let mut flow = SparseFlow::new(length);
            values
                .iter()
                .enumerate()
                .for_each(|(arc, &value)| flow.push(arc, value).unwrap());
            optimum(
                &network,
                Start {
                    flow: Some(&flow),
                    potential: Some(&values),
                },
                &options,
            );
        }
    }
}

#[test]
fn on_integers() {
    takes_hints(i64::from, [i128::MAX, i128::MIN, 7, -1]);
}

#[test]
fn on_reals() {
    for divisor in [100.0, std::f64::consts::PI] {
        takes_hints(
            |value| f64::from(value) / divisor,
            [f64::NAN, f64::MIN, f64::INFINITY, 0.3],
        );
    }
}

/// Each problem starts from the optimum of one with some other costs and supplies.
fn follows_edits(nodes: usize, ends: &[(i32, i32)], random: &mut SmallRng) {
    let (tail, head): (Vec<_>, Vec<_>) = ends.iter().copied().unzip();
    let (upper, mut cost) = (vec![9i64; ends.len()], vec![0; ends.len()]);
    let (mut planted, mut supply) = (vec![0; ends.len()], vec![0; nodes]);
    let mut last: Option<Solution<i128>> = None;
    for edited in [1.0, 0.001, 0.02, 0.5] {
        for arc in 0..ends.len() {
            if random.random_bool(edited) {
                cost[arc] = random.random_range(-20..1000);
                let flow = random.random_range(-30..=9).max(0);
                let change = flow - std::mem::replace(&mut planted[arc], flow);
                supply[tail[arc] as usize] += change;
                supply[head[arc] as usize] -= change;
            }
        }
        let network = Network {
            nodes,
            base: 0,
            tail: &tail,
            head: &head,
            lower: None,
            upper: Some(&upper),
            cost: &cost,
            supply: Some(&supply),
        };
        let start = last.as_ref().map(Solution::as_start).unwrap_or_default();
        last = Some(optimum(&network, start, &Options::default()).0);
    }
}

#[test]
fn on_large_problems() {
    let random = &mut SmallRng::seed_from_u64(0);
    for (core, core_arcs, leaves) in [
        (1, 0, 2000),
        (600, 3000, 1000),
        (600, 3000, 0),
        (200, 11_000, 0),
    ] {
        let mut node = || random.random_range(0..core);
        let mut ends = Vec::from_iter((0..core_arcs).map(|_| (node(), node())));
        for leaf in core..core + leaves {
            let parent = random.random_range(0..leaf);
            let bundle = [(leaf, parent), (parent, leaf), (leaf, parent)];
            ends.extend(&bundle[random.random_range(0..3)..]);
        }
        follows_edits((core + leaves) as usize, &ends, random);
    }
}
