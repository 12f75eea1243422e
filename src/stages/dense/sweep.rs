//! The sweep that prices every pair, and picks a few good ones for each row and each column.
//!
//! Keeping the very best would take a branch for each improvement, and sorted costs improve at every
//! step. So the entries of a row are dealt into classes, as are those of a column, and only each
//! class's minimum is kept. That takes no branch, and a row's best entry is always among them.
//! The low half of a reduced cost is replaced by a tag that tells its place and breaks ties.

use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::{memory, vector};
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

#[inline(always)]
pub(crate) fn lesser(value: f64, least: f64) -> f64 {
    if value < least { value } else { least }
}

/// The least of `cost - price`.
#[inline(always)]
pub(crate) fn least(line: &[f64], price: &[f64]) -> f64 {
    let ((costs, cost_rest), (prices, price_rest)) =
        (line.as_chunks::<16>(), price.as_chunks::<16>());
    let mut least = [f64::INFINITY; 16];
    for (cost, price) in costs.iter().zip(prices) {
        for lane in 0..16 {
            least[lane] = lesser(cost[lane] - price[lane], least[lane]);
        }
    }
    let rest = cost_rest.iter().zip(price_rest);
    let least = (0..4).map(|lane| {
        let half = |first: usize| lesser(least[first + lane], least[first + lane + 4]);
        lesser(half(0), half(8))
    });
    (least.chain(rest.map(|(cost, price)| cost - price)))
        .fold(f64::INFINITY, |least, value| lesser(value, least))
}

/// Lowers each `price` until `cost - potential` is not below it.
#[inline(always)]
pub(crate) fn lower(price: &mut [f64], line: &[f64], potential: f64) {
    for (price, cost) in price.iter_mut().zip(line) {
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
        let (minima, chosen) = vector::widest(
            #[inline(always)]
            || {
                if wanted.sets_rows {
                    *potential = finite_or_zero(least(line, column_potential));
                }
                let minima = scan(line, row as u32, *potential, &price, of_columns);
                let chosen = best::<32>(&minima, wanted.count[0], wanted.bar, row);
                (minima, chosen)
            },
        );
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
        let mut minima = [f64::INFINITY; COLUMN_CLASSES];
        for (class, minimum) in minima[..classes].iter_mut().enumerate() {
            *minimum = of_columns[class * chunks + chunk][lane];
        }
        let chosen = vector::widest(
            #[inline(always)]
            || best::<16>(&minima, wanted.count[1], wanted.bar, column),
        );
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
fn scan(line: &[f64], row: u32, potential: f64, price: &[Chunk], columns: &mut [Chunk]) -> Chunk {
    let mut minima = [f64::INFINITY; ROW_CLASSES];
    let mut tag = row.wrapping_mul(ODD);
    let (whole, rest) = line.as_chunks::<ROW_CLASSES>();
    let mut last = [f64::INFINITY; ROW_CLASSES];
    last[..rest.len()].copy_from_slice(rest);
    let chunks = whole.iter().chain([&last]);
    for ((cost, price), columns) in chunks.zip(price).zip(columns) {
        let mut tagged = [0.0; ROW_CLASSES];
        for lane in 0..ROW_CLASSES {
            let reduced = cost[lane] - price[lane] - potential;
            tagged[lane] = f64::from_bits(reduced.to_bits() & !0xffff_ffff | u64::from(tag));
        }
        for lane in 0..ROW_CLASSES {
            minima[lane] = lesser(tagged[lane], minima[lane]);
            columns[lane] = lesser(tagged[lane], columns[lane]);
        }
        tag = tag.wrapping_add(ODD.wrapping_mul(ODD));
    }
    minima
}

/// A bit for each of the `count` least values that are below `bar`. `turn` breaks ties.
#[inline(always)]
fn best<const ROOM: usize>(values: &[f64], count: usize, bar: f64, turn: usize) -> u32 {
    let mut below = 0u32;
    for (lane, &value) in values.iter().enumerate() {
        below |= u32::from(value < bar) << lane;
    }
    if below.count_ones() as usize <= count {
        return below;
    }
    let mut keys = [i32::MAX; ROOM];
    for (lane, value) in values.iter().enumerate() {
        let high = (value.to_bits() >> 32) as i32;
        let ordered = high ^ (high >> 31 & i32::MAX);
        keys[lane] = ordered & !31 | (lane as i32).wrapping_add(turn as i32) & 31;
    }
    let mut ranks = [0i32; ROOM];
    for &other in &keys[..values.len()] {
        for lane in 0..ROOM {
            ranks[lane] += i32::from(other < keys[lane]);
        }
    }
    let mut leading = 0u32;
    for (lane, &rank) in ranks.iter().enumerate() {
        leading |= u32::from(rank < count as i32) << lane;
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
