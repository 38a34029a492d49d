//! Finds the end of a run of bytes, a word at a time.

const WORD: usize = core::mem::size_of::<usize>();
const ONES: usize = usize::MAX / 0xff;
const HIGH: usize = ONES * 0x80;

/// Whether the compiler can make a few instructions of a loop over a block.
const HAS_VECTORS: bool =
    cfg!(any(target_feature = "sse2", target_feature = "neon", target_feature = "simd128"));

pub type Block = [u8; 2 * WORD];

/// A test of many bytes at once.
pub trait ByteSet: Copy {
    /// The high bit of each byte says whether it is in the set. The other bits mean nothing.
    fn members(self, word: usize) -> usize;

    /// Whether any byte is `inside` the set, or else whether any is outside.
    #[inline(always)]
    fn any(self, block: &Block, inside: bool) -> bool {
        any_by_words(self, block, inside)
    }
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

macro_rules! comparison {
    ($name:ident, $operator:tt, |$word:ident, $own:ident| $members:expr) => {
        impl ByteSet for $name {
            #[inline(always)]
            fn members(self, $word: usize) -> usize {
                let $own = ONES * usize::from(self.0);
                $members
            }

            // LLVM would merge several comparisons in one loop into a table, and not use vectors.
            #[inline(always)]
            fn any(self, block: &Block, inside: bool) -> bool {
                if !HAS_VECTORS {
                    return any_by_words(self, block, inside);
                }
                block.iter().fold(false, |any, &byte| any | ((byte $operator self.0) == inside))
            }
        }
    };
}

comparison!(Equal, ==, |word, own| !((((word ^ own) & !HIGH) + !HIGH) | (word ^ own)));
comparison!(Below, <, |word, own| less(word, own));
comparison!(Above, >, |word, own| less(own, word));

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

    #[inline(always)]
    fn any(self, block: &Block, inside: bool) -> bool {
        self.0.any(block, !inside)
    }
}

impl<A: ByteSet, B: ByteSet> ByteSet for Both<A, B> {
    #[inline(always)]
    fn members(self, word: usize) -> usize {
        self.0.members(word) & self.1.members(word)
    }

    #[inline(always)]
    fn any(self, block: &Block, inside: bool) -> bool {
        if inside {
            return any_by_words(self, block, true);
        }
        self.0.any(block, false) | self.1.any(block, false)
    }
}

impl<A: ByteSet, B: ByteSet> ByteSet for Either<A, B> {
    #[inline(always)]
    fn members(self, word: usize) -> usize {
        self.0.members(word) | self.1.members(word)
    }

    #[inline(always)]
    fn any(self, block: &Block, inside: bool) -> bool {
        Both(Except(self.0), Except(self.1)).any(block, !inside)
    }
}

#[inline(always)]
fn any_by_words(set: impl ByteSet, block: &Block, inside: bool) -> bool {
    let [a, b] = if inside { outsiders(Except(set), block) } else { outsiders(set, block) };
    a | b != 0
}

/// The high bits of the bytes that are not in `set`.
#[inline(always)]
fn outsiders(set: impl ByteSet, block: &Block) -> [usize; 2] {
    let (Some(a), Some(b)) = (block.first_chunk(), block.last_chunk()) else { return [HIGH; 2] };
    [outsiders_in_word(set, a), outsiders_in_word(set, b)]
}

#[inline(always)]
fn outsiders_in_word(set: impl ByteSet, word: &[u8; WORD]) -> usize {
    !set.members(usize::from_le_bytes(*word)) & HIGH
}

/// Whether a set that does not depend on the byte is full, and not empty.
#[inline(always)]
pub fn is_full(set: impl ByteSet) -> bool {
    set.members(0) & HIGH != 0
}

/// How many of the first `bytes` are in `set`, up to `limit`. It may leave the last few of a slice
/// uncounted.
#[inline(always)]
pub fn run_length(bytes: &[u8], set: impl ByteSet, limit: usize, may_be_long: bool) -> usize {
    let mut rest = bytes;
    // A word is quicker than a block, but only where it is no toss-up whether the run ends there.
    if !may_be_long {
        let Some((word, more)) = bytes.split_first_chunk() else { return 0 };
        let in_word = outsiders_in_word(set, word);
        if in_word != 0 {
            return limit.min(in_word.trailing_zeros() as usize / 8);
        }
        rest = more;
    }
    while let Some((block, more)) = rest.split_first_chunk() {
        let length = bytes.len() - rest.len();
        if set.any(block, false) {
            let [a, b] = outsiders(set, block);
            let in_block = a as u128 | (b as u128) << usize::BITS;
            return limit.min(length + in_block.trailing_zeros() as usize / 8);
        } else if length >= limit {
            break;
        }
        rest = more;
    }
    limit.min(bytes.len() - rest.len())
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
