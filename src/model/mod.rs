//! A problem that is kept between solves, to be edited and solved again.
//!
//! Invariant: `ending` describes the network as it is now. Every edit clears it, so no getter can
//! give stale data. The last optimum outlives it, in `last` or in `kept`, as the next start.

mod again;
mod arithmetic;
mod basis;
mod edits;
mod getters;
mod hint;
mod kept;
mod pricing;
mod store;
#[cfg(test)]
mod tests;

pub use basis::ArcState;
pub use pricing::Offers;
pub(crate) use pricing::Pricer;
pub use store::ArcData;

use crate::base::context::{Context, Observer, Unobserved};
use crate::base::error::{Error, Halt};
use crate::base::options::{Algorithm, Balance, Options};
use crate::base::statistics::Statistics;
use crate::number::amount::Amount;
use crate::problem::network::{Network, Number};
use crate::problem::outcome::{Solution, SparseFlow, Witness};
use basis::Basis;
use hint::Hint;
use kept::Kept;
use std::fmt;
use std::ops::ControlFlow;
use std::sync::OnceLock;
use store::Store;

/// A copy of a problem, to be edited and solved again from its last optimum.
///
/// Nodes and arcs count from the network's base. An edit that fails changes nothing. After one that
/// succeeds, the getters of an answer give an error until the next solve.
///
/// ```
/// use mcflow::{Model, ModelOutcome, Network, Options};
///
/// let mut model = Model::load(&Network::<i64> {
///     nodes: 3,
///     base: 0,
///     tail: &[0, 1, 0],
///     head: &[1, 2, 2],
///     lower: None,
///     upper: Some(&[3, 3, 9]),
///     cost: &[1, 1, 5],
///     supply: Some(&[4, 0, -4]),
/// })?;
/// assert_eq!(model.solve(&Options::default())?, &ModelOutcome::Optimal);
/// assert!(model.flows()?.eq([3, 3, 1]));
///
/// model.set_costs(&[2], &[1])?;
/// model.solve(&Options::default())?;
/// assert_eq!(model.objective()?.to_i64(), Some(4));
/// assert_eq!(model.used_flows()?, [(2, 4)]);
/// # Ok::<(), mcflow::Error>(())
/// ```
pub struct Model<T: Number> {
    store: Store<T>,
    /// The latest optimum, of this network or an earlier one.
    last: Option<Solution<T::Value>>,
    /// The solver's state. It holds the latest optimum too, so `last` goes at the next edit.
    kept: Option<Kept<T>>,
    /// The optimum in `kept`, once a getter has needed all of it.
    unpacked: OnceLock<Solution<T::Value>>,
    /// The flow that the caller last saw, from when `last` replaces it until `changed` is made.
    previous: Option<SparseFlow<T::Value>>,
    /// The arcs whose flows the last solve changed.
    changed: Vec<u32>,
    /// The work of the last cold solve that found an optimum, if it was asked as the last solve was.
    cold_work: Option<u64>,
    /// The warm starts in a row that have given way to cold ones.
    setbacks: u8,
    /// The caller's start, which replaces `last` until a solve finds an optimum.
    hint: Option<Hint<T::Value>>,
    ending: Option<ModelOutcome>,
    statistics: Statistics,
    /// How the last solve was asked. With a pricer or a loose balance, its potentials also answer
    /// for arcs that are not stored, and so must not move.
    is_priced: bool,
    balance: Balance,
    algorithm: Algorithm,
    maximize: bool,
    /// The basis of the current optimum, once a getter has needed it.
    basis: OnceLock<Basis<T::Value>>,
}

impl<T: Number> fmt::Debug for Model<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter
            .debug_struct("Model")
            .field("nodes", &self.nodes())
            .field("arcs", &self.arcs())
            .finish_non_exhaustive()
    }
}

/// How a solve of a [`Model`] ended.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ModelOutcome {
    /// The model's getters give the optimum.
    Optimal,
    /// The witness is a set of nodes, as in [`Outcome::Infeasible`](crate::Outcome::Infeasible).
    Infeasible(Witness),
    /// The witness is a cycle, as in [`Outcome::Unbounded`](crate::Outcome::Unbounded).
    Unbounded(Witness),
    /// The time limit passed, or the observer or the pricing function cancelled.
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
    pub fn load(network: &Network<T>) -> Result<Self, Error> {
        Ok(Model {
            store: Store::new(network)?,
            last: None,
            kept: None,
            unpacked: OnceLock::new(),
            previous: None,
            changed: Vec::new(),
            cold_work: None,
            setbacks: 0,
            hint: None,
            ending: None,
            statistics: Statistics::default(),
            is_priced: false,
            balance: Balance::Exact,
            algorithm: Algorithm::Auto,
            maximize: false,
            basis: OnceLock::new(),
        })
    }

    /// Solves from the hint, or else from the last optimum.
    pub fn solve(&mut self, options: &Options) -> Result<&ModelOutcome, Error> {
        self.run(options, &mut Unobserved, None)
    }

    /// Solves while `observer` takes the log, follows the progress and may cancel.
    pub fn solve_observed(
        &mut self,
        options: &Options,
        observer: &mut dyn Observer,
    ) -> Result<&ModelOutcome, Error> {
        self.run(options, observer, None)
    }

    /// Solves the problem that also has every arc which `price` can offer.
    ///
    /// `price` takes a potential for each node, and offers arcs for which
    /// `cost - potential[tail] + potential[head]` is negative, or positive under `maximize`. If it has such an arc that is not
    /// [stored](Offers::is_stored), it must offer at least one that is not. `Break` stops the solve.
    /// The arcs that the solve takes stay in the model.
    pub fn solve_priced(
        &mut self,
        options: &Options,
        observer: Option<&mut dyn Observer>,
        mut price: impl FnMut(&[T::Value], &mut Offers<T>) -> Result<ControlFlow<()>, Error>,
    ) -> Result<&ModelOutcome, Error> {
        match observer {
            Some(observer) => self.run(options, observer, Some(&mut price)),
            None => self.run(options, &mut Unobserved, Some(&mut price)),
        }
    }

    pub(crate) fn run(
        &mut self,
        options: &Options,
        observer: &mut dyn Observer,
        pricer: Option<&mut dyn Pricer<T>>,
    ) -> Result<&ModelOutcome, Error> {
        options.validate()?;
        if pricer.is_some() && options.balance == Balance::Partial {
            return Err(Error::Option(
                "balance=partial does not work with a pricing callback".into(),
            ));
        }
        self.forget_ending();
        if (self.algorithm, self.balance) != (options.algorithm, options.balance) {
            self.cold_work = None;
        }
        (self.is_priced, self.balance) = (pricer.is_some(), options.balance);
        (self.algorithm, self.maximize) = (options.algorithm, options.maximize);
        let mut context = Context::new(options, observer);
        let result = match pricer {
            Some(pricer) => self.generate_columns(pricer, &mut context),
            None => self.solve_again(&mut context),
        };
        if matches!(result, Ok(ModelOutcome::Optimal)) {
            // Mending would list its changes against this optimum, which the caller then never sees.
            self.list_changes().inspect_err(|_| self.kept = None)?;
        }
        self.statistics = context.finish();
        Ok(self.ending.insert(match result {
            Ok(ending) => ending,
            Err(Interruption::Stopped) => ModelOutcome::Stopped,
            Err(Interruption::Failed(error)) => return Err(error),
        }))
    }

    fn forget_ending(&mut self) {
        self.ending = None;
        self.basis.take();
        self.unpacked.take();
        self.changed = Vec::new();
    }
}

/// Where a test spoils the potentials of a stage's answer, to see that the check catches it.
#[inline]
fn tamper<V: Amount>(_stage: &str, _potential: &mut [V]) {
    #[cfg(test)]
    if tests::SPOILT_STAGE.get() == _stage {
        _potential.reverse();
    }
}

/// Runs work that belongs to no solve, and so has no time limit and no observer.
fn outside_a_solve<R>(work: impl FnOnce(&mut Context) -> Result<R, Halt>) -> Result<R, Error> {
    let (options, mut observer) = (Options::default(), Unobserved);
    Ok(work(&mut Context::new(&options, &mut observer))?)
}
