//! The values that a pattern or a constant expression stands for, as far as its spelling tells.

use syn::{Expr, Ident, Lit, Pat, Path, RangeLimits, UnOp};

use crate::syntax::tokens::{name_of, text};

/// It may hold more values than were written, but never fewer.
pub enum Values {
    Any,
    /// Integers, characters or truth values, with both ends.
    Range(i128, i128),
    Text(Vec<u8>),
    /// A variant or struct by its name, or a tuple, with what is known of its fields.
    Compound(Option<String>, Vec<(String, Values)>),
    Either(Vec<Values>),
}

impl Values {
    pub fn of_expr(expr: &Expr) -> Self {
        match expr {
            Expr::Paren(it) => Self::of_expr(&it.expr),
            Expr::Group(it) => Self::of_expr(&it.expr),
            Expr::Reference(it) => Self::of_expr(&it.expr),
            Expr::Lit(it) => Self::of_literal(&it.lit),
            Expr::Unary(it) => match (&it.op, Self::of_expr(&it.expr)) {
                (UnOp::Neg(_), Self::Range(low, high)) => Self::Range(-high, -low),
                _ => Self::Any,
            },
            Expr::Path(it) => Self::at_path(&it.path, Vec::new()),
            Expr::Tuple(it) => Self::Compound(None, numbered(it.elems.iter().map(Self::of_expr))),
            Expr::Call(it) => match &*it.func {
                Expr::Path(name) => {
                    Self::at_path(&name.path, numbered(it.args.iter().map(Self::of_expr)))
                }
                _ => Self::Any,
            },
            Expr::Struct(it) => {
                let fields = it.fields.iter().map(|it| (text(&it.member), Self::of_expr(&it.expr)));
                Self::at_path(&it.path, fields.collect())
            }
            _ => Self::Any,
        }
    }

    pub fn of_pattern(pattern: &Pat) -> Self {
        match pattern {
            Pat::Paren(it) => Self::of_pattern(&it.pat),
            Pat::Reference(it) => Self::of_pattern(&it.pat),
            Pat::Lit(it) => Self::of_literal(&it.lit),
            Pat::Or(it) => Self::Either(it.cases.iter().map(Self::of_pattern).collect()),
            Pat::Ident(it) => match &it.subpat {
                Some((_, inner)) => Self::of_pattern(inner),
                None => Self::named(&it.ident, Vec::new()),
            },
            Pat::Path(it) => Self::at_path(&it.path, Vec::new()),
            Pat::Tuple(it) => Self::Compound(None, leading(&it.elems)),
            Pat::TupleStruct(it) => Self::at_path(&it.path, leading(&it.elems)),
            Pat::Struct(it) => {
                let fields =
                    it.fields.iter().map(|it| (text(&it.member), Self::of_pattern(&it.pat)));
                Self::at_path(&it.path, fields.collect())
            }
            Pat::Range(it) => {
                let end = |expr: &Option<Box<Expr>>| match Self::of_expr(expr.as_ref()?) {
                    Self::Range(value, _) => Some(value),
                    _ => None,
                };
                let gap = i128::from(matches!(it.limits, RangeLimits::HalfOpen(_)));
                let high = end(&it.end).map_or(i128::MAX, |high| high - gap);
                Self::Range(end(&it.start).unwrap_or(i128::MIN), high)
            }
            _ => Self::Any,
        }
    }

    pub fn of_class(has: fn(&u8) -> bool) -> Self {
        let bytes = Vec::from_iter((0..=u8::MAX).filter(has).map(i128::from));
        let ranges = bytes.chunk_by(|byte, next| byte + 1 == *next);
        Self::Either(ranges.map(|range| Self::Range(range[0], range[range.len() - 1])).collect())
    }

    fn of_literal(literal: &Lit) -> Self {
        let only = |value| Self::Range(value, value);
        match literal {
            Lit::Int(it) if !it.suffix().starts_with('f') => {
                it.base10_parse().map_or(Self::Any, only)
            }
            Lit::Byte(it) => only(it.value().into()),
            Lit::Char(it) => only(u32::from(it.value()).into()),
            Lit::Bool(it) => only(it.value.into()),
            Lit::Str(it) => Self::Text(it.value().into_bytes()),
            Lit::ByteStr(it) => Self::Text(it.value()),
            _ => Self::Any,
        }
    }

    fn at_path(path: &Path, fields: Vec<(String, Values)>) -> Self {
        path.segments.last().map_or(Self::Any, |last| Self::named(&last.ident, fields))
    }

    /// A name in capitals may be a constant, which may equal any other.
    fn named(name: &Ident, fields: Vec<(String, Values)>) -> Self {
        let name = name_of(name);
        let is_variant = name.starts_with(char::is_uppercase) && name.contains(char::is_lowercase);
        if is_variant && name != "Self" { Self::Compound(Some(name), fields) } else { Self::Any }
    }

    /// Whether no value is among both.
    pub fn excludes(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Either(cases), other) | (other, Self::Either(cases)) => {
                cases.iter().all(|case| case.excludes(other))
            }
            (Self::Range(low, high), Self::Range(from, to)) => high < from || to < low,
            (Self::Text(a), Self::Text(b)) => a != b,
            (Self::Compound(a, fields), Self::Compound(b, others)) if a == b => {
                fields.iter().any(|(name, it)| {
                    others.iter().any(|other| other.0 == *name && it.excludes(&other.1))
                })
            }
            (Self::Compound(Some(_), _), Self::Compound(Some(_), _)) => true,
            _ => false,
        }
    }
}

fn numbered(fields: impl Iterator<Item = Values>) -> Vec<(String, Values)> {
    fields.enumerate().map(|(at, field)| (at.to_string(), field)).collect()
}

/// The places of the fields after a `..` are not known.
fn leading<'a>(fields: impl IntoIterator<Item = &'a Pat>) -> Vec<(String, Values)> {
    numbered(
        fields.into_iter().take_while(|it| !matches!(it, Pat::Rest(_))).map(Values::of_pattern),
    )
}
