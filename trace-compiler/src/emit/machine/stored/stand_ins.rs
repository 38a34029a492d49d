//! Types with the shape of the stored format, through which a machine gets the derives that show
//! its fields: a view by reference to write it, and an owner to read it.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote};
use syn::{Attribute, Generics, parse_quote};

use super::format::{Format, Holder, attribute};
use crate::emit::machine::attributes;
use crate::lower::Pause;
use crate::syntax::serde::options_in;
use crate::syntax::tokens::{local, name_of};

pub fn all(format: &Format<'_>) -> TokenStream {
    let derives = &format.derives;
    let [view, owner] = [Holder::View, Holder::Owner].map(|holder| StandIn { format, holder });
    let parts = [
        (derives.debug.is_some() || derives.serialize.is_some()).then(|| view.of_pauses()),
        derives.debug.as_ref().map(|_| view.debug()),
        derives.serialize.as_ref().map(|_| view.serialize()),
        derives.deserialize.as_ref().map(|_| owner.deserialize()),
    ];
    parts.into_iter().flatten().filter(|_| format.has_stand_ins).collect()
}

struct StandIn<'a> {
    format: &'a Format<'a>,
    holder: Holder,
}

fn binding(variable: usize) -> Ident {
    local(&format!("__held{variable}"))
}

impl StandIn<'_> {
    /// Those of the struct and of the enum.
    fn names(&self) -> [Ident; 2] {
        let machine = &self.format.types.interface.name;
        let suffix = if self.holder == Holder::View { "View" } else { "" };
        ["", "Paused"].map(|part| format_ident!("__{}{part}{suffix}", name_of(machine)))
    }

    /// Those of a type that has these `variables`.
    fn generics(&self, mut variables: impl Iterator<Item = usize>) -> Generics {
        let mut generics = self.format.types.interface.sig.generics.clone();
        if self.holder == Holder::View && variables.next().is_some() {
            generics.params.insert(0, parse_quote!('__view));
        }
        generics
    }

    fn enum_generics(&self) -> Generics {
        self.generics(self.format.types.storage.pauses.iter().flat_map(|it| it.held.clone()))
    }

    fn struct_generics(&self) -> Generics {
        self.generics(self.format.variables().into_iter())
    }

    fn serde_derive(&self) -> Option<&syn::Path> {
        match self.holder {
            Holder::Owner => self.format.derives.deserialize.as_ref(),
            Holder::View => self.format.derives.serialize.as_ref(),
        }
    }

    /// The options in `attrs`, under the name of the real type.
    fn container(
        &self,
        attrs: &[Attribute],
        name: &Ident,
        expecting: Option<String>,
    ) -> TokenStream {
        let given: Vec<_> = attrs.iter().filter_map(options_in).flatten().collect();
        let lacks = |name| !given.iter().any(|it| it.path().is_ident(name));
        let (name, mut options) =
            (name_of(name), Vec::from_iter(given.iter().map(|it| quote!(#it))));
        options.extend(lacks("rename").then(|| quote!(rename = #name)));
        options.extend(expecting.filter(|_| lacks("expecting")).map(|it| quote!(expecting = #it)));
        let derive = self.serde_derive().map(|path| (path, attribute(options)));
        derive.map(|(path, options)| quote!(#[derive(#path)] #options)).into_token_stream()
    }

    fn fields(&self, variables: &[usize]) -> TokenStream {
        let (format, borrow) =
            (self.format, (self.holder == Holder::View).then(|| quote!(&'__view)));
        let fields = variables.iter().map(|&id| {
            let (name, ty) = (format.types.field_name(id), format.types.type_of(id));
            let attrs = format.of_variable(id, self.holder);
            quote!(#attrs #name: #borrow #ty,)
        });
        fields.collect()
    }

    fn declare_enum(&self) -> TokenStream {
        let (types, [_, name]) = (self.format.types, self.names());
        let attrs = attributes::of_inner_enum(&types.interface.source.function);
        let (attrs, generics) =
            (self.container(&attrs, &types.pauses_enum(), None), self.enum_generics());
        let debug = self.format.derives.debug.iter().filter(|_| self.holder == Holder::View);
        let (bounds, variants) =
            (&generics.where_clause, types.variants(|it| self.fields(&it.held)));
        quote!(#(#[derive(#debug)])* #attrs enum #name #generics #bounds { #variants })
    }

    fn declare_struct(&self) -> TokenStream {
        let (format, [name, pauses]) = (self.format, self.names());
        let interface = format.types.interface;
        let expecting = format!("struct {}", interface.name);
        let attrs =
            self.container(&interface.source.function.attrs, &interface.name, Some(expecting));
        let (generics, of_enum) = (self.struct_generics(), self.enum_generics());
        let (bounds, arguments) = (&generics.where_clause, of_enum.split_for_impl().1);
        let (fingerprint, of_paused) = (format.fingerprint_field(), format.of_paused());
        let fixed = self.fields(&format.types.storage.fixed);
        quote! {
            #attrs
            struct #name #generics #bounds { #fingerprint #of_paused paused: #pauses #arguments, #fixed }
        }
    }

    /// A variant of the enum `pauses`, whose `variables` are bindings.
    fn variant(&self, pauses: &Ident, pause: &Pause, variables: &[usize]) -> TokenStream {
        let types = self.format.types;
        let (name, bindings) = (types.variant(pause), variables.iter().map(|&id| binding(id)));
        let fields = variables.iter().map(|&id| types.field_name(id));
        quote!(#pauses::#name { #(#fields: #bindings),* })
    }

    /// Declares the view of the enum, and the function `__pauses` that makes one.
    fn of_pauses(&self) -> TokenStream {
        let (types, [_, view], machine) = (self.format.types, self.names(), local("__machine"));
        let (interface, real) = (types.interface, types.pauses_enum());
        let arms = types.storage.pauses.iter().map(|pause| {
            let from = self.variant(&real, pause, &types.storage.in_variant(pause));
            let slots =
                pause.held.iter().filter(|&&id| types.storage.slot(id).is_some()).map(|&id| {
                    let (runtime, binding, slot) = (interface.runtime, binding(id), types.slot(id));
                    quote!(let #binding = #runtime::held(#machine.#slot.as_ref());)
                });
            let to = self.variant(&view, pause, &pause.held);
            quote!(#from => { #(#slots)* #to })
        });
        let finished = types.has_finished().then(|| types.finished_in(&view)).into_iter();
        let (name, (_, arguments, bounds)) =
            (&interface.name, interface.sig.generics.split_for_impl());
        let (declared, of_enum) = (self.declare_enum(), self.enum_generics());
        let (generics, of_view) = (self.generics([0].into_iter()), of_enum.split_for_impl().1);
        quote! {
            #declared

            fn __pauses #generics (#machine: &'__view #name #arguments) -> #view #of_view #bounds {
                match &#machine.paused { #(#arms)* #(#real::__Finished { .. } => #finished,)* }
            }
        }
    }

    /// The head of an `impl` of `implemented`, with these further `lifetime` and `bounds`.
    fn head(
        &self,
        lifetime: Option<syn::GenericParam>,
        implemented: TokenStream,
        bounds: Vec<syn::WherePredicate>,
    ) -> TokenStream {
        let interface = self.format.types.interface;
        let (name, mut generics) = (&interface.name, interface.sig.generics.clone());
        if !generics.params.is_empty() {
            generics.make_where_clause().predicates.extend(bounds);
        }
        lifetime.into_iter().for_each(|it| generics.params.insert(0, it));
        let ((generics, _, bounds), arguments) =
            (generics.split_for_impl(), interface.sig.generics.split_for_impl().1);
        quote!(#[automatically_derived] impl #generics #implemented for #name #arguments #bounds)
    }

    fn debug(&self) -> TokenStream {
        let (types, to) = (self.format.types, local("__to"));
        let parameters = types.interface.sig.generics.type_params().map(|it| &it.ident);
        let bounds = parameters.map(|it| parse_quote!(#it: ::core::fmt::Debug)).collect();
        let (head, name) =
            (self.head(None, quote!(::core::fmt::Debug), bounds), name_of(&types.interface.name));
        let fields = types.names(&types.storage.fixed);
        let labels = fields.iter().map(|it| name_of(it));
        quote!(#head {
            fn fmt(&self, #to: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                #to.debug_struct(#name).field("paused", &__pauses(self)) #(.field(#labels, &self.#fields))* .finish()
            }
        })
    }

    fn serialize(&self) -> TokenStream {
        let (types, [view, _], to) = (self.format.types, self.names(), local("__to"));
        let generics = self.struct_generics();
        let arguments = generics.split_for_impl().1;
        let bound = parse_quote!(for<'__view> #view #arguments: __serde::Serialize);
        let (declared, head) =
            (self.declare_struct(), self.head(None, quote!(__serde::Serialize), vec![bound]));
        let fingerprint = self.format.has_fingerprint().then(|| quote!(__fingerprint: (),));
        let fixed = types.names(&types.storage.fixed);
        quote!(#declared #head {
            fn serialize<__S: __serde::Serializer>(&self, #to: __S) -> ::core::result::Result<__S::Ok, __S::Error> {
                __serde::Serialize::serialize(&#view { #fingerprint paused: __pauses(self), #(#fixed: &self.#fixed,)* }, #to)
            }
        })
    }

    fn deserialize(&self) -> TokenStream {
        let (types, [owner, pauses]) = (self.format.types, self.names());
        let ([from, stored], storage, real) =
            (["__from", "__stored"].map(local), types.storage, types.pauses_enum());
        let machine = |paused: TokenStream, held: &[usize]| {
            let slots = storage.slots.iter().map(|it| {
                let (slot, binding) = (types.slot(it.variable), binding(it.variable));
                match held.contains(&it.variable) {
                    true => quote!(#slot: ::core::option::Option::Some(#binding),),
                    false => quote!(#slot: ::core::option::Option::None,),
                }
            });
            let fixed = types.names(&storage.fixed);
            quote!(Self { paused: #paused, #(#fixed: #stored.#fixed,)* #(#slots)* })
        };
        let arms = storage.pauses.iter().map(|pause| {
            let from = self.variant(&pauses, pause, &pause.held);
            let to = machine(self.variant(&real, pause, &storage.in_variant(pause)), &pause.held);
            quote!(#from => #to,)
        });
        let finished = types.has_finished().then(|| machine(types.finished(), &[])).into_iter();
        let arguments = types.interface.sig.generics.split_for_impl().1;
        let bound = parse_quote!(#owner #arguments: __serde::Deserialize<'de>);
        let head =
            self.head(Some(parse_quote!('de)), quote!(__serde::Deserialize<'de>), vec![bound]);
        let declared = [self.declare_enum(), self.declare_struct()];
        quote!(#(#declared)* #head {
            fn deserialize<__D: __serde::Deserializer<'de>>(#from: __D) -> ::core::result::Result<Self, __D::Error> {
                let #stored: #owner #arguments = __serde::Deserialize::deserialize(#from)?;
                ::core::result::Result::Ok(match #stored.paused { #(#arms)* #(#pauses::__Finished { .. } => #finished,)* })
            }
        })
    }
}
