//! The reduced costs, the basis and the cost ranges of an optimum.

use super::{Handle, Held, any_type, read};
use crate::ffi::results::{Output, apart};

/// After MCFLOW_OPTIMAL, gives reduced_cost [arcs]: cost - potential[tail] + potential[head].
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mcflow_model_get_reduced_costs_i64(
    model: *const Handle,
    reduced_cost: *mut i64,
) -> i32 {
    unsafe { get_reduced_costs::<i64>(model, reduced_cost) }
}

/// mcflow_model_get_reduced_costs_i64 for 32-bit data.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mcflow_model_get_reduced_costs_i32(
    model: *const Handle,
    reduced_cost: *mut i64,
) -> i32 {
    unsafe { get_reduced_costs::<i32>(model, reduced_cost) }
}

/// mcflow_model_get_reduced_costs_i64 for doubles.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mcflow_model_get_reduced_costs_f64(
    model: *const Handle,
    reduced_cost: *mut f64,
) -> i32 {
    unsafe { get_reduced_costs::<f64>(model, reduced_cost) }
}

unsafe fn get_reduced_costs<T: Held>(model: *const Handle, reduced_cost: *mut T::Wide) -> i32 {
    unsafe {
        read(model, |state| {
            let model = state.model::<T>()?;
            let values = model.reduced_costs()?;
            let output = Output::new("reduced_cost", reduced_cost, model.arcs())?;
            output.admit_each(("arc", model.base()), values.clone().enumerate())?;
            output.write_narrowed(values);
            Ok(())
        })
    }
}

/// After MCFLOW_OPTIMAL under any algorithm, gives an optimal simplex basis for the flow.
/// After algorithm=simplex, the potentials and reduced costs are that basis's own. After any
/// other algorithm, a basic arc's reduced cost under the returned potentials may not be zero.
///
///   state [arcs]  output: MCFLOW_ARC_LOWER, MCFLOW_ARC_BASIC or MCFLOW_ARC_UPPER
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mcflow_model_get_basis(model: *const Handle, state: *mut i32) -> i32 {
    unsafe {
        read(model, |held| {
            any_type!(held.loaded()?, model => {
                let codes = model.basis()?.map(|state| state as i32);
                Output::new("state", state, model.arcs())?.write(codes);
            });
            Ok(())
        })
    }
}

/// After MCFLOW_OPTIMAL, gives the range of each arc's cost in which the basis stays optimal, as
/// long as all other costs stay as they are.
///
///   lowest [arcs]   output: the least such cost; INT64_MIN if there is no limit
///   highest [arcs]  output: the greatest such cost; INT64_MAX if there is no limit
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mcflow_model_get_cost_ranges_i64(
    model: *const Handle,
    lowest: *mut i64,
    highest: *mut i64,
) -> i32 {
    unsafe { get_cost_ranges(model, lowest, highest) }
}

/// mcflow_model_get_cost_ranges_i64 for 32-bit data. An open end is INT32_MIN or INT32_MAX.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mcflow_model_get_cost_ranges_i32(
    model: *const Handle,
    lowest: *mut i32,
    highest: *mut i32,
) -> i32 {
    unsafe { get_cost_ranges(model, lowest, highest) }
}

/// mcflow_model_get_cost_ranges_i64 for doubles. An open end is -INFINITY or INFINITY.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mcflow_model_get_cost_ranges_f64(
    model: *const Handle,
    lowest: *mut f64,
    highest: *mut f64,
) -> i32 {
    unsafe { get_cost_ranges(model, lowest, highest) }
}

unsafe fn get_cost_ranges<T: Held>(model: *const Handle, lowest: *mut T, highest: *mut T) -> i32 {
    unsafe {
        read(model, |state| {
            let model = state.model::<T>()?;
            let lowest = Output::new("lowest", lowest, model.arcs())?;
            let highest = Output::new("highest", highest, model.arcs())?;
            apart(&[lowest.extent(), highest.extent()])?;
            for (arc, (low, high)) in model.cost_ranges()?.enumerate() {
                lowest.write_at(arc, low);
                highest.write_at(arc, high);
            }
            Ok(())
        })
    }
}
