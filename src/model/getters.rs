//! Reading a model. The getters agree in whatever order they are called.

use super::arithmetic::{NOISE, reduced_cost};
use super::basis::{self, ArcState, Basis};
use super::store::ArcData;
use super::{Interruption, Model, ModelOutcome, outside_a_solve, tamper};
use crate::base::context::{Context, Unobserved};
use crate::base::error::Error;
use crate::base::memory;
use crate::base::options::{Algorithm, Balance, Options};
use crate::base::statistics::Statistics;
use crate::number::amount::Value;
use crate::number::word::Narrow;
use crate::problem::network::Number;
use crate::problem::outcome::Solution;

impl<T: Number> Model<T> {
    /// The number of nodes.
    pub fn nodes(&self) -> usize {
        self.store.network().nodes
    }

    /// The number of arcs, with those that are closed and those that pricing added.
    pub fn arcs(&self) -> usize {
        self.store.network().arcs()
    }

    pub(crate) fn base(&self) -> i32 {
        self.store.network().base
    }

    /// An arc's data; for a closed arc, the bounds that it will have when it reopens.
    pub fn arc(&self, number: i64) -> Result<ArcData<T>, Error> {
        Ok(self.store.arc(self.arc_index(number)?))
    }

    /// What the last solve did, however it ended.
    pub fn statistics(&self) -> Result<&Statistics, Error> {
        match self.ending {
            Some(_) => Ok(&self.statistics),
            None => Err(self.lacks("statistics")),
        }
    }

    /// The nodes that prove the model infeasible.
    pub fn cut(&self) -> Result<&[i32], Error> {
        match &self.ending {
            Some(ModelOutcome::Infeasible(witness)) => Ok(&witness.members),
            _ => Err(self.lacks("proof of infeasibility")),
        }
    }

    /// The arcs that prove the model unbounded.
    pub fn cycle(&self) -> Result<&[i32], Error> {
        match &self.ending {
            Some(ModelOutcome::Unbounded(witness)) => Ok(&witness.members),
            _ => Err(self.lacks("proof of unboundedness")),
        }
    }

    /// The current optimum. Its potentials prove it, but need not be those of the basis.
    pub(crate) fn solution(&self) -> Result<&Solution<T::Value>, Error> {
        self.require_optimum()?;
        match (self.last.as_ref().or(self.unpacked.get()), &self.kept) {
            (Some(solution), _) => Ok(solution),
            (None, Some(kept)) => {
                let solution = kept.solution(&self.store.network())?;
                Ok(self.unpacked.get_or_init(|| solution))
            }
            (None, None) => Err(self.lacks("solution")),
        }
    }

    fn require_optimum(&self) -> Result<(), Error> {
        match self.ending {
            Some(ModelOutcome::Optimal) => Ok(()),
            _ => Err(self.lacks("solution")),
        }
    }

    fn flow_at(&self, arc: usize) -> T::Value {
        match (&self.kept, &self.last) {
            (Some(kept), _) => T::Value::of_word(kept.flow(&self.store.network(), arc)),
            (None, last) => last
                .as_ref()
                .map(|last| last.flow.get(arc))
                .unwrap_or_default(),
        }
    }

    /// The sum of `cost * flow`.
    pub fn objective(&self) -> Result<<T::Value as Value>::Objective, Error> {
        self.require_optimum()?;
        match (&self.kept, &self.last) {
            (Some(kept), None) => Ok(kept.objective()),
            _ => Ok(self.solution()?.objective()),
        }
    }

    /// The flow on one arc.
    pub fn flow(&self, arc: i64) -> Result<T::Value, Error> {
        self.require_optimum()?;
        Ok(self.flow_at(self.arc_index(arc)?))
    }

    /// The flow on every arc, in the order of their numbers.
    pub fn flows(&self) -> Result<impl ExactSizeIterator<Item = T::Value>, Error> {
        Ok(self.solution()?.flows())
    }

    /// The arcs whose flow is not zero, in rising order, each with its flow.
    pub fn used_flows(&self) -> Result<Vec<(i64, T::Value)>, Error> {
        self.listed(self.solution()?.flow.carried())
    }

    /// The arcs whose flow differs from that of the last solve before this one to end with an
    /// optimum, in rising order, each with its new flow. Before the first, all flows were zero.
    pub fn changed_flows(&self) -> Result<Vec<(i64, T::Value)>, Error> {
        self.require_optimum()?;
        self.listed(
            self.changed
                .iter()
                .map(|&arc| (arc as usize, self.flow_at(arc as usize))),
        )
    }

    fn listed(
        &self,
        flows: impl Iterator<Item = (usize, T::Value)>,
    ) -> Result<Vec<(i64, T::Value)>, Error> {
        let mut list = Vec::new();
        for (arc, flow) in flows {
            memory::push(&mut list, (arc as i64 + i64::from(self.base()), flow))?;
        }
        list.sort_unstable_by_key(|entry| entry.0);
        Ok(list)
    }

    /// The supply that stays at its sources. It is zero under `balance=exact`.
    pub fn surplus(&self) -> Result<T::Value, Error> {
        Ok(self.solution()?.surplus())
    }

    /// The demand that is not met. It is zero unless `balance=partial`.
    pub fn shortfall(&self) -> Result<T::Value, Error> {
        Ok(self.solution()?.shortfall())
    }

    /// The potential of every node. After `algorithm=simplex` they are those of the basis.
    pub fn potentials(&self) -> Result<&[T::Value], Error> {
        // Deriving a basis can take longer than a warm solve, so only these users pay for it.
        if self.algorithm == Algorithm::Simplex {
            self.basic_potentials()
        } else {
            Ok(&self.solution()?.potential)
        }
    }

    pub(super) fn basic_potentials(&self) -> Result<&[T::Value], Error> {
        Ok(&self.derived_basis()?.potential)
    }

    /// `cost - potential[tail] + potential[head]` for every arc.
    pub fn reduced_costs(&self) -> Result<impl ExactSizeIterator<Item = T::Value> + Clone, Error> {
        let (network, potential) = (self.store.network(), self.potentials()?);
        Ok((0..self.arcs()).map(move |arc| reduced_cost(&network, potential, arc, NOISE)))
    }

    /// The state of every arc in an optimal basis that has these flows.
    pub fn basis(&self) -> Result<impl ExactSizeIterator<Item = ArcState>, Error> {
        Ok(self
            .whole_basis()?
            .states(&self.store, &self.solution()?.flow))
    }

    /// The least and the most that each arc alone may cost while the basis stays optimal.
    pub fn cost_ranges(&self) -> Result<impl ExactSizeIterator<Item = (T, T)>, Error> {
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
        let mut options = Options::default();
        (options.balance, options.maximize) = (self.balance, self.maximize);
        let mut observer = Unobserved;
        let context = &mut Context::new(&options, &mut observer);
        let mut basis = Basis::new(&self.store, solution, is_pinned, self.maximize, context)?;
        tamper("basis", &mut basis.potential);
        if basis.potential != solution.potential {
            let moved = Solution {
                flow: solution.flow.copied()?,
                potential: basis.potential,
                ..*solution
            };
            if let Err(Interruption::Failed(error)) = self.last_check(&moved, context) {
                return Err(error);
            }
            basis.potential = moved.potential;
        }
        Ok(self.basis.get_or_init(|| basis))
    }

    fn lacks(&self, wanted: &str) -> Error {
        let cause = match self.ending {
            None => "it has not been solved since it was loaded or edited",
            Some(ModelOutcome::Optimal) => "it has an optimum",
            Some(ModelOutcome::Infeasible(_)) => "it is infeasible",
            Some(ModelOutcome::Unbounded(_)) => "it is unbounded",
            Some(ModelOutcome::Stopped) => "its last solve was stopped",
        };
        Error::Argument(format!("the model has no {wanted}: {cause}"))
    }
}
