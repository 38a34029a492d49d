//! A variable that may be large stays where it is, and is still moved and dropped as in a function.

use std::cell::RefCell;
use std::ops::ControlFlow::{Break, Continue};
use std::panic::{AssertUnwindSafe, catch_unwind};

use from_traces::from_traces;

thread_local!(static DROPPED: RefCell<Vec<u8>> = const { RefCell::new(Vec::new()) });

struct Buffer {
    bytes: [u8; 512],
    length: usize,
    id: u8,
}

impl Buffer {
    fn new(id: u8) -> Self {
        Buffer { bytes: [0; 512], length: 0, id }
    }

    fn add(&mut self, byte: u8) {
        self.bytes[self.length] = byte;
        self.length += 1;
    }

    fn address(&self) -> usize {
        std::ptr::from_ref(self).addr()
    }

    fn sum(self) -> u8 {
        self.bytes.iter().sum()
    }
}

impl Drop for Buffer {
    fn drop(&mut self) {
        DROPPED.with_borrow_mut(|dropped| dropped.push(self.id));
    }
}

#[from_traces(machine)]
fn lines() {
    let line: Buffer = Buffer::new(0);
    let byte: u8;

    #[op]
    fn read(input: u8) {
        byte = input;
    }

    #[op]
    fn push() -> usize {
        line.add(byte);
        line.address()
    }

    #[op]
    fn clear() {
        line.length = 0;
    }

    flow! {
        read@plain -> match byte { 0 => clear, 1 => read@escaped, _ => push };
        read@escaped -> if line.length < 512 { push } else { clear };
        unwitnessed read@escaped -> clear: "it takes a long line";
    }

    trace! { lines();
        read@plain(2); push -> _; read@plain(1); read@escaped(0); push -> _; read@plain(0); clear; read@plain(..);
    }
}

#[test]
fn every_step_finds_it_inside_the_machine() {
    let (mut machine, mut addresses) = (Box::new(Lines::new()), Vec::new());
    for byte in [2, 1, 0, 0, 3] {
        machine.resume(byte, |it| addresses.push(it));
    }
    machine.feed([1, 1, 0, 4], |it| addresses.push(it));
    machine.feed_slice(&mut &[5][..], |it| addresses.push(it));
    let start = std::ptr::from_ref(&*machine).addr();
    assert_eq!(addresses, [addresses[0]; 6]);
    assert!((start..start + size_of::<Lines>()).contains(&addresses[0]));
}

/// Adds to `kept` and to a `batch`, which a 0 hands out and a 1 abandons.
#[from_traces(machine)]
fn batches(kept: Buffer) -> u8 {
    let batch: Buffer;
    let byte: u8;

    #[op]
    fn open(input: u8) {
        batch = Buffer::new(input);
    }

    #[op]
    fn read(input: u8) {
        byte = input;
        batch.add(byte);
        kept.add(100 / (9 - byte));
    }

    #[op]
    fn close() -> u8 {
        batch.sum()
    }

    #[op]
    fn renew() {
        batch = Buffer::new(50);
    }

    flow! { read -> match byte { 0 => close, 1 => open, 2 => renew, 3 => end, _ => read }; }

    trace! { batches(Buffer::new(0)) -> 96;
        open(1); read(5); read(0); close -> 5; open(2); read(1); open(3); read(2); renew; read(3);
    }

    kept.sum() + 18
}

#[test]
fn it_is_dropped_where_a_moved_one_would_be() {
    let mut machine = Batches::new(Buffer::new(99));
    let mut drops = |input| (machine.resume(input, drop).unwrap(), DROPPED.take());
    let goes_on = |dropped: &[u8]| (Continue(()), dropped.to_vec());
    let steps = [(10, &[][..]), (5, &[]), (0, &[10]), (11, &[]), (1, &[11]), (12, &[]), (2, &[12])];
    for (input, dropped) in steps {
        assert_eq!(drops(input), goes_on(dropped), "{input}");
    }
    assert_eq!(drops(3), (Break(96), vec![99, 50]));

    let mut machine = Batches::new(Buffer::new(99));
    _ = machine.feed([10, 1, 11, 2], drop);
    assert_eq!(DROPPED.take(), [10, 11]);
    drop(machine);
    assert_eq!(DROPPED.take(), [99, 50]);
}

#[test]
fn a_panic_drops_it() {
    let mut machine = Batches::new(Buffer::new(99));
    assert!(catch_unwind(AssertUnwindSafe(|| machine.feed([10, 9], drop))).is_err());
    assert_eq!((DROPPED.take(), machine.waiting_in()), (vec![10, 99], None));
}

#[derive(Clone, Default, PartialEq)]
struct Pair {
    left: String,
    right: String,
}

/// Moves fields out and fills them again, in one step and across two.
#[from_traces(machine)]
#[derive(Clone, PartialEq)]
fn halves() {
    let both: Pair = Pair::default();
    let word: &str;

    #[op]
    #[allow(clippy::assign_op_pattern, reason = "the operator is to move the field")]
    fn read(input: &str) {
        both.left = both.left + input;
    }

    #[op]
    fn give() -> String {
        both.right
    }

    #[op]
    fn refill() {
        both.right = both.left.clone();
    }

    #[op]
    fn borrow() {
        word = &both.right;
    }

    #[op]
    fn show() -> String {
        format!("{word}/{}", both.left)
    }

    trace! { halves(); read("a"); give -> ""; refill; borrow; show -> "a/a"; read(..); }
}

#[test]
fn its_fields_can_be_moved_and_lent() {
    let (mut machine, mut outputs) = (Halves::new(), Vec::new());
    machine.feed(["a", "b"], |it| outputs.push(it));
    assert_eq!(outputs, ["", "a/a", "a", "ab/ab"]);
    assert!(machine == machine.clone() && machine != Halves::new());
}

/// Only one of its pauses holds the array.
#[from_traces(machine)]
#[derive(Clone, Copy, PartialEq)]
fn blocks() {
    let (block, at): ([u8; 3], usize);

    #[op]
    fn begin(input: u8) {
        (block, at) = ([input; 3], 1);
    }

    #[op]
    fn fill(input: u8) {
        block[at] = input;
        at += 1;
    }

    #[op]
    fn deliver() -> [u8; 3] {
        block
    }

    flow! { fill -> if at < 3 { fill } else { deliver }; }

    trace! { blocks(); begin(1); fill(2); fill(3); deliver -> [1, 2, 3]; begin(..); }
}

#[test]
fn nothing_is_left_of_it_at_a_pause_that_does_not_hold_it() {
    let (mut machine, mut outputs) = (Blocks::new(), Vec::new());
    for byte in 1..=6 {
        machine.resume(byte, |it| outputs.push(it));
    }
    assert_eq!(outputs, [[1, 2, 3], [4, 5, 6]]);
    assert!(machine == Blocks::new());
}
