//! Changing the data of a model, and adding to it.

use super::{Handle, Held, any_type, change};
use crate::ffi::arguments::{self, optional, required};

/// Gives arc[k] the cost cost[k]. Both arrays have `count` entries. In every edit, if an arc or a
/// node is listed twice, its last entry counts.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mcflow_model_set_costs_i64(
    model: *mut Handle,
    count: i64,
    arc: *const i64,
    cost: *const i64,
) -> i32 {
    unsafe { set_costs(model, count, arc, cost) }
}

/// mcflow_model_set_costs_i64 for 32-bit data.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mcflow_model_set_costs_i32(
    model: *mut Handle,
    count: i64,
    arc: *const i64,
    cost: *const i32,
) -> i32 {
    unsafe { set_costs(model, count, arc, cost) }
}

/// mcflow_model_set_costs_i64 for doubles.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mcflow_model_set_costs_f64(
    model: *mut Handle,
    count: i64,
    arc: *const i64,
    cost: *const f64,
) -> i32 {
    unsafe { set_costs(model, count, arc, cost) }
}

unsafe fn set_costs<T: Held>(
    model: *mut Handle,
    count: i64,
    arc: *const i64,
    cost: *const T,
) -> i32 {
    unsafe {
        change(model, |state| {
            let count = arguments::count("count", count)?;
            state
                .model_mut()?
                .set_costs(required("arc", arc, count)?, required("cost", cost, count)?)
        })
    }
}

/// Gives arc[k] the bounds lower[k] and upper[k]. The arrays have `count` entries. NULL for `lower`
/// or `upper` keeps those bounds as they are.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mcflow_model_set_bounds_i64(
    model: *mut Handle,
    count: i64,
    arc: *const i64,
    lower: *const i64,
    upper: *const i64,
) -> i32 {
    unsafe { set_bounds(model, count, arc, lower, upper) }
}

/// mcflow_model_set_bounds_i64 for 32-bit data.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mcflow_model_set_bounds_i32(
    model: *mut Handle,
    count: i64,
    arc: *const i64,
    lower: *const i32,
    upper: *const i32,
) -> i32 {
    unsafe { set_bounds(model, count, arc, lower, upper) }
}

/// mcflow_model_set_bounds_i64 for doubles.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mcflow_model_set_bounds_f64(
    model: *mut Handle,
    count: i64,
    arc: *const i64,
    lower: *const f64,
    upper: *const f64,
) -> i32 {
    unsafe { set_bounds(model, count, arc, lower, upper) }
}

unsafe fn set_bounds<T: Held>(
    model: *mut Handle,
    count: i64,
    arc: *const i64,
    lower: *const T,
    upper: *const T,
) -> i32 {
    unsafe {
        change(model, |state| {
            let count = arguments::count("count", count)?;
            state.model_mut()?.set_bounds(
                required("arc", arc, count)?,
                optional("lower", lower, count)?,
                optional("upper", upper, count)?,
            )
        })
    }
}

/// Gives node[k] the supply supply[k]. Both arrays have `count` entries.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mcflow_model_set_supplies_i64(
    model: *mut Handle,
    count: i32,
    node: *const i32,
    supply: *const i64,
) -> i32 {
    unsafe { set_supplies(model, count, node, supply) }
}

/// mcflow_model_set_supplies_i64 for 32-bit data.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mcflow_model_set_supplies_i32(
    model: *mut Handle,
    count: i32,
    node: *const i32,
    supply: *const i32,
) -> i32 {
    unsafe { set_supplies(model, count, node, supply) }
}

/// mcflow_model_set_supplies_i64 for doubles.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mcflow_model_set_supplies_f64(
    model: *mut Handle,
    count: i32,
    node: *const i32,
    supply: *const f64,
) -> i32 {
    unsafe { set_supplies(model, count, node, supply) }
}

unsafe fn set_supplies<T: Held>(
    model: *mut Handle,
    count: i32,
    node: *const i32,
    supply: *const T,
) -> i32 {
    unsafe {
        change(model, |state| {
            let count = arguments::count("count", count)?;
            state.model_mut()?.set_supplies(
                required("node", node, count)?,
                required("supply", supply, count)?,
            )
        })
    }
}

/// Adds `count` nodes, numbered after the last one.
///
///   supply [count]  their supplies; NULL: all zero
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mcflow_model_add_nodes_i64(
    model: *mut Handle,
    count: i32,
    supply: *const i64,
) -> i32 {
    unsafe { add_nodes(model, count, supply) }
}

/// mcflow_model_add_nodes_i64 for 32-bit data.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mcflow_model_add_nodes_i32(
    model: *mut Handle,
    count: i32,
    supply: *const i32,
) -> i32 {
    unsafe { add_nodes(model, count, supply) }
}

/// mcflow_model_add_nodes_i64 for doubles.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mcflow_model_add_nodes_f64(
    model: *mut Handle,
    count: i32,
    supply: *const f64,
) -> i32 {
    unsafe { add_nodes(model, count, supply) }
}

unsafe fn add_nodes<T: Held>(model: *mut Handle, count: i32, supply: *const T) -> i32 {
    unsafe {
        change(model, |state| {
            let count = arguments::count("count", count)?;
            state
                .model_mut()?
                .add_nodes(count, optional("supply", supply, count)?)
        })
    }
}

/// Adds `count` arcs, numbered after the last one, in amortised constant time each. The arrays have
/// `count` entries and are as in mcflow_solve_i64, so `lower` and `upper` may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mcflow_model_add_arcs_i64(
    model: *mut Handle,
    count: i64,
    tail: *const i32,
    head: *const i32,
    lower: *const i64,
    upper: *const i64,
    cost: *const i64,
) -> i32 {
    unsafe { add_arcs(model, count, tail, head, lower, upper, cost) }
}

/// mcflow_model_add_arcs_i64 for 32-bit data.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mcflow_model_add_arcs_i32(
    model: *mut Handle,
    count: i64,
    tail: *const i32,
    head: *const i32,
    lower: *const i32,
    upper: *const i32,
    cost: *const i32,
) -> i32 {
    unsafe { add_arcs(model, count, tail, head, lower, upper, cost) }
}

/// mcflow_model_add_arcs_i64 for doubles.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mcflow_model_add_arcs_f64(
    model: *mut Handle,
    count: i64,
    tail: *const i32,
    head: *const i32,
    lower: *const f64,
    upper: *const f64,
    cost: *const f64,
) -> i32 {
    unsafe { add_arcs(model, count, tail, head, lower, upper, cost) }
}

unsafe fn add_arcs<T: Held>(
    model: *mut Handle,
    count: i64,
    tail: *const i32,
    head: *const i32,
    lower: *const T,
    upper: *const T,
    cost: *const T,
) -> i32 {
    unsafe {
        change(model, |state| {
            let count = arguments::count("count", count)?;
            state.model_mut()?.add_arcs(
                required("tail", tail, count)?,
                required("head", head, count)?,
                optional("lower", lower, count)?,
                optional("upper", upper, count)?,
                required("cost", cost, count)?,
            )
        })
    }
}

/// Closes the `count` arcs listed in `arc`. A closed arc carries no flow, whatever its bounds. It
/// keeps its number and its data, which may still be edited.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mcflow_model_close_arcs(
    model: *mut Handle,
    count: i64,
    arc: *const i64,
) -> i32 {
    unsafe { set_open(model, count, arc, false) }
}

/// Gives the `count` arcs listed in `arc` their bounds back. An open arc stays open.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mcflow_model_reopen_arcs(
    model: *mut Handle,
    count: i64,
    arc: *const i64,
) -> i32 {
    unsafe { set_open(model, count, arc, true) }
}

unsafe fn set_open(model: *mut Handle, count: i64, arc: *const i64, open: bool) -> i32 {
    unsafe {
        change(model, |state| {
            let arc = required("arc", arc, arguments::count("count", count)?)?;
            any_type!(state.loaded_mut()?, model => model.set_open(arc, open))
        })
    }
}
