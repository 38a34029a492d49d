//! Keeps rustc from calling unused what only the traces use, with `check = "test"`.
//!
//! Those traces may name what exists only under `cfg(test)`, so unlike others they cannot be
//! repeated in the function.

use std::collections::BTreeSet;

use syn::{Item, Macro, Stmt, parse_quote};

use super::ast::{Function, Module};
use super::tokens::{name_of, names_in};

pub fn excuse(traces: &[Macro], function: &mut Function, module: Option<&mut Module>) {
    let names: BTreeSet<String> = traces.iter().flat_map(|it| names_in(&it.tokens)).collect();
    let in_body = function.prelude.iter_mut().filter_map(|stmt| match stmt {
        Stmt::Item(item) => Some(item),
        _ => None,
    });
    let in_module =
        module.into_iter().flat_map(|it| &mut it.shell.content).flat_map(|it| &mut it.1);
    for item in in_body.chain(in_module) {
        let (name, attrs) = match item {
            // A trait or a glob is used without being named.
            Item::Use(it) => {
                it.attrs.push(parse_quote!(#[allow(unused_imports)]));
                continue;
            }
            Item::Const(it) => (&it.ident, &mut it.attrs),
            Item::Static(it) => (&it.ident, &mut it.attrs),
            Item::Fn(it) => (&it.sig.ident, &mut it.attrs),
            _ => continue,
        };
        if names.contains(&name_of(name)) {
            attrs.push(parse_quote!(#[allow(dead_code)]));
        }
    }
}
