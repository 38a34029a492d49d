//! Programs of many shapes. `pasting` puts recordings where a comment asks for more.
#![warn(clippy::pedantic)]

use std::cmp::Ordering::{self, Less};
use std::collections::BTreeMap;
use std::num::ParseIntError;

use from_traces::from_traces;
use from_traces::inspect::Literal;

/// It lacks the trace for `b = 0`.
#[from_traces(inspect, explore = false)]
pub fn gcd(mut a: u64, mut b: u64) -> u64 {
    #[op]
    fn step() {
        (a, b) = (b, a % b);
    }
    #[pred]
    fn done() -> bool {
        b == 0
    }
    trace! { gcd(12, 18) -> 6; step; step; step; }
    // More of gcd.
    a
}

#[from_traces(inspect)]
pub fn largest<T: PartialOrd + Copy>(mut items: &[T]) -> Option<T> {
    let best: Option<T> = None;
    #[op]
    fn take() {
        best = Some(items[0]);
    }
    #[op]
    fn advance() {
        items = &items[1..];
    }
    flow! {
        start | advance ->
            if items.is_empty() { end } else if best.is_none_or(|it| it < items[0]) { take } else { advance };
        unwitnessed start -> end: "too dull";
        unwitnessed start -> advance: "there is no best yet";
    }
    trace! { largest(&[1, 2, 0]) -> Some(2); take; advance; take; advance; advance; }
    // More of largest.
    best
}

/// Odd numbers count down for ever.
#[from_traces(inspect)]
pub fn halve(mut n: i32) -> Vec<i32> {
    let seen: Vec<i32> = Vec::new();
    #[op]
    fn lower() {
        seen.push(n);
        n -= 2;
    }
    flow! { start | lower@1 -> lower@1 if n != 0; }
    trace! { halve(0) -> []; }
    trace! { halve(4) -> [4, 2]; lower@1; lower@1; }
    // More of halve.
    seen
}

#[derive(Debug, PartialEq)]
pub struct Tank {
    pub level: u32,
}

impl Literal for Tank {}

impl Tank {
    #[from_traces(inspect)]
    pub fn pour(&mut self, (amount, _): (u32, bool)) -> &mut u32 {
        #[op]
        fn add() {
            self.level += amount;
        }
        trace! { *Tank { level: 1 }.pour((2, true)) -> 3; add self.level = 3; }
        // More of pour.
        &mut self.level
    }
}

#[from_traces(inspect)]
mod draining {
    use super::Tank;

    impl Iterator for Tank {
        type Item = u32;

        #[program]
        fn next(&mut self) -> Option<Self::Item> {
            #[op]
            fn drain() {
                self.level = self.level.checked_sub(1)?;
            }
            trace! { Tank { level: 1 }.next() -> Some(0); drain; }
            // More of next.
            Some(self.level)
        }
    }
}
pub use draining::NextRuns;

#[from_traces(inspect)]
pub fn sum(text: &str) -> Result<i8, ParseIntError> {
    let words = text.split_whitespace().peekable();
    let total = 0;
    #[op]
    fn add() {
        total += words.next().unwrap_or_default().parse::<i8>()?;
    }
    flow! { add -> add if words.clone().next().is_some(); }
    trace! { sum("1 2") -> Ok(3); add; add; }
    // More of sum.
    Ok(total)
}

#[from_traces(inspect)]
pub fn join(mut words: Vec<String>, glue: char) -> String {
    let word: String;
    let (kept, text): (Vec<String>, String) = (Vec::new(), String::new());
    #[op]
    fn pop() {
        word = words.remove(0);
    }
    #[op]
    fn append() {
        text.extend([glue].into_iter().chain(word.chars()));
        kept.push(word);
    }
    flow! { append -> pop if !words.is_empty(); }
    trace! { join(vec!["a".into(), "b".into()], '-') -> "-a-b"; pop; append; pop; append; }
    // More of join.
    text
}

/// It names `Less` and `Ordering`, and no other variant.
#[from_traces(inspect)]
#[allow(clippy::unnecessary_wraps, reason = "a recording has to spell a nested variant")]
pub fn strip(mut text: &[u8], copy: &mut [u8], mut tail: Vec<u8>) -> Option<Ordering> {
    let (pair, order): ([u8; 2], Ordering);
    #[op]
    fn cut() {
        (pair, text) = ([text[0], text[1]], &text[2..]);
        copy.copy_from_slice(&pair);
        tail.extend(text);
        order = pair[0].cmp(&pair[1]);
    }
    trace! { strip(b"ab", &mut [0, 0], vec![]) -> Some(Less); cut; }
    // More of strip.
    Some(order)
}

pub struct Opaque(pub u8);

/// The element type of `found` is not known before the first step.
#[from_traces(inspect)]
pub fn hoard(count: u8, make: impl Fn(u8) -> Opaque) -> impl Iterator<Item = Opaque> {
    let found = Vec::new();
    let made: u8 = 0;
    #[op]
    fn add() {
        found.push(make(made));
        made += 1;
    }
    flow! { add -> add if made < count; }
    trace! { hoard(2, Opaque).count() -> 2; add; add; }
    found.into_iter()
}

#[from_traces(inspect)]
pub async fn share(parts: &BTreeMap<u8, (f64, Option<Box<u8>>)>) -> f64 {
    let ratio: f64;
    #[op]
    fn divide() {
        ratio = async { parts[&0].0 / parts[&1].0 }.await;
    }
    trace! { share(&[(0, (1.0, None)), (1, (2.0, None))].into()) -> 0.5; divide; }
    // More of share.
    ratio
}

#[from_traces(machine, inspect)]
pub fn shop(mut stock: u8) -> bool {
    let (name, paid): (String, u32);
    #[op]
    fn order(wanted: &str) {
        name = wanted.to_owned();
    }
    #[op]
    fn pay(coins: u32) -> u32 {
        paid = coins.min(3);
        coins - paid
    }
    #[op]
    fn deliver() -> String {
        stock -= 1;
        name
    }
    flow! { deliver -> order if stock > 0; }
    trace! { shop(2) -> true;
        order("a"); pay(3) -> 0; deliver -> "a"; order("b"); pay(4) -> 1; deliver -> "b";
    }
    // More of shop.
    paid == 3
}

#[from_traces(machine, inspect)]
pub fn till() {
    let price: u32;
    #[op]
    fn read(input: u32) {
        price = input;
    }
    #[op]
    fn charge() -> u32 {
        price
    }
    flow! {
        read -> if price > 0 { charge } else { read };
        unwitnessed read -> read: "nothing happens";
    }
    trace! { till(); read(1); charge -> 1; read(..); }
    // More of till.
}

#[from_traces(machine, inspect)]
pub fn fields() {
    #[op]
    fn split(line: &str, output: impl FnMut(&[u8])) {
        line.split_terminator(',').map(str::as_bytes).for_each(output);
    }
    trace! { fields(); split("a") -> [b"a"]; split(..); }
    // More of fields.
}
