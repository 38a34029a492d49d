//! Counts the fields of a CSV text: each ends at a comma or a line break outside quotes.

mod machine;
mod peers;
mod scanners;

use from_traces::from_traces;

use crate::case::{BY_HAND, Case, FEED_SLICE, LOOP_MATCH, MACHINE, TEXT_SIZE, TRACED, Way, agreed};
use crate::random::Random;

type Count = fn(&[u8]) -> usize;

const WHOLE: &[Way<Count>] = &[
    (TRACED, traced),
    (BY_HAND, by_hand),
    (LOOP_MATCH, whole::<Matching>),
    (MACHINE, machine::in_chunks),
    (FEED_SLICE, machine::in_slices),
    ("memchr", scanners::with_memchr),
    ("statig", whole::<peers::Statig>),
    ("smlang, events", whole::<peers::SmlangEvents>),
    ("smlang, guards", whole::<peers::SmlangGuards>),
    ("rust-fsm, macro", whole::<peers::FsmMacro>),
    ("rust-fsm, trait", whole::<peers::FsmTrait>),
];

/// These agree with the others only on a well-formed text.
const PARSERS: &[Way<Count>] =
    &[("logos", scanners::with_logos), ("csv-core", scanners::with_csv_core)];

const BYTEWISE: &[Way<Count>] = &[
    (BY_HAND, bytewise::<Matching>),
    (MACHINE, bytewise::<machine::Machine>),
    ("statig", bytewise::<peers::Statig>),
    ("smlang, events", bytewise::<peers::SmlangEvents>),
    ("smlang, guards", bytewise::<peers::SmlangGuards>),
    ("rust-fsm, macro", bytewise::<peers::FsmMacro>),
    ("rust-fsm, trait", bytewise::<peers::FsmTrait>),
];

#[from_traces]
fn traced(text: &[u8]) -> usize {
    let (at, fields): (usize, usize) = (0, 0);

    #[op]
    fn skip() {
        at += 1;
    }

    #[op]
    fn separator() {
        (at, fields) = (at + 1, fields + 1);
    }

    flow! {
        start | separator | skip@closing -> match text.get(at) {
            None => end,
            Some(b',' | b'\n') => separator,
            Some(b'"') => skip@quoted,
            Some(_) => skip@plain,
        };
        skip@plain -> match text.get(at) {
            None => end,
            Some(b',' | b'\n') => separator,
            Some(_) => skip@plain,
        };
        skip@quoted -> match text.get(at) {
            None => end,
            Some(b'"') => skip@closing,
            Some(_) => skip@quoted,
        };
    }

    trace! { traced(b"") -> 0; }
    trace! { traced(b"a\",\n") -> 2; skip@plain; skip@plain; separator; separator; }
    trace! { traced(b",a") -> 1; separator; skip@plain; }
    trace! { traced(br#"",""#) -> 0; skip@quoted; skip@quoted; skip@closing; }
    trace! { traced(br#""",""#) -> 1; skip@quoted; skip@closing; separator; skip@quoted; }
    trace! { traced(br#"""""a"#) -> 0;
        skip@quoted; skip@closing; skip@quoted; skip@closing; skip@plain;
    }

    fields
}

fn by_hand(text: &[u8]) -> usize {
    let (mut bytes, mut fields) = (text.iter(), 0);
    while let Some(byte) = bytes.next() {
        match byte {
            b',' | b'\n' => fields += 1,
            b'"' => _ = bytes.find(|&&byte| byte == b'"'),
            _ => fields += usize::from(bytes.any(|byte| matches!(byte, b',' | b'\n'))),
        }
    }
    fields
}

/// A field counter that is handed its bytes.
pub trait Counter {
    fn new() -> Self;
    fn feed(&mut self, byte: u8);
    fn fields(&self) -> usize;
}

/// The compiler sees the loop, and may keep the state in registers or thread its jumps.
fn whole<C: Counter>(text: &[u8]) -> usize {
    let mut counter = C::new();
    text.iter().for_each(|&byte| counter.feed(byte));
    counter.fields()
}

/// Each byte arrives by a call of its own, as from an interrupt, so the state lives in memory.
fn bytewise<C: Counter>(text: &[u8]) -> usize {
    let feed = std::hint::black_box(C::feed as fn(&mut C, u8));
    let mut counter = C::new();
    text.iter().for_each(|&byte| feed(&mut counter, byte));
    counter.fields()
}

#[derive(Clone, Copy)]
pub enum State {
    Between,
    Plain,
    Quoted,
}

struct Matching {
    state: State,
    fields: usize,
}

impl Counter for Matching {
    fn new() -> Self {
        Matching { state: State::Between, fields: 0 }
    }

    #[inline]
    fn feed(&mut self, byte: u8) {
        self.state = match (self.state, byte) {
            (State::Between | State::Plain, b',' | b'\n') => {
                self.fields += 1;
                State::Between
            }
            (State::Between, b'"') => State::Quoted,
            (State::Between | State::Plain, _) => State::Plain,
            (State::Quoted, b'"') => State::Between,
            (State::Quoted, _) => State::Quoted,
        };
    }

    fn fields(&self) -> usize {
        self.fields
    }
}

pub fn check() {
    let random = &mut Random(1);
    for _ in 0..20_000 {
        let text = random.some(b"a,\n\"", 12);
        agreed(&[WHOLE, BYTEWISE].concat(), &text, |count| count(&text));
    }
    for words in [SHORT, LONG] {
        let (text, fields) = table(words);
        assert_eq!(traced(&text), fields);
    }
}

pub fn whole_case() -> Case {
    let text = table(SHORT).0;
    Case::new("CSV fields", WHOLE, move |count| count(&text))
}

pub fn long_case() -> Case {
    let text = table(LONG).0;
    Case::new("CSV fields, long", WHOLE, move |count| count(&text))
}

/// Plain fields of this `mean` length.
pub fn runs_case(name: &'static str, mean: usize) -> Case {
    let (random, mut text) = (&mut Random(3), Vec::new());
    while text.len() < TEXT_SIZE {
        text.extend(random.run(mean));
        text.push(b',');
    }
    let ways = WHOLE.iter().chain(PARSERS).filter(|way| way.0 != TRACED && way.0 != LOOP_MATCH);
    Case::new(name, &Vec::from_iter(ways.copied()), move |count| count(&text))
}

pub fn bytewise_case() -> Case {
    let text = table(SHORT).0;
    Case::new("CSV fields, byte by byte", BYTEWISE, move |count| count(&text))
}

/// The most words in half a remark. With few, the time goes to mispredicting where fields end.
const SHORT: usize = 6;
const LONG: usize = 120;

/// Rows of numbers, words and quoted remarks, and how many fields they have.
fn table(words: usize) -> (Vec<u8>, usize) {
    let (random, mut text, mut fields) = (&mut Random(2), String::new(), 0);
    while text.len() < TEXT_SIZE {
        let remark = match random.below(4) {
            0 => String::new(),
            1 => format!("\"{} \"\"{}\"\"\"", random.words(words), random.word()),
            _ => format!("\"{}, {}\"", random.words(words), random.words(words)),
        };
        let (id, name, price) = (fields / 5, random.words(3), random.below(100_000));
        text += &format!("{id},{name},{},{price},{remark}\n", random.word());
        fields += 5;
    }
    (text.into(), fields)
}
