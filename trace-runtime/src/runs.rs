//! Finds the end of a run of bytes, a word at a time.

use core::hint::select_unpredictable;

const WORD: usize = core::mem::size_of::<usize>();
const ONES: usize = usize::MAX / 0xff;
const HIGH: usize = ONES * 0x80;

/// A test of all the bytes of a word at once.
pub trait ByteSet: Copy {
    /// The high bit of each byte says whether it is in the set. The other bits mean nothing.
    fn members(self, word: usize) -> usize;
}

#[derive(Clone, Copy)]
pub struct Equal(pub u8);

#[derive(Clone, Copy)]
pub struct Below(pub u8);

#[derive(Clone, Copy)]
pub struct Above(pub u8);

#[derive(Clone, Copy)]
pub struct Except<A>(pub A);

#[derive(Clone, Copy)]
pub struct Both<A, B>(pub A, pub B);

#[derive(Clone, Copy)]
pub struct Either<A, B>(pub A, pub B);

impl ByteSet for Equal {
    #[inline(always)]
    fn members(self, word: usize) -> usize {
        let difference = word ^ (ONES * usize::from(self.0));
        !(((difference & !HIGH) + !HIGH) | difference)
    }
}

impl ByteSet for Below {
    #[inline(always)]
    fn members(self, word: usize) -> usize {
        less(word, ONES * usize::from(self.0))
    }
}

impl ByteSet for Above {
    #[inline(always)]
    fn members(self, word: usize) -> usize {
        less(ONES * usize::from(self.0), word)
    }
}

/// The high bits decide, and where they are alike the low seven, whose difference never borrows
/// from the next byte.
#[inline(always)]
fn less(a: usize, b: usize) -> usize {
    (!a & b) | ((!a | b) & !((a | HIGH) - (b & !HIGH)))
}

impl ByteSet for bool {
    #[inline(always)]
    fn members(self, _: usize) -> usize {
        if self { HIGH } else { 0 }
    }
}

impl<A: ByteSet> ByteSet for Except<A> {
    #[inline(always)]
    fn members(self, word: usize) -> usize {
        !self.0.members(word)
    }
}

impl<A: ByteSet, B: ByteSet> ByteSet for Both<A, B> {
    #[inline(always)]
    fn members(self, word: usize) -> usize {
        self.0.members(word) & self.1.members(word)
    }
}

impl<A: ByteSet, B: ByteSet> ByteSet for Either<A, B> {
    #[inline(always)]
    fn members(self, word: usize) -> usize {
        self.0.members(word) | self.1.members(word)
    }
}

/// How many of the first `bytes` are in `set`, up to `limit`. It may leave the last few of a slice
/// uncounted.
#[inline(always)]
pub fn run_length(bytes: &[u8], set: impl ByteSet, limit: usize) -> usize {
    let strangers = |word: &[u8; WORD]| !set.members(usize::from_le_bytes(*word)) & HIGH;
    let first = |strangers: usize| strangers.trailing_zeros() as usize / 8;

    // Most runs end in the first word. After that, two at a time have fewer branches to mispredict.
    let Some((word, mut rest)) = bytes.split_first_chunk() else { return 0 };
    if strangers(word) != 0 {
        return first(strangers(word)).min(limit);
    }
    while bytes.len() - rest.len() < limit {
        let Some((pair, more)) = rest.split_first_chunk::<{ 2 * WORD }>() else { break };
        let (Some(a), Some(b)) = (pair.first_chunk(), pair.last_chunk()) else { break };
        let (a, b) = (strangers(a), strangers(b));
        if a | b != 0 {
            let within = select_unpredictable(a != 0, first(a), WORD + first(b));
            return (bytes.len() - rest.len() + within).min(limit);
        }
        rest = more;
    }
    (bytes.len() - rest.len()).min(limit)
}

/// Copies the first `count` of `bytes` to `buffer[at..]`, which has room unless there are none.
#[inline(always)]
pub fn write_run(buffer: &mut [u8], at: usize, bytes: &[u8], count: usize) {
    let Some(room) = buffer.get_mut(at..) else { return };
    match (room.first_chunk_mut::<WORD>(), bytes.first_chunk()) {
        // A copy of unknown length would be a call, with branches of its own.
        (Some(old), Some(new)) if count < WORD => {
            let kept = usize::MAX << (8 * count);
            let word = usize::from_le_bytes(*old) & kept | usize::from_le_bytes(*new) & !kept;
            *old = word.to_le_bytes();
        }
        _ => room[..count].copy_from_slice(&bytes[..count]),
    }
}
