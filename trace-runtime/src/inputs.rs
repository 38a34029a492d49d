//! Where `feed` and `feed_slice` get their inputs, so that one body serves both.

use core::ops::ControlFlow;

use super::machine::IntoInput;

/// What the closure of a machine's `feed_slice` may return: `()`, or a `ControlFlow<()>`.
#[diagnostic::on_unimplemented(
    message = "the closure of `feed_slice` returns `{Self}`",
    label = "return `()` to go on, or a `ControlFlow<()>` that can stop the machine"
)]
pub trait Control {
    fn stops(self) -> bool;
}

#[diagnostic::do_not_recommend]
impl Control for () {
    #[inline(always)]
    fn stops(self) -> bool {
        false
    }
}

#[diagnostic::do_not_recommend]
impl Control for ControlFlow<()> {
    #[inline(always)]
    fn stops(self) -> bool {
        self.is_break()
    }
}

/// Names the type `!`, which a closure that always panics returns.
pub trait Returns {
    type Value;
}

impl<T> Returns for fn() -> T {
    type Value = T;
}

#[diagnostic::do_not_recommend]
impl Control for <fn() -> ! as Returns>::Value {
    fn stops(self) -> bool {
        self
    }
}

pub trait Inputs<T> {
    /// Whether there is any use in looking [`ahead`](Self::ahead).
    const IS_SLICE: bool = false;

    fn next(&mut self) -> Option<T>;

    fn ahead(&self) -> &[T] {
        &[]
    }

    /// Passes over a run.
    fn advance(&mut self, _count: usize) {}

    /// To judge by the last few.
    fn has_long_runs(&self) -> bool {
        false
    }

    /// The last input does not count as taken.
    fn give_back(&mut self) {}

    /// From now on there seem to be no more.
    fn stop(&mut self) {}
}

pub struct Iterated<I>(pub I);

impl<T, I: Iterator<Item: IntoInput<T>>> Inputs<T> for Iterated<I> {
    #[inline(always)]
    fn next(&mut self) -> Option<T> {
        self.0.next().map(IntoInput::into_input)
    }
}

/// Advances the caller's slice when it is dropped, however the machine has stopped.
pub struct Sliced<'a, 'b, T> {
    callers: &'a mut &'b [T],
    ahead: &'b [T],
    /// How many are left besides those ahead.
    withheld: usize,
    /// The length of about the last eight runs together.
    recent: usize,
}

impl<'a, 'b, T> Sliced<'a, 'b, T> {
    #[inline(always)]
    pub fn new(callers: &'a mut &'b [T]) -> Self {
        Sliced { ahead: callers, callers, withheld: 0, recent: 0 }
    }
}

impl<T: Copy> Inputs<T> for Sliced<'_, '_, T> {
    const IS_SLICE: bool = true;

    #[inline(always)]
    fn next(&mut self) -> Option<T> {
        let (first, rest) = self.ahead.split_first()?;
        self.ahead = rest;
        Some(*first)
    }

    #[inline(always)]
    fn ahead(&self) -> &[T] {
        self.ahead
    }

    #[inline(always)]
    fn advance(&mut self, count: usize) {
        self.ahead = &self.ahead[count..];
        self.recent = self.recent - self.recent / 8 + count;
    }

    #[inline(always)]
    fn has_long_runs(&self) -> bool {
        self.recent > 40
    }

    #[inline(always)]
    fn give_back(&mut self) {
        self.withheld += 1;
    }

    #[inline(always)]
    fn stop(&mut self) {
        self.withheld += core::mem::take(&mut self.ahead).len();
    }
}

impl<T> Drop for Sliced<'_, '_, T> {
    #[inline(always)]
    fn drop(&mut self) {
        let taken = self.callers.len() - self.ahead.len() - self.withheld;
        *self.callers = self.callers.get(taken..).unwrap_or_default();
    }
}
