//! A maximum flow in one call.

use super::arguments::{self, count, required};
use super::results::{Exported, Output, apart};
use super::status::{self, guard};
use crate::base::memory;
use crate::max_flow::{Flows, MaxFlowNetwork, MaxFlowOutcome};
use crate::problem::validate;
use std::ffi::c_char;

/// Finds a maximum flow and a minimum cut. It reads the arrays in place.
///
///   nodes, arcs, base       as in mcflow_solve_i64
///   tail, head [arcs]       the node that each arc leaves, and the node that it enters
///   upper [arcs]            the most flow on each arc, or INT64_MAX for no limit;
///                           NULL: all unlimited
///   source, sink            two different nodes
///   options                 as in mcflow_solve_i64; NULL: the defaults
///   flow [arcs]             output: a maximum flow
///   is_source_side [nodes]  output: 1 for each node that more flow could reach from the source,
///                           and 0 for the others. This is the smallest source side of a minimum cut.
///   value [1]               output: the flow from the source to the sink
///
/// Returns MCFLOW_OPTIMAL, MCFLOW_UNBOUNDED if a path of unlimited arcs leads from the source to
/// the sink, MCFLOW_STOPPED or an error. If an output does not fit its type, the status is
/// MCFLOW_ERROR_OVERFLOW; pass NULL for it to get the others.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mcflow_max_flow_i64(
    nodes: i32,
    arcs: i64,
    base: i32,
    tail: *const i32,
    head: *const i32,
    upper: *const i64,
    source: i32,
    sink: i32,
    options: *const c_char,
    flow: *mut i64,
    is_source_side: *mut i8,
    value: *mut i64,
) -> i32 {
    let (sizes, outputs) = ((nodes, arcs, base), (flow, is_source_side, value));
    unsafe { max_flow(sizes, (tail, head, upper), (source, sink), options, outputs) }
}

/// mcflow_max_flow_i64 for 32-bit data. An upper bound of INT32_MAX is unlimited.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mcflow_max_flow_i32(
    nodes: i32,
    arcs: i64,
    base: i32,
    tail: *const i32,
    head: *const i32,
    upper: *const i32,
    source: i32,
    sink: i32,
    options: *const c_char,
    flow: *mut i32,
    is_source_side: *mut i8,
    value: *mut i64,
) -> i32 {
    let (sizes, outputs) = ((nodes, arcs, base), (flow, is_source_side, value));
    unsafe { max_flow(sizes, (tail, head, upper), (source, sink), options, outputs) }
}

/// mcflow_max_flow_i64 for doubles. An upper bound of INFINITY is unlimited.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mcflow_max_flow_f64(
    nodes: i32,
    arcs: i64,
    base: i32,
    tail: *const i32,
    head: *const i32,
    upper: *const f64,
    source: i32,
    sink: i32,
    options: *const c_char,
    flow: *mut f64,
    is_source_side: *mut i8,
    value: *mut f64,
) -> i32 {
    let (sizes, outputs) = ((nodes, arcs, base), (flow, is_source_side, value));
    unsafe { max_flow(sizes, (tail, head, upper), (source, sink), options, outputs) }
}

unsafe fn max_flow<T: Exported>(
    (nodes, arcs, base): (i32, i64, i32),
    (tail, head, upper): (*const i32, *const i32, *const T),
    (source, sink): (i32, i32),
    options: *const c_char,
    (flow, is_source_side, value): (*mut T, *mut i8, *mut T::Wide),
) -> i32 {
    guard(|| {
        let (nodes, arcs) = (count("nodes", nodes)?, count("arcs", arcs)?);
        validate::sizes(nodes, arcs, base)?;
        let tail = unsafe { required("tail", tail, arcs) }?;
        let head = unsafe { required("head", head, arcs) }?;
        let upper = match unsafe { arguments::optional("upper", upper, arcs) }? {
            Some(upper) => upper,
            None => &memory::filled(arcs, T::UNLIMITED)?,
        };
        let options = unsafe { arguments::options(options) }?;
        let flow = unsafe { Output::new("flow", flow, arcs) }?;
        let side = unsafe { Output::new("is_source_side", is_source_side, nodes) }?;
        let value = unsafe { Output::new("value", value, 1) }?;
        apart(&[flow.extent(), side.extent(), value.extent()])?;
        let network = MaxFlowNetwork {
            nodes,
            base,
            tail,
            head,
            upper,
            source,
            sink,
        };
        let found = match crate::max_flow(&network, &options)?.outcome {
            MaxFlowOutcome::Optimal(found) => found,
            MaxFlowOutcome::Unbounded(path) => return Ok(status::unbounded(&path)),
            MaxFlowOutcome::Stopped => return Ok(status::stopped()),
        };
        value.admit(found.value(), String::new)?;
        match &found.flow {
            Flows::Small(_) => flow.write_narrowed(found.flows()),
            Flows::Narrow(amounts) => flow.write(amounts.iter().copied()),
            Flows::Wide(_) => {
                flow.admit_each(("arc", base), found.flows().enumerate())?;
                flow.write_narrowed(found.flows());
            }
        }
        side.write(found.is_source_side().iter().map(|&is| i8::from(is)));
        value.write_narrowed([found.value()]);
        Ok(status::optimal())
    })
}
