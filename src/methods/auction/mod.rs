//! The auction, or ε-relaxation, for convex costs (Bertsekas, Polymenakos and Tseng), with
//! ε-scaling. It suits many tasks that compete for few places, and arcs of many pieces.
//!
//! Invariant: no edge with room has a reduced cost below `-ε`. A phase makes ε smaller and restores
//! the invariant. Then nodes with an excess push it along their best edges and bid their prices up,
//! and at last nodes with a deficit do the same in reverse.
//!
//! Costs are shifted left until a unit exceeds the number of nodes in the core, so `ε = 1` is exact.
//! There are `O(log nC)` phases. A phase may take time `O(n m U)`, since pieces are crossed
//! one by one, so the method must have a budget. It cannot prove a problem infeasible, but gives up.

mod bids;
mod market;
mod tasks;
mod update;

use super::pseudoflow::{DEFICIT, EXCESS};
use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::graph::{Budget, NONE, Point, Problem, Progress, sampled};
use crate::number::integer::{Int, Width};
use market::Market;
use tasks::{Split, TASK};

// These three were fitted on the generated scheduling and convex families.
/// The first ε is this many bits below the median cost.
const FIRST_BITS: u32 = 3;
/// Each phase takes this many bits off ε.
const PHASE_BITS: u32 = 3;
/// With tasks there are no price updates, and prices that must rise far above the median cost would
/// creep there. So in the first phase, ε grows after each stretch of this much work for each arc.
const STRETCH: u64 = 16;

pub(crate) fn solve<W: Width>(
    problem: &Problem<W>,
    budget: &mut Budget,
    context: &mut Context,
) -> Result<Progress<W>, Halt> {
    let split = Split::new(problem, context)?;
    let mut market = Market::new(&split, context)?;
    let offset = match run_phases(problem, &mut market, budget, context) {
        Err(Halt::TooNarrow) => None,
        result => result?,
    };
    context.count("bids", market.bids);
    let point = point(problem, market, offset.unwrap_or_default(), context)?;
    debug_assert!(offset.is_none() || problem.is_complementary(&point));
    Ok(match offset {
        Some(_) => Progress::optimal(point),
        None => Progress::unfinished(point, problem),
    })
}

/// Gives the offset at which the prices round to a proof, or `None` if it gives up.
fn run_phases<W: Width>(
    problem: &Problem<W>,
    market: &mut Market<W>,
    budget: &mut Budget,
    context: &mut Context,
) -> Result<Option<W::Sum>, Halt> {
    let bits_of = |cost: W| cost.to_i128().max(1).ilog2() + market.shift;
    let most_bits = bits_of(problem.largest_cost) + 1;
    let mut bits = bits_of(median_cost(problem)).saturating_sub(FIRST_BITS);
    market.tighten(W::Sum::ONE << bits, context)?;
    let stretch = match market.split.tasks {
        0 => u64::MAX,
        _ => STRETCH * problem.arcs() as u64,
    };
    for growth in 1.. {
        let end = context.work().saturating_add(stretch);
        if market.clear::<EXCESS>(end, budget, context)?
            && market.clear::<DEFICIT>(end, budget, context)?
        {
            break;
        }
        if bits == most_bits || context.work() < end {
            return Ok(None);
        }
        bits = most_bits.min(bits + growth);
        market.epsilon = W::Sum::ONE << bits;
    }
    loop {
        context.count("auction-phases", 1);
        if let Some(offset) = free_offset(&market.price, market.shift, bits)? {
            return Ok(Some(offset));
        }
        bits = bits.saturating_sub(PHASE_BITS);
        market.tighten(W::Sum::ONE << bits, context)?;
        if !(market.clear::<EXCESS>(u64::MAX, budget, context)?
            && market.clear::<DEFICIT>(u64::MAX, budget, context)?)
        {
            return Ok(None);
        }
    }
}

/// The median magnitude in a sample of the costs that are not zero.
fn median_cost<W: Width>(problem: &Problem<W>) -> W {
    let cost = |draw| {
        problem
            .cost
            .get(sampled(draw, problem.arcs()))
            .map_or(W::ZERO, |cost| cost.abs())
    };
    let mut sample: [W; 127] = std::array::from_fn(cost);
    sample.sort_unstable();
    sample[(sample.partition_point(|&cost| cost == W::ZERO) + sample.len() - 1) / 2]
}

/// Rounding down from an offset breaks an edge only if its tail's price is less than ε above that
/// offset, modulo the unit. This finds an offset with no such price. There is one if `ε = 1`, and
/// mostly long before.
fn free_offset<S: Int>(price: &[S], shift: u32, bits: u32) -> Result<Option<S>, Halt> {
    let mut is_taken = memory::filled(1 << shift.saturating_sub(bits), false)?;
    let mask = is_taken.len() - 1;
    for &price in price {
        is_taken[(price >> bits).to_count() & mask] = true;
    }
    let free = is_taken.iter().position(|&is_taken| !is_taken);
    Ok(free.map(|free| S::of_count(free) << bits))
}

/// The flows and the rounded prices, on the whole problem.
fn point<W: Width>(
    problem: &Problem<W>,
    market: Market<W>,
    offset: W::Sum,
    context: &mut Context,
) -> Result<Point<W>, Halt> {
    let Market {
        split,
        graph,
        convex,
        price,
        mut chosen,
        shift,
        ..
    } = market;
    let rounded = |node: u32| (price[node as usize] - offset) >> shift;
    let potential = memory::collected(split.number.iter().map(|&number| {
        if number & TASK == 0 {
            return rounded(number);
        }
        let choices = split.choices.of(number & !TASK).iter();
        let values = choices.map(|choice| choice.cost.widen() + rounded(choice.end));
        values.min().unwrap_or_default()
    }))?;
    let mut core_flow = convex.flows(&split.core, &graph, context)?.into_iter();
    let mut flow = memory::reserved(problem.arcs())?;
    context.for_each(problem.arcs(), |arc| {
        let (tail, head) = problem.ends(arc);
        let number = split.number[tail];
        flow.push(if number & TASK == 0 {
            core_flow.next().unwrap_or_default()
        } else {
            let chosen = &mut chosen[(number & !TASK) as usize];
            let is_chosen = chosen.cost == problem.cost[arc] && chosen.end == split.number[head];
            if is_chosen {
                chosen.end = NONE;
            }
            W::of_count(is_chosen.into())
        });
    })?;
    Ok(Point { flow, potential })
}
