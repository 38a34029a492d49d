//! Two lists of confidential pieces, and the three questions that may be asked about them.

use std::cell::Cell;

#[derive(Clone, Copy)]
pub enum List {
    A,
    B,
}

/// Pieces are numbered from 0; offsets and lengths count bytes.
pub struct Secrets<'a> {
    lists: [Vec<&'a [u8]>; 2],
    queries: Cell<usize>,
}

impl<'a> Secrets<'a> {
    /// Takes any two lists. Empty pieces spell nothing and are dropped here, so the questions below
    /// never meet one. A list may be empty, and then spells the empty text.
    pub fn new(a: &[&'a str], b: &[&'a str]) -> Self {
        let lists = [a, b].map(|list| {
            let pieces = list.iter().map(|piece| piece.as_bytes());
            pieces.filter(|piece| !piece.is_empty()).collect()
        });
        Secrets { lists, queries: Cell::new(0) }
    }

    /// How many pieces does `list` have?
    pub fn count(&self, list: List) -> usize {
        self.lists[list as usize].len()
    }

    /// How long is this piece?
    pub fn len(&self, list: List, piece: usize) -> usize {
        self.lists[list as usize][piece].len()
    }

    /// Are the `len` bytes at a `(piece, offset)` in A the same as those at one in B?
    /// This is the costly question, so it is counted. Panics past the end of either piece.
    pub fn same_substring(&self, in_a: (usize, usize), in_b: (usize, usize), len: usize) -> bool {
        self.queries.set(self.queries.get() + 1);
        let [a, b] = &self.lists;
        a[in_a.0][in_a.1..][..len] == b[in_b.0][in_b.1..][..len]
    }

    /// How often `same_substring` has been asked.
    pub fn queries(&self) -> usize {
        self.queries.get()
    }
}
