//! Reading some of the flows, in a time that does not grow with the number of arcs.

use super::{Handle, Held, read};
use crate::base::error::Error;
use crate::ffi::results::{Output, apart};
use crate::model::Model;

/// After MCFLOW_OPTIMAL, lists the arcs whose flow is not zero.
///
///   count [1]      output: the length of the list, at most the number of arcs
///   arc [*count]   output: the arcs, in rising order. Pass NULL first to learn the length.
///   flow [*count]  output: their flows
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mcflow_model_get_used_flows_i64(
    model: *const Handle,
    count: *mut i64,
    arc: *mut i64,
    flow: *mut i64,
) -> i32 {
    unsafe { list_flows(model, Model::used_flows, count, arc, flow) }
}

/// mcflow_model_get_used_flows_i64 for 32-bit data.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mcflow_model_get_used_flows_i32(
    model: *const Handle,
    count: *mut i64,
    arc: *mut i64,
    flow: *mut i32,
) -> i32 {
    unsafe { list_flows(model, Model::used_flows, count, arc, flow) }
}

/// mcflow_model_get_used_flows_i64 for doubles.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mcflow_model_get_used_flows_f64(
    model: *const Handle,
    count: *mut i64,
    arc: *mut i64,
    flow: *mut f64,
) -> i32 {
    unsafe { list_flows(model, Model::used_flows, count, arc, flow) }
}

/// After MCFLOW_OPTIMAL, lists the arcs whose flow differs from that of the previous solve that was
/// MCFLOW_OPTIMAL, with their new flows. Before the first such solve all flows count as zero. The
/// arguments are those of mcflow_model_get_used_flows_i64.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mcflow_model_get_changed_flows_i64(
    model: *const Handle,
    count: *mut i64,
    arc: *mut i64,
    flow: *mut i64,
) -> i32 {
    unsafe { list_flows(model, Model::changed_flows, count, arc, flow) }
}

/// mcflow_model_get_changed_flows_i64 for 32-bit data.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mcflow_model_get_changed_flows_i32(
    model: *const Handle,
    count: *mut i64,
    arc: *mut i64,
    flow: *mut i32,
) -> i32 {
    unsafe { list_flows(model, Model::changed_flows, count, arc, flow) }
}

/// mcflow_model_get_changed_flows_i64 for doubles.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mcflow_model_get_changed_flows_f64(
    model: *const Handle,
    count: *mut i64,
    arc: *mut i64,
    flow: *mut f64,
) -> i32 {
    unsafe { list_flows(model, Model::changed_flows, count, arc, flow) }
}

unsafe fn list_flows<T: Held>(
    model: *const Handle,
    list: impl FnOnce(&Model<T>) -> Result<Vec<(i64, T::Value)>, Error>,
    count: *mut i64,
    arc: *mut i64,
    flow: *mut T,
) -> i32 {
    unsafe {
        read(model, |state| {
            let list = list(state.model::<T>()?)?;
            let count = Output::new("count", count, 1)?;
            let arc = Output::new("arc", arc, list.len())?;
            let flow = Output::new("flow", flow, list.len())?;
            apart(&[count.extent(), arc.extent(), flow.extent()])?;
            flow.admit_each(
                ("arc", 0),
                list.iter().map(|entry| (entry.0 as usize, entry.1)),
            )?;
            count.write([list.len() as i64]);
            arc.write(list.iter().map(|entry| entry.0));
            flow.write_narrowed(list.iter().map(|entry| entry.1));
            Ok(())
        })
    }
}
