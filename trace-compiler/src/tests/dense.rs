//! Graphs so tangled that copying nodes alone would take exponential space.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::expansion::function;
use crate::syntax::tokens::size;

const STATES: usize = 200;

/// Each state leads to `degree` others. There is next to nothing but flow, which grows the most.
fn tangle(degree: usize) -> TokenStream {
    let name = |state: usize| format_ident!("s{}", state % STATES);
    let states = (0..STATES).map(|from| {
        let (state, cases) = (name(from), 0..degree);
        let targets = cases.clone().map(|case| name(from + 1 + case * (from * 10 + 7)));
        quote! {
            #[op] fn #state() { at += 1; }
            flow! { #state -> match text[at] { #(#cases => #targets,)* _ => end }; }
        }
    });
    quote! {
        fn run(text: &[usize]) -> usize {
            let at: usize = 0;
            #(#states)*
            flow! { start -> s0; }
            trace! { run(&[0, 999]) -> 1; s0; }
            at
        }
    }
}

#[test]
fn a_dispatcher_keeps_the_expansion_within_four_times_the_source() {
    for degree in [3, 20, STATES] {
        let source = tangle(degree);
        let expansion = function(source.clone());
        assert!(expansion.to_string().contains("match __next0"), "degree {degree}");
        let (before, after) = (size(source), size(expansion));
        assert!(after <= 4 * before, "degree {degree}: {before} tokens become {after}");
    }
}
