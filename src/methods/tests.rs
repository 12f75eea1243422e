//! Every method stops at a budget, and every method finishes from what another hands over.

use super::pseudoflow::tests::drawn;
use super::{
    Method, bit_scaling, cost_scaling, interior_point, max_flow, primal_dual, relaxation,
    shortest_path, simplex,
};
use crate::base::context::{Context, Unobserved};
use crate::base::options::Options;
use crate::graph::{Budget, Problem, Progress, Verdict};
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

/// Once the path is used, each of its nodes can adopt its neighbour.
#[test]
fn a_maximum_flow_along_one_path_takes_linear_work() {
    const NODES: u32 = 20_000;
    let mut supply = vec![0; NODES as usize];
    (supply[0], supply[NODES as usize - 1]) = (5, -5);
    let mut problem = Problem::<i32>::without_arcs(supply, NODES as usize).unwrap();
    (1..NODES).for_each(|node| problem.add_arc([node - 1, node], 9, 1));
    let (options, observer) = (Options::default(), &mut Unobserved);
    let context = &mut Context::new(&options, observer);
    assert!(
        max_flow::of_supplies(&problem, context)
            .unwrap()
            .is_balanced()
    );
    assert!(
        context.work() < 100 * u64::from(NODES),
        "{}",
        context.work()
    );
}
