//! Real costs far below the usual one, in solves that start from kept state or from a hint.

use super::mirror::{Mirror, Sample};
use super::solve;
use crate::model::{Model, ModelOutcome};
use rand::rngs::SmallRng;
use rand::{Rng, SeedableRng};

const NODES: i32 = 200;

fn add(model: &mut Model<f64>, tail: i32, head: i32, upper: f64, cost: f64) {
    (model.add_arcs(&[tail], &[head], None, Some(&[upper]), &[cost])).unwrap();
}

/// A ring with unlimited chords that cost about 1000, solved. Two more nodes have no arcs.
fn ring() -> Model<f64> {
    let random = &mut SmallRng::seed_from_u64(1);
    let supply = (0..i64::from(NODES)).map(|node| [30, -10, 50, -70][node as usize % 4]);
    let mut model = Mirror::without_arcs(0, supply.chain([0, 0]).collect()).load();
    for arc in 0..5 * NODES {
        let step = if arc < NODES {
            1
        } else {
            random.random_range(1..NODES)
        };
        let cost = random.random_range(1000.0..2000.0);
        add(
            &mut model,
            arc % NODES,
            (arc + step) % NODES,
            f64::INFINITY,
            cost,
        );
    }
    assert_eq!(solve(&mut model, ""), &ModelOutcome::Optimal);
    model
}

#[test]
fn a_cycle_that_gains_little_a_unit_is_found() {
    let cycles: [&[_]; 4] = [
        &[(3, 3, -1e-8)],
        &[(NODES, NODES + 1, -1e-8), (NODES + 1, NODES, 0.0)],
        &[
            (3, NODES, -1e-8),
            (NODES, NODES + 1, 0.0),
            (NODES + 1, 3, 0.0),
        ],
        &[(3, NODES, 1e-8), (NODES, 3, -2e-8)],
    ];
    for cycle in cycles {
        for (upper, is_hinted) in [(f64::INFINITY, false), (1e12, false), (1e12, true)] {
            let (mut model, mut hint) = (ring(), Vec::new());
            let wanted = model.objective().unwrap() - 1e-8 * upper;
            // Only the last arc closes the cycle.
            for &(tail, head, cost) in cycle {
                assert_eq!(solve(&mut model, ""), &ModelOutcome::Optimal);
                hint = model.potentials().unwrap().to_vec();
                add(&mut model, tail, head, upper, cost);
            }
            if is_hinted {
                model.set_start(None, Some(&hint)).unwrap();
            }
            if let ModelOutcome::Unbounded(_) = solve(&mut model, "") {
                assert!(upper.is_infinite());
            } else {
                let found = model.objective().unwrap();
                assert!(upper.is_finite(), "{cycle:?}");
                assert!(f64::agree(found, wanted, wanted), "{found}, not {wanted}");
            }
        }
    }
}

#[test]
fn ties_on_unlimited_arcs_are_mended() {
    let mut model = ring();
    let edits = [
        (3, NODES, -0.3),
        (NODES, NODES + 1, 0.1),
        (NODES + 1, 3, 0.2),
        (5, 6, 0.0),
        (6, 5, 0.0),
    ];
    for (tail, head, cost) in edits {
        add(&mut model, tail, head, f64::INFINITY, cost);
        assert_eq!(solve(&mut model, ""), &ModelOutcome::Optimal);
        assert_eq!(model.statistics().unwrap().method(), "out-of-kilter");
    }
}
