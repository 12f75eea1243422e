//! Column generation against a solve that is given every arc.

use super::mirror::{Mirror, Sample, arcs_of};
use super::{audit, every_algorithm, options, seeds};
use crate::base::error::Error;
use crate::model::store::ArcData;
use crate::model::{Model, ModelOutcome, Offers};
use crate::number::amount::Amount;
use rand::rngs::SmallRng;
use rand::{Rng, SeedableRng};
use std::ops::ControlFlow;

type Verdict = Result<ControlFlow<()>, Error>;

fn solve_with<'a, T: Sample>(
    model: &'a mut Model<T>,
    words: &str,
    price: impl FnMut(&[T::Value], &mut Offers<T>) -> Verdict,
) -> Result<&'a ModelOutcome, Error> {
    model.solve_priced(&options(words), None, price)
}

/// Which of its arcs a callback offers.
#[derive(Clone, Copy)]
enum Habit {
    Negative,
    AllTwice,
    BestOfEachTail,
    BestOfAll,
    FirstTwo,
    EachOnce,
    BestNotStored,
}

/// Solves with `hidden` behind a callback, audits the answer, and gives the model.
fn priced<T: Sample>(
    start: &Mirror<T>,
    hidden: &[ArcData<T>],
    habit: Habit,
    (algorithm, balance): (&str, &str),
) -> Result<Model<T>, Error> {
    let mut model = start.load();
    let mut offered = std::collections::HashSet::new();
    let price = |potential: &[T::Value], offers: &mut Offers<T>| {
        let at = |node: i32| potential[(node - start.base) as usize];
        let reduced =
            |arc: &ArcData<T>| (arc.cost.to_value() - at(arc.tail) + at(arc.head)).approximate();
        let mut chosen: Vec<_> = hidden.iter().filter(|arc| reduced(arc) < 0.0).collect();
        match habit {
            Habit::Negative => {}
            Habit::AllTwice => chosen = hidden.iter().chain(hidden).collect(),
            Habit::BestOfEachTail => {
                chosen.sort_by(|a, b| a.tail.cmp(&b.tail).then(reduced(a).total_cmp(&reduced(b))));
                chosen.dedup_by_key(|arc| arc.tail);
            }
            Habit::BestOfAll | Habit::BestNotStored => {
                if matches!(habit, Habit::BestNotStored) {
                    chosen.retain(|arc| !offers.is_stored(arc.tail, arc.head, arc.upper, arc.cost));
                }
                chosen.sort_by(|a, b| reduced(a).total_cmp(&reduced(b)));
                chosen.truncate(1);
            }
            Habit::FirstTwo => chosen.truncate(2),
            Habit::EachOnce => chosen.retain(|&arc| offered.insert(std::ptr::from_ref(arc))),
        }
        for arc in chosen {
            let flow = offers.offer(&[arc.tail], &[arc.head], Some(&[arc.upper]), &[arc.cost])?;
            assert!(flow.is_continue());
        }
        Ok(ControlFlow::Continue(()))
    };
    solve_with(&mut model, &format!("{algorithm} {balance}"), price)?;

    let key = |arc: &ArcData<T>| {
        (
            arc.tail,
            arc.head,
            [arc.lower, arc.upper, arc.cost].map(T::bits),
        )
    };
    let mut whole = Mirror {
        arcs: arcs_of(&model),
        ..start.clone()
    };
    let mut seen: std::collections::HashSet<_> = start.arcs.iter().map(key).collect();
    assert!(
        whole.arcs[start.arcs.len()..]
            .iter()
            .all(|arc| seen.insert(key(arc)))
    );
    whole
        .arcs
        .extend(hidden.iter().filter(|arc| seen.insert(key(arc))));
    whole.with_network(|whole| audit::outcome(&model, whole, &options(balance)));
    Ok(model)
}

fn count<T: Sample>(model: &Model<T>, name: &str) -> u64 {
    let mut counts = model.statistics().unwrap().counts();
    counts
        .find(|count| count.0 == name)
        .map_or(0, |count| count.1)
}

/// Some hidden arcs cost `dear`, far more than any starting arc.
fn random_hidden_arcs<T: Sample>(dear: T) {
    let algorithms = every_algorithm();
    let mut endings = [0; 3];
    for seed in seeds(400) {
        let random = &mut SmallRng::seed_from_u64(seed);
        let nodes = random.random_range(2..=10);
        let mut supply: Vec<i64> = (0..nodes).map(|_| random.random_range(-3..=3)).collect();
        let balance = if seed % 5 == 0 { "balance=surplus" } else { "" };
        supply[0] -= supply.iter().sum::<i64>() - if seed % 5 == 0 { 2 } else { 0 };
        let mut start = Mirror::<T>::without_arcs(random.random_range(0..=1), supply);
        start.arcs = (0..random.random_range(0..nodes))
            .map(|_| start.random_arc(random))
            .collect();
        let mut hidden = start.arcs.clone();
        hidden.extend((0..random.random_range(0..8 * nodes)).map(|_| start.random_arc(random)));
        hidden.retain(|arc| arc.lower == T::default());
        if seed % 3 == 0 {
            hidden
                .iter_mut()
                .skip(start.arcs.len())
                .step_by(2)
                .for_each(|arc| arc.cost = dear);
        }
        let habit = if seed % 2 == 0 {
            Habit::Negative
        } else {
            Habit::AllTwice
        };
        let algorithm = &algorithms[random.random_range(0..algorithms.len())];
        let model = priced(&start, &hidden, habit, (algorithm, balance)).unwrap();
        match model.ending {
            Some(ModelOutcome::Optimal) => {
                audit::basis(&model);
                endings[0] += 1;
            }
            Some(ModelOutcome::Infeasible(_)) => endings[1] += 1,
            _ => endings[2] += 1,
        }
    }
    assert!(endings.iter().all(|&count| count >= 20), "{endings:?}");
}

#[test]
fn hidden_integer_arcs_give_the_whole_answer() {
    random_hidden_arcs(i32::MAX);
    random_hidden_arcs(i64::MAX / 2);
}

#[test]
fn hidden_real_arcs_give_the_whole_answer() {
    random_hidden_arcs(1e12);
}

fn arc(tail: usize, head: usize, upper: i64, cost: i64) -> ArcData<i64> {
    ArcData {
        tail: tail as i32,
        head: head as i32,
        lower: 0,
        upper,
        cost,
    }
}

/// From no arcs at all, the calls that pricing takes, and the arcs that it stores.
fn effort<T: Sample>(supply: Vec<i64>, hidden: &[ArcData<T>]) -> (u64, usize) {
    let model = priced(
        &Mirror::without_arcs(0, supply),
        hidden,
        Habit::Negative,
        ("", ""),
    )
    .unwrap();
    assert!(model.solution().is_ok());
    (count(&model, "pricing-calls"), model.arcs())
}

#[test]
fn an_assignment_whose_rows_all_prefer_the_same_columns_takes_few_rounds() {
    const SIDE: usize = 200;
    let pairs = (0..SIDE).flat_map(|row| (0..SIDE).map(move |column| (row, column)));
    let cost = |row, column| (100 * (row + column) + row * column % 7) as i64;
    let hidden: Vec<_> = pairs
        .map(|(row, column)| arc(row, SIDE + column, 1, cost(row, column)))
        .collect();
    let in_thirds = |arc: &ArcData<i64>| ArcData {
        tail: arc.tail,
        head: arc.head,
        lower: 0.0,
        upper: 0.1,
        cost: arc.cost as f64 / 3.0,
    };
    let real: Vec<_> = hidden.iter().map(in_thirds).collect();
    let supply = [[1; SIDE], [-1; SIDE]].concat();
    for (calls, stored) in [effort(supply.clone(), &hidden), effort(supply, &real)] {
        assert!(
            calls <= 16 && stored <= hidden.len() / 3,
            "{calls} calls, {stored} arcs"
        );
    }
}

#[test]
fn a_small_negative_cycle_is_found_beside_large_real_potentials() {
    let mut model = Mirror::<f64>::without_arcs(0, vec![1, -1]).load();
    model.add_arcs(&[0], &[1], None, None, &[1e12]).unwrap();
    let ending = solve_with(&mut model, "", |_, offers| {
        offers.offer(&[0], &[0], None, &[-0.1])
    });
    assert!(matches!(ending, Ok(ModelOutcome::Unbounded(_))));
}

#[test]
fn full_arcs_of_an_assignment_hide_nothing_from_a_callback_that_offers_its_best() {
    for seed in seeds(40) {
        let random = &mut SmallRng::seed_from_u64(seed);
        let side = random.random_range(2..12);
        let pairs = (0..side).flat_map(|row| (side..2 * side).map(move |column| (row, column)));
        let hidden: Vec<_> = pairs
            .map(|(row, column)| arc(row, column, 1, random.random_range(0..50)))
            .collect();
        let start = Mirror::without_arcs(0, [vec![1; side], vec![-1; side]].concat());
        priced(&start, &hidden, Habit::BestOfEachTail, ("", "")).unwrap();
    }
}

/// Hides a random half of all pairs of nodes, and counts the solves that end in an error.
/// `priced` audits the others.
fn refusals(habit: Habit, is_capacitated: bool) -> usize {
    let is_refused = |&seed: &u64| {
        let random = &mut SmallRng::seed_from_u64(seed);
        let nodes = random.random_range(3..=9);
        let mut supply: Vec<i64> = (0..nodes).map(|_| random.random_range(-3..=3)).collect();
        supply[0] -= supply.iter().sum::<i64>();
        let mut hidden = Vec::new();
        for (tail, head) in (0..nodes * nodes).map(|pair| (pair / nodes, pair % nodes)) {
            let upper = if is_capacitated {
                random.random_range(1..=4)
            } else {
                i64::MAX
            };
            if tail != head && random.random_bool(0.6) {
                hidden.push(arc(tail, head, upper, random.random_range(0..20)));
            }
        }
        let result = priced(&Mirror::without_arcs(0, supply), &hidden, habit, ("", ""));
        result.inspect_err(assert_withheld).is_err()
    };
    seeds(150).filter(is_refused).count()
}

fn assert_withheld(error: &Error) {
    assert!(error.to_string().contains("left out its arc"), "{error}");
}

#[test]
fn a_callback_that_chooses_among_its_arcs_never_gets_a_wrong_answer() {
    for habit in [Habit::BestOfEachTail, Habit::BestOfAll, Habit::FirstTwo] {
        assert_eq!(refusals(habit, false), 0);
        assert!(refusals(habit, true) > 0);
    }
}

#[test]
fn a_callback_that_offers_each_arc_once_is_answered_or_refused() {
    assert_eq!(refusals(Habit::EachOnce, true), 0);
    let parallel = |arcs: i64| {
        let hidden: Vec<_> = (0..arcs).map(|cost| arc(0, 1, 1, cost)).collect();
        let start = Mirror::without_arcs(0, vec![100, -100]);
        priced(&start, &hidden, Habit::EachOnce, ("", "")).map(|model| model.arcs())
    };
    assert!(parallel(1000).unwrap() < 1000);
    assert_withheld(&parallel(20_000).unwrap_err());
}

#[test]
fn a_long_hidden_path_takes_few_rounds() {
    let hidden: Vec<_> = (0..999)
        .map(|node| arc(node * 7 % 1000, (node + 1) * 7 % 1000, 5, 3))
        .collect();
    let mut supply = vec![0; 1000];
    (supply[0], supply[993]) = (1, -1);
    let (calls, _) = effort(supply, &hidden);
    assert!(calls <= 12, "{calls} calls");
}

#[test]
fn many_parallel_arcs_take_few_rounds() {
    let hidden: Vec<_> = (0..5000).map(|cost| arc(0, 1, 1, cost)).collect();
    let (calls, _) = effort(vec![2000, -2000], &hidden);
    assert!(calls <= 30, "{calls} calls");
}

fn two_nodes() -> Model<i64> {
    Mirror::without_arcs(1, vec![1, -1]).load()
}

#[test]
fn a_closed_arc_is_not_priced_back_in() {
    let mut model = two_nodes();
    model.add_arcs(&[1], &[2], None, None, &[3]).unwrap();
    model.set_open(&[1], false).unwrap();
    solve_with(&mut model, "", |_, offers| {
        offers.offer(&[1, 1], &[2, 2], None, &[3, 8])
    })
    .unwrap();
    assert!(model.flows().unwrap().eq([0, 1]));
}

#[test]
fn a_bad_offer_fails_the_solve_even_if_the_callback_ignores_it() {
    let mut model = two_nodes();
    let result = solve_with(&mut model, "", |_, offers| {
        assert!(offers.offer(&[1, 1], &[2, 3], None, &[1, 1]).is_err());
        Ok(ControlFlow::Continue(()))
    });
    let wanted = "the offered arc from 1 to 3: head 3 is outside 1..2";
    assert_eq!(result.unwrap_err(), Error::Argument(wanted.into()));
    assert_eq!(model.arcs(), 0);
}

#[test]
fn a_callback_can_stop_the_solve() {
    let mut model = two_nodes();
    let ending = solve_with(&mut model, "", |_, _| Ok(ControlFlow::Break(())));
    assert!(matches!(ending, Ok(ModelOutcome::Stopped)));
    solve_with(&mut model, "", |_, offers| {
        offers.offer(&[1], &[2], None, &[3])
    })
    .unwrap();
    assert_eq!(model.objective().unwrap().to_i64(), Some(3));
}

#[test]
fn the_time_limit_ends_endless_offers_and_endless_rounds() {
    let mut model = two_nodes();
    let ending = solve_with(&mut model, "time-limit=0.02", |_, offers| {
        while offers.offer(&[2], &[1], None, &[1])?.is_continue() {}
        Ok(ControlFlow::Continue(()))
    });
    assert!(matches!(ending, Ok(ModelOutcome::Stopped)));
    let mut cost = 0;
    let ending = solve_with(&mut model, "time-limit=0.02", |_, offers| {
        cost -= 1;
        offers.offer(&[1], &[2], None, &[cost])
    });
    assert!(matches!(ending, Ok(ModelOutcome::Stopped)));
}

#[test]
fn a_partial_balance_is_refused() {
    let mut model = two_nodes();
    let result = solve_with(&mut model, "balance=partial", |_, _| {
        Ok(ControlFlow::Continue(()))
    });
    assert!(matches!(result, Err(Error::Option(_))));
}

#[test]
fn a_callback_that_skips_stored_arcs_may_offer_only_its_best() {
    assert_eq!(refusals(Habit::BestNotStored, true), 0);
    let mut start = Mirror::without_arcs(0, vec![10, -10]);
    start.arcs.push(arc(0, 1, i64::MAX, 100));
    let tiers = [arc(0, 1, 5, 10), arc(0, 1, 5, 15)];
    let model = priced(&start, &tiers, Habit::BestNotStored, ("", "")).unwrap();
    assert_eq!(model.objective().unwrap().to_i64(), Some(125));
}

#[test]
fn one_choice_among_thousands_of_honest_offers_is_found_out() {
    const PAIRS: usize = 3000;
    for place in 0..6 {
        // Each pair has one full arc. One source also has a way round by a third node.
        let mut start = Mirror::without_arcs(0, [[2, -2].repeat(PAIRS), vec![0]].concat());
        let pairs = (0..PAIRS).map(|pair| (2 * pair, 2 * pair + 1));
        start.arcs.extend(
            pairs
                .clone()
                .map(|(tail, head)| arc(tail, head, i64::MAX, 100)),
        );
        start.arcs.push(arc(2 * PAIRS, 2 * place + 1, i64::MAX, 0));
        let mut hidden: Vec<_> = pairs.map(|(tail, head)| arc(tail, head, 1, 1)).collect();
        hidden.push(arc(2 * place, 2 * PAIRS, 1, 99));
        // `priced` audits an answer.
        let _ =
            priced(&start, &hidden, Habit::BestOfEachTail, ("", "")).inspect_err(assert_withheld);
    }
}

/// A complete transportation problem in doubles, with a spare node.
fn real_transport(side: usize) -> (Mirror<f64>, Vec<ArcData<f64>>) {
    let random = &mut SmallRng::seed_from_u64(1);
    let supply: Vec<i64> = (0..side).map(|_| random.random_range(1..100)).collect();
    let demand = supply.iter().rev().map(|units| -units);
    let mirror = Mirror::without_arcs(0, supply.iter().copied().chain(demand).chain([0]).collect());
    let pair = |pair| real_arc(pair / side, side + pair % side, random.random());
    (mirror, (0..side * side).map(pair).collect())
}

fn real_arc(tail: usize, head: usize, cost: f64) -> ArcData<f64> {
    let (tail, head, lower, upper) = (tail as i32, head as i32, 0.0, f64::INFINITY);
    ArcData {
        tail,
        head,
        lower,
        upper,
        cost,
    }
}

#[test]
fn a_big_m_start_leaves_no_large_potentials() {
    const SIDE: usize = 60;
    for penalty in [1e9, 1e12, 1e15, 1e30] {
        let (mut start, hidden) = real_transport(SIDE);
        for node in 0..SIDE {
            start.arcs.push(real_arc(node, 2 * SIDE, penalty));
            start.arcs.push(real_arc(2 * SIDE, SIDE + node, 0.0));
        }
        let model = priced(&start, &hidden, Habit::Negative, ("", "")).unwrap();
        assert!(
            model
                .potentials()
                .unwrap()
                .iter()
                .all(|potential| potential.abs() < 100.0)
        );
    }
}

#[test]
fn best_arcs_in_doubles_take_few_rounds() {
    let (start, hidden) = real_transport(100);
    let model = priced(&start, &hidden, Habit::BestOfEachTail, ("", "")).unwrap();
    let (calls, stored) = (count(&model, "pricing-calls"), model.arcs());
    assert!(
        calls <= 50 && stored <= hidden.len() / 4,
        "{calls} calls, {stored} arcs"
    );
}

#[test]
fn an_arc_without_capacity_hides_no_other() {
    let hidden = [arc(0, 1, 0, 1), arc(0, 1, 10, 5)];
    for arcs in [vec![], vec![arc(0, 1, 10, 100)]] {
        let mut start = Mirror::without_arcs(0, vec![10, -10]);
        start.arcs = arcs;
        let model = priced(&start, &hidden, Habit::BestNotStored, ("", "")).unwrap();
        assert_eq!(model.objective().unwrap().to_i64(), Some(50));
    }
}

#[test]
fn an_arc_that_is_negative_by_rounding_hides_no_other() {
    let mut model = Mirror::<f64>::without_arcs(0, vec![10, -10]).load();
    model.add_arcs(&[0], &[1], None, None, &[100.0]).unwrap();
    solve_with(&mut model, "", |potential, offers| {
        let is_wanted = |&cost: &f64| {
            cost - potential[0] + potential[1] < 0.0 && !offers.is_stored(0, 1, f64::INFINITY, cost)
        };
        let first = [100f64.next_down(), 5.0].into_iter().find(is_wanted);
        first.map_or(Ok(ControlFlow::Continue(())), |cost| {
            offers.offer(&[0], &[1], None, &[cost])
        })
    })
    .unwrap();
    assert_eq!(model.objective().unwrap(), 5.0);
}

#[test]
fn a_callback_that_offers_all_its_ties_is_not_called_until_all_are_stored() {
    const SIDE: usize = 100;
    let cost = |pair: usize| ((pair / SIDE) as f64).sqrt() + ((pair % SIDE) as f64).cbrt();
    let pair = |pair| real_arc(pair / SIDE, SIDE + pair % SIDE, cost(pair));
    let hidden: Vec<_> = (0..SIDE * SIDE).map(pair).collect();
    let mut start = Mirror::without_arcs(0, [[1; SIDE], [-1; SIDE]].concat());
    let is_stored = |&pair: &usize| pair % SIDE == pair / SIDE;
    start.arcs = (0..SIDE * SIDE).filter(is_stored).map(pair).collect();
    let model = priced(&start, &hidden, Habit::Negative, ("", "")).unwrap();
    let (calls, stored) = (count(&model, "pricing-calls"), model.arcs());
    assert!(
        calls <= 14 && stored <= 2 * hidden.len() / 3,
        "{calls} calls, {stored} arcs"
    );
}

/// Arcs that all run forwards, with the supplies of a real flow on them. Those balance across each
/// cut only up to rounding, which the arcs through a hub at `penalty` can make up.
fn chain_with_hub(seed: u64, penalty: f64) -> (Model<f64>, Vec<ArcData<f64>>) {
    const NODES: usize = 40;
    let random = &mut SmallRng::seed_from_u64(seed);
    let mut model = Mirror::<f64>::without_arcs(0, vec![0; NODES + 1]).load();
    let (mut supply, mut chain) = ([0.0; NODES], Vec::new());
    for _ in 0..200 {
        let tail = random.random_range(0..NODES - 4);
        let head = tail + random.random_range(1..5);
        let flow = random.random_range(1.0..10.0) * f64::from(random.random_bool(0.3));
        (supply[tail], supply[head]) = (supply[tail] + flow, supply[head] - flow);
        chain.push(real_arc(tail, head, random.random()));
    }
    for (node, supply) in (0..).zip(supply) {
        let ends = [node, NODES as i32];
        model.set_supplies(&[node], &[supply]).unwrap();
        (model.add_arcs(&ends, &[ends[1], node], None, None, &[penalty; 2])).unwrap();
    }
    (model, chain)
}

fn offer_negative(hidden: &[ArcData<f64>], potential: &[f64], offers: &mut Offers<f64>) -> Verdict {
    for arc in hidden {
        if arc.cost - potential[arc.tail as usize] + potential[arc.head as usize] < 0.0 {
            let _ = offers.offer(&[arc.tail], &[arc.head], None, &[arc.cost])?;
        }
    }
    Ok(ControlFlow::Continue(()))
}

#[test]
fn the_rounding_of_supplies_leaves_no_big_m_in_the_potentials() {
    for (seed, penalty) in seeds(24).zip([1e9, 1e15, 1e30].into_iter().cycle()) {
        let (mut model, hidden) = chain_with_hub(seed, penalty);
        solve_with(&mut model, "", |potential, offers| {
            offer_negative(&hidden, potential, offers)
        })
        .unwrap();
        let (mut whole, _) = chain_with_hub(seed, penalty);
        for arc in &hidden {
            (whole.add_arcs(&[arc.tail], &[arc.head], None, None, &[arc.cost])).unwrap();
        }
        whole.solve(&options("")).unwrap();
        let [found, wanted] = [&model, &whole].map(|model| {
            let potentials = model.potentials().unwrap();
            assert!(potentials.iter().all(|at| at.abs() < 1e4), "{potentials:?}");
            model.objective().unwrap()
        });
        assert!(f64::agree(found, wanted, wanted), "{found}, not {wanted}");
    }
}

#[test]
fn small_costs_decide_the_rest_of_the_flow_beside_a_big_m_in_use() {
    const SIDE: usize = 12;
    let paid = |model: &Model<f64>| -> f64 {
        let terms = arcs_of(model).into_iter().zip(model.flows().unwrap());
        let small = terms.filter(|(arc, _)| arc.cost < 1.0);
        small.map(|(arc, flow)| arc.cost * flow).sum()
    };
    // Two transports, and one unit from the first to the second. No level suits them both.
    let (mut start, mut hidden) = real_transport(SIDE);
    let nodes = start.supply.len();
    start.supply.extend_from_within(..);
    start.supply[0] += 1;
    start.supply[nodes + SIDE] -= 1;
    for arc in hidden.clone() {
        let [tail, head] = [arc.tail, arc.head].map(|node| nodes + node as usize);
        hidden.push(real_arc(tail, head, 0.999 - arc.cost / 2.0));
    }
    for penalty in [1e9, 1e15, 1e30] {
        start.arcs = vec![real_arc(0, nodes + SIDE, penalty)];
        let mut whole = start.clone();
        whole.arcs.extend(&hidden);
        let mut whole = whole.load();
        whole.solve(&options("")).unwrap();
        for habit in [Habit::Negative, Habit::BestNotStored] {
            let model = priced(&start, &hidden, habit, ("", "")).unwrap();
            let (found, wanted) = (paid(&model), paid(&whole));
            assert!(f64::agree(found, wanted, wanted), "{found}, not {wanted}");
        }
    }
}
