//! External subroutines for Fortran 77, and the one helper that the Fortran module needs.
//!
//! Every argument comes by address, and a string's length follows the last of them. A caller has no
//! interface to check, so programs built with `-fdefault-integer-8` get symbols of their own.

use super::arguments::{self, count, required};
use super::solve::{mcflow_solve_f64, mcflow_solve_i32, mcflow_solve_i64};
use super::status::{guard, mcflow_last_error};
use crate::base::error::Error;
use crate::base::memory;
use crate::problem::validate;
use std::borrow::Cow;
use std::ffi::{CStr, c_char};

/// The caller's default `INTEGER`.
trait Integer: Copy + From<i32> + Into<i64> {
    /// The ends of the arcs, in the C interface's type.
    fn narrowed<'a>(name: &str, ends: &'a [Self], nodes: usize) -> Result<Cow<'a, [i32]>, Error>;
}

impl Integer for i32 {
    fn narrowed<'a>(_: &str, ends: &'a [i32], _: usize) -> Result<Cow<'a, [i32]>, Error> {
        Ok(ends.into())
    }
}

impl Integer for i64 {
    fn narrowed<'a>(name: &str, ends: &'a [i64], nodes: usize) -> Result<Cow<'a, [i32]>, Error> {
        if let Some(arc) = ends.iter().position(|&end| i32::try_from(end).is_err()) {
            let (label, end) = (arc + 1, ends[arc]);
            return Err(Error::Argument(format!(
                "arc {label}: {name} {end} is outside 1..{nodes}"
            )));
        }
        Ok(memory::collected(ends.iter().map(|&end| end as i32))?.into())
    }
}

macro_rules! subroutines {
    ($($name:ident($integer:ty, $datum:ty, $wide:ty) = $solve:ident;)*) => {$(
        #[unsafe(no_mangle)]
        unsafe extern "C" fn $name(
            nodes: *const $integer,
            arcs: *const $integer,
            tail: *const $integer,
            head: *const $integer,
            lower: *const $datum,
            upper: *const $datum,
            cost: *const $datum,
            supply: *const $datum,
            options: *const u8,
            flow: *mut $datum,
            potential: *mut $wide,
            objective: *mut $wide,
            status: *mut $integer,
            options_length: usize,
        ) {
            // SAFETY: Fortran passes each argument by a valid address, and the arrays have the
            // lengths that the counts give.
            unsafe {
                *status = guard(|| {
                    let (nodes, arcs) = (count("nodes", *nodes)?, count("arcs", *arcs)?);
                    validate::sizes(nodes, arcs, 1)?;
                    let ends = |name, ends| Integer::narrowed(name, required(name, ends, arcs)?, nodes);
                    let (tail, head) = (ends("tail", tail)?, ends("head", head)?);
                    let options = [required("options", options, options_length)?, b"\0"].concat();
                    Ok($solve(
                        nodes as i32, arcs as i64, 1, tail.as_ptr(), head.as_ptr(), lower, upper,
                        cost, supply, options.as_ptr().cast(), flow, potential, objective,
                    ))
                })
                .into();
            }
        }
    )*};
}

subroutines! {
    mcfint_(i32, i32, i64) = mcflow_solve_i32;
    mcfdbl_(i32, f64, f64) = mcflow_solve_f64;
    mcfin8_(i64, i64, i64) = mcflow_solve_i64;
    mcfdb8_(i64, f64, f64) = mcflow_solve_f64;
}

/// Assigns `mcflow_last_error` to a `CHARACTER` variable, cut or padded with blanks to its length.
#[unsafe(no_mangle)]
unsafe extern "C" fn mcfmsg_(text: *mut u8, length: usize) {
    // SAFETY: the message is a C string, and Fortran passes the variable's own length.
    unsafe {
        let message = CStr::from_ptr(mcflow_last_error()).to_bytes();
        for place in 0..length {
            text.add(place).write(*message.get(place).unwrap_or(&b' '));
        }
    }
}

/// Returns 0 if an array's length is as expected. Otherwise it is an error like any other, so that
/// the module has one source of messages.
#[unsafe(no_mangle)]
unsafe extern "C" fn mcflow_fortran_length(name: *const c_char, length: i64, expected: i64) -> i32 {
    guard(|| {
        if length == expected {
            return Ok(0);
        }
        // SAFETY: the module passes a C string.
        let name = unsafe { arguments::text(name) };
        Err(Error::Argument(format!(
            "{name} has {length} entries, not {expected}"
        )))
    })
}
