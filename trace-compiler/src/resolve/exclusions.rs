//! Finds the conditions that test one expression against different literals or variants.

use std::collections::BTreeMap;

use quote::ToTokens;
use syn::parse::ParseStream;
use syn::{BinOp, Expr, Pat, Token};

use super::ascii::ascii_class;
use super::program::{Predicate, PredicateKind};
use super::values::Values;

/// Methods that only look at their receiver. Any other call may give a new value each time.
const OBSERVERS: &[&str] = &[
    "as_bytes",
    "as_deref",
    "as_ref",
    "as_slice",
    "as_str",
    "back",
    "cloned",
    "cmp",
    "copied",
    "first",
    "front",
    "get",
    "last",
    "len",
    "partial_cmp",
    "signum",
    "to_ascii_lowercase",
    "to_ascii_uppercase",
    "trim",
    "unwrap",
];

/// The pairs of predicates that cannot hold together.
pub fn exclusions(predicates: &[Predicate<'_>]) -> Vec<[usize; 2]> {
    let mut tests: BTreeMap<String, Vec<(usize, Values)>> = BTreeMap::new();
    let mut pairs = Vec::new();
    for (id, predicate) in predicates.iter().enumerate() {
        let Some((subject, values)) = test_of(predicate) else { continue };
        let others = tests.entry(subject).or_default();
        pairs.extend(others.iter().filter(|it| it.1.excludes(&values)).map(|it| [it.0, id]));
        others.push((id, values));
    }
    pairs
}

/// The expression that it looks at, as text, and the values for which it may hold.
fn test_of(predicate: &Predicate<'_>) -> Option<(String, Values)> {
    let code = || syn::parse2::<Expr>(predicate.code.tokens.clone()).ok();
    let (subject, values) = match &predicate.kind {
        _ if predicate.is_local => return None,
        PredicateKind::Let(pat) => (code()?, Values::of_pattern(pat)),
        PredicateKind::Part | PredicateKind::Unnamed => comparison(code()?)?,
        PredicateKind::Declared(_) | PredicateKind::Scrutinee => return None,
    };
    is_steady(&subject).then(|| (subject.to_token_stream().to_string(), values))
}

fn comparison(test: Expr) -> Option<(Expr, Values)> {
    match test {
        Expr::Binary(it) if matches!(it.op, BinOp::Eq(_)) => match Values::of_expr(&it.right) {
            Values::Any => Some((*it.right, Values::of_expr(&it.left))),
            values => Some((*it.left, values)),
        },
        Expr::Macro(it) if it.mac.path.is_ident("matches") => {
            let arguments = |input: ParseStream<'_>| {
                let (subject, _) = (input.parse()?, input.parse::<Token![,]>()?);
                let pattern = Pat::parse_multi_with_leading_vert(input)?;
                // A guard only narrows the pattern.
                input.parse::<proc_macro2::TokenStream>()?;
                Ok((subject, Values::of_pattern(&pattern)))
            };
            it.mac.parse_body_with(arguments).ok()
        }
        Expr::MethodCall(it) => {
            let values = Values::of_class(ascii_class(&it)?);
            Some((*it.receiver, values))
        }
        _ => None,
    }
}

/// Whether it has the same value each time that a decision evaluates it.
fn is_steady(expr: &Expr) -> bool {
    match expr {
        Expr::Path(_) | Expr::Lit(_) => true,
        Expr::Paren(it) => is_steady(&it.expr),
        Expr::Group(it) => is_steady(&it.expr),
        Expr::Field(it) => is_steady(&it.base),
        Expr::Unary(it) => is_steady(&it.expr),
        Expr::Reference(it) => is_steady(&it.expr),
        Expr::Cast(it) => is_steady(&it.expr),
        Expr::Index(it) => is_steady(&it.expr) && is_steady(&it.index),
        Expr::Binary(it) => is_steady(&it.left) && is_steady(&it.right),
        Expr::Range(it) => it.start.iter().chain(&it.end).all(|end| is_steady(end)),
        Expr::Tuple(it) => it.elems.iter().all(is_steady),
        Expr::MethodCall(it) => {
            OBSERVERS.iter().any(|name| it.method == name)
                && is_steady(&it.receiver)
                && it.args.iter().all(is_steady)
        }
        _ => false,
    }
}
