//! From the lines of a solution file to the arrays that the library's checker takes.

use crate::formats::dimacs::read_solution::{Entry, Listing, Status};
use crate::formats::problem::amount::{Amount, Written, zeros};
use crate::formats::problem::columns::{lengthen, push};
use crate::formats::problem::{Kind, Stored, Typed};
use crate::formats::report::{Result, malformed};
use std::cmp::Ordering;
use std::ops::Range;

type FlowLine = Entry<[i64; 2], Written>;

/// The flow on every arc. One `f` line for each arc in input order is taken as it stands.
/// Otherwise lines are matched to arcs by their ends, and an arc without one carries nothing.
pub(crate) fn flows<T: Stored>(
    problem: &Typed<T>,
    listing: &mut Listing,
    maximises: bool,
) -> Result<Vec<T::Value>> {
    let lines = &mut listing.flows;
    let arcs = problem.listed_arcs();
    let mut flows = zeros(problem.network.tail.len())?;
    if lines
        .iter()
        .map(|line| line.key)
        .eq((0..arcs).map(|arc| key(problem, arc)))
    {
        for (flow, line) in flows.iter_mut().zip(lines) {
            *flow = line.value.to_amount();
        }
    } else {
        match_by_ends(problem, lines, maximises, &mut flows)?;
    }
    if problem.kind == Kind::MaximumFlow {
        close_circulation(problem, &mut flows)?;
    }
    Ok(flows)
}

/// Gives the arcs that were added to a maximum flow what its sources send and its sinks receive.
fn close_circulation<T: Stored, V: Amount>(problem: &Typed<T>, flows: &mut [V]) -> Result {
    let mut outflow: Vec<V> = zeros(problem.network.nodes)?;
    let (_, source) = problem.network.ends(flows.len() - 1);
    for (arc, flow) in flows.iter_mut().enumerate() {
        let (tail, head) = problem.network.ends(arc);
        if arc >= problem.listed_arcs() {
            let is_to_source = tail == source || head == source;
            *flow = if is_to_source {
                outflow[head]
            } else {
                V::default() - outflow[tail]
            };
        }
        if tail != head {
            outflow[tail] = outflow[tail] + *flow;
            outflow[head] = outflow[head] - *flow;
        }
    }
    Ok(())
}

fn key<T: Stored>(problem: &Typed<T>, arc: usize) -> [i64; 2] {
    let (tail, head) = problem.numbered_ends(arc);
    [tail.into(), head.into()]
}

fn match_by_ends<T: Stored>(
    problem: &Typed<T>,
    lines: &mut [FlowLine],
    maximises: bool,
    flows: &mut [T::Value],
) -> Result {
    let mut arcs = Vec::new();
    arcs.try_reserve_exact(problem.listed_arcs())?;
    arcs.extend(0..problem.listed_arcs());
    let cost = problem.network.cost;
    arcs.sort_unstable_by(|&left, &right| {
        let by_ends = problem.ends(left).cmp(&problem.ends(right));
        let by_cost = order(&cost[left], &cost[right]);
        by_ends
            .then(if maximises {
                by_cost.reverse()
            } else {
                by_cost
            })
            .then(left.cmp(&right))
    });
    lines.sort_unstable_by_key(|line| (line.key, line.line));

    let mut rest = &arcs[..];
    for lines in lines.chunk_by(|left, right| left.key == right.key) {
        let ends @ [tail, head] = lines[0].key;
        let passed = rest
            .iter()
            .take_while(|&&arc| key(problem, arc) < ends)
            .count();
        let count = rest[passed..]
            .iter()
            .take_while(|&&arc| key(problem, arc) == ends)
            .count();
        let parallel;
        (parallel, rest) = rest[passed..].split_at(count);
        match (parallel, lines.get(count)) {
            ([], Some(extra)) => {
                return Err(malformed!(extra.line, "no arc leads from {tail} to {head}"));
            }
            (_, Some(extra)) => {
                return Err(malformed!(
                    extra.line,
                    "there are more f lines than arcs from {tail} to {head}"
                ));
            }
            (&[arc], None) => flows[arc] = lines[0].value.to_amount(),
            _ => share(problem, parallel, lines, flows)?,
        }
    }
    Ok(())
}

/// Which line means which of the `parallel` arcs cannot be known, so their total fills the arcs,
/// best first. Any optimum costs just that, and a worse split contradicts its own `s` line.
fn share<T: Stored>(
    problem: &Typed<T>,
    parallel: &[usize],
    lines: &[FlowLine],
    flows: &mut [T::Value],
) -> Result {
    let mut amounts: Vec<T::Value> = zeros(parallel.len())?;
    for (amount, line) in amounts.iter_mut().zip(lines) {
        *amount = line.value.to_amount();
    }
    if !fit_bounds(problem, parallel, &mut amounts)? {
        let ([tail, head], count) = (lines[0].key, parallel.len());
        return Err(malformed!(
            lines[0].line,
            "the flows from {tail} to {head} do not fit the bounds of those {count} parallel arcs"
        ));
    }
    let mut left = T::Value::default();
    for (&arc, &amount) in parallel.iter().zip(&amounts) {
        flows[arc] = problem.lower(arc).to_flow();
        left = left + amount - flows[arc];
    }
    for &arc in parallel {
        let wanted = flows[arc] + left;
        let upper = problem.upper(arc).map(T::to_flow);
        flows[arc] = upper.filter(|&upper| upper < wanted).unwrap_or(wanted);
        left = wanted - flows[arc];
    }
    Ok(())
}

/// Whether the k-th smallest amount lies between the k-th smallest lower and upper bounds.
fn fit_bounds<T: Stored>(
    problem: &Typed<T>,
    parallel: &[usize],
    amounts: &mut [T::Value],
) -> Result<bool> {
    let (mut lowers, mut uppers) = (Vec::new(), Vec::new());
    for &arc in parallel {
        push(&mut lowers, problem.lower(arc).to_flow())?;
        if let Some(upper) = problem.upper(arc) {
            push(&mut uppers, upper.to_flow())?;
        }
    }
    for list in [&mut *amounts, &mut lowers, &mut uppers] {
        list.sort_unstable_by(order);
    }
    let crosses = |low: &[T::Value], high: &[T::Value]| {
        low.iter()
            .zip(high)
            .any(|(low, &high)| low.clearly_exceeds(high))
    };
    Ok(!crosses(&lowers, amounts) && !crosses(amounts, &uppers))
}

/// No reader lets a NaN in.
fn order<V: PartialOrd>(left: &V, right: &V) -> Ordering {
    left.partial_cmp(right).unwrap_or(Ordering::Equal)
}

/// The potential of every node, or `None` if the file has no `d` line.
pub(crate) fn potentials<T: Stored>(
    problem: &Typed<T>,
    listing: &Listing,
) -> Result<Option<Vec<T::Value>>> {
    let Some(last) = listing.potentials.last() else {
        return Ok(None);
    };
    let mut potentials = zeros(problem.network.nodes)?;
    let mut seen = Vec::new();
    lengthen(&mut seen, problem.network.nodes)?;
    for entry in &listing.potentials {
        let Some(node) = node(problem, entry)? else {
            continue;
        };
        if std::mem::replace(&mut seen[node], true) {
            return Err(malformed!(
                entry.line,
                "node {} already has a d line",
                entry.key
            ));
        }
        potentials[node] = entry.value.to_amount();
    }
    match (problem.network.base..).zip(seen).find(|entry| !entry.1) {
        Some((node, _)) => Err(malformed!(
            last.line,
            "the d lines end without node {}",
            problem.number(node)
        )),
        None => Ok(Some(potentials)),
    }
}

/// The cost that the `s` line states.
pub(crate) fn objective<T: Stored>(
    problem: &Typed<T>,
    listing: &Listing,
) -> Option<<T::Value as crate::Value>::Objective> {
    let Some(Status::Optimal(value)) = &listing.status else {
        return None;
    };
    match (problem.legend.is_negated, &value[..]) {
        (true, [b'-', size @ ..]) => T::Value::objective(size),
        (true, [b'+', size @ ..] | size) => T::Value::objective(&[b"-", size].concat()),
        _ => T::Value::objective(value),
    }
}

/// The nodes of the `k` lines.
pub(crate) fn cut<T: Stored>(problem: &Typed<T>, listing: &Listing) -> Result<Vec<i32>> {
    let mut members = Vec::new();
    for entry in &listing.cut {
        if let Some(node) = node(problem, entry)? {
            push(&mut members, problem.network.label(node))?;
        }
    }
    Ok(members)
}

/// The arcs of the `r` lines, counted as the library counts them.
pub(crate) fn cycle<T: Stored>(problem: &Typed<T>, listing: &Listing) -> Result<Vec<i32>> {
    let listed = problem.listed_arcs();
    let mut members = Vec::new();
    for entry in &listing.cycle {
        let arc = index(entry, "arc", &(1..listed as i64 + 1))?;
        push(&mut members, problem.network.label(arc))?;
    }
    if problem.kind == Kind::MaximumFlow && !members.is_empty() {
        let mut uses: Vec<i128> = zeros(problem.network.tail.len())?;
        members
            .iter()
            .for_each(|&arc| uses[problem.index(arc)] += 1);
        close_circulation(problem, &mut uses)?;
        for (arc, &count) in uses.iter().enumerate().skip(listed) {
            (0..count).try_for_each(|_| push(&mut members, problem.network.label(arc)))?;
        }
    }
    Ok(members)
}

/// Whether the file declares a node of this number, but the network leaves it out.
pub(crate) fn is_unused<T: Stored>(problem: &Typed<T>, number: i64) -> bool {
    numbers(problem).contains(&number) && problem.index_of_number(number as i32).is_none()
}

/// The index of the entry's node, unless the network leaves it out.
fn node<T: Stored, V>(problem: &Typed<T>, entry: &Entry<i64, V>) -> Result<Option<usize>> {
    index(entry, "node", &numbers(problem))?;
    Ok(problem.index_of_number(entry.key as i32))
}

fn numbers<T: Stored>(problem: &Typed<T>) -> Range<i64> {
    let first = i64::from(problem.network.base);
    first..first + problem.declared_nodes() as i64
}

fn index<V>(entry: &Entry<i64, V>, name: &str, valid: &Range<i64>) -> Result<usize> {
    if valid.contains(&entry.key) {
        Ok((entry.key - valid.start) as usize)
    } else {
        Err(malformed!(
            entry.line,
            "{name} {} is outside {}..{}",
            entry.key,
            valid.start,
            valid.end - 1
        ))
    }
}
