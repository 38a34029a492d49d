//! What a probe needs to know of the world outside the program.

use proc_macro2::TokenStream;

use super::real_crate::{ProgramId, RealCrate};
use super::slice::{Position, Whereabouts};
use crate::invocation::settings::Settings;
use crate::vary::Surroundings;

pub struct ProbeContext<'a> {
    pub whereabouts: &'a Whereabouts,
    pub settings: &'a Settings,
    /// Choosing one takes a look at the crate, which is spared where no probe is needed.
    pub runner: &'a dyn Fn() -> Runner<'a>,
}

/// What a probe must be able to do besides playing the traces.
#[derive(Clone, Copy)]
pub enum SearchScope<'a> {
    None,
    /// Say which situations the rows show.
    TracesOnly,
    /// Make calls of its own, too.
    Varied(&'a dyn Surroundings),
}

#[derive(Clone, Copy)]
pub enum Runner<'a> {
    /// Bare `rustc` on the items that the traces reach.
    Slice(ExpandCallee<'a>),
    /// The whole crate, with its dependencies.
    RealCrate(&'a RealCrate, ProgramId),
}

/// Expands another traced item, given its options, its tokens and its place.
pub type ExpandCallee<'a> = &'a dyn Fn(TokenStream, TokenStream, Option<Position>) -> Callee;

pub struct Callee {
    pub expansion: TokenStream,
    /// Its name, if it has only a stub as it waits for its caller in turn.
    pub circular: Option<String>,
}
