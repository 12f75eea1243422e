//! Column generation for arcs that only the caller knows. The stored arcs are the working set.
//!
//! The proof trusts the pricer to offer an arc that is not stored, if it has one of negative reduced
//! cost. Two natural habits break that rule: offering each arc only once, which the `ledger` makes
//! up for, and offering only the best without asking what is stored, which `probe` looks for.

mod arc_set;
mod blur;
mod centre;
mod feasibility;
mod ledger;
mod offers;
mod probe;
mod shortlist;

pub use offers::Offers;

use super::store::ArcData;
use super::{Interruption, Model, ModelOutcome, tamper};
use crate::base::context::Context;
use crate::base::error::{Error, Halt};
use crate::base::memory;
use crate::base::options::Balance;
use crate::number::amount::Amount;
use crate::problem::network::Number;
use crate::problem::validate;
use crate::stages::columns::{self, Columns, Round};
use blur::Ceiling;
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
const FIRST_EXPLORATION: usize = 4;
/// The share of its terms by which a pricer may take a real reduced cost for zero, without an error.
const PRICER_TOLERANCE: f64 = 1e-5;

/// The stored arcs as a working set, and the pricer for the rest.
struct Priced<'a, T: Number> {
    model: &'a mut Model<T>,
    pricer: &'a mut dyn Pricer<T>,
    ledger: Ledger<T>,
    ending: ModelOutcome,
    /// The potentials that the pricer last saw at an optimum.
    centre: Vec<T::Value>,
}

impl<T: Number> Columns for Priced<'_, T> {
    type Error = Interruption;

    fn solve(&mut self, _: usize, context: &mut Context) -> Result<Round, Interruption> {
        self.ending = self.model.solve_stored(None, context)?.0;
        Ok(match &self.ending {
            ModelOutcome::Optimal => Round::Optimal,
            // No arc can help supplies that do not sum to zero.
            ModelOutcome::Infeasible(cut) if cut.members.len() < self.model.nodes() => {
                Round::Infeasible
            }
            _ => Round::Last,
        })
    }

    fn price(&mut self, _: usize, context: &mut Context) -> Result<bool, Interruption> {
        let model = &mut *self.model;
        let Some(solution) = &mut model.last else {
            return Err(Halt::Fault("an optimum was lost").into());
        };
        let network = model.store.network();
        let ceiling = Ceiling::of(&network, &solution.flow)?;
        if model.balance == Balance::Exact {
            centre::approach(&network, solution, &self.centre, ceiling, context)?;
            tamper("centre", &mut solution.potential);
        }
        self.centre = memory::copied(&solution.potential)?;
        let (goal, ledger) = (Goal::Optimality, &mut self.ledger);
        let mut has_grown = model.grow(self.pricer, &self.centre, goal, ledger, context)?;
        if !has_grown && ceiling.passed_by(&self.centre) > 0 {
            for potential in blur::tilted(&self.centre)? {
                has_grown |= model.grow(self.pricer, &potential, goal, ledger, context)?;
            }
        }
        if let (false, Some(solution)) = (has_grown, &model.last) {
            context.enter("certify");
            model.last_check(solution, context)?;
        }
        Ok(has_grown)
    }

    fn relieve(&mut self, round: usize, context: &mut Context) -> Result<bool, Interruption> {
        let Priced {
            model,
            pricer,
            ledger,
            ending: ModelOutcome::Infeasible(cut),
            ..
        } = self
        else {
            return Err(Halt::Fault("a cut was lost").into());
        };
        let (stored, goal, maximize) = (model.arcs(), Goal::Feasibility, model.maximize);
        let arcs = validate::network(&model.store.network(), context)??;
        let senders = feasibility::senders(&arcs, &cut.members, context)?;
        // Only the greatest height proves a cut, but it leaves a pricer of doubles nothing to choose by.
        let height = feasibility::height_for(ledger.arcs.iter().map(|arc| arc.cost.to_value()))?;
        if height < Amount::ABOVE_COSTS {
            let potential = feasibility::across(&senders, height, maximize)?;
            model.ask(*pricer, &potential, goal, ledger, context)?;
        }
        if model.arcs() == stored {
            let potential = feasibility::across(&senders, Amount::ABOVE_COSTS, maximize)?;
            if !model.grow(*pricer, &potential, goal, ledger, context)? {
                return Ok(false);
            }
        }
        if round >= FIRST_EXPLORATION && round.is_power_of_two() {
            for potential in feasibility::staircases(model.nodes(), height)? {
                model.ask(*pricer, &potential, goal, ledger, context)?;
            }
        }
        Ok(true)
    }
}

impl<T: Number> Model<T> {
    pub(super) fn generate_columns(
        &mut self,
        pricer: &mut dyn Pricer<T>,
        context: &mut Context,
    ) -> Result<ModelOutcome, Interruption> {
        self.retire()?;
        let mut priced = Priced {
            centre: memory::copied(self.last.as_ref().map_or(&[][..], |last| &last.potential))?,
            model: self,
            pricer,
            ledger: Ledger::with_room(ledger::ROOM)?,
            ending: ModelOutcome::Stopped,
        };
        columns::generate(&mut priced, context)?;
        Ok(priced.ending)
    }

    /// Stores new arcs, or else makes sure that the pricer has none and gives false.
    fn grow(
        &mut self,
        pricer: &mut dyn Pricer<T>,
        potential: &[T::Value],
        goal: Goal,
        ledger: &mut Ledger<T>,
        context: &mut Context,
    ) -> Result<bool, Interruption> {
        let stored = self.arcs();
        let repeated = self.ask(pricer, potential, goal, ledger, context)?;
        if self.arcs() == stored && !repeated.is_empty() {
            self.probe(pricer, potential, &repeated, context)?;
        }
        Ok(self.arcs() > stored)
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
                self.store
                    .reduced(arc, potential, PRICER_TOLERANCE, self.maximize)
                    < Amount::ZERO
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
         nothing is proved; it must offer every such arc, or choose among those that are not stored",
        arc.tail, arc.head
    ))
}
