//! Verifying an answer against the caller's own data. No method's or stage's code is used here.

mod narrow;
mod optimum;
mod residual;
mod search;
mod witness;

pub(crate) use optimum::is_complementary;
pub(crate) use witness::cycle_cost;

use crate::base::context::{Context, Unobserved};
use crate::base::error::{Error, Halt};
use crate::base::memory;
use crate::base::options::{Balance, Options};
use crate::number::amount::{Amount, Value};
use crate::number::scalar::Scalar;
use crate::problem::network::{Network, Number};
use crate::problem::outcome::SparseFlow;
use crate::problem::validate;
use crate::problem::view::Arcs;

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

/// Verifies an answer from any solver: exactly on integers, and to 1e-9 on doubles.
///
/// Of the options it reads only `balance` and `maximize`. A malformed network is an error.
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
    let (untimed, mut observer) = (Options::default(), Unobserved);
    let context = &mut Context::new(&untimed, &mut observer);
    let arcs = validate::network(network, context)??;
    match Data::new(&arcs, options).judge(claim, context) {
        Ok(()) => Ok(Judgement::Holds),
        Err(Objection::Flaw(text)) => Ok(Judgement::Fails(text)),
        Err(Objection::Halt(halt)) => Err(halt.into()),
        Err(Objection::Overflow) => Err(Error::Overflow(
            "the cost of a path passes the range of doubles".into(),
        )),
    }
}

/// Why a check ends early.
pub(super) enum Objection {
    Flaw(String),
    Halt(Halt),
    Overflow,
}

impl From<Halt> for Objection {
    fn from(halt: Halt) -> Self {
        Objection::Halt(halt)
    }
}

/// Ends the check with a flaw unless the condition holds, which it never does of a NaN.
macro_rules! require {
    ($condition:expr, $($text:tt)+) => {
        let holds: bool = $condition;
        if !holds {
            return Err(Objection::Flaw(format!($($text)+)));
        }
    };
}
use require;

/// The problem, with the options that belong to it.
pub(super) struct Data<'a, T: Scalar> {
    arcs: &'a dyn Arcs<T>,
    balance: Balance,
    maximizes: bool,
}

impl<'a, T: Scalar> Data<'a, T> {
    pub(super) fn new(arcs: &'a dyn Arcs<T>, options: &Options) -> Self {
        Data {
            arcs,
            balance: options.balance,
            maximizes: options.maximize,
        }
    }

    fn judge(&self, claim: Claim<T::Widened>, context: &mut Context) -> Result<(), Objection> {
        let (nodes, arcs) = (self.arcs.nodes(), self.arcs.count());
        match claim {
            Claim::Optimal {
                flow,
                potential,
                objective,
            } => {
                let mut carried = SparseFlow::new(flow.len());
                for (arc, &amount) in flow.iter().enumerate() {
                    carried.push(arc, amount)?;
                }
                self.optimum(&carried, potential, objective, context)
            }
            Claim::Infeasible(members) => self.cut(&self.indices(members, nodes, "node")?, context),
            Claim::Unbounded(members) => self.cycle(&self.indices(members, arcs, "arc")?),
        }
    }

    fn indices(&self, labels: &[i32], count: usize, noun: &str) -> Result<Vec<u32>, Objection> {
        let first = i64::from(self.arcs.base());
        let last = first + count as i64 - 1;
        for &label in labels {
            require!(
                (first..=last).contains(&label.into()),
                "{noun} {label} is outside {first}..{last}"
            );
        }
        Ok(memory::collected(
            labels
                .iter()
                .map(|&label| (label - self.arcs.base()) as u32),
        )?)
    }

    /// The least and the most that outflow minus inflow may be.
    fn outflow_range(&self, node: usize) -> (T::Widened, T::Widened) {
        self.balance.outflow_range(self.arcs.supply(node).wide())
    }

    /// A cost or a potential, with the sign under which less is better.
    #[inline(always)]
    fn loss<V: Amount>(&self, value: V) -> V {
        if self.maximizes { -value } else { value }
    }

    /// The word for the sign of a loss.
    fn sign(&self, is_positive: bool) -> &'static str {
        if is_positive == self.maximizes {
            "negative"
        } else {
            "positive"
        }
    }
}
