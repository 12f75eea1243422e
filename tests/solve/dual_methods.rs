//! Relaxation and shortest paths on the shapes that are known to slow them or that random problems
//! seldom have.

use crate::draw::for_each_seed;
use crate::problem::{Problem, summary};
use rand::Rng;

const METHODS: [&str; 4] = [
    "algorithm=relaxation",
    "algorithm=relaxation auction=on",
    "algorithm=shortest-path",
    "algorithm=shortest-path capacity-scaling=on",
];

/// The sum of all the method's counts.
fn operations(problem: &Problem<i64>, options: &str) -> u64 {
    let answer = problem.proved_answer(options);
    answer.statistics.counts().map(|(_, count)| count).sum()
}

/// After Zadeh (1973): each new pair of nodes doubles the number of shortest paths.
fn zadeh(pairs: i32) -> Problem<i64> {
    let (source, sink) = (2 * pairs + 1, 2 * pairs + 2);
    let mut problem = Problem::new(&vec![0; sink as usize], &[]);
    let mut total = 0;
    for left in 1..=pairs {
        let (entering, leaving) = match left {
            1 => (1, 2),
            2 => (3, 2),
            _ => (5 << (left - 3), 5 << (left - 3)),
        };
        total += entering;
        problem.add((source, left, 0, entering, 0));
        problem.add((pairs + left, sink, 0, leaving, 0));
        for right in (1..=pairs).filter(|&right| right != left || right == 1) {
            problem.add((
                left,
                pairs + right,
                0,
                i64::MAX,
                (1 << (left.max(right) - 1)) - 1,
            ));
        }
    }
    problem.add((source, sink, 0, i64::MAX, 1 << (pairs + 2)));
    problem.supply[source as usize - 1] = total;
    problem.supply[sink as usize - 1] = -total;
    problem
}

#[test]
fn huge_capacities_take_few_operations() {
    let unscaled = "algorithm=shortest-path capacity-scaling=off";
    assert!(operations(&zadeh(14), unscaled) > 1 << 14);
    for options in METHODS {
        assert!(operations(&zadeh(40), options) < 100_000, "{options}");
    }
}

/// More bidders than cheap places, and a remote place for each.
#[test]
fn a_price_war_takes_few_operations() {
    const BIDDERS: i32 = 40;
    let supply = [[1; BIDDERS as usize], [-1; BIDDERS as usize]].concat();
    let mut problem = Problem::new(&supply, &[]);
    for bidder in 1..=BIDDERS {
        for place in 1..=BIDDERS {
            let remoteness = if place > BIDDERS - 3 { 1 << 45 } else { 0 };
            let cost = remoteness + i64::from((bidder * place + bidder / 7) % 5);
            problem.add((bidder, BIDDERS + place, 0, 1, cost));
        }
    }
    for options in METHODS {
        assert!(operations(&problem, options) < 20_000, "{options}");
    }
}

#[test]
fn the_hub_of_a_star_is_not_scanned_for_each_path() {
    const LEAVES: i32 = 2000;
    let mut problem = Problem::new(&[0], &[]);
    for leaf in 2..LEAVES + 2 {
        problem.supply.push(if leaf % 2 == 0 { 3 } else { -3 });
        problem.add((leaf, 1, 0, 9, i64::from(leaf % 97)));
        problem.add((1, leaf, 0, 9, i64::from(leaf % 89)));
    }
    for options in ["algorithm=relaxation", "algorithm=shortest-path"] {
        assert!(
            operations(&problem, options) < 10 * LEAVES as u64,
            "{options}"
        );
    }
}

/// Ties make orphans change parents and trails cross, and hubs gather what is left.
#[test]
fn hubs_and_equal_costs() {
    for_each_seed(20, |random| {
        let nodes = random.random_range(250..400);
        let mut problem = Problem::new(&vec![0; nodes as usize], &[]);
        let (hubs, top_cost) = (random.random_range(0..3), random.random_range(1..6));
        let least_cost = -random.random_range(0..2);
        for node in 1..=nodes {
            let others = [(); 3].map(|()| random.random_range(1..=nodes));
            for (other, is_outward) in others
                .into_iter()
                .chain(1..=hubs)
                .zip([true, false, true, false, true])
            {
                let (tail, head) = if is_outward {
                    (node, other)
                } else {
                    (other, node)
                };
                let capacity = random.random_range(1..9);
                problem.add((
                    tail,
                    head,
                    0,
                    capacity,
                    random.random_range(least_cost..=top_cost),
                ));
                let flow = random.random_range(0..=capacity);
                problem.supply[tail as usize - 1] += flow;
                problem.supply[head as usize - 1] -= flow;
            }
        }
        // This may leave it infeasible.
        let shift: i64 = random.random_range(0..12);
        problem.supply[10] += shift;
        problem.supply[11] -= shift;
        let expected = summary(&problem.proved("algorithm=simplex"));
        for options in METHODS {
            assert_eq!(summary(&problem.proved(options)), expected, "{options}");
        }
    });
}
