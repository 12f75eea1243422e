//! Keeping the host's floating-point environment and ours apart.
//!
//! Rust assumes rounding to nearest, subnormals and no traps. A host may have changed all three, as
//! `-ffpe-trap` and `-ffast-math` do. Nor should the flags that we raise show as the host's own.

use register::Word;
use std::cell::Cell;

thread_local! {
    /// The environment of the innermost caller.
    static HOST: Cell<Word> = const { Cell::new(register::DEFAULT) };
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
fn switch(current: Word, wanted: Word) {
    if current != wanted {
        register::write(wanted);
    }
}

/// MXCSR governs all arithmetic on doubles.
#[cfg(target_arch = "x86_64")]
mod register {
    use std::arch::asm;

    pub(super) type Word = u32;
    pub(super) const DEFAULT: Word = 0x1f80;
    pub(super) const FLAGS: Word = 0x3f;

    pub(super) fn read() -> Word {
        let mut word = 0u32;
        // SAFETY: it stores four bytes in `word`.
        unsafe { asm!("stmxcsr [{}]", in(reg) &raw mut word, options(nostack)) };
        word
    }

    pub(super) fn write(word: Word) {
        // SAFETY: the word is the default or one that was read, so no reserved bit is set. Ours is
        // in force around all our arithmetic, which cannot move past this memory barrier.
        unsafe { asm!("ldmxcsr [{}]", in(reg) &raw const word, options(nostack)) };
    }
}

/// FPCR holds the modes and traps, and FPSR the flags.
#[cfg(target_arch = "aarch64")]
mod register {
    use std::arch::asm;

    pub(super) const DEFAULT: Word = 0;
    pub(super) const FLAGS: Word = 0xffff_ffff;
    /// FPCR above FPSR.
    pub(super) type Word = u64;

    pub(super) fn read() -> Word {
        let (modes, flags): (u64, u64);
        // SAFETY: it only reads the two registers, whose upper halves are zero.
        unsafe {
            asm!("mrs {}, fpcr", "mrs {}, fpsr", out(reg) modes, out(reg) flags, options(nostack))
        };
        modes << 32 | flags
    }

    pub(super) fn write(word: Word) {
        // SAFETY: as on x86-64.
        unsafe {
            asm!("msr fpcr, {}", "msr fpsr, {}", in(reg) word >> 32, in(reg) word & FLAGS, options(nostack))
        };
    }
}

#[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
mod register {
    pub(super) type Word = u32;
    pub(super) const DEFAULT: Word = 0;
    pub(super) const FLAGS: Word = 0;

    pub(super) fn read() -> Word {
        DEFAULT
    }

    pub(super) fn write(_: Word) {}
}
