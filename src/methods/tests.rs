//! Every method stops at a budget, and every method finishes from what another hands over.

use super::pseudoflow::tests::drawn;
use super::{
    Method, bit_scaling, cost_scaling, interior_point, primal_dual, relaxation, shortest_path,
    simplex,
};
use crate::base::context::{Context, Unobserved};
use crate::base::options::Options;
use crate::graph::{Budget, Progress, Verdict};
use rand::SeedableRng;
use rand::rngs::SmallRng;

const METHODS: [Method<i32>; 7] = [
    primal_dual::solve,
    simplex::solve,
    cost_scaling::solve,
    relaxation::solve,
    shortest_path::solve,
    bit_scaling::solve,
    interior_point::solve,
];

#[test]
fn any_method_finishes_what_any_other_hands_over() {
    let random = &mut SmallRng::seed_from_u64(2);
    let (options, observer) = (Options::default(), &mut Unobserved);
    let context = &mut Context::new(&options, observer);
    for (index, first) in METHODS.into_iter().enumerate() {
        let (problem, _) = drawn(random);
        let before = context.work();
        first(&problem, None, &mut Budget::unlimited(), context).unwrap();
        let whole = context.work() - before;
        for (second, work) in METHODS.into_iter().zip([0, whole / 8, whole / 3].repeat(3)) {
            let budget = &mut Budget::of(work, context);
            let Ok(Progress::Unfinished(start)) = first(&problem, None, budget, context) else {
                panic!("method {index} did not stop at {work} of {whole}");
            };
            let range = 0..=4 * problem.path_bound();
            assert!(start.potential.iter().all(|price| range.contains(price)));
            let end = second(&problem, Some(start), &mut Budget::unlimited(), context);
            let Ok(Progress::Finished(Verdict::Optimal(point))) = end else {
                panic!("no optimum from the start of method {index}");
            };
            problem.verify(&point, context).unwrap();
        }
    }
}
