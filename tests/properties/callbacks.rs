//! Most arcs behind a callback that offers all its negative arcs, or each node's best new one.

use crate::instance::{Answer, Instance, Kind, PlainArc, Recipe};
use mcflow::{Model, Offers};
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
    let sign = if recipe.maximize { -1.0 } else { 1.0 };
    let price = |potential: &[T::Value], offers: &mut Offers<T>| {
        let mut best = vec![(0.0, None); potential.len()];
        for arc in &hidden {
            let (tail, head) = (arc.tail as usize, arc.head as usize);
            let reduced = sign * T::reduced(arc.cost, potential[tail], potential[head]);
            // A cost that is zero up to rounding must not take the place of a better arc.
            let noise = 1e-13 * (T::real(potential[tail]).abs() + T::real(potential[head]).abs());
            let is_negative = reduced
                < if T::of(0.5) == T::of(0.0) {
                    0.0
                } else {
                    -noise
                };
            if !is_negative || offers.is_stored(arc.tail, arc.head, arc.upper, arc.cost) {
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
    let ending = model
        .solve_priced(&recipe.options(""), None, price)
        .cloned();

    let mut whole = start.clone();
    for number in start.tail.len()..model.arcs() {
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
    hidden
        .iter()
        .filter(|arc| seen.insert(key(arc)))
        .for_each(|&arc| whole.push(arc));
    whole.judge(
        &recipe,
        ending.map(|ending| Answer::of(&model, ending, whole.tail.len())),
    );
}
