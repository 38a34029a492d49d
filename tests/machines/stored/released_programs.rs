//! The machines of `released.txt`. This file builds with commit baf2f63, which wrote that one.

use std::fmt::Debug;

use from_traces::from_traces;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

pub trait Subject: Debug + Serialize + DeserializeOwned {
    /// Gives what the machine hands out and answers, as text.
    fn run(&mut self, bytes: &[u8]) -> String;
}

pub trait Visitor {
    fn visit<M: Subject>(&mut self, name: &str, new: fn() -> M, inputs: &[u8]);
}

pub fn visit_all(visitor: &mut impl Visitor) {
    visitor.visit("Packets", Packets::new, b"\x02hi\x01!\x00");
    visitor.visit("Window", || Window::new(7_u16), b"abc.");
    visitor.visit("Renamed", Renamed::new, b"ab;c");
    visitor.visit("Inbound", Inbound::new, b"ab;c");
    visitor.visit("Blocks", Blocks::new, b"abcd");
}

/// What is stored after these inputs, and what the rest give.
pub fn record<M: Subject>(mut machine: M, rest: &[u8]) -> [String; 4] {
    let bytes = postcard::to_allocvec(&machine).unwrap();
    [
        serde_json::to_string(&machine).unwrap(),
        bytes.iter().map(|byte| format!("{byte:02x}")).collect(),
        format!("{machine:?}"),
        machine.run(rest),
    ]
}

macro_rules! run {
    () => {
        fn run(&mut self, bytes: &[u8]) -> String {
            let mut outputs = Vec::new();
            let answers = bytes.iter().map(|&it| self.resume(it, |it| outputs.push(it)));
            let answers: Vec<_> = answers.collect();
            format!("{answers:?} {outputs:?}")
        }
    };
}

impl Subject for Packets {
    run!();
}

impl Subject for Window<u16> {
    run!();
}

impl Subject for Renamed {
    run!();
}

impl Subject for Inbound {
    run!();
}

impl Subject for Blocks {
    run!();
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Buffer {
    bytes: Vec<u8>,
    sum: u32,
}

impl Buffer {
    fn add(&mut self, byte: u8) {
        self.bytes.push(byte);
        self.sum += u32::from(byte);
    }
}

/// A user's type that one pause holds and one that both hold, between others, and a fixed array.
#[from_traces(machine)]
#[derive(Debug, Serialize, Deserialize)]
fn packets() -> u32 {
    let all: Buffer = Buffer::default();
    let left: u8;
    let body: Buffer;
    let parities: [u16; 2] = [0; 2];
    let r#type: String = String::new();

    #[op]
    fn length(input: u8) {
        (left, body) = (input, Buffer::default());
        r#type += "x";
    }
    #[op]
    fn payload(input: u8) {
        body.add(input);
        all.add(input);
        parities[usize::from(input % 2)] += 1;
        left -= 1;
    }
    #[op]
    fn deliver() -> Vec<u8> {
        body.bytes
    }

    flow! {
        length -> if left == 0 { end } else { payload };
        payload -> if left == 0 { deliver } else { payload };
    }

    trace! { packets() -> 6; length(2); payload(1); payload(2); deliver -> [1, 2]; length(0); }

    all.sum + u32::from(parities[1]) + r#type.len() as u32
}

#[from_traces(machine)]
#[derive(Debug, Serialize, Deserialize)]
#[serde(bound = "T: Serialize + DeserializeOwned")]
fn window<T: Clone + From<u8>>(mut last: T) -> T {
    let byte: u8;

    #[op]
    fn read(input: u8) {
        byte = input;
    }
    #[op]
    fn shift() -> T {
        std::mem::replace(&mut last, T::from(byte))
    }

    flow! { read -> if byte == b'.' { end } else { shift }; }

    trace! { window(1_u8) -> 2; read(2); shift -> 1; read(b'.'); }

    last
}

macro_rules! words {
    ($(#[$attribute:meta])* $name:ident) => {
        #[from_traces(machine)]
        #[derive(Debug, Serialize, Deserialize)]
        $(#[$attribute])*
        fn $name() {
            let this_word: Buffer = Buffer::default();
            let byte_counts: [u8; 2] = [0; 2];
            let byte: u8;

            #[op]
            fn read_byte(input: u8) {
                byte = input;
                this_word.add(byte);
                byte_counts[usize::from(byte % 2)] += 1;
            }
            #[op]
            fn deliver() -> u32 {
                std::mem::take(&mut this_word).sum
            }

            flow! { read_byte -> if byte == b';' { deliver } else { read_byte }; }

            trace! { $name(); read_byte(1); read_byte(b';'); deliver -> 60; read_byte(..); }
        }
    };
}

// The option stays with the struct.
words!(
    #[serde(rename_all = "camelCase")]
    renamed
);

// An attribute in which the letters "bound" occur reaches the enum too.
words!(
    #[serde(rename = "Inbound", rename_all = "UPPERCASE")]
    inbound
);

const BLOCK: usize = 3;

/// It is always whole, so it has no `__Finished`. Only one pause holds the array.
#[from_traces(machine)]
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
fn blocks() {
    let (block, at): ([u8; BLOCK], usize);

    #[op]
    fn begin(input: u8) {
        (block, at) = ([input; BLOCK], 1);
    }
    #[op]
    fn fill(input: u8) {
        block[at] = input;
        at += 1;
    }
    #[op]
    fn deliver() -> [u8; BLOCK] {
        block
    }

    flow! { fill -> if at < BLOCK { fill } else { deliver }; }

    trace! { blocks(); begin(1); fill(2); fill(3); deliver -> [1, 2, 3]; begin(..); }
}
