//! Takes an expression apart into what can vary and what stays.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote};
use syn::parse::{ParseStream, Parser};
use syn::punctuated::Punctuated;
use syn::{Expr, Lit, Token, UnOp, parse_quote};
use trace_runtime::replay::search::ScalarKind;

use crate::syntax::tokens::as_written;

/// The name that stands for each part in the code of a [`Compound`].
pub const HOLE: &str = "__from_traces_hole";

/// Which lists may change their length. An array then stands as a `Vec` or a slice, which not
/// every call takes.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Lengths {
    All,
    /// Not those of arrays that are passed by value.
    Borrowed,
    /// Only those of strings and `vec!`s.
    Growable,
}

#[derive(Clone, Copy, PartialEq, Debug)]
pub enum ListStyle {
    Text,
    Bytes,
    Array,
    Vec,
    Slice,
    MutableSlice,
}

pub enum Piece {
    Scalar { kind: ScalarKind, value: i128, literal: Lit },
    List(ListStyle, Vec<Expr>),
    Compound(Compound),
}

pub struct Compound {
    /// What is written before, between and after its parts.
    pub text: Vec<String>,
    pub code: TokenStream,
    pub parts: Vec<Expr>,
    pub role: Role,
}

#[derive(Clone, PartialEq)]
pub enum Role {
    /// A variant, a struct, a constant or a `bool`, by the last segment of its path.
    Named(String),
    /// `&` or `&mut` of a temporary.
    Borrow {
        is_mutable: bool,
    },
    Tuple,
    Other,
}

impl Lengths {
    pub fn stricter(self) -> Option<Self> {
        match self {
            Lengths::All => Some(Lengths::Borrowed),
            Lengths::Borrowed => Some(Lengths::Growable),
            Lengths::Growable => None,
        }
    }
}

pub fn piece(expr: &Expr, lengths: Lengths) -> Piece {
    let elements = |array: &syn::ExprArray| array.elems.iter().cloned().collect();
    match expr {
        Expr::Group(it) => piece(&it.expr, lengths),
        Expr::Lit(it) => {
            literal(&it.lit, 1, lengths).unwrap_or_else(|| Piece::Compound(compound(expr)))
        }
        Expr::Unary(it) if matches!(it.op, UnOp::Neg(_)) => match &*it.expr {
            Expr::Lit(inner) => literal(&inner.lit, -1, lengths),
            _ => None,
        }
        .unwrap_or_else(|| Piece::Compound(compound(expr))),
        Expr::Array(it) if lengths == Lengths::All => Piece::List(ListStyle::Array, elements(it)),
        Expr::Reference(it) if lengths < Lengths::Growable => match (&*it.expr, it.mutability) {
            (Expr::Array(array), None) => Piece::List(ListStyle::Slice, elements(array)),
            (Expr::Array(array), Some(_)) => Piece::List(ListStyle::MutableSlice, elements(array)),
            _ => Piece::Compound(compound(expr)),
        },
        Expr::Macro(it) if it.mac.path.is_ident("vec") => {
            match it.mac.parse_body_with(Punctuated::<Expr, Token![,]>::parse_terminated) {
                Ok(items) => Piece::List(ListStyle::Vec, items.into_iter().collect()),
                Err(_) => Piece::Compound(compound(expr)),
            }
        }
        _ => Piece::Compound(compound(expr)),
    }
}

fn literal(literal: &Lit, sign: i8, lengths: Lengths) -> Option<Piece> {
    let scalar = |kind, value| Piece::Scalar { kind, value, literal: literal.clone() };
    let byte = |&byte: &u8| {
        Expr::Lit(syn::ExprLit {
            attrs: Vec::new(),
            lit: Lit::Byte(syn::LitByte::new(byte, Span::call_site())),
        })
    };
    let float = |value: f64| scalar(ScalarKind::Float, (f64::from(sign) * value).to_bits().into());
    Some(match literal {
        Lit::Int(it) if it.suffix().starts_with('f') => float(it.base10_parse().ok()?),
        Lit::Int(it) => {
            scalar(ScalarKind::Number, i128::from(sign) * it.base10_parse::<i128>().ok()?)
        }
        Lit::Float(it) => float(it.base10_parse().ok()?),
        Lit::Byte(it) => scalar(ScalarKind::Byte, it.value().into()),
        Lit::Char(it) => scalar(ScalarKind::Character, u32::from(it.value()).into()),
        Lit::Str(it) => {
            Piece::List(ListStyle::Text, it.value().chars().map(|it| parse_quote!(#it)).collect())
        }
        Lit::ByteStr(it) if lengths < Lengths::Growable => {
            Piece::List(ListStyle::Bytes, it.value().iter().map(byte).collect())
        }
        Lit::ByteStr(it) => {
            let bytes = it.value();
            let bytes = bytes.iter().map(byte);
            Piece::Compound(compound(&parse_quote!(&[#(#bytes),*])))
        }
        _ => return None,
    })
}

/// The last segment of a path, if that is not the name of a function or a variable.
pub fn capitalized(path: &syn::Path) -> Option<String> {
    Some(path.segments.last()?.ident.to_string())
        .filter(|name| name.starts_with(char::is_uppercase))
}

fn compound(expr: &Expr) -> Compound {
    let (mut code, mut parts, hole) =
        (expr.clone(), Vec::new(), Ident::new(HOLE, Span::call_site()));
    let mut take = |part: &mut Expr| {
        parts.push(std::mem::replace(part, parse_quote!(#hole)));
        HOLE.to_owned()
    };
    fn list<'a>(
        items: impl IntoIterator<Item = &'a mut Expr>,
        take: impl FnMut(&mut Expr) -> String,
    ) -> String {
        items.into_iter().map(take).collect::<Vec<_>>().join(", ")
    }
    let named = |path: &syn::Path| capitalized(path).map_or(Role::Other, Role::Named);
    let (text, role) = match &mut code {
        Expr::Path(it) => (path_text(it), named(&it.path)),
        Expr::Lit(syn::ExprLit { lit: Lit::Bool(it), .. }) => {
            (it.value.to_string(), Role::Named(it.value.to_string()))
        }
        Expr::Call(it) => {
            let role =
                if let Expr::Path(path) = &*it.func { named(&path.path) } else { Role::Other };
            (format!("{}({})", path_text(&it.func), list(&mut it.args, take)), role)
        }
        Expr::Struct(it) => {
            let fields = it.fields.iter_mut().map(|field| {
                field.colon_token.get_or_insert_default();
                format!("{}: {}", as_written(&field.member), take(&mut field.expr))
            });
            let fields: Vec<_> = fields
                .chain(it.rest.iter().map(|rest| format!("..{}", as_written(rest))))
                .collect();
            (format!("{} {{ {} }}", path_text(&it.path), fields.join(", ")), named(&it.path))
        }
        Expr::MethodCall(it) => {
            let (receiver, generics) = (take(&mut it.receiver), as_written(&it.turbofish));
            (
                format!("{receiver}.{}{generics}({})", it.method, list(&mut it.args, take)),
                Role::Other,
            )
        }
        Expr::Reference(it) => {
            let is_place = matches!(
                *it.expr,
                Expr::Path(_) | Expr::Field(_) | Expr::Index(_) | Expr::Unary(_)
            );
            let is_mutable = it.mutability.is_some();
            let text = format!("&{}{}", if is_mutable { "mut " } else { "" }, take(&mut it.expr));
            (text, if is_place { Role::Other } else { Role::Borrow { is_mutable } })
        }
        Expr::Tuple(it) => {
            let comma = if it.elems.len() == 1 { "," } else { "" };
            (format!("({}{comma})", list(&mut it.elems, take)), Role::Tuple)
        }
        Expr::Array(it) => (format!("[{}]", list(&mut it.elems, take)), Role::Other),
        Expr::Repeat(it) => {
            (format!("[{}; {}]", take(&mut it.expr), as_written(&it.len)), Role::Other)
        }
        Expr::Paren(it) => (format!("({})", take(&mut it.expr)), Role::Other),
        Expr::Cast(it) => {
            (format!("{} as {}", take(&mut it.expr), as_written(&it.ty)), Role::Other)
        }
        Expr::Index(it) => {
            (format!("{}[{}]", take(&mut it.expr), as_written(&it.index)), Role::Other)
        }
        Expr::Unary(it) => (format!("{}{}", as_written(&it.op), take(&mut it.expr)), Role::Other),
        Expr::Assign(it) => {
            (format!("{} = {}", as_written(&it.left), take(&mut it.right)), Role::Other)
        }
        Expr::Binary(it) if !matches!(it.op, syn::BinOp::And(_) | syn::BinOp::Or(_)) => (
            format!("{} {} {}", take(&mut it.left), as_written(&it.op), take(&mut it.right)),
            Role::Other,
        ),
        Expr::Range(it) => {
            let [start, end] = [&mut it.start, &mut it.end]
                .map(|end| end.as_deref_mut().map(&mut take).unwrap_or_default());
            (format!("{start}{}{end}", as_written(&it.limits)), Role::Other)
        }
        Expr::Macro(it) if it.mac.path.is_ident("vec") => {
            match repetition.parse2(it.mac.tokens.clone()) {
                Ok(mut both) => {
                    it.mac.tokens = quote!(#hole; #hole);
                    (format!("vec![{}; {}]", take(&mut both[0]), take(&mut both[1])), Role::Other)
                }
                Err(_) => (as_written(expr), Role::Other),
            }
        }
        _ => (as_written(expr), Role::Other),
    };
    Compound {
        text: text.split(HOLE).map(str::to_owned).collect(),
        code: code.into_token_stream(),
        parts,
        role,
    }
}

/// An invented path has no place in the source to tell its spacing.
fn path_text(path: &impl ToTokens) -> String {
    as_written(path).replace(" :: ", "::")
}

fn repetition(input: ParseStream<'_>) -> syn::Result<[Expr; 2]> {
    let (element, _, length) = (input.parse()?, input.parse::<Token![;]>()?, input.parse()?);
    Ok([element, length])
}
