//! A start for column generation, from the optimum of a coarser matrix.
//!
//! Similar rows are merged in fours, and so are columns. The coarse matrix is solved in the same way,
//! from a coarser one still. Its potentials extend to the columns by one minimum each, and its pairs
//! in use split into pairs that can carry all the mass. Similarity is read from the costs, so this
//! needs no geometry, and a matrix that has none loses little.

use super::master::{Job, Master, Start};
use super::sweep;
use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::base::quad::on_quads;
use crate::graph::sampled;
use crate::problem::lines::{Lines, Part, Stored, Turned};
use crate::problem::matrix::{Matrix, Pair};

/// A coarse matrix of up to this many entries is copied.
const COPIED: usize = 1 << 22;
/// Columns are compared by their costs from this many rows.
const PROBES: usize = 8;
const MERGED: usize = 4;
/// A matrix whose sides are both shorter starts from its reduction.
const SMALLEST: usize = 40;

/// The rows or the columns, in groups.
struct Merged {
    /// The members, group after group.
    order: Vec<u32>,
    size: usize,
    /// The member that stands for each group, in rising order, and that group's number and mass.
    delegates: Vec<u32>,
    group: Vec<u32>,
    mass: Vec<i64>,
}

pub(super) fn start(job: Job, context: &mut Context) -> Result<Start, Halt> {
    refined(job, context)?.map_or_else(|| reduced(job, context), Ok)
}

fn reduced(job: Job, context: &mut Context) -> Result<Start, Halt> {
    let [_, price] = super::reduction(job.lines, context)?;
    Ok(Start {
        price,
        pairs: Vec::new(),
    })
}

/// `None` if merging finds no likeness. The recursion is as deep as the logarithm of the longer side.
fn refined(job: Job, context: &mut Context) -> Result<Option<Start>, Halt> {
    let [rows, columns] = job.lines.shape();
    context.enter("pricing");
    if rows.max(columns) < SMALLEST {
        return reduced(job, context).map(Some);
    }
    // A side that is much the shorter stays whole.
    let merged = [
        Merged::new(
            &Turned(job.lines),
            job.mass[0],
            rows * MERGED > columns,
            context,
        )?,
        Merged::new(job.lines, job.mass[1], columns * MERGED > rows, context)?,
    ];
    let part = Part {
        of: job.lines,
        members: [&merged[0].delegates, &merged[1].delegates],
    };
    let [height, width] = part.shape();
    let (mut room, mut copy) = (memory::filled(columns, 0.0)?, Vec::new());
    if height.saturating_mul(width) <= COPIED {
        copy = memory::reserved(height * width)?;
        for row in 0..height {
            context.spend(width)?;
            copy.extend_from_slice(part.line(row, &mut room[..width])?);
        }
    }
    let stored = Stored::new(&Matrix::by_rows(height, width, &copy), false).ok();
    let lines = stored.as_ref().map_or(&part as &dyn Lines, |stored| stored);
    let coarse = Job {
        lines,
        mass: [&merged[0].mass, &merged[1].mass],
        ..job
    };
    let Some(start) = refined(coarse, context)? else {
        return Ok(None);
    };
    let mut master = Master::new(coarse, false)?;
    master.optimise(start, context)?;
    if master.is_blind {
        return Ok(None);
    }
    context.enter("pricing");
    let [row_potential, mut price] = master.potentials()?;
    if width < columns {
        price = memory::filled(columns, f64::INFINITY)?;
        for (&row, &potential) in merged[0].delegates.iter().zip(&row_potential) {
            context.spend(1 + columns / 8)?;
            let line = job.lines.line(row as usize, &mut room)?;
            on_quads!(Q => sweep::lower::<Q>(&mut price, line, potential));
        }
    }
    (price.iter_mut()).for_each(|price| *price = sweep::finite_or_zero(*price));
    let mut pairs = Vec::new();
    for ([row, column], _) in master.flows()? {
        context.spend(MERGED * MERGED)?;
        for &row in merged[0].members(row) {
            for &column in merged[1].members(column) {
                memory::push(&mut pairs, [row, column] as Pair)?;
            }
        }
    }
    Ok(Some(Start { price, pairs }))
}

impl Merged {
    /// Groups the columns of `lines`. The heaviest member of a group stands for it.
    fn new(
        lines: &dyn Lines,
        mass: &[i64],
        merges: bool,
        context: &mut Context,
    ) -> Result<Self, Halt> {
        let (order, size) = match merges {
            true => (by_similarity(lines, context)?, MERGED),
            false => (memory::collected(0..mass.len() as u32)?, 1),
        };
        let mut groups =
            memory::collected(order.chunks(size).enumerate().map(|(group, members)| {
                let mass_of = |member: &u32| mass[*member as usize];
                let heaviest = members
                    .iter()
                    .copied()
                    .max_by_key(mass_of)
                    .unwrap_or_default();
                (
                    heaviest,
                    group as u32,
                    members.iter().map(mass_of).sum::<i64>(),
                )
            }))?;
        groups.sort_unstable_by_key(|group| group.0);
        Ok(Merged {
            order,
            size,
            delegates: memory::collected(groups.iter().map(|group| group.0))?,
            group: memory::collected(groups.iter().map(|group| group.1))?,
            mass: memory::collected(groups.iter().map(|group| group.2))?,
        })
    }

    fn members(&self, coarse: u32) -> &[u32] {
        let first = self.group[coarse as usize] as usize * self.size;
        &self.order[first..self.order.len().min(first + self.size)]
    }
}

/// The columns in the order of a k-d tree on their costs from a few rows, less their mean. For
/// squared distances those are linear in a column's point.
fn by_similarity(lines: &dyn Lines, context: &mut Context) -> Result<Vec<u32>, Halt> {
    let [rows, columns] = lines.shape();
    let mut traits = memory::filled(columns, [0f32; PROBES])?;
    let (mut room, mut first) = (memory::filled(columns, 0.0)?, memory::filled(columns, 0.0)?);
    for probe in 0..PROBES {
        context.spend(columns)?;
        let line = lines.line(sampled(probe + 1, rows), &mut room)?;
        if probe == 0 {
            first.copy_from_slice(line);
        }
        for ((traits, cost), first) in traits.iter_mut().zip(line).zip(&first) {
            traits[probe] = sweep::finite_or_zero(cost - first).clamp(-1e37, 1e37) as f32;
        }
    }
    for traits in &mut traits {
        let mean = traits.iter().sum::<f32>() / PROBES as f32;
        traits.iter_mut().for_each(|value| *value -= mean);
    }
    // A key in the high half, and the column in the low.
    let mut keyed = memory::collected((0..columns as u32).map(i64::from))?;
    let mut stack = memory::reserved(64)?;
    stack.push(&mut keyed[..]);
    while let Some(cell) = stack.pop() {
        if cell.len() <= MERGED {
            continue;
        }
        context.spend(cell.len())?;
        let (mut least, mut most) = ([f32::MAX; PROBES], [f32::MIN; PROBES]);
        for &entry in cell.iter().step_by(1 + cell.len() / 16) {
            for (probe, &value) in traits[entry as u32 as usize].iter().enumerate() {
                least[probe] = if value < least[probe] {
                    value
                } else {
                    least[probe]
                };
                most[probe] = if value > most[probe] {
                    value
                } else {
                    most[probe]
                };
            }
        }
        let widest = (0..PROBES)
            .max_by_key(|&probe| (most[probe] - least[probe]).to_bits())
            .unwrap_or(0);
        for entry in cell.iter_mut() {
            let bits = traits[*entry as u32 as usize][widest].to_bits() as i32;
            *entry = i64::from(bits ^ (bits >> 31 & i32::MAX)) << 32 | *entry & 0xffff_ffff;
        }
        let half = (cell.len() / 2).next_multiple_of(MERGED);
        cell.select_nth_unstable(half);
        stack.extend(<[_; 2]>::from(cell.split_at_mut(half)));
    }
    memory::collected(keyed.iter().map(|&entry| entry as u32))
}
