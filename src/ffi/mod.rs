//! The C boundary. Its doc comments become include/mcflow.h, the C manual.
//!
//! cbindgen does not see exports made by macros, so each twin is written out and calls one generic
//! body. Every export is unsafe on the header's terms alone: a pointer that is not NULL addresses
//! as many entries as the header says, and nobody else writes them during the call.

pub(crate) mod status;

pub(crate) mod solve;

mod matrix;
mod max_flow;

mod check;

mod paths;

mod handle;

mod about;
pub(crate) mod arguments;
mod floating_point;
pub(crate) mod results;

/// cbindgen:ignore
mod fortran77;

#[cfg(all(test, feature = "header"))]
#[test]
fn the_committed_header_is_the_generated_one() {
    let generated = include_str!(concat!(env!("OUT_DIR"), "/mcflow.h"));
    let committed = include_str!("../../include/mcflow.h");
    assert!(generated == committed, "run `make header`");
}
