//! Puts the bodies of predicates where they are called.

use std::collections::{BTreeMap, BTreeSet};

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};
use syn::visit_mut::{self, VisitMut};
use syn::{Attribute, Expr, Item, Stmt};

use super::dead::dead;
use super::hidden_return::refuse_in_const;
use super::outer_names::OuterNames;
use crate::resolve::Effects;
use crate::resolve::calls::replace_calls;
use crate::resolve::program::{PredicateKind, Program};
use crate::syntax::mentions::replace_variables;
use crate::syntax::tokens::{local, name_of};

/// How the harness has its guards report what they evaluate.
pub trait GuardHooks {
    /// `body` is a block that gives the answer, by `return` if it likes.
    fn ask(&self, predicate: usize, body: TokenStream) -> TokenStream;
    fn scrutinee(&self, predicate: usize, expr: TokenStream) -> TokenStream;
}

/// What stands in for a predicate within one decision.
#[derive(Clone)]
pub enum StandIn {
    /// A `bool` that holds its answer.
    Answer(Ident),
    /// An `Option<bool>` that holds its answer once it has been asked.
    Memo(Ident),
    /// A macro, which sees the variables even where a local name hides one of them.
    Macro(Ident),
}

#[derive(Clone)]
pub struct Inliner<'a> {
    pub program: &'a Program<'a>,
    pub hooks: Option<&'a dyn GuardHooks>,
    pub stand_ins: BTreeMap<usize, StandIn>,
    /// For the predicates.
    pub replacements: Replacements,
}

/// Variables, each with the place that stands for it.
#[derive(Clone, Default)]
pub struct Replacements(pub Vec<(usize, TokenStream)>);

impl Replacements {
    pub fn apply(&self, program: &Program<'_>, code: TokenStream) -> TokenStream {
        if self.0.is_empty() {
            return code;
        }
        replace_variables(code, &|name| {
            let found = self.0.iter().find(|it| program.variable_name(it.0) == name_of(name));
            found.map(|it| it.1.clone())
        })
    }
}

impl<'a> Inliner<'a> {
    pub fn new(program: &'a Program<'a>, hooks: Option<&'a dyn GuardHooks>) -> Self {
        Inliner {
            program,
            hooks,
            stand_ins: BTreeMap::new(),
            replacements: Replacements::default(),
        }
    }

    /// A name for something that stands in for `predicate`.
    pub fn name(&self, predicate: usize) -> Ident {
        match self.program.predicates[predicate].kind {
            PredicateKind::Declared(declaration) => {
                local(&format!("__{}", name_of(&declaration.name)))
            }
            _ => local(&format!("__condition{predicate}")),
        }
    }

    /// Defines a macro for each of `predicates` that reads one of the names in `binds`.
    pub fn define_macros(
        &mut self,
        predicates: &BTreeSet<usize>,
        binds: &BTreeSet<String>,
    ) -> TokenStream {
        let mut definitions = TokenStream::new();
        for &id in predicates {
            let predicate = &self.program.predicates[id];
            if !predicate.is_local && !predicate.code.effects.free.is_disjoint(binds) {
                let name = local(&format!("{}_{}", self.name(id), self.stand_ins.len()));
                let expansion = self.ask(id);
                definitions.extend(quote!(macro_rules! #name { () => { #expansion }; }));
                self.stand_ins.insert(id, StandIn::Macro(name));
            }
        }
        definitions
    }

    /// `tokens`, which have these `effects`, with their calls of predicates replaced.
    pub fn code(&self, tokens: TokenStream, effects: &Effects) -> TokenStream {
        if effects.calls.is_empty() {
            return tokens;
        }
        let mut inner = self.clone();
        // A closure may not be allowed to write to a memo.
        inner.stand_ins.retain(|_, it| !effects.has_closure || matches!(it, StandIn::Answer(_)));
        let macros = inner.define_macros(&effects.calls.iter().copied().collect(), &effects.binds);
        let names: Vec<_> =
            self.program.source.predicates.iter().map(|it| name_of(&it.name)).collect();
        let outer = OuterNames::hidden_by(self.program, &tokens, effects);
        let tokens = replace_calls(tokens, &names, &mut |call| {
            // As in a function, its temporaries end with the call.
            let (answer, body) = (local("__answer"), inner.ask(call.predicate));
            Some(outer.restore(quote!(({ let #answer: bool = #body; #answer }))))
        });
        let head = [macros, outer.save()];
        if head.iter().all(TokenStream::is_empty) { tokens } else { quote!({ #(#head)* #tokens }) }
    }

    /// An operand that evaluates a predicate, or the expression of a `let` or a `match`.
    pub fn ask(&self, id: usize) -> TokenStream {
        match self.stand_ins.get(&id) {
            Some(StandIn::Answer(answer)) => quote!(#answer),
            Some(StandIn::Macro(name)) => quote!(#name!()),
            Some(StandIn::Memo(memo)) => {
                let (answer, body) = (local("__answer"), self.evaluate(id));
                quote!((match #memo {
                    ::core::option::Option::Some(#answer) => #answer,
                    ::core::option::Option::None => {
                        let #answer: bool = #body;
                        #memo = ::core::option::Option::Some(#answer);
                        #answer
                    }
                }))
            }
            None => self.evaluate(id),
        }
    }

    pub fn body(&self, id: usize) -> TokenStream {
        let code = &self.program.predicates[id].code;
        self.code(code.tokens.clone(), &code.effects)
    }

    /// The lint levels of a declared predicate.
    pub fn attrs(&self, id: usize) -> &[Attribute] {
        match self.program.predicates[id].kind {
            PredicateKind::Declared(declaration) => &declaration.attrs,
            _ => &[],
        }
    }

    fn evaluate(&self, id: usize) -> TokenStream {
        // A name that the predicate does not take for a variable is bound by a pattern around it.
        let mut own = self.replacements.clone();
        own.0.retain(|it| self.program.predicates[id].code.effects.mentions.contains(&it.0));
        own.apply(self.program, self.pasted(id))
    }

    fn pasted(&self, id: usize) -> TokenStream {
        let predicate = &self.program.predicates[id];
        let effects = &predicate.code.effects;
        let declaration = match (&predicate.kind, self.hooks) {
            (PredicateKind::Declared(_), Some(hooks)) => return hooks.ask(id, self.body(id)),
            (PredicateKind::Declared(declaration), None) => declaration,
            (_, Some(_)) if effects.exits() || effects.awaits => return self.body(id),
            (PredicateKind::Let(_) | PredicateKind::Scrutinee, Some(hooks)) => {
                return hooks.scrutinee(id, self.body(id));
            }
            (PredicateKind::Let(_) | PredicateKind::Scrutinee, None) => return self.body(id),
            (_, hooks) => {
                let body = self.body(id);
                return hooks
                    .map_or_else(|| quote!((#body)), |hooks| hooks.ask(id, quote!({ (#body) })));
            }
        };
        // A closure would lose `#[track_caller]`, so it is only for what a jump cannot do.
        let is_const = self.program.source.function.sig.constness.is_some();
        let body = if effects.may_hide_exit() && !is_const {
            let body = self.body(id);
            quote!((|| -> bool #body)())
        } else if effects.exits() {
            let mut block = declaration.body.clone();
            ReturnAsBreak.visit_block_mut(&mut block);
            let body = self.code(block.into_token_stream(), effects);
            quote!('__answer: #body)
        } else if let [Stmt::Expr(only, None)] = &declaration.body.stmts[..] {
            self.code(only.to_token_stream(), effects)
        } else {
            let statements = &declaration.body.stmts;
            self.code(quote!({ #(#statements)* }), effects)
        };
        let body = if effects.may_hide_exit() && is_const {
            let refusal = dead(refuse_in_const(&declaration.name, &body));
            quote!({ #refusal #body })
        } else {
            body
        };
        match &declaration.attrs[..] {
            [] => quote!((#body)),
            attrs => {
                let answer = local("__answer");
                quote!(({ #(#attrs)* let #answer: bool = #body; #answer }))
            }
        }
    }
}

struct ReturnAsBreak;

impl VisitMut for ReturnAsBreak {
    fn visit_expr_mut(&mut self, expr: &mut Expr) {
        if !matches!(expr, Expr::Closure(_) | Expr::Async(_)) {
            visit_mut::visit_expr_mut(self, expr);
        }
        if let Expr::Return(exit) = expr {
            let answer = &exit.expr;
            *expr = Expr::Verbatim(quote!(break '__answer (#answer)));
        }
    }

    fn visit_item_mut(&mut self, _: &mut Item) {}
}
