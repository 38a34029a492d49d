//! The markers `#[op]`, `#[pred]` and `#[program]`, and the functions that carry the first two.

use quote::quote;
use syn::{AttrStyle, Attribute, Block, FnArg, Meta, PatType, ReturnType, Signature, parse_quote};

use super::ast::{Declaration, has_result};
use super::conditional::configure_block;
use super::fault::{Fault, Faults, ItemFault, SignatureFault};
use super::marker::Marker;
use super::sink;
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
    let is_sink = |it: &&FnArg| may_wait && matches!(it, FnArg::Typed(it) if sink::is_sink(&it.ty));
    let mut parameters: Vec<_> = sig.inputs.iter().collect();
    let sink = parameters.pop_if(|it| is_sink(it));
    if let Some(FnArg::Typed(parameter)) = sink {
        body.stmts.splice(0..0, sink::binding(parameter, &body));
        output = sink::handed_out(&parameter.ty);
        if output.is_none() {
            refuse(Extent::of(&parameter.ty), SignatureFault::OddSink);
        } else if has_result(sig) {
            refuse(Extent::of(&sig.output), SignatureFault::SinkAndResult);
        }
    }
    if let Some(misplaced) = parameters.iter().copied().find(is_sink) {
        refuse(Extent::of(misplaced), SignatureFault::SinkNotLast);
    } else if let (true, [FnArg::Typed(parameter)]) = (may_wait, &parameters[..]) {
        let (given, PatType { attrs, pat, ty, .. }) = (local("__input"), parameter);
        body.stmts.insert(0, parse_quote!(#(#attrs)* let #pat: #ty = #given;));
        input = Some((**ty).clone());
    } else if may_wait && !parameters.is_empty() {
        refuse(Extent::of(&quote!(#(#parameters)*)), SignatureFault::SeveralInputs);
    } else if !parameters.is_empty() {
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
        _ if sink.is_some() => {}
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
    let (has_sink, is_sound) = (sink.is_some(), faults.len() == before);
    Declaration { name, doc, attrs, body, input, output, has_sink, is_sound }
}
