//! The private functions of a machine that serde's attributes name.

use proc_macro2::TokenStream;
use quote::quote;
use syn::{ExprPath, Path};

use super::arrays;
use super::format::{Format, Helper, path_in};
use crate::syntax::tokens::local;

pub fn all(format: &Format<'_>) -> TokenStream {
    let interface = format.types.interface;
    let (mut functions, mut writes, mut reads) = (fingerprint(format), false, false);
    for variable in format.variables() {
        let [written, read] = format.arrays(variable);
        (writes, reads) = (writes || written.is_some(), reads || read.is_some());
        functions.extend([of_array(format, variable), for_view(format, variable)]);
    }
    if functions.is_empty() {
        return functions;
    }
    let (writer, reader) =
        (writes.then(arrays::writer), reads.then(|| arrays::reader(interface.runtime)));
    let (name, (generics, arguments, bounds)) =
        (&interface.name, interface.sig.generics.split_for_impl());
    quote!(#writer #reader impl #generics #name #arguments #bounds { #functions })
}

/// The head of a function that writes `__value` to `__to`.
fn writing(helper: Helper, ty: TokenStream) -> TokenStream {
    let (name, [value, to]) = (helper.name(), ["__value", "__to"].map(local));
    quote!(fn #name<__S: __serde::Serializer>(#value: &#ty, #to: __S) -> ::core::result::Result<__S::Ok, __S::Error>)
}

/// The head of a function that reads from `__from`.
fn reading(helper: Helper, ty: TokenStream) -> TokenStream {
    let (name, from) = (helper.name(), local("__from"));
    quote!(fn #name<'__de, __D: __serde::Deserializer<'__de>>(#from: __D) -> ::core::result::Result<#ty, __D::Error>)
}

fn fingerprint(format: &Format<'_>) -> TokenStream {
    let [value, to, from] = ["__value", "__to", "__from"].map(local);
    let (runtime, machine) =
        (format.types.interface.runtime, format.types.interface.name.to_string());
    let write = format.derives.serialize.as_ref().map(|_| {
        let head = writing(Helper::WriteFingerprint, quote!(()));
        quote!(#head {
            let () = #value;
            __serde::Serializer::serialize_u32(#to, Self::fingerprint())
        })
    });
    let read = format.derives.deserialize.as_ref().map(|_| {
        let head = reading(Helper::ReadFingerprint, quote!(()));
        quote!(#head {
            let #value = __serde::Deserialize::deserialize(#from)?;
            #runtime::check_fingerprint(#machine, #value, Self::fingerprint())
                .map_err(__serde::de::Error::custom)
        })
    });
    if format.has_fingerprint() { quote!(#write #read) } else { TokenStream::new() }
}

fn of_array(format: &Format<'_>, variable: usize) -> TokenStream {
    let [value, to, from] = ["__value", "__to", "__from"].map(local);
    let (ty, [written, read]) = (format.types.type_of(variable), format.arrays(variable));
    let write = written.map(|array| {
        let (head, item) = (writing(Helper::Write(variable), quote!(#ty)), &array.item);
        let bound = format.is_generic(item).then(|| quote!(where #item: __serde::Serialize));
        let items = array.written(quote!(#value));
        quote!(#head #bound { __serde::Serialize::serialize(&#items, #to) })
    });
    let read = read.map(|array| {
        let (head, item) = (reading(Helper::Read(variable), quote!(#ty)), &array.item);
        let (wrapped, unwrap) = array.read();
        quote!(#head where #item: __serde::Deserialize<'__de> {
            <#wrapped as __serde::Deserialize<'__de>>::deserialize(#from).map(#unwrap)
        })
    });
    quote!(#write #read)
}

/// A view has a reference to the variable, so serde would give the user's functions two.
fn for_view(format: &Format<'_>, variable: usize) -> TokenStream {
    if !format.has_stand_ins || format.derives.serialize.is_none() {
        return TokenStream::new();
    }
    let (options, ty) = (format.options(variable), format.types.type_of(variable));
    let [value, to] = ["__value", "__to"].map(local);
    let function = path_in::<ExprPath>(options, "serialize_with").map(|it| quote!(#it));
    let function = function.or(path_in::<Path>(options, "with").map(|it| quote!(#it::serialize)));
    let write = function.map(|function| {
        let head = writing(Helper::Write(variable), quote!(#ty));
        quote!(#head { #function(#value, #to) })
    });
    let skips = path_in::<ExprPath>(options, "skip_serializing_if").map(|function| {
        let name = Helper::Skips(variable).name();
        quote!(fn #name(#value: &#ty) -> bool { #function(#value) })
    });
    quote!(#write #skips)
}
