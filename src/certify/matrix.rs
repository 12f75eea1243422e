//! The last check of an answer for a matrix, on the caller's own entries. It uses no solver code.

use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::{memory, vector};
use crate::graph::groups::Groups;
use crate::number::amount::Amount;
use crate::problem::lines::{Exact, Lines, Table};
use crate::problem::matrix::{Pair, Shipment};

/// Doubles hold sums of three integers below this exactly.
const EXACT_BELOW: f64 = (1u64 << 51) as f64;

/// Why an answer is refused.
pub(crate) enum Flaw {
    /// This entry is NaN or `-inf`.
    Entry(Pair, f64),
    Halt(Halt),
}

impl From<Halt> for Flaw {
    fn from(halt: Halt) -> Self {
        Flaw::Halt(halt)
    }
}

fn require(holds: bool, fault: &'static str) -> Result<(), Halt> {
    if holds {
        Ok(())
    } else {
        Err(Halt::Fault(fault))
    }
}

/// Checks the flows and the potentials, and gives the cost of each pair in use.
pub(crate) fn optimum<V: Exact>(
    table: &Table<V>,
    shipment: &Shipment<V>,
    context: &mut Context,
) -> Result<Vec<V>, Flaw> {
    let Shipment { pairs, potential } = shipment;
    let ends = |pair: Pair| [0, 1].map(|side| potential[side][pair[side] as usize]);
    let noise = noise(shipment);
    let mut is_feasible = true;
    suspects(table.lines, potential, noise, context, |pair| {
        let (reduced, tolerance) = reduced(V::cost(table.lines, pair)?, ends(pair));
        is_feasible &= reduced >= -(tolerance + noise);
        Ok(())
    })?;
    require(is_feasible, "a pair has a negative reduced cost")?;
    let mut costs = memory::reserved(pairs.len())?;
    for &(pair, flow) in pairs {
        let cost = V::cost(table.lines, pair)?;
        let is_allowed = cost.is_finite() && (!V::IS_EXACT || table.lines.entry(pair)?.is_finite());
        require(is_allowed && flow > V::ZERO, "a pair cannot have its flow")?;
        let (reduced, tolerance) = reduced(cost, ends(pair));
        let is_tight = reduced.magnitude() <= tolerance + noise;
        require(is_tight, "a pair in use has a reduced cost")?;
        costs.push(cost);
    }
    let is_met = meets_masses(table, shipment, noise)?;
    require(is_met, "a supply or a demand is not met")?;
    if table.may_stay == [true; 2] {
        require(!more_fits(table, pairs, context)?, "more could be moved")?;
    }
    Ok(costs)
}

/// Whether supply that stays can reach demand that is not met: forward along any allowed pair, and
/// back along one in use.
fn more_fits<V: Exact>(
    table: &Table<V>,
    pairs: &[(Pair, V)],
    context: &mut Context,
) -> Result<bool, Halt> {
    let largest = largest_flow(pairs);
    let has_left = |side: usize| {
        let mut left = memory::copied(table.mass[side])?;
        for &(pair, flow) in pairs {
            left[pair[side] as usize] = left[pair[side] as usize] - flow;
        }
        let masses = left.iter().zip(table.mass[side]);
        memory::collected(masses.map(|(&left, &mass)| left > largest.at_least(mass).tolerance()))
    };
    let (mut is_reached, is_short) = (has_left(0)?, has_left(1)?);
    if !is_short.contains(&true) {
        return Ok(false);
    }
    let [rows, columns] = table.lines.shape();
    let column_of = |index: usize| pairs[index].0[1];
    let used = Groups::new(columns, pairs.len(), context, column_of, |index| index)?;
    let (mut room, mut is_seen) = (
        memory::filled(columns, 0.0)?,
        memory::filled(columns, false)?,
    );
    let mut stack = memory::reserved(rows)?;
    stack.extend((0..rows).filter(|&row| is_reached[row]));
    while let Some(row) = stack.pop() {
        context.spend(1 + columns)?;
        for (column, cost) in table.lines.line(row, &mut room)?.iter().enumerate() {
            if !cost.is_finite() || std::mem::replace(&mut is_seen[column], true) {
                continue;
            }
            if is_short[column] {
                return Ok(true);
            }
            for ([row, _], flow) in used.of(column as u32).iter().map(|&index| pairs[index]) {
                let row = row as usize;
                if flow > largest.tolerance() && !std::mem::replace(&mut is_reached[row], true) {
                    stack.push(row);
                }
            }
        }
    }
    Ok(false)
}

/// Each potential is a sum along a path, and may carry the rounding of the largest on it.
pub(crate) fn noise<V: Exact>(Shipment { pairs, potential }: &Shipment<V>) -> V {
    let ends = |pair: Pair| [0, 1].map(|side| potential[side][pair[side] as usize]);
    (pairs.iter().flat_map(|pair| ends(pair.0)))
        .fold(V::ZERO, |largest, end| largest.at_least(end.magnitude()))
        .tolerance()
}

/// A reduced cost, and its tolerance.
#[inline]
pub(crate) fn reduced<V: Amount>(cost: V, [row, column]: [V; 2]) -> (V, V) {
    (
        cost - row - column,
        cost.tolerance() + row.tolerance() + column.tolerance(),
    )
}

pub(crate) fn largest_flow<V: Amount>(pairs: &[(Pair, V)]) -> V {
    (pairs.iter()).fold(V::ZERO, |largest, pair| largest.at_least(pair.1))
}

/// Each mass is met, or what stays of it is at its side's highest potential.
pub(crate) fn meets_masses<V: Exact>(
    table: &Table<V>,
    shipment: &Shipment<V>,
    noise: V,
) -> Result<bool, Halt> {
    let largest = largest_flow(&shipment.pairs);
    let mut left = memory::reserved(table.mass[0].len().max(table.mass[1].len()))?;
    for side in 0..2 {
        left.clear();
        left.extend_from_slice(table.mass[side]);
        for &(pair, flow) in &shipment.pairs {
            left[pair[side] as usize] = left[pair[side] as usize] - flow;
        }
        let potential = &shipment.potential[side];
        let level =
            table.may_stay[side].then(|| potential.iter().copied().fold(-V::HUGE, V::at_least));
        for ((&left, &mass), &potential) in left.iter().zip(table.mass[side]).zip(potential) {
            let tolerance = largest.at_least(mass).tolerance();
            let may_stay =
                level.is_some_and(|level| level - potential <= noise + level.tolerance());
            let is_met = left >= -tolerance && (left <= tolerance || may_stay);
            if !is_met {
                return Ok(false);
            }
        }
    }
    Ok(true)
}

/// Visits each allowed pair whose reduced cost may be below `-noise`, and refuses bad entries.
pub(crate) fn suspects<V: Exact>(
    lines: &dyn Lines,
    potential: &[Vec<V>; 2],
    noise: V,
    context: &mut Context,
    mut visit: impl FnMut(Pair) -> Result<(), Halt>,
) -> Result<(), Flaw> {
    let columns = potential[1].len();
    let mut room = memory::filled(2 * columns, 0.0)?;
    let (room, prices) = room.split_at_mut(columns);
    // A potential that a double rounds is raised by more than all the rounding in a reduced cost.
    let raised = |potential: V| match potential.approximate() {
        large if V::IS_EXACT && large.abs() >= EXACT_BELOW => large + large.abs() / 1e14,
        exact => exact,
    };
    for (price, &potential) in prices.iter_mut().zip(&potential[1]) {
        *price = raised(potential);
    }
    for (row, &potential) in potential[0].iter().enumerate() {
        context.spend(1 + columns / 8)?;
        let (line, bar) = (lines.line(row, room)?, raised(potential - noise));
        let is_clear = |(cost, price): (&f64, &f64)| cost - price >= bar;
        let entries = || line.iter().zip(&*prices);
        if vector::widest(
            #[inline(always)]
            || {
                entries()
                    .map(|entry| u64::from(!is_clear(entry)))
                    .sum::<u64>()
                    == 0
            },
        ) {
            continue;
        }
        for (column, entry) in entries().enumerate() {
            let pair = [row as u32, column as u32];
            if !is_clear(entry) && is_allowed(pair, *entry.0)? {
                visit(pair)?;
            }
        }
    }
    Ok(())
}

fn is_allowed(pair: Pair, cost: f64) -> Result<bool, Flaw> {
    match cost {
        f64::INFINITY => Ok(false),
        _ if cost.is_finite() => Ok(true),
        _ => Err(Flaw::Entry(pair, cost)),
    }
}

/// Rows or columns whose mass is more than their partners can take.
pub(crate) struct Needy {
    pub(crate) side: usize,
    pub(crate) members: Vec<u32>,
}

/// The members of both sides in a proof of infeasibility, with their masses.
pub(crate) fn shortage<V: Exact>(
    table: &Table<V>,
    Needy { side, members }: Needy,
    context: &mut Context,
) -> Result<[(Vec<u32>, V); 2], Flaw> {
    let [rows, columns] = table.lines.shape();
    let mut is_member = [
        memory::filled(rows, false)?,
        memory::filled(columns, false)?,
    ];
    for &member in &members {
        is_member[side][member as usize] = true;
    }
    let mut room = memory::filled(columns, 0.0)?;
    for row in 0..rows {
        context.spend(1 + columns)?;
        for (column, &cost) in table.lines.line(row, &mut room)?.iter().enumerate() {
            let pair = [row, column];
            if is_allowed([row as u32, column as u32], cost)? && is_member[side][pair[side]] {
                is_member[1 - side][pair[1 - side]] = true;
            }
        }
    }
    let mut sets = [(Vec::new(), V::ZERO), (Vec::new(), V::ZERO)];
    let mut sums = [V::Sum::default(); 2];
    for side in 0..2 {
        for member in (0..is_member[side].len()).filter(|&member| is_member[side][member]) {
            memory::push(&mut sets[side].0, member as u32)?;
            sums[side] = sums[side] + table.mass[side][member];
        }
        sets[side].1 = V::total(sums[side]);
    }
    let is_short = !table.may_stay[side] && sums[side] > sums[1 - side];
    require(is_short, "a feasible matrix was called infeasible")?;
    Ok(sets)
}
