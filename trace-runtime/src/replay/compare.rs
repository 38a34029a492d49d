//! Small adapters that let generated code handle values of any type.

use std::collections::VecDeque;
use std::fmt::Debug;
use std::ops::Deref;
use std::panic::resume_unwind;
use std::pin::pin;
use std::sync::Arc;
use std::task::{Context, Poll, Wake, Waker};
use std::thread::{self, Thread};

/// `Shown(&x).debug()` is `Some` where the type of `x` is known to be `Debug`.
pub struct Shown<'a, T: ?Sized>(pub &'a T);

impl<T: Debug + ?Sized> Shown<'_, T> {
    pub fn debug(&self) -> Option<&dyn Debug> {
        Some(&self.0)
    }
}

/// `Empty(&x).array()` is `[]` with the element type of `x`, which `==` often cannot infer.
pub struct Empty<'a, T: ?Sized>(pub &'a T);

pub trait Sequence {
    type Element;
}

macro_rules! sequences {
    ($($sequence:ty),*) => { $(impl<T> Sequence for $sequence { type Element = T; })* };
}
sequences!([T], &[T], &mut [T], Vec<T>, &Vec<T>, VecDeque<T>);

impl<T: Sequence + ?Sized> Empty<'_, T> {
    pub fn array(&self) -> [T::Element; 0] {
        []
    }

    pub fn vec(&self) -> Vec<T::Element> {
        Vec::new()
    }
}

/// Where method lookup goes on when the bounds of [`Shown`] or [`Empty`] do not hold.
pub struct NoBound;

impl NoBound {
    pub fn debug(&self) -> Option<&dyn Debug> {
        None
    }

    pub fn array<T>(&self) -> [T; 0] {
        []
    }

    pub fn vec<T>(&self) -> Vec<T> {
        Vec::new()
    }
}

impl<T: ?Sized> Deref for Shown<'_, T> {
    type Target = NoBound;

    fn deref(&self) -> &NoBound {
        &NoBound
    }
}

impl<T: ?Sized> Deref for Empty<'_, T> {
    type Target = NoBound;

    fn deref(&self) -> &NoBound {
        &NoBound
    }
}

/// A machine's inputs of one type.
pub struct Inputs<T>(VecDeque<T>);

/// Unwinds a run whose machine waits for more than there is. The judge never lets it come to that.
pub struct OutOfInputs;

impl<T> Inputs<T> {
    pub fn of<const N: usize>(values: [T; N]) -> Self {
        Self::from_vec(values.into())
    }

    /// The values that `table` lists for `trace`, by their numbers.
    pub fn chosen(trace: usize, table: &[(usize, &[usize])], value: fn(usize) -> T) -> Self {
        let choices = table.iter().find(|it| it.0 == trace).map_or(&[][..], |it| it.1);
        Self::from_vec(choices.iter().map(|&choice| value(choice)).collect())
    }

    pub fn from_vec(values: Vec<T>) -> Self {
        Inputs(values.into())
    }

    pub fn joined<const N: usize>(parts: [Self; N]) -> Self {
        Inputs(parts.into_iter().flat_map(|part| part.0).collect())
    }

    pub fn take(&mut self) -> T {
        self.0.pop_front().unwrap_or_else(|| resume_unwind(Box::new(OutOfInputs)))
    }
}

/// Runs a future on this thread.
pub fn block_on<F: Future>(future: F) -> F::Output {
    struct Unpark(Thread);

    impl Wake for Unpark {
        fn wake(self: Arc<Self>) {
            self.0.unpark();
        }
    }

    let waker = Waker::from(Arc::new(Unpark(thread::current())));
    let mut future = pin!(future);
    loop {
        match future.as_mut().poll(&mut Context::from_waker(&waker)) {
            Poll::Ready(output) => return output,
            // A future may be pending without ever waking, so the wait is short.
            Poll::Pending => thread::park_timeout(std::time::Duration::from_millis(1)),
        }
    }
}
