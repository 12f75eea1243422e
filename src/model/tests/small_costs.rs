//! Real costs far below the usual one, in solves that start from kept state or from a hint.

use super::mirror::{Mirror, Sample};
use super::{audit, options, solve};
use crate::model::kept::Kept;
use crate::model::{Model, ModelOutcome, outside_a_solve};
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

/// A grid whose flow takes arcs that cost from 1e3 to 3e10, beside unused ones of up to 3e16.
fn grid_of_wide_costs() -> Model<f64> {
    let arcs = [
        (1, 2, 18.33, 3.1841531738483736e16),
        (2, 3, 0.0, 20435827322207.9),
        (4, 5, 4.91, 1013.31),
        (5, 6, 13.040000000000001, 32056630.27),
        (7, 8, 3.6, 8212734.03),
        (8, 9, 5.68, 7698570350731.03),
        (1, 4, 4.42, 2657355220.73),
        (2, 5, 18.52, 6557470853764067.0),
        (3, 6, 9.209999999999999, 272780888.82),
        (4, 7, 2.21, -84757.58),
        (5, 8, 5.89, 373763741187.68),
        (6, 9, 9.92, 34169657711.27),
        (2, 1, 15.190000000000001, 413619.03),
        (3, 2, 0.0, 580382402605383.5),
        (5, 4, 9.56, 3223651.16),
        (6, 5, 3.65, 9003590.62),
        (8, 7, 4.85, 674.38),
        (9, 8, 3.74, 2738286.11),
        (4, 1, 0.0, 46369724531574.48),
        (5, 2, 14.79, 4406.98),
        (6, 3, 15.83, 161415712.01),
        (7, 4, 0.0, 275159010923.18),
        (8, 5, 6.39, -1174.32),
        (9, 6, 2.52, 7604403232000550.0),
    ];
    let mut model = Mirror::without_arcs(1, vec![0; 9]).load();
    let supply = [
        0.6899999999999995,
        0.7800000000000011,
        -5.23,
        -9.56,
        17.560000000000002,
        -1.4000000000000004,
        -2.84,
    ];
    model.set_supplies(&[1, 2, 3, 4, 5, 6, 9], &supply).unwrap();
    for (tail, head, upper, cost) in arcs {
        add(&mut model, tail, head, upper, cost);
    }
    model
}

#[test]
fn a_second_solve_without_an_edit_has_a_proof() {
    let mut model = grid_of_wide_costs();
    for _ in 0..2 {
        solve(&mut model, "");
        audit::outcome(&model, &model.store.network(), &options(""));
    }
}

#[test]
fn no_state_is_kept_of_a_proof_that_needs_its_level() {
    let mut model = Mirror::without_arcs(0, vec![10, -10]).load();
    add(&mut model, 0, 1, f64::INFINITY, 1000.0);
    solve(&mut model, "");
    let (network, flow) = (model.store.network(), &model.last.as_ref().unwrap().flow);
    for (fall, is_kept) in [(1000.0, true), (1073.0, false)] {
        let potential = [2e11 + fall, 2e11];
        let kept = outside_a_solve(|context| Kept::of_optimum(&network, flow, &potential, context));
        assert_eq!(kept.unwrap().is_some(), is_kept);
    }
}

#[test]
fn potentials_are_not_lifted_above_the_costs_in_use() {
    let mut model = grid_of_wide_costs();
    solve(&mut model, "");
    let potential = model.potentials().unwrap();
    // The flow needs a spread of 3.7e10.
    assert!(potential.iter().all(|at| at.abs() < 4e10), "{potential:?}");
}
