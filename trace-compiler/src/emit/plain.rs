//! The body of the function that the user gets.

use std::collections::BTreeSet;

use proc_macro2::{Delimiter, Group, Ident, TokenStream};
use quote::quote;
use syn::Stmt;

use super::{Dialect, Inliner, dead, prelude, steps};
use crate::lower::Cfg;
use crate::resolve::program::{Decision, Guard, Kind, Program};
use crate::syntax::tokens::{as_group, local, trees};

/// Writes the choice at a node whose guard is not known, given its targets and their branches.
pub type OpenGuard<'a> = &'a dyn Fn(usize, &[usize], Vec<TokenStream>) -> TokenStream;

struct Plain<'a> {
    inliner: &'a Inliner<'a>,
    cfg: &'a Cfg,
    open: OpenGuard<'a>,
}

/// `unrun` goes where it is compiled but never run.
pub fn body(
    program: &Program<'_>,
    cfg: &Cfg,
    open: OpenGuard<'_>,
    unrun: TokenStream,
) -> TokenStream {
    let inliner = Inliner::new(program, None);
    let (steps, ends) = steps(cfg, &inliner, &Plain { inliner: &inliner, cfg, open });
    let result = program.result.as_ref().map(|it| inliner.code(it.tokens.clone(), &it.effects));
    let (result, unused_result) = if ends { (result, None) } else { (None, result) };
    let unused_result = unused_result.iter();
    let dead = self::unrun(&inliner, quote!(#unrun #(return #unused_result;)*));
    let prelude = prelude(&program.source.function, |_| true, true);
    quote!(#prelude #steps #dead #result)
}

/// `code`, and the predicates that only rustc is to see.
pub fn unrun(inliner: &Inliner<'_>, code: TokenStream) -> TokenStream {
    let unasked = unasked(inliner.program).map(|id| inliner.body(id));
    dead(quote!(#(let _: &dyn ::core::ops::Fn() -> bool = &|| -> bool #unasked;)* #code))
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
        matches!(program.predicates[*id].kind, Kind::Declared(_))
            && !(is_probed && asked.contains(id))
    })
}

/// A choice for code that only has to show its errors. Should it ever run, it panics.
pub fn opaque_guard(_: usize, targets: &[usize], branches: Vec<TokenStream>) -> TokenStream {
    let cases = 0..targets.len();
    quote!(match ::core::hint::black_box(usize::MAX) { #(#cases => { #branches })* _ => ::core::unreachable!() })
}

/// The statement for the operation of `state`, given its body as a block. `hand_out` gets the
/// variable that holds its output.
pub fn operation(
    program: &Program<'_>,
    state: usize,
    mut body: TokenStream,
    hand_out: &dyn Fn(&Ident) -> TokenStream,
) -> TokenStream {
    let state = &program.flow.states[state];
    let Some(operation) = state.operation.map(|it| &program.operations[it]) else { return body };
    let attrs = &operation.declaration.attrs;
    if let Some(ty) = &operation.declaration.output {
        let output = local("__output");
        let hand_out = hand_out(&output);
        body = quote!({ #[allow(unused_braces)] let #output: #ty = #body; #hand_out });
    }
    if matches!(state.guard, Guard::Final) && operation.code.effects.assigns.is_some() {
        // It is taken to leave through a macro, which rustc has to confirm.
        let never = local("__never");
        return quote!(#[allow(unreachable_code, unused_braces, unused_variables, clippy::diverging_sub_expression)] {
            enum AnOperationWithNoWayOutMustReturn {}
            #(#attrs)* let #never: AnOperationWithNoWayOutMustReturn = #body;
            match #never {}
        });
    }
    // As the user's, the braces would be called unnecessary around a single expression.
    match as_group(trees(body.clone()).first(), Delimiter::Brace).map(Group::stream) {
        Some(statements) => quote!(#(#attrs)* { #statements }),
        None => quote!(#(#attrs)* #body),
    }
}

impl Dialect for Plain<'_> {
    fn step(&self, node: usize) -> TokenStream {
        let (program, node) = (self.inliner.program, &self.cfg.nodes[node]);
        if node.is_refused {
            return quote!(::core::unreachable!(););
        }
        let Some(it) = program.flow.states[node.state].operation.map(|it| &program.operations[it])
        else {
            return TokenStream::new();
        };
        let (statements, effects) = (&it.declaration.body.stmts, &it.code.effects);
        let needs_no_block = it.declaration.attrs.is_empty()
            && node.next.is_some()
            && effects.binds.is_empty()
            && statements.iter().all(|stmt| matches!(stmt, Stmt::Expr(_, Some(_))));
        if needs_no_block {
            return self.inliner.code(quote!(#(#statements)*), effects);
        }
        operation(program, node.state, self.inliner.code(it.code.tokens.clone(), effects), &|_| {
            TokenStream::new()
        })
    }

    fn open(&self, node: usize, targets: &[usize], branches: Vec<TokenStream>) -> TokenStream {
        (self.open)(node, targets, branches)
    }
}
