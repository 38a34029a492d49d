//! The markers `#[op]`, `#[pred]` and `#[program]`, and the functions that carry the first two.

use syn::{AttrStyle, Attribute, Block, FnArg, Meta, PatType, ReturnType, Signature, parse_quote};

use super::ast::Declaration;
use super::conditional::configure_block;
use super::fault::{Fault, Faults, ItemFault, SignatureFault};
use super::marker::Marker;
use super::spelling::nearest;
use super::tokens::{Extent, docs, local, text};

/// Removes the marker from `attrs`. A misspelt one is reported, and then taken as meant.
pub fn take_marker(attrs: &mut Vec<Attribute>, faults: &mut Faults) -> Option<(Marker, Extent)> {
    let mut found = None;
    attrs.retain(|attr| {
        let Some(written) = attr.path().get_ident() else { return true };
        let Some(marker) = meant(&written.to_string()) else { return true };
        let at = Extent::of(attr);
        if written != marker.name() {
            let written = written.clone();
            faults.add(at, Fault::Item(ItemFault::MisspeltMarker { written, meant: marker }));
        } else if !matches!(attr.meta, Meta::Path(_)) {
            faults.add(at, Fault::Item(ItemFault::MarkerWithArguments(marker)));
        } else if found.is_some() {
            faults.add(at, Fault::Item(ItemFault::MarkedTwice));
        }
        found.get_or_insert((marker, at));
        false
    });
    found
}

fn meant(written: &str) -> Option<Marker> {
    match written {
        "operation" => Some(Marker::Operation),
        "predicate" => Some(Marker::Predicate),
        _ => {
            let name = nearest(written, &Marker::ALL.map(Marker::name))?;
            Marker::ALL.into_iter().find(|marker| marker.name() == name)
        }
    }
}

pub fn parse(
    marker: Marker,
    mut attrs: Vec<Attribute>,
    sig: &Signature,
    mut body: Block,
    is_machine: bool,
    faults: &mut Faults,
) -> Declaration {
    let (name, before) = (sig.ident.clone(), faults.len());
    let mut refuse =
        |at, fault| faults.add(at, Fault::Signature { name: name.clone(), marker, fault });
    let may_wait = is_machine && marker == Marker::Operation;
    let (mut input, mut output) = (None, None);
    if let (true, 1, Some(FnArg::Typed(parameter))) =
        (may_wait, sig.inputs.len(), sig.inputs.first())
    {
        let (given, PatType { attrs, pat, ty, .. }) = (local("__input"), parameter);
        body.stmts.insert(0, parse_quote!(#(#attrs)* let #pat: #ty = #given;));
        input = Some((**ty).clone());
    } else if may_wait && !sig.inputs.is_empty() {
        refuse(Extent::of(&sig.inputs), SignatureFault::SeveralInputs);
    } else if !sig.inputs.is_empty() {
        refuse(Extent::of(&sig.inputs), SignatureFault::Parameters);
    } else if !sig.generics.params.is_empty() {
        refuse(Extent::of(&sig.generics), SignatureFault::Generics);
    }
    match (&sig.output, marker) {
        (ReturnType::Type(_, ty), Marker::Predicate) if text(ty).ends_with("bool") => {}
        (ReturnType::Type(_, ty), Marker::Predicate) => {
            refuse(Extent::of(ty), SignatureFault::NotBool);
        }
        (ReturnType::Default, Marker::Predicate) => {
            refuse(Extent::of(&name), SignatureFault::NotBool);
        }
        (ReturnType::Type(_, ty), _) if text(ty) != "()" && may_wait => {
            output = Some((**ty).clone())
        }
        (ReturnType::Type(_, ty), _) if text(ty) != "()" => {
            refuse(Extent::of(ty), SignatureFault::HasResult);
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
    Declaration { name, doc, attrs, body, input, output, is_sound: faults.len() == before }
}
