//! Pastes the user's operations and result.
//!
//! Every copy of a program gets them from here, so that what is checked has the scopes, types and
//! drops of what ships. A copy only adds to them, through its [`StepHooks`].

use proc_macro2::{Delimiter, Group, Ident, TokenStream};
use quote::quote;
use syn::{Pat, Stmt};

use super::exits;
use super::inline::Inliner;
use super::mentions::is_ignored;
use crate::lower::{Cfg, Node};
use crate::resolve::program::{Guard, Operation, Program, START};
use crate::syntax::tokens::{as_group, is_punct, local, name_of, names_in, stream, trees};
use crate::syntax::{Declaration, bindings};

/// What a copy adds to the step of one node. The function itself adds nothing.
pub trait StepHooks {
    /// In place of a step that [is refused](Node::is_refused).
    fn refuse(&self, _node: usize) -> TokenStream {
        quote!(::core::unreachable!();)
    }

    /// Before each step but `start`. It binds `__input` for an operation that takes one.
    fn enter(&self, _node: usize) -> TokenStream {
        TokenStream::new()
    }

    /// Before an operation that has a sink.
    fn open_list(&self, _operation: &Declaration) -> TokenStream {
        TokenStream::new()
    }

    /// `value` holds an output of `operation`. Where that has a sink, this stands in a closure.
    fn hand_out(&self, _operation: &Declaration, _value: &Ident) -> TokenStream {
        TokenStream::new()
    }

    /// After each step but `end`, unless it exits.
    fn leave(&self, _node: usize) -> TokenStream {
        TokenStream::new()
    }

    /// For an operation with `return` or `?`. `result` is for [`Exit::Intercept`].
    fn exit(&self, _node: usize, _result: &Ident) -> Exit {
        Exit::Return
    }
}

/// What becomes of `return` and `?`. `runtime` is the path of a module with the trait `Split`.
pub enum Exit {
    Return,
    /// They break out of a block `'__exit` that the caller puts around all steps.
    Break {
        runtime: TokenStream,
    },
    /// They bind the result, which has the type `ty`, and go on to `leave`, which must not come back.
    Intercept {
        runtime: TokenStream,
        ty: TokenStream,
        leave: TokenStream,
    },
}

/// The statements of `node`. For `end`, those before the result.
pub fn step(inliner: &Inliner<'_>, cfg: &Cfg, node: usize, hooks: &dyn StepHooks) -> TokenStream {
    let Node { state, is_refused, .. } = cfg.nodes[node];
    if is_refused {
        return hooks.refuse(node);
    }
    let goes_on = cfg.nodes[node].next.is_some();
    let enter = (state != START).then(|| hooks.enter(node));
    let body = inliner.program.operation(state).map(|operation| {
        let (block, result) = (&operation.declaration.body, local("__result"));
        let paste = |body| statements(inliner, &cfg.nodes[node], operation, body, hooks);
        match operation.code.effects.exits().then(|| hooks.exit(node, &result)) {
            None | Some(Exit::Return) => paste(operation.code.tokens.clone()),
            Some(Exit::Break { runtime }) => paste(exits::redirect(block, &runtime)),
            Some(Exit::Intercept { runtime, ty, leave }) => {
                let body = paste(exits::redirect(block, &runtime));
                exits::step(body, goes_on, &result, ty, leave)
            }
        }
    });
    let leave = goes_on.then(|| hooks.leave(node));
    // An input that its pattern does not take is dropped with the step.
    match inliner.program.declaration(state).is_some_and(|it| it.input.is_some()) {
        true => quote!({ #enter #body } #leave),
        false => quote!(#enter #body #leave),
    }
}

/// The function's last expression. Given a `runtime`, it exits as under [`Exit::Break`].
pub fn result(inliner: &Inliner<'_>, runtime: Option<&TokenStream>) -> Option<TokenStream> {
    let (code, expr) = (inliner.program.result.as_ref()?, &inliner.program.source.function.result);
    let tokens = match (expr, runtime) {
        (Some(expr), Some(runtime)) if code.effects.exits() => exits::redirect_expr(expr, runtime),
        _ => code.tokens.clone(),
    };
    Some(inliner.code(tokens, &code.effects))
}

/// `block` is the body of `operation`. Its braces are left out where they make no difference.
fn statements(
    inliner: &Inliner<'_>,
    node: &Node,
    Operation { declaration, code }: &Operation<'_>,
    block: TokenStream,
    hooks: &dyn StepHooks,
) -> TokenStream {
    let needs_no_block = declaration.attrs.is_empty()
        && declaration.output.is_none()
        && node.next.is_some()
        && code.effects.binds.is_empty()
        && !code.effects.is_opaque
        && declaration.body.stmts.iter().all(|stmt| matches!(stmt, Stmt::Expr(_, Some(_))));
    let block = inliner.code(with_input_read(declaration, block), &code.effects);
    match needs_no_block.then(|| inside_braces(&block)).flatten() {
        Some(statements) => statements,
        None => operation(inliner.program, node.state, block, hooks),
    }
}

/// An input that nothing reads has a warning of ours, so rustc need not give one.
fn with_input_read(declaration: &Declaration, block: TokenStream) -> TokenStream {
    let (Some(Stmt::Local(input)), Some(_), Some(statements)) =
        (declaration.body.stmts.first(), &declaration.input, inside_braces(&block))
    else {
        return block;
    };
    let statements = trees(statements);
    let end = statements.iter().position(|it| is_punct(Some(it), ';')).map_or(0, |at| at + 1);
    let (binding, rest) = statements.split_at(end);
    if let [head @ .., given, _] = binding
        && let Pat::Type(typed) = &input.pat
        && matches!(&*typed.pat, Pat::Ident(it) if is_ignored(&it.ident))
    {
        // clippy objects to `let _name = value;`, but not to such a parameter.
        return quote!({ #(#head)* ::core::convert::identity(#given); #(#rest)* });
    }
    let read = names_in(&stream(rest));
    let mut unread = if input.attrs.is_empty() { bindings(&input.pat) } else { Vec::new() };
    unread.retain(|name| !read.contains(&name_of(name)) && !is_ignored(name));
    quote!({ #(#binding)* #(let _ = #unread;)* #(#rest)* })
}

fn inside_braces(block: &TokenStream) -> Option<TokenStream> {
    as_group(trees(block.clone()).first(), Delimiter::Brace).map(Group::stream)
}

/// The statement for the operation of `state`, given its body as a block.
fn operation(
    program: &Program<'_>,
    state: usize,
    mut body: TokenStream,
    hooks: &dyn StepHooks,
) -> TokenStream {
    let Some(operation) = program.operation(state) else { return body };
    let (declaration, effects) = (operation.declaration, &operation.code.effects);
    let (attrs, output) = (&declaration.attrs, local("__output"));
    // As the user's, the braces would be called unnecessary around a single expression.
    if let Some(statements) = inside_braces(&body) {
        body = quote!({ #statements });
    }
    if effects.is_opaque {
        // rustc refuses a `break` or `continue` out of a labelled block, unless it has a label.
        body = quote!('__operation: #body);
    }
    if let Some(ty) = declaration.output.as_ref().filter(|_| declaration.has_sink) {
        let (open, sink) = (hooks.open_list(declaration), local("__sink"));
        let hand_out = hooks.hand_out(declaration, &output);
        body = quote!({ #open let #sink = |#output: #ty| { #hand_out }; #body });
    }
    if matches!(program.flow.states[state].guard, Guard::Final) && effects.assigns.is_some() {
        // It is taken to leave through a macro, which rustc has to confirm. Clippy would object to
        // that if it were alone in its block.
        return quote!({
            enum AnOperationWithNoWayOutMustReturn {}
            if true || loop {} { #(#attrs)* let _: AnOperationWithNoWayOutMustReturn = { {} #body }; }
            ::core::unreachable!()
        });
    }
    let Some(ty) = declaration.output.as_ref().filter(|_| !declaration.has_sink) else {
        return quote!(#(#attrs)* #body);
    };
    let hand_out = effects.assigns.as_ref().map(|_| hooks.hand_out(declaration, &output));
    quote!(#(#attrs)* { let #output: #ty = #body; #hand_out })
}
