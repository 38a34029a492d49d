//! Operations, predicates and the result: their names and their effects.

use std::collections::BTreeMap;

use proc_macro2::{Ident, TokenStream};
use quote::ToTokens;
use syn::{Item, Local, Stmt, parse_quote};
use trace_core::graph::Graph;
use trace_core::logic::Definitions;

use super::calls::calls_in;
use super::code::check_purity;
use super::effects::Scope;
use super::fault::{DeclarationFault, Faults, NameKind};
use super::program::{Declarations, Operation, Place, Predicate, PredicateKind};
use crate::syntax::tokens::{name_of, size};
use crate::syntax::{Column, Line, Source, variables};

/// The most tokens that a predicate may have once the predicates it calls are inlined.
const MAX_INLINED: usize = 100_000;

/// Traces will add to its places, and guards to its predicates.
pub fn resolve<'a>(
    source: &'a Source,
    faults: &mut Faults<'a>,
) -> Option<(Declarations<'a>, Scope)> {
    let (variables, repeated) = variables(&source.function);
    faults.extend(repeated.into_iter().map(|name| DeclarationFault::RepeatedVariable(name).into()));
    check_names(source, faults)?;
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
    for id in callees_first(source, &scope, faults)? {
        let declaration = &source.predicates[id];
        let code = scope.code(&declaration.expr(), &[], faults);
        let text = format!("{}()", declaration.name);
        scope.effects[id] = code.effects.clone();
        let predicate =
            Predicate { kind: PredicateKind::Declared(declaration), text, code, is_local: false };
        check_purity(&predicate, &scope, faults);
        predicates.insert(id, predicate);
    }
    let operations = source.operations.iter().map(|declaration| Operation {
        declaration,
        code: scope.code(&declaration.expr(), &[], faults),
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
    let places = variables.iter().enumerate().map(|(variable, it)| {
        let (fields, text) = (TokenStream::new(), name_of(&it.name));
        Place { variable, column: Column { variable: it.name.clone(), fields, text } }
    });
    let declarations = Declarations {
        places: places.collect(),
        lets,
        source,
        variables,
        operations: operations.collect(),
        predicates: predicates.into_values().collect(),
        definitions: Definitions::default(),
        with_exclusions: None,
        result: source.function.result.as_ref().map(|result| scope.code(result, &[], faults)),
    };
    Some((declarations, scope))
}

fn check_names<'a>(source: &'a Source, faults: &mut Faults<'a>) -> Option<()> {
    let before = faults.len();
    let operations = source.operations.iter().map(|it| (&it.name, NameKind::Operation));
    let predicates = source.predicates.iter().map(|it| (&it.name, NameKind::Predicate));
    let decisions = decision_names(source).into_iter().map(|name| (name, NameKind::Decision));
    let mut taken = BTreeMap::new();
    for (name, kind) in operations.chain(predicates).chain(decisions) {
        let text = name_of(name);
        if kind != NameKind::Predicate && (text == "start" || text == "end") {
            faults.push(DeclarationFault::ReservedName(name, kind).into());
        } else if let Some(first) = taken.insert(text, kind) {
            faults.push(DeclarationFault::RepeatedName { name, first }.into());
        }
    }
    (faults.len() == before).then_some(())
}

/// The names of the `let`s in the flow, by the id of their decision.
pub fn decision_names(source: &Source) -> Vec<&Ident> {
    let names = source.flow.iter().filter_map(|line| match line {
        Line::Let { name, .. } => Some(name),
        _ => None,
    });
    names.collect()
}

/// The predicates, each after those that it calls.
fn callees_first<'a>(
    source: &'a Source,
    scope: &Scope,
    faults: &mut Faults<'a>,
) -> Option<Vec<usize>> {
    let bodies = source.predicates.iter().map(|it| it.body.to_token_stream());
    let calls: Vec<Vec<(usize, Ident)>> =
        bodies.map(|body| calls_in(body, &scope.predicates)).collect();
    let graph =
        Graph::new(calls.iter().map(|calls| calls.iter().map(|it| it.0).collect()).collect());
    let circles = graph.circles();
    for circle in &circles {
        let closing = calls[circle[circle.len() - 1]].iter().find(|call| call.0 == circle[0])?;
        faults.push(
            DeclarationFault::PredicateCircle { circle: circle.clone(), call: closing.1.span() }
                .into(),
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
                let name = &declaration.name;
                faults.push(
                    DeclarationFault::PredicateTooLarge { name, max_tokens: MAX_INLINED }.into(),
                );
                return None;
            }
            sizes[id] = Some(inlined + size(declaration.body.to_token_stream()));
            order.push(id);
        }
    }
    Some(order)
}
