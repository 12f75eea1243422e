//! Shrinking the big Ms: costs so far above the rest that only their order matters.
//!
//! A smaller M spares the methods a wider type and most of their scaling phases. If no such arc is
//! used, the potentials prove the true costs too. Otherwise they lie in layers an M apart, which
//! are moved apart to the true distance. Both are verified, so the choice of M is only a guess.

use super::{Found, Stage, Whole, potentials};
use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::{memory, vector};
use crate::certify::check::{cycle_cost, is_complementary};
use crate::graph::sampled;
use crate::number::amount::Amount;
use crate::number::fixed_point::{exponent_above, scaled};
use crate::number::scalar::Scalar;
use crate::problem::converted::{Converted, Recost};
use crate::problem::outcome::{Finding, Start};
use crate::problem::view::{Arcs, Fields};
use crate::strategy::tuning::{BIG_M_GAP_BITS, BIG_M_HEADROOM, TINY};

#[derive(Clone, Copy)]
pub(crate) struct BigM<Next>(pub(crate) Next);

impl<Next: Stage> Stage for BigM<Next> {
    fn reduce<T: Whole>(
        self,
        arcs: &dyn Arcs<T>,
        start: Start<i128>,
        context: &mut Context,
    ) -> Found {
        let Some(Shrinking { big, shrunk, band }) = Shrinking::of(arcs, context)? else {
            return self.0.solve(arcs, start, context);
        };
        context.log(format_args!("costs of {big} and more count as {shrunk}"));
        let (least, step, most) = (T::of(big - 1), T::of(shrunk), T::of(band));
        let above = |cost: T| (cost.max(T::ZERO) - least - T::ONE).clamp(T::ZERO, most);
        let below = |cost: T| (cost.min(T::ZERO) + least + T::ONE).clamp(-most, T::ZERO);
        let view = Converted::new(
            arcs,
            Recost(|cost: T| cost.clamp(-step, step) + above(cost) + below(cost)),
        );
        let hint = start
            .potential
            .map(|hint| respaced(hint, big, shrunk))
            .transpose()?;
        let mut solution = match self.0.solve(
            &view,
            Start {
                potential: hint.as_deref(),
                ..start
            },
            context,
        )? {
            Finding::Optimal(solution) => solution,
            Finding::Unbounded(cycle) if cycle_cost(arcs, &cycle).0 >= 0 => {
                return self.0.solve(arcs, start, context);
            }
            proof => return Ok(proof),
        };
        if !is_complementary(arcs, &solution, context)? {
            potentials::make_least(&view, &mut solution, context)?;
            solution.potential = respaced(&solution.potential, shrunk, big)?;
            if !is_complementary(arcs, &solution, context)? {
                return self.0.solve(arcs, solution.as_start(), context);
            }
        }
        solution.objective = arcs.cost_of(&solution.flow, context)?;
        Ok(Finding::Optimal(solution))
    }
}

/// Moves layers of potentials that are `from` apart to be `to` apart.
fn respaced(potential: &[i128], from: i128, to: i128) -> Result<Vec<i128>, Halt> {
    let least = potential.iter().copied().min().unwrap_or(0);
    memory::collected(potential.iter().map(|potential| {
        let height = potential.saturating_sub(least).min(i128::HUGE);
        let layer = if height < from / 2 {
            0
        } else {
            (height + from / 2) / from
        };
        height
            .saturating_add(layer.saturating_mul(to - from))
            .min(i128::HUGE)
    }))
}

struct Shrinking {
    /// The least magnitude of a big cost, and what it becomes.
    big: i128,
    shrunk: i128,
    /// Big costs keep their differences up to this, as in "M plus the distance".
    band: i128,
}

impl Shrinking {
    fn of<T: Whole>(arcs: &dyn Arcs<T>, context: &mut Context) -> Result<Option<Self>, Halt> {
        let (largest, nodes) = (arcs.ranges().largest_cost(), arcs.nodes() as i128 + 1);
        // The largest costs of the two narrow widths, by the bounds that `Problem` states.
        let (narrow, wide) = (
            i128::from(i32::MAX / 2),
            i128::from(i64::MAX / 64) / nodes - 1,
        );
        if largest
            <= if arcs.count() < TINY {
                wide
            } else {
                nodes << BIG_M_GAP_BITS
            }
            .min(wide)
            .min(narrow.max(nodes))
        {
            return Ok(None);
        }
        let Some(divide) = gap(arcs, context)? else {
            return Ok(None);
        };
        let (divide, mut small, mut big) = (T::of(divide as i128), T::ONE, T::MAX);
        arcs.in_blocks(Fields::Costs, context, |_, block| {
            let sizes = block.cost.iter().map(|&cost| cost.max(-T::MAX).abs());
            (small, big) = vector::widest(
                #[inline(always)]
                || {
                    sizes.fold((small, big), |(small, big), size| {
                        let (low, high) = if size < divide {
                            (size, T::MAX)
                        } else {
                            (T::ONE, size)
                        };
                        (small.max(low), big.min(high))
                    })
                },
            );
            Ok(())
        })?;
        let (small, big) = (small.wide(), big.wide().min(largest));
        let band = Some(largest - big)
            .filter(|&band| band / 16 <= small)
            .unwrap_or(0);
        // No path bridges `safe`. A multiple of `small` keeps a common factor of the costs.
        let safe = 4 * nodes * (1 + band / small);
        let room = |limit: i128| {
            Some((limit - band) / small).filter(|&room| room >= BIG_M_HEADROOM.min(safe))
        };
        let shrunk = small.saturating_mul(room(narrow).or(room(wide)).unwrap_or(safe).min(safe));
        let is_narrower = [narrow, wide]
            .iter()
            .any(|&limit| shrunk <= limit - band && limit < largest);
        Ok(
            (shrunk < big && (is_narrower || shrunk < largest / 16)).then_some(Shrinking {
                big,
                shrunk,
                band,
            }),
        )
    }
}

/// The magnitudes of a few costs from all over, in rising order. Zeros come first.
pub(super) struct Sample([f64; Sample::SIZE]);

impl Sample {
    const SIZE: usize = 64;

    pub(super) fn of<T: Scalar>(arcs: &dyn Arcs<T>) -> Self {
        let size = |arc| arcs.arc(arc).cost.wide().magnitude().approximate();
        let mut sizes = std::array::from_fn(|draw| match arcs.count() {
            count if count > Sample::SIZE => size(sampled(draw, count)),
            count if draw < count => size(draw),
            _ => 0.0,
        });
        sizes.sort_unstable_by(f64::total_cmp);
        Sample(sizes)
    }

    /// Those that are above zero and below `bound`.
    pub(super) fn below(&self, bound: f64) -> &[f64] {
        &self.0[self.0.partition_point(|&size| size == 0.0)
            ..self.0.partition_point(|&size| size < bound || size == 0.0)]
    }
}

/// A power of two at the foot of the first wide gap among the costs' magnitudes that has enough
/// arcs below it to carry a flow. It takes a pass over the arcs only if a sample hints at a gap.
pub(super) fn gap<T: Scalar>(
    arcs: &dyn Arcs<T>,
    context: &mut Context,
) -> Result<Option<f64>, Halt> {
    let (sample, largest) = (Sample::of(arcs), arcs.ranges().largest_cost().approximate());
    let sizes = sample.below(f64::INFINITY);
    let is_gap = |low: f64, high: f64| scaled(low, BIG_M_GAP_BITS as i32) < high;
    let hides_small = sizes.first().is_none_or(|&size| size > largest / 4.0)
        && is_gap(arcs.ranges().cost.0.wide().approximate(), largest);
    let mut neighbours = sizes.iter().zip(sizes.iter().skip(1).chain([&largest]));
    if !hides_small && !neighbours.any(|(&low, &high)| is_gap(low, high)) {
        return Ok(None);
    }
    // The exponent field of a double, which is zero for zero.
    let field = |size: f64| (size.to_bits() >> 52) as usize & 0x7ff;
    let mut counts = memory::filled(0x800, 0u32)?;
    arcs.in_blocks(Fields::Costs, context, |_, block| {
        block
            .cost
            .iter()
            .for_each(|cost| counts[field(cost.wide().approximate())] += 1);
        Ok(())
    })?;
    let mut below = counts[0] as usize;
    let foot = counts[..field(largest)]
        .windows(BIG_M_GAP_BITS + 1)
        .skip(1)
        .position(|window| {
            below += window[0] as usize;
            window[0] > 0
                && 2 * below >= arcs.nodes()
                && window[1..].iter().all(|&count| count == 0)
        });
    Ok(foot.map(|foot| scaled(1.0, exponent_above(f64::MIN_POSITIVE) + foot as i32)))
}
