//! The markers `#[op]`, `#[pred]` and `#[program]`, and the functions that carry the first two.

use syn::{AttrStyle, Attribute, Block, FnArg, Meta, ReturnType, Signature, parse_quote};

use super::conditional::configure_block;
use crate::errors::{Errors, nearest};
use crate::syntax::Declaration;
use crate::syntax::tokens::{Extent, docs, local, text};

#[derive(Clone, Copy, PartialEq)]
pub enum Marker {
    Operation,
    Predicate,
    Program,
}

/// Removes the marker from `attrs`. A misspelt one is reported, and then taken as meant.
pub fn take_marker(attrs: &mut Vec<Attribute>, errors: &mut Errors) -> Option<(Marker, Extent)> {
    let mut found = None;
    attrs.retain(|attr| {
        let Some(written) = attr.path().get_ident().map(ToString::to_string) else { return true };
        let meant = match &*written {
            "operation" => Some("op"),
            "predicate" => Some("pred"),
            _ => nearest(&written, &["op", "pred", "program"]),
        };
        let Some(meant) = meant else { return true };
        let at = Extent::of(attr);
        if meant != written {
            let message = format!("there is no attribute `#[{written}]`");
            errors.add(at, message, format!("did you mean `#[{meant}]`?"));
        } else if !matches!(attr.meta, Meta::Path(_)) {
            errors.add(
                at,
                format!("`#[{meant}]` takes no arguments"),
                format!("write `#[{meant}]`"),
            );
        } else if found.is_some() {
            let help = "keep one of `#[op]`, `#[pred]` and `#[program]`";
            errors.add(at, "this function is marked twice", help);
        }
        let marker = match meant {
            "op" => Marker::Operation,
            "pred" => Marker::Predicate,
            _ => Marker::Program,
        };
        found.get_or_insert((marker, at));
        false
    });
    found
}

pub fn parse(
    marker: Marker,
    mut attrs: Vec<Attribute>,
    sig: &Signature,
    mut body: Block,
    is_machine: bool,
    errors: &mut Errors,
) -> Declaration {
    let (name, before) = (sig.ident.clone(), errors.len());
    let (kind, form) = match marker {
        Marker::Predicate => ("a predicate", format!("fn {name}() -> bool")),
        _ => ("an operation", format!("fn {name}()")),
    };
    let converses = is_machine && marker == Marker::Operation;
    let (mut input, mut output) = (None, None);
    if let (true, 1, Some(FnArg::Typed(parameter))) =
        (converses, sig.inputs.len(), sig.inputs.first())
    {
        let given = local("__input");
        body.stmts.insert(
            0,
            parse_quote!(#[allow(clippy::no_effect_underscore_binding)] let #parameter = #given;),
        );
        input = Some((*parameter.ty).clone());
    } else if converses && !sig.inputs.is_empty() {
        errors.add(
            Extent::of(&sig.inputs),
            "an operation takes one input at most",
            "take a tuple, as in `(x, y): (u8, u8)`",
        );
    } else if !sig.inputs.is_empty() {
        let mut help = format!("write `{form}`; the program's variables are in scope in its body");
        if marker == Marker::Operation {
            help += "; to wait for input here, write `#[from_traces(machine)]`";
        }
        errors.add(Extent::of(&sig.inputs), format!("{kind} takes no parameters"), help);
    } else if !sig.generics.params.is_empty() {
        let help = format!("write `{form}`; the program's generics are in scope in its body");
        errors.add(Extent::of(&sig.generics), format!("{kind} cannot be generic"), help);
    }
    match (&sig.output, marker) {
        (ReturnType::Type(_, ty), Marker::Predicate) if text(ty).ends_with("bool") => {}
        (ReturnType::Type(_, ty), Marker::Predicate) => {
            errors.add(Extent::of(ty), "a predicate returns `bool`", format!("write `{form}`"));
        }
        (ReturnType::Default, Marker::Predicate) => {
            errors.add(&name, "a predicate returns `bool`", format!("write `{form}`"));
        }
        (ReturnType::Type(_, ty), _) if text(ty) != "()" && converses => {
            output = Some((**ty).clone())
        }
        (ReturnType::Type(_, ty), _) if text(ty) != "()" => {
            let help = format!(
                "write `{form}`; `return` and `?` in its body leave the program's function"
            );
            errors.add(Extent::of(ty), "an operation has no result", help);
        }
        _ => {}
    }
    configure_block(&mut body);
    let doc = docs(&attrs);
    let kept = ["allow", "expect", "warn", "deny", "forbid", "cfg"];
    attrs.retain(|attr| kept.iter().any(|name| attr.path().is_ident(name)));
    for attr in &mut attrs {
        attr.style = AttrStyle::Outer;
    }
    Declaration { name, doc, attrs, body, input, output, is_sound: errors.len() == before }
}
