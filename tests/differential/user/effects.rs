//! What the generated programs call. Every effect goes to one log, in order.

use std::fmt;
use std::sync::Mutex;

struct Run {
    number: u32,
    inputs: u32,
    log: String,
}

static RUN: Mutex<Run> = Mutex::new(Run { number: 0, inputs: 0, log: String::new() });

pub fn logged() -> String {
    RUN.lock().unwrap().log.clone()
}

fn write(kind: char, value: u32) {
    RUN.lock().unwrap().log += &format!("{kind}{value} ");
}

/// Logs `value`, and mixes it into `n`.
pub fn note(n: u32, value: u32) -> u32 {
    write('n', value);
    (n * 31 + value + 7) % 1009
}

/// Logs its drop. The id 0 is the oracle's mark for a variable with no value.
#[derive(Debug, Default)]
pub struct Noisy(pub u32);

impl Noisy {
    pub fn id(&self) -> u32 {
        assert_ne!(self.0, 0, "the generator has let a variable be read that has no value");
        self.0
    }
}

impl Drop for Noisy {
    fn drop(&mut self) {
        if self.0 != 0 {
            write('d', self.0);
        }
    }
}

pub type Input = (Noisy, Noisy);

pub fn input(index: u32) -> Input {
    (Noisy(700 + index), Noisy(800 + index))
}

pub fn next_input() -> Input {
    let mut run = RUN.lock().unwrap();
    run.inputs += 1;
    input(run.inputs - 1)
}

/// For a `static`. It counts from 0 in each run, whichever runs share a process.
pub struct Counter(Mutex<(u32, u32)>);

impl Counter {
    pub const fn new() -> Counter {
        Counter(Mutex::new((0, 0)))
    }

    pub fn bump(&self) -> u32 {
        let (run, mut last) = (RUN.lock().unwrap().number, self.0.lock().unwrap());
        *last = (run, if last.0 == run { last.1 + 1 } else { 0 });
        last.1
    }
}

/// A variable that equals the log so far, so that a cell holds the probe to it.
pub struct Log;

impl Log {
    pub fn begin() -> Log {
        let mut run = RUN.lock().unwrap();
        *run = Run { number: run.number + 1, inputs: 0, log: String::new() };
        Log
    }

    pub fn end(&self, n: u32) -> Answer {
        Ok(Sum(n))
    }
}

impl PartialEq<&str> for Log {
    fn eq(&self, expected: &&str) -> bool {
        logged() == *expected
    }
}

/// Messages cut a value short, and a difference is at the end.
impl fmt::Debug for Log {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let log = logged();
        log[log.len().saturating_sub(150)..].fmt(f)
    }
}

pub struct Sum(pub u32);

impl fmt::Debug for Sum {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} after {Log:?}", self.0)
    }
}

pub type Answer = Result<Sum, Sum>;

/// The whole log of a run that is over, and its result.
pub fn outcome(answer: &Answer) -> String {
    format!("{}{:?}", logged(), answer.as_ref().map(|it| it.0).map_err(|it| it.0))
}

/// An [`outcome`], as the result in a trace.
#[derive(Debug)]
pub struct Ends(pub &'static str);

impl PartialEq<Ends> for Answer {
    fn eq(&self, expected: &Ends) -> bool {
        outcome(self) == expected.0
    }
}

pub fn check(n: u32) -> Result<u32, Sum> {
    if n % 7 == 0 { Err(Sum(n)) } else { Ok(n % 10) }
}

/// Predicates read these two, and operations shadow them.
pub const LIMIT: u32 = 3;

pub fn scale(n: u32) -> u32 {
    n % 8
}

pub mod other {
    pub const LIMIT: u32 = 100;

    pub fn scale(_: u32) -> u32 {
        50
    }
}

macro_rules! return_if {
    ($condition:expr, $value:expr) => {
        if $condition {
            return $value;
        }
    };
}

macro_rules! attempt {
    ($result:expr) => {
        $result?
    };
}

macro_rules! count {
    () => {{
        static CALLS: Counter = Counter::new();
        CALLS.bump()
    }};
}

/// Its local lives to the end of the block around the call.
macro_rules! hold {
    ($value:expr) => {
        let _held = $value;
    };
}
