//! The lines of all runs as one flat table of small numbers.

use std::collections::{BTreeMap, BTreeSet};

use super::{Coloring, Run, look_alike};
use crate::budget::{Budget, OutOfSteps};

/// Stands for no line, label, word or cell.
pub const NONE: usize = usize::MAX;
/// The line, and the kind, that follows the last line of a run that ends.
pub const END: usize = 0;
/// The kind of the start lines, and a line of that kind that exists even with no runs.
pub const START: usize = 1;

/// The bit that all numbers past 62 share, so it tells none of them apart.
pub const SHARED_BIT: u64 = 1 << 63;

/// The bit of a state or kind in a set of them.
pub fn bit(number: usize) -> u64 {
    1 << number.min(63)
}

#[derive(Clone, Copy)]
pub struct Entry {
    /// `END`, `START`, or an operation.
    pub kind: usize,
    pub label: usize,
    /// Words are numbered kind by kind. `NONE` if `next` is.
    pub word: usize,
    pub next: usize,
    /// The run and line, as the caller counts them.
    pub place: (usize, usize),
}

/// The tables of the search are boxed slices: unoptimized, indexing a `Vec` is several calls.
pub struct Lines {
    pub entries: Box<[Entry]>,
    pub kinds: usize,
    /// For each word, the other words of its kind that look like it.
    pub alike: Box<[Box<[usize]>]>,
    /// For each kind, the bits of the kinds that follow it somewhere.
    pub onward: Box<[u64]>,
    /// The most words that one kind has.
    pub most_words: usize,
    /// The entries of each run.
    spans: Vec<std::ops::Range<usize>>,
}

impl Lines {
    pub fn new(runs: &[Run], budget: &mut Budget) -> Result<Self, OutOfSteps> {
        // Sorted, so that the order of the runs changes neither a tie nor the steps spent.
        let mut order: Vec<usize> = (0..runs.len()).collect();
        order.sort_by_key(|&run| &runs[run]);

        let blank = Entry { kind: END, label: NONE, word: NONE, next: NONE, place: (0, 0) };
        let mut entries = vec![blank, Entry { kind: START, ..blank }];
        let mut spans = vec![0..0; runs.len()];
        let (mut kinds, mut labels) = (BTreeMap::new(), BTreeMap::new());
        let mut words = vec![BTreeMap::new(); 2];
        for run in order {
            let Run { lines, ends } = &runs[run];
            budget.spend(lines.len())?;
            spans[run] = entries.len()..entries.len() + lines.len();
            for (index, line) in lines.iter().enumerate() {
                let mut entry = Entry { kind: START, place: (run, index), ..blank };
                if index > 0 {
                    entry.kind = 2 + number(&mut kinds, line.operation);
                    words.resize_with(2 + kinds.len(), BTreeMap::new);
                    if let Some(label) = line.label {
                        entry.label = number(&mut labels, (line.operation, label));
                    }
                }
                let last = index + 1 == lines.len();
                if !last || *ends {
                    entry.next = if last { END } else { entries.len() + 1 };
                    entry.word = number(&mut words[entry.kind], &line.word[..]);
                }
                entries.push(entry);
            }
        }

        let (mut alike, mut first_word) = (Vec::new(), Vec::new());
        for words in &words {
            first_word.push(alike.len());
            push_alike(words, &mut alike, budget)?;
        }
        for entry in entries.iter_mut().filter(|entry| entry.word != NONE) {
            entry.word += first_word[entry.kind];
        }
        let mut onward = vec![0; words.len()];
        for entry in entries.iter().filter(|entry| entry.next != NONE) {
            onward[entry.kind] |= bit(entries[entry.next].kind);
        }
        Ok(Self {
            onward: onward.into(),
            entries: entries.into(),
            kinds: words.len(),
            alike: alike.into_iter().map(Vec::into).collect(),
            most_words: words.iter().map(BTreeMap::len).max().unwrap_or(0),
            spans,
        })
    }

    /// The coloring in which lines share a color if `class` maps them to the same line.
    pub fn coloring(&self, class: impl Fn(usize) -> usize) -> Coloring {
        let mut numbers = vec![NONE; self.entries.len()];
        numbers[class(START)] = 0;
        let mut states = 1;
        let mut edges = BTreeSet::new();
        let mut color = |line: usize| {
            let (root, next) = (class(line), self.entries[line].next);
            if numbers[root] == NONE {
                numbers[root] = states;
                states += 1;
            }
            if next != NONE {
                edges.insert((root, class(next)));
            }
            numbers[root]
        };
        let colors = self.spans.iter().map(|span| span.clone().map(&mut color).collect()).collect();
        Coloring { colors, states, edges: edges.len() }
    }
}

fn number<K: Ord>(numbers: &mut BTreeMap<K, usize>, key: K) -> usize {
    let next = numbers.len();
    *numbers.entry(key).or_insert(next)
}

/// Appends the look-alikes of one kind's words. Two complete words need no comparison.
fn push_alike(
    words: &BTreeMap<&[Option<bool>], usize>,
    alike: &mut Vec<Vec<usize>>,
    budget: &mut Budget,
) -> Result<(), OutOfSteps> {
    let first = alike.len();
    alike.resize(first + words.len(), Vec::new());
    let defined = |word: &[Option<bool>]| -> Vec<usize> {
        (0..word.len()).filter(|&predicate| word[predicate].is_some()).collect()
    };
    let all: BTreeSet<usize> = words.keys().flat_map(|word| defined(word)).collect();
    let longest = words.keys().map(|word| word.len()).max().unwrap_or(0);
    let mut partial = vec![false; words.len()];
    for (word, &number) in words {
        partial[number] = word.len() < longest || defined(word).len() < all.len();
    }
    for (word, &number) in words.iter().filter(|&(_, &number)| partial[number]) {
        budget.spend(words.len())?;
        for (other_word, &other) in words {
            if (!partial[other] || other < number) && look_alike(word, other_word) {
                alike[first + number].push(first + other);
                alike[first + other].push(first + number);
            }
        }
    }
    Ok(())
}
