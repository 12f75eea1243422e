//! Random edits between solves, some of which are stopped, have no optimum or run out of memory.

use crate::allocator::refusing;
use crate::instance::{Answer, Instance, Kind, PlainArc, Recipe, faint};
use mcflow::{Error, Model, ModelOutcome};
use rand::rngs::SmallRng;
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};

/// A model, and plain arrays that take the same edits.
struct Walk<'a, T: Kind> {
    recipe: &'a Recipe,
    random: SmallRng,
    model: Model<T>,
    plain: Instance<T>,
    /// The flow of the last optimum.
    flow: Vec<T::Value>,
}

pub fn edited<T: Kind>(recipe: &Recipe) {
    let plain = Instance::<T>::new(recipe);
    let mut walk = Walk {
        recipe,
        random: SmallRng::seed_from_u64(recipe.seed.into()),
        model: Model::load(&plain.network()).unwrap(),
        plain,
        flow: Vec::new(),
    };
    let mut sound = walk.plain.clone();
    for _ in 0..(6000 / sound.supply.len()).clamp(4, 16) {
        if walk.solve() {
            sound = walk.plain.clone();
        } else if walk.random.random_bool(0.7) {
            walk.go_back_to(&sound);
        }
        let edits = *[1, 1, 3, 10, sound.supply.len() / 8]
            .choose(&mut walk.random)
            .unwrap();
        let kinds = walk.random.random_range(1..=10);
        (0..edits).for_each(|_| walk.edit(kinds));
    }
}

impl<T: Kind> Walk<'_, T> {
    /// An edit that runs out of memory changes nothing, and so is simply made again.
    fn apply(&mut self, edit: impl Fn(&mut Model<T>) -> Result<(), Error>) {
        if let Err(error) = refusing(self.random.random_range(0..3), || edit(&mut self.model)) {
            assert_eq!(error, Error::Memory);
            edit(&mut self.model).unwrap();
        }
    }

    fn set_arc(&mut self, arc: usize, lower: T, upper: T, cost: T) {
        (
            self.plain.lower[arc],
            self.plain.upper[arc],
            self.plain.cost[arc],
        ) = (lower, upper, cost);
        self.apply(|model| model.set_bounds(&[arc as i64], Some(&[lower]), Some(&[upper])));
        self.apply(|model| model.set_costs(&[arc as i64], &[cost]));
        self.apply(|model| model.reopen_arcs(&[arc as i64]));
    }

    fn set_supply(&mut self, node: usize, supply: T) {
        self.plain.supply[node] = supply;
        self.apply(|model| model.set_supplies(&[node as i32], &[supply]));
    }

    fn add_arc(&mut self, tail: i32, head: i32, upper: T, cost: T) {
        let lower = T::of(0.0);
        self.plain.push(PlainArc {
            tail,
            head,
            lower,
            upper,
            cost,
        });
        self.apply(|model| model.add_arcs(&[tail], &[head], None, Some(&[upper]), &[cost]));
    }

    fn go_back_to(&mut self, sound: &Instance<T>) {
        let (zero, mut wanted) = (T::of(0.0), sound.arcs());
        for (number, arc) in self.plain.clone().arcs().enumerate() {
            let old = wanted.next().unwrap_or(PlainArc {
                lower: zero,
                upper: zero,
                ..arc
            });
            if old != arc {
                self.set_arc(number, old.lower, old.upper, old.cost);
            }
        }
        for node in 0..self.plain.supply.len() {
            let old = sound.supply.get(node).copied().unwrap_or(zero);
            if old != self.plain.supply[node] {
                self.set_supply(node, old);
            }
        }
    }

    fn edit(&mut self, kinds: u32) {
        let (random, zero) = (&mut self.random, T::of(0.0));
        let flow_on = |arc: usize| self.flow.get(arc).map_or(0.0, |&flow| T::real(flow));
        let draws: [usize; 12] =
            std::array::from_fn(|_| random.random_range(0..self.plain.tail.len()));
        let arc = draws
            .into_iter()
            .find(|&arc| flow_on(arc) != 0.0)
            .unwrap_or(draws[0]);
        let PlainArc {
            tail,
            head,
            lower,
            upper,
            cost,
        } = self.plain.arcs().nth(arc).unwrap();
        let (new_cost, share) = (self.recipe.cost::<T>(random), random.random::<f64>());
        let part = T::of((flow_on(arc) * share).min(1e8 * T::DECADES));
        let other = random.random_range(0..self.plain.supply.len() as i32);
        match random.random_range(0..kinds) {
            0 => self.set_arc(arc, lower, upper, T::of(cost.as_real() * (0.5 + share))),
            1 => self.set_arc(arc, lower, upper, T::of(new_cost * (share - 0.03))),
            2 => {
                // Less flow on an arc, with the supplies that make that feasible.
                for (node, change) in [(tail as usize, zero - part), (head as usize, part)] {
                    self.set_supply(node, self.plain.supply[node] + change);
                }
            }
            3 if part.as_real() < 0.0 => self.set_arc(arc, part, zero, cost),
            3 => self.set_arc(arc, zero, part, cost),
            4 => self.set_arc(
                arc,
                if share < 0.5 { zero - part } else { part },
                T::UNLIMITED,
                cost,
            ),
            5 => {
                (self.plain.lower[arc], self.plain.upper[arc]) = (zero, zero);
                self.apply(|model| model.close_arcs(&[arc as i64]));
            }
            6 => self.add_arc(tail, other, T::UNLIMITED, T::of(new_cost * (share - 0.05))),
            7 => {
                let node = self.plain.supply.len() as i32;
                self.plain.supply.push(part);
                self.apply(|model| model.add_nodes(1, Some(&[part])));
                self.set_supply(tail as usize, self.plain.supply[tail as usize] - part);
                self.add_arc(node, head, T::UNLIMITED, T::of(new_cost));
            }
            8 => {
                // A cycle of one or two arcs that gains very little a unit, and takes very many.
                let gain = T::of(-new_cost * faint(random));
                let room = if share < 0.3 {
                    T::UNLIMITED
                } else {
                    T::of(T::BIG_M.sqrt())
                };
                let mut turn = tail;
                if random.random() {
                    turn = self.plain.supply.len() as i32;
                    self.plain.supply.push(zero);
                    self.apply(|model| model.add_nodes(1, None));
                    self.add_arc(turn, tail, room, zero);
                }
                self.add_arc(tail, turn, room, gain);
            }
            _ => {
                let noise = |_| T::of(random.random_range(0.0..100.0)).to_value();
                let potential: Vec<_> = (0..self.plain.supply.len()).map(noise).collect();
                self.apply(|model| model.set_start(None, Some(&potential)));
            }
        }
    }

    /// Gives whether there is an optimum.
    fn solve(&mut self) -> bool {
        let (limit, nth) = match self.random.random_range(0..4) {
            0 => (
                format!("time-limit={}", 1e-3 * self.random.random::<f64>()),
                0,
            ),
            1 => (String::new(), 1 << self.random.random_range(0..6)),
            _ => Default::default(),
        };
        let options = self.recipe.options(&limit);
        let mut ending = refusing(nth, || self.model.solve(&options)).cloned();
        if matches!(ending, Ok(ModelOutcome::Stopped) | Err(Error::Memory)) {
            self.edit(6);
            ending = self.model.solve(&self.recipe.options("")).cloned();
        }
        let (is_optimal, arcs) = (ending == Ok(ModelOutcome::Optimal), self.plain.tail.len());
        self.plain.judge(
            self.recipe,
            ending.map(|ending| Answer::of(&self.model, ending, arcs)),
        );
        if is_optimal {
            let (zero, flow) = (
                T::of(0.0).to_value(),
                Vec::from_iter(self.model.flows().unwrap()),
            );
            self.flow.resize(arcs, zero);
            let listed = |base: &[T::Value]| {
                let differing = (0..arcs).filter(|&arc| T::real(flow[arc]) != T::real(base[arc]));
                Vec::from_iter(differing.map(|arc| format!("({arc}, {:?})", flow[arc])))
            };
            let shown =
                |list: Vec<_>| Vec::from_iter(list.iter().map(|entry| format!("{entry:?}")));
            assert_eq!(
                shown(self.model.changed_flows().unwrap()),
                listed(&self.flow)
            );
            assert_eq!(
                shown(self.model.used_flows().unwrap()),
                listed(&vec![zero; arcs])
            );
            // Only a vertex has a basis.
            assert!(T::of(0.5) != T::of(0.0) || self.model.basis().is_ok());
            self.flow = flow;
        }
        is_optimal
    }
}
