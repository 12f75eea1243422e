//! Allocation that fails with an error instead of aborting the caller's process.
//!
//! Every buffer whose size depends on the problem comes from here.

use crate::base::error::Halt;
use std::alloc::{Layout, alloc_zeroed};
use std::ptr::NonNull;

/// An empty vector that takes `capacity` pushes without allocating again.
pub(crate) fn reserved<T>(capacity: usize) -> Result<Vec<T>, Halt> {
    let mut vector = spare(capacity)?;
    prefer_huge_pages(&mut vector);
    Ok(vector)
}

/// The same for a vector that may stay far shorter. Only the part in use takes memory.
pub(crate) fn spare<T>(capacity: usize) -> Result<Vec<T>, Halt> {
    let mut vector = Vec::new();
    vector
        .try_reserve_exact(capacity)
        .map_err(|_| Halt::OutOfMemory)?;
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

/// A type for which bytes of zero are the number zero.
///
/// # Safety
/// That must be so.
pub(crate) unsafe trait Zeroable: Copy {}
// SAFETY: all bytes of zero are a value of each of these types.
unsafe impl Zeroable for bool {}
unsafe impl Zeroable for i128 {}
unsafe impl Zeroable for f64 {}

/// Zeros that take memory only where they are overwritten, for arrays over nodes that may be idle.
pub(crate) fn zeroed<T: Zeroable>(length: usize) -> Result<Vec<T>, Halt> {
    let layout = Layout::array::<T>(length).map_err(|_| Halt::OutOfMemory)?;
    if layout.size() == 0 {
        return Ok(Vec::new());
    }
    // SAFETY: the size is not zero, the layout is that of a vector, and zeros are values of `T`.
    unsafe {
        let start = NonNull::new(alloc_zeroed(layout)).ok_or(Halt::OutOfMemory)?;
        Ok(Vec::from_raw_parts(start.as_ptr().cast(), length, length))
    }
}

/// Huge pages spare a large buffer most of its page faults and TLB misses. They are asked for
/// once, by Linux 6.1's `MADV_COLLAPSE`: lasting advice would stay with the caller's heap.
#[cfg(target_os = "linux")]
fn prefer_huge_pages<T>(vector: &mut Vec<T>) {
    const HUGE_PAGE: usize = 2 << 20;
    /// Clearing more than this would keep a time limit waiting.
    const MOST_PAGES: usize = 256;
    const MADV_COLLAPSE: libc::c_int = 25;
    let start = vector.as_mut_ptr().cast::<u8>();
    let skipped = start.align_offset(HUGE_PAGE);
    let pages = (vector.capacity() * size_of::<T>()).saturating_sub(skipped) / HUGE_PAGE;
    for page in 0..pages.min(MOST_PAGES) {
        // SAFETY: the page lies inside the allocation of an empty vector.
        unsafe {
            let first = start.add(skipped + page * HUGE_PAGE);
            // The kernel collapses only pages that are in use.
            first.write_volatile(0);
            if libc::madvise(first.cast(), HUGE_PAGE, MADV_COLLAPSE) != 0 {
                return;
            }
        }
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
