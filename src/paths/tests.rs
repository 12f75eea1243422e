use super::*;
use rand::rngs::SmallRng;
use rand::{Rng, SeedableRng};
use std::collections::HashSet;

/// A flow that owns its arrays, with nodes from 1.
struct Owned<V> {
    nodes: usize,
    tail: Vec<i32>,
    head: Vec<i32>,
    amount: Vec<V>,
}

impl<V: Value> Owned<V> {
    fn new(nodes: usize, arcs: &[(i32, i32, V)]) -> Self {
        Owned {
            nodes,
            tail: arcs.iter().map(|arc| arc.0).collect(),
            head: arcs.iter().map(|arc| arc.1).collect(),
            amount: arcs.iter().map(|arc| arc.2).collect(),
        }
    }

    fn with<'a>(&'a self, supply: Option<&'a [V]>) -> NetworkFlow<'a, V> {
        NetworkFlow {
            nodes: self.nodes,
            base: 1,
            tail: &self.tail,
            head: &self.head,
            flow: &self.amount,
            supply,
        }
    }

    fn listed(&self, supply: Option<&[V]>) -> Vec<(V, Vec<i32>)> {
        let found = paths(&self.with(supply)).unwrap();
        found
            .iter()
            .map(|path| (path.amount, path.nodes.to_vec()))
            .collect()
    }

    fn refusal(&self, supply: Option<&[V]>) -> String {
        paths(&self.with(supply)).unwrap_err().to_string()
    }

    /// Checks that each path is simple and follows the flow, and adds them up on the arcs.
    fn added_up(&self, found: &Paths<V>) -> Vec<V> {
        let zero = V::default();
        let mut sum = vec![zero; self.tail.len()];
        for path in found.iter() {
            assert!(path.amount > zero);
            let distinct: HashSet<_> = path.nodes.iter().collect();
            assert_eq!(
                distinct.len() + usize::from(path.is_cycle()),
                path.nodes.len()
            );
            for (&arc, ends) in path.arcs.iter().zip(path.nodes.windows(2)) {
                let arc = arc as usize - 1;
                let (tail, head) = (self.tail[arc], self.head[arc]);
                let is_forward = self.amount[arc] > zero;
                assert_eq!(
                    ends,
                    if is_forward {
                        [tail, head]
                    } else {
                        [head, tail]
                    }
                );
                sum[arc] = sum[arc]
                    + if is_forward {
                        path.amount
                    } else {
                        -path.amount
                    };
            }
        }
        assert!(found.iter().is_sorted_by_key(|path| path.is_cycle()));
        assert!(found.iter().len() <= self.nodes + self.tail.len());
        sum
    }
}

#[test]
fn any_integer_flow_is_the_sum_of_its_paths_and_cycles() {
    let mut random = SmallRng::seed_from_u64(1);
    for round in 0..500 {
        let nodes = random.random_range(1..30);
        let most = [1, 9, 1 << 90][round % 3];
        let arcs: Vec<(i32, i32, i128)> = (0..random.random_range(0..120))
            .map(|_| {
                let [tail, head] = [(); 2].map(|()| random.random_range(1..=nodes));
                (tail, head, random.random_range(-most / 3..=most))
            })
            .collect();
        let mut supply = vec![0; nodes as usize];
        for &(tail, head, amount) in &arcs {
            supply[tail as usize - 1] += amount;
            supply[head as usize - 1] -= amount;
        }
        let flow = Owned::new(nodes as usize, &arcs);
        let found = paths(&flow.with(Some(&supply))).unwrap();
        assert_eq!(flow.added_up(&found), flow.amount);
        for path in found.iter().filter(|path| !path.is_cycle()) {
            let [source, sink] = [0, path.arcs.len()].map(|place| path.nodes[place] as usize - 1);
            assert!(supply[source] > 0 && supply[sink] < 0);
        }
    }
}

#[test]
fn rounded_flows_add_up_and_run_only_from_source_to_sink() {
    let mut random = SmallRng::seed_from_u64(2);
    for _ in 0..200 {
        const NODES: i32 = 12;
        let mut arcs: Vec<(i32, i32, f64)> = (0..NODES * NODES)
            .map(|pair| (pair / NODES + 1, pair % NODES + 1, 0.0))
            .collect();
        for _ in 0..30 {
            let (amount, mut node) = (random.random::<f64>() + 0.01, 1);
            while node != NODES {
                let next = random.random_range(2..=NODES);
                arcs[((node - 1) * NODES + next - 1) as usize].2 += amount;
                node = next;
            }
        }
        let flow = Owned::new(NODES as usize, &arcs);
        let found = paths(&flow.with(None)).unwrap();
        for (sum, amount) in flow.added_up(&found).iter().zip(&flow.amount) {
            assert!((sum - amount).abs() < 1e-11, "{sum} against {amount}");
        }
        for path in found.iter() {
            assert!(path.amount > 1e-13, "{path:?}");
            assert!(path.is_cycle() || (path.nodes[0], path.nodes[path.arcs.len()]) == (1, NODES));
        }
    }
}

#[test]
fn decimals_and_extremes_come_back_as_they_were_given() {
    let fork = |whole, one, other| Owned::new(4, &[(1, 2, whole), (2, 3, one), (2, 4, other)]);
    for [whole, one, other] in [
        [0.3, 0.1, 0.2],
        [1e15 + 1.0, 1e15, 1.0],
        [1.5e-323, 5e-324, 1e-323],
        [f64::MAX, f64::MAX / 2.0, f64::MAX / 2.0],
    ] {
        let expected = [(one, vec![1, 2, 3]), (other, vec![1, 2, 4])];
        assert_eq!(fork(whole, one, other).listed(None), expected);
    }
}

#[test]
fn the_supplies_tell_a_leak_from_a_sink() {
    let leaky = Owned::new(3, &[(1, 2, 1.0), (2, 3, 0.9999999999)]);
    assert_eq!(leaky.listed(None).len(), 2);
    assert_eq!(
        leaky.listed(Some(&[1.0, 0.0, -1.0])),
        [(0.9999999999, vec![1, 2, 3])]
    );
    assert_eq!(
        Owned::new(3, &[(1, 2, 1.0), (2, 3, 0.9)]).refusal(Some(&[1.0, 0.0, -1.0])),
        "node 2: outflow minus inflow is -0.1, but the supply is 0"
    );
}

#[test]
fn cycles_come_last_and_start_at_their_lowest_node() {
    let arcs = [(1, 3, 2), (3, 2, 5), (2, 3, 5), (3, 4, 2), (4, 4, -7)];
    let expected = [(2, vec![1, 3, 4]), (5, vec![2, 3, 2]), (7, vec![4, 4])];
    assert_eq!(Owned::<i128>::new(4, &arcs).listed(None), expected);
}

#[test]
fn a_malformed_flow_is_refused_with_its_place() {
    let one = |head, amount: i128| Owned::new(2, &[(1, head, amount)]);
    assert_eq!(one(3, 1).refusal(None), "arc 1: head 3 is outside 1..2");
    assert_eq!(one(2, 1).refusal(Some(&[1])), "supply has 1 entries, not 2");
    assert!(
        one(2, i128::MIN)
            .refusal(None)
            .ends_with("has more than 96 bits")
    );
    assert!(
        one(2, 5)
            .refusal(Some(&[4, -5]))
            .starts_with("node 1: outflow minus inflow is 5")
    );
    assert_eq!(one(2, 3).listed(Some(&[4, -5])), [(3, vec![1, 2])]);
    let real = |amount| Owned::new(2, &[(1, 2, amount)]);
    assert_eq!(
        real(f64::NAN).refusal(None),
        "arc 1: flow NaN is not finite"
    );
    assert_eq!(
        real(1.0).refusal(Some(&[1.0, f64::NEG_INFINITY])),
        "node 2: supply -inf is not finite"
    );
}

/// Starting again after each cycle would take quadratic time on the chain.
#[test]
fn the_work_follows_the_size_of_the_result() {
    const LENGTH: i32 = 20_000;
    let chain = (1..LENGTH).flat_map(|node| [(node, node, 1), (node, node + 1, 1)]);
    let star = (2..=LENGTH).map(|leaf| (1, leaf, 1));
    for arcs in [chain.collect::<Vec<(i32, i32, i128)>>(), star.collect()] {
        let flow = Owned::new(LENGTH as usize, &arcs);
        let (options, mut observer) = (Options::default(), Unobserved);
        let mut context = Context::new(&options, &mut observer);
        let found = split(&flow.with(None), &mut context).unwrap();
        assert_eq!(flow.added_up(&found), flow.amount);
        assert!(context.work() < 20 * LENGTH as u64, "{}", context.work());
    }
}
