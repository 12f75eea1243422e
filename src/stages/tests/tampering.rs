//! An answer that is corrupted at any stage is caught by the last check, and never returned.

use crate::base::error::Halt;
use crate::graph::Verdict;
use crate::number::amount::{Amount, Value};
use crate::number::integer::Width;
use crate::problem::outcome::{Finding, SparseFlow};
use crate::strategy::tuning::{DENSE_FEWEST_ARCS, TINY};
use crate::{Answer, Error, Network, Number, Options, Outcome, Solution};
use rand::rngs::SmallRng;
use rand::{Rng, SeedableRng};
use std::cell::{Cell, RefCell};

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
    static HAVE_RUN: RefCell<Vec<&'static str>> = const { RefCell::new(Vec::new()) };
}

pub(in crate::stages) fn name_of<S>() -> &'static str {
    let path = std::any::type_name::<S>().split('<').next().unwrap();
    path.rsplit("::").next().unwrap()
}

pub(in crate::stages) fn was_harmed() -> bool {
    WAS_HARMED.get()
}

/// Notes that a stage has run, and gives the harm that this thread's test plans for it.
fn harm_at(stage: &'static str) -> Option<Harm> {
    let (target, harm) = PLAN.get()?;
    HAVE_RUN.with_borrow_mut(|stages| stages.push(stage));
    (stage == target).then_some(harm)
}

/// The verdict of the clean stage `S`, corrupted if this thread's test plans so.
pub(in crate::stages) fn tampered_verdict<S, W: Width>(mut verdict: Verdict<W>) -> Verdict<W> {
    match (&mut verdict, harm_at(name_of::<S>())) {
        (Verdict::Optimal(point), Some(Harm::Flow)) => {
            (point.flow.iter_mut()).for_each(|amount| *amount = W::of(amount.to_i128() / 2))
        }
        (Verdict::Optimal(point), Some(Harm::Potential)) => point.potential.reverse(),
        (Verdict::Optimal(_), Some(Harm::Verdict)) => verdict = Verdict::Infeasible,
        _ => return verdict,
    }
    WAS_HARMED.set(true);
    verdict
}

/// The finding of a stage, corrupted if this thread's test plans so.
pub(in crate::stages) fn tampered<V: Value>(
    stage: &'static str,
    found: Result<Finding<V>, Halt>,
) -> Result<Finding<V>, Halt> {
    let mut finding = found?;
    let Some(harm) = harm_at(stage) else {
        return Ok(finding);
    };
    WAS_HARMED.set(true);
    match (&mut finding, harm) {
        (Finding::Optimal(Solution { flow, .. }), Harm::Flow) => {
            let mut halved = SparseFlow::new(flow.arcs);
            flow.carried()
                .try_for_each(|(arc, amount)| halved.push(arc, amount.divided(2)))?;
            *flow = halved;
        }
        (Finding::Optimal(Solution { potential, .. }), Harm::Potential) => potential.reverse(),
        (Finding::Optimal(solution), Harm::Objective) => {
            solution.objective = V::negated_objective(solution.objective)
        }
        (Finding::Optimal(_), Harm::Verdict) => finding = Finding::Infeasible(vec![0]),
        (Finding::Infeasible(members) | Finding::Unbounded(members), Harm::Witness) => {
            *members = vec![1]
        }
        _ => WAS_HARMED.set(false),
    }
    Ok(finding)
}

const NODES: i32 = 30;

/// Each arc has a tail, a head, a capacity and a cost.
struct Sample {
    arcs: Vec<(i32, i32, i32, i32)>,
    supply: Vec<i32>,
}

impl Sample {
    /// Adds a component: a ring of dear, unlimited arcs, with random chords.
    fn add_ring(&mut self, nodes: i32, chords: usize, random: &mut SmallRng) {
        let first = self.supply.len() as i32;
        let ring = (0..nodes).map(|node| (first + node, first + (node + 1) % nodes, i32::MAX, 900));
        self.arcs.extend(ring);
        for _ in 0..chords {
            let [tail, head, upper, cost] =
                [nodes, nodes, 9, 500].map(|most| random.random_range(0..most));
            self.arcs.push((first + tail, first + head, upper, cost));
        }
        self.supply.extend([20, -20].repeat(nodes as usize / 2));
    }

    fn of(kind: &str) -> Self {
        let random = &mut SmallRng::seed_from_u64(3);
        let mut sample = Sample {
            arcs: Vec::new(),
            supply: Vec::new(),
        };
        match kind {
            "matrix" => {
                let side = DENSE_FEWEST_ARCS.isqrt() as i32 + 1;
                for pair in 0..side * side {
                    let cost = random.random_range(1..500);
                    sample
                        .arcs
                        .push((pair / side, side + pair % side, i32::MAX, cost));
                }
                sample.supply = [1, -1].map(|own| vec![own; side as usize]).concat();
            }
            "two-way grid" => {
                let side = TINY.isqrt() as i32;
                for node in 0..side * side {
                    for other in [node + 1, node + side].map(|other| other % (side * side)) {
                        let cost = random.random_range(1..50);
                        sample
                            .arcs
                            .extend([(node, other, i32::MAX, cost), (other, node, i32::MAX, cost)]);
                    }
                }
                sample.supply = [1, 0, 0, -1, 0, 0, 0].repeat((side * side / 7) as usize);
                sample.supply.resize((side * side) as usize, 0);
            }
            "dead ends" => {
                sample.add_ring(200, TINY, random);
                sample.supply.resize(400, 0);
                sample.arcs.extend(
                    (0..TINY as i32)
                        .map(|arc| (200 + arc % 200, random.random_range(0..200), 5, 1)),
                );
            }
            "two rings" => (0..2).for_each(|_| sample.add_ring(200, TINY, random)),
            _ => sample.add_ring(NODES, 300, random),
        }
        match kind {
            "unbounded" => sample.arcs[0].3 = -100_000,
            "infeasible" => sample.supply.extend([5, -5]),
            "mostly idle" => sample.supply.resize(1 << 16, 0),
            _ => {}
        }
        sample
    }
}

/// What a solve of one kind of problem gives.
fn outcome<T: Number>(
    number: fn(i32) -> T,
    kind: &str,
    options: &Options,
) -> Result<String, Error> {
    Ok(match answer(number, kind, options)?.outcome {
        Outcome::Optimal(solution) => format!("{:.8}", solution.objective().to_string()),
        other => format!("{other:?}"),
    })
}

fn answer<T: Number>(
    number: fn(i32) -> T,
    kind: &str,
    options: &Options,
) -> Result<Answer<T::Value>, Error> {
    let Sample { arcs, supply } = Sample::of(kind);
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
    crate::solve(&network, options)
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

const INNER: [&str; 6] = [
    "Clean",
    "Bundled",
    "BigM",
    "SmallPotentials",
    "GenerateColumns",
    "AsMatrix",
];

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

const OF_A_FINDING: [Harm; 4] = [Harm::Flow, Harm::Potential, Harm::Verdict, Harm::Objective];
/// A clean stage gives neither an objective nor a witness.
const OF_A_VERDICT: [Harm; 3] = [Harm::Flow, Harm::Potential, Harm::Verdict];

/// Each harm must be done, and must end the solve in an internal error.
fn is_always_caught<T: Number>(
    stage: &'static str,
    harms: &[Harm],
    kind: &str,
    number: fn(i32) -> T,
) {
    let options = Options::default();
    let right = answer(number, kind, &options).unwrap();
    assert!(matches!(right.outcome, Outcome::Optimal(_)), "{kind}");
    for &harm in harms {
        PLAN.set(Some((stage, harm)));
        WAS_HARMED.set(false);
        HAVE_RUN.take();
        let result = outcome(number, kind, &options);
        PLAN.set(None);
        let place = format!("{harm:?} at {stage} on '{kind}': {result:?}");
        assert!(WAS_HARMED.replace(false), "never done: {place}");
        assert!(matches!(result, Err(Error::Internal(_))), "{place}");
    }
}

#[test]
fn at_stages_that_finish_the_solve() {
    for (stage, kind) in [("AsMatrix", "matrix"), ("Bundled", "two-way grid")] {
        is_always_caught(stage, &OF_A_FINDING, kind, i64::from);
        // The innermost stage is the first to return.
        assert_eq!(HAVE_RUN.take()[0], stage, "it only passed the problem on");
    }
}

#[test]
fn at_clean_stages() {
    for (stage, kind, count) in [
        ("DeadNodes", "dead ends", "dead-nodes"),
        ("Components", "two rings", "components"),
    ] {
        let statistics = answer(i64::from, kind, &Options::default())
            .unwrap()
            .statistics;
        let has_worked = statistics
            .counts()
            .any(|(name, value)| name == count && value > 1);
        assert!(has_worked, "{stage} only passed the problem on");
        is_always_caught(stage, &OF_A_VERDICT, kind, i64::from);
    }
    is_always_caught("Methods", &OF_A_VERDICT, "optimal", i64::from);
}

#[test]
fn at_stages_that_are_functions() {
    is_always_caught("idle_nodes", &OF_A_FINDING, "mostly idle", i64::from);
    is_always_caught("real", &OF_A_FINDING, "optimal", |value| {
        f64::from(value) / 10.0
    });
}
