//! The compiled part of the Python package, `mcflow._native`.
//!
//! The Python side gives every array its final type and layout. This side reads the arrays in place,
//! solves without the interpreter's lock, and returns plain tuples.

mod arrays;
mod errors;
mod matrices;
mod model;
mod networks;
mod run;

#[pyo3::pymodule(gil_used = true)]
mod _native {
    #[pymodule_export]
    use crate::matrices::{assign, pairs, transport};
    #[pymodule_export]
    use crate::model::Model;
    #[pymodule_export]
    use crate::networks::{max_flow, paths, solve};

    #[pymodule_export]
    #[allow(non_upper_case_globals)]
    const __version__: &str = env!("CARGO_PKG_VERSION");
}
