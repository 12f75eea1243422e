//! The caller's own symbols: RELAX-IV's COMMON blocks, and SNAPHU's allocators.
//!
//! The weak references of weak.c find them in a plain program. They are bound once, when this
//! library is loaded, so they are wrong for a module that Python, R or MATLAB loads later. On Linux
//! `modules` therefore looks in the module that made the call.

#[cfg(all(
    target_os = "linux",
    any(target_arch = "x86_64", target_arch = "aarch64")
))]
mod modules;
#[cfg(all(
    target_os = "linux",
    any(target_arch = "x86_64", target_arch = "aarch64")
))]
pub(super) use modules::Call;

use std::ffi::{CStr, c_int, c_long, c_uint, c_void};

/// A COMMON block of RELAX-IV. Each holds scalars or one array, so its address does not depend on
/// the program's dimensions.
#[derive(Clone, Copy)]
pub(super) enum Block {
    /// N, NA and LARGE.
    Input,
    Tails,
    Heads,
    ReducedCosts,
    Room,
    Deficits,
    Flows,
    /// The five counters of the relaxation method.
    Counters,
    Feasible,
    /// A `LOGICAL*1`.
    Repeat,
    /// Each of these pairs is a linked list of arcs for every node, which a zero ends.
    FirstLeaving,
    NextLeaving,
    FirstEntering,
    NextEntering,
    /// The same, for the arcs of reduced cost zero.
    FirstBalancedLeaving,
    NextBalancedLeaving,
    FirstBalancedEntering,
    NextBalancedEntering,
}

/// The symbol of each `Block`.
const SYMBOLS: [&CStr; 18] = [
    c"input_",
    c"arrays_",
    c"arraye_",
    c"arrayrc_",
    c"arrayu_",
    c"arrayb_",
    c"arrayx_",
    c"output_",
    c"fs_",
    c"blkr_",
    c"blk3_",
    c"blk4_",
    c"blk5_",
    c"blk6_",
    c"blk10_",
    c"blk11_",
    c"blk12_",
    c"blk13_",
];

impl Block {
    /// The name between the slashes.
    pub(super) fn name(self) -> String {
        let symbol = SYMBOLS[self as usize].to_string_lossy();
        symbol.trim_end_matches('_').to_uppercase()
    }
}

/// The address of each `Block`, or null if the caller does not declare it.
#[derive(Clone, Copy, Default, PartialEq)]
#[repr(transparent)]
pub(super) struct CommonBlocks([*mut i32; SYMBOLS.len()]);

impl std::ops::Index<Block> for CommonBlocks {
    type Output = *mut i32;

    fn index(&self, block: Block) -> &*mut i32 {
        &self.0[block as usize]
    }
}

/// SNAPHU's `Free2DArray` and `Get2DRowColZeroMem`. Its versions lay out rows differently.
#[derive(Clone, Copy)]
#[repr(C)]
pub(super) struct SnaphuMemory {
    pub(super) free: Option<unsafe extern "C" fn(*mut *mut c_void, c_uint)>,
    pub(super) allocate:
        Option<unsafe extern "C" fn(c_long, c_long, c_int, usize) -> *mut *mut c_void>,
}

// SAFETY: weak.c defines both as constants with these layouts.
unsafe extern "C" {
    #[link_name = "mcflow_common_blocks"]
    safe static LINKED_BLOCKS: CommonBlocks;
    #[link_name = "mcflow_snaphu_memory"]
    safe static LINKED_SNAPHU_MEMORY: SnaphuMemory;
}

/// Other systems have the weak references alone.
#[cfg(not(all(
    target_os = "linux",
    any(target_arch = "x86_64", target_arch = "aarch64")
)))]
pub(super) struct Call;

#[cfg(not(all(
    target_os = "linux",
    any(target_arch = "x86_64", target_arch = "aarch64")
)))]
impl Call {
    pub(super) fn of_this_entry_point() -> Self {
        Call
    }

    pub(super) fn common_blocks(&self, _: &CStr) -> Result<CommonBlocks, crate::Error> {
        Ok(LINKED_BLOCKS)
    }

    pub(super) fn snaphu_memory(&self) -> SnaphuMemory {
        LINKED_SNAPHU_MEMORY
    }
}
