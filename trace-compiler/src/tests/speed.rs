//! Which loops take runs of bytes and which variables stay in place, as the user is told.

use expect_test::expect;
use proc_macro2::{Span, TokenStream};
use quote::quote;

use crate::lower::Cfg;
use crate::report::machine::speed_notes;
use crate::syntax::{Machine, Options};
use crate::{infer, resolve, syntax};

/// For a machine that runs `statements` after each byte for which it `stays`.
fn notes(statements: TokenStream, stays: TokenStream, at_last: TokenStream) -> String {
    let machine = Some(Machine { name: None, extent: Span::call_site().into() });
    let item = quote! {
        fn machine(limit: usize, quote: u8, is_raw: bool, mut ring: Ring) {
            let (byte, last, count, line): (u8, u8, usize, Vec<u8>) = (0, 0, 0, Vec::new());
            #[op] fn read(input: u8) { byte = input; }
            #[op] fn work() { #statements }
            #[op] fn finish() { #at_last }
            flow! { read -> if #stays { work } else { finish }; }
            trace! { machine(1, 0, true, Ring::new()); read(1); work; read(0); finish; read(..); }
        }
    };
    let source = syntax::parse(Options { machine, ..Options::default() }, item).0.unwrap();
    let (program, faults) = resolve::resolve(&source);
    let program = program.filter(|it| faults.is_empty() && it.flow.has_all_traces).unwrap();
    let program = program.with_flow(infer::settle_single_ways(&program));
    speed_notes(&program, &Cfg::of(&program))
}

#[test]
fn loops() {
    let cases = [
        (quote!(), quote!(byte != 0)),
        (quote!(count += 1;), quote!(byte.is_ascii_alphabetic() && count < limit)),
        (quote!(line.push(byte);), quote!((is_raw || byte != quote) && line.len() != MAX)),
        (
            quote!(if byte == b'\n' {
                log(count);
            }),
            quote!(byte & 0x80 == 0),
        ),
        (quote!(count ^= 1;), quote!(byte != 0)),
        (quote!(), quote!(is_plain(byte))),
        (quote!(last = byte;), quote!(byte != last)),
        (quote!(), quote!(matches!(byte, b' ' | b'\t'))),
        (quote!(), quote!(byte & 1 == 0)),
    ];
    let notes = cases.map(|(statements, stays)| notes(statements, stays, quote!(return;)));
    expect![[r#"
        // In `read`, `feed_slice` takes runs of bytes at once.
        // In `read`, `feed_slice` takes runs of bytes at once.
        // In `read`, `feed_slice` takes runs of bytes at once, if `line` is a standard `Vec` and the feature `alloc` is on.
        // In `read`, `feed_slice` takes runs of bytes at once.
        // In `read`, `feed_slice` takes one byte at a time: `count ^= 1` cannot be done for many at once.
        // In `read`, `feed_slice` takes one byte at a time: `is_plain (byte)` is no plain comparison.
        // In `read`, `feed_slice` takes one byte at a time: the loop both changes and depends on `last`.
        // In `read`, `feed_slice` takes one byte at a time: few values stay in the loop.
        // In `read`, `feed_slice` takes one byte at a time: the loop has too many tests.
    "#]].assert_eq(&notes.concat());
}

#[test]
fn variables() {
    let cases = [
        (quote!(ring.add(byte);), quote!(ring.has_room()), quote!(send(&ring);)),
        (quote!(ring.at = ring.at + 1;), quote!(byte != 0), quote!(ring.at = 0;)),
        (quote!(ring.push(byte);), quote!(byte != 0), quote!(send(ring); ring = Ring::new();)),
        (quote!(ring = ring.with(byte);), quote!(byte != 0), quote!()),
        (quote!(ring.add(byte);), quote!(has_room!(ring)), quote!()),
    ];
    let notes = cases.map(|(statements, stays, at_last)| notes(statements, stays, at_last));
    let notes = notes.iter().flat_map(|it| it.lines().last());
    expect![[r#"
        // `ring` stays in place.
        // `ring` stays in place.
        // `ring` stays in place, but is moved for `finish`.
        // `ring` stays in place, but is moved for `work`.
        // `ring` is moved in each call: `has_room ! (ring)` needs the variable itself."#]]
    .assert_eq(&Vec::from_iter(notes).join("\n"));
}
