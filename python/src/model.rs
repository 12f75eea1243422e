//! The model, in either of its two number types.

use crate::arrays::{self, Data, Object, Returned, optional, slice};
use crate::errors::{self, raised};
use crate::networks::{self, Network};
use crate::run::{self, Settings};
use mcflow::ModelOutcome;
use numpy::PyArray1;
use pyo3::prelude::*;

#[pyclass(module = "mcflow._native")]
pub(crate) struct Model(Typed);

enum Typed {
    Integers(Box<mcflow::Model<i64>>),
    Doubles(Box<mcflow::Model<f64>>),
}

/// Evaluates `$body` with `$model` as the model of whichever type.
macro_rules! either {
    ($typed:expr, $model:ident => $body:expr) => {
        match $typed {
            Typed::Integers($model) => $body,
            Typed::Doubles($model) => $body,
        }
    };
}

#[pymethods]
impl Model {
    #[new]
    fn new(network: Network) -> PyResult<Self> {
        let typed = if network.cost.is_instance_of::<PyArray1<i64>>() {
            mcflow::Model::load(&network.borrowed()?).map(|it| Typed::Integers(it.into()))
        } else {
            mcflow::Model::load(&network.borrowed()?).map(|it| Typed::Doubles(it.into()))
        };
        typed.map(Model).map_err(raised)
    }

    fn size(&self) -> (usize, usize) {
        either!(&self.0, model => (model.nodes(), model.arcs()))
    }

    fn solve<'py>(&mut self, py: Python<'py>, settings: Settings) -> PyResult<Object<'py>> {
        let options = run::options(&settings)?;
        either!(&mut self.0, model => {
            match run::detached(py, |it| model.solve_observed(&options, it).cloned())? {
                ModelOutcome::Optimal => solution(py, model).map_err(raised)?,
                ModelOutcome::Infeasible(cut) => Err(errors::infeasible(py, cut.message, cut.members)),
                ModelOutcome::Unbounded(cycle) => Err(errors::unbounded(py, cycle)),
                ModelOutcome::Stopped => Err(errors::stopped()),
            }
        })
    }

    fn set_costs(&mut self, arcs: &Object, cost: &Object) -> PyResult<()> {
        either!(&mut self.0, model => model.set_costs(slice(arcs)?, slice(cost)?)).map_err(raised)
    }

    fn set_bounds(
        &mut self,
        arcs: &Object,
        lower: Option<Object>,
        upper: Option<Object>,
    ) -> PyResult<()> {
        let arcs = slice(arcs)?;
        either!(&mut self.0, model => model.set_bounds(arcs, optional(&lower)?, optional(&upper)?))
            .map_err(raised)
    }

    fn set_supplies(&mut self, nodes: &Object, supply: &Object) -> PyResult<()> {
        let nodes = slice(nodes)?;
        either!(&mut self.0, model => model.set_supplies(nodes, slice(supply)?)).map_err(raised)
    }

    fn set_open(&mut self, arcs: &Object, is_open: bool) -> PyResult<()> {
        let arcs = slice(arcs)?;
        either!(&mut self.0, model => match is_open {
            true => model.reopen_arcs(arcs),
            false => model.close_arcs(arcs),
        })
        .map_err(raised)
    }

    fn add_nodes(&mut self, supply: &Object) -> PyResult<()> {
        let count = supply.len()?;
        either!(&mut self.0, model => model.add_nodes(count, Some(slice(supply)?))).map_err(raised)
    }

    fn add_arcs(&mut self, arcs: Network) -> PyResult<()> {
        either!(&mut self.0, model => {
            let arcs = arcs.borrowed()?;
            model.add_arcs(arcs.tail, arcs.head, arcs.lower, arcs.upper, arcs.cost)
        })
        .map_err(raised)
    }

    fn reduced_costs<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
        either!(&self.0, model => Returned::array(py, model.reduced_costs().map_err(raised)?))
    }

    fn cost_ranges<'py>(&self, py: Python<'py>) -> PyResult<(Object<'py>, Object<'py>)> {
        either!(&self.0, model => {
            let ranges = run::detached(py, |_| model.cost_ranges())?;
            let ranges = arrays::collected(ranges.len(), ranges)?;
            let lowest = arrays::array(py, ranges.iter().map(|range| range.0))?;
            Ok((lowest, arrays::array(py, ranges.iter().map(|range| range.1))?))
        })
    }
}

/// The outer error is a getter's, and the inner one Python's.
fn solution<'py, T: Data>(
    py: Python<'py>,
    model: &mcflow::Model<T>,
) -> Result<PyResult<Object<'py>>, mcflow::Error> {
    Ok(networks::solution(
        py,
        model.objective()?,
        model.flows()?,
        model.potentials()?,
        [model.surplus()?, model.shortfall()?],
        model.statistics()?,
    ))
}
