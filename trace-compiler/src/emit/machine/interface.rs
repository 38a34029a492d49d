//! The public face of a machine. Nearly all of it follows from the source as written, so it is
//! there in an editor and in a build that fails.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote};
use syn::{FnArg, Generics, Item, ReturnType, Signature, Stmt, Type, parse_quote};

use super::beginning::Beginning;
use super::channel::Channel;
use super::names::type_names;
use crate::resolve::Scope;
use crate::syntax::lifetimes::name_lifetimes;
use crate::syntax::tokens::{local, name_of, names_in};
use crate::syntax::{Declaration, Line, Source};

pub struct Interface<'a> {
    pub source: &'a Source,
    pub runtime: &'a TokenStream,
    pub name: Ident,
    pub state: Ident,
    /// The function's, with a name for its elided lifetimes.
    pub sig: Signature,
    pub result: Type,
    pub inputs: Channel<'a>,
    pub outputs: Channel<'a>,
    pub beginning: Beginning,
    pub can_finish: bool,
}

impl<'a> Interface<'a> {
    pub fn new(source: &'a Source, runtime: &'a TokenStream, beginning: Beginning) -> Self {
        let mut sig = source.function.sig.clone();
        let mut borrows = false;
        for input in &mut sig.inputs {
            if let FnArg::Typed(typed) = input {
                borrows |= name_lifetimes(&mut typed.ty, "'machine");
            }
        }
        if borrows {
            sig.generics.params.insert(0, parse_quote!('machine));
        }
        let mut result = match &sig.output {
            ReturnType::Type(_, ty) if matches!(**ty, Type::Never(_)) => {
                parse_quote!(::core::convert::Infallible)
            }
            ReturnType::Type(_, ty) => (**ty).clone(),
            ReturnType::Default => parse_quote!(()),
        };
        name_lifetimes(&mut result, &held_lifetime(&sig.generics));

        let chosen = source.options.machine.as_ref().and_then(|it| it.name.as_ref());
        let names = type_names(&name_of(&sig.ident), chosen.map(name_of).as_deref());
        let span = chosen.unwrap_or(&sig.ident).span();
        let [name, state, input, output] = names.map(|name| Ident::new(&name, Span::call_site()));
        let channel = |name, ty: fn(&Declaration) -> &Option<Type>| Channel {
            name,
            operations: source
                .operations
                .iter()
                .filter_map(|it| Some((it, ty(it).as_ref()?)))
                .collect(),
        };
        let leaves = |it: &Declaration| Scope::default().analyse(&it.expr(), &[]).exits();
        let can_finish = source.traces.iter().any(|trace| !trace.pauses())
            || source
                .flow
                .iter()
                .any(|line| matches!(line, Line::Unwitnessed { to, .. } | Line::Default { to: Some(to), .. } if to.name == "end"))
            || source.operations.iter().any(leaves);
        let (inputs, outputs) = (channel(input, |it| &it.input), channel(output, |it| &it.output));
        let name = Ident::new(&name.to_string(), span);
        Interface {
            source,
            runtime,
            name,
            state,
            sig,
            result,
            inputs,
            outputs,
            beginning,
            can_finish,
        }
    }

    /// The lifetime of what a variable borrows across a pause, where its type does not say.
    pub fn held_lifetime(&self) -> String {
        held_lifetime(&self.sig.generics)
    }

    /// Whether the items in the function's body must stand beside the machine, not in its methods.
    pub fn needs_body_items(&self) -> bool {
        let is_shared = |item: &Item| {
            !matches!(item, Item::Fn(_) | Item::Const(_) | Item::Use(_) | Item::Macro(_))
        };
        let prelude = &self.source.function.prelude;
        let types = prelude
            .iter()
            .filter_map(|stmt| if let Stmt::Local(local) = stmt { Some(&local.pat) } else { None });
        let channels = [self.inputs.ty(), self.outputs.ty()];
        let in_types = names_in(&quote!(#(#types)* #(#channels)*));
        prelude.iter().any(|stmt| match stmt {
            Stmt::Item(Item::Const(it)) => in_types.contains(&name_of(&it.ident)),
            Stmt::Item(Item::Use(it)) => !in_types.is_disjoint(&names_in(&it.tree)),
            Stmt::Item(item) => is_shared(item),
            _ => false,
        })
    }

    pub fn input_type(&self) -> Type {
        self.inputs.ty().unwrap_or(parse_quote!(()))
    }

    /// Whether `resume` and `feed` give a `Result`.
    pub fn can_refuse(&self) -> bool {
        self.can_finish || self.inputs.is_mixed()
    }

    pub fn enums(&self, pauses: Vec<Ident>) -> TokenStream {
        let (vis, name, state) = (&self.source.function.vis, &self.name, &self.state);
        let doc = format!("The states in which a [`{name}`] can wait for input.");
        let input = self.inputs.declare(self.source, &format!("An input for a [`{name}`]."));
        let output =
            self.outputs.declare(self.source, &format!("A value that a [`{name}`] hands out."));
        quote! {
            #[doc = #doc]
            #[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug, ::core::cmp::PartialEq, ::core::cmp::Eq, ::core::hash::Hash)]
            #vis enum #state { #(#[doc = "Waits before this operation."] #pauses),* }
            #input #output
        }
    }

    pub fn methods(
        &self,
        [start, resume, feed]: [TokenStream; 3],
        waiting_in: TokenStream,
    ) -> TokenStream {
        let Interface { name, state, runtime, result, .. } = self;
        let (vis, (generics, arguments, bounds)) =
            (&self.source.function.vis, self.sig.generics.split_for_impl());
        let [input, inputs, sink] =
            ["input", "inputs", "output"].map(|name| Ident::new(name, Span::mixed_site()));
        // In a probe nothing is hygienic, so the bodies use names that no variable has.
        let rename = |name: &Ident| {
            let own = local(&name.to_string());
            quote!(let mut #own = #name;)
        };
        let (takes_input, takes_inputs) = (rename(&input), rename(&inputs));
        let takes_sink = self.outputs.ty().map(|_| rename(&sink));
        let takes_first_sink = takes_sink.as_ref().filter(|_| self.beginning.hands_out);
        let sink = self.outputs.ty().map(|ty| quote!(#sink: impl ::core::ops::FnMut(#ty)));
        let first_sink = sink.as_ref().filter(|_| self.beginning.hands_out);
        let parameters = self.sig.inputs.iter().filter(|it| matches!(it, FnArg::Typed(_)));
        let constness = self.sig.constness.filter(|_| first_sink.is_none());
        let (constructor, started, doc) = match self.beginning.finishes {
            true => (
                quote!(start),
                quote!(::core::ops::ControlFlow<#result, Self>),
                "Runs up to the first input, or else to the result.",
            ),
            false => (quote!(new), quote!(Self), "Runs up to the first input."),
        };
        let resumed = match (self.can_finish, self.can_refuse()) {
            (true, _) => {
                quote!(-> ::core::result::Result<::core::ops::ControlFlow<#result>, #runtime::ResumeError>)
            }
            (false, true) => quote!(-> ::core::result::Result<(), #runtime::ResumeError>),
            (false, false) => TokenStream::new(),
        };
        let errors = self.can_refuse().then(|| {
            quote!(#[doc = "\n# Errors\n\nIf the machine has finished, or waits for another kind of input."])
        });
        let ty = self.input_type();
        let mut item = ty.clone();
        let lifetime = name_lifetimes(&mut item, "'input").then(|| quote!('input,));
        let lints = self
            .source
            .function
            .attrs
            .iter()
            .filter(|it| ["allow", "warn", "deny"].iter().any(|name| it.path().is_ident(name)));
        let lints = lints.map(|attr| attr.meta.to_token_stream());
        quote! {
            // A variable or an item of the body may be needed only before a pause, or only after one.
            #[allow(dead_code, unused_assignments, unused_imports, unused_macros, unused_mut, unused_variables)]
            #(#[#lints])*
            impl #generics #name #arguments #bounds {
                #[doc = #doc]
                #vis #constness fn #constructor(#(#parameters,)* #first_sink) -> #started { #takes_first_sink #start }

                /// Takes one input, and runs until it needs the next.
                #errors
                #[inline]
                #vis fn resume(&mut self, #input: #ty, #sink) #resumed { #takes_input #takes_sink #resume }

                /// Takes inputs until they run out or the machine finishes. To keep those that are
                /// left over, pass an iterator by `&mut`.
                #errors
                #vis fn feed<#lifetime __Inputs>(&mut self, #inputs: __Inputs, #sink) #resumed
                where
                    __Inputs: ::core::iter::IntoIterator,
                    __Inputs::Item: #runtime::IntoInput<#item>,
                { #takes_inputs #takes_sink #feed }

                /// The state that the machine waits in, or `None` once it has finished.
                #[must_use]
                #vis fn waiting_in(&self) -> ::core::option::Option<#state> { #waiting_in }
            }
        }
    }
}

fn held_lifetime(generics: &Generics) -> String {
    generics.lifetimes().next().map_or("'static".to_owned(), |it| it.lifetime.to_string())
}
