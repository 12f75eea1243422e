//! The reductions of a problem to a simpler one, each with its way back.
//!
//! A stage wraps the stage that solves what it leaves. `solve.rs` puts them in order.

pub(crate) mod balance;
pub(crate) mod big_m;
pub(crate) mod bipartite;
pub(crate) mod bundled;
pub(crate) mod clean;
pub(crate) mod columns;
pub(crate) mod dense;
pub(crate) mod fit_flows;
pub(crate) mod idle_nodes;
pub(crate) mod maximize;
pub(crate) mod potentials;
pub(crate) mod presolve;
pub(crate) mod real;
mod route;
#[cfg(test)]
mod tests;

use crate::base::context::Context;
use crate::base::error::Halt;
use crate::number::integer::Int;
use crate::number::scalar::Scalar;
use crate::problem::converted::{Cast, Converted};
use crate::problem::outcome::{Finding, Start};
use crate::problem::view::Arcs;

/// The numbers of an integer problem. In 128 bits, all bounds and supplies together must stay
/// below 2^125 in magnitude, so that no sum of them overflows.
pub(crate) trait Whole: Int + Scalar<Widened = i128> {
    /// The view itself, if it is one of 64 bits.
    fn narrow(arcs: &dyn Arcs<Self>) -> Option<&dyn Arcs<i64>>;
}

impl Whole for i64 {
    fn narrow(arcs: &dyn Arcs<i64>) -> Option<&dyn Arcs<i64>> {
        Some(arcs)
    }
}

impl Whole for i128 {
    fn narrow(_: &dyn Arcs<i128>) -> Option<&dyn Arcs<i64>> {
        None
    }
}

pub(crate) type Found = Result<Finding<i128>, Halt>;

/// Finds a cheapest flow of an integer problem, or the proof that there is none.
pub(crate) trait Stage: Copy {
    fn reduce<T: Whole>(
        self,
        arcs: &dyn Arcs<T>,
        start: Start<i128>,
        context: &mut Context,
    ) -> Found;

    fn solve<T: Whole>(
        self,
        arcs: &dyn Arcs<T>,
        start: Start<i128>,
        context: &mut Context,
    ) -> Found {
        let found = self.reduce(arcs, start, context);
        #[cfg(test)]
        let found = tests::tampered(tests::name_of::<Self>(), found);
        found
    }

    /// For a stage whose own numbers do not fit 64 bits.
    fn widened<T: Whole>(
        self,
        arcs: &dyn Arcs<T>,
        start: Start<i128>,
        context: &mut Context,
    ) -> Found {
        self.reduce::<i128>(&Converted::new(arcs, Cast), start, context)
    }
}
