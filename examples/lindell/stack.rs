//! The algorithm's stack, packed bit by bit.
//!
//! Only a block of l ≥ 2 subtrees pushes a frame. Its five counters are at most l, so each fits in
//! the w bits that l takes. With the side, and w itself in unary, a frame is 6w + 1 bits, which is
//! at most 13 log₂ l. Each of the l subtrees holds at most one l-th of the nodes above it, so the
//! lengths of nested blocks multiply to at most n, and all frames fit in 13 log₂ n bits.

use std::fmt;

use from_traces::inspect::Literal;

/// The tree in which the algorithm is looking for a candidate.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Side {
    S,
    T,
}

impl Literal for Side {}

/// What a comparison of two subtrees must not lose: `(h, sgt, seq, tgt, teq, f)`.
pub type Frame = (usize, usize, usize, usize, usize, Side);

#[derive(Clone, Default)]
pub struct Stack {
    /// 13 log₂ n bits, for any n below 2⁶⁴.
    words: [u64; 13],
    len: usize,
    peak: usize,
}

impl Stack {
    /// Saves `frame`, whose counters are at most `block_len`.
    pub fn push(&mut self, frame: Frame, block_len: usize) {
        let (h, sgt, seq, tgt, teq, side) = frame;
        let width = block_len.ilog2() + 1;
        for counter in [h, sgt, seq, tgt, teq] {
            assert!(counter <= block_len);
            self.push_number(counter, width);
        }
        self.push_bit(side == Side::T);
        self.push_number(1 << (width - 1), width);
    }

    /// Panics if the stack is empty.
    pub fn pop(&mut self) -> Frame {
        let mut width = 1;
        while !self.pop_bit() {
            width += 1;
        }
        let side = if self.pop_bit() { Side::T } else { Side::S };
        let [teq, tgt, seq, sgt, h] = std::array::from_fn(|_| self.pop_number(width));
        (h, sgt, seq, tgt, teq, side)
    }

    /// The most bits that the stack has held at once.
    pub fn peak_bits(&self) -> usize {
        self.peak
    }

    fn push_number(&mut self, number: usize, width: u32) {
        for place in (0..width).rev() {
            self.push_bit((number >> place) & 1 == 1);
        }
    }

    fn pop_number(&mut self, width: u32) -> usize {
        (0..width).map(|place| usize::from(self.pop_bit()) << place).sum()
    }

    fn push_bit(&mut self, bit: bool) {
        let word = &mut self.words[self.len / 64];
        *word = (*word << 1) | u64::from(bit);
        self.len += 1;
        self.peak = self.peak.max(self.len);
    }

    fn pop_bit(&mut self) -> bool {
        self.len -= 1;
        let word = &mut self.words[self.len / 64];
        let bit = *word & 1 == 1;
        *word >>= 1;
        bit
    }

    /// The frames, bottom first. Only traces unpack them all.
    fn frames(&self) -> Vec<Frame> {
        let (mut rest, mut frames) = (self.clone(), Vec::new());
        while rest.len > 0 {
            frames.insert(0, rest.pop());
        }
        frames
    }
}

/// Lets a cell give the stack as a list of frames.
impl<const N: usize> PartialEq<[Frame; N]> for Stack {
    fn eq(&self, frames: &[Frame; N]) -> bool {
        self.frames() == frames
    }
}

impl PartialEq for Stack {
    fn eq(&self, other: &Self) -> bool {
        self.frames() == other.frames()
    }
}

impl Literal for Stack {
    /// Frames are left out: the program empties the stack before it looks at it.
    fn expression(&self) -> String {
        "Stack::default()".to_owned()
    }

    fn cell(&self) -> String {
        format!("{self:?}")
    }
}

impl fmt::Debug for Stack {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.frames().fmt(f)
    }
}
