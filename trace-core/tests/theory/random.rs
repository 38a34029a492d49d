//! Seeded random programs and their runs.

use trace_core::coloring::{Line, Run};
use trace_core::logic::Formula;
use trace_core::program::Program;

/// SplitMix64, so that the cases never change with a dependency.
pub struct Random(pub u64);

impl Random {
    pub fn below(&mut self, limit: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let z = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let z = (z ^ (z >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((z ^ (z >> 31)) % limit as u64) as usize
    }

    pub fn one_in(&mut self, odds: usize) -> bool {
        self.below(odds) == 0
    }
}

/// 120 runs, of about 1,000 lines in all, of a random program with 10 states.
///
/// Each state tests up to `tests` predicates, and every predicate is a coin toss at every line.
pub fn planted(
    random: &mut Random,
    operations: usize,
    predicates: usize,
    tests: usize,
) -> Vec<Run> {
    loop {
        let mut state = |state: usize| {
            let tested: Vec<usize> = (0..tests).map(|_| random.below(predicates)).collect();
            let mut target = |_| (state == 0 || !random.one_in(7)).then(|| 1 + random.below(9));
            (tested, (0..1 << tests).map(&mut target).collect::<Vec<_>>())
        };
        let program: Vec<_> = (0..10).map(&mut state).collect();
        let mut visits = [0; 10];
        let mut run = |_| {
            let (mut lines, mut at) = (Vec::new(), Some(0));
            while let Some(state) = at.filter(|_| lines.len() < 100) {
                visits[state] += 1;
                let word: Vec<_> = (0..predicates).map(|_| Some(random.one_in(2))).collect();
                let (tested, targets) = &program[state];
                let leaf =
                    tested.iter().fold(0, |leaf, &p| 2 * leaf + usize::from(word[p].unwrap()));
                at = targets[leaf];
                lines.push(Line { operation: state % operations, label: None, word });
            }
            Run { lines, ends: at.is_none() }
        };
        let runs: Vec<Run> = (0..120).map(&mut run).collect();
        if (900..1100).contains(&visits.iter().sum()) && visits.iter().all(|&count| count >= 20) {
            return runs;
        }
    }
}

/// 120 words, of about 1,000 lines in all, that a random automaton with 7 states accepts or rejects.
pub fn automaton(random: &mut Random) -> Vec<Run> {
    let next: Vec<[usize; 2]> = (0..7)
        .map(|state| {
            let (onward, any) = ((state + 1) % 7, random.below(7));
            if random.one_in(2) { [onward, any] } else { [any, onward] }
        })
        .collect();
    let verdicts: Vec<usize> =
        (0..7).map(|s| 1 + if s < 2 { s } else { random.below(2) }).collect();
    let line = |operation, word: &[bool]| Line {
        operation,
        label: None,
        word: word.iter().copied().map(Some).collect(),
    };
    let run = |_| {
        let (mut lines, mut state) = (vec![line(0, &[])], 0);
        for _ in 0..3 + random.below(6) {
            let letter = random.below(2);
            lines.push(line(0, &[false, letter == 1]));
            state = next[state][letter];
        }
        lines.extend([line(0, &[true, false]), line(verdicts[state], &[])]);
        Run { lines, ends: true }
    };
    (0..120).map(run).collect()
}

pub const WORDS: [[bool; 2]; 4] = [[false, false], [false, true], [true, false], [true, true]];

/// A program over two predicates as a plain table, so that tests need not trust [`Program`].
#[derive(Clone)]
pub struct Table {
    pub operations: Vec<usize>,
    /// By state, and index into [`WORDS`].
    pub next: Vec<[Option<usize>; 4]>,
}

impl Table {
    pub fn new(random: &mut Random, operations: usize) -> Self {
        let states = 2 + random.below(4);
        let operations = (0..states).map(|_| random.below(operations)).collect();
        let row = |_| WORDS.map(|_| (!random.one_in(4)).then(|| 1 + random.below(states - 1)));
        Self { operations, next: (0..states).map(row).collect() }
    }

    pub fn program(&self) -> Program {
        let mut program = Program::new();
        for &operation in &self.operations[1..] {
            program.add_state(operation);
        }
        for (from, row) in self.next.iter().enumerate() {
            for (&to, [p, q]) in row.iter().zip(WORDS) {
                let Some(to) = to else { continue };
                let guard = Formula::All(vec![Formula::literal(0, p), Formula::literal(1, q)]);
                program.add_edge(from, to, guard);
            }
        }
        program
    }
}
