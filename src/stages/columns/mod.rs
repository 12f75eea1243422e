//! Column generation (Löbel, "Solving large-scale real-world minimum-cost flow problems by a
//! network simplex method", 1996, section 7): solve on a working set of arcs, price the rest, and
//! repeat until none has a negative reduced cost.
//!
//! The arcs outside the set rest at their lower bound. So when none prices in, the proof for the
//! set holds for all. Until then each round takes in a new arc, so the rounds end.

mod routing;
mod shortlist;
mod stored;
mod strip;
mod working_set;

pub(super) use routing::route;
pub(crate) use stored::GenerateColumns;

use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::options::{Algorithm, Sifting};
use crate::graph::sampled;
use crate::number::scalar::Scalar;
use crate::problem::network::MOST_ARCS;
use crate::problem::view::Arcs;
use crate::strategy::tuning::{DENSE_ARCS_A_NODE, DENSE_FEWEST_ARCS};

/// How a solve on the working set ends.
pub(crate) enum Round {
    Optimal,
    Infeasible,
    /// No further arc can change the outcome.
    Last,
}

/// A working set, and the arcs outside it. It keeps the latest outcome. Rounds count from 1.
pub(crate) trait Columns {
    type Error: From<Halt>;

    fn solve(&mut self, round: usize, context: &mut Context) -> Result<Round, Self::Error>;

    /// Takes in arcs of negative reduced cost. False if there is none.
    fn price(&mut self, round: usize, context: &mut Context) -> Result<bool, Self::Error>;

    /// Takes in arcs that cross the cut, whatever they cost. False if the cut holds for all arcs.
    fn relieve(&mut self, round: usize, context: &mut Context) -> Result<bool, Self::Error>;
}

/// Runs rounds until the latest outcome holds for all arcs.
pub(crate) fn generate<C: Columns>(columns: &mut C, context: &mut Context) -> Result<(), C::Error> {
    for round in 1.. {
        context.count("pricing-rounds", 1);
        context.enter("prepare");
        let ending = columns.solve(round, context)?;
        context.enter("pricing");
        let has_grown = match ending {
            Round::Optimal => columns.price(round, context)?,
            Round::Infeasible => columns.relieve(round, context)?,
            Round::Last => false,
        };
        if !has_grown {
            break;
        }
    }
    Ok(())
}

pub(super) fn is_wanted<T: Scalar>(arcs: &dyn Arcs<T>, context: &Context) -> bool {
    let (options, count) = (context.options, arcs.count());
    let is_chosen = match options.column_generation {
        Sifting::On => count > 0,
        Sifting::Off => false,
        // The other methods gain too little from the last round's answer.
        Sifting::Auto => {
            matches!(options.algorithm, Algorithm::Auto | Algorithm::Simplex)
                && count >= DENSE_FEWEST_ARCS.max(DENSE_ARCS_A_NODE * arcs.nodes())
                && !is_like_max_flow(arcs)
        }
    };
    is_chosen && count + arcs.nodes() < MOST_ARCS
}

/// Whether at most two nodes have a supply, and nearly all arcs of a sample cost nothing. Prices
/// then tell little about which arcs are needed.
fn is_like_max_flow<T: Scalar>(arcs: &dyn Arcs<T>) -> bool {
    let has_cost = |&draw: &usize| arcs.arc(sampled(draw, arcs.count())).cost != T::default();
    let has_supply = |&node: &usize| arcs.supply(node) != T::default();
    (0..64).filter(has_cost).nth(7).is_none()
        && (0..arcs.nodes()).filter(has_supply).nth(2).is_none()
}
