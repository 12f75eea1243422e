//! Maximum flows against the general solver, with their proofs.

use mcflow::{
    MaxFlow, MaxFlowAnswer, MaxFlowNetwork, MaxFlowOutcome, Network, Number, Options, Outcome,
};
use rand::rngs::SmallRng;
use rand::{Rng, SeedableRng};

const NO_LIMIT: i64 = i64::MAX;

/// The source is node 0, and the sink node 1.
#[derive(Debug, Default)]
struct Graph {
    nodes: usize,
    tail: Vec<i32>,
    head: Vec<i32>,
    upper: Vec<i64>,
}

impl Graph {
    fn of(nodes: usize, arcs: &[(usize, usize, i64)]) -> Self {
        Graph {
            nodes,
            tail: arcs.iter().map(|arc| arc.0 as i32).collect(),
            head: arcs.iter().map(|arc| arc.1 as i32).collect(),
            upper: arcs.iter().map(|arc| arc.2).collect(),
        }
    }

    /// With loops, parallel and opposite arcs, and arcs into the source. Short arcs make long paths.
    fn drawn(random: &mut SmallRng, nodes: usize, capacity: fn(&mut SmallRng) -> i64) -> Self {
        let reach = [3, 12, nodes][random.random_range(0..3)];
        let (opposite, terminal) = (random.random_bool(0.5), random.random_bool(0.5));
        let mut arcs = Vec::new();
        for _ in 0..random.random_range(0..5 * nodes) {
            let tail = random.random_range(0..nodes);
            let head = (tail + random.random_range(0..=reach)) % nodes;
            arcs.push((tail, head, capacity(random)));
            if opposite && random.random_bool(0.9) {
                arcs.push((head, tail, capacity(random)));
            }
            if terminal && random.random_bool(0.3) {
                let is_fed = (2 * tail < nodes) ^ random.random_bool(0.05);
                let (tail, head) = if is_fed { (0, tail) } else { (tail, 1) };
                arcs.push((tail, head, capacity(random)));
            }
        }
        Graph::of(nodes, &arcs)
    }

    fn answer<T: Number>(&self, upper: &[T], options: &str) -> MaxFlowAnswer<T> {
        let network = MaxFlowNetwork {
            nodes: self.nodes,
            base: 0,
            tail: &self.tail,
            head: &self.head,
            upper,
            source: 0,
            sink: 1,
        };
        let answer = mcflow::max_flow(&network, &options.parse().unwrap());
        answer.unwrap_or_else(|error| panic!("{error}: {self:?} {upper:?}"))
    }

    fn outcome<T: Number>(&self, upper: &[T], options: &str) -> MaxFlowOutcome<T> {
        self.answer(upper, options).outcome
    }

    fn maximum<T: Number>(&self, upper: &[T]) -> MaxFlow<T> {
        match self.outcome(upper, "") {
            MaxFlowOutcome::Optimal(found) => found,
            other => panic!("{other:?}"),
        }
    }

    /// By the simplex method, with a return arc. `None` if it is unbounded.
    fn general_value(&self) -> Option<i128> {
        let mut cost = vec![0; self.tail.len()];
        cost.push(-1);
        let network = Network {
            nodes: self.nodes,
            base: 0,
            tail: &[&self.tail[..], &[1]].concat(),
            head: &[&self.head[..], &[0]].concat(),
            lower: None,
            upper: Some(&[&self.upper[..], &[NO_LIMIT]].concat()),
            cost: &cost,
            supply: None,
        };
        let options: Options = "algorithm=simplex".parse().unwrap();
        match mcflow::solve(&network, &options).unwrap().outcome {
            Outcome::Optimal(solution) => solution.flows().last(),
            _ => None,
        }
    }

    /// Checks the flow, and that the source side is just what the source still reaches.
    fn check<T: Number<Value = i128>>(&self, found: &MaxFlow<T>) {
        let mut outflow = vec![0; self.nodes];
        let mut onward = vec![Vec::new(); self.nodes];
        for (arc, flow) in found.flows().enumerate() {
            let (tail, head) = (self.tail[arc] as usize, self.head[arc] as usize);
            let upper = Some(self.upper[arc]).filter(|&upper| upper != NO_LIMIT);
            let upper = upper.map_or(i128::MAX, i128::from);
            assert!((0..=upper).contains(&flow));
            outflow[tail] += flow;
            outflow[head] -= flow;
            onward[tail].extend((flow < upper).then_some(head));
            onward[head].extend((flow > 0).then_some(tail));
        }
        assert_eq!(outflow[..2], [found.value(), -found.value()]);
        assert!(outflow[2..].iter().all(|&outflow| outflow == 0));
        let (mut is_reached, mut stack) = (vec![false; self.nodes], vec![0]);
        while let Some(node) = stack.pop() {
            if !std::mem::replace(&mut is_reached[node], true) {
                stack.extend(&onward[node]);
            }
        }
        assert_eq!(found.is_source_side(), is_reached);
        assert!(!is_reached[1]);
    }

    fn compare(&self, options: &str) {
        match (self.outcome(&self.upper, options), self.general_value()) {
            (MaxFlowOutcome::Optimal(found), Some(value)) => {
                assert_eq!(found.value(), value, "{self:?}");
                self.check(&found);
            }
            (MaxFlowOutcome::Unbounded(path), None) => {
                let end = path.members.iter().fold(0, |node, &arc| {
                    let arc = arc as usize;
                    assert_eq!((self.tail[arc], self.upper[arc]), (node, NO_LIMIT));
                    self.head[arc]
                });
                assert_eq!(end, 1);
            }
            other => panic!("{other:?}: {self:?}"),
        }
    }
}

fn small(random: &mut SmallRng) -> i64 {
    random.random_range(0..4)
}

fn varied(random: &mut SmallRng) -> i64 {
    random.random_range(0..1000)
}

fn hostile(random: &mut SmallRng) -> i64 {
    let edges = [1, 1 << 30, 1 << 31, 1 << 58, 1 << 62, NO_LIMIT, NO_LIMIT];
    edges[random.random_range(0..edges.len())] - random.random_range(0..2)
}

#[test]
fn values_equal_the_general_solvers_and_the_side_is_the_smallest() {
    let random = &mut SmallRng::seed_from_u64(1);
    for round in 0..900 {
        let nodes = random.random_range(2..if round % 25 == 0 { 1500 } else { 25 });
        Graph::drawn(random, nodes, [small, varied, hostile][round % 3]).compare("");
    }
}

#[test]
fn the_methods_that_follow_the_forests_find_the_same_cut() {
    let random = &mut SmallRng::seed_from_u64(8);
    for (width, counter) in [(12, "pseudoflow-rounds"), (150, "global-relabels")].repeat(4) {
        // Narrow layers make long paths, and wide ones are dense.
        let (layers, degree) = if width < 100 { (100, 3) } else { (3, 110) };
        let node = |layer: usize, place: usize| 2 + layer * width + place;
        let mut arcs = Vec::new();
        for place in 0..width {
            arcs.push((0, node(0, place), degree * varied(random)));
            arcs.push((node(layers - 1, place), 1, degree * varied(random)));
            for layer in (1..layers).flat_map(|layer| [layer].repeat(degree as usize)) {
                let head = node(layer, random.random_range(0..width));
                arcs.push((node(layer - 1, place), head, varied(random)));
            }
        }
        let graph = Graph::of(node(layers, 0), &arcs);
        let answer = graph.answer(&graph.upper, "");
        assert!(
            answer.statistics.counts().any(|count| count.0 == counter),
            "{counter}"
        );
        graph.check(&graph.maximum(&graph.upper));
    }
}

#[test]
fn a_named_method_finds_the_same_cut_under_its_own_name() {
    let random = &mut SmallRng::seed_from_u64(2);
    let names = Options::table()[0].values();
    for name in names.split('|') {
        let options = format!("algorithm={name}");
        for round in 0..30 {
            Graph::drawn(random, 12, [small, varied, hostile][round % 3]).compare(&options);
        }
        let network = MaxFlowNetwork {
            nodes: 2,
            base: 1,
            tail: &[1],
            head: &[2],
            upper: &[7],
            source: 1,
            sink: 2,
        };
        let answer = mcflow::max_flow(&network, &options.parse().unwrap()).unwrap();
        assert_eq!(answer.statistics.method(), name.replace("auto", "max-flow"));
    }
}

#[test]
fn other_types_and_units_give_the_same_cut() {
    let random = &mut SmallRng::seed_from_u64(3);
    for round in 0..300 {
        let graph = Graph::drawn(random, 30, [small, varied][round % 2]);
        let exact = graph.maximum(&graph.upper);
        let narrow: Vec<i32> = graph.upper.iter().map(|&upper| upper as i32).collect();
        graph.check(&graph.maximum(&narrow));
        for divisor in [1.0, 10.0, 1e9, 2f64.powi(-900), 2f64.powi(1023)] {
            let upper: Vec<f64> = graph.upper.iter().map(|&it| it as f64 / divisor).collect();
            let found = graph.maximum(&upper);
            assert_eq!(found.value(), exact.value() as f64 / divisor);
            assert_eq!(found.is_source_side(), exact.is_source_side());
        }
    }
}

#[test]
fn doubles_of_any_range_keep_the_tolerance() {
    let random = &mut SmallRng::seed_from_u64(4);
    for round in 0..1000 {
        let graph = Graph::drawn(random, 8, small);
        let decades = [1.0, 8.0, 30.0, 300.0][round % 4];
        let mut capacity = |&kind: &i64| match kind {
            0 => f64::INFINITY,
            _ => 10f64.powf(random.random_range(-decades..decades)),
        };
        let upper: Vec<f64> = graph.upper.iter().map(&mut capacity).collect();
        let cut = |set: usize| {
            let leaves = |&arc: &usize| set >> graph.tail[arc] & !(set >> graph.head[arc]) & 1 == 1;
            (0..upper.len())
                .filter(leaves)
                .map(|arc| upper[arc])
                .sum::<f64>()
        };
        let least = (0..64)
            .map(|set| cut(set << 2 | 1))
            .fold(f64::INFINITY, f64::min);
        match graph.outcome(&upper, "") {
            MaxFlowOutcome::Optimal(found) => {
                assert!(
                    (found.value() - least).abs() <= 1e-9 * least,
                    "{found:?} {least}"
                );
                assert!(
                    found
                        .flows()
                        .zip(&upper)
                        .all(|(flow, &upper)| flow <= upper)
                );
            }
            _ => assert_eq!(least, f64::INFINITY),
        }
    }
}

#[test]
fn large_whole_doubles_are_exact() {
    let graph = Graph::of(3, &[(0, 2, 0), (2, 1, 0)]);
    let found = graph.maximum(&[4e15 + 1.0, 4e15]);
    assert_eq!(found.value(), 4e15);
    assert_eq!(found.is_source_side(), [true, false, true]);
}

#[test]
fn a_flow_passes_the_type_only_where_it_must() {
    let most = NO_LIMIT - 1;
    let mut arcs = vec![(0, 2, most), (0, 2, most), (2, 1, NO_LIMIT)];
    let graph = Graph::of(3, &arcs);
    assert_eq!(
        graph.maximum(&graph.upper).flows().last(),
        Some(2 * i128::from(most))
    );
    arcs.push((2, 1, NO_LIMIT));
    let graph = Graph::of(3, &arcs);
    assert!(
        graph
            .maximum(&graph.upper)
            .flows()
            .all(|flow| flow <= NO_LIMIT.into())
    );
}

/// A minimum-cost flow problem.
struct Costed {
    graph: Graph,
    cost: Vec<i64>,
    supply: Vec<i64>,
}

impl Costed {
    fn add(&mut self, tail: i32, head: i32, upper: i64, cost: i64) {
        self.graph.tail.push(tail);
        self.graph.head.push(head);
        self.graph.upper.push(upper);
        self.cost.push(cost);
    }

    /// The objective, if there is one, and the methods that ran.
    fn solve(&self, options: &str) -> (Option<i64>, String) {
        let network = Network {
            nodes: self.graph.nodes,
            base: 0,
            tail: &self.graph.tail,
            head: &self.graph.head,
            lower: None,
            upper: Some(&self.graph.upper),
            cost: &self.cost,
            supply: Some(&self.supply),
        };
        let answer = mcflow::solve(&network, &options.parse().unwrap()).unwrap();
        let objective = match answer.outcome {
            Outcome::Optimal(solution) => solution.objective().to_i64(),
            _ => None,
        };
        (objective, answer.statistics.method())
    }

    /// The methods that `auto` took to agree with the simplex method.
    fn methods(&self) -> String {
        let (objective, methods) = self.solve("");
        assert_eq!(objective, self.solve("algorithm=simplex").0, "{methods}");
        methods
    }
}

/// Large enough for `auto` to look at. The source and the sink have no arcs against the stream.
fn free_network(random: &mut SmallRng) -> Costed {
    let nodes = 600;
    let mut arcs = Vec::new();
    for node in 2..nodes {
        arcs.push(if node % 2 == 0 {
            (0, node, 9)
        } else {
            (node, 1, 9)
        });
        for _ in 0..5 {
            arcs.push((node, random.random_range(2..nodes), 1 + small(random)));
        }
    }
    Costed {
        graph: Graph::of(nodes, &arcs),
        cost: vec![0; arcs.len()],
        supply: vec![0; nodes],
    }
}

#[test]
fn auto_recognises_each_way_to_write_a_maximum_flow() {
    let random = &mut SmallRng::seed_from_u64(5);
    for (round, way) in (0..8).cycle().take(24).enumerate() {
        let mut it = free_network(random);
        // The last ones are dense enough for column generation.
        for _ in 0..round / 21 * 14_000 {
            it.add(
                random.random_range(2..600),
                random.random_range(2..600),
                1,
                0,
            );
        }
        for arc in 0..it.cost.len() {
            let (is_first, is_last) = (it.graph.tail[arc] == 0, it.graph.head[arc] == 1);
            it.cost[arc] = match way {
                2 | 4 => -i64::from(is_first),
                3 => -3 * i64::from(is_last),
                5 => 2 * i64::from(is_first) + 3 * i64::from(is_last),
                _ => 0,
            };
            if way == 4 && is_last {
                it.graph.head[arc] = 0;
            }
        }
        if round % 2 == 0 {
            it.add(2, 4, 1 << 40, 0);
        }
        // Penalty arcs that stay empty.
        if round % 3 == 0 {
            it.add(6, 9, 5, 1_000_000);
            it.add(0, 7, 5, 1_000_000);
        }
        match way {
            0 => it.add(1, 0, NO_LIMIT, -1),
            1 => it.add(0, 1, NO_LIMIT, 7),
            2 | 3 => it.add(1, 0, NO_LIMIT, 0),
            5 => it.add(1, 0, 1_000_000, -100),
            6 => it.add(1, 0, 100, -1),
            _ => {}
        }
        let amount = [0, 5000, 0, 0, 0, 0, 0, 100][way];
        it.supply[..2].copy_from_slice(&[amount, -amount]);
        assert_eq!(it.methods(), "max-flow", "way {way}");
    }
}

#[test]
fn what_is_nearly_a_maximum_flow_gets_its_own_optimum() {
    let random = &mut SmallRng::seed_from_u64(6);
    for _ in 0..60 {
        let mut it = free_network(random);
        let (first, last) = (random.random_range(-1..2), random.random_range(-1..2));
        for arc in 0..it.cost.len() {
            it.cost[arc] = first * i64::from(it.graph.tail[arc] == 0)
                + last * i64::from(it.graph.head[arc] == 1);
        }
        for _ in 0..random.random_range(0..6) {
            let ends = [
                (0, 1),
                (1, 0),
                (1, 0),
                (0, 1),
                (2, 0),
                (1, 3),
                (0, 5),
                (4, 7),
            ];
            let (tail, head) = ends[random.random_range(0..ends.len())];
            it.add(
                tail,
                head,
                random.random_range(1..3000),
                random.random_range(-4..4),
            );
        }
        let amount = random.random_range(-2000..4000i64).max(0);
        it.supply[..2].copy_from_slice(&[amount, -amount]);
        it.methods();
    }
}

#[test]
fn few_distinct_costs_take_a_few_maximum_flows() {
    let random = &mut SmallRng::seed_from_u64(7);
    let mut methods = Vec::new();
    for round in 0..40 {
        let mut it = free_network(random);
        let costs = [0..2, 1..2, -1..2, 0..12][round % 4].clone();
        it.cost.fill_with(|| random.random_range(costs.clone()));
        for _ in 0..[5, 300][round / 4 % 2] {
            it.supply[random.random_range(2..600)] += 1;
            it.supply[random.random_range(2..600)] -= 1;
        }
        methods.push(it.methods());
    }
    // A maximum flow finds the cut of those that are infeasible.
    let is_alone = |it: &&String| it.trim_end_matches("+max-flow") == "primal-dual";
    assert!(methods.iter().filter(is_alone).count() >= 20, "{methods:?}");
}
