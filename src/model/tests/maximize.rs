//! Maximising costs is minimising their negatives, in everything that a model says.

use super::mirror::Mirror;
use super::{audit, options, seeds, solve};
use crate::model::{ArcState, ModelOutcome};
use rand::rngs::SmallRng;
use rand::{Rng, SeedableRng};

#[test]
fn a_dearest_flow_has_a_basis_and_ranges() {
    let mut optima = 0;
    for seed in seeds(200) {
        let random = &mut SmallRng::seed_from_u64(seed);
        let mut mirror = Mirror::<i64>::without_arcs(0, vec![0; 6]);
        mirror.arcs = (0..12).map(|_| mirror.random_arc(random)).collect();
        mirror.arcs.iter_mut().for_each(|arc| arc.cost = -arc.cost);
        let mut model = mirror.load();
        solve(&mut model, if seed % 2 == 0 { "maximize=on" } else { "" });
        mirror.arcs[0].cost = random.random_range(-5..5);
        model.set_costs(&[0], &[mirror.arcs[0].cost]).unwrap();
        let is_optimal = solve(&mut model, "maximize=on") == &ModelOutcome::Optimal;
        mirror.with_network(|whole| audit::outcome(&model, whole, &options("maximize=on")));
        if !is_optimal {
            continue;
        }
        optima += 1;
        let (states, potential) = (model.basis().unwrap(), model.basic_potentials().unwrap());
        for ((state, (lowest, highest)), arc) in
            states.zip(model.cost_ranges().unwrap()).zip(&mirror.arcs)
        {
            let tight = (potential[arc.tail as usize] - potential[arc.head as usize]) as i64;
            assert!(lowest <= arc.cost && arc.cost <= highest, "seed {seed}");
            let agrees = match state {
                ArcState::Basic => arc.cost == tight,
                ArcState::Lower => {
                    arc.cost <= tight && (arc.lower == arc.upper || highest == tight)
                }
                ArcState::Upper => arc.cost >= tight && (arc.lower == arc.upper || lowest == tight),
            };
            assert!(agrees, "seed {seed}: {arc:?} is {state:?}");
        }
    }
    assert!(optima >= 40, "{optima}");
}
