//! What storing a machine needs, apart from serde.

use core::fmt;

/// Users have stored fingerprints, so this hash cannot change. It is FNV-1a.
pub const NO_FINGERPRINT: u32 = 0x811c_9dc5;

#[inline]
pub fn fingerprint_with(fingerprint: u32, bytes: &[u8]) -> u32 {
    bytes.iter().fold(fingerprint, |hash, &byte| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193))
}

#[inline]
pub fn fingerprint_with_length(fingerprint: u32, length: usize) -> u32 {
    fingerprint_with(fingerprint, &(length as u64).to_le_bytes())
}

pub fn check_fingerprint(
    machine: &'static str,
    stored: u32,
    own: u32,
) -> Result<(), impl fmt::Display> {
    if stored == own { Ok(()) } else { Err(Mismatch { machine, stored, own }) }
}

struct Mismatch {
    machine: &'static str,
    stored: u32,
    own: u32,
}

impl fmt::Display for Mismatch {
    fn fmt(&self, to: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            to,
            "this is not a `{}` of this version: its fingerprint is {}, not {}",
            self.machine, self.stored, self.own
        )
    }
}

/// Asks for each item by its index, and for no more after an error.
pub fn try_array<T, E, const N: usize>(
    mut item: impl FnMut(usize) -> Result<T, E>,
) -> Result<[T; N], E> {
    let mut items: [Option<T>; N] = core::array::from_fn(|_| None);
    for (at, place) in items.iter_mut().enumerate() {
        *place = Some(item(at)?);
    }
    Ok(items.map(|item| item.expect("each place has been filled")))
}
