//! The calling program's own symbols, which host.c reaches by weak references.

use std::ffi::{c_int, c_long, c_uint, c_void};

/// RELAX-IV's COMMON blocks. Each is null if the program does not declare it.
///
/// A block holds scalars or one array, so its address does not depend on the program's dimensions.
#[repr(C)]
pub(super) struct CommonBlocks {
    /// N, NA and LARGE.
    pub(super) input: *const i32,
    pub(super) startn: *const i32,
    pub(super) endn: *const i32,
    pub(super) rc: *mut i32,
    pub(super) u: *mut i32,
    pub(super) dfct: *mut i32,
    pub(super) x: *mut i32,
    /// The counters of the relaxation method.
    pub(super) output: *mut [i32; 5],
    pub(super) feasible: *mut i32,
    /// A `LOGICAL*1`.
    pub(super) repeat: *const u8,
    pub(super) leaving: Lists,
    pub(super) entering: Lists,
    /// The same, for the arcs of reduced cost zero.
    pub(super) balanced_leaving: Lists,
    pub(super) balanced_entering: Lists,
}

/// A linked list of arcs for each node, in two blocks. Zero ends a list.
#[repr(C)]
pub(super) struct Lists {
    pub(super) first: *mut i32,
    pub(super) next: *mut i32,
}

/// SNAPHU's `Free2DArray` and `Get2DRowColZeroMem`. Its versions lay out rows differently.
#[repr(C)]
pub(super) struct SnaphuMemory {
    pub(super) free: Option<unsafe extern "C" fn(*mut *mut c_void, c_uint)>,
    pub(super) allocate:
        Option<unsafe extern "C" fn(c_long, c_long, c_int, usize) -> *mut *mut c_void>,
}

// SAFETY: host.c defines both as constants with these layouts.
unsafe extern "C" {
    #[link_name = "mcflow_common_blocks"]
    pub(super) safe static COMMON_BLOCKS: CommonBlocks;
    #[link_name = "mcflow_snaphu_memory"]
    pub(super) safe static SNAPHU_MEMORY: SnaphuMemory;
}
