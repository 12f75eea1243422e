//! The sweep that prices every pair, and picks a few good ones for each row and each column.
//!
//! Keeping the very best would take a branch for each improvement, and sorted costs improve at every
//! step. So the entries of a row are dealt into classes, as are those of a column, and only each
//! class's minimum is kept. That takes no branch, and a row's best entry is always among them.
//! The low half of a reduced cost is replaced by a tag that tells its place and breaks ties.

use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::base::quad::{Quad, lesser, on_quads};
use crate::problem::lines::Lines;
use crate::problem::matrix::Pair;

/// Seven vectors. Neither count shares much with the usual widths of images, whose neighbouring
/// pixels would otherwise fall into one class.
const ROW_CLASSES: usize = 28;
const COLUMN_CLASSES: usize = 13;
/// A tag is `row * ODD + chunk * ODD^2`, so either gives the other.
const ODD: u32 = 0x9e37_79b9;
const INVERSE: u32 = 0x144c_bc89;
const _: () = assert!(ODD.wrapping_mul(INVERSE) == 1);

type Chunk = [f64; ROW_CLASSES];

/// What a sweep looks for.
#[derive(Clone, Copy)]
pub(crate) struct Wanted {
    /// The most picks for each row, and for each column.
    pub(crate) count: [usize; 2],
    /// Only reduced costs below about this are picked.
    pub(crate) bar: f64,
    /// Whether each row's potential is first set so that its least reduced cost is zero.
    pub(crate) sets_rows: bool,
}

/// The least of `cost - price`.
#[inline(always)]
pub(crate) fn least<Q: Quad>(line: &[f64], price: &[f64]) -> f64 {
    let ((costs, cost_rest), (prices, price_rest)) =
        (line.as_chunks::<16>(), price.as_chunks::<16>());
    let mut least = [Q::all(f64::INFINITY); 4];
    for (cost, price) in costs.iter().zip(prices) {
        for (quad, least) in least.iter_mut().enumerate() {
            *least = Q::at(cost, quad).minus(Q::at(price, quad)).lesser(*least);
        }
    }
    let least = least[0]
        .lesser(least[1])
        .lesser(least[2].lesser(least[3]))
        .least();
    (cost_rest.iter().zip(price_rest))
        .fold(least, |least, (cost, price)| lesser(cost - price, least))
}

/// Lowers each `price` until `cost - potential` is not below it.
#[inline(always)]
pub(crate) fn lower<Q: Quad>(price: &mut [f64], line: &[f64], potential: f64) {
    let ((costs, cost_rest), (prices, price_rest)) = (line.as_chunks(), price.as_chunks_mut());
    for (price, &cost) in prices.iter_mut().zip(costs) {
        *price = Q::of(cost)
            .minus(Q::all(potential))
            .lesser(Q::of(*price))
            .values();
    }
    for (price, cost) in price_rest.iter_mut().zip(cost_rest) {
        *price = lesser(cost - potential, *price);
    }
}

pub(crate) fn finite_or_zero(value: f64) -> f64 {
    if value.is_finite() { value } else { 0.0 }
}

/// Calls `pick` with pairs, their costs and their rough reduced costs. A pair may be picked twice.
/// A potential of `-inf` leaves its row or column out.
pub(crate) fn sweep(
    lines: &dyn Lines,
    [row_potential, column_potential]: &mut [Vec<f64>; 2],
    wanted: Wanted,
    context: &mut Context,
    mut pick: impl FnMut(Pair, f64, f64) -> Result<(), Halt>,
) -> Result<(), Halt> {
    let [rows, columns] = lines.shape();
    let chunks = columns.div_ceil(ROW_CLASSES);
    let classes = COLUMN_CLASSES.min(rows);
    let mut room = memory::filled(columns, 0.0)?;
    let mut price = memory::filled(chunks, [0.0; ROW_CLASSES])?;
    price.as_flattened_mut()[..columns].copy_from_slice(column_potential);
    let mut of_columns = memory::filled(classes * chunks, [f64::INFINITY; ROW_CLASSES])?;
    context.count("sweeps", 1);
    for (row, potential) in row_potential.iter_mut().enumerate() {
        context.spend(8 + columns / 8)?;
        if *potential == f64::NEG_INFINITY {
            continue;
        }
        let line = lines.line(row, &mut room)?;
        let of_columns = &mut of_columns[row % classes * chunks..][..chunks];
        let (minima, chosen) = on_quads!(Q => {
            if wanted.sets_rows {
                *potential = finite_or_zero(least::<Q>(line, column_potential));
            }
            let minima = scan::<Q>(line, row as u32, *potential, &price, of_columns);
            (minima, best::<Q, 7>(&minima, wanted.count[0], wanted.bar, row))
        });
        for class in bits(chosen) {
            let chunk = (minima[class].to_bits() as u32).wrapping_mul(INVERSE);
            let chunk = chunk.wrapping_sub(row as u32).wrapping_mul(INVERSE) as usize;
            let column = chunk * ROW_CLASSES + class;
            if line[column].is_finite() {
                pick([row as u32, column as u32], line[column], minima[class])?;
            }
        }
    }
    for column in 0..columns {
        context.spend(classes)?;
        let (chunk, lane) = (column / ROW_CLASSES, column % ROW_CLASSES);
        let mut minima = [f64::INFINITY; COLUMN_CLASSES.next_multiple_of(4)];
        for (class, minimum) in minima[..classes].iter_mut().enumerate() {
            *minimum = of_columns[class * chunks + chunk][lane];
        }
        let chosen = on_quads!(Q => best::<Q, 4>(&minima, wanted.count[1], wanted.bar, column));
        for class in bits(chosen) {
            let row = (minima[class].to_bits() as u32).wrapping_mul(INVERSE);
            let pair = [
                row.wrapping_sub((chunk as u32).wrapping_mul(ODD)),
                column as u32,
            ];
            let cost = lines.entry(pair)?;
            if cost.is_finite() {
                pick(pair, cost, minima[class])?;
            }
        }
    }
    Ok(())
}

/// The tagged minimum of each class of a row. It also lowers those of the columns. An infinite
/// reduced cost with a tag is NaN, and is passed over.
#[inline(always)]
fn scan<Q: Quad>(
    line: &[f64],
    row: u32,
    potential: f64,
    price: &[Chunk],
    columns: &mut [Chunk],
) -> Chunk {
    let mut minima = [Q::all(f64::INFINITY); ROW_CLASSES / 4];
    let mut tag = row.wrapping_mul(ODD);
    let (whole, rest) = line.as_chunks::<ROW_CLASSES>();
    let mut last = [f64::INFINITY; ROW_CLASSES];
    last[..rest.len()].copy_from_slice(rest);
    for (chunk, (price, columns)) in price.iter().zip(columns).enumerate() {
        let (cost, tags) = (
            whole.get(chunk).unwrap_or(&last),
            Q::all(f64::from_bits(tag.into())),
        );
        for (quad, minimum) in minima.iter_mut().enumerate() {
            let reduced = Q::at(cost, quad)
                .minus(Q::at(price, quad))
                .minus(Q::all(potential));
            *minimum = reduced.tagged(tags).lesser(*minimum);
            reduced
                .tagged(tags)
                .lesser(Q::at(columns, quad))
                .put(columns, quad);
        }
        tag = tag.wrapping_add(ODD.wrapping_mul(ODD));
    }
    for (quad, minimum) in minima.iter().enumerate() {
        minimum.put(&mut last, quad);
    }
    last
}

/// A bit for each of the `count` least values that are below `bar`. `turn` breaks ties.
#[inline(always)]
fn best<Q: Quad, const QUADS: usize>(values: &[f64], count: usize, bar: f64, turn: usize) -> u32 {
    /// Distinct tags, from any of the first 32 on.
    static TAGS: [f64; 64] = {
        let (mut tags, mut place) = ([0.0; 64], 0);
        while place < tags.len() {
            tags[place] = f64::from_bits(place as u64 * 13 % 32);
            place += 1;
        }
        tags
    };
    let (mut below, mut keys) = (0, [0.0; 32]);
    for quad in 0..QUADS {
        let (value, tags) = (Q::at(values, quad), Q::at(&TAGS[turn % 32..][..32], quad));
        let is_below = value.below(Q::all(bar));
        below |= is_below.bits() << (4 * quad);
        is_below
            .select(value.tagged(tags), Q::all(f64::INFINITY))
            .put(&mut keys, quad);
    }
    if below.count_ones() as usize <= count {
        return below;
    }
    let mut ranks = [Q::all(0.0); QUADS];
    for &key in &keys[..4 * QUADS] {
        for (quad, rank) in ranks.iter_mut().enumerate() {
            *rank = rank.plus(
                Q::all(key)
                    .below(Q::at(&keys, quad))
                    .select(Q::all(1.0), Q::all(0.0)),
            );
        }
    }
    let mut leading = 0;
    for (quad, rank) in ranks.iter().enumerate() {
        leading |= rank.below(Q::all(count as f64)).bits() << (4 * quad);
    }
    below & leading
}

/// The places of the bits that are set.
#[inline(always)]
pub(crate) fn bits(mut mask: u32) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let place = (mask != 0).then(|| mask.trailing_zeros() as usize);
        mask &= mask.wrapping_sub(1);
        place
    })
}
