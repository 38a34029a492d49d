//! Keeps the items of the function's body from hiding the names in its signature.
//!
//! A harness has those items around its copy, for the cells to see them, and a recorder repeats the
//! result's type among them. So each name at risk gets an alias further out.

use std::collections::{BTreeMap, BTreeSet};

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use syn::visit_mut::{self, VisitMut};
use syn::{GenericArgument, ItemImpl, Path, PathArguments, PathSegment, Signature, Stmt, Type};

use super::outer_names::Declared;
use crate::syntax::Source;
use crate::syntax::tokens::name_of;

pub struct Shadowed {
    declared: Declared,
    /// The names that mean the same on both sides.
    kept: BTreeSet<String>,
    /// The item that declares each alias.
    aliases: BTreeMap<Ident, TokenStream>,
}

impl Shadowed {
    pub fn new(Source { function, options, .. }: &Source, owner: Option<&ItemImpl>) -> Self {
        let mut declared = Declared::default();
        for stmt in &function.prelude {
            if let Stmt::Item(item) = stmt {
                declared.add(item);
            }
        }
        let generics = owner.map(|it| &it.generics).into_iter().chain([&function.sig.generics]);
        let generics = generics.flat_map(|it| {
            let types = it.type_params().map(|it| name_of(&it.ident));
            types.chain(it.const_params().map(|it| name_of(&it.ident)))
        });
        let mut kept: BTreeSet<String> = generics.chain(["Self".to_owned()]).collect();
        if options.machine.is_some() {
            // Its types move out to the module, where the signature can name them.
            kept.extend(declared.names.iter().cloned());
        }
        Shadowed { declared, kept, aliases: BTreeMap::new() }
    }

    pub fn signature(&mut self, sig: &Signature) -> Signature {
        let mut sig = sig.clone();
        self.visit_signature_mut(&mut sig);
        sig
    }

    pub fn header(&mut self, owner: &ItemImpl) -> ItemImpl {
        let mut owner = owner.clone();
        self.visit_generics_mut(&mut owner.generics);
        self.visit_type_mut(&mut owner.self_ty);
        owner
    }

    pub fn ty(&mut self, ty: &Type) -> Type {
        let mut ty = ty.clone();
        self.visit_type_mut(&mut ty);
        ty
    }

    /// The items that declare the aliases given so far. They belong outside the block of the body.
    pub fn aliases(self) -> TokenStream {
        self.aliases.into_values().collect()
    }

    fn is_at_risk(&self, name: &str) -> bool {
        let is_type = name.starts_with(char::is_uppercase) && name.contains(char::is_lowercase);
        (self.declared.names.contains(name) || is_type && self.declared.may_import(name))
            && !self.kept.contains(name)
    }
}

impl VisitMut for Shadowed {
    fn visit_path_mut(&mut self, path: &mut Path) {
        visit_mut::visit_path_mut(self, path);
        let is_relative = path.leading_colon.is_none();
        if let Some(first) = path.segments.first_mut()
            && is_relative
            && self.is_at_risk(&name_of(&first.ident))
        {
            let (alias, item) = alias(first);
            first.ident = alias.clone();
            self.aliases.insert(alias, item);
        }
    }
}

fn alias(PathSegment { ident, arguments }: &PathSegment) -> (Ident, TokenStream) {
    match arguments {
        // An import is ambiguous if a glob of the module has replaced the prelude's `Result`.
        PathArguments::AngleBracketed(it)
            if ident == "Result"
                && it.args.iter().all(|it| matches!(it, GenericArgument::Type(_))) =>
        {
            let alias = format_ident!("__Result{}", it.args.len());
            let params = Vec::from_iter((0..it.args.len()).map(|at| format_ident!("__T{at}")));
            let item = quote!(type #alias<#(#params),*> = #ident<#(#params),*>;);
            (alias, item)
        }
        _ => {
            let alias = format_ident!("__signature_{}", name_of(ident));
            let item = quote!(use #ident as #alias;);
            (alias, item)
        }
    }
}
