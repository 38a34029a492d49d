//! One program, written in several ways, with the input that it is measured on.

use std::fmt::Debug;
use std::hint::black_box;
use std::rc::Rc;

pub const TRACED: &str = "traced";
pub const BY_HAND: &str = "by hand";
pub const MACHINE: &str = "machine";
pub const FEED_SLICE: &str = "feed_slice";
pub const LOOP_MATCH: &str = "loop { match }";

/// The size of the texts, in bytes.
pub const TEXT_SIZE: usize = 4 << 20;

pub type Way<F> = (&'static str, F);

pub struct Case {
    pub name: &'static str,
    pub ways: Vec<Way<Box<dyn Fn()>>>,
}

impl Case {
    /// `call` runs one of the `ways` on the input that it holds.
    pub fn new<F: Copy + 'static, T: PartialEq + Debug>(
        name: &'static str,
        ways: &[Way<F>],
        call: impl Fn(F) -> T + 'static,
    ) -> Self {
        agreed(ways, &name, &call);
        let call = Rc::new(call);
        let ways = ways.iter().map(|&(name, way)| {
            let call = call.clone();
            (name, Box::new(move || drop(black_box(call(black_box(way))))) as Box<dyn Fn()>)
        });
        Case { name, ways: ways.collect() }
    }
}

/// The answer that all `ways` give. Panics if they differ.
pub fn agreed<F: Copy, T: PartialEq + Debug>(
    ways: &[Way<F>],
    input: &dyn Debug,
    call: impl Fn(F) -> T,
) -> T {
    let answer = call(ways[0].1);
    for &(name, way) in &ways[1..] {
        assert_eq!(call(way), answer, "`{name}` and `{}` differ on {input:?}", ways[0].0);
    }
    answer
}
