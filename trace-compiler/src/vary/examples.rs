//! Values that a type has and the traces may lack, such as `None` or a variant.

use quote::{ToTokens, quote};
use syn::{Expr, Fields, GenericArgument, Item, PathArguments, Type, parse_quote};

use super::knowledge::Surroundings;
use super::piece::{Compound, Role};

/// A recursive type is followed no deeper.
const MAX_DEPTH: usize = 3;

pub const INTEGERS: &[&str] =
    &["i8", "i16", "i32", "i64", "i128", "isize", "u8", "u16", "u32", "u64", "u128", "usize"];

/// The last segment of a type's path, with its type arguments.
pub fn named(ty: &Type) -> Option<(String, Vec<&Type>)> {
    let last = match ty {
        Type::Group(it) => return named(&it.elem),
        Type::Path(it) => it.path.segments.last()?,
        _ => return None,
    };
    let arguments = match &last.arguments {
        PathArguments::AngleBracketed(it) => it
            .args
            .iter()
            .filter_map(|it| if let GenericArgument::Type(ty) = it { Some(ty) } else { None })
            .collect(),
        _ => Vec::new(),
    };
    Some((last.ident.to_string(), arguments))
}

pub fn element_type(ty: &Type) -> Option<Type> {
    match ty {
        Type::Reference(it) => element_type(&it.elem),
        Type::Slice(it) => Some((*it.elem).clone()),
        Type::Array(it) => Some((*it.elem).clone()),
        _ => {
            named(ty).filter(|it| it.0 == "Vec" || it.0 == "VecDeque")?.1.first().copied().cloned()
        }
    }
}

/// The types of the parts of `compound`, which has the type `ty`, as far as they can be told.
pub fn part_types(
    compound: &Compound,
    ty: Option<&Type>,
    surroundings: &dyn Surroundings,
) -> Vec<Option<Type>> {
    let (name, arguments) = ty.and_then(named).unwrap_or_default();
    let types: Vec<Type> = match (&compound.role, ty) {
        (Role::Borrow { .. }, Some(Type::Reference(it))) => vec![(*it.elem).clone()],
        (Role::Tuple, Some(Type::Tuple(it))) => it.elems.iter().cloned().collect(),
        (Role::Named(variant), _) if matches!(&*name, "Option" | "Result") => {
            Vec::from_iter(arguments.get(usize::from(variant == "Err")).copied().cloned())
        }
        (Role::Named(variant), _) if !compound.parts.is_empty() => {
            let fields = match surroundings.definition(&name) {
                Some(Item::Enum(it)) => {
                    it.variants.into_iter().find(|it| it.ident == variant).map(|it| it.fields)
                }
                Some(Item::Struct(it)) => Some(it.fields),
                _ => None,
            };
            let type_of = |(at, text): (usize, &String)| {
                let is_meant = |(index, field): &(usize, &syn::Field)| {
                    field
                        .ident
                        .as_ref()
                        .map_or(*index == at, |name| text.ends_with(&format!(" {name}: ")))
                };
                Some(fields.as_ref()?.iter().enumerate().find(is_meant)?.1.ty.clone())
            };
            return compound.text.iter().enumerate().map(type_of).collect();
        }
        _ => Vec::new(),
    };
    types.into_iter().map(Some).collect()
}

/// One for each variant of the type, or else one. `path` is how the traces write the type, if they do.
pub fn examples(
    ty: &Type,
    path: Option<&syn::Path>,
    surroundings: &dyn Surroundings,
    depth: usize,
) -> Vec<Expr> {
    let one = |ty: &Type| {
        (depth < MAX_DEPTH)
            .then(|| examples(ty, None, surroundings, depth + 1).into_iter().next())?
    };
    let only = match ty {
        Type::Reference(it) => match (&*it.elem, it.mutability) {
            (Type::Slice(slice), mutable) => {
                one(&slice.elem).map(|it| parse_quote!(&#mutable [#it]))
            }
            (ty, None) if named(ty).is_some_and(|it| it.0 == "str") => Some(parse_quote!("a")),
            (ty, mutable) => one(ty).map(|it| parse_quote!(&#mutable #it)),
        },
        Type::Tuple(it) => {
            it.elems.iter().map(one).collect::<Option<Vec<_>>>().map(|it| parse_quote!((#(#it,)*)))
        }
        _ => match named(ty).as_ref().map(|(name, arguments)| (&**name, &arguments[..])) {
            Some((name, [])) if INTEGERS.contains(&name) => Some(parse_quote!(1)),
            Some(("f32" | "f64", [])) => Some(parse_quote!(1.0)),
            Some(("char", [])) => Some(parse_quote!('a')),
            Some(("String", [])) => Some(parse_quote!(String::from("a"))),
            Some(("Vec", [element])) => one(element).map(|it| parse_quote!(vec![#it])),
            Some(("bool", [])) => return vec![parse_quote!(false), parse_quote!(true)],
            Some(("Option", [inner])) => {
                return [parse_quote!(None)]
                    .into_iter()
                    .chain(one(inner).map(|it| parse_quote!(Some(#it))))
                    .collect();
            }
            Some(("Result", [ok, error])) => {
                return one(ok)
                    .map(|it| parse_quote!(Ok(#it)))
                    .into_iter()
                    .chain(one(error).map(|it| parse_quote!(Err(#it))))
                    .collect();
            }
            Some((name, [])) => {
                let Some(Item::Enum(definition)) = surroundings.definition(name) else {
                    return Vec::new();
                };
                let path = path.map_or(ty.to_token_stream(), ToTokens::to_token_stream);
                let is_always_there =
                    |it: &&syn::Variant| !it.attrs.iter().any(|it| it.path().is_ident("cfg"));
                let variants =
                    definition.variants.iter().filter(is_always_there).filter_map(|variant| {
                        let values = variant
                            .fields
                            .iter()
                            .map(|it| one(&it.ty))
                            .collect::<Option<Vec<_>>>()?;
                        let (name, names) =
                            (&variant.ident, variant.fields.iter().map(|it| &it.ident));
                        let fields = match variant.fields {
                            Fields::Named(_) => quote!({ #(#names: #values),* }),
                            Fields::Unnamed(_) => quote!((#(#values),*)),
                            Fields::Unit => quote!(),
                        };
                        syn::parse2(quote!(#path::#name #fields)).ok()
                    });
                return variants.collect();
            }
            _ => None,
        },
    };
    Vec::from_iter(only)
}
