//! Bit scaling takes the costs in the base that it is given.

use crate::interior::count;
use crate::problem::Problem;

#[test]
fn the_base_sets_the_digits_and_bounds_the_maximum_flows() {
    let arcs = [(1, 2, 0, 3, 700), (2, 3, 0, 3, 1), (1, 3, 0, 9, 1000)];
    let problem = Problem::<i64>::new(&[4, 0, -4], &arcs);
    for max_flow in ["auto", "push-relabel", "mkm"] {
        for (base, digits) in [(2, 10), (4, 5), (10, 4), (1001, 1)] {
            let options = format!("algorithm=bit-scaling digit-base={base} max-flow={max_flow}");
            let answer = mcflow::solve(&problem.network(), &options.parse().unwrap()).unwrap();
            assert_eq!(count(&answer.statistics, "digits"), digits, "{options}");
            let calls = count(&answer.statistics, "max-flow-calls");
            assert!(
                (2..=1 + digits * (base - 1) * 3).contains(&calls),
                "{options}"
            );
        }
    }
}
