//! `#[from_traces(machine)]`, as a user writes it.

mod interface;
mod programs;
mod slip;
mod stored;
