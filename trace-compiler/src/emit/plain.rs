//! The body of the function that the user gets.

use proc_macro2::TokenStream;
use quote::quote;

use super::dead::dead_with_predicates;
use super::inline::Inliner;
use super::item::prelude;
use super::paste::{self, StepHooks};
use super::steps::{Dialect, steps};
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
    let (result, unused_result) = if ends { (result, None) } else { (None, result) };
    let unused_result = unused_result.iter();
    let dead = dead_with_predicates(&inliner, quote!(#dead_code #(return #unused_result;)*));
    let prelude = prelude(program.source, |_| true, true);
    quote!(#prelude #steps #dead #result)
}

impl StepHooks for Plain<'_> {}

impl Dialect for Plain<'_> {
    fn step(&self, node: usize) -> TokenStream {
        paste::step(self.inliner, self.cfg, node, self)
    }

    fn open(&self, node: usize, targets: &[usize], branches: Vec<TokenStream>) -> TokenStream {
        (self.open)(node, targets, branches)
    }
}
