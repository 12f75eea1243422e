//! Seeded random problems that are hard on arithmetic and on ties.

use crate::problem::Problem;
use rand::rngs::SmallRng;
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};

/// Runs `test` with one generator for each seed, on `1 / rarity` of the usual count.
pub fn for_each_seed(rarity: u64, mut test: impl FnMut(&mut SmallRng)) {
    struct Seed(u64);
    impl Drop for Seed {
        fn drop(&mut self) {
            if std::thread::panicking() {
                eprintln!("c replay with MCFLOW_SEED={} MCFLOW_PROBLEMS=1", self.0);
            }
        }
    }
    let setting =
        |name, default: u64| std::env::var(name).map_or(default, |text| text.parse().unwrap());
    let (first, count) = (setting("MCFLOW_SEED", 0), setting("MCFLOW_PROBLEMS", 1000));
    for seed in (first..first + count.div_ceil(rarity)).map(Seed) {
        test(&mut SmallRng::seed_from_u64(seed.0));
    }
}

/// How large the numbers of one kind are in one problem.
#[derive(Clone, Copy)]
pub enum Spread {
    UpTo(i64),
    /// Any number of bits up to this one.
    Bits(u32),
    /// Mostly small, and otherwise next to a power of two where a width ends.
    Edges,
}

impl Spread {
    pub fn tame(random: &mut SmallRng) -> Spread {
        Spread::UpTo(*[1, 3, 10, 1000].choose(random).unwrap())
    }

    pub fn any(random: &mut SmallRng) -> Spread {
        match random.random_range(0..8) {
            0 => Spread::Edges,
            1 => Spread::Bits(random.random_range(8..=63)),
            2 => Spread::UpTo(i64::MAX >> random.random_range(0..45)),
            3 => Spread::UpTo(i64::MAX >> [0, 4, 10, 32, 34].choose(random).unwrap()),
            _ => Spread::tame(random),
        }
    }

    fn magnitude(self, random: &mut SmallRng) -> i64 {
        match self {
            Spread::UpTo(most) => random.random_range(0..=most),
            Spread::Bits(bits) => {
                random.random_range(0..=i64::MAX >> (63 - bits)) >> random.random_range(0..bits)
            }
            Spread::Edges if random.random() => random.random_range(0..4),
            Spread::Edges => {
                let bits = [30, 31, 32, 53, 61, 62, 63, 63].choose(random).unwrap();
                (i64::MAX >> (63 - bits)).saturating_add(random.random_range(-2..=2))
            }
        }
    }

    /// Negative with the given chance, down to `i64::MIN`.
    fn signed(self, negative: f64, random: &mut SmallRng) -> i64 {
        let magnitude = self.magnitude(random);
        if random.random_bool(negative) {
            -1 - magnitude
        } else {
            magnitude
        }
    }
}

/// Up to 8 nodes.
pub fn small(random: &mut SmallRng, spread: fn(&mut SmallRng) -> Spread) -> Problem<i64> {
    let nodes = random.random_range(0..=8);
    let arcs = random.random_range(0..=3 * nodes);
    problem(nodes, arcs, random, spread)
}

/// Up to 300 nodes if sparse, and up to 40 if dense.
pub fn medium(random: &mut SmallRng, spread: fn(&mut SmallRng) -> Spread) -> Problem<i64> {
    let (most_nodes, most_degree) = *[(30, 6), (40, 40), (100, 8), (300, 4)]
        .choose(random)
        .unwrap();
    let nodes = random.random_range(9..=most_nodes);
    let arcs = random.random_range(nodes..=most_degree * nodes);
    problem(nodes, arcs, random, spread)
}

/// Enough arcs for `auto` to weigh its methods.
pub fn large(random: &mut SmallRng, spread: fn(&mut SmallRng) -> Spread) -> Problem<i64> {
    let nodes = random.random_range(200..=800);
    problem(nodes, random.random_range(3000..=4000), random, spread)
}

/// Enough arcs, in all and for each node, that column generation may start unasked.
pub fn dense(random: &mut SmallRng, spread: fn(&mut SmallRng) -> Spread) -> Problem<i64> {
    let nodes = random.random_range(20..=300);
    problem(nodes, random.random_range(10_000..=12_000), random, spread)
}

/// Trees that hang from a small core, with up to three arcs either way between neighbours.
pub fn branching(random: &mut SmallRng, spread: fn(&mut SmallRng) -> Spread) -> Problem<i64> {
    const NODES: i32 = 3000;
    let core = random.random_range(1..=1000);
    let reach = *[1, 5, NODES].choose(random).unwrap();
    let mut arcs = Vec::from_iter((0..3 * core).map(|_| ends(0, core, random)));
    let most_between = random.random_range(1..=3);
    for node in core + 1..=NODES {
        let parent = random.random_range((node - reach).max(1)..node);
        for _ in 0..random.random_range(1..=most_between) {
            arcs.push(*[(node, parent), (parent, node)].choose(random).unwrap());
        }
    }
    planted(NODES, &arcs, random, spread)
}

/// One source and one sink, each with many arcs. At times nearly all costs are zero.
pub fn two_terminals(random: &mut SmallRng, spread: fn(&mut SmallRng) -> Spread) -> Problem<i64> {
    const NODES: i32 = 900;
    let (amounts, costs) = (spread(random), spread(random));
    let (shape, is_free) = (random.random_range(0..3), random.random_ratio(1, 5));
    let mut problem = Problem::new(&[0; NODES as usize], &[]);
    for arc in 0..4000 {
        let (tail, head) = match ends(shape, NODES, random) {
            (_, head) if arc % 20 == 0 => (1, head),
            (tail, _) if arc % 20 == 1 => (tail, NODES),
            ends => ends,
        };
        let cost = if is_free { 0 } else { costs.magnitude(random) };
        problem.add((tail, head, 0, amounts.magnitude(random), cost));
    }
    let parts = *[1, 60, 200, 100_000].choose(random).unwrap();
    let supply = (0..parts).fold(1i64, |sum, _| sum.saturating_add(amounts.magnitude(random)));
    shift_supply(&mut problem, 1, NODES, supply);
    if random.random() {
        problem.add((1, NODES, 0, i64::MAX, if is_free { 1 } else { 1 << 20 }));
    }
    problem
}

/// A cubic lattice in which every node ships to another. It is the kind that cost scaling wins.
pub fn cube(random: &mut SmallRng) -> Problem<i64> {
    const SIDE: i32 = 14;
    const NODES: i32 = SIDE * SIDE * SIDE;
    let mut problem = Problem::new(&[0; NODES as usize], &[]);
    for node in 1..=NODES {
        for step in [1, SIDE, SIDE * SIDE] {
            if (node - 1) / step % SIDE + 1 < SIDE {
                for (tail, head) in [(node, node + step), (node + step, node)] {
                    let upper = random.random_range(100..400);
                    problem.add((tail, head, 0, upper, random.random_range(1..1000)));
                }
            }
        }
        let other = random.random_range(1..=NODES);
        shift_supply(&mut problem, node, other, random.random_range(1..100));
    }
    problem
}

pub fn mostly_small(random: &mut SmallRng, spread: fn(&mut SmallRng) -> Spread) -> Problem<i64> {
    if random.random_ratio(1, 30) {
        medium(random, spread)
    } else {
        small(random, spread)
    }
}

pub fn problem(
    nodes: i32,
    arcs: i32,
    random: &mut SmallRng,
    spread: fn(&mut SmallRng) -> Spread,
) -> Problem<i64> {
    let shape = random.random_range(0..4);
    let arcs = Vec::from_iter((0..arcs).map(|_| ends(shape, nodes, random)));
    planted(nodes, &arcs, random, spread)
}

/// Supplies come from a planted flow, so the problem is feasible unless it is spoilt afterwards.
fn planted(
    nodes: i32,
    arcs: &[(i32, i32)],
    random: &mut SmallRng,
    spread: fn(&mut SmallRng) -> Spread,
) -> Problem<i64> {
    let (amounts, costs) = (spread(random), spread(random));
    let mut chance = |choices: &[f64]| *choices.choose(random).unwrap();
    let negative = chance(&[0.0, 0.0, 0.1, 0.5]);
    let unlimited = chance(&[0.0, 0.0, 0.2, 0.5, 1.0]);
    let bounded_below = chance(&[0.0, 0.0, 0.3]);
    let carrying = chance(&[0.0, 0.1, 0.3, 0.5, 0.5, 1.0]);
    let mut problem = Problem::new(&vec![0i64; nodes as usize], &[]);
    for &(tail, head) in arcs {
        let (mut lower, mut flow) = (0, 0);
        if random.random_bool(bounded_below) {
            lower = amounts.signed(0.5, random);
            flow = lower;
        }
        if random.random_bool(carrying) {
            flow = flow.saturating_add(amounts.magnitude(random));
        }
        if !shift_supply(&mut problem, tail, head, flow) {
            (lower, flow) = (lower.min(0), 0);
        }
        let upper = match random.random_range(0..3) {
            _ if random.random_bool(unlimited) => i64::MAX,
            0 => flow,
            _ => flow.saturating_add(amounts.magnitude(random)),
        };
        problem.add((tail, head, lower, upper, costs.signed(negative, random)));
    }
    if nodes > 0 && random.random_bool(0.25) {
        let (from, to) = ends(0, nodes, random);
        let amount = amounts.magnitude(random).max(1);
        if random.random_bool(0.8) {
            shift_supply(&mut problem, from, to, amount);
        } else {
            problem.supply[from as usize - 1] = amounts.signed(0.5, random);
        }
    }
    problem
}

/// An arc of a bipartite graph, of a long thin one, or between any two nodes.
fn ends(shape: u32, nodes: i32, random: &mut SmallRng) -> (i32, i32) {
    let tail = random.random_range(1..=nodes);
    match shape {
        1 => ((tail + 1) / 2, random.random_range(nodes / 2 + 1..=nodes)),
        2 => (tail, (tail + random.random_range(-2..=3)).clamp(1, nodes)),
        _ => (tail, random.random_range(1..=nodes)),
    }
}

/// Asks for `amount` more to go from one node to the other, unless a supply would overflow.
fn shift_supply(problem: &mut Problem<i64>, from: i32, to: i32, amount: i64) -> bool {
    let (from, to) = (from as usize - 1, to as usize - 1);
    let shifted = problem.supply[from]
        .checked_add(amount)
        .zip(problem.supply[to].checked_sub(amount));
    if let Some(supplies) = shifted.filter(|_| from != to) {
        (problem.supply[from], problem.supply[to]) = supplies;
    }
    shifted.is_some()
}
