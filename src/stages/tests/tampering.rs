//! An answer that is corrupted at any stage is caught by the last check, and never returned.

use crate::number::amount::Amount;
use crate::number::total::Total;
use crate::problem::outcome::{Finding, SparseFlow};
use crate::stages::Found;
use crate::{Error, Network, Number, Options, Outcome, Solution};
use rand::rngs::SmallRng;
use rand::{Rng, SeedableRng};
use std::cell::Cell;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Harm {
    Flow,
    Potential,
    Objective,
    Witness,
    Verdict,
}

thread_local! {
    static PLAN: Cell<Option<(&'static str, Harm)>> = const { Cell::new(None) };
    static WAS_HARMED: Cell<bool> = const { Cell::new(false) };
}

/// The finding of stage `S`, corrupted if this thread's test plans so.
pub(in crate::stages) fn tampered<S>(found: Found) -> Found {
    let name = std::any::type_name::<S>().split('<').next().unwrap();
    let mut finding = found?;
    let Some((_, harm)) = PLAN.get().filter(|plan| name.ends_with(plan.0)) else {
        return Ok(finding);
    };
    WAS_HARMED.set(true);
    match (&mut finding, harm) {
        (Finding::Optimal(Solution { flow, .. }), Harm::Flow) => {
            let mut halved = SparseFlow::new(flow.arcs);
            flow.carried()
                .try_for_each(|(arc, amount)| halved.push(arc, amount / 2))?;
            *flow = halved;
        }
        (Finding::Optimal(Solution { potential, .. }), Harm::Potential) => potential.reverse(),
        (Finding::Optimal(solution), Harm::Objective) => solution.objective = Total::from(-7),
        (Finding::Optimal(_), Harm::Verdict) => finding = Finding::Infeasible(vec![0]),
        (Finding::Infeasible(members) | Finding::Unbounded(members), Harm::Witness) => {
            *members = vec![1]
        }
        _ => WAS_HARMED.set(false),
    }
    Ok(finding)
}

const NODES: i32 = 30;

/// What a solve of one kind of problem gives.
fn outcome<T: Number>(
    number: fn(i32) -> T,
    kind: &str,
    options: &Options,
) -> Result<String, Error> {
    let mut random = SmallRng::seed_from_u64(3);
    let mut arcs = Vec::from_iter((0..NODES).map(|node| (node, (node + 1) % NODES, i32::MAX, 900)));
    for _ in 0..300 {
        let [tail, head, upper, cost] =
            [NODES, NODES, 9, 500].map(|most| random.random_range(0..most));
        arcs.push((tail, head, upper, cost));
    }
    let mut supply = [20, -20].repeat(NODES as usize / 2);
    match kind {
        "unbounded" => arcs[0].3 = -100_000,
        "infeasible" => supply.extend([5, -5]),
        _ => {}
    }
    let upper = |upper| {
        if upper == i32::MAX {
            T::UNLIMITED
        } else {
            number(upper)
        }
    };
    let network = Network {
        nodes: supply.len(),
        base: 0,
        tail: &Vec::from_iter(arcs.iter().map(|arc| arc.0)),
        head: &Vec::from_iter(arcs.iter().map(|arc| arc.1)),
        lower: None,
        upper: Some(&Vec::from_iter(arcs.iter().map(|arc| upper(arc.2)))),
        cost: &Vec::from_iter(arcs.iter().map(|arc| number(arc.3))),
        supply: Some(&Vec::from_iter(supply.into_iter().map(number))),
    };
    Ok(match crate::solve(&network, options)?.outcome {
        Outcome::Optimal(solution) => format!("{:.8}", solution.objective().to_string()),
        other => format!("{other:?}"),
    })
}

fn is_caught_at<T: Number>(stages: &[&'static str], number: fn(i32) -> T) {
    let harms =
        [Harm::Flow, Harm::Potential, Harm::Objective, Harm::Verdict].map(|harm| (harm, "optimal"));
    let harms = [
        &harms[..],
        &[(Harm::Witness, "infeasible"), (Harm::Witness, "unbounded")],
    ]
    .concat();
    for text in ["", "balance=surplus", "column-generation=on"] {
        let options = text.parse().unwrap();
        for (&stage, &(harm, kind)) in stages
            .iter()
            .flat_map(|stage| harms.iter().map(move |harm| (stage, harm)))
        {
            let right = outcome(number, kind, &options).unwrap();
            PLAN.set(Some((stage, harm)));
            WAS_HARMED.set(false);
            let result = outcome(number, kind, &options);
            PLAN.set(None);
            // A stage further out may find the right answer afresh.
            let may_heal =
                text == "column-generation=on" || !T::Value::IS_EXACT && harm != Harm::Flow;
            let place =
                format!("{harm:?} of an {kind} problem at {stage} with '{text}': {result:?}");
            assert!(WAS_HARMED.get() || may_heal, "{place}");
            assert!(
                matches!(result, Err(Error::Internal(_))) || may_heal && result == Ok(right),
                "{place}"
            );
        }
    }
}

const INNER: [&str; 4] = ["Clean", "BigM", "SmallPotentials", "GenerateColumns"];

#[test]
fn on_integers() {
    is_caught_at(
        &[
            &INNER[..],
            &["FitFlows", "Balanced", "Maximize", "FromZero"],
        ]
        .concat(),
        i64::from,
    );
}

#[test]
fn on_doubles() {
    is_caught_at(&INNER, |value| f64::from(value) / 10.0);
}
