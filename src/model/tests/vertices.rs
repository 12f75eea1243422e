//! Bases from optima that lie deep inside the optimal face, on both sides.

use super::mirror::{Mirror, Sample};
use super::{audit, seeds, solve};
use crate::base::context::{Context, Unobserved};
use crate::base::error::Halt;
use crate::base::options::Options;
use crate::model::basis::move_to_vertex;
use crate::model::store::ArcData;
use crate::model::{ArcState, Model, ModelOutcome, outside_a_solve};
use crate::number::amount::Amount;
use crate::problem::outcome::{Solution, SparseFlow};
use rand::rngs::SmallRng;
use rand::{Rng, SeedableRng};

/// Draws flows and potentials, and then a problem that they solve. A share of the arcs is free.
fn planted<T: Sample>(
    nodes: usize,
    ends: impl Iterator<Item = (usize, usize)>,
    free_share: f64,
    random: &mut SmallRng,
) -> (Mirror<T>, Solution<T::Value>) {
    let potential: Vec<i64> = (0..nodes).map(|_| random.random_range(0..30)).collect();
    let mut mirror = Mirror::without_arcs(0, vec![0; nodes]);
    let mut flow = SparseFlow::new(0);
    for (tail, head) in ends {
        let amount = random.random_range(-2..10);
        let (mut below, mut above) = (random.random_range(1..9), random.random_range(1..9));
        let mut reduced = 0;
        if !random.random_bool(free_share) {
            reduced = random.random_range(-5..=5);
            *(if reduced < 0 { &mut above } else { &mut below }) = 0;
        }
        flow.push(mirror.arcs.len(), T::units(amount).to_value())
            .unwrap();
        mirror.supply[tail] += amount;
        mirror.supply[head] -= amount;
        mirror.arcs.push(ArcData {
            tail: tail as i32,
            head: head as i32,
            lower: T::units(amount - below),
            upper: if above > 6 {
                T::UNLIMITED
            } else {
                T::units(amount + above)
            },
            cost: T::units(reduced + potential[tail] - potential[head]),
        });
    }
    flow.arcs = mirror.arcs.len();
    let terms = flow
        .carried()
        .map(|(arc, amount)| (amount, mirror.arcs[arc].cost.to_value()));
    let solution = Solution {
        objective: Amount::sum_of_products(terms),
        flow,
        potential: potential
            .into_iter()
            .map(|units| T::units(units).to_value())
            .collect(),
        left: Default::default(),
    };
    (mirror, solution)
}

/// The model as it would be had a solve found this optimum.
fn solved_as<T: Sample>(mirror: &Mirror<T>, mut solution: Solution<T::Value>) -> Model<T> {
    let mut model = mirror.load();
    outside_a_solve(|context| move_to_vertex(&model.store.network(), &mut solution, context))
        .unwrap();
    (model.last, model.ending) = (Some(solution), Some(ModelOutcome::Optimal));
    model
}

fn inner_optima_give_bases<T: Sample>() {
    for seed in seeds(150) {
        let mut random = SmallRng::seed_from_u64(seed);
        let nodes = random.random_range(1..=16);
        let ends: Vec<_> = (0..random.random_range(0..=4 * nodes))
            .map(|_| (random.random_range(0..nodes), random.random_range(0..nodes)))
            .collect();
        let free_share = [0.0, 0.3, 0.9][seed as usize % 3];
        let (mirror, solution) = planted::<T>(nodes, ends.into_iter(), free_share, &mut random);
        let model = solved_as(&mirror, solution);
        mirror.with_network(|whole| audit::outcome(&model, whole, &Options::default()));
        assert!(audit::basis(&model), "seed {seed}");
        audit::ranges(&model);
    }
}

#[test]
fn inner_integer_optima_give_bases() {
    inner_optima_give_bases::<i64>();
}

#[test]
fn inner_real_optima_give_bases() {
    inner_optima_give_bases::<f64>();
}

/// Every cycle and every tree path here is long, so work along them would be quadratic.
fn ring_with_chords(free_share: f64) -> (Mirror<i32>, Solution<i128>) {
    const NODES: usize = 20_000;
    let ring = (0..NODES).map(|node| (node, (node + 1) % NODES));
    let chords = (0..NODES / 2).map(|node| (node, NODES - 1 - node));
    planted(
        NODES,
        ring.chain(chords),
        free_share,
        &mut SmallRng::seed_from_u64(1),
    )
}

#[test]
fn long_cycles_give_a_basis_and_ranges() {
    for free_share in [0.0, 1.0] {
        let (mirror, solution) = ring_with_chords(free_share);
        let objective = solution.objective;
        let model = solved_as(&mirror, solution);
        assert_eq!(model.objective(), Ok(objective));
        assert!(audit::basis(&model));
        let mut ranges = model.cost_ranges().unwrap().zip(&mirror.arcs);
        assert!(ranges.all(|((lowest, highest), arc)| (lowest..=highest).contains(&arc.cost)));
    }
}

#[test]
fn the_move_to_a_vertex_heeds_the_time_limit() {
    let (mirror, mut solution) = ring_with_chords(1.0);
    let (options, mut observer) = (super::options("time-limit=0"), Unobserved);
    let mut context = Context::new(&options, &mut observer);
    let result = mirror.with_network(|whole| move_to_vertex(whole, &mut solution, &mut context));
    assert_eq!(result, Err(Halt::Stopped));
}

#[test]
fn potentials_that_fit_64_bits_are_not_lost_to_the_basis() {
    let mut mirror = Mirror::<i64>::without_arcs(0, vec![0; 5]);
    let step = |tail| ArcData {
        tail,
        head: tail + 1,
        lower: 0,
        upper: 1,
        cost: i64::MAX,
    };
    mirror.arcs.extend((0..4).map(step));
    let mut model = mirror.load();
    solve(&mut model, "");
    assert!(
        model
            .basic_potentials()
            .unwrap()
            .iter()
            .all(|&value| i64::try_from(value).is_ok())
    );
    assert!(!audit::basis(&model));
}

#[test]
fn a_basis_as_a_hint_restores_its_flows_and_potentials() {
    let mut random = SmallRng::seed_from_u64(2);
    let ends = (0..200).map(|arc| (arc % 40, arc * arc % 37));
    let (mirror, solution) = planted::<i64>(40, ends, 0.3, &mut random);
    let model = solved_as(&mirror, solution);
    let states: Vec<ArcState> = model.basis().unwrap().collect();
    let mut other = mirror.load();
    other.set_basis(&states).unwrap();
    let start = other.hint.as_ref().unwrap().as_start();
    assert!(start.flow.unwrap().dense().eq(model.flows().unwrap()));
    let (given, wanted) = (start.potential.unwrap(), model.basic_potentials().unwrap());
    assert!((0..40).all(|node| given[node] - given[0] == wanted[node] - wanted[0]));
}

#[test]
fn a_real_flow_stays_where_a_vertex_would_miss_the_tolerance() {
    let free = |tail, head| ArcData {
        tail,
        head,
        lower: 0.0,
        upper: f64::INFINITY,
        cost: 0.0,
    };
    let mut mirror = Mirror::without_arcs(0, vec![1, -1]);
    mirror.arcs.extend([free(0, 1), free(1, 0)]);
    let mut flow = SparseFlow::new(2);
    flow.push(0, 1e12 + 0.1).and(flow.push(1, 1e12)).unwrap();
    let solution = Solution {
        flow,
        potential: vec![0.0; 2],
        objective: 0.0,
        left: Default::default(),
    };
    let model = solved_as(&mirror, solution);
    mirror.with_network(|whole| audit::outcome(&model, whole, &Options::default()));
    assert!(matches!(
        model.basis().err(),
        Some(crate::Error::Overflow(_))
    ));
}

#[test]
fn a_flow_that_fits_is_not_moved_to_a_vertex_that_does_not() {
    const BILLION: i32 = 1_000_000_000;
    let mut mirror = Mirror::without_arcs(0, vec![BILLION.into(), (-BILLION).into()]);
    let mut flow = SparseFlow::new(2);
    for (tail, upper, amount) in [(0, i32::MAX, 2 * BILLION), (1, BILLION / 2 * 3, BILLION)] {
        flow.push(mirror.arcs.len(), amount.into()).unwrap();
        mirror.arcs.push(ArcData {
            tail,
            head: 1 - tail,
            lower: 0,
            upper,
            cost: 0,
        });
    }
    let solution = Solution {
        flow,
        potential: vec![0, 0],
        objective: Default::default(),
        left: Default::default(),
    };
    let model = solved_as(&mirror, solution);
    assert!(model.flows().unwrap().all(|flow| flow <= i32::MAX.into()));
}
