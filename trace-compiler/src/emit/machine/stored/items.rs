//! Puts the machine's types together with all that their derives need.

use proc_macro2::TokenStream;
use quote::quote;
use syn::Attribute;

use super::format::{Format, Holder};
use super::{fingerprint, functions, stand_ins};
use crate::emit::machine::attributes::{self, unexpectant};
use crate::emit::machine::body_items::Home;
use crate::emit::machine::types::{Decoration, Types};

pub fn types(types: Types<'_>, docs: Option<Attribute>) -> TokenStream {
    let (format, function) = (Format::new(types), &types.interface.source.function);
    let declared = declare(&format, docs);
    let (functions, stand_ins) = (functions::all(&format), stand_ins::all(&format));
    let needs = (!functions.is_empty() || !stand_ins.is_empty()).then(|| {
        let (lints, import) = (attributes::allowances(function), format.import());
        quote!(#lints const _: () = { #import #functions #stand_ins };)
    });
    let fingerprint = fingerprint::method(types.interface, || fingerprint::value(&format));
    quote!(#declared #needs #fingerprint)
}

/// For a machine whose variables are not known.
pub fn outline(types: Types<'_>, stub: &TokenStream) -> TokenStream {
    let declared = declare(&Format { has_stand_ins: false, ..Format::new(types) }, None);
    let fingerprint = fingerprint::method(types.interface, || stub.clone());
    quote!(#declared #fingerprint)
}

fn declare(format: &Format<'_>, docs: Option<Attribute>) -> TokenStream {
    let (types, function) = (format.types, &format.types.interface.source.function);
    let moved: Vec<_> = format.derives.showing().collect();
    let write = |attrs: Vec<Attribute>| match format.has_stand_ins {
        true => attributes::without(&attrs, &moved),
        false => attrs.iter().map(unexpectant).collect(),
    };
    let own = write(attributes::of_struct(function));
    let if_stored = |attrs| if format.has_stand_ins { TokenStream::new() } else { attrs };
    let declared = types.declare(Decoration {
        of_struct: quote!(#own #docs),
        of_enum: write(attributes::of_inner_enum(function)),
        of_paused: if_stored(format.of_paused()),
        of_variable: &|id| if_stored(format.of_variable(id, Holder::Owner)),
        fingerprint: format.fingerprint_field().filter(|_| types.has_fingerprint_field()),
    });
    let items = types.interface.items.at(Home::Module);
    quote!(#declared #items)
}
