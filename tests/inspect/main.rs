//! Watching, recording and exploring.

mod exploring;
mod pasting;
mod programs;
mod recording;
#[path = "../support/mod.rs"]
mod support;
