//! Choosing the unit of the bounds and supplies.
//!
//! The unit must suit the flows, which are not known yet; a capacity of 1e30 says nothing about
//! them. So amounts past a *horizon* are cut back to a *limit* above all that the nearer ones can
//! add up to. If the optimum presses against the limit, then some far amount is really reached, and
//! the horizon moves out.

use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::base::options::Balance;
use crate::number::fixed_point::{
    EXACT_WHOLES, Grid, LEAST_EXPONENT, bits, exponent_above, scaled,
};
use crate::problem::converted::Role;
use crate::problem::view::{Arcs, Fields};

/// How far the horizon lies beyond an amount that is known to matter.
const VIEW: f64 = (1 << 24) as f64;
/// The bits that all capacities and supplies together may take, in the two widths.
const VOLUME_BITS: (i32, i32) = (60, 120);
/// A rounded grid of 64 bits is tried if it gives the amounts that matter this many bits,
const ENOUGH_BITS: i32 = 34;
/// and its answer stands if it gives the smallest amount this many.
const FEWEST_BITS: i32 = 8;
/// The share of a node's own amounts by which it may miss its supply: a fifth of the tolerance.
const SLACK: f64 = 2e-10;
/// The share of the largest flow that cancellation may have left in any supply.
const RESIDUE: f64 = 256.0 * f64::EPSILON;

pub(super) struct Amounts<'a> {
    given: &'a dyn Arcs<f64>,
    balance: Balance,
    /// Whether flow may grow until capacities stop it, and not only as far as it is forced to.
    fills_arcs: bool,
    /// The largest amount that the flows are known to reach, or else the smallest amount.
    scale: f64,
    smallest: f64,
    /// A guess at the flows: `scale`, or if nothing is forced the mean of the near amounts.
    likely: f64,
    /// The smallest amount past the horizon.
    nearest_far: f64,
    pub(super) limit: f64,
    /// The exponent of a bound on all capacities and supplies together.
    volume: i32,
    /// The same while the costs are refined.
    refined_volume: i32,
    /// The same for the flow on one arc.
    ceiling: i32,
    forced_total: f64,
    /// A grid on which every amount within the limit lies.
    natural: Option<Grid>,
    is_whole: bool,
}

impl<'a> Amounts<'a> {
    pub(super) fn new(given: &'a dyn Arcs<f64>, context: &mut Context) -> Result<Self, Halt> {
        let (balance, ranges) = (context.options.balance, given.ranges());
        let mut amounts = Amounts {
            given,
            balance,
            fills_arcs: balance == Balance::Partial || ranges.cost.0 < 0.0 || ranges.lower.0 < 0.0,
            scale: 0.0,
            smallest: f64::MAX,
            likely: 0.0,
            nearest_far: f64::INFINITY,
            limit: 0.0,
            volume: 0,
            refined_volume: 0,
            ceiling: 0,
            forced_total: 0.0,
            natural: None,
            is_whole: true,
        };
        each_amount(given, true, context, |value, role, times| {
            let forced = forced(value, role, balance);
            if value != 0.0 && value.abs() < amounts.smallest {
                amounts.smallest = value.abs();
            }
            amounts.scale = amounts.scale.max(forced);
            amounts.forced_total += forced * times;
        })?;
        amounts.look_from(amounts.scale.max(amounts.smallest), context)?;
        Ok(amounts)
    }

    /// Moves the horizon past the next far amount.
    pub(super) fn widen(&mut self, context: &mut Context) -> Result<(), Halt> {
        self.look_from(self.nearest_far, context)
    }

    /// Whether any amount may have been cut back.
    pub(super) fn has_far(&self) -> bool {
        self.nearest_far.is_finite()
    }

    /// Sums are kept as multiples of `scale`, so that they cannot overflow.
    fn look_from(&mut self, scale: f64, context: &mut Context) -> Result<(), Halt> {
        let given = self.given;
        let horizon = (scale * VIEW).min(f64::MAX);
        (self.scale, self.nearest_far) = (scale, f64::INFINITY);
        let mut near = 1.0;
        each_amount(given, self.fills_arcs, context, |value, _, times| {
            if value.abs() <= horizon {
                near += value.abs() / scale * times;
            } else {
                self.nearest_far = self.nearest_far.min(value.abs());
            }
        })?;
        let mean = near / (given.count() + 1) as f64;
        self.likely = if self.forced_total > 0.0 {
            scale
        } else {
            scale * mean.max(1.0)
        };
        let limit = 4.0 * near;
        self.limit = (limit * scale).min(f64::MAX);

        let (mut total, mut capacities, mut widest, mut decimal) =
            (1.0, 0.0, 0.0f64, Some(Grid::Decimal(0)));
        let within_limit = |value: f64| {
            if value.abs() <= self.limit {
                value
            } else {
                0.0
            }
        };
        each_amount(given, true, context, |value, role, times| {
            let size = if value == f64::INFINITY {
                value
            } else {
                (value.abs() / scale).min(limit)
            };
            widest = widest.max(size);
            if size.is_finite() && (role != Role::Upper || self.fills_arcs) {
                total += size * times;
            } else if size.is_finite() {
                capacities += size * times;
            }
            decimal = decimal.and_then(|grid| grid.admitting(within_limit(value)));
        })?;
        let all_arcs = (given.count() + 2 * given.nodes()) as f64;
        // Refinement makes costs negative, and then all capacities count toward the ceiling.
        let [volume, refined] = [total, total + capacities]
            .map(|reach| 2.0 * widest.min(reach) * all_arcs + 4.0 * total);
        self.refined_volume = exponent_above(refined) + exponent_above(scale);
        self.ceiling = exponent_above(4.0 * total) + exponent_above(scale);
        self.volume = exponent_above(volume) + exponent_above(scale);
        self.is_whole = decimal == Some(Grid::Decimal(0));
        let fits = |grid: &Grid| {
            grid.fits(volume * scale, VOLUME_BITS)
                && grid.fits(refined * scale, (VOLUME_BITS.1, VOLUME_BITS.1))
        };
        let mut natural = decimal.filter(fits);
        if natural.is_none() && !self.is_whole {
            natural = Some(Grid::NO_UNIT);
            each_amount(given, true, context, |value, _, _| {
                natural = natural.and_then(|grid| grid.admitting(within_limit(value)));
            })?;
            natural = natural.filter(|grid| grid.fits(4.0 * total * scale, VOLUME_BITS));
        }
        self.natural = natural;
        Ok(())
    }

    /// The grid to try first: one that holds the data, or a rounded one if that is likely to do.
    /// If all arcs together need 128 bits, a working set of them may still fit 64.
    pub(super) fn first_grid(&self) -> Grid {
        let (coarsest, fine) = (
            exponent_above(self.likely) - ENOUGH_BITS,
            self.fine_exponent(),
        );
        let exponents = [self.volume, self.ceiling].map(|size| size - VOLUME_BITS.0);
        let coarse = exponents
            .into_iter()
            .find(|&exponent| !self.is_whole && exponent <= coarsest);
        self.natural
            .unwrap_or(Grid::Binary(coarse.map_or(fine, |coarse| coarse.max(fine))))
    }

    /// Whether a grid may have lost an amount that decides feasibility.
    pub(super) fn is_blind(&self, grid: Grid) -> bool {
        matches!(grid, Grid::Binary(exponent)
            if exponent > self.fine_exponent().max(exponent_above(self.smallest) - FEWEST_BITS))
    }

    /// The grid that holds every amount exactly, or as nearly as 128 bits allow.
    pub(super) fn fine_grid(&self) -> Grid {
        Grid::Binary(self.fine_exponent())
    }

    fn fine_exponent(&self) -> i32 {
        let last_bit = exponent_above(self.smallest) - f64::MANTISSA_DIGITS as i32;
        let exact = if self.is_whole {
            last_bit.max(0)
        } else {
            last_bit
        };
        exact
            .max(self.refined_volume - VOLUME_BITS.1)
            .max(LEAST_EXPONENT)
    }

    /// Whether the amounts are whole numbers that no rounding can have touched.
    pub(super) fn are_exact(&self) -> bool {
        self.is_whole && self.forced_total <= EXACT_WHOLES
    }

    /// The units by which each node may miss its supply on account of rounding. It follows the
    /// node's own amounts, so that a large flow elsewhere hides no shortfall here. Unless it
    /// `reads_arcs` it gives only the part that the supplies earn.
    pub(super) fn slack_on(
        &self,
        grid: Grid,
        reads_arcs: bool,
        context: &mut Context,
    ) -> Result<Vec<i128>, Halt> {
        let given = self.given;
        if self.are_exact() {
            return memory::filled(given.nodes(), 0);
        }
        let units = |value, role| grid.measure(forced(value, role, self.balance));
        let supply = |node| units(given.supply(node), Role::Supply);
        let mut own = memory::collected((0..given.nodes()).map(supply))?;
        // Every feasible flow has an arc that carries this much.
        let mut peak = 0.0f64;
        if reads_arcs {
            let mut degree = memory::filled(given.nodes(), 0u32)?;
            given.for_each(context, |_, arc| {
                let amount = units(arc.lower.max(-arc.upper), Role::Lower);
                peak = peak.max(amount);
                for node in [arc.tail, arc.head] {
                    own[node] += amount;
                    degree[node] += 1;
                }
                Ok(())
            })?;
            context.for_each(given.nodes(), |node| {
                if degree[node] > 0 {
                    peak = peak.max(supply(node) / f64::from(degree[node]));
                }
            })?;
        }
        let least = i128::from(matches!(grid, Grid::Binary(_)));
        memory::collected(own.into_iter().map(|own| {
            let allowed = (SLACK * own + RESIDUE * peak).min(SLACK * peak);
            allowed.max(4.0 * f64::EPSILON * own) as i128 + least
        }))
    }

    /// About the slack of all nodes together.
    pub(super) fn most_slack(&self) -> f64 {
        2.0 * SLACK * self.forced_total
    }

    /// A flow below this is taken for the trace of rounding, if the largest is `peak`.
    pub(super) fn noise(&self, peak: f64) -> f64 {
        let share = scaled(f64::EPSILON, 4 + bits(self.given.nodes()) / 2);
        (share * peak).min(self.smallest / 2.0)
    }
}

/// Calls `step` on the amounts, with the number of times that each occurs.
#[inline]
fn each_amount(
    given: &dyn Arcs<f64>,
    reads_upper: bool,
    context: &mut Context,
    mut step: impl FnMut(f64, Role, f64),
) -> Result<(), Halt> {
    let ranges = given.ranges();
    for (role, (least, most)) in [(Role::Lower, ranges.lower), (Role::Upper, ranges.upper)] {
        if role == Role::Upper && !reads_upper {
            continue;
        }
        if least == most {
            step(least, role, given.count() as f64);
            continue;
        }
        given.in_blocks(Fields::All, context, |_, block| {
            let values = if role == Role::Lower {
                block.lower
            } else {
                block.upper
            };
            for run in values
                .unwrap_or_default()
                .chunk_by(|left, right| left == right)
            {
                step(run[0], role, run.len() as f64);
            }
            Ok(())
        })?;
    }
    context.for_each(given.nodes(), |node| {
        step(given.supply(node), Role::Supply, 1.0)
    })
}

/// The flow that an amount forces.
fn forced(value: f64, role: Role, balance: Balance) -> f64 {
    match (role, balance) {
        (Role::Lower, _) => value.max(0.0),
        (Role::Upper, _) | (Role::Supply, Balance::Surplus) => (-value).max(0.0),
        (Role::Supply, Balance::Exact) => value.abs(),
        (Role::Supply, Balance::Partial) => 0.0,
    }
}
