//! The body of the function that the user gets.

use proc_macro2::TokenStream;
use quote::quote;

use super::dead::{after_divergence, dead};
use super::inline::Inliner;
use super::item::prelude;
use super::mentions;
use super::paste::{self, StepHooks};
use super::steps::{Dialect, steps};
use super::unasked::unasked_predicates;
use crate::lower::Cfg;
use crate::resolve::program::Program;

/// Writes the choice at a node whose guard is not known, given its targets and their branches.
pub type OpenGuard<'a> = &'a dyn Fn(usize, &[usize], Vec<TokenStream>) -> TokenStream;

struct Plain<'a> {
    inliner: &'a Inliner<'a>,
    cfg: &'a Cfg,
    open: OpenGuard<'a>,
}

/// `dead_code` goes where it is compiled but never run.
pub fn body(
    program: &Program<'_>,
    cfg: &Cfg,
    open: OpenGuard<'_>,
    dead_code: TokenStream,
) -> TokenStream {
    let inliner = Inliner::new(program, None);
    let (steps, ends) = steps(cfg, &inliner, &Plain { inliner: &inliner, cfg, open });
    let result = paste::result(&inliner, None);
    let (prelude, unasked) =
        (prelude(program.source, |_| true, true), unasked_predicates(&inliner));
    let dead = dead(quote!(#unasked #dead_code));
    if ends {
        return quote!(#prelude #steps #dead #result);
    }
    let result = result.unwrap_or_else(|| quote!(loop {}));
    // In the last place, clippy would call their `return`s needless.
    let steps = after_divergence(steps, TokenStream::new());
    quote!(#prelude #steps #dead #result)
}

impl StepHooks for Plain<'_> {
    fn leave(&self, node: usize) -> TokenStream {
        mentions::after(self.inliner.program, self.cfg, node)
    }
}

impl Dialect for Plain<'_> {
    fn step(&self, node: usize) -> TokenStream {
        paste::step(self.inliner, self.cfg, node, self)
    }

    fn open(&self, node: usize, targets: &[usize], branches: Vec<TokenStream>) -> TokenStream {
        (self.open)(node, targets, branches)
    }
}
