//! Judging everything that a solved model says.

use super::mirror::Sample;
use crate::base::options::Algorithm;
use crate::model::{ArcState, Model, ModelOutcome};
use crate::number::amount::Amount;
use crate::{Claim, Judgement, Network, Options, Outcome};

/// The model ends as a fresh solve of `whole` does, and its proof holds there. `whole` may have
/// more arcs after the model's.
pub(super) fn outcome<T: Sample>(model: &Model<T>, whole: &Network<T>, balance: &Options) {
    let fresh = crate::solve(whole, balance).unwrap().outcome;
    let mut flow = Vec::new();
    let claim = match (model.ending.as_ref().unwrap(), fresh) {
        (ModelOutcome::Optimal, Outcome::Optimal(fresh)) => {
            flow.extend(model.flows().unwrap());
            flow.resize(whole.arcs(), Amount::ZERO);
            let terms = flow
                .iter()
                .copied()
                .zip(whole.cost)
                .chain(fresh.flows().zip(whole.cost));
            let sizes =
                terms.map(|(flow, cost)| flow.approximate() * cost.to_value().approximate());
            let objective = model.objective().unwrap();
            let is_same = T::agree(objective, fresh.objective(), sizes.map(f64::abs).sum());
            assert!(
                is_same,
                "{objective} is not {} in {whole:?}",
                fresh.objective()
            );
            let potential = Some(model.potentials().unwrap());
            Claim::Optimal {
                flow: &flow,
                potential,
                objective: Some(objective),
            }
        }
        (ModelOutcome::Infeasible(_), Outcome::Infeasible(_)) => {
            Claim::Infeasible(model.cut().unwrap())
        }
        (ModelOutcome::Unbounded(_), Outcome::Unbounded(_)) => {
            Claim::Unbounded(model.cycle().unwrap())
        }
        (ending, fresh) => panic!("{ending:?} is not {fresh:?} in {whole:?}"),
    };
    let judgement = crate::check(whole, claim, balance).unwrap();
    assert_eq!(judgement, Judgement::Holds, "{claim:?} in {whole:?}");
}

/// The basis is a forest that agrees with the flows, the potentials and the reduced costs.
/// Returns whether it spans the open arcs.
pub(super) fn basis<T: Sample>(model: &Model<T>) -> bool {
    let network = model.store.network();
    let states: Vec<_> = model.basis().unwrap().collect();
    let (potential, given) = (
        model.basic_potentials().unwrap(),
        model.potentials().unwrap(),
    );
    assert!(model.algorithm != Algorithm::Simplex || potential == given);
    let flow: Vec<_> = model.flows().unwrap().map(Amount::approximate).collect();
    let mut trees = crate::graph::sets::Sets::new(network.nodes).unwrap();
    for (arc, reduced) in model.reduced_costs().unwrap().enumerate() {
        let (tail, head) = network.ends(arc);
        let priced = |potential: &[T::Value]| {
            let terms = [
                network.cost[arc].to_value(),
                potential[tail],
                potential[head],
            ];
            let size: f64 = terms.iter().map(|term| term.approximate().abs()).sum();
            (
                terms[0] - terms[1] + terms[2],
                if T::Value::IS_EXACT { 0.0 } else { 1e-9 * size },
            )
        };
        let (wanted, noise) = priced(given);
        assert!((reduced - wanted).approximate().abs() <= noise);
        let (reduced, noise) = priced(potential);
        let (lower, upper) = (
            network.lower_of(arc),
            network.upper_of(arc).unwrap_or(T::UNLIMITED),
        );
        let is_at = |bound: T| (flow[arc] - bound.to_value().approximate()).abs() < 1e-12;
        let (reduced, is_open) = (reduced.approximate(), model.store.is_open(arc));
        let agrees = match states[arc] {
            ArcState::Basic => is_open && reduced.abs() <= noise && trees.join(tail, head),
            ArcState::Lower => is_at(lower) && (reduced >= -noise || !is_open),
            ArcState::Upper => is_open && is_at(upper) && reduced <= noise,
        };
        assert!(
            agrees,
            "arc {arc} of {states:?}, {flow:?}, {potential:?} in {network:?}"
        );
    }
    (0..network.arcs())
        .filter(|&arc| model.store.is_open(arc))
        .all(|arc| {
            let (tail, head) = network.ends(arc);
            trees.leader(tail) == trees.leader(head)
        })
}

/// A spanning basis is optimal at both ends of each range, and is not a unit beyond them.
/// The costs must be a few units each.
pub(super) fn ranges<T: Sample>(model: &Model<T>) {
    let network = model.store.network();
    let states: Vec<_> = model.basis().unwrap().collect();
    let real = |number: T| number.to_value().approximate();
    let (unit, far) = (real(T::units(1)), real(T::units(100_000)));
    for (arc, (lowest, highest)) in model.cost_ranges().unwrap().enumerate() {
        let holds_at = |cost: f64| {
            let mut costs: Vec<_> = network.cost.iter().copied().map(real).collect();
            costs[arc] = cost;
            is_optimal(&network, &states, &costs)
        };
        for (end, outward) in [(real(lowest), -1.0), (real(highest), 1.0)] {
            let is_exact = if end * outward > far {
                holds_at(outward * far)
            } else {
                holds_at(end) && !holds_at(end + outward * unit)
            };
            assert!(
                is_exact,
                "arc {arc}: {lowest}..{highest} for {states:?} in {network:?}"
            );
        }
    }
}

fn is_optimal<T: Sample>(network: &Network<T>, states: &[ArcState], cost: &[f64]) -> bool {
    let mut potential = vec![None; network.nodes];
    while let Some(root) = potential.iter().position(Option::is_none) {
        potential[root] = Some(0.0);
        let basic = (0..states.len()).filter(|&arc| states[arc] == ArcState::Basic);
        for arc in (0..network.nodes).flat_map(|_| basic.clone()) {
            let (tail, head) = network.ends(arc);
            potential[tail] = potential[tail].or(potential[head].map(|below| below + cost[arc]));
            potential[head] = potential[head].or(potential[tail].map(|above| above - cost[arc]));
        }
    }
    (0..states.len()).all(|arc| {
        let (tail, head) = network.ends(arc);
        let reduced = cost[arc] - potential[tail].unwrap() + potential[head].unwrap();
        let gain = if states[arc] == ArcState::Upper {
            reduced
        } else {
            -reduced
        };
        gain < 1e-6 || network.upper_of(arc) == Some(network.lower_of(arc))
    })
}
