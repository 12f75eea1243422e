//! Making, loading, solving and freeing a model.

use super::{Handle, Held, Loaded, State, any_type, change, handle, refused, unloaded};
use crate::base::error::Error;
use crate::base::options::Options;
use crate::ffi::arguments::{self, RawNetwork};
use crate::ffi::status::{self, guard};
use crate::model::{Model, ModelOutcome, Pricer};
use std::alloc::{Layout, alloc};
use std::ffi::c_char;
use std::sync::TryLockError;
use std::sync::atomic::{AtomicBool, Ordering};

/// Makes a model with no problem in it. Returns NULL if there is no memory.
#[unsafe(no_mangle)]
pub extern "C" fn mcflow_model_new() -> *mut Handle {
    // SAFETY: a handle has a size. `Box::new` would abort where this gives NULL.
    let model = unsafe { alloc(Layout::new::<Handle>()) }.cast::<Handle>();
    if model.is_null() {
        status::failed(&Error::Memory);
    } else {
        // SAFETY: the memory is new, and laid out for a handle.
        unsafe { model.write(Handle::default()) };
    }
    model
}

/// Frees a model. Passing NULL does nothing. If one of the model's own callbacks calls this, the
/// solve stops, and the model is freed when the solve returns.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mcflow_model_free(model: *mut Handle) {
    let Some(handle) = (unsafe { model.as_ref() }) else {
        return;
    };
    if matches!(handle.state.try_write(), Err(TryLockError::WouldBlock)) {
        handle.abandoned.store(true, Ordering::Relaxed);
    } else {
        // SAFETY: the handle is idle, and was allocated as a box would be.
        drop(unsafe { Box::from_raw(model) });
    }
}

/// Copies a problem into the model, in place of any that it held. The arguments are those of
/// mcflow_solve_i64. Callbacks stay as they were set.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mcflow_model_load_i64(
    model: *mut Handle,
    nodes: i32,
    arcs: i64,
    base: i32,
    tail: *const i32,
    head: *const i32,
    lower: *const i64,
    upper: *const i64,
    cost: *const i64,
    supply: *const i64,
) -> i32 {
    let network = RawNetwork::new(
        nodes,
        arcs,
        base,
        [tail, head],
        [lower, upper, cost, supply],
    );
    unsafe { load(model, network, Loaded::I64) }
}

/// mcflow_model_load_i64 for 32-bit data.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mcflow_model_load_i32(
    model: *mut Handle,
    nodes: i32,
    arcs: i64,
    base: i32,
    tail: *const i32,
    head: *const i32,
    lower: *const i32,
    upper: *const i32,
    cost: *const i32,
    supply: *const i32,
) -> i32 {
    let network = RawNetwork::new(
        nodes,
        arcs,
        base,
        [tail, head],
        [lower, upper, cost, supply],
    );
    unsafe { load(model, network, Loaded::I32) }
}

/// mcflow_model_load_i64 for doubles.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mcflow_model_load_f64(
    model: *mut Handle,
    nodes: i32,
    arcs: i64,
    base: i32,
    tail: *const i32,
    head: *const i32,
    lower: *const f64,
    upper: *const f64,
    cost: *const f64,
    supply: *const f64,
) -> i32 {
    let network = RawNetwork::new(
        nodes,
        arcs,
        base,
        [tail, head],
        [lower, upper, cost, supply],
    );
    unsafe { load(model, network, Loaded::F64) }
}

unsafe fn load<T: Held>(
    model: *mut Handle,
    network: RawNetwork<T>,
    wrap: fn(Model<T>) -> Loaded,
) -> i32 {
    unsafe {
        change(model, |state| {
            state.loaded = Some(wrap(Model::load(&network.borrow()?)?));
            state.statistics.take();
            Ok(())
        })
    }
}

/// Solves the model, starting from its last solution or from a hint. The options, which hold for
/// this call alone, and the statuses are those of mcflow_solve_i64. The model stays usable after a
/// stop, and after any error but MCFLOW_ERROR_INTERNAL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mcflow_model_solve(model: *mut Handle, options: *const c_char) -> i32 {
    let mut abandoned = false;
    let status = guard(|| {
        let handle = unsafe { handle(model) }?;
        let mut state = handle.state.try_write().map_err(refused)?;
        let words = unsafe { arguments::text(options) };
        let status = solve(&mut state, &words, &handle.abandoned);
        abandoned = handle.abandoned.load(Ordering::Relaxed);
        status
    });
    if abandoned {
        unsafe { mcflow_model_free(model) };
    }
    status
}

fn solve(state: &mut State, words: &str, abandoned: &AtomicBool) -> Result<i32, Error> {
    let mut options = Options::default();
    options.verbose = state.callbacks.logs();
    options.set_words(words)?;
    state.statistics.take();
    let mut observer = state.callbacks.observer(abandoned);
    any_type!(state.loaded.as_mut().ok_or_else(unloaded)?, model => {
        let pricing = state.pricing.map(|pricing| pricing.pricer(model, abandoned));
        let mut pricer = pricing.transpose()?;
        let pricer = pricer.as_mut().map(|pricer| pricer as &mut dyn Pricer<_>);
        Ok(match model.run(&options, &mut observer, pricer)? {
            ModelOutcome::Optimal => status::optimal(),
            ModelOutcome::Infeasible(cut) => status::infeasible(cut),
            ModelOutcome::Unbounded(cycle) => status::unbounded(cycle),
            ModelOutcome::Stopped => status::stopped(),
        })
    })
}
