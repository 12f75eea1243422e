//! Random edits, hints and stops between solves, under every algorithm.

use super::mirror::{Mirror, Sample, arcs_of};
use super::{audit, every_algorithm, options, seeds, solve};
use crate::model::{ArcState, Model, ModelOutcome};
use rand::rngs::SmallRng;
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};

const SOLVES_PER_SEED: usize = 30;

/// A model and its mirror, which take the same edits.
struct Walk<T: Sample> {
    model: Model<T>,
    mirror: Mirror<T>,
    random: SmallRng,
    has_extremes: bool,
}

impl<T: Sample> Walk<T> {
    fn new(seed: u64) -> Self {
        let mut random = SmallRng::seed_from_u64(seed);
        let mirror = Mirror::without_arcs(
            random.random_range(0..=1),
            vec![0; random.random_range(1..=9)],
        );
        let mut walk = Walk {
            model: mirror.load(),
            mirror,
            random,
            has_extremes: seed % 4 == 3,
        };
        (0..3 * walk.model.nodes()).for_each(|_| walk.add_arc());
        walk
    }

    fn add_arc(&mut self) {
        let arc = self.mirror.random_arc(&mut self.random);
        let (lower, upper) = (Some(&[arc.lower][..]), Some(&[arc.upper][..]));
        self.model
            .add_arcs(&[arc.tail], &[arc.head], lower, upper, &[arc.cost])
            .unwrap();
        self.mirror.arcs.push(arc);
    }

    fn set_supply(&mut self, node: usize, units: i64) {
        self.mirror.supply[node] = units;
        self.model
            .set_supplies(&[node as i32 + self.mirror.base], &[T::units(units)])
            .unwrap();
    }

    fn edit(&mut self) {
        let arc = self.random.random_range(0..self.model.arcs());
        let number = [arc as i64 + i64::from(self.mirror.base)];
        let mut new = self.mirror.random_arc(&mut self.random);
        let old = &mut self.mirror.arcs[arc];
        match self.random.random_range(0..20) {
            0..=4 => {
                if self.has_extremes && self.random.random_bool(0.5) {
                    new.cost = *T::EXTREMES.choose(&mut self.random).unwrap();
                }
                old.cost = new.cost;
                self.model.set_costs(&number, &[new.cost]).unwrap();
            }
            5 | 6 => {
                (old.lower, old.upper) = (new.lower, new.upper);
                self.model
                    .set_bounds(&number, Some(&[new.lower]), Some(&[new.upper]))
                    .unwrap();
            }
            7 => {
                let result = self.model.set_bounds(&number, None, Some(&[new.upper]));
                assert_eq!(result.is_ok(), old.lower <= new.upper);
                old.upper = result.map_or(old.upper, |()| new.upper);
            }
            8 | 9 => {
                self.mirror.closed.push(arc);
                self.model.set_open(&number, false).unwrap();
            }
            10 | 11 => {
                let arc = self.mirror.closed.first().copied().unwrap_or(arc);
                self.mirror.closed.retain(|&closed| closed != arc);
                self.model
                    .set_open(&[arc as i64 + i64::from(self.mirror.base)], true)
                    .unwrap();
            }
            12 => {
                self.mirror.supply.push(0);
                self.model.add_nodes(1, None).unwrap();
                (0..3).for_each(|_| self.add_arc());
            }
            13 => self.add_arc(),
            14..=17 => self.edit_supplies(),
            _ => self.give_bad_hint(),
        }
    }

    /// Most of the time the supplies still sum to zero.
    fn edit_supplies(&mut self) {
        let nodes = self.model.nodes();
        let (node, other) = (
            self.random.random_range(0..nodes),
            self.random.random_range(0..nodes),
        );
        let units = self.random.random_range(-3..=3);
        self.set_supply(node, units);
        if self.random.random_bool(0.9) {
            let net: i64 = self.mirror.supply.iter().sum();
            self.set_supply(other, self.mirror.supply[other] - net);
        }
    }

    fn give_bad_hint(&mut self) {
        let (nodes, arcs, random) = (self.model.nodes(), self.model.arcs(), &mut self.random);
        let mut any = || match random.random_range(0..12) {
            0 => T::UNLIMITED,
            1 => *T::EXTREMES.choose(random).unwrap(),
            _ => T::units(random.random_range(-4..=8)),
        };
        let flow: Vec<_> = (0..arcs).map(|_| any()).collect();
        let potential: Vec<_> = (0..nodes).map(|_| any().to_value()).collect();
        let states = [ArcState::Lower, ArcState::Basic, ArcState::Upper];
        let basis: Vec<_> = (0..arcs).map(|_| *states.choose(random).unwrap()).collect();
        let result = match random.random_range(0..5) {
            4 => self.model.set_basis(&basis),
            parts => self.model.set_start(
                (parts & 1 == 1).then_some(&flow),
                (parts & 2 == 2).then_some(&potential),
            ),
        };
        result.unwrap();
    }

    /// Returns the place of the ending among optimal, infeasible and unbounded.
    fn solve_and_audit(&mut self, algorithm: &str) -> usize {
        if self.random.random_bool(0.1) {
            assert!(matches!(
                solve(&mut self.model, "time-limit=0"),
                ModelOutcome::Stopped
            ));
        }
        let balance = match self.random.random_range(0..12) {
            0 => "balance=surplus",
            1 => "balance=partial",
            _ => "",
        };
        let place = match solve(&mut self.model, &format!("{algorithm} {balance}")) {
            ModelOutcome::Optimal => 0,
            ModelOutcome::Infeasible(_) => 1,
            _ => 2,
        };
        assert_eq!(arcs_of(&self.model), self.mirror.arcs);
        self.mirror
            .with_network(|whole| audit::outcome(&self.model, whole, &options(balance)));
        if place == 0 {
            let spans = audit::basis(&self.model);
            if balance.is_empty() && !self.has_extremes {
                assert!(spans, "{:?}", self.mirror);
                audit::ranges(&self.model);
            }
        }
        place
    }
}

fn walk_under_every_algorithm<T: Sample>() {
    for algorithm in every_algorithm() {
        let mut endings = [0; 3];
        for seed in seeds(24) {
            let mut walk = Walk::<T>::new(seed);
            for _ in 0..SOLVES_PER_SEED {
                (0..walk.random.random_range(0..4)).for_each(|_| walk.edit());
                endings[walk.solve_and_audit(&algorithm)] += 1;
            }
        }
        assert!(
            endings.iter().all(|&count| count >= 20),
            "{algorithm}: {endings:?}"
        );
    }
}

#[test]
fn edited_i32_models_agree_with_a_fresh_solve() {
    walk_under_every_algorithm::<i32>();
}

#[test]
fn edited_i64_models_agree_with_a_fresh_solve() {
    walk_under_every_algorithm::<i64>();
}

#[test]
fn edited_f64_models_agree_with_a_fresh_solve() {
    walk_under_every_algorithm::<f64>();
}
