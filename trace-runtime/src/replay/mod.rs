//! Holds a run against a trace, in the probe and in `check = "test"` alike.
//!
//! The macro writes a copy of the user's function that reports each step to a [`Replay`]. This folder
//! is also compiled on its own for the probe, so it names nothing but `std` and `machine`. That
//! build has no features, which leaves out the wording and the tests: a probe sends only data.

mod cell;
mod compare;
mod finding;
pub(crate) mod floats;
mod handle;
mod judge;
mod judged;
mod outcome;
mod same_type;
mod script;
pub mod search;
#[cfg(feature = "std")]
mod test_mode;
mod text;
pub mod wire;
#[cfg(feature = "std")]
pub mod wording;

pub use crate::machine::Split;
pub use cell::Cell;
pub use compare::{Empty, Inputs, OutOfInputs, Shown, block_on};
pub use finding::{
    Activity, Cause, Crash, Departure, Difference, Fed, Finding, Mismatch, Progress, Scene, Site,
};
pub use handle::{Driver, Replay, drive, play};
pub use judged::{NeedsCrate, Predicates, follow, panic_message};
pub use outcome::{Ending, Event, Location, Moment, Outcome, Survey};
pub use same_type::{same_type, type_of};
pub use script::{
    Expect, Finish, GuardNode, Job, List, Message, MessageInput, MessageOutput, Names, Row,
    RowStep, Script,
};
#[cfg(feature = "std")]
pub use test_mode::{TestCase, test};
