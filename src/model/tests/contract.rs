//! Refused edits, getters with nothing to give, stops, and threads.

use super::mirror::{Mirror, Sample, arcs_of};
use super::{options, solve};
use crate::base::context::Observer;
use crate::base::error::Error;
use crate::model::store::ArcData;
use crate::model::{ArcState, Model, ModelOutcome};
use std::ops::ControlFlow;
use std::time::Duration;

/// Four units from node 1 to node 3: three by way of node 2, and one directly.
pub(super) fn triangle<T: Sample>() -> Model<T> {
    let arc = |(tail, head, upper, cost)| ArcData {
        tail,
        head,
        lower: T::units(0),
        upper: T::units(upper),
        cost: T::units(cost),
    };
    let mut mirror = Mirror::without_arcs(1, vec![4, 0, -4]);
    mirror
        .arcs
        .extend([(1, 2, 3, 1), (2, 3, 8, 1), (1, 3, 9, 5)].map(arc));
    let mut model = mirror.load();
    assert!(matches!(solve(&mut model, ""), ModelOutcome::Optimal));
    model
}

fn complaint<R>(result: Result<R, Error>) -> String {
    result.err().expect("an error").to_string()
}

#[test]
fn the_getters_give_the_known_answer() {
    let model = triangle::<i32>();
    assert_eq!(model.objective().unwrap().to_i64(), Some(11));
    assert!(model.flows().unwrap().eq([3, 3, 1]));
    assert_eq!(model.potentials().unwrap(), [5, 1, 0]);
    assert!(model.reduced_costs().unwrap().eq([-3, 0, 0]));
    assert!(
        model
            .basis()
            .unwrap()
            .eq([ArcState::Upper, ArcState::Basic, ArcState::Basic])
    );
    assert!(
        model
            .cost_ranges()
            .unwrap()
            .eq([(i32::MIN, 4), (i32::MIN, 4), (2, i32::MAX)])
    );
}

#[test]
fn a_failed_edit_names_its_fault_and_changes_nothing() {
    let mut model = triangle::<f64>();
    let (before, nan) = (arcs_of(&model), f64::NAN);
    let refusals = [
        (
            model.set_costs(&[1, 4], &[7.0, 7.0]),
            "arc 4 is outside 1..3",
        ),
        (
            model.set_costs(&[1, i64::MIN], &[7.0]),
            "cost has 1 entries, not 2",
        ),
        (
            model.set_costs(&[1, 2], &[7.0, nan]),
            "arc 2: cost NaN is not finite",
        ),
        (
            model.set_bounds(&[2, 1], Some(&[0.5, 0.5]), None),
            "arc 1: lower bound 0.5 is above upper bound 0.3",
        ),
        (
            model.set_bounds(&[1, 2], None, Some(&[1.0, nan])),
            "arc 2: upper bound is NaN",
        ),
        (model.set_open(&[1, 0], false), "arc 0 is outside 1..3"),
        (
            model.set_supplies(&[1, 0], &[1.0, 1.0]),
            "node 0 is outside 1..3",
        ),
        (
            model.set_supplies(&[1, 2], &[1.0, nan]),
            "node 2: supply NaN is not finite",
        ),
        (
            model.add_nodes(2, Some(&[1.0, f64::INFINITY])),
            "node 5: supply inf is not finite",
        ),
        (
            model.add_nodes(1 << 31, None),
            "2147483651 nodes are more than the limit of 500000000",
        ),
        (
            model.add_arcs(&[1, 1], &[2, 4], None, None, &[1.0; 2]),
            "arc 5: head 4 is outside 1..3",
        ),
        (
            model.set_start(None, Some(&[0.0])),
            "potential has 1 entries, not 3",
        ),
        (model.set_basis(&[]), "basis has 0 entries, not 3"),
    ];
    for (result, wanted) in refusals {
        assert_eq!(complaint(result), wanted);
    }
    assert_eq!(
        (arcs_of(&model), &model.store.supply[..]),
        (before, &[0.4, 0.0, -0.4][..])
    );
    assert!((model.objective().unwrap() - 0.11).abs() < 1e-15);
    solve(&mut model, "");
    assert!((model.objective().unwrap() - 0.11).abs() < 1e-15);
}

#[test]
fn every_edit_makes_the_getters_fail_until_the_next_solve() {
    let edits: [fn(&mut Model<i64>) -> _; 6] = [
        |model| model.set_costs(&[1], &[2]),
        |model| model.set_bounds(&[1], None, Some(&[2])),
        |model| model.set_supplies(&[1, 3], &[2, -2]),
        |model| model.set_open(&[1], false),
        |model| model.add_nodes(1, None),
        |model| model.add_arcs(&[1], &[3], None, None, &[0]),
    ];
    for edit in edits {
        let mut model = triangle();
        model.potentials().unwrap();
        edit(&mut model).unwrap();
        let wanted =
            "the model has no solution: it has not been solved since it was loaded or edited";
        assert_eq!(complaint(model.objective()), wanted);
        assert_eq!(complaint(model.flows()), wanted);
        assert_eq!(complaint(model.potentials()), wanted);
        assert_eq!(complaint(model.reduced_costs()), wanted);
        assert_eq!(complaint(model.basis()), wanted);
        assert_eq!(complaint(model.cost_ranges()), wanted);
        assert!(model.statistics().is_err());
    }
}

#[test]
fn the_last_optimum_outlives_solves_that_have_none() {
    struct Cancel;
    impl Observer for Cancel {
        fn progress(&mut self, _: &'static str, _: Duration) -> ControlFlow<()> {
            ControlFlow::Break(())
        }
    }
    let mut model = triangle::<i64>();
    assert_eq!(
        complaint(model.cut()),
        "the model has no proof of infeasibility: it has an optimum"
    );
    model.set_open(&[3], false).unwrap();
    solve(&mut model, "");
    assert_eq!(model.cut().unwrap(), [1]);
    assert_eq!(
        complaint(model.flows()),
        "the model has no solution: it is infeasible"
    );
    model.set_open(&[3], true).unwrap();
    model.add_arcs(&[2], &[2], None, None, &[-1]).unwrap();
    solve(&mut model, "");
    assert_eq!(model.cycle().unwrap(), [4]);
    model.solve_observed(&options(""), &mut Cancel).unwrap();
    assert_eq!(
        complaint(model.flows()),
        "the model has no solution: its last solve was stopped"
    );
    assert!(model.cycle().is_err() && model.statistics().is_ok());
    model.retire().unwrap();
    assert!(model.last.unwrap().flows().eq([3, 3, 1]));
}

#[test]
fn refused_options_leave_the_solution() {
    let mut model = triangle::<i64>();
    assert!(model.solve(&options("pricing=dantzig")).is_err());
    assert!(model.flows().unwrap().eq([3, 3, 1]));
    solve(&mut model, "balance=surplus");
    assert_eq!(
        complaint(model.cost_ranges()),
        "cost ranges need a solve with balance=exact"
    );
}

#[test]
fn hints_that_are_not_numbers_cost_only_time() {
    let mut model = triangle::<f64>();
    let hint = [f64::NAN, f64::MAX, f64::MIN];
    model.set_start(Some(&hint), Some(&hint)).unwrap();
    solve(&mut model, "");
    assert!((model.objective().unwrap() - 0.11).abs() < 1e-15);
}

#[test]
fn threads_share_the_getters_and_pass_the_model_on() {
    let model = triangle::<i64>();
    std::thread::scope(|scope| {
        for _ in 0..4 {
            scope.spawn(|| assert_eq!(model.potentials().unwrap(), [5, 1, 0]));
        }
    });
    std::thread::spawn(move || drop(model)).join().unwrap();
}

#[test]
fn small_edits_of_each_kind_are_mended() {
    fn mended<T: Sample>() {
        let mut model = triangle::<T>();
        let edits: [fn(&mut Model<T>) -> _; 5] = [
            |model| model.set_costs(&[1], &[T::units(2)]),
            |model| model.set_bounds(&[1], None, Some(&[T::units(2)])),
            |model| model.set_supplies(&[1, 3], &[T::units(5), T::units(-5)]),
            |model| model.add_arcs(&[1], &[2], None, None, &[T::units(3)]),
            |model| model.close_arcs(&[1]),
        ];
        for edit in edits {
            edit(&mut model).unwrap();
            assert_eq!(solve(&mut model, ""), &ModelOutcome::Optimal);
            assert_eq!(model.statistics().unwrap().method(), "out-of-kilter");
        }
        let changed = model.changed_flows().unwrap();
        assert!(changed.iter().map(|change| change.0).eq([1, 4]));
    }
    mended::<i32>();
    mended::<i64>();
    mended::<f64>();
}

#[test]
fn a_solve_without_time_names_no_method() {
    let mut model = triangle::<i64>();
    for hint in [None, Some(&[5, 1, 0][..])] {
        if hint.is_some() {
            model.set_start(None, hint).unwrap();
        }
        solve(&mut model, "time-limit=0");
        assert_eq!(model.statistics().unwrap().method(), "none");
    }
}
