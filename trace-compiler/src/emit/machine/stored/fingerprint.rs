//! A number that changes with the meaning of a machine's stored bytes.
//!
//! Users have stored it, so neither the words that are hashed nor the hash can change. They are
//! made of single tokens, as compilers print whole streams in different ways.

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::visit_mut::VisitMut;
use syn::{Attribute, Expr, Lit, Meta, TypeArray};
use trace_runtime::for_machines::{NO_FINGERPRINT, fingerprint_with};

use super::format::Format;
use crate::emit::machine::attributes;
use crate::emit::machine::interface::Interface;
use crate::syntax::serde::{is_among, options_in};
use crate::syntax::tokens::{is_punct, name_of, trees};

/// Serde's options that change neither what is written nor how that is read.
const WITHOUT_MEANING: [&str; 6] =
    ["alias", "borrow", "bound", "crate", "deny_unknown_fields", "expecting"];

pub fn method(
    interface: &Interface<'_>,
    body: impl FnOnce() -> TokenStream,
) -> Option<TokenStream> {
    interface.source.options.fingerprint?;
    let (function, name, body) = (&interface.source.function, &interface.name, body());
    let (vis, lints) = (&function.vis, attributes::allowances(function));
    let (generics, arguments, bounds) = interface.sig.generics.split_for_impl();
    Some(quote! {
        #lints
        impl #generics #name #arguments #bounds {
            /// The number that is stored first. A machine that has another does not open.
            #[must_use]
            #vis fn fingerprint() -> u32 { #body }
        }
    })
}

/// An expression, as only rustc knows the lengths of arrays.
pub fn value(format: &Format<'_>) -> TokenStream {
    let (types, mut words) = (format.types, Words::default());
    let (interface, source) = (types.interface, types.interface.source);
    words.add(&name_of(&interface.name));
    words.add(&source.options.fingerprint.map_or(0, |it| it.version).to_string());
    words.attributes(&source.function.attrs);
    words.attributes(&attributes::of_inner_enum(&source.function));
    let pauses = types.storage.pauses.iter().map(|it| (name_of(&types.variant(it)), &it.held));
    for (name, variables) in pauses.chain([(String::new(), &types.storage.fixed)]) {
        words.add(&name);
        for &variable in variables {
            words.add(&name_of(&types.variables[variable].name));
            let mut ty = types.type_of(variable);
            words.visit_type_mut(&mut ty);
            words.add(&spell(ty.into_token_stream()));
            words.options(format.options(variable));
        }
        words.add(";");
    }
    let (hash, runtime) =
        (fingerprint_with(NO_FINGERPRINT, words.text.as_bytes()), interface.runtime);
    words.lengths.iter().fold(
        quote!(#hash),
        |hash, length| quote!(#runtime::fingerprint_with_length(#hash, #length)),
    )
}

#[derive(Default)]
struct Words {
    text: String,
    lengths: Vec<Expr>,
}

impl Words {
    fn add(&mut self, word: &str) {
        self.text += word;
        self.text.push('\n');
    }

    fn attributes(&mut self, attrs: &[Attribute]) {
        self.options(&attrs.iter().filter_map(options_in).flatten().collect::<Vec<_>>());
    }

    fn options(&mut self, options: &[Meta]) {
        let options = options.iter().filter(|it| !is_among(it, &WITHOUT_MEANING));
        let mut options: Vec<_> = options.map(|it| spell(it.to_token_stream())).collect();
        options.sort();
        self.add(&options.concat());
    }
}

/// Takes the lengths out of a type, so that their values count and not their names.
impl VisitMut for Words {
    fn visit_type_array_mut(&mut self, array: &mut TypeArray) {
        self.lengths.push(std::mem::replace(&mut array.len, Expr::Verbatim(TokenStream::new())));
        self.visit_type_mut(&mut array.elem);
    }
}

/// Without the names of lifetimes, and the commas that rustfmt adds and removes.
fn spell(tokens: TokenStream) -> String {
    let tokens = trees(tokens);
    let words = tokens.iter().enumerate().map(|(at, token)| match token {
        TokenTree::Group(group) => {
            let inner = spell(group.stream());
            match group.delimiter() {
                Delimiter::Parenthesis => format!("({inner})"),
                Delimiter::Bracket => format!("[{inner}]"),
                Delimiter::Brace => format!("{{{inner}}}"),
                Delimiter::None => inner,
            }
        }
        TokenTree::Ident(_) if at > 0 && is_punct(tokens.get(at - 1), '\'') => String::new(),
        TokenTree::Ident(name) => name_of(name) + " ",
        TokenTree::Punct(it) => {
            let is_last = at + 1 == tokens.len() || is_punct(tokens.get(at + 1), '>');
            if it.as_char() == ',' && is_last { String::new() } else { it.as_char().to_string() }
        }
        TokenTree::Literal(it) => match Lit::new(it.clone()) {
            Lit::Str(it) => format!("\"{}\"", it.value()),
            Lit::Int(it) => format!("{} ", it.base10_digits()),
            _ => format!("{it} "),
        },
    });
    words.collect()
}
