//! The library's errors and proofs as Python's exceptions.

use mcflow::{Error, Witness};
use numpy::PyArray1;
use pyo3::exceptions::{
    PyMemoryError, PyOverflowError, PyRuntimeError, PyTimeoutError, PyValueError,
};
use pyo3::import_exception;
use pyo3::prelude::*;

import_exception!(mcflow._errors, InfeasibleError);
import_exception!(mcflow._errors, UnboundedError);

pub(crate) fn raised(error: Error) -> PyErr {
    let message = error.to_string();
    match error {
        Error::Argument(_) | Error::Option(_) => PyValueError::new_err(message),
        Error::Overflow(_) => PyOverflowError::new_err(message),
        Error::Memory => PyMemoryError::new_err(message),
        _ => PyRuntimeError::new_err(message),
    }
}

pub(crate) fn infeasible(py: Python, message: String, nodes: Vec<i32>) -> PyErr {
    InfeasibleError::new_err((message, PyArray1::from_vec(py, nodes).unbind()))
}

pub(crate) fn unbounded(py: Python, arcs: Witness) -> PyErr {
    UnboundedError::new_err((arcs.message, PyArray1::from_vec(py, arcs.members).unbind()))
}

pub(crate) fn stopped() -> PyErr {
    PyTimeoutError::new_err("the time limit passed")
}
