//! Pushes a run of bytes at once, onto what is surely the standard library's `Vec`.

extern crate alloc;

use alloc::vec::Vec;
use core::any::Any;

/// `None` for any other type of that name.
#[inline(always)]
pub fn vec_length(buffer: &dyn Any) -> Option<usize> {
    buffer.downcast_ref::<Vec<u8>>().map(Vec::len)
}

/// Pushes the first `count` of `bytes`.
#[inline(always)]
pub fn push_run(buffer: &mut dyn Any, bytes: &[u8], count: usize) {
    let Some(buffer) = buffer.downcast_mut::<Vec<u8>>() else { return };
    let length = buffer.len();
    match bytes.first_chunk::<16>() {
        // A copy of unknown length would be a call, with branches of its own.
        Some(chunk) if count <= chunk.len() && buffer.capacity() - length >= chunk.len() => {
            buffer.extend_from_slice(chunk);
            buffer.truncate(length + count);
        }
        _ => buffer.extend_from_slice(&bytes[..count]),
    }
}
