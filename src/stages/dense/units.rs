//! Masses as whole numbers of one unit, and flows back from them.

use super::master::power_of_two;
use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::problem::lines::{Exact, Table};
use crate::problem::matrix::Pair;

/// Real masses are scaled so that the larger total is at most this.
const TOTAL: f64 = (1u64 << 60) as f64;
/// A flow that rounding may have made is dropped if it is below this share of both its masses.
const NEGLIGIBLE: f64 = 1e-11;
/// The share of the objective's terms that it may cost to make up for rounded masses.
const MOST_REPAIR: f64 = 0.4e-9;

pub(super) struct Units {
    pub(super) mass: [Vec<i64>; 2],
    unit: f64,
    is_rounded: bool,
}

impl Units {
    /// `None` if the masses do not fit.
    pub(super) fn new<V: Exact>(table: &Table<V>) -> Result<Option<Self>, Halt> {
        let total = |side: usize, cap: f64| {
            table.mass[side]
                .iter()
                .map(|mass| mass.approximate().min(cap))
                .sum::<f64>()
        };
        // Mass beyond twice what the other side has stays in any case.
        let cap = [1, 0].map(|other| power_of_two(2.0 * total(other, f64::INFINITY)));
        let totals = [0, 1].map(|side| total(side, cap[side]));
        let heavy = usize::from(totals[1] > totals[0]);
        let unit = if V::IS_EXACT {
            1.0
        } else {
            power_of_two(totals[heavy] / TOTAL)
        };
        if !(unit.is_normal() && totals[heavy] / unit <= TOTAL) {
            return Ok(None);
        }
        let (mut is_rounded, mut mass) = (false, [Vec::new(), Vec::new()]);
        for side in 0..2 {
            mass[side] = memory::collected(table.mass[side].iter().map(|&mass| {
                is_rounded |= (mass.approximate() as i64) as f64 != mass.approximate();
                mass.at_most(V::of_double(cap[side])).in_units(unit).max(1)
            }))?;
        }
        let sums = mass.each_ref().map(|mass| mass.iter().sum::<i64>());
        let (heavy, excess) = (usize::from(sums[1] > sums[0]), (sums[0] - sums[1]).abs());
        let units = Units {
            mass,
            unit,
            is_rounded: !V::IS_EXACT && (is_rounded || unit > 1.0 / 128.0),
        };
        if excess == 0 || (table.may_stay[heavy] && excess > units.dust()) {
            return Ok(Some(units));
        }
        Ok((excess <= units.dust()).then(|| units.without(heavy, excess)))
    }

    fn without(mut self, side: usize, excess: i64) -> Self {
        self.mass[side]
            .iter_mut()
            .max()
            .into_iter()
            .for_each(|largest| *largest -= excess);
        self
    }

    /// The mass that rounding may have added or taken away. It is small beside the largest flow.
    pub(super) fn dust(&self) -> i64 {
        let members = (self.mass[0].len() + self.mass[1].len()) as i64;
        if self.is_rounded { 2048 + members } else { 0 }
    }

    /// A small mass is rounded by much of itself, so the lighter end of a pair sets its scale.
    pub(super) fn restore<V: Exact>(
        &self,
        table: &Table<V>,
        flows: &[(Pair, i64)],
    ) -> Result<Vec<(Pair, V)>, Halt> {
        let mut pairs = memory::reserved(flows.len())?;
        for &(pair, flow) in flows {
            let ends = [0, 1].map(|side| self.mass[side][pair[side] as usize]);
            let light = usize::from(ends[1] < ends[0]);
            let mass = table.mass[light][pair[light] as usize];
            if !self.is_rounded {
                pairs.push((pair, V::of_units(flow, self.unit)));
            } else if flow == ends[light] && flow < (1 << 53) {
                pairs.push((pair, mass));
            } else if flow > self.dust() || flow as f64 > ends[light] as f64 * NEGLIGIBLE {
                pairs.push((pair, V::of_units(flow, self.unit)));
            }
        }
        Ok(pairs)
    }

    /// Whether rounding the masses has left the objective within its tolerance.
    ///
    /// A small mass may be met only in part, or by a partner that has too little. The potentials do
    /// not tell what the rest would cost. So it is priced on a pair with a partner that is heavy
    /// enough not to notice.
    pub(super) fn is_faithful<V: Exact>(
        &self,
        table: &Table<V>,
        pairs: &[(Pair, V)],
        context: &mut Context,
    ) -> Result<bool, Halt> {
        if !self.is_rounded {
            return Ok(true);
        }
        let mass = |side: usize, member: u32| table.mass[side][member as usize].approximate();
        let members = |side: usize| 0..self.mass[side].len() as u32;
        let met = backed(table, pairs)?;
        let sums = self.mass.each_ref().map(|mass| mass.iter().sum::<i64>());
        let mut lacking = Vec::new();
        for side in (0..2).filter(|&side| sums[side] <= sums[1 - side]) {
            for member in members(side) {
                let lack = mass(side, member) - met[side][member as usize];
                if lack > NEGLIGIBLE * mass(side, member) {
                    memory::push(&mut lacking, (side, member, lack))?;
                }
            }
        }
        if lacking.is_empty() {
            return Ok(true);
        }
        let (moved, mut mean) = (sums[0].min(sums[1]) as f64 * self.unit, 0.0);
        for &(pair, flow) in pairs {
            mean += table.lines.entry(pair)?.abs() * (flow.approximate() / moved);
        }
        let allowed = MOST_REPAIR * mean / lacking.len() as f64;
        let mut by_mass = [
            memory::collected(members(0))?,
            memory::collected(members(1))?,
        ];
        for (order, mass) in by_mass.iter_mut().zip(&self.mass) {
            order.sort_unstable_by_key(|&member| -mass[member as usize]);
        }
        'lacking: for (side, member, lack) in lacking {
            let is_heavy = |other: &&u32| NEGLIGIBLE * mass(1 - side, **other) >= lack;
            for &other in by_mass[1 - side].iter().take_while(is_heavy) {
                context.spend(1)?;
                let cost = table
                    .lines
                    .entry([[member, other], [other, member]][side])?;
                if cost.abs() * (lack / moved) <= allowed {
                    continue 'lacking;
                }
            }
            return Ok(false);
        }
        Ok(true)
    }
}

/// The flow at each row and column, once no pair takes more than its ends have.
fn backed<V: Exact>(table: &Table<V>, pairs: &[(Pair, V)]) -> Result<[Vec<f64>; 2], Halt> {
    let totals = |share: &dyn Fn(Pair) -> f64| {
        let zeros = |side: usize| memory::filled(table.mass[side].len(), 0.0);
        let mut totals = [zeros(0)?, zeros(1)?];
        for &(pair, flow) in pairs {
            let flow = flow.approximate() * share(pair);
            (0..2).for_each(|side| totals[side][pair[side] as usize] += flow);
        }
        Ok::<_, Halt>(totals)
    };
    let taken = totals(&|_| 1.0)?;
    let cover = |side: usize, member: u32| {
        table.mass[side][member as usize].approximate() / taken[side][member as usize]
    };
    totals(&|[row, column]| cover(0, row).min(cover(1, column)).min(1.0))
}
