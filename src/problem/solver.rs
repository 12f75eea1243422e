//! From a generic number type to code that is compiled for it once, in this crate.

use super::outcome::{Finding, Start};
use super::view::Arcs;
use crate::base::context::Context;
use crate::base::error::Halt;
use crate::number::scalar::Scalar;

pub(crate) type Solver<T> = fn(
    &dyn Arcs<T>,
    Start<<T as Scalar>::Widened>,
    &mut Context,
) -> Result<Finding<<T as Scalar>::Widened>, Halt>;

pub(crate) struct Solvers(
    pub(crate) Solver<i32>,
    pub(crate) Solver<i64>,
    pub(crate) Solver<f64>,
);

/// A type that callers use.
pub(crate) trait Solvable: Scalar {
    fn pick(solvers: &Solvers) -> Solver<Self>;
}

impl Solvable for i32 {
    fn pick(solvers: &Solvers) -> Solver<i32> {
        solvers.0
    }
}

impl Solvable for i64 {
    fn pick(solvers: &Solvers) -> Solver<i64> {
        solvers.1
    }
}

impl Solvable for f64 {
    fn pick(solvers: &Solvers) -> Solver<f64> {
        solvers.2
    }
}
