//! A maximum flow by column generation: route on the working set, take in arcs across the cut, and repeat.

use super::working_set::WorkingSet;
use super::{Columns, Round, generate, shortlist};
use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::graph::sampled;
use crate::number::scalar::Scalar;
use crate::problem::converted::{Cast, Conversion, Converted, Role};
use crate::problem::outcome::SparseFlow;
use crate::problem::view::{Arc, Arcs, Block, Fields};
use crate::stages::Whole;
use crate::stages::clean::shifted_supplies;
use crate::stages::route::{self, Routed};
use crate::strategy::tuning::columns::{CHEAPEST, CUT_ROUNDS, WIDE};

/// `route::route` for a dense problem.
pub(in crate::stages) fn route<T: Whole>(
    arcs: &dyn Arcs<T>,
    start: &SparseFlow<i128>,
    context: &mut Context,
) -> Result<Routed, Halt> {
    let Some(mut set) = WorkingSet::new(arcs, &shifted_supplies(arcs, context)?, context)? else {
        return route::<i128>(&Converted::new(arcs, Cast), start, context);
    };
    start
        .carried_in(0..arcs.count())
        .try_for_each(|(arc, amount)| set.add_carrying(arc, amount))?;
    take_any(
        &mut set,
        &memory::filled(arcs.nodes() + 1, 0)?,
        CHEAPEST,
        SPREAD,
        context,
    )?;
    let routed = grow(&mut set, context)?;
    context.enter("prepare");
    Ok(Routed {
        flow: set.spread_out(&routed.flow)?,
        ..routed
    })
}

/// Adds arcs to a set without a hub until it routes all that the view can. The set's flow stays.
pub(super) fn grow<T: Whole>(
    set: &mut WorkingSet<T>,
    context: &mut Context,
) -> Result<Routed, Halt> {
    let mut router = Router { set, routed: None };
    generate(&mut router, context)?;
    router
        .routed
        .ok_or(Halt::Fault("column generation ran no round"))
}

struct Router<'a, 'b, T: Whole> {
    set: &'a mut WorkingSet<'b, T>,
    routed: Option<Routed>,
}

impl<T: Whole> Columns for Router<'_, '_, T> {
    type Error = Halt;

    fn solve(&mut self, _: usize, context: &mut Context) -> Result<Round, Halt> {
        let none = SparseFlow::new(0);
        // A hint may hold amounts that no sum can.
        let hint =
            Some(&self.set.flow).filter(|flow| flow.carried().all(|(_, amount)| amount < 1 << 90));
        let start = self
            .routed
            .as_ref()
            .map(|routed| &routed.flow)
            .or(hint)
            .unwrap_or(&none);
        let routed = route::on_all(&self.set.arcs.view(), start, context)?;
        Ok(if self.routed.insert(routed).stranded == 0 {
            Round::Last
        } else {
            Round::Infeasible
        })
    }

    fn price(&mut self, _: usize, _: &mut Context) -> Result<bool, Halt> {
        Ok(false)
    }

    fn relieve(&mut self, round: usize, context: &mut Context) -> Result<bool, Halt> {
        let Some(Routed { sides, .. }) = &self.routed else {
            return Ok(false);
        };
        let mut level = memory::filled(self.set.arcs.supply.len(), SPREAD)?;
        sides
            .stranded
            .iter()
            .for_each(|&node| level[node as usize] = 2 * SPREAD);
        sides
            .starved
            .iter()
            .for_each(|&node| level[node as usize] = 0);
        let has_widened = round == 1 && take_wide(self.set, context)?;
        let kept = (CHEAPEST << round.min(24) >> 1).min(self.set.all.count().div_ceil(level.len()));
        let has_grown = take_any(self.set, &level, kept, -1, context)?;
        // A cut shows only one step of a long path, so later rounds take arcs from all over too.
        if has_grown && round > CUT_ROUNDS {
            level.fill(0);
            take_any(self.set, &level, kept, SPREAD, context)?;
        }
        Ok(has_grown || has_widened)
    }
}

/// Takes the few arcs that are far wider than the rest, since they may have to carry most of the
/// flow, and a draw would seldom hit them. False if none is new.
fn take_wide<T: Whole>(set: &mut WorkingSet<T>, context: &mut Context) -> Result<bool, Halt> {
    let (all, before) = (set.all, set.len());
    let mut widths: [T; 33] = std::array::from_fn(|draw| all.arc(sampled(draw, all.count())).upper);
    widths.sort_unstable();
    let usual = widths[30];
    if all.ranges().upper.1.wide() / WIDE <= usual.wide() {
        return Ok(false);
    }
    let is_wide = |_: &[T], block: &Block<T>, arc| block.arc(arc).upper > usual;
    set.add_some(Fields::All, is_wide, context)?;
    Ok(set.len() > before)
}

/// Takes a few arcs at each node as if at random. With `bar` below zero, only those that lead to
/// a lower level.
fn take_any<T: Whole>(
    set: &mut WorkingSet<T>,
    level: &[i64],
    kept: usize,
    bar: i64,
    context: &mut Context,
) -> Result<bool, Halt> {
    let entering = shortlist::sweep(
        &Converted::new(set.all, Scrambled),
        set,
        level,
        kept,
        bar,
        context,
    )?;
    set.extend(&entering, context)?;
    Ok(!entering.is_empty())
}

/// Costs in `0..SPREAD` that follow no pattern. By their own, all nodes may pick the same neighbours.
struct Scrambled;
const SPREAD: i64 = 1 << 32;

#[inline(always)]
fn scrambled(tail: u32, head: u32) -> i64 {
    let mixed = (tail.wrapping_mul(0x9e37_79b9) ^ head).wrapping_mul(0x85eb_ca6b);
    (mixed ^ mixed >> 15).wrapping_mul(0xc2b2_ae35).into()
}

impl<T: Whole> Conversion<T, i64> for Scrambled {
    fn amount(&self, value: T, _: Role) -> i64 {
        i64::saturated(value.wide())
    }

    fn cost(&self, arc: Arc<T>) -> i64 {
        scrambled(arc.tail as u32, arc.head as u32)
    }

    fn cost_range(&self, _: (T, T)) -> (i64, i64) {
        (0, SPREAD)
    }

    #[inline(always)]
    fn costs(&self, block: &Block<T>, into: &mut Vec<i64>) {
        let index = |node: i32| (node - block.base) as u32;
        into.extend(
            block
                .tail
                .iter()
                .zip(block.head)
                .map(|(&tail, &head)| scrambled(index(tail), index(head))),
        );
    }
}
