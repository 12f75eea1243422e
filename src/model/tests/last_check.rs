//! An answer that is spoilt at any of the model's stages is the internal error.

use super::contract::triangle;
use super::{SPOILT_STAGE, options, solve};
use crate::base::error::Error;
use crate::model::Model;
use std::ops::ControlFlow;

#[test]
fn a_spoilt_answer_is_caught_after_each_stage() {
    type Run = fn(&mut Model<i64>) -> Result<(), Error>;
    let stages: [(&str, Run); 4] = [
        ("vertex", |model| {
            model.solve(&options("algorithm=simplex")).map(drop)
        }),
        ("centre", |model| {
            let no_arcs = |_: &[i128], _: &mut crate::Offers<i64>| Ok(ControlFlow::Continue(()));
            model.solve_priced(&options(""), None, no_arcs).map(drop)
        }),
        ("hint", |model| {
            model.set_start(None, Some(&[5, 1, 0]))?;
            model.solve(&options("")).map(drop)
        }),
        ("basis", |model| model.basis().map(drop)),
    ];
    for (stage, run) in stages {
        assert_eq!(run(&mut triangle()), Ok(()), "{stage}");
        let mut model = triangle();
        SPOILT_STAGE.set(stage);
        let result = run(&mut model);
        SPOILT_STAGE.set("");
        assert!(
            matches!(result, Err(Error::Internal(_))),
            "{stage}: {result:?}"
        );
    }
}

#[test]
fn a_spoilt_mending_is_caught() {
    for fault in 0..3 {
        let mut model = triangle::<i64>();
        model.set_supplies(&[1, 3], &[5, -5]).unwrap();
        solve(&mut model, "");
        model.set_costs(&[1], &[9]).unwrap();
        let (kept, network) = (model.kept.as_mut().unwrap(), model.store.network());
        assert!(kept.holds_after(&network, fault) == (fault == 0), "{fault}");
    }
}
