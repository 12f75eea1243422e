//! Column generation on the caller's arrays (Löbel, section 7): solve on a working set of arcs,
//! price the rest in one sweep, and repeat until none has a negative reduced cost.
//!
//! Arcs outside the set sit at their lower bound. Artificial arcs through a hub keep the set
//! feasible, and their penalty grows while they carry flow.

mod shortlist;
mod strip;
mod working_set;

use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::base::options::{Algorithm, Sifting};
use crate::number::integer::Int;
use crate::number::scalar::Scalar;
use crate::number::total::Total;
use crate::problem::network::{MOST_ARCS, Network};
use crate::problem::outcome::{Finding, Solution, SparseFlow, Start};
use crate::stages::survey::Survey;
use working_set::{FILLED, WorkingSet};

/// A problem is dense from this many arcs a node, and worth the rounds from this many arcs.
const DENSE: usize = 24;
const FEWEST_ARCS: usize = 10_000;
/// The set sheds arcs only in these first rounds, so that it cannot come round again.
const SHEDDING_ROUNDS: usize = 12;
const MOST_ROUNDS: usize = 60;
/// Potentials up to this leave room for a reduced cost.
const POTENTIAL_LIMIT: i128 = (i64::MAX >> 2) as i128;

pub(super) fn is_wanted<T: Scalar>(
    network: &Network<T>,
    survey: &Survey,
    context: &Context,
) -> bool {
    let (options, arcs) = (context.options, network.arcs());
    let is_chosen = match options.column_generation {
        Sifting::On => arcs > 0,
        Sifting::Off => false,
        // The other methods gain too little from the last round's answer.
        Sifting::Auto => {
            matches!(options.algorithm, Algorithm::Auto | Algorithm::Simplex)
                && arcs >= FEWEST_ARCS.max(DENSE * network.nodes)
        }
    };
    is_chosen && survey.fits_unscaled() && arcs + network.nodes < MOST_ARCS
}

/// The optimum. `None` leaves the verdict and its proof to a solve on all arcs: there is no
/// optimum, its potentials are too large for the sweep, or it needs too many arcs or rounds.
pub(super) fn solve<T: Int + Scalar>(
    network: &Network<T>,
    survey: &Survey,
    start: Start<i128>,
    context: &mut Context,
) -> Result<Option<Solution<i128>>, Halt> {
    context.enter("pricing");
    let mut potential = start
        .potential
        .and_then(|hint| narrowed(hint, network.nodes).transpose())
        .transpose()?;
    let Some(mut set) =
        WorkingSet::first(network, survey, start.flow, potential.as_deref(), context)?
    else {
        return Ok(None);
    };
    let mut rounds = 0;
    loop {
        rounds += 1;
        context.count("pricing-rounds", 1);
        context.enter("prepare");
        let Finding::Optimal(found) = set.solve(potential.as_deref(), context)? else {
            return Ok(None);
        };
        context.enter("pricing");
        let Some(prices) = narrowed(&found.potential, network.nodes + 1)? else {
            return Ok(None);
        };
        set.take_flow(&found);
        let entering = shortlist::entering(network, &set, &prices, rounds, context)?;
        context.log(format_args!(
            "{} arcs cost {}, and {} more price in",
            set.len(),
            found.objective,
            entering.len()
        ));
        if !set.needs_hub() && entering.is_empty() {
            return restored(network, &set, &prices[..network.nodes], context).map(Some);
        }
        if set.needs_hub() && !set.raise_penalty(survey) && entering.is_empty() {
            return Ok(None);
        }
        // Where the flow fills most of what it is given, the rest would come in only slowly.
        let is_starved = set.carrying() > (set.len() / 2).max(FILLED * network.nodes);
        if is_starved || rounds == MOST_ROUNDS || set.len() > FEWEST_ARCS.max(network.arcs() / 4) {
            return Ok(None);
        }
        if rounds <= SHEDDING_ROUNDS {
            set.shed(&prices);
        }
        set.extend(network, &entering, context)?;
        potential = Some(prices);
    }
}

/// The first `count` potentials, from zero up and in 64 bits, if they fit.
fn narrowed(potential: &[i128], count: usize) -> Result<Option<Vec<i64>>, Halt> {
    let least = potential.iter().copied().min().unwrap_or(0);
    if potential
        .iter()
        .any(|potential| potential.saturating_sub(least) > POTENTIAL_LIMIT)
    {
        return Ok(None);
    }
    let heights = (0..count).map(|node| {
        potential
            .get(node)
            .map_or(0, |potential| (potential - least) as i64)
    });
    memory::collected(heights).map(Some)
}

fn restored<T: Int + Scalar>(
    network: &Network<T>,
    set: &WorkingSet,
    potential: &[i64],
    context: &mut Context,
) -> Result<Solution<i128>, Halt> {
    let mut carried = set.carried()?;
    carried.sort_unstable();
    let (mut flow, mut objective) = (SparseFlow::new(network.arcs()), Total::default());
    let mut record = |arc: usize, amount: i128| {
        objective.add_product(amount, network.cost[arc].to_i128());
        flow.push(arc, amount)
    };
    if let Some(lower) = network.lower {
        let mut carried = carried.iter().peekable();
        context.in_blocks(network.arcs(), |mut block| {
            block.try_for_each(|arc| {
                let above = carried
                    .next_if(|next| next.0 as usize == arc)
                    .map_or(0, |next| next.1);
                record(arc, lower[arc].to_i128() + i128::from(above))
            })
        })?;
    } else {
        carried
            .iter()
            .try_for_each(|&(arc, amount)| record(arc as usize, amount.into()))?;
    }
    let least = potential.iter().copied().min().unwrap_or(0);
    let potential = memory::collected(
        potential
            .iter()
            .map(|&potential| i128::from(potential - least)),
    )?;
    Ok(Solution {
        flow,
        potential,
        objective,
        left: Default::default(),
    })
}
