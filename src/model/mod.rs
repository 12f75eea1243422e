//! A problem that is kept between solves, to be edited and solved again.
//!
//! Invariant: `ending` describes the network as it is now. Every edit clears it, so no getter can
//! give stale data. `last` outlives it, as the start of the next solve.

mod arithmetic;
mod basis;
mod edits;
mod getters;
mod hint;
mod pricing;
mod store;
#[cfg(test)]
mod tests;

pub(crate) use basis::ArcState;
pub(crate) use pricing::{Offers, Pricer};

use crate::base::context::{Context, Observer};
use crate::base::error::{Error, Halt};
use crate::base::options::{Algorithm, Balance, Options};
use crate::base::statistics::Statistics;
use crate::problem::network::{Network, Number};
use crate::problem::outcome::{Outcome, Solution, Witness};
use basis::Basis;
use hint::Hint;
use std::sync::OnceLock;
use store::Store;

pub(crate) struct Model<T: Number> {
    store: Store<T>,
    /// The latest optimum, of this network or an earlier one.
    last: Option<Solution<T::Value>>,
    /// The caller's start, which replaces `last` until a solve finds an optimum.
    hint: Option<Hint<T::Value>>,
    ending: Option<Ending>,
    statistics: Statistics,
    /// How the last solve was asked. With a pricer or a loose balance, its potentials also answer
    /// for arcs that are not stored, and so must not move.
    is_priced: bool,
    balance: Balance,
    algorithm: Algorithm,
    /// The basis of the current optimum, once a getter has needed it.
    basis: OnceLock<Basis<T::Value>>,
}

/// How a solve of a model ended. The getters give an optimum.
#[derive(Debug)]
pub(crate) enum Ending {
    Optimal,
    Infeasible(Witness),
    Unbounded(Witness),
    Stopped,
}

/// Why a solve of a model ends without a proof.
enum Interruption {
    Stopped,
    Failed(Error),
}

impl From<Error> for Interruption {
    fn from(error: Error) -> Self {
        Interruption::Failed(error)
    }
}

impl From<Halt> for Interruption {
    fn from(halt: Halt) -> Self {
        match halt {
            Halt::Stopped => Interruption::Stopped,
            _ => Interruption::Failed(halt.into()),
        }
    }
}

impl<T: Number> Model<T> {
    /// Checks and copies a network.
    pub(crate) fn load(network: &Network<T>) -> Result<Self, Error> {
        Ok(Model {
            store: Store::new(network)?,
            last: None,
            hint: None,
            ending: None,
            statistics: Statistics::default(),
            is_priced: false,
            balance: Balance::Exact,
            algorithm: Algorithm::Auto,
            basis: OnceLock::new(),
        })
    }

    /// Solves from the hint or else the last optimum. With a `pricer`, the problem includes every
    /// arc that it can offer.
    pub(crate) fn solve(
        &mut self,
        options: &Options,
        observer: &mut dyn Observer,
        pricer: Option<&mut dyn Pricer<T>>,
    ) -> Result<&Ending, Error> {
        options.validate()?;
        if pricer.is_some() && options.balance == Balance::Partial {
            return Err(Error::Option(
                "balance=partial does not work with a pricing callback".into(),
            ));
        }
        self.forget_ending();
        (self.is_priced, self.balance) = (pricer.is_some(), options.balance);
        self.algorithm = options.algorithm;
        let mut context = Context::new(options, observer);
        let result = match pricer {
            Some(pricer) => self.generate_columns(pricer, &mut context),
            None => self.solve_stored(&mut context),
        };
        self.statistics = context.finish();
        Ok(self.ending.insert(match result {
            Ok(ending) => ending,
            Err(Interruption::Stopped) => Ending::Stopped,
            Err(Interruption::Failed(error)) => return Err(error),
        }))
    }

    fn solve_stored(&mut self, context: &mut Context) -> Result<Ending, Interruption> {
        let network = self.store.network();
        let start = match (&self.hint, &self.last) {
            (Some(hint), _) => hint.as_start(),
            (None, last) => last.as_ref().map(Solution::as_start).unwrap_or_default(),
        };
        Ok(match T::solve(&network, start, context)? {
            Outcome::Optimal(solution) => {
                self.hint = None;
                basis::move_to_vertex(&network, self.last.insert(solution), context)?;
                Ending::Optimal
            }
            Outcome::Infeasible(witness) => Ending::Infeasible(witness),
            Outcome::Unbounded(witness) => Ending::Unbounded(witness),
            Outcome::Stopped => return Err(Interruption::Stopped),
        })
    }

    fn forget_ending(&mut self) {
        self.ending = None;
        self.basis.take();
    }
}

/// Runs work that belongs to no solve, and so has no time limit and no observer.
fn outside_a_solve<R>(work: impl FnOnce(&mut Context) -> Result<R, Halt>) -> Result<R, Error> {
    let (options, mut observer) = (Options::default(), crate::base::context::Unobserved);
    Ok(work(&mut Context::new(&options, &mut observer))?)
}
