//! Most arcs behind a callback that offers all its negative arcs, or each node's best new one.
//! The model is solved, and then edited and solved again.

use crate::instance::{Answer, Instance, Kind, PlainArc, Recipe};
use mcflow::{Model, Offers};
use rand::rngs::SmallRng;
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use std::collections::HashSet;
use std::ops::ControlFlow;

pub fn priced<T: Kind>(recipe: &Recipe) {
    let mut recipe = recipe.clone();
    if recipe.balance == "partial" {
        recipe.balance = "exact";
    }
    let all = Instance::<T>::new(&recipe);
    let key = |arc: &PlainArc<T>| format!("{arc:?}");
    let (mut start, mut hidden) = (Instance::without_arcs(all.supply.clone()), Vec::new());
    for (number, arc) in all.arcs().enumerate() {
        if arc.lower != T::of(0.0) || number % 16 < recipe.seed as usize % 3 {
            start.push(arc);
        } else {
            hidden.push(arc);
        }
    }
    if recipe.has_hub {
        let hub = start.supply.len() as i32;
        start.supply.push(T::of(0.0));
        for (tail, head) in (0..hub).flat_map(|node| [(node, hub), (hub, node)]) {
            let (lower, upper, cost) = (T::of(0.0), T::UNLIMITED, recipe.big_m());
            start.push(PlainArc {
                tail,
                head,
                lower,
                upper,
                cost,
            });
        }
    }
    let sign = if recipe.maximize { -1.0 } else { 1.0 };
    let price = |potential: &[T::Value], offers: &mut Offers<T>| {
        let mut best = vec![(0.0, None); potential.len()];
        for arc in &hidden {
            let (tail, head) = (arc.tail as usize, arc.head as usize);
            let reduced = sign * T::reduced(arc.cost, potential[tail], potential[head]);
            if reduced >= 0.0 || offers.is_stored(arc.tail, arc.head, arc.upper, arc.cost) {
                continue;
            } else if recipe.seed.is_multiple_of(2) {
                let _ = offers.offer(&[arc.tail], &[arc.head], Some(&[arc.upper]), &[arc.cost])?;
            } else if reduced < best[tail].0 {
                best[tail] = (reduced, Some(arc));
            }
        }
        for arc in best.into_iter().filter_map(|best| best.1) {
            let _ = offers.offer(&[arc.tail], &[arc.head], Some(&[arc.upper]), &[arc.cost])?;
        }
        Ok(ControlFlow::Continue(()))
    };
    let mut model = Model::load(&start.network()).unwrap();
    let random = &mut SmallRng::seed_from_u64(recipe.seed.into());
    let (mut supply, mut closed) = (start.supply, Vec::new());
    for _ in 0..3 {
        let ending = model
            .solve_priced(&recipe.options(""), None, price)
            .cloned();
        let mut whole = Instance::without_arcs(supply.clone());
        for number in 0..model.arcs() {
            let arc = model.arc(number as i64).unwrap();
            whole.push(PlainArc {
                tail: arc.tail,
                head: arc.head,
                lower: arc.lower,
                upper: arc.upper,
                cost: arc.cost,
            });
        }
        let mut seen: HashSet<_> = whole.arcs().map(|arc| key(&arc)).collect();
        for &arc in hidden.iter().filter(|arc| seen.insert(key(arc))) {
            whole.push(arc);
        }
        for &arc in &closed {
            (whole.lower[arc], whole.upper[arc]) = (T::of(0.0), T::of(0.0));
        }
        let answer = ending.map(|ending| Answer::of(&model, ending, whole.tail.len()));
        whole.judge(&recipe, answer);

        let used = model.used_flows().unwrap_or_default();
        for &(number, flow) in used.choose_multiple(random, 4) {
            let (arc, share) = (model.arc(number).unwrap(), random.random::<f64>());
            match random.random_range(0..4) {
                0 => {
                    closed.push(number as usize);
                    model.close_arcs(&[number]).unwrap();
                }
                1 => {
                    let part = T::of(T::real(flow) * share);
                    for (node, change) in [(arc.tail, T::of(0.0) - part), (arc.head, part)] {
                        let supply = &mut supply[node as usize];
                        *supply = *supply + change;
                        model.set_supplies(&[node], &[*supply]).unwrap();
                    }
                }
                // The callback's arc at the old cost is then no longer stored.
                _ => {
                    let cost = T::of(recipe.cost::<T>(random));
                    model.set_costs(&[number], &[cost]).unwrap();
                }
            }
        }
    }
}
