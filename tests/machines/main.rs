//! `#[from_traces(machine)]`, as a user writes it.

mod defaults;
mod drops;
mod interface;
mod pasting;
mod programs;
mod result;
mod slip;
mod stored;
