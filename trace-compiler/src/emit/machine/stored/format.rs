//! Serde's attributes for the fields of the stored format.

use std::collections::BTreeSet;

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote};
use syn::{Expr, ExprLit, GenericParam, Lit, Meta, Path};

use super::arrays::Array;
use crate::emit::machine::types::Types;
use crate::syntax::derives::{Derives, container_options};
use crate::syntax::serde::{BORROWING, is_among};
use crate::syntax::tokens::{name_of, names_in, text};

pub struct Format<'a> {
    pub types: Types<'a>,
    pub derives: Derives,
    pub has_stand_ins: bool,
}

/// How a type has the variables.
#[derive(Clone, Copy, PartialEq)]
pub enum Holder {
    Owner,
    /// By reference.
    View,
}

/// The functions of the machine that serde's attributes name, each for one variable.
#[derive(Clone, Copy)]
pub enum Helper {
    Write(usize),
    Read(usize),
    Skips(usize),
    WriteFingerprint,
    ReadFingerprint,
}

impl Helper {
    pub fn name(self) -> Ident {
        match self {
            Helper::Write(variable) => format_ident!("__write{variable}"),
            Helper::Read(variable) => format_ident!("__read{variable}"),
            Helper::Skips(variable) => format_ident!("__skips{variable}"),
            Helper::WriteFingerprint => format_ident!("__write_fingerprint"),
            Helper::ReadFingerprint => format_ident!("__read_fingerprint"),
        }
    }
}

impl<'a> Format<'a> {
    pub fn new(types: Types<'a>) -> Self {
        let source = types.interface.source;
        let derives = Derives::of(source);
        let differs = !types.storage.slots.is_empty()
            || source.options.fingerprint.is_some() && derives.has_serde();
        let has_stand_ins =
            differs && !types.storage.sees_fields && derives.showing().next().is_some();
        Format { types, derives, has_stand_ins }
    }

    /// All the variables that are stored anywhere.
    pub fn variables(&self) -> BTreeSet<usize> {
        let storage = self.types.storage;
        storage.pauses.iter().flat_map(|it| &it.held).chain(&storage.fixed).copied().collect()
    }

    /// What the user has written on a variable.
    pub fn options(&self, variable: usize) -> &[Meta] {
        self.types.interface.source.function.serde.of(&self.types.variables[variable])
    }

    /// Makes serde `__serde`, as its derives find it.
    pub fn import(&self) -> Option<TokenStream> {
        self.derives.has_serde().then(|| {
            match path_in::<Path>(&container_options(self.types.interface.source), "crate") {
                Some(path) => quote!(use #path as __serde;),
                None => quote!(
                    extern crate serde as __serde;
                ),
            }
        })
    }

    /// The variable as an array that serde may be unable to write, and as one to read.
    pub fn arrays(&self, variable: usize) -> [Option<Array>; 2] {
        let directions = [
            (&self.derives.serialize, ["with", "skip", "serialize_with", "skip_serializing"]),
            (&self.derives.deserialize, ["with", "skip", "deserialize_with", "skip_deserializing"]),
        ];
        directions.map(|(derive, own)| {
            let is_settled = self.options(variable).iter().any(|it| is_among(it, &own));
            Array::long(&self.types.type_of(variable)).filter(|_| derive.is_some() && !is_settled)
        })
    }

    pub fn is_generic(&self, ty: &impl ToTokens) -> bool {
        let (names, generics) = (names_in(ty), &self.types.interface.sig.generics);
        generics.type_params().any(|it| names.contains(&name_of(&it.ident)))
    }

    pub fn of_variable(&self, variable: usize, holder: Holder) -> TokenStream {
        let mut options = Vec::new();
        for option in self.options(variable) {
            options.push(match holder == Holder::View && is_among(option, &BORROWING) {
                true if option.path().is_ident("skip_serializing_if") => {
                    self.calls("skip_serializing_if", Helper::Skips(variable))
                }
                true => self.calls("serialize_with", Helper::Write(variable)),
                false => option.to_token_stream(),
            });
        }
        let [written, read] = self.arrays(variable);
        options
            .extend(written.iter().map(|_| self.calls("serialize_with", Helper::Write(variable))));
        options.extend(read.iter().map(|_| self.calls("deserialize_with", Helper::Read(variable))));
        options.extend(self.item_bounds(variable));
        let is_stored = match holder {
            Holder::Owner => self.derives.has_serde(),
            Holder::View => self.derives.serialize.is_some(),
        };
        attribute(options.into_iter().filter(|_| is_stored).collect())
    }

    /// Serde infers no bounds from a field that has a function of its own.
    fn item_bounds(&self, variable: usize) -> Option<TokenStream> {
        let source = self.types.interface.source;
        let outer = container_options(source);
        let mut options =
            outer.iter().chain(&source.function.serde.of_pauses).chain(self.options(variable));
        if options.any(|it| it.path().is_ident("bound")) {
            return None;
        }
        let [written, read] = self.arrays(variable).map(|array| {
            array
                .map(|it| text(&it.item))
                .filter(|_| self.is_generic(&self.types.type_of(variable)))
        });
        // The derives give serde this name.
        let written = written.map(|item| format!("{item}: _serde::Serialize")).into_iter();
        let read = read.map(|item| format!("{item}: _serde::Deserialize<'de>")).into_iter();
        let bounds = quote!(#(serialize = #written,)* #(deserialize = #read,)*);
        (!bounds.is_empty()).then(|| quote!(bound(#bounds)))
    }

    /// What a variable borrows from the stored text, the enum around it does too.
    pub fn of_paused(&self) -> TokenStream {
        let mut options = self.variables().into_iter().flat_map(|id| self.options(id));
        let borrows = self.derives.has_serde() && options.any(|it| it.path().is_ident("borrow"));
        attribute(borrows.then(|| quote!(borrow)).into_iter().collect())
    }

    pub fn has_fingerprint(&self) -> bool {
        self.types.interface.source.options.fingerprint.is_some() && self.derives.has_serde()
    }

    pub fn fingerprint_field(&self) -> Option<TokenStream> {
        let write = self.calls("serialize_with", Helper::WriteFingerprint);
        let read = self.calls("deserialize_with", Helper::ReadFingerprint);
        self.has_fingerprint()
            .then(|| quote!(#[serde(rename = "__fingerprint", #write, #read)] __fingerprint: (),))
    }

    fn calls(&self, option: &str, helper: Helper) -> TokenStream {
        let interface = self.types.interface;
        let arguments = interface.sig.generics.params.iter().filter_map(|it| match it {
            GenericParam::Type(it) => Some(&it.ident),
            GenericParam::Const(it) => Some(&it.ident),
            GenericParam::Lifetime(_) => None,
        });
        let (option, machine, helper) = (format_ident!("{option}"), &interface.name, helper.name());
        let path = text(&quote!(#machine::<#(#arguments),*>::#helper));
        quote!(#option = #path)
    }
}

pub fn attribute(options: Vec<TokenStream>) -> TokenStream {
    if options.is_empty() { TokenStream::new() } else { quote!(#[serde(#(#options),*)]) }
}

/// The path in `name = "path"`. Serde itself reports one that cannot be read.
pub fn path_in<T: syn::parse::Parse>(options: &[Meta], name: &str) -> Option<T> {
    let option = options.iter().find(|it| it.path().is_ident(name))?;
    let mut value = &option.require_name_value().ok()?.value;
    while let Expr::Group(group) = value {
        value = &group.expr;
    }
    let Expr::Lit(ExprLit { lit: Lit::Str(path), .. }) = value else { return None };
    path.parse().ok()
}
