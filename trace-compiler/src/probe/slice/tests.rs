//! What is exact, and what is lost, in crates of one file.

use std::rc::Rc;

use super::cuts::{Cut, Cuts};
use super::lex::File;
use super::losses::LossKind;
use super::position::{Position, Whereabouts};
use super::selection::Selection;
use super::surroundings::Crate;
use super::tree::SourceTree;

/// A crate with `items`, another crate `other`, and a traced function with `body`.
fn file(items: &str, body: &str) -> Rc<File> {
    let text = format!("extern crate other; {items} #[from_traces] fn traced(n: u32) {{ {body} }}");
    Rc::new(File::new(Some("no/such/lib.rs".into()), text))
}

fn is_exact(items: &str, body: &str) -> bool {
    let file = file(items, body);
    let attribute = Position::at(&file, file.text.rfind("#[from_traces]").unwrap()).unwrap();
    let whereabouts =
        Whereabouts { attribute: None, name: "traced".into(), tokens: <_>::default() };
    Crate::new(Some(&file)).is_exact(&attribute, &whereabouts).unwrap()
}

#[test]
fn what_the_code_cannot_notice_leaves_a_slice_exact() {
    for (items, body) in [
        ("", "vec![n].len()"),
        ("use other::Trait;", "n + 1"),
        ("use other::function;", "n.count_ones()"),
        ("mod far { other::declare!(); }", "n.count_ones()"),
        ("#[cfg(feature = \"off\")] use other::*;", "n"),
        ("fn helper() {} fn unused() { other::f() }", "helper()"),
        ("thread_local!(static COUNT: u32 = 0);", "COUNT.with(|it| *it)"),
        ("macro_rules! vec { () => { 0 } }", "vec![]"),
        ("", "macro_rules! one { () => { 1 } } one!()"),
        ("#[derive(Debug)] struct A; impl Drop for A {}", "A"),
        ("struct A; #[derive(other::Serialize)] #[serde(x)] struct B;", "A"),
        ("struct A; fn unused() { struct B; impl Drop for B {} }", "A"),
    ] {
        assert!(is_exact(items, body), "{items} {body}");
    }
}

#[test]
fn what_could_change_the_code_makes_a_slice_inexact() {
    for (items, body) in [
        ("", "other::f()"),
        ("", "use other as renamed;"),
        ("", "line!()"),
        ("fn main() {}", "main()"),
        ("use other::Vec;", "Vec::new()"),
        ("use other::*;", "n"),
        ("use other::Trait as _;", "n.count_ones()"),
        ("mod near { pub use other::Trait; } use near::*;", "n.count_ones()"),
        ("mod near { pub use other::*; }", "near::f()"),
        ("other::declare!();", "n"),
        ("#[macro_use] extern crate other as macros;", "vec![n]"),
        ("#[other::wrap] fn helper() {}", "helper()"),
        ("#[derive(other::Serialize)] struct A;", "A"),
        ("use other::Debug; #[derive(Debug)] struct A;", "A"),
        ("struct A; mod far { other::declare!(); }", "A"),
        ("struct A; mod far { #[other::wrap] fn f(_: super::A) {} }", "A"),
        ("struct A; mod missing;", "A"),
        ("struct A; const _: () = { impl Drop for A {} };", "A"),
        ("struct A; struct B([u8; { impl Drop for A {} 1 }]);", "A"),
        ("struct A; macro_rules! m { () => {{ impl Drop for A {} }} } const _: () = m!();", "A"),
    ] {
        assert!(!is_exact(items, body), "{items} {body}");
    }
}

/// The losses if the items that contain the word `broken` do not compile.
fn losses(items: &str, body: &str) -> Vec<String> {
    let tree = SourceTree::with_root(&file(items, body));
    let is_broken = |id: &usize| {
        let item = &tree.items[*id];
        item.file.has_word(item.shape.range.start..item.own_end(), "broken")
    };
    let cut = Cut { is_whole: true, needs: None };
    let cuts: Cuts = (0..tree.items.len()).filter(is_broken).map(|id| (id, cut.clone())).collect();
    let losses = Selection::new(&tree, &cuts, tree.items.len() - 1).losses().into_iter();
    let described = losses.map(|loss| match loss.kind {
        LossKind::Derive(name) | LossKind::Attribute(name) => format!("{name} on {}", loss.item),
        _ => loss.item,
    });
    described.collect()
}

#[test]
fn only_what_could_go_unnoticed_is_a_loss() {
    for (items, body, expected) in [
        ("#[derive(other::Serialize)] #[serde(x)] struct A;", "A", None),
        ("struct A; impl From<A> for other::B where broken: {}", "A", None),
        ("struct A; impl A { fn len(_: broken) {} }", "let len = A;", None),
        ("use other::json;", "let json = 1;", None),
        ("struct A; impl A { fn len(_: broken) {} }", "A.len()", Some("len")),
        ("#[derive(other::Wipe)] struct A;", "A", Some("other::Wipe on A")),
        ("#[other::wrap] fn helper() {}", "helper()", Some("other::wrap on helper")),
        ("struct A; #[doc = broken] impl Drop for A {}", "A", Some("impl Drop for A")),
        ("struct A; declare!(A, broken);", "A", Some("declare")),
        ("use other::Vec;", "Vec::new()", Some("other::Vec")),
        ("use other::*;", "n", Some("other::*")),
    ] {
        assert_eq!(losses(items, body), Vec::from_iter(expected), "{items} {body}");
    }
}
