//! Where `feed_slice` stops, and what it leaves.

use std::ops::ControlFlow::{Break, Continue};
use std::panic::{AssertUnwindSafe, catch_unwind};

use from_traces::{ResumeError, from_traces};

/// Hands out each digit twice, up to a full stop.
#[from_traces(machine)]
fn echo() -> usize {
    let count: usize = 0;
    let byte: u8;

    #[op]
    fn read(input: u8) {
        assert_ne!(input, b'!');
        (byte, count) = (input, count + 1);
    }

    #[op]
    fn say() -> u8 {
        byte
    }

    flow! {
        read -> match byte { b'.' => end, b'0'..=b'9' => say@first, _ => read };
    }

    trace! { echo() -> 3; read(b'a'); read(b'1'); say@first -> b'1'; say@again -> b'1'; read(b'.'); }

    count
}

#[test]
fn it_takes_the_whole_slice_unless_it_is_stopped() {
    let (mut inputs, mut outputs) = (&b"a1b2c"[..], Vec::new());
    assert_eq!(Echo::new().feed_slice(&mut inputs, |it| outputs.push(it)), Ok(Continue(())));
    assert_eq!((inputs, &outputs[..]), (&b""[..], &b"1122"[..]));
}

#[test]
fn after_a_break_it_runs_to_the_next_pause() {
    let (mut echo, mut inputs, mut outputs) = (Echo::new(), &b"a1b2c"[..], Vec::new());
    for rest in [&b"b2c"[..], b"c", b""] {
        let answer = echo.feed_slice(&mut inputs, |it| {
            outputs.push(it);
            Break(())
        });
        assert_eq!((answer, inputs), (Ok(Continue(())), rest));
    }
    assert_eq!(outputs, b"1122");
}

#[test]
fn it_leaves_what_follows_the_end() {
    let (mut echo, mut inputs) = (Echo::new(), &b"ab.next"[..]);
    assert_eq!(echo.feed_slice(&mut inputs, |_| unreachable!()), Ok(Break(3)));
    assert_eq!(echo.feed_slice(&mut inputs, |_| Continue(())), Err(ResumeError::Finished));
    assert_eq!(inputs, b"next");
}

#[test]
fn a_panic_leaves_what_follows_its_input() {
    let mut inputs = &b"ab!cd"[..];
    assert!(catch_unwind(AssertUnwindSafe(|| Echo::new().feed_slice(&mut inputs, drop))).is_err());
    assert_eq!(inputs, b"cd");
}

#[from_traces(machine)]
fn pairs() {
    let key: char;

    #[op]
    fn name(input: char) {
        key = input;
    }

    #[op]
    fn value(input: &str) -> String {
        format!("{key}={input}")
    }

    trace! { pairs(); name('a'); value("1") -> "a=1"; name(..); }
}

#[test]
fn a_refused_input_is_not_taken() {
    use PairsInput::{Name, Value};
    let (mut inputs, mut outputs) =
        (&[Name('a'), Value("1"), Value("2"), Name('b')][..], Vec::new());
    let answer = Pairs::new().feed_slice(&mut inputs, |it| outputs.push(it));
    assert_eq!((answer, outputs), (Err(ResumeError::WrongInput), vec!["a=1".to_owned()]));
    assert_eq!(inputs, [Value("2"), Name('b')]);
}
