//! Reading a model. The getters agree in whatever order they are called.

use super::arithmetic::{NOISE, reduced_cost};
use super::basis::{self, ArcState, Basis};
use super::store::ArcData;
use super::{Ending, Model, outside_a_solve};
use crate::base::error::Error;
use crate::base::options::{Algorithm, Balance};
use crate::base::statistics::Statistics;
use crate::problem::network::Number;
use crate::problem::outcome::Solution;

impl<T: Number> Model<T> {
    pub(crate) fn nodes(&self) -> usize {
        self.store.network().nodes
    }

    pub(crate) fn arcs(&self) -> usize {
        self.store.network().arcs()
    }

    pub(crate) fn base(&self) -> i32 {
        self.store.network().base
    }

    /// An arc's data; for a closed arc, the bounds that it will have when it reopens.
    pub(crate) fn arc(&self, number: i64) -> Result<ArcData<T>, Error> {
        Ok(self.store.arc(self.arc_index(number)?))
    }

    /// What the last solve did, however it ended.
    pub(crate) fn statistics(&self) -> Result<&Statistics, Error> {
        match self.ending {
            Some(_) => Ok(&self.statistics),
            None => Err(self.lacks("statistics")),
        }
    }

    /// The nodes that prove the model infeasible.
    pub(crate) fn cut(&self) -> Result<&[i32], Error> {
        match &self.ending {
            Some(Ending::Infeasible(witness)) => Ok(&witness.members),
            _ => Err(self.lacks("proof of infeasibility")),
        }
    }

    /// The arcs that prove the model unbounded.
    pub(crate) fn cycle(&self) -> Result<&[i32], Error> {
        match &self.ending {
            Some(Ending::Unbounded(witness)) => Ok(&witness.members),
            _ => Err(self.lacks("proof of unboundedness")),
        }
    }

    /// The current optimum. Its potentials prove it, but need not be those of the basis.
    pub(crate) fn solution(&self) -> Result<&Solution<T::Value>, Error> {
        match (&self.ending, &self.last) {
            (Some(Ending::Optimal), Some(solution)) => Ok(solution),
            _ => Err(self.lacks("solution")),
        }
    }

    /// Deriving a basis can take longer than a warm solve, so only the simplex method's users pay
    /// for potentials that are the basis's own.
    pub(crate) fn potentials(&self) -> Result<&[T::Value], Error> {
        if self.algorithm == Algorithm::Simplex {
            self.basic_potentials()
        } else {
            Ok(&self.solution()?.potential)
        }
    }

    pub(super) fn basic_potentials(&self) -> Result<&[T::Value], Error> {
        Ok(&self.derived_basis()?.potential)
    }

    pub(crate) fn reduced_costs(
        &self,
    ) -> Result<impl ExactSizeIterator<Item = T::Value> + Clone, Error> {
        let (network, potential) = (self.store.network(), self.potentials()?);
        Ok((0..self.arcs()).map(move |arc| reduced_cost(&network, potential, arc, NOISE)))
    }

    pub(crate) fn basis(&self) -> Result<impl ExactSizeIterator<Item = ArcState>, Error> {
        Ok(self
            .whole_basis()?
            .states(&self.store, &self.solution()?.flow))
    }

    /// The least and the most that each arc alone may cost while the basis stays optimal.
    pub(crate) fn cost_ranges(&self) -> Result<impl ExactSizeIterator<Item = (T, T)>, Error> {
        let (basis, flow) = (self.whole_basis()?, &self.solution()?.flow);
        if self.balance != Balance::Exact {
            return Err(Error::Option(
                "cost ranges need a solve with balance=exact".into(),
            ));
        }
        let ranges = outside_a_solve(|context| {
            basis::cost_ranges(&self.store.network(), flow, basis, context)
        })?;
        Ok(ranges.into_iter())
    }

    fn whole_basis(&self) -> Result<&Basis<T::Value>, Error> {
        let cause = "a basis needs more digits than the model's type has, as flow circulates on huge bounds";
        let basis = self.derived_basis()?;
        basis
            .fits_flow
            .then_some(basis)
            .ok_or_else(|| Error::Overflow(cause.into()))
    }

    fn derived_basis(&self) -> Result<&Basis<T::Value>, Error> {
        let solution = self.solution()?;
        if let Some(basis) = self.basis.get() {
            return Ok(basis);
        }
        let is_pinned = self.is_priced || self.balance != Balance::Exact;
        let basis =
            outside_a_solve(|context| Basis::new(&self.store, solution, is_pinned, context))?;
        Ok(self.basis.get_or_init(|| basis))
    }

    fn lacks(&self, wanted: &str) -> Error {
        let cause = match self.ending {
            None => "it has not been solved since it was loaded or edited",
            Some(Ending::Optimal) => "it has an optimum",
            Some(Ending::Infeasible(_)) => "it is infeasible",
            Some(Ending::Unbounded(_)) => "it is unbounded",
            Some(Ending::Stopped) => "its last solve was stopped",
        };
        Error::Argument(format!("the model has no {wanted}: {cause}"))
    }
}
