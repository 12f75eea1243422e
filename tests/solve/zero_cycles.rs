//! Flow round a cycle that costs nothing never makes an answer overflow the caller's type.

use crate::draw::for_each_seed;
use crate::problem::Problem;
use crate::variants::ALGORITHMS;
use rand::Rng;
use rand::seq::IndexedRandom;

const UNLIMITED: i32 = i32::MAX;

#[test]
fn flows_fit_if_they_can() {
    const NODES: usize = 5;
    for_each_seed(10, |random| {
        let height: [i32; NODES] = std::array::from_fn(|_| random.random_range(0..4));
        let mut problem = Problem::new(&[1, 0, 0, 0, -1], &[(1, 5, 0, 1, 10)]);
        for _ in 0..10 {
            let [tail, head] = [(); 2].map(|()| random.random_range(0..NODES));
            // No cycle is negative, so some optimum carries at most one unit on each arc.
            let cost = height[tail] - height[head] + i32::from(random.random_ratio(1, 3));
            let upper = *[5, UNLIMITED - 1, UNLIMITED].choose(random).unwrap();
            problem.add((tail as i32 + 1, head as i32 + 1, 0, upper, cost));
        }
        for algorithm in ALGORITHMS.iter() {
            for extra in ["", "balance=partial", "column-generation=on"] {
                let options = format!("{algorithm} {extra}");
                let most = problem.optimum(&options).flows().max();
                assert!(most <= Some(i32::MAX.into()), "{options}\n{problem}");
            }
        }
    });
}

#[test]
fn flows_are_split_where_only_that_fits() {
    const HALF: i32 = 2_000_000_000;
    let mut problem = Problem::new(&[HALF, HALF, -HALF, -HALF], &[]);
    for (tail, head) in [(1, 2), (2, 3), (3, 4)] {
        problem.add((tail, head, 7, UNLIMITED, 1));
    }
    let most = |problem: &Problem<i32>, options| problem.optimum(options).flows().max().unwrap();
    let mut doubled = problem.clone();
    doubled.add((2, 3, -3, UNLIMITED, 1));
    for algorithm in ALGORITHMS.iter() {
        assert_eq!(most(&problem, algorithm), 2 * i128::from(HALF));
        assert!(most(&doubled, algorithm) <= i32::MAX.into());
    }
}
