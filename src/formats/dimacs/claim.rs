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
pub(crate) fn flows<T: Stored>(problem: &Typed<T>, listing: &mut Listing) -> Result<Vec<T::Value>> {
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
        match_by_ends(problem, lines, &mut flows)?;
    }
    if problem.kind == Kind::MaximumFlow {
        let (_, source) = problem.ends(arcs);
        flows[arcs] = (0..arcs).fold(flows[arcs], |sent, arc| match problem.ends(arc) {
            (tail, head) if tail == source && head != source => sent + flows[arc],
            (tail, head) if tail != source && head == source => sent - flows[arc],
            _ => sent,
        });
    }
    Ok(flows)
}

fn key<T: Stored>(problem: &Typed<T>, arc: usize) -> [i64; 2] {
    let (tail, head) = problem.ends(arc);
    [tail.into(), head.into()]
}

fn match_by_ends<T: Stored>(
    problem: &Typed<T>,
    lines: &mut [FlowLine],
    flows: &mut [T::Value],
) -> Result {
    let mut arcs = Vec::new();
    arcs.try_reserve_exact(problem.listed_arcs())?;
    arcs.extend(0..problem.listed_arcs());
    let cost = problem.network.cost;
    arcs.sort_unstable_by(|&left, &right| {
        let by_ends = problem.ends(left).cmp(&problem.ends(right));
        by_ends
            .then_with(|| order(&cost[left], &cost[right]))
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
/// cheapest first. Any optimum costs just that, and a dearer split contradicts its own `s` line.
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
    let nodes = nodes(problem);
    let mut potentials = zeros(problem.network.nodes)?;
    let mut seen = Vec::new();
    lengthen(&mut seen, problem.network.nodes)?;
    for entry in &listing.potentials {
        let node = index(entry, "node", &nodes)?;
        if std::mem::replace(&mut seen[node], true) {
            return Err(malformed!(
                entry.line,
                "node {} already has a d line",
                entry.key
            ));
        }
        potentials[node] = entry.value.to_amount();
    }
    match nodes.zip(seen).find(|entry| !entry.1) {
        Some((node, _)) => Err(malformed!(last.line, "the d lines end without node {node}")),
        None => Ok(Some(potentials)),
    }
}

/// The cost that the `s` line states.
pub(crate) fn objective<V: Amount>(kind: Kind, listing: &Listing) -> Option<V::Objective> {
    let Some(Status::Optimal(value)) = &listing.status else {
        return None;
    };
    match (kind, &value[..]) {
        (Kind::MaximumFlow, [b'-', size @ ..]) => V::objective(size),
        (Kind::MaximumFlow, [b'+', size @ ..] | size) => V::objective(&[b"-", size].concat()),
        _ => V::objective(value),
    }
}

/// The nodes of the `k` lines.
pub(crate) fn cut<T: Stored>(problem: &Typed<T>, listing: &Listing) -> Result<Vec<i32>> {
    members(&listing.cut, "node", nodes(problem), problem.network.base)
}

/// The arcs of the `r` lines, counted as the library counts them.
pub(crate) fn cycle<T: Stored>(problem: &Typed<T>, listing: &Listing) -> Result<Vec<i32>> {
    let (arcs, base) = (problem.listed_arcs() as i32, problem.network.base);
    let mut cycle = members(&listing.cycle, "arc", 1..i64::from(arcs) + 1, base)?;
    if problem.kind == Kind::MaximumFlow && !cycle.is_empty() {
        push(&mut cycle, arcs + base)?;
    }
    Ok(cycle)
}

fn members(entries: &[Entry<i64>], name: &str, valid: Range<i64>, base: i32) -> Result<Vec<i32>> {
    let mut members = Vec::new();
    for entry in entries {
        push(&mut members, index(entry, name, &valid)? as i32 + base)?;
    }
    Ok(members)
}

fn nodes<T>(problem: &Typed<T>) -> Range<i64> {
    let first = i64::from(problem.network.base);
    first..first + problem.network.nodes as i64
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
