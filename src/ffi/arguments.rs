//! From the caller's counts and pointers to checked slices. No array is copied.

use crate::base::error::Error;
use crate::base::options::Options;
use crate::problem::network::Network;
use crate::problem::validate;
use std::borrow::Cow;
use std::ffi::{CStr, c_char};

/// The length of an array, which must not be negative.
pub(crate) fn count(name: &str, value: impl Into<i64>) -> Result<usize, Error> {
    let value = value.into();
    usize::try_from(value).map_err(|_| {
        let fault = if value < 0 { "negative" } else { "too large" };
        Error::Argument(format!("{name} is {value}; a count cannot be {fault}"))
    })
}

/// Refuses a pointer and a length that no array can have.
pub(crate) fn plausible<T>(name: &str, start: *const T, length: usize) -> Result<(), Error> {
    let fault = if !start.is_aligned() {
        format!("{name} is not aligned to {} bytes", align_of::<T>())
    } else if length > isize::MAX as usize / size_of::<T>() {
        format!("{name} cannot have {length} entries")
    } else {
        return Ok(());
    };
    Err(Error::Argument(fault))
}

/// An array for which NULL stands for a default.
///
/// # Safety
/// `start` is NULL or addresses `length` entries that do not change while the slice is in use.
pub(crate) unsafe fn optional<'a, T>(
    name: &str,
    start: *const T,
    length: usize,
) -> Result<Option<&'a [T]>, Error> {
    if start.is_null() {
        return Ok(None);
    }
    if length == 0 {
        return Ok(Some(&[]));
    }
    plausible(name, start, length)?;
    // SAFETY: the pointer is aligned and not NULL, and the caller vouches for the rest.
    Ok(Some(unsafe { std::slice::from_raw_parts(start, length) }))
}

/// An array that may be NULL only if it is empty.
///
/// # Safety
/// As for [`optional`].
pub(crate) unsafe fn required<'a, T>(
    name: &str,
    start: *const T,
    length: usize,
) -> Result<&'a [T], Error> {
    match unsafe { optional(name, start, length) }? {
        Some(array) => Ok(array),
        None if length == 0 => Ok(&[]),
        None => Err(Error::Argument(format!(
            "{name} is NULL, but must have {length} entries"
        ))),
    }
}

/// A string, which is empty if it is NULL.
///
/// # Safety
/// `start` is NULL or a C string.
pub(crate) unsafe fn text<'a>(start: *const c_char) -> Cow<'a, str> {
    if start.is_null() {
        return Cow::Borrowed("");
    }
    unsafe { CStr::from_ptr(start) }.to_string_lossy()
}

/// # Safety
/// As for [`text`].
pub(crate) unsafe fn options(words: *const c_char) -> Result<Options, Error> {
    unsafe { text(words) }.parse()
}

/// The arguments `nodes` to `supply`, which several exports share.
pub(crate) struct RawNetwork<T> {
    nodes: i32,
    arcs: i64,
    base: i32,
    ends: [*const i32; 2],
    data: [*const T; 4],
}

impl<T> RawNetwork<T> {
    /// Takes the arguments in the header's order.
    pub(crate) fn new(
        nodes: i32,
        arcs: i64,
        base: i32,
        ends: [*const i32; 2],
        data: [*const T; 4],
    ) -> Self {
        RawNetwork {
            nodes,
            arcs,
            base,
            ends,
            data,
        }
    }

    /// Checks the counts and the pointers. The contents are for `prepare` to check.
    ///
    /// # Safety
    /// As for [`optional`], for each array.
    pub(crate) unsafe fn borrow<'a>(&self) -> Result<Network<'a, T>, Error> {
        let (nodes, arcs) = (count("nodes", self.nodes)?, count("arcs", self.arcs)?);
        validate::sizes(nodes, arcs, self.base)?;
        let ([tail, head], [lower, upper, cost, supply]) = (self.ends, self.data);
        unsafe {
            Ok(Network {
                nodes,
                base: self.base,
                tail: required("tail", tail, arcs)?,
                head: required("head", head, arcs)?,
                lower: optional("lower", lower, arcs)?,
                upper: optional("upper", upper, arcs)?,
                cost: required("cost", cost, arcs)?,
                supply: optional("supply", supply, nodes)?,
            })
        }
    }
}
