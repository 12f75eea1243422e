//! Keeping the host's floating-point environment and ours apart.
//!
//! Rust assumes rounding to nearest, subnormals and no traps. A host may have changed all three, as
//! `-ffpe-trap` and `-ffast-math` do. Nor should the flags that we raise show as the host's own.

use std::cell::Cell;

thread_local! {
    /// The environment of the innermost caller.
    static HOST: Cell<u32> = const { Cell::new(register::DEFAULT) };
}

/// Runs `body`, which must not unwind, in the default environment.
pub(super) fn as_library<R>(body: impl FnOnce() -> R) -> R {
    let host = register::read();
    let outer = HOST.replace(host);
    switch(host, host & register::FLAGS | register::DEFAULT);
    let result = body();
    switch(register::read(), HOST.replace(outer));
    result
}

/// Runs a callback in the host's environment, which it may change.
pub(super) fn as_host<R>(callback: impl FnOnce() -> R) -> R {
    let ours = register::read();
    switch(ours, HOST.get());
    let result = callback();
    let host = register::read();
    HOST.set(host);
    switch(host, ours);
    result
}

/// A write stalls the pipeline, and most calls need none.
fn switch(current: u32, wanted: u32) {
    if current != wanted {
        register::write(wanted);
    }
}

/// MXCSR governs all arithmetic on doubles.
#[cfg(target_arch = "x86_64")]
mod register {
    use std::arch::asm;

    pub(super) const DEFAULT: u32 = 0x1f80;
    pub(super) const FLAGS: u32 = 0x3f;

    pub(super) fn read() -> u32 {
        let mut word = 0u32;
        // SAFETY: it stores four bytes in `word`.
        unsafe { asm!("stmxcsr [{}]", in(reg) &raw mut word, options(nostack)) };
        word
    }

    pub(super) fn write(word: u32) {
        // SAFETY: the word is the default or one that was read, so no reserved bit is set. Ours is
        // in force around all our arithmetic, which cannot move past this memory barrier.
        unsafe { asm!("ldmxcsr [{}]", in(reg) &raw const word, options(nostack)) };
    }
}

#[cfg(not(target_arch = "x86_64"))]
mod register {
    pub(super) const DEFAULT: u32 = 0;
    pub(super) const FLAGS: u32 = 0;

    pub(super) fn read() -> u32 {
        DEFAULT
    }

    pub(super) fn write(_: u32) {}
}
