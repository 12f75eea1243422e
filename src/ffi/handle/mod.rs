//! The handle: a model of any number type behind one opaque pointer.
//!
//! Every call takes the handle's lock without waiting. So a call from one of the model's own
//! callbacks, or from a second thread, gets an error instead of a deadlock or a data race.

mod life;

mod edits;

mod hints;

mod getters;

mod flows;

mod sensitivity;

mod statistics;

mod callbacks;

mod pricing;

use super::results::Exported;
use super::status::guard;
use crate::base::error::Error;
use crate::model::Model;
use crate::problem::network::Number;
use std::any::Any;
use std::sync::atomic::AtomicBool;
use std::sync::{OnceLock, RwLock, TryLockError};

/// A problem that can be edited and solved again. Each mcflow_model_* function takes one first.
///
/// Loading fixes its number type, so use the functions with the same suffix from then on. Every call
/// but a solve returns 0 or an error. A failed edit changes nothing. After any other edit, solve
/// again before you read a result. Breaking either rule returns MCFLOW_ERROR_ARGUMENT.
///
/// Any thread may use or free an idle model, and several may call getters at once. A call on a
/// model that is busy, such as a call from one of its own callbacks, returns MCFLOW_ERROR_ARGUMENT.
#[derive(Default)]
pub struct Handle {
    state: RwLock<State>,
    /// A callback has freed the model. The solve stops, and frees it on the way out.
    abandoned: AtomicBool,
}

#[derive(Default)]
struct State {
    loaded: Option<Loaded>,
    callbacks: callbacks::Callbacks,
    pricing: Option<pricing::Registered>,
    /// The last solve's statistics as a C string, once they are asked for.
    statistics: OnceLock<String>,
}

enum Loaded {
    I32(Model<i32>),
    I64(Model<i64>),
    F64(Model<f64>),
}

/// Evaluates `$body` on the model, whatever its number type.
macro_rules! any_type {
    ($loaded:expr, $model:ident => $body:expr) => {
        match $loaded {
            $crate::ffi::handle::Loaded::I32($model) => $body,
            $crate::ffi::handle::Loaded::I64($model) => $body,
            $crate::ffi::handle::Loaded::F64($model) => $body,
        }
    };
}
use any_type;

/// The number type of a model.
trait Held: Exported + Number {}

impl<T: Exported + Number> Held for T {}

impl Loaded {
    fn suffix(&self) -> &'static str {
        match self {
            Loaded::I32(_) => i32::SUFFIX,
            Loaded::I64(_) => i64::SUFFIX,
            Loaded::F64(_) => f64::SUFFIX,
        }
    }
}

fn wrong_type(held: &str, called: &str) -> Error {
    Error::Argument(format!(
        "the model holds {held} data, but the function is for {called}"
    ))
}

fn unloaded() -> Error {
    Error::Argument("the model has no problem; load one first, even an empty one".into())
}

impl State {
    fn loaded(&self) -> Result<&Loaded, Error> {
        self.loaded.as_ref().ok_or_else(unloaded)
    }

    fn loaded_mut(&mut self) -> Result<&mut Loaded, Error> {
        self.loaded.as_mut().ok_or_else(unloaded)
    }

    fn model<T: Held>(&self) -> Result<&Model<T>, Error> {
        let loaded = self.loaded()?;
        any_type!(loaded, model => (model as &dyn Any).downcast_ref())
            .ok_or_else(|| wrong_type(loaded.suffix(), T::SUFFIX))
    }

    fn model_mut<T: Held>(&mut self) -> Result<&mut Model<T>, Error> {
        let loaded = self.loaded_mut()?;
        let held = loaded.suffix();
        any_type!(loaded, model => (model as &mut dyn Any).downcast_mut())
            .ok_or_else(|| wrong_type(held, T::SUFFIX))
    }
}

fn refused<G>(error: TryLockError<G>) -> Error {
    match error {
        TryLockError::WouldBlock => Error::Argument(
            "the model is busy: it was called from its own callback or from two threads".into(),
        ),
        TryLockError::Poisoned(_) => {
            Error::Internal("an earlier fault damaged the model; free it".into())
        }
    }
}

/// # Safety
/// `model` is NULL, or came from `mcflow_model_new` and has not been freed.
unsafe fn handle<'a>(model: *const Handle) -> Result<&'a Handle, Error> {
    unsafe { model.as_ref() }.ok_or_else(|| Error::Argument("model is NULL".into()))
}

/// The whole of an export that reads the handle. Safety: as for [`handle`].
unsafe fn read(model: *const Handle, body: impl FnOnce(&State) -> Result<(), Error>) -> i32 {
    guard(|| {
        body(
            &*unsafe { handle(model) }?
                .state
                .try_read()
                .map_err(refused)?,
        )
        .map(|()| 0)
    })
}

/// The whole of an export that changes the handle. Safety: as for [`handle`].
unsafe fn change(model: *mut Handle, body: impl FnOnce(&mut State) -> Result<(), Error>) -> i32 {
    guard(|| {
        body(
            &mut *unsafe { handle(model) }?
                .state
                .try_write()
                .map_err(refused)?,
        )
        .map(|()| 0)
    })
}
