//! What the types that `#[from_traces(machine)]` generates have in common.

use core::convert::Infallible;
use core::fmt;
use core::future::Future;
use core::ops::ControlFlow;
use core::pin::pin;
use core::task::{Context, Poll, Waker};

/// Why a machine did not take an input. It is still in the state that it was in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ResumeError {
    /// It has given its result, or one of its operations has panicked.
    Finished,
    /// It waits for the input of another operation.
    WrongInput,
}

impl fmt::Display for ResumeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            ResumeError::Finished => "the machine has finished",
            ResumeError::WrongInput => "the machine waits for another kind of input",
        })
    }
}

impl core::error::Error for ResumeError {}

/// What a machine's `feed` accepts as an item: an input, or a reference to one that it can clone.
pub trait IntoInput<T> {
    /// The input itself.
    fn into_input(self) -> T;
}

impl<T> IntoInput<T> for T {
    #[inline]
    fn into_input(self) -> T {
        self
    }
}

impl<T: Clone> IntoInput<T> for &T {
    #[inline]
    fn into_input(self) -> T {
        self.clone()
    }
}

/// Runs steps that give a result or else wait for ever. An `async` block is the one place that
/// catches a `return` from a macro and can also be left without a value.
#[doc(hidden)]
#[inline(always)]
pub fn run_to_pause<R>(steps: impl Future<Output = R>) -> Option<R> {
    match pin!(steps).poll(&mut Context::from_waker(Waker::noop())) {
        Poll::Ready(result) => Some(result),
        Poll::Pending => None,
    }
}

/// The two halves of `?`, for code that has more to do than return.
#[doc(hidden)]
pub trait Split {
    type Output;
    type Exit;

    fn split(self) -> Result<Self::Output, Self::Exit>;
}

impl<T> Split for Option<T> {
    type Output = T;
    type Exit = Option<Infallible>;

    fn split(self) -> Result<T, Self::Exit> {
        self.ok_or(None)
    }
}

impl<T, E> Split for Result<T, E> {
    type Output = T;
    type Exit = Result<Infallible, E>;

    fn split(self) -> Result<T, Self::Exit> {
        self.map_err(Err)
    }
}

impl<B, C> Split for ControlFlow<B, C> {
    type Output = C;
    type Exit = ControlFlow<B, Infallible>;

    fn split(self) -> Result<C, Self::Exit> {
        match self {
            ControlFlow::Continue(value) => Ok(value),
            ControlFlow::Break(value) => Err(ControlFlow::Break(value)),
        }
    }
}

impl<T, E> Split for Poll<Result<T, E>> {
    type Output = Poll<T>;
    type Exit = Result<Infallible, E>;

    fn split(self) -> Result<Poll<T>, Self::Exit> {
        match self {
            Poll::Ready(result) => result.map(Poll::Ready).map_err(Err),
            Poll::Pending => Ok(Poll::Pending),
        }
    }
}
