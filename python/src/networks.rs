//! One call on a list of arcs.

use crate::arrays::{self, Data, Object, Returned, optional, slice, with_type};
use crate::errors;
use crate::run::{self, Settings};
use mcflow::{MaxFlowNetwork, MaxFlowOutcome, NetworkFlow, Outcome};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;

/// `mcflow._networks.Network`.
#[derive(FromPyObject)]
pub(crate) struct Network<'py> {
    nodes: usize,
    tail: Object<'py>,
    head: Object<'py>,
    lower: Option<Object<'py>>,
    upper: Option<Object<'py>>,
    pub(crate) cost: Object<'py>,
    supply: Option<Object<'py>>,
}

impl Network<'_> {
    pub(crate) fn borrowed<T: Data>(&self) -> PyResult<mcflow::Network<'_, T>> {
        Ok(mcflow::Network {
            nodes: self.nodes,
            base: 0,
            tail: slice(&self.tail)?,
            head: slice(&self.head)?,
            lower: optional(&self.lower)?,
            upper: optional(&self.upper)?,
            cost: slice(&self.cost)?,
            supply: optional(&self.supply)?,
        })
    }
}

/// The fields of `mcflow.Solution`.
pub(crate) fn solution<'py, V: Returned>(
    py: Python<'py>,
    objective: V::Objective,
    flows: impl ExactSizeIterator<Item = V>,
    potentials: &[V],
    [surplus, shortfall]: [V; 2],
    statistics: &mcflow::Statistics,
) -> PyResult<Object<'py>> {
    let objective = V::objective(py, objective)?;
    let flow = V::array(py, flows)?;
    let potential = V::array(py, potentials.iter().copied())?;
    let statistics = arrays::statistics(py, statistics)?;
    (objective, flow, potential, surplus, shortfall, statistics).into_bound_py_any(py)
}

#[pyfunction]
pub(crate) fn solve<'py>(network: Network<'py>, settings: Settings) -> PyResult<Object<'py>> {
    let (py, options) = (network.cost.py(), run::options(&settings)?);
    with_type!(network.cost, T in [i32, i64, f64], {
        let network = network.borrowed::<T>()?;
        let answer = run::detached(py, |it| mcflow::solve_observed(&network, &options, it))?;
        match answer.outcome {
            Outcome::Optimal(found) => {
                let (flows, left) = (found.flows(), [found.surplus(), found.shortfall()]);
                solution(py, found.objective(), flows, found.potentials(), left, &answer.statistics)
            }
            Outcome::Infeasible(cut) => Err(errors::infeasible(py, cut.message, cut.members)),
            Outcome::Unbounded(cycle) => Err(errors::unbounded(py, cycle)),
            Outcome::Stopped => Err(errors::stopped()),
        }
    })
}

/// The fields of `mcflow.MaxFlow`.
#[pyfunction]
pub(crate) fn max_flow<'py>(
    nodes: usize,
    tail: &Object<'py>,
    head: &Object<'py>,
    upper: &Object<'py>,
    source: i32,
    sink: i32,
    settings: Settings,
) -> PyResult<Object<'py>> {
    let (py, options) = (upper.py(), run::options(&settings)?);
    let (tail, head) = (slice(tail)?, slice(head)?);
    with_type!(upper, T in [i32, i64, f64], {
        let upper = slice::<T>(upper)?;
        let network = MaxFlowNetwork { nodes, base: 0, tail, head, upper, source, sink };
        match run::detached(py, |it| mcflow::max_flow_observed(&network, &options, it))?.outcome {
            MaxFlowOutcome::Optimal(found) => {
                let flow = Returned::array(py, found.flows())?;
                let side = arrays::array(py, found.is_source_side().iter().copied())?;
                (found.value(), flow, side).into_bound_py_any(py)
            }
            MaxFlowOutcome::Unbounded(path) => Err(errors::unbounded(py, path)),
            MaxFlowOutcome::Stopped => Err(errors::stopped()),
        }
    })
}

/// The amounts, where each path starts among the arcs and where the last ends, the nodes and the arcs.
#[pyfunction]
pub(crate) fn paths<'py>(
    nodes: usize,
    tail: &Object<'py>,
    head: &Object<'py>,
    flow: &Object<'py>,
    supply: Option<Object<'py>>,
) -> PyResult<[Object<'py>; 4]> {
    let (py, tail, head) = (flow.py(), slice(tail)?, slice(head)?);
    with_type!(flow, T in [i64, f64], {
        let flow = &widened::<T>(slice(flow)?)?;
        let supply = optional::<T>(&supply)?.map(widened).transpose()?;
        split(py, &NetworkFlow { nodes, base: 0, tail, head, flow, supply: supply.as_deref() })
    })
}

fn widened<T: Data>(values: &[T]) -> PyResult<Vec<T::Value>> {
    arrays::collected(values.len(), values.iter().map(|value| value.to_value()))
}

fn split<'py, V: Returned>(py: Python<'py>, flow: &NetworkFlow<V>) -> PyResult<[Object<'py>; 4]> {
    let found = run::detached(py, |_| mcflow::paths(flow))?;
    let (count, mut steps) = (found.iter().len(), 0);
    let ends = found.iter().map(|path| {
        steps += path.arcs.len();
        steps
    });
    let starts = arrays::collected(count + 1, std::iter::once(0).chain(ends))?;
    let nodes = arrays::collected(steps + count, found.iter().flat_map(|path| path.nodes))?;
    let arcs = arrays::collected(steps, found.iter().flat_map(|path| path.arcs))?;
    Ok([
        V::array(py, found.iter().map(|path| path.amount))?,
        arrays::array(py, starts.into_iter())?,
        arrays::array(py, nodes.into_iter().copied())?,
        arrays::array(py, arcs.into_iter().copied())?,
    ])
}
