//! Verifying an answer against the caller's own data. No solver code is used here.

mod optimum;
mod residual;
mod search;
mod witness;

use crate::base::context::{Context, Unobserved};
use crate::base::error::{Error, Halt};
use crate::base::options::{Balance, Options};
use crate::number::amount::Value;
use crate::problem::network::{Network, Number};
use crate::problem::validate;

/// An answer to be checked. Nodes and arcs count from the network's base.
#[derive(Clone, Copy, Debug)]
pub enum Claim<'a, V: Value> {
    /// This flow is a cheapest one.
    Optimal {
        /// The flow on every arc.
        flow: &'a [V],
        /// The potential of every node. Without them the check searches for a cheaper flow.
        potential: Option<&'a [V]>,
        /// The cost of the flow, if one is stated.
        objective: Option<V::Objective>,
    },
    /// The net supply of these nodes lies outside what their boundary arcs can carry.
    Infeasible(&'a [i32]),
    /// These arcs, in any order, form a cycle without upper bounds that costs less than zero.
    Unbounded(&'a [i32]),
}

/// What [`check`] found.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub enum Judgement {
    /// The claim is proved.
    Holds,
    /// It is not. The text names the first arc or node at fault.
    Fails(String),
}

/// Verifies an answer from any solver: exactly on integers, and to 1e-9 on real data.
///
/// Of the options it reads only `balance`. A malformed network is an error.
///
/// ```
/// use mcflow::{Claim, Judgement, Network, Options};
///
/// let network = Network {
///     nodes: 2,
///     base: 1,
///     tail: &[1, 1],
///     head: &[2, 2],
///     lower: None,
///     upper: Some(&[3, 9]),
///     cost: &[1, 5],
///     supply: Some(&[4, -4]),
/// };
/// let judge = |flow| {
///     let claim = Claim::Optimal { flow, potential: None, objective: None };
///     mcflow::check(&network, claim, &Options::default())
/// };
/// assert_eq!(judge(&[3, 1])?, Judgement::Holds);
/// assert_eq!(
///     judge(&[4, 0])?,
///     Judgement::Fails("arc 1: flow 4 is above upper bound 3".into())
/// );
/// # Ok::<(), mcflow::Error>(())
/// ```
pub fn check<T: Number>(
    network: &Network<T>,
    claim: Claim<T::Value>,
    options: &Options,
) -> Result<Judgement, Error> {
    let untimed = Options::default();
    validate::network(network, &mut Context::new(&untimed, &mut Unobserved))??;
    let data = Data {
        network,
        balance: options.balance,
    };
    let result = match claim {
        Claim::Optimal {
            flow,
            potential,
            objective,
        } => optimum::check(&data, flow, potential, objective),
        Claim::Infeasible(nodes) => witness::cut(&data, nodes),
        Claim::Unbounded(arcs) => witness::cycle(&data, arcs),
    };
    match result {
        Ok(()) => Ok(Judgement::Holds),
        Err(Objection::Flaw(text)) => Ok(Judgement::Fails(text)),
        Err(Objection::Error(error)) => Err(error),
    }
}

/// Why a check ends early.
enum Objection {
    Flaw(String),
    Error(Error),
}

impl From<Halt> for Objection {
    fn from(halt: Halt) -> Self {
        Objection::Error(halt.into())
    }
}

/// Ends the check with a flaw unless the condition holds, which it never does of a NaN.
macro_rules! require {
    ($condition:expr, $($text:tt)+) => {
        let holds: bool = $condition;
        if !holds {
            return Err(super::Objection::Flaw(format!($($text)+)));
        }
    };
}
use require;

/// The problem, in the type of its flows.
struct Data<'a, T> {
    network: &'a Network<'a, T>,
    balance: Balance,
}

impl<T: Number> Data<'_, T> {
    fn cost(&self, arc: usize) -> T::Value {
        self.network.cost[arc].to_value()
    }

    fn lower(&self, arc: usize) -> T::Value {
        self.network.lower_of(arc).to_value()
    }

    fn upper(&self, arc: usize) -> Option<T::Value> {
        self.network.upper_of(arc).map(T::to_value)
    }

    /// The least and the most that outflow minus inflow may be.
    fn outflow_range(&self, node: usize) -> (T::Value, T::Value) {
        self.balance
            .outflow_range(self.network.supply_of(node).to_value())
    }
}
