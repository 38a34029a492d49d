//! Shows rustc the predicates that the finished program does not evaluate.

use std::collections::BTreeSet;

use proc_macro2::TokenStream;
use quote::quote;

use super::inline::Inliner;
use crate::resolve::program::{Decision, PredicateKind, Program};

/// Statements for dead code.
pub fn unasked_predicates(inliner: &Inliner<'_>) -> TokenStream {
    let unasked = unasked(inliner.program).map(|id| {
        let (attrs, body) = (inliner.attrs(id), inliner.body(id));
        quote!(#(#attrs)* let _: &dyn ::core::ops::Fn() -> bool = &|| -> bool #body;)
    });
    unasked.collect()
}

/// The predicates that rustc would not see otherwise, or that no probe has shown to change nothing.
fn unasked<'a>(program: &'a Program<'_>) -> impl Iterator<Item = usize> + 'a {
    let guards = program.flow.states.iter().flat_map(|state| state.guard.decision());
    let mut asked: BTreeSet<usize> =
        guards.flat_map(|it| it.nodes(&program.flow.shared)).flat_map(Decision::asks).collect();
    let codes = program.operations.iter().map(|it| &it.code).chain(&program.result);
    asked.extend(
        codes.chain(program.predicates.iter().map(|it| &it.code)).flat_map(|it| &it.effects.calls),
    );
    let is_probed = program.source.options.in_tests.is_none();
    (0..program.predicates.len()).filter(move |id| {
        matches!(program.predicates[*id].kind, PredicateKind::Declared(_))
            && !(is_probed && asked.contains(id))
    })
}
