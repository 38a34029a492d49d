//! Ways out of an operation: `?` with conversions, and macros that return.

use std::error::Error;
use std::num::ParseIntError;

use from_traces::from_traces;

#[derive(Debug, PartialEq)]
enum Fault {
    Number,
    Large(u32),
}

impl From<ParseIntError> for Fault {
    fn from(_: ParseIntError) -> Self {
        Self::Number
    }
}

macro_rules! bail {
    ($error:expr) => {
        return Err($error.into())
    };
}

macro_rules! ensure {
    ($test:expr, $error:expr) => {
        if !$test {
            bail!($error);
        }
    };
}

#[from_traces]
fn total(words: &[&str]) -> Result<u32, Fault> {
    let (sum, at): (u32, usize) = (0, 0);
    #[op]
    fn add() {
        sum += words[at].parse::<u32>()?;
        ensure!(sum < 100, Fault::Large(sum));
        at += 1;
    }
    flow! { add -> add if at < words.len(); }
    trace! { total(&["1", "2"]) -> Ok(3); add sum = 1; add sum = 3; }
    trace! { total(&["1", "x"]) -> Err(Fault::Number); add sum = 1; add; }
    trace! { total(&["100"]) -> Err(Fault::Large(100)); add; }
    Ok(sum)
}

#[from_traces]
fn small(text: &str) -> Result<u8, Box<dyn Error + Send + Sync>> {
    let value: u8;
    #[op]
    fn parse() {
        value = text.parse()?;
    }
    #[op]
    fn refuse() {
        bail!(format!("{value} is large"));
    }
    flow! { parse -> refuse if value > 9; }
    trace! { small("7").ok() -> Some(7); parse value = 7; }
    trace! { small("x").is_err() -> true; parse; }
    trace! { small("10").unwrap_err().to_string() -> "10 is large"; parse value = 10; refuse; }
    Ok(value)
}

#[from_traces]
fn shown(n: u8) -> Box<dyn std::fmt::Display> {
    let half: u8 = n;
    #[op]
    fn halve() {
        half /= 2;
        if half == 0 {
            return Box::new("none");
        }
    }
    trace! { shown(4).to_string() -> "2"; halve half = 2; }
    trace! { shown(1).to_string() -> "none"; halve half = 0; }
    Box::new(half)
}

#[from_traces]
fn copy(input: &mut impl std::io::Read, output: &mut Vec<u8>) -> std::io::Result<()> {
    let byte = [0];
    let count: usize;
    #[op]
    fn read() {
        count = input.read(&mut byte)?;
        output.extend(&byte[..count]);
    }
    flow! { read -> read if count > 0; }
    trace! { copy(&mut &b"a"[..], &mut vec![]).is_ok() -> true; read output = b"a", count = 1; read count = 0; }
    Ok(())
}

#[from_traces]
fn nested(text: &str, out: &mut String) -> Option<()> {
    let size: usize = 0;
    #[op]
    fn show() {
        size = text.len();
        *out = format!("{:1}", text.chars().next()?);
        let Some("b") = text.get(1..2) else { return None };
    }
    trace! { nested("ab", &mut String::new()) -> Some(()); show out = "a", size = 2; }
    trace! { nested("a", &mut String::new()) -> None; show size = 1; }
    trace! { nested("", &mut String::new()) -> None; show; }
    Some(())
}

#[test]
fn errors_reach_the_caller() {
    assert_eq!(total(&["99", "2"]), Err(Fault::Large(101)));
    assert_eq!(small("99").unwrap_err().to_string(), "99 is large");
    assert_eq!(shown(0).to_string(), "none");
    assert!(copy(&mut std::io::empty(), &mut Vec::new()).is_ok());
    assert_eq!(nested("", &mut String::new()), None);
}
