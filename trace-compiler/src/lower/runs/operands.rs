//! What the names and expressions on a way round a loop stand for.

use syn::{BinOp, Expr, Lit, Type, UnOp};

use super::skip::Action;
use super::test::{Measure, Quantity};
use crate::resolve::program::Program;
use crate::syntax::tokens::{name_of, text};

const INTEGERS: [&str; 12] =
    ["i8", "i16", "i32", "i64", "i128", "isize", "u8", "u16", "u32", "u64", "u128", "usize"];

#[derive(Clone)]
pub struct Names<'a> {
    pub program: &'a Program<'a>,
    /// Local names for the byte.
    pub locals: Vec<String>,
    /// Those that the way has passed.
    pub actions: Vec<Action>,
}

#[derive(Clone)]
pub enum Operand {
    /// These bits of the byte.
    Byte(u8),
    /// With its value, if it is a literal that a byte can have.
    Quantity(Quantity, Option<u8>),
}

/// What a variable holds, or points to with `&mut`.
#[derive(PartialEq)]
pub enum Buffer {
    /// A type that is written `Vec<u8>`.
    Vec,
    /// An array or a slice of bytes.
    Slice,
}

impl Names<'_> {
    pub fn variable(&self, expr: &Expr) -> Option<usize> {
        let name = name(expr).filter(|name| !self.locals.contains(name))?;
        (0..self.program.variables.len()).find(|&id| self.program.variable_name(id) == name)
    }

    pub fn has_type(&self, variable: usize, names: &[&str]) -> bool {
        names.contains(&&*text(&self.program.variables[variable].ty))
    }

    pub fn integer(&self, expr: &Expr) -> Option<usize> {
        self.variable(expr).filter(|&it| self.has_type(it, &INTEGERS))
    }

    pub fn buffer(&self, expr: &Expr) -> Option<(usize, Buffer)> {
        let id = self.variable(expr)?;
        let variable = &self.program.variables[id];
        match variable.pointee().or(variable.ty.as_ref())? {
            Type::Array(it) if text(&it.elem) == "u8" => Some((id, Buffer::Slice)),
            Type::Slice(it) if text(&it.elem) == "u8" => Some((id, Buffer::Slice)),
            Type::Path(it) if text(it.path.segments.last()?).replace(' ', "") == "Vec<u8>" => {
                Some((id, Buffer::Vec))
            }
            _ => None,
        }
    }

    pub fn is_byte(&self, expr: &Expr) -> bool {
        name(expr).is_some_and(|name| self.locals.contains(&name))
            || self.variable(expr).is_some_and(|it| self.actions.contains(&Action::Copy(it)))
    }

    pub fn operand(&self, expr: &Expr) -> Option<Operand> {
        let quantity = match bare(expr) {
            _ if self.is_byte(expr) => return Some(Operand::Byte(u8::MAX)),
            Expr::Binary(it) if matches!(it.op, BinOp::BitAnd(_)) && self.is_byte(&it.left) => {
                return Some(Operand::Byte(literal(&it.right)?));
            }
            Expr::Path(_) if self.is_constant(expr) => Quantity::Named(expr.clone()),
            _ if self.is_constant(expr) => Quantity::Computed(expr.clone()),
            Expr::Cast(it) => self.cast(&it.expr, &text(&it.ty))?,
            Expr::Call(it) if it.args.len() == 1 => {
                self.cast(&it.args[0], text(&it.func).replace(' ', "").strip_suffix("::from")?)?
            }
            _ => Quantity::Of(self.measure(expr)?),
        };
        Some(Operand::Quantity(quantity, literal(expr)))
    }

    fn cast(&self, expr: &Expr, ty: &str) -> Option<Quantity> {
        let ty = INTEGERS.contains(&ty).then(|| quote::format_ident!("{ty}"))?;
        Some(Quantity::Cast(self.measure(expr)?, ty))
    }

    fn measure(&self, expr: &Expr) -> Option<Measure> {
        match bare(expr) {
            Expr::MethodCall(it) if it.method == "len" && it.args.is_empty() => {
                Some(Measure::Length(self.buffer(&it.receiver)?.0))
            }
            _ => Some(Measure::Value(self.integer(expr)?)),
        }
    }

    /// Literals and names in capitals, with casts and arithmetic that rustc will have checked.
    fn is_constant(&self, expr: &Expr) -> bool {
        match bare(expr) {
            Expr::Lit(it) => matches!(it.lit, Lit::Int(_) | Lit::Byte(_)),
            Expr::Path(it) => {
                let is_capital = |name: String| !name.contains(char::is_lowercase);
                it.path.segments.last().is_some_and(|last| is_capital(name_of(&last.ident)))
                    && self.variable(expr).is_none()
                    && !self.is_byte(expr)
            }
            Expr::Cast(it) => {
                let is_variant = matches!(&*it.expr, Expr::Path(it) if it.path.segments.len() > 1);
                let is_char = matches!(&*it.expr, Expr::Lit(it) if matches!(it.lit, Lit::Char(_)));
                INTEGERS.contains(&&*text(&it.ty))
                    && (is_variant || is_char || self.is_constant(&it.expr))
            }
            Expr::Unary(it) => matches!(it.op, UnOp::Neg(_)) && matches!(*it.expr, Expr::Lit(_)),
            Expr::Binary(it) => {
                // With a constant of a generic function, an overflow is a panic and not an error.
                let is_generic =
                    self.program.source.function.sig.generics.const_params().count() > 0;
                matches!(it.op, BinOp::Add(_) | BinOp::Sub(_) | BinOp::Mul(_) | BinOp::Shl(_))
                    && !is_generic
                    && self.is_constant(&it.left)
                    && self.is_constant(&it.right)
            }
            _ => false,
        }
    }
}

/// Without parentheses.
pub fn bare(expr: &Expr) -> &Expr {
    match expr {
        Expr::Paren(it) => bare(&it.expr),
        Expr::Group(it) => bare(&it.expr),
        _ => expr,
    }
}

pub fn name(expr: &Expr) -> Option<String> {
    match bare(expr) {
        Expr::Path(it) if it.qself.is_none() => it.path.get_ident().map(name_of),
        _ => None,
    }
}

pub fn literal(expr: &Expr) -> Option<u8> {
    match bare(expr) {
        Expr::Lit(syn::ExprLit { lit: Lit::Byte(it), .. }) => Some(it.value()),
        Expr::Lit(syn::ExprLit { lit: Lit::Int(it), .. }) => it.base10_parse().ok(),
        _ => None,
    }
}
