//! Column generation on a matrix, from a guess of the potentials.
//!
//! Potentials are doubles. Each round hands the simplex the working set's reduced costs in fixed
//! point, with a unit that suits what is left to gain, so that late rounds add digits.

use super::sweep::{self, Wanted};
use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::graph::sampled;
use crate::methods::simplex::growing::{Column, Growing, MOST_FLOW};
use crate::problem::lines::Lines;
use crate::problem::matrix::Pair;
use crate::stages::columns::{Columns, Round, generate};

// These were chosen with benches/matrices.py, on seed 1.
/// The picks for each row and column in the first sweep and in later ones, and for the members of a
/// side that is over three times the longer, which have few partners each.
const FIRST_PICKS: usize = 6;
const LATER_PICKS: usize = 3;
const THIN_PICKS: usize = 2;
/// In units of a typical first pick's reduced cost: the first penalty on demand that is not served,
/// and the reduced cost from which an arc is dropped.
const FIRST_PENALTY: f64 = 16.0;
const USELESS: f64 = 3.0;
const PENALTY_GROWTH: f64 = 4.0;
/// Merging has found no likeness if the start's pairs have this share of any pair's reduced cost.
const BLIND: f64 = 0.7;
/// One of the start's pairs is left out if it is this many times dearer than most.
const OUTLIER: f64 = 1e5;
/// The most rounds for a coarse matrix, and for the caller's.
const MOST_ROUNDS: [usize; 2] = [12, 300];

/// Reduced costs are brought within this share of the largest potential. Ties, which rounding
/// turns into noise of about 2^-48, then take no pivots.
pub(crate) const PRECISION: f64 = 1.0 / (1u64 << 44) as f64;

/// A transportation problem with whole masses. A side with more mass than the other keeps the rest.
#[derive(Clone, Copy)]
pub(super) struct Job<'a> {
    pub(super) lines: &'a dyn Lines,
    pub(super) mass: [&'a [i64]; 2],
    /// Whether the costs are integers, and the potentials must be too.
    pub(super) is_whole: bool,
    /// The mass that may stay unrouted, since rounding made it.
    pub(super) dust: i64,
}

/// A guess of the columns' potentials, and pairs to try beside those that it makes cheap.
pub(super) struct Start {
    pub(super) price: Vec<f64>,
    pub(super) pairs: Vec<Pair>,
}

#[derive(Clone, Copy)]
struct Arc {
    /// Rows come first, then columns, then the hub, which stands for the mass that stays.
    ends: [u32; 2],
    cost: f64,
}

pub(super) struct Master<'a> {
    job: Job<'a>,
    simplex: Growing<Arc>,
    /// `reduced cost = cost - label[tail] + label[head]`.
    label: Vec<f64>,
    /// The side that the hub serves.
    heavy: Option<usize>,
    picks: Vec<Column<Arc>>,
    /// Recent arcs by a hash of their ends. It lets a few through twice, which does no harm.
    seen: Vec<[u32; 2]>,
    /// The median reduced cost of the first picks.
    typical: f64,
    penalty: f64,
    /// The most that a unit of flow on a pick would gain.
    violation: f64,
    /// Whether the matrix is the caller's. For a coarse one it is enough to come close.
    is_final: bool,
    is_close: bool,
    /// Whether the start's pairs were useless.
    pub(super) is_blind: bool,
    is_optimal: bool,
}

impl Job<'_> {
    fn excess(&self) -> i64 {
        self.mass[0].iter().sum::<i64>() - self.mass[1].iter().sum::<i64>()
    }
}

impl<'a> Master<'a> {
    pub(super) fn new(job: Job<'a>, is_final: bool) -> Result<Self, Halt> {
        let ([rows, columns], excess) = (job.lines.shape(), job.excess());
        let mut supply = memory::reserved(rows + columns + 1)?;
        supply.extend_from_slice(job.mass[0]);
        supply.extend(job.mass[1].iter().map(|mass| -mass).chain([-excess]));
        Ok(Master {
            job,
            simplex: Growing::new(&supply)?,
            label: memory::filled(supply.len(), 0.0)?,
            heavy: (excess != 0).then_some(usize::from(excess < 0)),
            picks: Vec::new(),
            typical: 0.0,
            penalty: 0.0,
            violation: 0.0,
            is_final,
            is_close: false,
            is_blind: false,
            is_optimal: false,
            seen: memory::filled((16 * supply.len()).next_power_of_two(), [0; 2])?,
        })
    }

    fn hub(&self) -> usize {
        self.label.len() - 1
    }

    fn ceiling(&self, side: usize) -> f64 {
        if self.heavy == Some(side) {
            0.0
        } else {
            f64::INFINITY
        }
    }

    pub(super) fn potentials(&self) -> Result<[Vec<f64>; 2], Halt> {
        let (rows, columns) = self.label[..self.hub()].split_at(self.job.mass[0].len());
        Ok([
            memory::copied(rows)?,
            memory::collected(columns.iter().map(|label| 0.0 - label))?,
        ])
    }

    fn pair(&self, Arc { ends, .. }: Arc) -> Option<Pair> {
        (!ends.contains(&(self.hub() as u32)))
            .then(|| [ends[0], ends[1] - self.job.mass[0].len() as u32])
    }

    pub(super) fn flows(&self) -> Result<Vec<(Pair, i64)>, Halt> {
        let flows = self.simplex.flows()?;
        let mut pairs = memory::reserved(flows.len())?;
        pairs.extend(
            flows
                .iter()
                .filter_map(|&(arc, flow)| Some((self.pair(arc)?, flow))),
        );
        Ok(pairs)
    }

    pub(super) fn working_set(&self) -> Result<Vec<Pair>, Halt> {
        let mut pairs = memory::reserved(self.simplex.labels().len())?;
        pairs.extend(
            self.simplex
                .labels()
                .iter()
                .filter_map(|&arc| self.pair(arc)),
        );
        Ok(pairs)
    }

    fn scale(&self) -> f64 {
        self.label
            .iter()
            .fold(0.0, |most, label| label.abs().max(most))
    }

    /// What a reduced cost may be off by.
    pub(super) fn tolerance(&self) -> f64 {
        if self.job.is_whole {
            0.5
        } else {
            (self.scale() * PRECISION).max(1e-290)
        }
    }

    /// Returns whether the flow is optimal.
    pub(super) fn optimise(&mut self, start: Start, context: &mut Context) -> Result<bool, Halt> {
        let (rows, ceiling) = (self.job.mass[0].len(), [self.ceiling(0), self.ceiling(1)]);
        for (label, price) in self.label[rows..].iter_mut().zip(start.price) {
            *label = -price.min(ceiling[1]);
        }
        let wanted = Wanted {
            count: self.counts(FIRST_PICKS),
            bar: f64::INFINITY,
            sets_rows: true,
        };
        let mut potential = self.potentials()?;
        self.pick(&mut potential, wanted, context)?;
        for (label, potential) in self.label.iter_mut().zip(&potential[0]) {
            *label = potential.min(ceiling[0]);
        }
        self.typical = self.quantiles(self.picks.len(), |place| Ok(self.picks[place].label))?[0];
        self.penalty = self.typical * FIRST_PENALTY;
        self.pick_pairs(&start.pairs, context)?;
        self.pick_hub_arcs()?;
        if self.is_final || !self.is_blind {
            generate(self, context)?;
        }
        Ok(self.is_optimal)
    }

    fn counts(&self, usual: usize) -> [usize; 2] {
        let [rows, columns] = self.job.lines.shape();
        [rows > 3 * columns, columns > 3 * rows]
            .map(|is_many| if is_many { THIN_PICKS } else { usual })
    }

    /// The median and the ninth decile of the positive reduced costs among some of `count` arcs.
    fn quantiles(
        &self,
        count: usize,
        arc_of: impl Fn(usize) -> Result<Arc, Halt>,
    ) -> Result<[f64; 2], Halt> {
        let (mut sample, mut kept, tolerance) = ([0.0; 64], 0, self.tolerance());
        for draw in 0..count.min(sample.len()) {
            sample[kept] = reduced(&self.label, arc_of(sampled(draw, count))?);
            kept += usize::from(sample[kept] > tolerance);
        }
        sample[..kept].sort_unstable_by(f64::total_cmp);
        Ok([kept / 2, kept * 9 / 10].map(|place| sample[place].max(2.0 * tolerance)))
    }

    /// Takes the start's pairs, with a penalty that lets them carry the flow. If they are little
    /// better than any others, as with random costs, it takes none.
    fn pick_pairs(&mut self, pairs: &[Pair], context: &mut Context) -> Result<(), Halt> {
        let (lines, [rows, columns]) = (self.job.lines, self.job.lines.shape());
        let arc_of = |[row, column]: Pair| {
            Ok(Arc {
                ends: [row, rows as u32 + column],
                cost: lines.entry([row, column])?,
            })
        };
        let [median, high] = self.quantiles(pairs.len(), |place| arc_of(pairs[place]))?;
        let any = |place: usize| {
            arc_of([place % rows, sampled(place, columns)].map(|index| index as u32))
        };
        // A very coarse matrix, or a short side, has too few pairs to tell.
        self.is_blind = !pairs.is_empty()
            && rows.min(columns) >= 50
            && median > BLIND * self.quantiles(pairs.len(), any)?[0];
        for &pair in pairs.iter().filter(|_| !self.is_blind) {
            context.spend(1)?;
            let arc = arc_of(pair)?;
            let reduced = reduced(&self.label, arc);
            if arc.cost.is_finite() && reduced < OUTLIER * high {
                offer(&mut self.picks, &mut self.seen, arc)?;
                self.penalty = self.penalty.max(2.0 * reduced);
            }
        }
        Ok(())
    }

    /// Sweeps for new arcs, and gives the least reduced cost that it met below the bar.
    fn pick(
        &mut self,
        potential: &mut [Vec<f64>; 2],
        wanted: Wanted,
        context: &mut Context,
    ) -> Result<f64, Halt> {
        context.enter("pricing");
        let (rows, mut least) = (self.job.mass[0].len() as u32, f64::INFINITY);
        let (picks, seen) = (&mut self.picks, &mut self.seen);
        seen.fill([0; 2]);
        sweep::sweep(
            self.job.lines,
            potential,
            wanted,
            context,
            |[row, column], cost, reduced| {
                least = least.min(reduced);
                offer(
                    picks,
                    seen,
                    Arc {
                        ends: [row, rows + column],
                        cost,
                    },
                )
            },
        )?;
        Ok(least)
    }

    fn pick_hub_arcs(&mut self) -> Result<(), Halt> {
        let (rows, hub) = (self.job.mass[0].len() as u32, self.hub() as u32);
        for node in self
            .heavy
            .map_or(0..0, |side| [0..rows, rows..hub][side].clone())
        {
            let ends = if node < rows {
                [node, hub]
            } else {
                [hub, node]
            };
            memory::push(
                &mut self.picks,
                Column {
                    ends,
                    capacity: MOST_FLOW,
                    label: Arc { ends, cost: 0.0 },
                },
            )?;
        }
        Ok(())
    }

    /// Picks arcs into the nodes that lack supply, and gives the least reduced cost of any such arc.
    fn pick_crossing(&mut self, context: &mut Context) -> Result<f64, Halt> {
        let (is_starved, rows) = (self.simplex.starved()?, self.job.mass[0].len());
        let mut potential = self.potentials()?;
        for (node, potential) in potential.iter_mut().flatten().enumerate() {
            if is_starved[node] == (node < rows) {
                *potential = f64::NEG_INFINITY;
            }
        }
        let wanted = Wanted {
            count: [4; 2],
            bar: f64::INFINITY,
            sets_rows: false,
        };
        let least = self.pick(&mut potential, wanted, context)?;
        let crossing = self
            .simplex
            .labels()
            .iter()
            .filter(|arc| arc.ends.map(|end| is_starved[end as usize]) == [false, true]);
        Ok(crossing.fold(least, |least, &arc| least.min(reduced(&self.label, arc))))
    }

    /// Drops useless arcs, and fewer in late rounds.
    fn shed(&mut self, round: usize) -> Result<(), Halt> {
        let (label, hub) = (&self.label, self.hub() as u32);
        let bar = USELESS * self.typical * (1 + round / 8) as f64;
        self.simplex
            .shed(|arc| (reduced(label, arc) < bar) | (arc.ends[0] == hub) | (arc.ends[1] == hub))
    }

    /// Moves the hub to zero, or without one any node. False if the potentials have too many digits.
    fn recentre(&mut self) -> bool {
        let hub = self.hub();
        let origin = self.label[if self.heavy.is_some() { hub } else { 0 }];
        self.label.iter_mut().for_each(|label| *label -= origin);
        self.label[hub] = 0.0;
        let most = if self.job.is_whole { 1e15 } else { 1e290 };
        self.label.iter().all(|label| label.abs() < most)
    }

    /// Solves the set with the picks. Returns false if the potentials leave the range of doubles.
    fn run_simplex(&mut self, context: &mut Context) -> Result<bool, Halt> {
        /// Costs up to this many times the largest gain keep their values; dearer ones are cut down.
        const HEADROOM: f64 = 1024.0;
        context.enter("simplex");
        self.simplex.extend(&self.picks)?;
        self.picks.clear();
        let most = self.simplex.most_cost() as f64;
        let (mut penalty, mut gain) = (self.penalty, self.penalty.max(self.violation));
        if !self.recentre() {
            return Ok(false);
        }
        for _ in 0..8 {
            let finest = if self.job.is_whole {
                1.0
            } else {
                self.tolerance() / 256.0
            };
            let unit = power_of_two((gain * HEADROOM / most).max(finest));
            let (label, per_unit) = (&self.label, 1.0 / unit);
            let cost = |arc: Arc| (reduced(label, arc) * per_unit).clamp(-most, most) as i64;
            let noise = if self.job.is_whole && unit == 1.0 {
                0
            } else {
                32
            };
            self.simplex
                .run(cost, (penalty * per_unit).ceil() as i64, noise, context)?;
            let mut moved = 0;
            for (node, potential) in self.simplex.potentials() {
                self.label[node] += potential as f64 * unit;
                moved = moved.max(potential.abs());
            }
            if !self.recentre() {
                break;
            }
            // A cost that was cut down can matter only if the potentials moved by as much.
            let was_cut = moved as f64 >= most / 2.0;
            if !was_cut && noise as f64 * unit < self.tolerance() {
                return Ok(true);
            }
            let tree_error = self.simplex.flows()?.iter().fold(0.0, |most: f64, arc| {
                most.max(reduced(&self.label, arc.0).abs())
            });
            (penalty, gain) = (
                0.0,
                if was_cut {
                    tree_error.max(most * unit)
                } else {
                    64.0 * unit
                },
            );
        }
        Ok(false)
    }
}

impl Columns for Master<'_> {
    type Error = Halt;

    fn solve(&mut self, round: usize, context: &mut Context) -> Result<Round, Halt> {
        let is_in_range = self.run_simplex(context)?;
        let is_routed = self.simplex.unrouted() == 0;
        self.penalty *= if is_routed { 0.0 } else { PENALTY_GROWTH };
        let is_enough =
            round == MOST_ROUNDS[usize::from(self.is_final)] || (self.is_close && is_routed);
        Ok(match is_routed {
            _ if !is_in_range || is_enough => Round::Last,
            true => Round::Optimal,
            false => Round::Infeasible,
        })
    }

    fn price(&mut self, round: usize, context: &mut Context) -> Result<bool, Halt> {
        self.shed(round)?;
        let wanted = Wanted {
            count: self.counts(LATER_PICKS),
            bar: -self.tolerance(),
            sets_rows: false,
        };
        self.violation = -self
            .pick(&mut self.potentials()?, wanted, context)?
            .min(0.0);
        let ([rows, columns], kept, picks) = (
            self.job.lines.shape(),
            self.simplex.labels().len(),
            self.picks.len(),
        );
        context.log(format_args!(
            "{rows} by {columns}: {kept} pairs stay, and {picks} more price in"
        ));
        self.is_close = !self.is_final && 2 * picks < rows + columns;
        self.is_optimal = picks == 0 && self.simplex.unrouted() == 0;
        Ok(picks > 0)
    }

    /// The penalty draws in cheap arcs first. When none is left, it jumps to the next that crosses.
    fn relieve(&mut self, round: usize, context: &mut Context) -> Result<bool, Halt> {
        if self.price(round, context)? {
            return Ok(true);
        }
        let gap = self.pick_crossing(context)?;
        self.is_optimal = self.simplex.unrouted() <= self.job.dust && gap > self.scale();
        self.penalty = 2.0 * (self.penalty + gap);
        Ok(!self.is_optimal && gap.is_finite())
    }
}

#[inline]
fn offer(picks: &mut Vec<Column<Arc>>, seen: &mut [[u32; 2]], arc: Arc) -> Result<(), Halt> {
    let Arc { ends, .. } = arc;
    let hash = (u64::from(ends[0]) << 32 | u64::from(ends[1])).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    if std::mem::replace(&mut seen[(hash >> 36) as usize & (seen.len() - 1)], ends) == ends {
        return Ok(());
    }
    memory::push(
        picks,
        Column {
            ends,
            capacity: MOST_FLOW,
            label: arc,
        },
    )
}

#[inline(always)]
fn reduced(label: &[f64], Arc { ends, cost }: Arc) -> f64 {
    cost - label[ends[0] as usize] + label[ends[1] as usize]
}

/// The least that is not below a positive number.
pub(super) fn power_of_two(value: f64) -> f64 {
    const MANTISSA: u64 = (1 << 52) - 1;
    f64::from_bits((value.to_bits() + MANTISSA) & !MANTISSA)
}
