//! Column generation for arcs that only the caller knows (Löbel, "Solving large-scale real-world
//! minimum-cost flow problems by a network simplex method", 1996, section 7).
//!
//! Each round solves on the stored arcs and asks the caller for arcs of negative reduced cost. The
//! hidden arcs are empty, so when none is new, the proof for the stored arcs holds for all of them.
//! Until then each round stores an arc that was not stored before, so the rounds end.

mod arc_set;
mod centre;
mod feasibility;
mod offers;
mod shortlist;

pub(crate) use offers::Offers;

use super::{Ending, Interruption, Model, Modelled};
use crate::context::Context;
use crate::error::{Error, Halt};
use crate::memory;
use crate::options::Balance;
use offers::Goal;
use std::ops::ControlFlow;

/// Knows arcs that the model does not store.
pub(crate) trait Pricer<T: Modelled> {
    /// Offers the arcs with `cost - potential[tail] + potential[head] < 0`. `Break` stops the solve.
    fn price(
        &mut self,
        potential: &[T::Value],
        offers: &mut Offers<T>,
    ) -> Result<ControlFlow<()>, Error>;
}

/// A cut reveals only the arcs that cross it, so a network with long hidden paths would take a round
/// for each step. After this many infeasible rounds, and each doubling, all arcs are looked at.
const FIRST_EXPLORATION: u32 = 4;

impl<T: Modelled> Model<T> {
    pub(super) fn generate_columns(
        &mut self,
        pricer: &mut dyn Pricer<T>,
        context: &mut Context,
    ) -> Result<Ending, Interruption> {
        let mut centre = self
            .last
            .as_ref()
            .map_or(Ok(Vec::new()), |last| memory::copied(&last.potential))?;
        let mut round = 0u32;
        loop {
            round += 1;
            let ending = self.solve_stored(context)?;
            context.enter("pricing");
            let (network, stored) = (self.store.network(), self.arcs());
            match (&ending, &mut self.last) {
                (Ending::Optimal, Some(solution)) => {
                    if self.balance == Balance::Exact {
                        centre::approach(&network, solution, &centre, context)?;
                    }
                    centre = memory::copied(&solution.potential)?;
                    self.ask(pricer, &centre, Goal::Optimality, context)?;
                }
                // No arc can help supplies that do not sum to zero.
                (Ending::Infeasible(cut), _) if cut.members.len() < network.nodes => {
                    let potential = feasibility::across(&network, &cut.members, context)?;
                    self.ask(pricer, &potential, Goal::Feasibility, context)?;
                    if self.arcs() > stored && round >= FIRST_EXPLORATION && round.is_power_of_two()
                    {
                        for potential in feasibility::staircases(self.nodes())? {
                            self.ask(pricer, &potential, Goal::Feasibility, context)?;
                        }
                    }
                }
                _ => {}
            }
            if self.arcs() == stored {
                return Ok(ending);
            }
            context.enter("prepare");
        }
    }

    /// Calls the pricer once, and stores the best of its new arcs.
    fn ask(
        &mut self,
        pricer: &mut dyn Pricer<T>,
        potential: &[T::Value],
        goal: Goal,
        context: &mut Context,
    ) -> Result<(), Interruption> {
        context.count("pricing-calls", 1);
        let flow = self.last.as_ref().map(|last| &last.flow);
        let mut offers = Offers::new(&self.store, flow, potential, goal, context)?;
        let verdict = pricer.price(potential, &mut offers);
        let arcs = offers.into_chosen()?;
        if verdict?.is_break() {
            return Err(Halt::Stopped.into());
        }
        self.store.append(arcs.iter().copied())?;
        context.count("priced-arcs", arcs.len() as u64);
        context.log(format_args!(
            "pricing adds {} arcs, for {} in all",
            arcs.len(),
            self.arcs()
        ));
        if !arcs.is_empty() {
            // The callback's own time is not counted as work.
            context.check()?;
        }
        Ok(())
    }
}
