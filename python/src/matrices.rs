//! One call on a matrix of costs.

use crate::arrays::{self, Object, Returned, slice, with_type};
use crate::errors;
use crate::run::{self, Settings};
use mcflow::{Error, Matrix, MatrixAnswer, MatrixCost, MatrixOutcome, MatrixSolution, Options};
use numpy::{Element, PyArray2, PyArrayMethods, PyUntypedArrayMethods};
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

/// Reads a matrix in place, whatever its order and steps. Only one whose entries are not aligned, or
/// share memory, is copied first.
fn with_matrix<C: Element, R>(
    cost: &Bound<PyArray2<C>>,
    read: impl FnOnce(&Matrix<C>) -> PyResult<R>,
) -> PyResult<R> {
    let (counts, size) = ([cost.shape()[0], cost.shape()[1]], size_of::<C>() as isize);
    if counts.contains(&0) {
        return read(&Matrix::by_rows(counts[0], counts[1], &[]));
    }
    // numpy allows any stride along a side of length 1.
    let strides = [0, 1].map(|side| {
        if counts[side] > 1 {
            cost.strides()[side]
        } else {
            size
        }
    });
    if !cost.data().is_aligned() || strides.iter().any(|&it| it == 0 || it % size != 0) {
        return with_matrix(cost.call_method0("copy")?.cast()?, read);
    }
    let steps = strides.map(|stride| stride / size);
    let reach = [0, 1].map(|side| (counts[side] - 1) as isize * steps[side]);
    let lowest = reach[0].min(0) + reach[1].min(0);
    let length = reach[0].unsigned_abs() + reach[1].unsigned_abs() + 1;
    read(&Matrix {
        rows: counts[0],
        columns: counts[1],
        base: 0,
        // SAFETY: the slice runs from the array's lowest entry to its highest, which lie in one
        // allocation. The rest is as in `arrays::slice`.
        cost: unsafe { std::slice::from_raw_parts(cost.data().offset(lowest), length) },
        row_step: steps[0],
        column_step: steps[1],
    })
}

fn optimum<V: Returned>(
    py: Python,
    rows: usize,
    answer: MatrixAnswer<V>,
) -> PyResult<MatrixSolution<V>> {
    match answer.outcome {
        MatrixOutcome::Optimal(plan) => Ok(plan),
        MatrixOutcome::Infeasible(shortage) => {
            let count = shortage.rows.len() + shortage.columns.len();
            let columns = shortage.columns.iter().map(|column| column + rows as i32);
            let nodes = arrays::collected(count, shortage.rows.iter().copied().chain(columns))?;
            Err(errors::infeasible(py, shortage.message, nodes))
        }
        MatrixOutcome::Stopped => Err(errors::stopped()),
    }
}

fn rows_and_columns<'py, V: Returned>(
    py: Python<'py>,
    plan: &MatrixSolution<V>,
) -> PyResult<(Object<'py>, Object<'py>)> {
    let rows = arrays::array(py, plan.pairs().map(|pair| i64::from(pair.0)))?;
    let columns = arrays::array(py, plan.pairs().map(|pair| i64::from(pair.1)))?;
    Ok((rows, columns))
}

/// The fields of `mcflow.Assignment`.
fn fields<'py, V: Returned>(
    py: Python<'py>,
    plan: &MatrixSolution<V>,
) -> PyResult<[Object<'py>; 5]> {
    let (rows, columns) = rows_and_columns(py, plan)?;
    Ok([
        V::objective(py, plan.objective())?,
        rows,
        columns,
        V::array(py, plan.row_potentials().iter().copied())?,
        V::array(py, plan.column_potentials().iter().copied())?,
    ])
}

#[pyfunction]
pub(crate) fn assign<'py>(cost: &Object<'py>, settings: Settings) -> PyResult<[Object<'py>; 5]> {
    let (py, options) = (cost.py(), run::options(&settings)?);
    with_type!(cost, C in [f64, f32, i64, i32], with_matrix::<C, _>(cost.cast()?, |matrix| {
        let answer = run::detached(py, |it| mcflow::assign_observed(matrix, &options, it))?;
        fields(py, &optimum(py, matrix.rows, answer)?)
    }))
}

/// The fields of `mcflow.Transport`.
#[pyfunction]
pub(crate) fn transport<'py>(
    cost: &Object<'py>,
    supply: &Object<'py>,
    demand: &Object<'py>,
    settings: Settings,
) -> PyResult<Object<'py>> {
    let (py, options) = (cost.py(), run::options(&settings)?);
    with_type!(cost, C in [f64, f32, i64, i32], with_matrix::<C, _>(cost.cast()?, |matrix| {
        let (supply, demand) = (slice(supply)?, slice(demand)?);
        let answer = run::detached(py, |it| {
            mcflow::transport_observed(matrix, supply, demand, &options, it)
        })?;
        let plan = optimum(py, matrix.rows, answer)?;
        let [objective, rows, columns, of_rows, of_columns] = fields(py, &plan)?;
        let flow = Returned::array(py, plan.pairs().map(|pair| pair.2))?;
        (objective, rows, columns, of_rows, of_columns, flow).into_bound_py_any(py)
    }))
}

/// `linear_sum_assignment` with scipy's messages, or `None` if `cost` is no matrix of a usual type.
#[pyfunction]
pub(crate) fn pairs<'py>(cost: &Object<'py>) -> PyResult<Option<(Object<'py>, Object<'py>)>> {
    if let Ok(cost) = cost.cast::<PyArray2<f64>>() {
        pairs_of(cost).map(Some)
    } else if let Ok(cost) = cost.cast::<PyArray2<f32>>() {
        pairs_of(cost).map(Some)
    } else if let Ok(cost) = cost.cast::<PyArray2<i64>>() {
        // scipy rounds integers to doubles, and so none of them forbids a pair.
        pairs_of(&cost.cast_array::<f64>(false)?).map(Some)
    } else {
        Ok(None)
    }
}

fn pairs_of<'py, C: MatrixCost<Value = f64> + Element>(
    cost: &Bound<'py, PyArray2<C>>,
) -> PyResult<(Object<'py>, Object<'py>)> {
    let (py, options) = (cost.py(), Options::default());
    with_matrix(cost, |matrix| {
        let answer = run::detached(py, |it| {
            match mcflow::assign_observed(matrix, &options, it) {
                Err(Error::Argument(_)) => Err(Error::Argument(
                    "matrix contains invalid numeric entries".into(),
                )),
                answer => answer,
            }
        })?;
        match &answer.outcome {
            MatrixOutcome::Optimal(plan) => rows_and_columns(py, plan),
            _ => Err(PyValueError::new_err("cost matrix is infeasible")),
        }
    })
}
