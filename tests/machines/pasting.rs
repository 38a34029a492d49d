//! An operation means the same in each method of a machine.

use std::ops::ControlFlow::{Break, Continue};
use std::rc::Rc;
use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::Relaxed;

use from_traces::{ResumeError, from_traces};

macro_rules! require {
    ($condition:expr, $error:expr) => {
        if !$condition {
            return Err($error.into());
        }
    };
}

#[from_traces(machine, explore = false)]
fn total(limit: u8) -> Result<String, Box<str>> {
    let sum: u8 = 0;
    #[op]
    fn check() {
        require!(limit > 0, "no room");
    }
    #[op]
    fn add(input: u8) -> String {
        require!(input <= limit, "too large");
        format!("{}", {
            sum = sum.checked_add(input).ok_or("overflow")?;
            sum
        })
    }
    flow! { add -> add if sum != 7; }
    trace! { total(0) -> Err("no room".into()); check; }
    trace! { total(9) -> Ok("7".to_owned()); check; add(3) -> "3"; add(4) -> "7"; }
    Ok(sum.to_string())
}

#[test]
fn a_return_from_a_macro_finishes_the_machine() {
    assert_eq!(Total::start(0).break_value(), Some(Err("no room".into())));
    for (last, error) in [(201, "too large"), (200, "overflow")] {
        let (mut machine, mut sums) = (Total::start(200).continue_value().unwrap(), Vec::new());
        assert_eq!(machine.feed([50, 50], |sum| sums.push(sum)), Ok(Continue(())));
        assert_eq!(machine.resume(last, |sum| sums.push(sum)), Ok(Break(Err(error.into()))));
        assert_eq!(machine.resume(1, |sum| sums.push(sum)), Err(ResumeError::Finished));
        assert_eq!(sums, ["50", "100"]);
    }
}

macro_rules! ticket {
    () => {{
        static COUNT: AtomicU32 = AtomicU32::new(0);
        COUNT.fetch_add(1, Relaxed)
    }};
}

#[from_traces(machine, explore = false)]
fn hidden() {
    #[op]
    fn draw(_: ()) -> u32 {
        ticket!()
    }
    trace! { hidden(); draw(()) -> _; draw(..); }
}

#[from_traces(machine, explore = false)]
fn written() {
    #[op]
    fn wait(_: ()) {}
    #[op]
    fn draw() -> u32 {
        static COUNT: AtomicU32 = AtomicU32::new(0);
        COUNT.fetch_add(1, Relaxed)
    }
    trace! { written(); draw -> _; wait(()); draw -> _; wait(..); }
}

#[from_traces(machine, explore = false)]
fn in_helper() {
    fn next() -> u32 {
        static COUNT: AtomicU32 = AtomicU32::new(0);
        COUNT.fetch_add(1, Relaxed)
    }
    #[op]
    fn draw(_: ()) -> u32 {
        static COUNT: AtomicU32 = AtomicU32::new(0);
        next() + COUNT.load(Relaxed)
    }
    trace! { in_helper(); draw(()) -> _; draw(..); }
}

#[test]
fn all_methods_share_a_static() {
    let mut drawn = [Vec::new(), Vec::new(), Vec::new()];
    let (mut hidden, mut in_helper) = (Hidden::new(), InHelper::new());
    hidden.resume((), |it| drawn[0].push(it));
    hidden.feed([(), ()], |it| drawn[0].push(it));
    let mut written = Written::new(|it| drawn[1].push(it));
    written.resume((), |it| drawn[1].push(it));
    written.feed([()], |it| drawn[1].push(it));
    in_helper.feed([(), ()], |it| drawn[2].push(it));
    in_helper.resume((), |it| drawn[2].push(it));
    assert_eq!(drawn, [[0, 1, 2]; 3]);
}

#[from_traces(machine, explore = false)]
fn sharer(token: Rc<()>) {
    let copy: Rc<()>;
    let wanted: bool;
    #[op]
    fn count(input: bool) -> usize {
        wanted = input;
        Rc::strong_count(&token)
    }
    #[op]
    fn share() {
        copy = token.clone();
        assert!(Rc::ptr_eq(&copy, &token));
    }
    flow! { count -> if wanted { share } else { count }; }
    trace! { sharer(Rc::new(())); count(false) -> 1; count(true) -> 1; share; count(..); }
}

#[test]
fn feed_drops_at_each_pause_what_resume_drops() {
    let (inputs, mut fed, mut resumed) = ([true, false, true, true], Vec::new(), Vec::new());
    Sharer::new(Rc::new(())).feed(inputs, |count| fed.push(count));
    let mut sharer = Sharer::new(Rc::new(()));
    for input in inputs {
        sharer.resume(input, |count| resumed.push(count));
    }
    assert_eq!([fed, resumed], [[1; 4]; 2]);
}

#[deprecated]
fn old(n: u32) -> u32 {
    n
}

#[deny(warnings)]
#[from_traces(machine)]
#[expect(deprecated)]
fn expectant() {
    #[op]
    fn skip(#[allow(unused_variables)] byte: u8) -> u32 {
        old(1)
    }
    trace! { expectant(); skip(0) -> 1; skip(..); }
}

#[test]
fn lint_levels_reach_the_operations_and_their_inputs() {
    Expectant::new().resume(0, |output| assert_eq!(output, 1));
}
