//! Stores arrays of any length in the format that serde has for those of up to 32 items.

use proc_macro2::TokenStream;
use quote::quote;
use syn::{Expr, ExprLit, Lit, Type};

use crate::syntax::tokens::local;

/// An array, or an array of arrays.
pub struct Array {
    /// The outermost first.
    lengths: Vec<Expr>,
    pub item: Type,
}

impl Array {
    /// `None` for a type that serde surely knows, or that is no array.
    pub fn long(mut ty: &Type) -> Option<Array> {
        let mut lengths = Vec::new();
        loop {
            ty = match ty {
                Type::Group(it) => &it.elem,
                Type::Paren(it) => &it.elem,
                Type::Array(it) => {
                    lengths.push(it.len.clone());
                    &it.elem
                }
                _ => break,
            };
        }
        let is_short = |length: &Expr| matches!(length, Expr::Lit(ExprLit { lit: Lit::Int(it), .. }) if it.base10_parse().is_ok_and(|it: u8| it <= 32));
        (!lengths.iter().all(is_short)).then(|| Array { lengths, item: ty.clone() })
    }

    /// Something to serialize, for a reference to the array.
    pub fn written(&self, array: TokenStream) -> TokenStream {
        let item = local("__item");
        let inner = self.lengths[1..]
            .iter()
            .fold(quote!(#item), |it, _| quote!(__Items(#item, |#item| #it)));
        quote!(__Items(#array, |#item| #inner))
    }

    /// The type to deserialize, and the function that makes the array of it.
    pub fn read(&self) -> (TokenStream, TokenStream) {
        let (item, value) = (&self.item, local("__value"));
        let wrap = |inner, length: &Expr| match length {
            Expr::Lit(_) | Expr::Block(_) => quote!(__Array<#inner, #length>),
            _ => quote!(__Array<#inner, { #length }>),
        };
        let unwrap = |inner, _| quote!(|__Array(#value)| #value.map(#inner));
        (
            self.lengths.iter().rev().fold(quote!(#item), wrap),
            self.lengths[1..].iter().fold(quote!(|__Array(#value)| #value), unwrap),
        )
    }
}

/// Declares `__Items`.
pub fn writer() -> TokenStream {
    let [serializer, tuple, item] = ["__serializer", "__tuple", "__item"].map(local);
    quote! {
        struct __Items<'a, __T, __U, const __N: usize>(&'a [__T; __N], fn(&'a __T) -> __U);

        impl<__T, __U: __serde::Serialize, const __N: usize> __serde::Serialize for __Items<'_, __T, __U, __N> {
            fn serialize<__S: __serde::Serializer>(&self, #serializer: __S) -> ::core::result::Result<__S::Ok, __S::Error> {
                let mut #tuple = __serde::Serializer::serialize_tuple(#serializer, __N)?;
                for #item in self.0 {
                    __serde::ser::SerializeTuple::serialize_element(&mut #tuple, &(self.1)(#item))?;
                }
                __serde::ser::SerializeTuple::end(#tuple)
            }
        }
    }
}

/// Declares `__Array`.
pub fn reader(runtime: &TokenStream) -> TokenStream {
    let [from, at] = ["__from", "__at"].map(local);
    quote! {
        struct __Array<__T, const __N: usize>([__T; __N]);
        struct __Reader<__T, const __N: usize>(::core::marker::PhantomData<__T>);

        impl<'de, __T: __serde::Deserialize<'de>, const __N: usize> __serde::Deserialize<'de> for __Array<__T, __N> {
            fn deserialize<__D: __serde::Deserializer<'de>>(#from: __D) -> ::core::result::Result<Self, __D::Error> {
                __serde::Deserializer::deserialize_tuple(#from, __N, __Reader(::core::marker::PhantomData))
            }
        }

        impl<'de, __T: __serde::Deserialize<'de>, const __N: usize> __serde::de::Visitor<'de> for __Reader<__T, __N> {
            type Value = __Array<__T, __N>;

            fn expecting(&self, #at: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                ::core::write!(#at, "an array of length {}", __N)
            }

            fn visit_seq<__A: __serde::de::SeqAccess<'de>>(self, mut #from: __A) -> ::core::result::Result<Self::Value, __A::Error> {
                #runtime::try_array(|#at| {
                    __serde::de::SeqAccess::next_element(&mut #from)?
                        .ok_or_else(|| __serde::de::Error::invalid_length(#at, &self))
                })
                .map(__Array)
            }
        }
    }
}
