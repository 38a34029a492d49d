//! The parameter through which an operation hands out any number of values.

use quote::quote;
use syn::{Block, Pat, PatType, PathArguments, ReturnType, Stmt, Type};
use syn::{TypeParamBound, parse_quote};

use super::tokens::{local, name_of, names_in, text};

/// Whether a parameter of this type is meant as a sink. No input can have it.
pub fn is_sink(ty: &Type) -> bool {
    let is_closure = |bound: &TypeParamBound| {
        matches!(bound, TypeParamBound::Trait(it) if it.path.segments.last().is_some_and(|it| {
            ["Fn", "FnMut", "FnOnce"].iter().any(|name| it.ident == name)
        }))
    };
    matches!(pointee(ty).0, Type::ImplTrait(it) if it.bounds.iter().any(is_closure))
}

/// The `T` of `impl FnMut(T)`.
pub fn handed_out(sink: &Type) -> Option<Type> {
    let Type::ImplTrait(opaque) = pointee(sink).0 else { return None };
    let [TypeParamBound::Trait(bound)] = Vec::from_iter(&opaque.bounds)[..] else { return None };
    let name = bound.path.segments.last()?;
    let PathArguments::Parenthesized(call) = &name.arguments else { return None };
    let [value] = Vec::from_iter(&call.inputs)[..] else { return None };
    let has_result = matches!(&call.output, ReturnType::Type(_, ty) if text(ty) != "()");
    (name.ident == "FnMut" && bound.lifetimes.is_none() && !has_result).then(|| value.ty.clone())
}

/// The type without its `&mut`, and whether it had one.
fn pointee(ty: &Type) -> (&Type, bool) {
    match ty {
        Type::Group(it) => pointee(&it.elem),
        Type::Paren(it) => pointee(&it.elem),
        Type::Reference(it) if it.mutability.is_some() => (pointee(&it.elem).0, true),
        _ => (ty, false),
    }
}

/// Binds the parameter to the closure `__sink`. A name that `body` uses is mutable, with or
/// without `mut`; of any other, rustc warns.
pub fn binding(PatType { attrs, pat, ty, .. }: &PatType, body: &Block) -> Vec<Stmt> {
    let sink = local("__sink");
    let value = match pointee(ty).1 {
        true => quote!(&mut { #sink }),
        false => quote!(#sink),
    };
    match &**pat {
        Pat::Ident(it) if it.by_ref.is_none() && names_in(body).contains(&name_of(&it.ident)) => {
            let name = &it.ident;
            parse_quote!(#(#attrs)* let mut #name = #value; let _ = &mut #name;)
        }
        _ => parse_quote!(#(#attrs)* let #pat = #value;),
    }
}
