//! A set of words for the hot loops. Macros are built unoptimized, where the standard sets are
//! several times slower than these plain loops.

/// It holds only the words' hashes. A collision would add a word, and so keep more of the crate.
#[derive(Clone, Default)]
pub struct WordSet {
    /// A power of two of them, at most half in use. Zero marks a free one.
    slots: Vec<u64>,
    hashes: Vec<u64>,
}

impl WordSet {
    /// Says whether the word is new.
    pub fn insert(&mut self, word: &str) -> bool {
        self.insert_for(0, word)
    }

    /// Inserts the pair of a number and a word.
    pub fn insert_for(&mut self, number: usize, word: &str) -> bool {
        self.add(hash(number, word))
    }

    pub fn extend(&mut self, other: &WordSet) {
        other.hashes.iter().for_each(|&hash| _ = self.add(hash));
    }

    fn add(&mut self, hash: u64) -> bool {
        if self.slots.len() <= 2 * self.hashes.len() {
            self.slots = vec![0; (4 * self.slots.len()).max(16)];
            for &hash in &self.hashes {
                let slot = slot_of(&self.slots, hash);
                self.slots[slot] = hash;
            }
        }
        let slots = self.slots.as_mut_slice();
        let slot = slot_of(slots, hash);
        let is_new = slots[slot] == 0;
        if is_new {
            slots[slot] = hash;
            self.hashes.push(hash);
        }
        is_new
    }

    pub fn is_empty(&self) -> bool {
        self.hashes.is_empty()
    }

    pub fn contains(&self, word: &str) -> bool {
        !self.is_empty() && self.has(hash(0, word))
    }

    pub fn overlaps(&self, other: &WordSet) -> bool {
        let is_smaller = self.hashes.len() < other.hashes.len();
        let (small, large) = if is_smaller { (self, other) } else { (other, self) };
        small.hashes.iter().any(|&hash| large.has(hash))
    }

    fn has(&self, hash: u64) -> bool {
        let slots = self.slots.as_slice();
        !slots.is_empty() && slots[slot_of(slots, hash)] != 0
    }
}

/// Where `hash` is, or belongs.
fn slot_of(slots: &[u64], hash: u64) -> usize {
    let mask = slots.len() - 1;
    let mut slot = (hash >> 20) as usize & mask;
    while slots[slot] != 0 && slots[slot] != hash {
        slot = (slot + 1) & mask;
    }
    slot
}

/// FNV-1a, and never zero.
fn hash(number: usize, word: &str) -> u64 {
    const PRIME: u64 = 0x100_0000_01b3;
    let mut hash = (0xcbf2_9ce4_8422_2325 ^ number as u64).wrapping_mul(PRIME);
    let mut bytes = word.as_bytes();
    while let [byte, rest @ ..] = bytes {
        (hash, bytes) = ((hash ^ *byte as u64).wrapping_mul(PRIME), rest);
    }
    hash.wrapping_mul(PRIME) | 1
}

#[cfg(test)]
mod tests {
    use super::WordSet;

    #[test]
    fn words_outlast_growth() {
        let (mut even, mut odd) = (WordSet::default(), WordSet::default());
        for number in 0..500 {
            assert!([&mut even, &mut odd][number % 2].insert(&number.to_string()));
        }
        assert!((0..500).all(|number| even.contains(&number.to_string()) == (number % 2 == 0)));
        assert!(!even.overlaps(&odd) && !even.insert("2") && even.insert_for(1, "2"));
        assert!(even.insert("7") && even.overlaps(&odd));
    }
}
