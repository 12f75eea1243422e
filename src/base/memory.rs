//! Allocation that fails with an error instead of aborting the caller's process.
//!
//! Every buffer whose size depends on the problem comes from here.

use crate::base::error::Halt;

/// An empty vector that takes `capacity` pushes without allocating again.
pub(crate) fn reserved<T>(capacity: usize) -> Result<Vec<T>, Halt> {
    let mut vector = Vec::new();
    vector
        .try_reserve_exact(capacity)
        .map_err(|_| Halt::OutOfMemory)?;
    prefer_huge_pages(&mut vector);
    Ok(vector)
}

pub(crate) fn filled<T: Clone>(length: usize, value: T) -> Result<Vec<T>, Halt> {
    let mut vector = reserved(length)?;
    vector.resize(length, value);
    Ok(vector)
}

pub(crate) fn copied<T: Copy>(items: &[T]) -> Result<Vec<T>, Halt> {
    let mut vector = reserved(items.len())?;
    vector.extend_from_slice(items);
    Ok(vector)
}

pub(crate) fn collected<T>(items: impl ExactSizeIterator<Item = T>) -> Result<Vec<T>, Halt> {
    let mut vector = reserved(items.len())?;
    vector.extend(items);
    Ok(vector)
}

/// Appends in amortised constant time.
#[inline]
pub(crate) fn push<T>(vector: &mut Vec<T>, item: T) -> Result<(), Halt> {
    if vector.len() == vector.capacity() {
        vector.try_reserve(1).map_err(|_| Halt::OutOfMemory)?;
    }
    vector.push(item);
    Ok(())
}

/// Huge pages spare a large buffer most of its page faults and TLB misses.
#[cfg(target_os = "linux")]
fn prefer_huge_pages<T>(vector: &mut Vec<T>) {
    const HUGE_PAGE: usize = 2 << 20;
    let start = vector.as_mut_ptr().cast::<u8>();
    let skipped = start.align_offset(HUGE_PAGE);
    let length =
        (vector.capacity() * size_of::<T>()).saturating_sub(skipped) / HUGE_PAGE * HUGE_PAGE;
    if length > 0 {
        // SAFETY: the range lies inside the vector's allocation, and the advice changes no contents.
        unsafe { libc::madvise(start.add(skipped).cast(), length, libc::MADV_HUGEPAGE) };
    }
}

#[cfg(not(target_os = "linux"))]
fn prefer_huge_pages<T>(_: &mut Vec<T>) {}

/// Asks for an item ahead of its use. Any index will do.
#[inline(always)]
pub(crate) fn prefetch<T>(items: &[T], index: usize) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: SSE is part of x86-64, and a prefetch touches no memory that a program can observe.
    unsafe {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T0>(items.as_ptr().wrapping_add(index).cast());
    }
    #[cfg(not(target_arch = "x86_64"))]
    let _ = (items, index);
}
