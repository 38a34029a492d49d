//! Expansions, which should read as if written by hand. Refresh them with `UPDATE_EXPECT=1`.

use expect_test::expect_file;
use proc_macro2::TokenStream;
use quote::quote;

use crate::lower::Cfg;
use crate::{emit, infer, resolve, syntax};

pub fn function(item: TokenStream) -> TokenStream {
    let source = syntax::parse(Default::default(), item).0.unwrap();
    let mut program = resolve::resolve(&source).0.unwrap();
    program = program.with_flow(infer::settle_single_ways(&program));
    emit::definition(&program, &Cfg::of(&program), &quote!(runtime), None, TokenStream::new())
}

fn expand(item: TokenStream) -> String {
    prettyplease::unparse(&syn::parse2(function(item)).unwrap())
}

#[test]
fn a_loop_with_a_shared_decision() {
    let expansion = expand(quote! {
        fn gcd(mut a: u64, mut b: u64) -> u64 {
            #[op] fn step() { (a, b) = (b, a % b); }
            #[pred] fn done() -> bool { b == 0 }
            flow! { start | step -> step if !done(); }
            trace! { gcd(4, 2) -> 2; step; }
            a
        }
    });
    expect_file!["expanded/gcd.txt"].assert_eq(&expansion);
}

#[test]
fn guards_that_repeat_their_predicates() {
    let expansion = expand(quote! {
        fn walk(text: &[u8]) -> usize {
            let (at, depth): (usize, usize) = (0, 0);
            #[op] fn open() { (at, depth) = (at + 1, depth + 1); }
            #[op] fn skip() { at += 1; }
            #[pred] fn more() -> bool { at < text.len() }
            #[pred] fn opens() -> bool { text[at] == b'(' }
            flow! {
                start | open | skip -> open if more() && opens();
                start | open | skip -> skip if more() && !opens();
            }
            trace! { walk(b"(a") -> 1; open; skip; }
            depth
        }
    });
    expect_file!["expanded/walk.txt"].assert_eq(&expansion);
}
