//! The units and the width in which a maximum flow is solved.
//!
//! Capacities are cut down to what a width holds. That changes neither the value nor the minimum
//! cuts, unless the cut found has such an arc, which the check notices. So the narrowest width that
//! holds the usual capacities is tried first, and a few huge ones cost nothing.

use super::MaxFlowNetwork;
use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::vector;
use crate::graph::sampled;
use crate::methods::max_flow::Capacitated;
use crate::number::amount::Amount;
use crate::number::fixed_point::{EXACT_WHOLES, Grid, LEAST_EXPONENT, bits, exponent_above};
use crate::number::integer::Width;
use crate::problem::network::Number;
use std::ops::Range;

const SAMPLE: usize = 256;
/// Above the sum of all finite integer capacities, and yet 2^30 of them add up within 128 bits.
const WIDEST_BITS: i32 = 95;
/// Up to this many units, a short decimal times its power of ten rounds to the right whole number.
const DECIMAL_BITS: i32 = 49;
/// Rounded doubles take this many bits at most, and the usual ones `HEADROOM_BITS` fewer.
const BINARY_BITS: i32 = 52;
const HEADROOM_BITS: i32 = 4;

#[derive(Clone, Copy)]
pub(super) struct Scale {
    pub(super) grid: Grid,
    /// The most units on an arc.
    pub(super) limit: i128,
    /// The same out of the source and into the sink, where the sum must fit too.
    terminal_limit: i128,
}

impl Scale {
    /// A unit that is at most this many bits coarser than `below` could make it is fine enough.
    pub(super) const SPARE_BITS: i32 = 6;

    fn new(grid: Grid, limit: i128) -> Self {
        let terminal_limit = limit;
        Scale {
            grid,
            limit,
            terminal_limit,
        }
    }

    /// The scales to try, in order.
    pub(super) fn ladder<T: Number>(
        network: &MaxFlowNetwork<T>,
        terminal_arcs: usize,
        context: &mut Context,
    ) -> Result<impl Iterator<Item = Scale> + use<T>, Halt> {
        let usual = usual_capacity(network.upper);
        let terminal_bits = 62 - bits(terminal_arcs);
        let narrow = |grid| Scale::new(grid, (i32::MAX / 2).into());
        let middle = |grid, limit: i128| Scale {
            terminal_limit: limit.min(1 << terminal_bits),
            ..Scale::new(grid, limit)
        };
        let whole = Grid::Decimal(0);
        let ladder = match T::reals(network.upper) {
            None => {
                let most = (1 << (8 * size_of::<T>() - 1)) - 1;
                [
                    Some(narrow(whole)),
                    Some(middle(whole, most.min((i64::MAX / 2).into()))),
                    // If any maximum flow fits the caller's type, this finds one.
                    (most > i32::MAX.into()).then_some(Scale::new(whole, most)),
                    Some(Scale::new(whole, 1 << WIDEST_BITS)),
                ]
            }
            Some(upper) => {
                let decimal = decimal_grid(upper, context)?;
                let most = 2f64.powi(terminal_bits.min(DECIMAL_BITS));
                let usual_bits = terminal_bits.min(BINARY_BITS - HEADROOM_BITS) - 1;
                let mut binary = || -> Result<_, Halt> {
                    let top = exponent_above(largest_near(upper, usual, context)?);
                    Ok(Grid::Binary(LEAST_EXPONENT.max(top - usual_bits)))
                };
                let second = match decimal {
                    Some(grid) if grid.measure(usual) < most => middle(grid, 1 << DECIMAL_BITS),
                    Some(grid) if grid == whole && usual <= EXACT_WHOLES => {
                        Scale::new(whole, 1 << WIDEST_BITS)
                    }
                    _ => middle(binary()?, 1 << BINARY_BITS),
                };
                [decimal.map(narrow), Some(second), None, None]
            }
        };
        let holds_usual = move |it: &Scale| it.grid.measure(usual) <= it.terminal_limit as f64;
        Ok(ladder.into_iter().flatten().filter(holds_usual))
    }

    /// Whether an integer cut of about this capacity can have an arc that reaches a limit.
    pub(super) fn may_cut_down(self, capacity: f64) -> bool {
        2.0 * capacity >= self.terminal_limit as f64
    }

    /// The finest scale for doubles, given that the value is below `2^exponent`.
    pub(super) fn below(exponent: i32) -> Self {
        let unit = LEAST_EXPONENT.max(exponent + 1 - WIDEST_BITS);
        Scale::new(Grid::Binary(unit), 1 << WIDEST_BITS)
    }
}

/// The largest finite capacity of a sample but one, since the largest often stands for "unlimited".
fn usual_capacity<T: Number>(upper: &[T]) -> f64 {
    let sample = (0..SAMPLE.min(upper.len())).map(|draw| match upper.len() {
        ..=SAMPLE => upper[draw],
        arcs => upper[sampled(draw, arcs)],
    });
    let largest_below = |bound: T| {
        let below = sample.clone().filter(|&upper| upper < bound);
        below.fold(T::default(), |most, it| if it > most { it } else { most })
    };
    let largest = largest_below(T::NO_LIMIT);
    let second = largest_below(largest);
    let usual = if second > T::default() {
        second
    } else {
        largest
    };
    usual.wide().approximate()
}

/// The largest capacity that is not far above the usual one. A sample misses the long tail.
fn largest_near(upper: &[f64], usual: f64, context: &mut Context) -> Result<f64, Halt> {
    // The bits of doubles that are not negative compare as the doubles do, and vectorise.
    let (far, mut largest) = ((usual * 1024.0).to_bits() as i64, usual.to_bits() as i64);
    context.in_blocks(upper.len(), |block| {
        let near = upper[block]
            .iter()
            .map(|it| it.to_bits() as i64)
            .map(|it| if it < far { it } else { 0 });
        largest = vector::widest(
            #[inline(always)]
            || near.fold(largest, i64::max),
        );
        Ok(())
    })?;
    Ok(f64::from_bits(largest as u64))
}

/// The grid of the capacities, if all that any limit leaves as they are are short decimals.
fn decimal_grid(upper: &[f64], context: &mut Context) -> Result<Option<Grid>, Halt> {
    const HUGE: f64 = (1u64 << DECIMAL_BITS) as f64;
    const ROUNDER: f64 = (1u64 << 52) as f64;
    let mut are_whole = true;
    context.in_blocks(upper.len(), |block| {
        let is_whole = |upper: f64| (upper >= HUGE) | (upper + ROUNDER - ROUNDER == upper);
        are_whole = are_whole
            && upper[block]
                .iter()
                .fold(true, |all, &it| all & is_whole(it));
        Ok(())
    })?;
    if are_whole {
        return Ok(Some(Grid::Decimal(0)));
    }
    let value = |arc: usize| if upper[arc] < HUGE { upper[arc] } else { 0.0 };
    Grid::decimal(upper.len(), value, 0.0, (0, 0), context)
}

/// The caller's arcs in a scale's units.
pub(super) struct Scaled<'a, T> {
    pub(super) network: &'a MaxFlowNetwork<'a, T>,
    pub(super) scale: Scale,
}

impl<T: Number, W: Width> Capacitated<W> for Scaled<'_, T> {
    fn nodes(&self) -> usize {
        self.network.nodes
    }

    fn arcs(&self) -> usize {
        self.network.tail.len()
    }

    fn ends(&self, block: Range<usize>, tail: &mut [u32], head: &mut [u32]) {
        let network = *self.network;
        for (indices, nodes) in [(tail, network.tail), (head, network.head)] {
            for (index, &node) in indices.iter_mut().zip(&nodes[block.clone()]) {
                *index = network.index(node) as u32;
            }
        }
    }

    fn capacities(&self, block: Range<usize>, capacity: &mut [W]) {
        let (network, scale) = (*self.network, self.scale);
        let (limit, terminal_limit) = (W::of(scale.limit), W::of(scale.terminal_limit));
        vector::widest(
            #[inline(always)]
            || {
                T::to_units(&network.upper[block.clone()], scale.grid, limit, capacity);
                if terminal_limit < limit {
                    let ends = network.tail[block.clone()].iter().zip(&network.head[block]);
                    for (capacity, (&tail, &head)) in capacity.iter_mut().zip(ends) {
                        let is_terminal = (tail == network.source) | (head == network.sink);
                        *capacity =
                            (*capacity).min(if is_terminal { terminal_limit } else { limit });
                    }
                }
            },
        );
    }
}
