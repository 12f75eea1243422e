//! From numpy's arrays to slices, and from results to numpy's arrays.

use crate::errors::raised;
use mcflow::{Error, Number, Statistics, Value};
use numpy::{Element, PyArray1, PyArrayMethods};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyInt};

pub(crate) type Object<'py> = Bound<'py, PyAny>;

/// Evaluates `$body` with `$T` as the type of the entries of `$array`: the first of those listed that
/// it has, or else the last.
macro_rules! with_type {
    ($array:expr, $T:ident in [$last:ty], $body:expr) => {{
        type $T = $last;
        $body
    }};
    ($array:expr, $T:ident in [$first:ty, $($rest:ty),+], $body:expr) => {
        if $array.is_instance_of::<numpy::PyArrayDyn<$first>>() {
            with_type!($array, $T in [$first], $body)
        } else {
            with_type!($array, $T in [$($rest),+], $body)
        }
    };
}
pub(crate) use with_type;

pub(crate) fn slice<'a, T: Element>(array: &'a Object) -> PyResult<&'a [T]> {
    // SAFETY: we never write to an input, and the manual asks the same of other threads while a call
    // runs. The borrow keeps the array alive.
    Ok(unsafe { array.cast::<PyArray1<T>>()?.as_slice() }?)
}

pub(crate) fn optional<'a, T: Element>(array: &'a Option<Object>) -> PyResult<Option<&'a [T]>> {
    array.as_ref().map(slice).transpose()
}

/// `collect`, with a `MemoryError` in place of an abort.
pub(crate) fn collected<T>(length: usize, items: impl Iterator<Item = T>) -> PyResult<Vec<T>> {
    let mut vector = Vec::new();
    let room = vector.try_reserve_exact(length);
    room.map_err(|_| raised(Error::Memory))?;
    vector.extend(items);
    Ok(vector)
}

pub(crate) fn array<'py, T: Element>(
    py: Python<'py>,
    items: impl ExactSizeIterator<Item = T>,
) -> PyResult<Object<'py>> {
    /// Up to this length a copy takes less time than an object that owns our vector.
    const SHORT: usize = 256;
    let length = items.len();
    if length > SHORT {
        return Ok(PyArray1::from_vec(py, collected(length, items)?).into_any());
    }
    let array = PyArray1::zeros(py, length, false);
    // SAFETY: nobody else has seen the new array.
    let entries = unsafe { array.as_slice_mut() }?;
    entries
        .iter_mut()
        .zip(items)
        .for_each(|(entry, item)| *entry = item);
    Ok(array.into_any())
}

/// A type of flows and potentials, on its way to Python.
pub(crate) trait Returned: Value + Copy + for<'py> IntoPyObject<'py> {
    fn array<'py>(
        py: Python<'py>,
        values: impl ExactSizeIterator<Item = Self>,
    ) -> PyResult<Object<'py>>;

    fn objective(py: Python<'_>, objective: Self::Objective) -> PyResult<Object<'_>>;
}

impl Returned for f64 {
    fn array<'py>(
        py: Python<'py>,
        values: impl ExactSizeIterator<Item = f64>,
    ) -> PyResult<Object<'py>> {
        array(py, values)
    }

    fn objective(py: Python<'_>, objective: f64) -> PyResult<Object<'_>> {
        objective.into_bound_py_any(py)
    }
}

impl Returned for i128 {
    /// An array of int64, or of Python's own integers if one does not fit.
    fn array<'py>(
        py: Python<'py>,
        values: impl ExactSizeIterator<Item = i128>,
    ) -> PyResult<Object<'py>> {
        let mut too_wide = Vec::new();
        let narrow = values.enumerate().map(|(place, value)| {
            i64::try_from(value).unwrap_or_else(|_| {
                too_wide.push((place, value));
                0
            })
        });
        let mut result = array(py, narrow)?;
        if !too_wide.is_empty() {
            result = result.call_method1("astype", ("object",))?;
        }
        for (place, value) in too_wide {
            result.set_item(place, value)?;
        }
        Ok(result)
    }

    fn objective(py: Python<'_>, objective: mcflow::Total) -> PyResult<Object<'_>> {
        match objective.to_i64() {
            Some(narrow) => narrow.into_bound_py_any(py),
            None => py.get_type::<PyInt>().call1((objective.to_string(),)),
        }
    }
}

/// A type of bounds, costs and supplies.
pub(crate) trait Data: Number<Value: Returned> + Element + Copy {}

impl<T: Number<Value: Returned> + Element + Copy> Data for T {}

pub(crate) fn statistics<'py>(py: Python<'py>, statistics: &Statistics) -> PyResult<Object<'py>> {
    let entries = PyDict::new(py);
    entries.set_item("method", statistics.method())?;
    let seconds: f64 = statistics.times().map(|time| time.1.as_secs_f64()).sum();
    entries.set_item("time", seconds)?;
    for (name, count) in statistics.counts() {
        entries.set_item(name, count)?;
    }
    Ok(entries.into_any())
}
