//! Assignment by shortest augmenting paths over whole rows (Jonker and Volgenant, "A shortest
//! augmenting path algorithm for dense and sparse linear assignment problems", 1987).
//!
//! Invariant: no reduced cost is negative, and those of the matched pairs are zero. Only matched
//! columns have their potentials lowered. A step reads one row, so all take `O(n^2 m)` time at worst,
//! but an easy matrix is settled by its reduction and a few short paths.

use super::sweep;
use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::quad::{Quad, lesser, on_quads};
use crate::base::{memory, vector};
use crate::graph::NONE;
use crate::problem::lines::Lines;
use crate::problem::matrix::Pair;

const INFINITY: f64 = f64::INFINITY;
const LANES: usize = 8;

/// The rows are no more than the columns.
pub(super) struct Matching<'a> {
    lines: &'a dyn Lines,
    pub(super) potential: [Vec<f64>; 2],
    /// The column of each row, and the row of each column.
    mate: [Vec<u32>; 2],
    /// Rows read by searches.
    steps: usize,
}

pub(super) enum Ending {
    Complete,
    Slow,
    /// Some row cannot be matched, or an entry is not a number.
    Stuck,
}

/// What a search knows of a few columns.
#[derive(Clone, Copy)]
#[repr(align(64))]
struct Columns {
    /// The potential, or `-inf` once the column is reached for good.
    price: [f64; LANES],
    distance: [f64; LANES],
    /// The step that last shortened the distance, negated so that a minimum keeps it. A masked store
    /// would do, but is very slow on some CPUs.
    before: [f64; LANES],
    /// Zero for a free column, and `inf` for any other.
    barrier: [f64; LANES],
}

impl<'a> Matching<'a> {
    /// Gives each row its least cost, and a free column at that cost if there is one. `across` has
    /// the columns as its lines, if memory runs that way.
    pub(super) fn reduced(
        lines: &'a dyn Lines,
        across: Option<&dyn Lines>,
        context: &mut Context,
    ) -> Result<Self, Halt> {
        let [rows, columns] = lines.shape();
        let mut matching = Matching {
            lines,
            potential: [
                memory::filled(rows, INFINITY)?,
                memory::filled(columns, 0.0)?,
            ],
            mate: [memory::filled(rows, NONE)?, memory::filled(columns, NONE)?],
            steps: 0,
        };
        match across {
            Some(across) => matching.reduce_across(across, context)?,
            None => matching.reduce(context)?,
        }
        Ok(matching)
    }

    fn pair(&mut self, row: usize, column: usize) {
        (self.mate[0][row], self.mate[1][column]) = (column as u32, row as u32);
    }

    fn reduce(&mut self, context: &mut Context) -> Result<(), Halt> {
        let [rows, columns] = self.lines.shape();
        let (mut room, mut free) = (memory::filled(columns, 0.0)?, 0);
        for row in 0..rows {
            context.spend(1 + columns / 8)?;
            let line = self.lines.line(row, &mut room)?;
            let (least, column) = on_quads!(Q => cheapest::<Q>(line, &self.mate[1]));
            self.potential[0][row] = least;
            match column.filter(|_| least.is_finite()) {
                Some(column) => self.pair(row, column),
                None => free += 1,
            }
        }
        // If all columns will be matched, the free ones need not share one potential.
        if rows == columns && free > rows / 8 {
            self.potential[1].fill(INFINITY);
            for row in (0..rows).rev() {
                context.spend(1 + columns / 8)?;
                let (line, least) = (self.lines.line(row, &mut room)?, self.potential[0][row]);
                on_quads!(Q => sweep::lower::<Q>(&mut self.potential[1], line, least));
            }
        }
        Ok(())
    }

    fn reduce_across(&mut self, across: &dyn Lines, context: &mut Context) -> Result<(), Halt> {
        let [rows, columns] = self.lines.shape();
        let (mut room, mut best) = (memory::filled(rows, 0.0)?, memory::filled(rows, u64::MAX)?);
        for column in 0..columns {
            context.spend(1 + rows / 8)?;
            let (line, least) = (across.line(column, &mut room)?, &mut self.potential[0]);
            vector::widest(
                #[inline(always)]
                || {
                    for ((&cost, least), best) in line.iter().zip(&mut *least).zip(&mut best) {
                        *best ^= (*best ^ column as u64) & u64::from(cost < *least).wrapping_neg();
                        *least = lesser(cost, *least);
                    }
                },
            );
            // Of rows that tie, one in turn moves on, so that they do not all want the first column.
            let turn = column % rows;
            if line[turn] == least[turn] && line[turn] < INFINITY {
                best[turn] = column as u64;
            }
        }
        for (row, &column) in best.iter().enumerate() {
            if self.mate[1].get(column as usize) == Some(&NONE) {
                self.pair(row, column as usize);
            }
        }
        Ok(())
    }

    pub(super) fn pairs(&self) -> impl ExactSizeIterator<Item = Pair> + '_ {
        (self.mate[0].iter().enumerate()).map(|(row, &column)| [row as u32, column])
    }

    /// Matches the other rows. It gives up if that looks like taking more than `budget` steps.
    pub(super) fn complete(
        &mut self,
        budget: usize,
        context: &mut Context,
    ) -> Result<Ending, Halt> {
        let [rows, columns] = self.lines.shape();
        if !self
            .potential
            .iter()
            .flatten()
            .all(|value| value.is_finite())
        {
            return Ok(Ending::Stuck);
        }
        let mut free = self.mate[0].iter().filter(|&&mate| mate == NONE).count();
        if free == 0 {
            return Ok(Ending::Complete);
        }
        let padding = Columns {
            price: [-INFINITY; LANES],
            distance: [INFINITY; LANES],
            before: [0.0; LANES],
            barrier: [INFINITY; LANES],
        };
        let mut state = memory::filled(columns.div_ceil(LANES), padding)?;
        for column in 0..columns {
            let near = &mut state[column / LANES];
            near.price[column % LANES] = self.potential[1][column];
            near.barrier[column % LANES] = if self.mate[1][column] == NONE {
                0.0
            } else {
                INFINITY
            };
        }
        let (mut room, mut reached) = (memory::filled(columns, 0.0)?, memory::reserved(rows)?);
        // The mean steps of the last few searches.
        let mut pace = 0.0;
        for row in 0..rows {
            if self.mate[0][row] != NONE {
                continue;
            }
            let is_found = on_quads!(Q => self.augment::<Q>(row, &mut state, &mut room, &mut reached, context))?;
            free -= 1;
            pace += (reached.len() as f64 - pace) / 16.0;
            // Searches grow longer as free columns grow scarce.
            let (spare, ahead) = ((columns - rows + 1) as f64, pace * free as f64);
            let is_slow = || {
                ahead * (1.0 + free as f64 / spare).ln().max(1.0) > budget as f64
                    || self.steps > 2 * budget
            };
            if !is_found {
                return Ok(Ending::Stuck);
            }
            if free > 0 && self.steps > 100 && is_slow() {
                context.log(format_args!("paths give up with {free} rows free"));
                return Ok(Ending::Slow);
            }
        }
        context.count("rows-scanned", self.steps as u64);
        Ok(Ending::Complete)
    }

    /// Dijkstra's search from a free row to the nearest free column.
    #[inline(always)]
    fn augment<Q: Quad>(
        &mut self,
        start: usize,
        state: &mut [Columns],
        room: &mut [f64],
        reached: &mut Vec<(usize, usize, f64)>,
        context: &mut Context,
    ) -> Result<bool, Halt> {
        reached.clear();
        state
            .iter_mut()
            .for_each(|near| near.distance = [INFINITY; LANES]);
        let (mut row, mut distance, first_step) = (start, 0.0, self.steps + 1);
        let mut column = loop {
            context.spend(1 + room.len() / 8)?;
            self.steps += 1;
            let line = self.lines.line(row, room)?;
            let [nearest, nearest_free] =
                relax::<Q>(state, line, self.steps, distance - self.potential[0][row]);
            if !nearest.is_finite() {
                return Ok(false);
            }
            distance = nearest;
            if nearest_free == nearest {
                break locate::<Q, true>(state, nearest);
            }
            let column = locate::<Q, false>(state, nearest);
            let near = &mut state[column / LANES];
            (near.price[column % LANES], near.distance[column % LANES]) = (-INFINITY, INFINITY);
            row = self.mate[1][column] as usize;
            reached.push((row, column, distance));
        };
        self.potential[0][start] += distance;
        for &(row, column, at) in &*reached {
            self.potential[0][row] += distance - at;
            self.potential[1][column] -= distance - at;
            state[column / LANES].price[column % LANES] = self.potential[1][column];
        }
        state[column / LANES].barrier[column % LANES] = INFINITY;
        while column != NONE as usize {
            let step = -state[column / LANES].before[column % LANES] as usize - first_step;
            let row = step.checked_sub(1).map_or(start, |step| reached[step].0);
            let next = self.mate[0][row];
            self.pair(row, column);
            column = next as usize;
        }
        Ok(true)
    }
}

/// Shortens the distances through a row, and gives the least of all and the least of a free column.
#[inline(always)]
fn relax<Q: Quad>(state: &mut [Columns], line: &[f64], step: usize, offset: f64) -> [f64; 2] {
    let (mut least, mut least_free) = ([Q::all(INFINITY); 2], [Q::all(INFINITY); 2]);
    let (stamp, offset) = (Q::all(-(step as f64)), Q::all(offset));
    let (whole, rest) = line.as_chunks::<LANES>();
    let last = std::array::from_fn(|lane| rest.get(lane).copied().unwrap_or(INFINITY));
    for (chunk, near) in state.iter_mut().enumerate() {
        let cost = whole.get(chunk).unwrap_or(&last);
        for quad in 0..2 {
            let new = Q::at(cost, quad)
                .minus(Q::at(&near.price, quad))
                .plus(offset);
            let old = Q::at(&near.distance, quad);
            let stamp = new.below(old).select(stamp, Q::all(0.0));
            stamp
                .lesser(Q::at(&near.before, quad))
                .put(&mut near.before, quad);
            let distance = new.lesser(old);
            distance.put(&mut near.distance, quad);
            least[quad] = distance.lesser(least[quad]);
            least_free[quad] = distance
                .plus(Q::at(&near.barrier, quad))
                .lesser(least_free[quad]);
        }
    }
    [
        least[0].lesser(least[1]).least(),
        least_free[0].lesser(least_free[1]).least(),
    ]
}

/// The first column at this distance. There must be one.
#[inline(always)]
fn locate<Q: Quad, const IS_FREE: bool>(state: &[Columns], distance: f64) -> usize {
    for (chunk, near) in state.iter().enumerate() {
        let mut found = 0;
        for quad in 0..2 {
            let own = Q::at(&near.distance, quad);
            let own = if IS_FREE {
                own.plus(Q::at(&near.barrier, quad))
            } else {
                own
            };
            found |= own.equals(Q::all(distance)).bits() << (4 * quad);
        }
        if found != 0 {
            return chunk * LANES + found.trailing_zeros() as usize;
        }
    }
    unreachable!("the least distance belongs to a column")
}

/// A row's least cost, and the first free column that has it.
#[inline(always)]
fn cheapest<Q: Quad>(line: &[f64], mate: &[u32]) -> (f64, Option<usize>) {
    let ((whole, rest), mut least) = (line.as_chunks::<16>(), [Q::all(INFINITY); 4]);
    for cost in whole {
        for (quad, least) in least.iter_mut().enumerate() {
            *least = Q::at(cost, quad).lesser(*least);
        }
    }
    let least = least[0]
        .lesser(least[1])
        .lesser(least[2].lesser(least[3]))
        .least();
    let least = rest.iter().fold(least, |least, &cost| lesser(cost, least));
    for (chunk, (cost, mate)) in whole.iter().zip(mate.as_chunks::<16>().0).enumerate() {
        // The next row is most likely the next in memory, which would else stand idle.
        memory::prefetch(line, line.len() + 16 * chunk);
        memory::prefetch(line, line.len() + 16 * chunk + 8);
        let lowest = Q::at(cost, 0).lesser(Q::all(INFINITY));
        let lowest = Q::at(cost, 3).lesser(Q::at(cost, 2).lesser(Q::at(cost, 1).lesser(lowest)));
        if lowest.equals(Q::all(least)).bits() != 0 {
            let found = (0..16).fold(0u32, |found, lane| {
                found | u32::from((cost[lane] == least) & (mate[lane] == NONE)) << lane
            });
            if found != 0 {
                return (least, Some(16 * chunk + found.trailing_zeros() as usize));
            }
        }
    }
    let mut others = line.len() - rest.len()..line.len();
    (
        least,
        others.find(|&place| line[place] == least && mate[place] == NONE),
    )
}
