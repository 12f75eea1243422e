//! Masses as whole numbers of one unit, and flows back from them.

use super::master::power_of_two;
use crate::base::error::Halt;
use crate::base::memory;
use crate::problem::lines::{Exact, Table};
use crate::problem::matrix::Pair;

/// Real masses are scaled so that the larger total is at most this.
const TOTAL: f64 = (1u64 << 60) as f64;
/// A flow that rounding may have made is dropped if it is below this share of both its masses.
const NEGLIGIBLE: f64 = 1e-11;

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
}
