//! An allocator that refuses one chosen request of the calling thread.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

/// Smaller requests include messages, whose size does not depend on the problem.
const LEAST_REFUSED: usize = 1024;

thread_local! {
    static COUNTDOWN: Cell<usize> = const { Cell::new(0) };
}

struct Refusing;

#[global_allocator]
static ALLOCATOR: Refusing = Refusing;

// SAFETY: each request goes to the system's allocator, or fails.
unsafe impl GlobalAlloc for Refusing {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        if layout.size() >= LEAST_REFUSED
            && COUNTDOWN.replace(COUNTDOWN.get().saturating_sub(1)) == 1
        {
            return std::ptr::null_mut();
        }
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        unsafe { System.dealloc(pointer, layout) }
    }
}

/// Runs `work`, and refuses its `nth` request, counted from 1. Zero refuses none.
pub fn refusing<R>(nth: usize, work: impl FnOnce() -> R) -> R {
    COUNTDOWN.set(nth);
    let result = work();
    COUNTDOWN.set(0);
    result
}
