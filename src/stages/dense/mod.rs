//! Assignment and transport on a matrix, in doubles: the fast way for nearly all matrices.
//!
//! An assignment first tries shortest paths over whole rows. Anything else, and an assignment whose
//! paths grow long, is solved by column generation from the potentials of a sample.

pub(crate) mod bins;
mod levels;
mod master;
mod paths;
pub(crate) mod sweep;
mod units;

use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::base::quad::on_quads;
use crate::problem::lines::{Exact, Lines, Table, Turned};
use crate::problem::matrix::{Pair, Shipment};
pub(crate) use master::PRECISION;
use master::{Job, Master};
use paths::{Ending, Matching};
use units::Units;

/// An optimum, or else pairs that are worth trying.
type Attempt<V> = Result<Shipment<V>, Vec<Pair>>;

/// It finds no optimum if the lighter side's mass cannot
/// all be moved, or if doubles have too few digits for the numbers. No mass may be zero.
pub(crate) fn solve<V: Exact>(table: &Table<V>, context: &mut Context) -> Result<Attempt<V>, Halt> {
    let [rows, columns] = table.lines.shape();
    if rows == 0 || columns == 0 {
        return Ok(Err(Vec::new()));
    }
    let each = table.mass[0][0];
    let is_even = table
        .mass
        .iter()
        .all(|mass| mass.iter().all(|&mass| mass == each));
    if is_even
        && (rows == columns || table.may_stay[usize::from(columns > rows)])
        && let Some(attempt) = assignment(table.lines, each, context)?
    {
        return Ok(attempt);
    }
    let Some(units) = Units::new(table)? else {
        return Ok(Err(Vec::new()));
    };
    let job = Job {
        lines: table.lines,
        mass: [&units.mass[0], &units.mass[1]],
        is_whole: V::IS_EXACT,
        dust: units.dust(),
    };
    let mut master = Master::new(job, true)?;
    if master.optimise(levels::start(job, context)?, context)? {
        let (pairs, potential) = (
            units.restore(table, &master.flows()?)?,
            master.potentials()?,
        );
        let scale = scale_of(&potential);
        // The tolerance has a floor, below which costs pass for zero.
        let error = match !V::IS_EXACT && scale == 0.0 && is_free(table.lines, &pairs, context)? {
            true => 0.0,
            false => master.tolerance(),
        };
        if units.is_faithful(table, &pairs, context)?
            && let Some(shipment) = accepted(pairs, potential, scale, error)?
        {
            return Ok(Ok(shipment));
        }
    }
    master.working_set().map(Err)
}

/// Whether the pairs cost nothing, and no other costs less.
fn is_free<V>(lines: &dyn Lines, pairs: &[(Pair, V)], context: &mut Context) -> Result<bool, Halt> {
    for pair in pairs {
        if lines.entry(pair.0)? != 0.0 {
            return Ok(false);
        }
    }
    let [rows, columns] = lines.shape();
    let (mut room, zeros) = (memory::filled(columns, 0.0)?, memory::filled(columns, 0.0)?);
    for row in 0..rows {
        context.spend(1 + columns / 8)?;
        let line = lines.line(row, &mut room)?;
        if on_quads!(Q => sweep::least::<Q>(line, &zeros)) < 0.0 {
            return Ok(false);
        }
    }
    Ok(true)
}

/// Shortest paths, for as long as they look quicker than column generation. Each pair carries `flow`.
fn assignment<V: Exact>(
    lines: &dyn Lines,
    flow: V,
    context: &mut Context,
) -> Result<Option<Attempt<V>>, Halt> {
    let [rows, columns] = lines.shape();
    let (turned, is_tall) = (Turned(lines), rows > columns);
    context.enter("shortest-path");
    context.statistics.add_method("shortest-path");
    let mut matching = match is_tall {
        true => Matching::reduced(&turned, Some(lines), context)?,
        false => Matching::reduced(lines, None, context)?,
    };
    // Column generation takes about as long as reading this many entries.
    let entries = (rows * columns).saturating_mul(8) + 25_000 * (rows + columns);
    let step = if is_tall { 8 * rows } else { columns } + 100;
    let first_scale = scale_of(&matching.potential);
    match matching.complete(entries / step, context)? {
        Ending::Slow => return Ok(None),
        Ending::Stuck => return Ok(Some(Err(Vec::new()))),
        Ending::Complete => {}
    }
    let mut pairs = memory::collected(matching.pairs().map(|pair| (pair, flow)))?;
    if is_tall {
        pairs.iter_mut().for_each(|pair| pair.0.reverse());
        matching.potential.reverse();
    }
    let scale = scale_of(&matching.potential).max(first_scale);
    let shipment = accepted(pairs, matching.potential, scale, 8.0 * f64::EPSILON * scale)?;
    Ok(Some(shipment.ok_or(Vec::new())))
}

fn scale_of(potential: &[Vec<f64>; 2]) -> f64 {
    (potential.iter().flatten()).fold(0.0, |most, value| value.abs().max(most))
}

/// The answer in the caller's type, unless the potentials are so large that rounding matters.
/// They were never above `scale`, and may be off by `error`.
fn accepted<V: Exact>(
    pairs: Vec<(Pair, V)>,
    potential: [Vec<f64>; 2],
    scale: f64,
    error: f64,
) -> Result<Option<Shipment<V>>, Halt> {
    // The mean cost of a unit, since the total may leave the range of doubles.
    let moved: f64 = pairs.iter().map(|pair| pair.1.approximate()).sum();
    let mut mean = 0.0;
    for &([row, column], flow) in &pairs {
        let cost = potential[0][row as usize] + potential[1][column as usize];
        mean += cost.abs() * (flow.approximate() / moved);
    }
    let is_precise = match V::IS_EXACT {
        true => scale < 1e15,
        false => scale < 1e290 && error <= mean * 0.5e-9,
    };
    let exact =
        |side: usize| memory::collected(potential[side].iter().map(|&value| V::of_double(value)));
    Ok(match is_precise {
        true => Some(Shipment {
            pairs,
            potential: [exact(0)?, exact(1)?],
        }),
        false => None,
    })
}

/// Potentials that leave a zero, and nothing below it, in each row and each column.
pub(crate) fn reduction(lines: &dyn Lines, context: &mut Context) -> Result<[Vec<f64>; 2], Halt> {
    let [rows, columns] = lines.shape();
    let (mut room, zeros) = (memory::filled(columns, 0.0)?, memory::filled(columns, 0.0)?);
    let mut price = memory::filled(columns, f64::INFINITY)?;
    let mut potential = memory::reserved(rows)?;
    for row in 0..rows {
        context.spend(1 + columns / 8)?;
        let line = lines.line(row, &mut room)?;
        on_quads!(Q => {
            potential.push(sweep::finite_or_zero(sweep::least::<Q>(line, &zeros)));
            sweep::lower::<Q>(&mut price, line, potential[row]);
        });
    }
    (price.iter_mut()).for_each(|price| *price = sweep::finite_or_zero(*price));
    Ok([potential, price])
}
