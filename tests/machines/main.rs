//! `#[from_traces(machine)]`, as a user writes it.

mod chunked;
mod defaults;
mod drops;
mod in_place;
mod interface;
mod messages;
mod nested;
mod pasting;
mod programs;
mod result;
mod slices;
mod slip;
mod stored;
