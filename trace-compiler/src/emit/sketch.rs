//! A body with all of the user's code in it and no control flow, for editors and for builds that fail.
//!
//! Callers see the real signature, and rustc still finds the type errors.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote, quote_spanned};
use syn::Block;

use super::dead::{any_value, dead};
use super::item::prelude;
use crate::invocation::invocation;
use crate::resolve::calls::replace_calls;
use crate::syntax::tokens::{generated, local, name_of, names_in};
use crate::syntax::variables;
use crate::syntax::{Declaration, Line, Source, WrittenDecision};

/// Code that mentions one of the `reported` names is left out, or rustc would report it again.
pub fn sketch(source: &Source, reported: &[String], dead_code: TokenStream) -> TokenStream {
    let variables = variables(&source.function).0;
    let mut hidden: Vec<String> =
        variables.iter().map(|variable| name_of(&variable.name)).collect();
    let mut stand_ins = TokenStream::new();
    let mut declared = Vec::new();
    for Declaration { name, is_sound, .. } in &source.predicates {
        if !is_sound {
            hidden.push(name_of(name));
        }
        if !hidden.contains(&name_of(name)) && !declared.contains(&name) {
            stand_ins.extend(quote!(const fn #name() -> bool { false }));
            declared.push(name);
        }
    }
    let unsound = source.predicates.iter().filter(|it| !it.is_sound).map(|it| name_of(&it.name));
    let reported: Vec<String> = reported.iter().cloned().chain(unsound).collect();
    hidden.retain(|name| source.predicates.iter().any(|it| name_of(&it.name) == *name));
    let show = |code: TokenStream| {
        let names = names_in(&code);
        let is_shown = !reported.iter().any(|name| names.contains(name));
        is_shown.then(|| replace_calls(code, &hidden, &mut |_| Some(quote!(false))))
    };

    let mut code = Vec::new();
    let is_shown = |it: &&Declaration| it.is_sound || invocation().is_editor;
    for operation in source.operations.iter().filter(is_shown) {
        let Declaration { attrs, body, input, output, .. } = operation;
        let (given, value, body) = (local("__input"), any_value(), braced(body));
        let input = input.as_ref().map(|ty| quote!(let #given: #ty = #value;));
        let (sink, ty) = (local("__sink"), output.iter());
        let body = match output {
            _ if operation.has_sink => quote!(let #sink = |_ #(: #ty)*| {}; #body),
            Some(ty) => quote!(let _: #ty = #body;),
            None => body,
        };
        code.extend(show(quote!(#(#attrs)* { #input 'operation: loop { #body } };)));
    }
    for Declaration { attrs, body, .. } in source.predicates.iter().filter(is_shown) {
        code.extend(show(quote!(#(#attrs)* let _ = || -> bool #body;)));
    }
    for line in &source.flow {
        code.extend(match line {
            Line::Edge { condition, .. } => show(quote!(if #condition {})),
            Line::Tree { tree, .. } | Line::Let { tree, .. } => show(conditions(tree)),
            Line::Infer { .. } | Line::Default { .. } | Line::Unwitnessed { .. } => None,
        });
    }
    // Each on its own, as the one before may never come to its end.
    let dead = code.into_iter().chain([dead_code]).map(dead);
    let prelude = prelude(source, |_| true, true);
    let result = source.function.result.as_ref().and_then(|result| show(result.to_token_stream()));
    let result = result.unwrap_or_else(|| quote!(loop {}));
    // An editor has lints of its own, and holds no `allow` against a `forbid`.
    let quiet = invocation().is_editor.then(|| quote!(#![allow(unused)]));
    quote!(#quiet #stand_ins #prelude #(#dead)* #result)
}

/// In braces that no lint calls needless.
fn braced(body: &Block) -> TokenStream {
    let statements = &body.stmts;
    quote_spanned!(generated(body.brace_token.span.join())=> { #(#statements)* })
}

fn conditions(tree: &WrittenDecision) -> TokenStream {
    match tree {
        WrittenDecision::Leaf(_) => TokenStream::new(),
        WrittenDecision::If(condition, yes, no) => {
            let (yes, no) = (conditions(yes), conditions(no));
            quote!(if #condition { #yes } else { #no })
        }
        WrittenDecision::Match(scrutinee, arms) => {
            let arms = arms.iter().map(|(pat, guard, then)| {
                let (guard, then) = (guard.iter(), conditions(then));
                quote!(#pat #(if #guard)* => { #then })
            });
            quote!(match #scrutinee { #(#arms)* })
        }
    }
}
