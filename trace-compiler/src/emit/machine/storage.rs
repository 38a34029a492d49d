//! What a paused machine holds.
//!
//! With a serde derive this is a stored format, so none of it may change: see `docs/machines.md`.

use std::collections::BTreeSet;

use proc_macro2::{Delimiter, Ident, TokenStream, TokenTree};
use quote::{format_ident, quote};
use syn::{Attribute, Type};

use super::attributes;
use super::body_items::Home;
use super::interface::Interface;
use super::names::camel_case;
use crate::lower::{Cfg, leftovers, pauses};
use crate::resolve::program::{Code, Program};
use crate::syntax::lifetimes::name_lifetimes;
use crate::syntax::tokens::{generated, is_punct, name_of, refill, text, trees};

#[derive(Default)]
pub struct Storage {
    /// In the order of their operations, and then of their labels.
    pub pauses: Vec<Pause>,
    /// Arrays that every pause holds. They stay where they are, as moving them would be slow.
    pub fixed: Vec<usize>,
    /// Whether it never ends and holds only what can be copied, so that it is never left empty.
    pub is_always_whole: bool,
    /// The name and type of each variable.
    variables: Vec<(Ident, Option<Type>)>,
}

pub struct Pause {
    pub state: usize,
    pub name: Ident,
    /// The variables that are needed after it, apart from the fixed ones.
    pub held: Vec<usize>,
    /// Those that are not, but may have a value to drop.
    pub leftovers: Vec<usize>,
}

impl Storage {
    pub fn of(program: &Program<'_>, cfg: &Cfg, can_finish: bool) -> Self {
        let pauses = pauses(program, cfg);
        let codes = program
            .operations
            .iter()
            .map(|it| &it.code)
            .chain(program.predicates.iter().map(|it| &it.code));
        let codes: Vec<_> = codes.chain(&program.result).collect();
        let is_fixed = |&id: &usize| {
            let (variable, name) = (&program.variables[id], program.variable_name(id));
            let is_plainly_named = |it: &&Code| {
                !it.effects.binds.contains(&name) && !has_shorthand(it.tokens.clone(), &name, false)
            };
            matches!(variable.ty, Some(Type::Array(_)))
                && variable.is_plain()
                && name != "paused"
                && pauses.iter().all(|pause| pause.1.contains(&id))
                && codes.iter().all(is_plainly_named)
        };
        let fixed: Vec<usize> = (0..program.variables.len()).filter(is_fixed).collect();
        let is_always_whole = !can_finish
            && pauses.iter().flat_map(|pause| &pause.1).all(|&id| program.variables[id].is_plain());
        let leftovers = leftovers(program, cfg, &pauses);
        let pauses = pauses.into_iter().zip(leftovers).map(|((state, mut held), leftovers)| {
            held.retain(|id| !fixed.contains(id));
            Pause { state, name: camel_case(&program.flow.states[state].name), held, leftovers }
        });
        let variables =
            program.variables.iter().map(|it| (it.name.clone(), it.ty.clone())).collect();
        Storage { pauses: pauses.collect(), fixed, is_always_whole, variables }
    }

    pub fn names<'a>(&'a self, ids: &'a [usize]) -> impl Iterator<Item = &'a Ident> + Clone {
        ids.iter().map(|&id| &self.variables[id].0)
    }

    pub fn saved(interface: &Interface<'_>) -> Ident {
        format_ident!("{}Paused", interface.name, span = proc_macro2::Span::call_site())
    }

    pub fn finished(interface: &Interface<'_>) -> TokenStream {
        let saved = Self::saved(interface);
        let marker = (!interface.sig.generics.params.is_empty())
            .then(|| quote!((::core::marker::PhantomData)));
        quote!(#saved::__Finished #marker)
    }

    pub fn declare(&self, interface: &Interface<'_>, docs: Option<Attribute>) -> TokenStream {
        let (function, name, saved) =
            (&interface.source.function, &interface.name, Self::saved(interface));
        let (generics, vis) = (&interface.sig.generics, &function.vis);
        let (_, arguments, bounds) = generics.split_for_impl();
        let fields = |ids: &[usize]| {
            let fields =
                ids.iter().map(|&id| {
                    let (mut name, mut ty) = self.variables[id].clone();
                    name.set_span(generated(name.span()));
                    ty.iter_mut().for_each(|ty| _ = name_lifetimes(ty, &interface.held_lifetime()));
                    let ty = ty.map_or(quote!(()), |ty| {
                        if text(&ty) == "!" { quote!(()) } else { quote!(#ty) }
                    });
                    quote!(#name: #ty,)
                });
            fields.collect::<TokenStream>()
        };
        let variants = self.pauses.iter().map(|Pause { name, held, .. }| {
            let fields = fields(held);
            quote!(#name { #fields },)
        });
        let marker = (!generics.params.is_empty()).then(|| {
            let (lifetimes, types) = (
                generics.lifetimes().map(|it| &it.lifetime),
                generics.type_params().map(|it| &it.ident),
            );
            quote!((::core::marker::PhantomData<fn() -> (#(&#lifetimes (),)* #(*const #types,)*)>))
        });
        // Without generics to mark, such a machine has no use for the variant.
        let finished =
            (!self.is_always_whole || marker.is_some()).then(|| quote!(__Finished #marker));
        let (own, shared) = (attributes::of_struct(function), attributes::of_inner_enum(function));
        let (fixed, items) = (fields(&self.fixed), interface.items.at(Home::Module));
        quote! {
            #own #docs
            #vis struct #name #generics #bounds { paused: #saved #arguments, #fixed }

            #shared
            enum #saved #generics #bounds { #(#variants)* #finished }

            #items
        }
    }

    pub fn waiting_in(&self, interface: &Interface<'_>) -> TokenStream {
        let (saved, state, names) =
            (Self::saved(interface), &interface.state, self.pauses.iter().map(|it| &it.name));
        quote!(match self.paused {
            #(#saved::#names { .. } => ::core::option::Option::Some(#state::#names),)*
            _ => ::core::option::Option::None,
        })
    }

    /// `code` for where each fixed variable is a reference to itself.
    pub fn through_references(&self, code: TokenStream) -> TokenStream {
        if self.fixed.is_empty() {
            return code;
        }
        let (names, tokens): (BTreeSet<_>, _) =
            (self.names(&self.fixed).map(name_of).collect(), trees(code));
        let rewritten = tokens.iter().enumerate().map(|(at, token)| match token {
            TokenTree::Group(group) => {
                refill(group, self.through_references(group.stream())).into()
            }
            TokenTree::Ident(name)
                if names.contains(&name_of(name)) && is_variable(&tokens, at) =>
            {
                quote!((*#name))
            }
            _ => token.clone().into(),
        });
        rewritten.collect()
    }
}

/// Whether the name at `at` is not that of a field, a function, a macro or a module.
fn is_variable(tokens: &[TokenTree], at: usize) -> bool {
    let before = |back, symbol| at >= back && is_punct(tokens.get(at - back), symbol);
    let is_called = matches!(tokens.get(at + 1), Some(TokenTree::Group(it)) if it.delimiter() == Delimiter::Parenthesis);
    let is_macro = is_punct(tokens.get(at + 1), '!') && !is_punct(tokens.get(at + 2), '=');
    !(before(1, '.') && !before(2, '.')
        || before(1, ':') && before(2, ':')
        || is_punct(tokens.get(at + 1), ':')
        || is_called
        || is_macro)
}

/// Whether `name` may stand for `name: name` in a struct.
fn has_shorthand(tokens: TokenStream, name: &str, in_braces: bool) -> bool {
    let tokens = trees(tokens);
    let mut parts = tokens.split(|token| is_punct(Some(token), ','));
    in_braces && parts.any(|part| matches!(part, [TokenTree::Ident(only)] if name_of(only) == name))
        || tokens.iter().any(|token| match token {
            TokenTree::Group(group) => {
                has_shorthand(group.stream(), name, group.delimiter() == Delimiter::Brace)
            }
            _ => false,
        })
}
