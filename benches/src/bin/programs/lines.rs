//! Collects lines in a `Vec`, up to a limit, and adds up their lengths and last bytes.

use std::hint::black_box;

use from_traces::from_traces;

use crate::case::{BY_HAND, Case, FEED_SLICE, TEXT_SIZE, Way};
use crate::random::Random;

const LIMIT: usize = 512;
const CHUNK: usize = 4096;

#[from_traces(machine)]
fn lines(limit: usize) {
    let line: Vec<u8> = Vec::new();
    let byte: u8;

    #[op]
    fn read(input: u8) {
        byte = input;
    }

    #[op]
    fn push() {
        line.push(byte);
    }

    #[op]
    fn deliver() -> &[u8] {
        &line
    }

    #[op]
    fn clear() {
        line.clear();
    }

    flow! { read -> if byte == b'\n' { deliver } else if line.len() < limit { push } else { read }; }

    trace! { lines(1); read(b'a'); push; read(b'b'); read(b'\n'); deliver -> b"a"; clear; read(..); }
}

fn weight(line: &[u8]) -> usize {
    line.len() + line.last().map_or(0, |&byte| usize::from(byte))
}

fn in_slices(text: &[u8]) -> usize {
    let (mut machine, mut total) = (Lines::new(black_box(LIMIT)), 0);
    for mut chunk in text.chunks(CHUNK) {
        machine.feed_slice(&mut chunk, |line| total += weight(line));
    }
    total
}

fn by_hand(text: &[u8]) -> usize {
    let (limit, mut line, mut total) = (black_box(LIMIT), Vec::new(), 0);
    for &byte in text {
        if byte == b'\n' {
            total += weight(&line);
            line.clear();
        } else if line.len() < limit {
            line.push(byte);
        }
    }
    total
}

type Total = fn(&[u8]) -> usize;

const WAYS: &[Way<Total>] = &[(BY_HAND, by_hand), (FEED_SLICE, in_slices)];

pub fn case(name: &'static str, mean: usize) -> Case {
    let (random, mut text) = (&mut Random(4), Vec::new());
    while text.len() < TEXT_SIZE {
        text.extend(random.run(mean));
        text.push(b'\n');
    }
    Case::new(name, WAYS, move |total| total(&text))
}
