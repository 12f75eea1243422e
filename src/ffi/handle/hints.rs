//! A start that the caller supplies. A bad one costs only time.

use super::{Handle, Held, any_type, change};
use crate::base::error::Error;
use crate::base::memory;
use crate::ffi::arguments::{optional, required};
use crate::ffi::results::widened;
use crate::model::ArcState;

/// In a basis, an arc outside the tree that is at its lower bound.
pub const MCFLOW_ARC_LOWER: i32 = 0;
/// In a basis, an arc of the tree.
pub const MCFLOW_ARC_BASIC: i32 = 1;
/// In a basis, an arc outside the tree that is at its upper bound.
pub const MCFLOW_ARC_UPPER: i32 = 2;

/// Gives the next solve a hint to start from, in place of the last solution. Any values will do: a
/// bad hint costs only time. With both NULL the next solve starts cold.
///
///   flow [arcs]        a flow, or NULL
///   potential [nodes]  potentials, or NULL
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mcflow_model_set_start_i64(
    model: *mut Handle,
    flow: *const i64,
    potential: *const i64,
) -> i32 {
    unsafe { set_start(model, flow, potential) }
}

/// mcflow_model_set_start_i64 for 32-bit data.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mcflow_model_set_start_i32(
    model: *mut Handle,
    flow: *const i32,
    potential: *const i64,
) -> i32 {
    unsafe { set_start(model, flow, potential) }
}

/// mcflow_model_set_start_i64 for doubles.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mcflow_model_set_start_f64(
    model: *mut Handle,
    flow: *const f64,
    potential: *const f64,
) -> i32 {
    unsafe { set_start(model, flow, potential) }
}

unsafe fn set_start<T: Held>(model: *mut Handle, flow: *const T, potential: *const T::Wide) -> i32 {
    unsafe {
        change(model, |state| {
            let model = state.model_mut::<T>()?;
            let flow = optional("flow", flow, model.arcs())?;
            let potential = optional("potential", potential, model.nodes())?
                .map(widened)
                .transpose()?;
            model.set_start(flow, potential.as_deref())
        })
    }
}

/// Gives the next solve a basis to start from. It need not be a tree, nor feasible.
///
///   state [arcs]  MCFLOW_ARC_LOWER, MCFLOW_ARC_BASIC or MCFLOW_ARC_UPPER
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mcflow_model_set_basis(model: *mut Handle, state: *const i32) -> i32 {
    unsafe {
        change(model, |held| {
            any_type!(held.loaded_mut()?, model => {
                let codes = required("state", state, model.arcs())?;
                model.set_basis(&decoded(codes, model.base())?)
            })
        })
    }
}

fn decoded(codes: &[i32], base: i32) -> Result<Vec<ArcState>, Error> {
    let mut states = memory::reserved(codes.len())?;
    for (arc, &code) in (base..).zip(codes) {
        states.push(match code {
            MCFLOW_ARC_LOWER => ArcState::Lower,
            MCFLOW_ARC_BASIC => ArcState::Basic,
            MCFLOW_ARC_UPPER => ArcState::Upper,
            _ => {
                return Err(Error::Argument(format!(
                    "arc {arc}: state {code} is outside 0..2"
                )));
            }
        });
    }
    Ok(states)
}
