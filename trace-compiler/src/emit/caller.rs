//! Makes a trace's code fit to stand in a free function.

use std::collections::BTreeSet;

use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::{ItemImpl, PathArguments, Safety, Stmt, Type};

use crate::syntax::tokens::{is_punct, is_word, name_of, refill, stream, trees};
use crate::syntax::{Function, Trace};
use crate::syntax::{bindings, find_call};

pub struct Caller<'a> {
    pub function: &'a Function,
    /// The `impl` around the function.
    pub owner: Option<&'a ItemImpl>,
}

/// The variables that a trace's set-up declares.
pub fn set_up_names(trace: &Trace) -> BTreeSet<String> {
    let bound = trace.set_up.iter().flat_map(|stmt| match stmt {
        Stmt::Local(local) => bindings(&local.pat),
        _ => Vec::new(),
    });
    bound.map(|name| name_of(&name)).collect()
}

impl Caller<'_> {
    /// The owner's type, with any generic arguments left to inference.
    fn self_type(&self) -> Option<TokenStream> {
        let owner = self.owner?;
        Some(match (*owner.self_ty).clone() {
            Type::Path(mut ty) => {
                if let Some(last) = ty.path.segments.last_mut() {
                    match &mut last.arguments {
                        PathArguments::AngleBracketed(it) if owner.generics.params.is_empty() => {
                            it.colon2_token = Some(Default::default());
                        }
                        arguments => *arguments = PathArguments::None,
                    }
                }
                ty.into_token_stream()
            }
            other => quote!(<#other>),
        })
    }

    /// `tokens` with `Self` spelt out.
    pub fn outside(&self, tokens: TokenStream) -> TokenStream {
        let Some(ty) = self.self_type() else { return tokens };
        let tokens = tokens.into_iter().map(|token| match &token {
            TokenTree::Ident(name) if name == "Self" => ty.clone(),
            TokenTree::Group(group) => refill(group, self.outside(group.stream())).into(),
            _ => token.into(),
        });
        tokens.collect()
    }

    /// A trace's `call`, made to the function `callee` with `extra` arguments and `added` type
    /// parameters.
    pub fn call(
        &self,
        call: &TokenStream,
        callee: &Ident,
        extra: TokenStream,
        added: usize,
    ) -> TokenStream {
        let call = self.redirect(trees(self.outside(call.clone())), callee, extra, added);
        match self.function.sig.safety {
            Safety::Unsafe(_) => quote!(unsafe { #call }),
            _ => call,
        }
    }

    fn redirect(
        &self,
        mut tokens: Vec<TokenTree>,
        callee: &Ident,
        extra: TokenStream,
        added: usize,
    ) -> TokenStream {
        let sig = &self.function.sig;
        let Some((name, arguments)) = find_call(&tokens, &sig.ident) else {
            return stream(&tokens);
        };
        let TokenTree::Group(group) = tokens[arguments].clone() else { return stream(&tokens) };
        let inner = trees(group.stream());
        if name == arguments {
            tokens[name] = refill(&group, self.redirect(inner, callee, extra, added));
            return stream(&tokens);
        }

        if sig.asyncness.is_some() && !is_word(tokens.get(arguments + 2), "await") {
            tokens.splice(arguments + 1..arguments + 1, quote!(.await));
        }
        let comma = (!inner.is_empty() && !is_punct(inner.last(), ',')).then(|| quote!(,));
        tokens[arguments] = refill(&group, quote!(#(#inner)* #comma #extra));
        if arguments > name + 1 {
            let last = arguments - 1 - usize::from(is_punct(tokens.get(arguments - 2), ','));
            tokens.splice(last..last, (0..added).flat_map(|_| quote!(, _)));
        }
        let mut renamed = callee.clone();
        renamed.set_span(tokens[name].span());
        tokens[name] = renamed.into();

        let is_method_call = name > 0 && is_punct(tokens.get(name - 1), '.');
        let start = path_start(&tokens, name);
        let is_copy = *callee != sig.ident;
        let prefix = match self.owner.map(|owner| &owner.trait_) {
            _ if is_method_call => None,
            None => is_copy.then(TokenStream::new),
            Some(_) if start == name => self.self_type().map(|ty| quote!(#ty::)),
            Some(Some((path, _))) if is_copy => {
                let last = path.segments.last().map(|segment| segment.ident.to_string());
                let names_trait = tokens[start..name].iter().any(|it| Some(it.to_string()) == last);
                names_trait.then(|| quote!(__Traced::))
            }
            Some(_) => None,
        };
        if let Some(prefix) = prefix {
            tokens.splice(start..name, prefix);
        }
        stream(&tokens)
    }
}

/// Where the path begins whose last segment is at `at`.
fn path_start(tokens: &[TokenTree], mut at: usize) -> usize {
    while at >= 3 && is_punct(tokens.get(at - 1), ':') && is_punct(tokens.get(at - 2), ':') {
        at -= 3;
        let mut depth = usize::from(is_punct(tokens.get(at), '>'));
        while depth > 0 && at > 0 {
            at -= 1;
            depth += usize::from(is_punct(tokens.get(at), '>'));
            depth -= usize::from(is_punct(tokens.get(at), '<'));
        }
    }
    at
}
