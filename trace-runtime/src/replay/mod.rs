//! Holds a run against a trace, in the probe and in `check = "test"` alike.
//!
//! The macro writes a copy of the user's function that reports each step to a [`Replay`]. This folder
//! is also compiled on its own for the probe, so it names nothing but `std` and `machine`.

mod compare;
mod judge;
mod outcome;
mod run;
mod script;
mod text;
pub mod wire;
pub mod wording;

pub use crate::machine::Split;
pub use compare::{Cell, Empty, Inputs, Shown, block_on};
pub use outcome::{
    Activity, Cause, Ending, Event, Finding, Location, Moment, Outcome, Progress, Site, Survey,
};
pub use run::{Ask, NeedsCrate, Replay, follow, play, test};
pub use script::{Expect, Finish, Fork, Job, Names, Row, RowStep, Script, TestCase};
