//! The public face of a machine. Nearly all of it follows from the source as written, so it is
//! there in an editor and in a build that fails.

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;
use syn::{FnArg, Generics, ReturnType, Signature, Type, parse_quote};

use super::attributes;
use super::beginning::Beginning;
use super::body_items::BodyItems;
use super::channel::Channel;
use super::names::type_names;
use crate::emit::item::mutable;
use crate::resolve::Scope;
use crate::syntax::lifetimes::name_lifetimes;
use crate::syntax::tokens::{generated, local, name_of};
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
    pub items: BodyItems<'a>,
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
                // It may be changed only after a pause.
                *typed.pat = mutable(&typed.pat);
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
        let can_finish = source.traces.iter().any(|trace| !trace.pauses)
            || source
                .flow
                .iter()
                .any(|line| matches!(line, Line::Unwitnessed { to, .. } | Line::Default { to: Some(to), .. } if to.name == "end"))
            || source.operations.iter().any(leaves);
        let (inputs, outputs) = (channel(input, |it| &it.input), channel(output, |it| &it.output));
        let name = Ident::new(&name.to_string(), generated(span));
        let (input, output) = (inputs.ty(), outputs.ty());
        let items = BodyItems::new(source, &quote!(#input #output));
        Interface {
            source,
            runtime,
            name,
            state,
            sig,
            result,
            inputs,
            outputs,
            items,
            beginning,
            can_finish,
        }
    }

    /// The lifetime of what a variable borrows across a pause, where its type does not say.
    pub fn held_lifetime(&self) -> String {
        held_lifetime(&self.sig.generics)
    }

    /// Whether the constructor is.
    pub fn is_const(&self) -> bool {
        self.sig.constness.is_some() && !self.beginning.hands_out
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

    /// `start` if the run `finishes`, or may, before its first pause; else `new`.
    pub fn constructor(&self, finishes: bool, body: &TokenStream) -> TokenStream {
        let (vis, result) = (&self.source.function.vis, &self.result);
        let (sink, own) = (Ident::new("output", Span::mixed_site()), local("output"));
        let output = self.outputs.ty().filter(|_| self.beginning.hands_out);
        let takes_sink = output.as_ref().map(|_| quote!(let mut #own = #sink;));
        let sink = output.map(|ty| quote!(#sink: impl ::core::ops::FnMut(#ty)));
        let parameters = self.sig.inputs.iter().filter(|it| matches!(it, FnArg::Typed(_)));
        let constness = self.sig.constness.filter(|_| self.is_const());
        let (name, started, doc) = match finishes {
            true => (
                quote!(start),
                quote!(::core::ops::ControlFlow<#result, Self>),
                "Runs up to the first input, or else to the result.",
            ),
            false => (quote!(new), quote!(Self), "Runs up to the first input."),
        };
        quote! {
            #[doc = #doc]
            #vis #constness fn #name(#(#parameters,)* #sink) -> #started { #takes_sink #body }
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
        let passes_sink = self.outputs.ty().map(|_| sink.clone());
        let control = self.outputs.ty().map(|_| quote!(__Control: #runtime::Control));
        let stopping_sink =
            self.outputs.ty().map(|ty| quote!(#sink: impl ::core::ops::FnMut(#ty) -> __Control));
        let stopping = self.outputs.ty().map(|_| {
            quote!(#[doc = "\n`output` returns `()` or a `ControlFlow<()>`. After `Break`, the machine stops at its next pause."])
        });
        let sink = self.outputs.ty().map(|ty| quote!(#sink: impl ::core::ops::FnMut(#ty)));
        let constructor = self.constructor(self.beginning.finishes, &start);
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
        let lints = attributes::of_impl(&self.source.function);
        quote! {
            #lints
            impl #generics #name #arguments #bounds {
                #constructor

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
                {
                    let #inputs = ::core::iter::IntoIterator::into_iter(#inputs);
                    Self::__feed(self, #runtime::Iterated(#inputs), #passes_sink)
                }

                /// Does the same for a slice, and advances it past the inputs that were taken. Where
                /// it can, it takes a whole run of bytes at once.
                #stopping
                #errors
                #vis fn feed_slice<#lifetime #control>(&mut self, #inputs: &mut &[#item], #stopping_sink) #resumed
                where
                    // Without `for`, an input that is not `Copy` would be an error here.
                    for<'any> #item: ::core::marker::Copy,
                {
                    Self::__feed(self, #runtime::Sliced::new(#inputs), #passes_sink)
                }

                #[inline]
                fn __feed<#lifetime __Inputs: #runtime::Inputs<#item>, #control>(&mut self, #inputs: __Inputs, #stopping_sink) #resumed {
                    #takes_inputs #takes_sink #feed
                }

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
