//! Operations, predicates and the result: their names and their effects.

use std::collections::BTreeMap;

use proc_macro2::Ident;
use quote::ToTokens;
use syn::{Expr, Item, Local, Stmt, parse_quote};
use trace_core::graph::Graph;
use trace_core::logic::Definitions;

use super::effects::Scope;
use crate::errors::Errors;
use crate::resolve::calls::calls_in;
use crate::resolve::program::{Code, Flow, Kind, Operation, Predicate, Program};
use crate::syntax::tokens::{name_of, size};
use crate::syntax::{Line, Source, Variable};

/// The most tokens that a predicate may have once the predicates it calls are inlined.
const MAX_INLINED: usize = 100_000;

pub fn resolve<'a>(
    source: &'a Source,
    variables: Vec<Variable>,
    errors: &mut Errors,
) -> Option<(Program<'a>, Scope)> {
    check_names(source, errors)?;
    let macros = source.function.prelude.iter().filter_map(|stmt| match stmt {
        Stmt::Item(Item::Macro(it)) => Some((name_of(it.ident.as_ref()?), it.mac.tokens.clone())),
        _ => None,
    });
    let mut scope = Scope {
        variables: variables.iter().map(|variable| name_of(&variable.name)).collect(),
        predicates: source.predicates.iter().map(|it| name_of(&it.name)).collect(),
        effects: vec![Default::default(); source.predicates.len()],
        macros: macros.collect(),
    };

    let mut predicates = BTreeMap::new();
    for id in callees_first(source, &scope, errors)? {
        let declaration = &source.predicates[id];
        let code = scope.code(&declaration.expr(), &[], errors);
        let text = format!("{}()", declaration.name);
        scope.effects[id] = code.effects.clone();
        let predicate =
            Predicate { kind: Kind::Declared(declaration), text, code, is_local: false };
        check_purity(&predicate, &scope, errors);
        predicates.insert(id, predicate);
    }
    let operations = source.operations.iter().map(|declaration| Operation {
        declaration,
        code: scope.code(&declaration.expr(), &[], errors),
    });
    let values = source.function.prelude.iter().filter_map(|stmt| match stmt {
        Stmt::Local(local) => local.init.as_ref().map(|init| &init.expr),
        _ => None,
    });
    let mut lets = scope.analyse(&parse_quote!((#(#values,)*)), &[]);
    for stmt in &source.function.prelude {
        if let Stmt::Local(Local { pat, init: Some(init), .. }) = stmt {
            let loans = scope.loans(pat, &init.expr, &lets);
            lets.loans.extend(loans);
        }
    }
    let program = Program {
        lets,
        source,
        variables,
        operations: operations.collect(),
        predicates: predicates.into_values().collect(),
        definitions: Definitions::default(),
        result: source.function.result.as_ref().map(|result| scope.code(result, &[], errors)),
        places: Vec::new(),
        flow: Flow { has_all_traces: !source.lacks_traces, ..Flow::default() },
    };
    Some((program, scope))
}

impl Scope {
    pub(super) fn code(&self, expr: &Expr, bound: &[String], errors: &mut Errors) -> Code {
        let tokens = expr.to_token_stream();
        let mut effects = self.analyse(expr, bound);
        if self.predicates.iter().any(|name| effects.free.contains(name)) {
            effects.calls =
                calls_in(tokens.clone(), &self.predicates).iter().map(|it| it.0).collect();
        }
        if let Some(span) = effects.stray_jump {
            let help = "guards choose the next step; use `return` to leave the function";
            errors.add(span, "this jump has no loop of its own to act on", help);
        }
        let is_place = matches!(
            expr,
            Expr::Path(_) | Expr::Field(_) | Expr::Index(_) | Expr::Unary(_) | Expr::Paren(_)
        );
        Code { tokens, effects, is_place }
    }
}

pub fn check_purity(predicate: &Predicate<'_>, scope: &Scope, errors: &mut Errors) {
    for (&variable, &span) in &predicate.code.effects.changes {
        predicate.report_change(&scope.variables[variable], span, errors);
    }
}

impl Predicate<'_> {
    pub fn report_change(&self, variable: &str, at: proc_macro2::Span, errors: &mut Errors) {
        let subject = match self.kind {
            Kind::Declared(declaration) => format!("the predicate `{}`", declaration.name),
            _ => "this condition".to_owned(),
        };
        let help = "a predicate only asks; make the change in an operation";
        errors.add(at, format!("{subject} changes the variable `{variable}`"), help);
    }
}

fn check_names(source: &Source, errors: &mut Errors) -> Option<()> {
    let before = errors.len();
    let operations = source.operations.iter().map(|it| (&it.name, "an operation"));
    let predicates = source.predicates.iter().map(|it| (&it.name, "a predicate"));
    let decisions = source.flow.iter().filter_map(|line| match line {
        Line::Let { name, .. } => Some((name, "a decision")),
        _ => None,
    });
    let mut taken: BTreeMap<String, &str> = BTreeMap::new();
    for (ident, kind) in operations.chain(predicates).chain(decisions) {
        let name = name_of(ident);
        if kind != "a predicate" && (name == "start" || name == "end") {
            let message = format!("{kind} cannot be called `{name}`: every program has that state");
            errors.add(ident, message, "choose another name");
        } else if let Some(first) = taken.insert(name.clone(), kind) {
            errors.add(
                ident,
                format!("there is already {first} called `{name}`"),
                "rename or remove one",
            );
        }
    }
    (errors.len() == before).then_some(())
}

/// The predicates, each after those that it calls.
fn callees_first(source: &Source, scope: &Scope, errors: &mut Errors) -> Option<Vec<usize>> {
    let bodies = source.predicates.iter().map(|it| it.body.to_token_stream());
    let calls: Vec<Vec<(usize, Ident)>> =
        bodies.map(|body| calls_in(body, &scope.predicates)).collect();
    let graph =
        Graph::new(calls.iter().map(|calls| calls.iter().map(|it| it.0).collect()).collect());
    let circles = graph.circles();
    for circle in &circles {
        let names: Vec<_> =
            circle.iter().chain(&circle[..1]).map(|&id| &*scope.predicates[id]).collect();
        let closing = calls[circle[circle.len() - 1]].iter().find(|call| call.0 == circle[0])?;
        let message = format!("predicates are defined in a circle: {}", names.join(" -> "));
        errors.add(
            &closing.1,
            message,
            "break the circle; for recursion, call an ordinary function",
        );
    }
    if !circles.is_empty() {
        return None;
    }

    let (mut order, mut sizes) = (Vec::new(), vec![None; calls.len()]);
    while order.len() < calls.len() {
        for (id, declaration) in source.predicates.iter().enumerate() {
            let inlined: Option<usize> =
                graph.successors(id).iter().map(|&callee| sizes[callee]).sum();
            let (None, Some(inlined)) = (sizes[id], inlined) else { continue };
            if inlined > MAX_INLINED {
                let message = format!(
                    "with the predicates that it calls, `{}` has over {MAX_INLINED} tokens",
                    declaration.name
                );
                errors.add(
                    &declaration.name,
                    message,
                    "move some of the work into an ordinary function",
                );
                return None;
            }
            sizes[id] = Some(inlined + size(declaration.body.to_token_stream()));
            order.push(id);
        }
    }
    Some(order)
}
