//! Gives a machine the same random bytes in every way, and holds it to a plain loop.

use std::collections::BTreeSet;
use std::fmt::Debug;
use std::ops::ControlFlow::{self, Break, Continue};
use std::panic::{self, AssertUnwindSafe, catch_unwind};

use from_traces::ResumeError;

pub const QUOTE: u8 = b'"';
const INPUTS: u64 = 150;

macro_rules! compare {
    ($machine:ty, $plain:ident) => {
        compare(module_path!(), $plain, <$machine>::new, |machine, way, bytes, output| match way {
            Way::Resume => machine.resume(bytes[0], |it| drop(output(it))).result(),
            Way::Feed => machine.feed(*bytes, |it| drop(output(it))).result(),
            Way::FeedSlice => machine.feed_slice(bytes, |it| drop(output(it))).result(),
            Way::FeedSliceWithStops => machine.feed_slice(bytes, output).result(),
        })
    };
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Way {
    Resume,
    Feed,
    FeedSlice,
    FeedSliceWithStops,
}

/// What a machine's methods return.
pub trait Answer {
    fn result(self) -> Option<String>;
}

impl Answer for () {
    fn result(self) -> Option<String> {
        None
    }
}

impl Answer for Result<ControlFlow<String>, ResumeError> {
    fn result(self) -> Option<String> {
        self.unwrap().break_value()
    }
}

/// Why a call returns.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Reason {
    Cut,
    Stopped,
    Finished(String),
    Panicked,
}

impl Reason {
    fn of(call: impl FnOnce() -> Option<String>) -> Reason {
        panic::set_hook(Box::new(|_| {}));
        let result = catch_unwind(AssertUnwindSafe(call));
        drop(panic::take_hook());
        result.map_or(Reason::Panicked, |it| it.map_or(Reason::Cut, Reason::Finished))
    }
}

pub struct PlainRun<'a> {
    bytes: &'a [u8],
    /// For each byte that it has taken.
    outputs: Vec<Vec<String>>,
}

impl PlainRun<'_> {
    pub fn take(&mut self) -> Option<u8> {
        let byte = *self.bytes.get(self.outputs.len())?;
        self.outputs.push(Vec::new());
        Some(byte)
    }

    pub fn hand_out(&mut self, output: String) {
        self.outputs.last_mut().unwrap().push(output);
    }
}

struct Random(u64);

impl Random {
    fn below(&mut self, limit: usize) -> usize {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.0 >> 33) as usize % limit
    }

    fn length(&mut self) -> usize {
        let most = [3, 20, 60, 400][self.below(4)];
        self.below(most)
    }

    /// Runs of similar bytes, with those between them that conditions tell apart.
    fn bytes(&mut self, limit: u8) -> Vec<u8> {
        let classes =
            [(b'g', 20), (b'g', 20), (b'a', 26), (b'0', 10), (b' ', 95), (0x80, 128), (0, 256)];
        let marks = b",\n\"\0 /:`f\x1f\x7f\x80\xff".iter().copied();
        let marks =
            Vec::from_iter(marks.chain([limit.wrapping_sub(1), limit, limit.wrapping_add(1)]));
        let mut bytes = Vec::new();
        for _ in 0..=self.below(10) {
            let (first, count) = classes[self.below(classes.len())];
            bytes.extend((0..self.length()).map(|_| first + self.below(count) as u8));
            bytes.push(marks[self.below(marks.len())]);
        }
        bytes
    }
}

type Output<'a> = &'a mut dyn FnMut(String) -> ControlFlow<()>;

/// Prints the reasons for which calls have returned.
pub fn compare<M: Clone + Debug + PartialEq>(
    name: &str,
    plain: fn(u8, &mut PlainRun) -> Option<String>,
    new: fn(u8) -> M,
    give: fn(&mut M, Way, &mut &[u8], Output) -> Option<String>,
) {
    let mut reasons = BTreeSet::new();
    for seed in 0..INPUTS {
        let random = &mut Random(seed);
        let limit = [0, 255, 127, 128, random.below(64), random.below(256)][random.below(6)] as u8;
        let bytes = random.bytes(limit);
        let mut run = PlainRun { bytes: &bytes, outputs: Vec::new() };
        let last_reason = Reason::of(|| plain(limit, &mut run));
        let expected = run.outputs;
        let salt = random.below(3);
        let stops = |output: &String| output.len() % 3 != salt;
        let mut resumed = vec![new(limit)];

        for way in [Way::Resume, Way::Feed, Way::FeedSlice, Way::FeedSliceWithStops] {
            let (mut machine, mut from) = (new(limit), 0);
            while from < expected.len() {
                let length = if way == Way::Resume { 1 } else { random.length() };
                let cut = bytes.len().min(from + length);
                let (mut rest, mut outputs) = (&bytes[from..cut], Vec::new());
                let reason = Reason::of(|| {
                    give(&mut machine, way, &mut rest, &mut |output| {
                        outputs.push(output);
                        if outputs.last().is_some_and(stops) { Break(()) } else { Continue(()) }
                    })
                });

                let mut to = cut.min(expected.len());
                let stop = (from..to).find(|&at| expected[at].iter().any(stops));
                if let (Way::FeedSliceWithStops, Some(stop)) = (way, stop) {
                    to = stop + 1;
                    reasons.insert(Reason::Stopped);
                }
                let place = || format!("{name}, input {seed}, {way:?} of {from}..{cut}");
                assert_eq!(outputs, expected[from..to].concat(), "{}", place());
                let is_last = to == expected.len();
                assert_eq!(
                    &reason,
                    if is_last { &last_reason } else { &Reason::Cut },
                    "{}",
                    place()
                );
                match way {
                    Way::Resume => resumed.push(machine.clone()),
                    Way::Feed => {}
                    _ => assert_eq!(rest, &bytes[to..cut], "{}", place()),
                }
                if reason != Reason::Panicked {
                    assert_eq!(machine, resumed[to], "{}", place());
                }
                reasons.insert(match reason {
                    Reason::Finished(_) => Reason::Finished(String::new()),
                    other => other,
                });
                from = to;
            }
        }
    }
    println!("{name}: {reasons:?}");
}
