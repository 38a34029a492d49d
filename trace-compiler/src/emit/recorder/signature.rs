//! What a sibling looks like from outside. It follows from the source as written.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, format_ident, quote};
use syn::punctuated::Punctuated;
use syn::visit_mut::VisitMut;
use syn::{
    FnArg, Generics, ItemImpl, Pat, PatIdent, ReturnType, Signature, Token, Type, TypeParamBound,
    WherePredicate, parse_quote,
};

use crate::emit::extension::Capture;
use crate::emit::machine::{Interface, unexpectant};
use crate::emit::quiet::quiet;
use crate::invocation::invocation;
use crate::syntax::Source;
use crate::syntax::lifetimes::name_lifetimes;
use crate::syntax::tokens::{local, name_of, names_in, text};

/// A type parameter with no other bounds stands for data, and not for a closure or a reader.
const TRAITS_OF_DATA: &[&str] = &[
    "Clone",
    "Copy",
    "Debug",
    "Default",
    "Display",
    "Eq",
    "Hash",
    "Ord",
    "PartialEq",
    "PartialOrd",
    "Send",
    "Sized",
    "Sync",
    "Unpin",
    "AsRef",
    "Borrow",
    "From",
    "Into",
    "Add",
    "AddAssign",
    "Div",
    "DivAssign",
    "Mul",
    "MulAssign",
    "Neg",
    "Rem",
    "RemAssign",
    "Sub",
    "SubAssign",
    "Sum",
    "Product",
];

#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    Watch,
    Record,
}

pub struct Sibling<'a> {
    source: &'a Source,
    pub machine: Option<&'a Interface<'a>>,
    pub purpose: Purpose,
    pub sig: Signature,
    /// The program's own parameters, each with a name.
    pub parameters: Vec<FnArg>,
    /// Takes apart those that were patterns.
    pub patterns: TokenStream,
    /// The program's result.
    pub result: Type,
    /// Whether the function or its `impl` has type parameters.
    pub is_generic: bool,
}

impl<'a> Sibling<'a> {
    pub fn new(
        source: &'a Source,
        owner: Option<&ItemImpl>,
        machine: Option<&'a Interface<'a>>,
        purpose: Purpose,
    ) -> Self {
        let original = machine.map_or(&source.function.sig, |it| &it.sig);
        let mut sig = Signature { constness: None, abi: None, ..original.clone() };
        let word = if purpose == Purpose::Watch { "watch" } else { "record" };
        let prefix = if machine.is_some() { String::new() } else { name_of(&sig.ident) + "_" };
        sig.ident = format_ident!("{prefix}{word}", span = sig.ident.span());
        let result = match (machine, &sig.output) {
            (Some(machine), _) => machine.result.clone(),
            (_, ReturnType::Type(_, ty)) if text(ty) == "!" => {
                parse_quote!(::core::convert::Infallible)
            }
            (_, ReturnType::Type(_, ty)) => (**ty).clone(),
            (_, ReturnType::Default) => parse_quote!(()),
        };
        let patterns = name_parameters(&mut sig);
        let parameters = sig.inputs.iter().cloned().collect();

        let is_provided = source.module.as_ref().is_some_and(|it| it.provider.is_some());
        let around = owner.filter(|_| !is_provided).map(|it| &it.generics);
        let scopes: Vec<&Generics> = around.into_iter().chain([&original.generics]).collect();
        let is_generic = is_provided || scopes.iter().any(|it| it.type_params().next().is_some());
        if machine.is_some() {
            sig.generics = Generics::default();
        }
        let mut sibling =
            Sibling { source, machine, purpose, sig, parameters, patterns, result, is_generic };
        if is_provided && purpose == Purpose::Record {
            let inspect = inspect();
            sibling.require(parse_quote!(Self: #inspect::Literal));
        }
        if let Some(machine) = machine {
            sibling.add_channels(machine);
        }
        match purpose {
            Purpose::Watch => sibling.add_watcher(),
            Purpose::Record => sibling.add_recording(&scopes),
        }
        sibling
    }

    fn require(&mut self, predicate: WherePredicate) {
        self.sig.generics.make_where_clause().predicates.push(predicate);
    }

    /// The same as `feed` has.
    fn add_channels(&mut self, machine: &Interface<'_>) {
        let (runtime, inputs, output) = (invocation().runtime(), local("inputs"), local("output"));
        let mut item = machine.input_type();
        if name_lifetimes(&mut item, "'input") {
            self.sig.generics.params.push(parse_quote!('input));
        }
        self.sig.inputs.push(parse_quote!(#inputs: impl ::core::iter::IntoIterator<Item: #runtime::IntoInput<#item>>));
        if let Some(ty) = machine.outputs.ty() {
            self.sig.inputs.push(parse_quote!(mut #output: impl ::core::ops::FnMut(#ty)));
        }
    }

    /// What the steps evaluate to.
    pub fn outcome(&self) -> Type {
        let (runtime, result) = (invocation().runtime(), &self.result);
        match self.machine {
            Some(_) => {
                parse_quote!(::core::result::Result<::core::ops::ControlFlow<#result>, #runtime::ResumeError>)
            }
            None => result.clone(),
        }
    }

    fn add_watcher(&mut self) {
        let (inspect, watch) = (inspect(), local("watch"));
        let bound = quote!(::core::ops::FnMut(&#inspect::Step));
        if names_in(&self.result).contains("use") {
            let name = Ident::new("__Watch", Span::call_site());
            self.sig.generics.params.push(parse_quote!(#name: #bound));
            self.sig.inputs.push(parse_quote!(#watch: #name));
            Capture(name).visit_return_type_mut(&mut self.sig.output);
        } else {
            self.sig.inputs.push(parse_quote!(#watch: impl #bound));
        }
        if self.machine.is_some() {
            let outcome = self.outcome();
            self.sig.output = parse_quote!(-> #outcome);
        }
    }

    fn add_recording(&mut self, scopes: &[&Generics]) {
        let (inspect, result) = (inspect(), &self.result);
        self.sig.output = match self.machine {
            Some(_) => parse_quote!(-> #inspect::Recording<::core::ops::ControlFlow<#result>>),
            None => parse_quote!(-> #inspect::Recording<#result>),
        };
        let clauses =
            || scopes.iter().flat_map(|it| &it.where_clause).flat_map(|it| &it.predicates);
        for parameter in scopes.iter().flat_map(|it| it.type_params()) {
            let name = &parameter.ident;
            let is_bounded_as_data = clauses().all(|predicate| match predicate {
                WherePredicate::Type(it) if names_in(&it.bounded_ty).contains(&name_of(name)) => {
                    is_data(&it.bounds)
                }
                _ => true,
            });
            if is_data(&parameter.bounds) && is_bounded_as_data {
                self.require(parse_quote!(#name: #inspect::Literal));
            }
        }
        for input in &mut self.sig.inputs {
            if let FnArg::Typed(typed) = input
                && let Type::ImplTrait(opaque) = &mut *typed.ty
                && is_data(&opaque.bounds)
            {
                opaque.bounds.push(parse_quote!(#inspect::Literal));
            }
        }
    }

    pub fn docs(&self) -> TokenStream {
        let function = &self.source.function;
        let subject = match self.machine {
            Some(_) => "the machine on `inputs`".to_owned(),
            None => format!("`{}`", function.sig.ident),
        };
        let doc = match self.purpose {
            Purpose::Watch => format!("Runs {subject}, and calls `watch` after each step."),
            Purpose::Record => {
                format!("Runs {subject}, and keeps the run, which prints as a `trace!`.")
            }
        };
        quote!(#[doc = #doc])
    }

    pub fn function(&self, body: TokenStream) -> TokenStream {
        let (function, sig, docs) = (&self.source.function, &self.sig, self.docs());
        let is_copied = |name: &&syn::Attribute| {
            ["allow", "expect", "target_feature"].iter().any(|it| name.path().is_ident(it))
        };
        let (attrs, vis) =
            (function.attrs.iter().filter(is_copied).map(unexpectant), &function.vis);
        let quiet = quiet();
        quote! {
            #docs
            #(#attrs)*
            #quiet
            #vis #sig { #body }
        }
    }
}

fn inspect() -> TokenStream {
    let runtime = invocation().runtime();
    quote!(#runtime::inspect)
}

fn is_data(bounds: &Punctuated<TypeParamBound, Token![+]>) -> bool {
    bounds.iter().all(|bound| match bound {
        TypeParamBound::Trait(it) => it
            .path
            .segments
            .last()
            .is_some_and(|last| TRAITS_OF_DATA.iter().any(|name| last.ident == name)),
        _ => true,
    })
}

/// Gives the `let`s that bind what the patterns did.
fn name_parameters(sig: &mut Signature) -> TokenStream {
    let mut lets = TokenStream::new();
    for (at, input) in sig.inputs.iter_mut().enumerate() {
        if let FnArg::Typed(typed) = input
            && !matches!(*typed.pat, Pat::Ident(PatIdent { by_ref: None, subpat: None, .. }))
        {
            let (name, pattern) =
                (local(&format!("argument{}", at + 1)), typed.pat.to_token_stream());
            lets.extend(quote!(let #pattern = #name;));
            *typed.pat = parse_quote!(mut #name);
        }
    }
    lets
}
