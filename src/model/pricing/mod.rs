//! Column generation for arcs that only the caller knows (Löbel, "Solving large-scale real-world
//! minimum-cost flow problems by a network simplex method", 1996, section 7).
//!
//! Each round solves on the stored arcs and asks the caller for arcs of negative reduced cost. The
//! hidden arcs are empty, so when none is new, the proof for the stored arcs holds for all of them.
//! Until then each round stores an arc that was not stored before, so the rounds end.
//!
//! That trusts the pricer to offer a new arc if it has one. Two natural habits break the trust:
//! offering each arc only once, which the `ledger` makes up for, and offering only the best, which
//! `probe` finds out.

mod arc_set;
mod centre;
mod feasibility;
mod ledger;
mod offers;
mod probe;
mod shortlist;

pub use offers::Offers;

use super::store::ArcData;
use super::{Ending, Interruption, Model};
use crate::base::context::Context;
use crate::base::error::{Error, Halt};
use crate::base::memory;
use crate::base::options::Balance;
use crate::number::amount::Amount;
use crate::problem::network::Number;
use ledger::Ledger;
use offers::{Goal, Harvest, Intake};
use std::ops::ControlFlow;

/// Knows arcs that the model does not store: the function that [`Model::solve_priced`] takes.
pub(crate) trait Pricer<T: Number> {
    fn price(
        &mut self,
        potential: &[T::Value],
        offers: &mut Offers<T>,
    ) -> Result<ControlFlow<()>, Error>;
}

impl<T: Number, F> Pricer<T> for F
where
    F: FnMut(&[T::Value], &mut Offers<T>) -> Result<ControlFlow<()>, Error>,
{
    fn price(
        &mut self,
        potential: &[T::Value],
        offers: &mut Offers<T>,
    ) -> Result<ControlFlow<()>, Error> {
        self(potential, offers)
    }
}

/// A cut reveals only the arcs that cross it, so a network with long hidden paths would take a round
/// for each step. After this many infeasible rounds, and each doubling, all arcs are looked at.
const FIRST_EXPLORATION: u32 = 4;
/// The share of its terms by which a pricer may take a real reduced cost for zero, without an error.
const PRICER_TOLERANCE: f64 = 1e-5;

impl<T: Number> Model<T> {
    pub(super) fn generate_columns(
        &mut self,
        pricer: &mut dyn Pricer<T>,
        context: &mut Context,
    ) -> Result<Ending, Interruption> {
        let mut centre = self
            .last
            .as_ref()
            .map_or(Ok(Vec::new()), |last| memory::copied(&last.potential))?;
        let mut ledger = Ledger::with_room(ledger::ROOM)?;
        let mut round = 0u32;
        loop {
            round += 1;
            let ending = self.solve_stored(context)?;
            context.enter("pricing");
            let (network, stored) = (self.store.network(), self.arcs());
            let separating;
            let (potential, goal) = match (&ending, &mut self.last) {
                (Ending::Optimal, Some(solution)) => {
                    if self.balance == Balance::Exact {
                        centre::approach(&network, solution, &centre, context)?;
                    }
                    centre = memory::copied(&solution.potential)?;
                    (&centre, Goal::Optimality)
                }
                // No arc can help supplies that do not sum to zero.
                (Ending::Infeasible(cut), _) if cut.members.len() < network.nodes => {
                    separating = feasibility::across(&network, &cut.members, context)?;
                    (&separating, Goal::Feasibility)
                }
                _ => return Ok(ending),
            };
            let repeated = self.ask(pricer, potential, goal, &mut ledger, context)?;
            if self.arcs() == stored {
                if !repeated.is_empty() {
                    self.probe(pricer, potential, &repeated, context)?;
                }
                return Ok(ending);
            }
            if goal == Goal::Feasibility && round >= FIRST_EXPLORATION && round.is_power_of_two() {
                for potential in feasibility::staircases(self.nodes())? {
                    self.ask(pricer, &potential, goal, &mut ledger, context)?;
                }
            }
            context.enter("prepare");
        }
    }

    /// Calls the pricer once, stores the best of its new arcs, and gives `Harvest::repeated`.
    fn ask(
        &mut self,
        pricer: &mut dyn Pricer<T>,
        potential: &[T::Value],
        goal: Goal,
        ledger: &mut Ledger<T>,
        context: &mut Context,
    ) -> Result<Vec<ArcData<T>>, Interruption> {
        let Harvest {
            new,
            is_recalled,
            repeated,
        } = self.call(pricer, potential, goal, ledger, context)?;
        // The pricer does not offer an arc twice, and the ledger cannot make up for all of them.
        if is_recalled && repeated.is_empty() && ledger.is_full() {
            let is_negative = |arc: &&ArcData<T>| {
                self.store.reduced(arc, potential, PRICER_TOLERANCE) < Amount::ZERO
            };
            if let Some(arc) = new.iter().find(is_negative) {
                return Err(withheld(arc).into());
            }
        }
        self.store.append(new.iter().copied())?;
        context.count("priced-arcs", new.len() as u64);
        context.log(format_args!(
            "pricing adds {} arcs, for {} in all",
            new.len(),
            self.arcs()
        ));
        if !new.is_empty() {
            // The callback's own time is not counted as work.
            context.check()?;
        }
        Ok(repeated)
    }

    fn call(
        &self,
        pricer: &mut dyn Pricer<T>,
        potential: &[T::Value],
        goal: Goal,
        ledger: &mut Ledger<T>,
        context: &mut Context,
    ) -> Result<Harvest<T>, Interruption> {
        context.count("pricing-calls", 1);
        let flow = self.last.as_ref().map(|last| &last.flow);
        let mut offers = Intake::new(&self.store, flow, potential, goal, ledger, context)?;
        let verdict = pricer.price(potential, &mut Offers(&mut offers));
        let harvest = offers.into_harvest()?;
        if verdict?.is_break() {
            return Err(Halt::Stopped.into());
        }
        Ok(harvest)
    }
}

#[cold]
fn withheld<T: Number>(arc: &ArcData<T>) -> Error {
    Error::Argument(format!(
        "the pricing callback left out its arc from {} to {}, whose reduced cost was negative, so \
         nothing is proved; on this problem every call must offer every such arc",
        arc.tail, arc.head
    ))
}
