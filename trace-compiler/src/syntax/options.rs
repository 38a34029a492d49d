//! The arguments of the attribute.

use proc_macro2::TokenStream;
use quote::ToTokens;
use syn::parse::Parser;
use syn::punctuated::Punctuated;
use syn::{Expr, ExprLit, Lit, Meta, Token};

use crate::errors::{Errors, did_you_mean, list};
use crate::syntax::tokens::{Extent, text};
use crate::syntax::{Machine, Options};

/// Each option, and how it is written.
const OPTIONS: [(&str, &str); 5] = [
    ("check", "check = \"test\""),
    ("max_states", "max_states = 5"),
    ("machine", "machine"),
    ("inspect", "inspect"),
    ("doc", "doc = false"),
];

pub fn parse(tokens: TokenStream, errors: &mut Errors) -> Options {
    let all = format!("the options are {}", list(OPTIONS.map(|option| option.1), "and"));
    let mut options = Options::default();
    let metas = Punctuated::<Meta, Token![,]>::parse_terminated.parse2(tokens);
    let metas = metas.inspect_err(|error| errors.add_syntax(error, &all)).unwrap_or_default();
    let mut seen = Vec::new();
    for meta in &metas {
        let (name, at) = (text(meta.path()), Extent::of(meta));
        let Some((_, form)) = OPTIONS.iter().find(|option| option.0 == name) else {
            let help = did_you_mean(&name, &OPTIONS.map(|option| option.0), &all);
            errors.add(Extent::of(meta.path()), format!("there is no option `{name}`"), help);
            continue;
        };
        if seen.contains(&name) {
            errors.add(at, format!("the option `{name}` is given twice"), "remove one");
        } else if set(&mut options, &name, meta, at).is_none() {
            errors.add(at, format!("`{}` is not valid", text(meta)), format!("write `{form}`"));
        }
        seen.push(name);
    }
    options
}

fn set(options: &mut Options, name: &str, meta: &Meta, at: Extent) -> Option<()> {
    if name == "machine" {
        let name = match meta {
            Meta::Path(_) => None,
            _ => Some(syn::parse2(meta.require_name_value().ok()?.value.to_token_stream()).ok()?),
        };
        options.machine = Some(Machine { name, extent: at });
        return Some(());
    }
    let value = match meta {
        Meta::Path(_) => None,
        Meta::NameValue(pair) => Some(literal(&pair.value)?),
        Meta::List(_) => return None,
    };
    match (name, value) {
        ("check", Some(Lit::Str(mode))) if mode.value() == "test" => {
            options.in_tests = Some(at.first);
        }
        ("max_states", Some(Lit::Int(limit))) => {
            options.max_states = Some((limit.base10_parse().ok()?, at))
        }
        ("inspect", None) => options.inspect = Some(at),
        ("doc", Some(Lit::Bool(shown))) => options.omits_docs = !shown.value,
        _ => return None,
    }
    Some(())
}

fn literal(expr: &Expr) -> Option<&Lit> {
    match expr {
        Expr::Lit(ExprLit { lit, .. }) => Some(lit),
        Expr::Group(group) => literal(&group.expr),
        _ => None,
    }
}
