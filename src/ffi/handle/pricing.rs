//! Column generation through the caller's function.

use super::{Handle, Held, change, wrong_type};
use crate::base::error::Error;
use crate::base::memory;
use crate::ffi::arguments::{self, optional, required};
use crate::ffi::floating_point::as_host;
use crate::ffi::results::Output;
use crate::ffi::status::{self, guard};
use crate::model::{Model, Offers, Pricer};
use std::ffi::c_void;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering};

/// Where a pricing callback puts its arcs. It lasts until that callback returns.
pub struct OfferSink {
    suffix: &'static str,
    /// The `Offers` of the type that `suffix` names.
    offers: *mut c_void,
    /// The first offer that failed. Its arcs are lost, so the solve must not claim an optimum.
    failure: Option<Error>,
}

/// Prices arcs that the model does not store. Given potential [nodes], it passes to
/// mcflow_offer_arcs_i64 arcs with cost - potential[tail] + potential[head] < 0 (> 0 under
/// maximize=on). The model adds the best of them, solves again and calls again, until none is new.
///
/// The rule: if any such arc is not stored, offer at least one that is not stored. So either offer
/// them all, or choose among those that mcflow_find_stored_i64 does not find. A function that is
/// seen to break the rule makes the solve MCFLOW_ERROR_ARGUMENT. Some calls have other potentials
/// than an optimum's: large ones that draw out the arcs which an infeasible model lacks, and random
/// ones that test a function which never asks what is stored.
///
/// It returns 0, or anything else to end the solve with MCFLOW_STOPPED.
pub type PriceI64 = Option<
    unsafe extern "C" fn(
        user: *mut c_void,
        nodes: i32,
        potential: *const i64,
        offers: *mut OfferSink,
    ) -> i32,
>;

/// mcflow_price_i64 for 32-bit data.
pub type PriceI32 = Option<
    unsafe extern "C" fn(
        user: *mut c_void,
        nodes: i32,
        potential: *const i64,
        offers: *mut OfferSink,
    ) -> i32,
>;

/// mcflow_price_i64 for doubles.
pub type PriceF64 = Option<
    unsafe extern "C" fn(
        user: *mut c_void,
        nodes: i32,
        potential: *const f64,
        offers: *mut OfferSink,
    ) -> i32,
>;

/// Sets the function that generates arcs as they are needed. Every arc that it can offer is then part
/// of the problem. NULL removes it. Arcs that a solve adds stay in the model.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mcflow_model_set_pricing_i64(
    model: *mut Handle,
    price: PriceI64,
    user: *mut c_void,
) -> i32 {
    unsafe { set_pricing::<i64>(model, price, user) }
}

/// mcflow_model_set_pricing_i64 for 32-bit data.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mcflow_model_set_pricing_i32(
    model: *mut Handle,
    price: PriceI32,
    user: *mut c_void,
) -> i32 {
    unsafe { set_pricing::<i32>(model, price, user) }
}

/// mcflow_model_set_pricing_i64 for doubles.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mcflow_model_set_pricing_f64(
    model: *mut Handle,
    price: PriceF64,
    user: *mut c_void,
) -> i32 {
    unsafe { set_pricing::<f64>(model, price, user) }
}

/// Offers `count` arcs, with lower bounds of zero, from a pricing callback and on its thread. Call it
/// any number of times. It drops arcs that are stored already or have no negative reduced cost.
///
///   tail, head, cost [count]  as in mcflow_solve_i64
///   upper [count]             NULL: all unlimited
///
/// Returns 0, MCFLOW_STOPPED or an error. If the status is not 0, the solve will end with
/// it, so the callback should return at once.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mcflow_offer_arcs_i64(
    offers: *mut OfferSink,
    count: i64,
    tail: *const i32,
    head: *const i32,
    upper: *const i64,
    cost: *const i64,
) -> i32 {
    unsafe { offer_arcs(offers, count, [tail, head], upper, cost) }
}

/// mcflow_offer_arcs_i64 for 32-bit data.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mcflow_offer_arcs_i32(
    offers: *mut OfferSink,
    count: i64,
    tail: *const i32,
    head: *const i32,
    upper: *const i32,
    cost: *const i32,
) -> i32 {
    unsafe { offer_arcs(offers, count, [tail, head], upper, cost) }
}

/// mcflow_offer_arcs_i64 for doubles.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mcflow_offer_arcs_f64(
    offers: *mut OfferSink,
    count: i64,
    tail: *const i32,
    head: *const i32,
    upper: *const f64,
    cost: *const f64,
) -> i32 {
    unsafe { offer_arcs(offers, count, [tail, head], upper, cost) }
}

/// Tells a pricing callback which of its arcs the model has already, open or closed. The arguments
/// and the status are those of mcflow_offer_arcs_i64.
///
///   is_stored [count]  output: 1 if a stored arc has these ends, bounds and cost, else 0
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mcflow_find_stored_i64(
    offers: *mut OfferSink,
    count: i64,
    tail: *const i32,
    head: *const i32,
    upper: *const i64,
    cost: *const i64,
    is_stored: *mut i8,
) -> i32 {
    unsafe { find_stored(offers, count, [tail, head], [upper, cost], is_stored) }
}

/// mcflow_find_stored_i64 for 32-bit data.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mcflow_find_stored_i32(
    offers: *mut OfferSink,
    count: i64,
    tail: *const i32,
    head: *const i32,
    upper: *const i32,
    cost: *const i32,
    is_stored: *mut i8,
) -> i32 {
    unsafe { find_stored(offers, count, [tail, head], [upper, cost], is_stored) }
}

/// mcflow_find_stored_i64 for doubles.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mcflow_find_stored_f64(
    offers: *mut OfferSink,
    count: i64,
    tail: *const i32,
    head: *const i32,
    upper: *const f64,
    cost: *const f64,
    is_stored: *mut i8,
) -> i32 {
    unsafe { find_stored(offers, count, [tail, head], [upper, cost], is_stored) }
}

type Price<W> = unsafe extern "C" fn(*mut c_void, i32, *const W, *mut OfferSink) -> i32;

/// A pricing function, for a model of any type.
#[derive(Clone, Copy)]
pub(super) struct Registered {
    suffix: &'static str,
    /// The `Price` of the type that `suffix` names, with its pointer type erased.
    price: Price<c_void>,
    user: *mut c_void,
}

unsafe fn set_pricing<T: Held>(
    model: *mut Handle,
    price: Option<Price<T::Wide>>,
    user: *mut c_void,
) -> i32 {
    unsafe {
        change(model, |state| {
            if state.loaded.is_some() && price.is_some() {
                state.model::<T>()?;
            }
            state.pricing = price.map(|price| Registered {
                suffix: T::SUFFIX,
                // SAFETY: only the pointee of one argument differs, which no ABI can tell.
                price: std::mem::transmute::<Price<T::Wide>, Price<c_void>>(price),
                user,
            });
            Ok(())
        })
    }
}

impl Registered {
    pub(super) fn pricer<'a, T: Held>(
        self,
        model: &Model<T>,
        abandoned: &'a AtomicBool,
    ) -> Result<impl Pricer<T> + use<'a, T>, Error> {
        if self.suffix != T::SUFFIX {
            let (held, priced) = (T::SUFFIX, self.suffix);
            return Err(Error::Argument(format!(
                "the model holds {held} data, but its pricing callback is for {priced}"
            )));
        }
        Ok(Calling {
            pricing: self,
            base: model.base(),
            abandoned,
        })
    }
}

/// The pricer of a model whose type is that of `pricing`.
struct Calling<'a> {
    pricing: Registered,
    base: i32,
    abandoned: &'a AtomicBool,
}

impl<T: Held> Pricer<T> for Calling<'_> {
    fn price(
        &mut self,
        potential: &[T::Value],
        offers: &mut Offers<T>,
    ) -> Result<ControlFlow<()>, Error> {
        let is_abandoned = || self.abandoned.load(Ordering::Relaxed);
        if is_abandoned() {
            return Ok(ControlFlow::Break(()));
        }
        let nodes = potential.len();
        let mut narrow = memory::filled(nodes, T::Wide::default())?;
        // SAFETY: the buffer has `nodes` entries, and is next read through a new pointer.
        let output = unsafe { Output::new("potential", narrow.as_mut_ptr(), nodes) }?;
        output.admit_each(("node", self.base), potential.iter().copied().enumerate())?;
        output.write_narrowed(potential.iter().copied());

        let mut sink = OfferSink {
            suffix: T::SUFFIX,
            offers: std::ptr::from_mut(offers).cast(),
            failure: None,
        };
        let Registered { price, user, .. } = self.pricing;
        // SAFETY: the caller set the function, and both pointers outlive the call.
        let verdict =
            as_host(|| unsafe { price(user, nodes as i32, narrow.as_ptr().cast(), &raw mut sink) });
        match sink.failure {
            Some(error) => Err(error),
            None if verdict != 0 || is_abandoned() => Ok(ControlFlow::Break(())),
            None => Ok(ControlFlow::Continue(())),
        }
    }
}

unsafe fn offer_arcs<T: Held>(
    sink: *mut OfferSink,
    count: i64,
    [tail, head]: [*const i32; 2],
    upper: *const T,
    cost: *const T,
) -> i32 {
    unsafe {
        with_offers(sink, |offers| {
            let count = arguments::count("count", count)?;
            offers.offer(
                required("tail", tail, count)?,
                required("head", head, count)?,
                optional("upper", upper, count)?,
                required("cost", cost, count)?,
            )
        })
    }
}

unsafe fn find_stored<T: Held>(
    sink: *mut OfferSink,
    count: i64,
    [tail, head]: [*const i32; 2],
    [upper, cost]: [*const T; 2],
    is_stored: *mut i8,
) -> i32 {
    unsafe {
        with_offers(sink, |offers| {
            let count = arguments::count("count", count)?;
            let (tail, head) = (
                required("tail", tail, count)?,
                required("head", head, count)?,
            );
            let (upper, cost) = (
                optional("upper", upper, count)?,
                required("cost", cost, count)?,
            );
            // The output may overlap an input, so it is written last.
            let found = memory::collected((0..count).map(|arc| {
                let upper = upper.map_or(T::UNLIMITED, |upper| upper[arc]);
                offers.is_stored(tail[arc], head[arc], upper, cost[arc])
            }))?;
            Output::new("is_stored", is_stored, count)?.write(found.into_iter().map(i8::from));
            Ok(ControlFlow::Continue(()))
        })
    }
}

/// The whole of an export that a pricing callback calls. Its first error also ends the solve.
unsafe fn with_offers<T: Held>(
    sink: *mut OfferSink,
    body: impl FnOnce(&mut Offers<T>) -> Result<ControlFlow<()>, Error>,
) -> i32 {
    guard(|| {
        let sink =
            unsafe { sink.as_mut() }.ok_or_else(|| Error::Argument("offers is NULL".into()))?;
        if let Some(error) = &sink.failure {
            return Err(error.clone());
        }
        let result = status::caught(|| {
            if sink.suffix != T::SUFFIX {
                return Err(wrong_type(sink.suffix, T::SUFFIX));
            }
            // SAFETY: the suffix gives the type, and `price` lends the offers to this sink alone.
            body(unsafe { &mut *sink.offers.cast::<Offers<T>>() })
        });
        match result {
            Ok(ControlFlow::Continue(())) => Ok(0),
            Ok(ControlFlow::Break(())) => Ok(status::stopped()),
            Err(error) => Err(sink.failure.insert(error).clone()),
        }
    })
}
