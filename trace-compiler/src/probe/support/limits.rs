//! Keeps the heap within bounds.

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// What an explored run may allocate beyond four times the most that a trace has.
const GROWTH: usize = 64 << 20;

static BYTES_ALLOWED: AtomicUsize = AtomicUsize::new(usize::MAX);
static BYTES_IN_USE: AtomicUsize = AtomicUsize::new(0);
static MOST_BYTES: AtomicUsize = AtomicUsize::new(0);

pub fn allow(bytes: usize) {
    BYTES_ALLOWED.store(bytes, Relaxed);
}

pub fn limit_growth() {
    BYTES_ALLOWED
        .fetch_min(MOST_BYTES.load(Relaxed).saturating_mul(4).saturating_add(GROWTH), Relaxed);
}

/// The probe's allocator, unless the crate has one of its own.
pub struct Bounded;

/// Calls `allocate` if there is room for `bytes` more.
fn charge(bytes: usize, allocate: impl FnOnce() -> *mut u8) -> *mut u8 {
    let in_use = BYTES_IN_USE.fetch_add(bytes, Relaxed).saturating_add(bytes);
    if in_use > MOST_BYTES.load(Relaxed) {
        MOST_BYTES.store(in_use, Relaxed);
    }
    let fits = in_use <= BYTES_ALLOWED.load(Relaxed);
    let pointer = if fits { allocate() } else { std::ptr::null_mut() };
    if pointer.is_null() {
        BYTES_IN_USE.fetch_sub(bytes, Relaxed);
    }
    pointer
}

// SAFETY: every request goes to `System` as it is, or is refused with a null pointer.
unsafe impl GlobalAlloc for Bounded {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        charge(layout.size(), || unsafe { System.alloc(layout) })
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        charge(layout.size(), || unsafe { System.alloc_zeroed(layout) })
    }

    unsafe fn realloc(&self, old: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        let growth = size.saturating_sub(layout.size());
        let new = charge(growth, || unsafe { System.realloc(old, layout, size) });
        if !new.is_null() {
            BYTES_IN_USE.fetch_sub(layout.size().saturating_sub(size), Relaxed);
        }
        new
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        BYTES_IN_USE.fetch_sub(layout.size(), Relaxed);
        unsafe { System.dealloc(pointer, layout) }
    }
}
