//! Reads conditions and patterns as tests.

use std::ops::Not;

use syn::parse::ParseStream;
use syn::{BinOp, Expr, ExprRange, Lit, Pat, RangeLimits, Stmt, Token, UnOp, parse_quote};

use super::operands::{Names, Operand, bare, name};
use super::test::{Measure, Quantity, Relation, Test};
use crate::resolve::ascii_class;
use crate::resolve::program::{Condition, PredicateKind};
use crate::syntax::tokens::name_of;

/// When a condition is sure to hold, and sure to fail, without running any code that is not known.
#[derive(Clone)]
pub struct Outcome {
    pub yes: Test,
    pub no: Test,
    /// Whether one of the two always applies.
    pub is_known: bool,
}

impl Outcome {
    pub fn of(test: Option<Test>) -> Self {
        match test {
            Some(test) => Outcome { yes: test.clone(), no: !test, is_known: true },
            None => {
                Outcome { yes: Test::constant(false), no: Test::constant(false), is_known: false }
            }
        }
    }

    /// `other` is evaluated only where this holds.
    pub fn and(self, other: Outcome) -> Self {
        if self.is_known && other.is_known {
            return Outcome::of(Some(self.yes.and(other.yes)));
        }
        let no = self.no.or(self.yes.clone().and(other.no));
        Outcome { yes: self.yes.and(other.yes), no, is_known: false }
    }

    fn or(self, other: Outcome) -> Self {
        !(!self).and(!other)
    }
}

impl Not for Outcome {
    type Output = Outcome;

    fn not(self) -> Outcome {
        Outcome { yes: self.no, no: self.yes, ..self }
    }
}

impl Names<'_> {
    pub fn guard(&self, condition: &Condition) -> Outcome {
        let start = |holds| Outcome::of(Some(Test::constant(holds)));
        match condition {
            Condition::Ask(id) => self.predicate(*id),
            Condition::Constant(holds) => start(*holds),
            Condition::Not(inner) => !self.guard(inner),
            Condition::All(parts) => parts.iter().fold(start(true), |a, b| a.and(self.guard(b))),
            Condition::Any(parts) => parts.iter().fold(start(false), |a, b| a.or(self.guard(b))),
        }
    }

    /// The code of a predicate, and the names as it sees them.
    pub fn code(&self, predicate: usize) -> Option<(Expr, Self)> {
        let predicate = &self.program.predicates[predicate];
        let locals = if predicate.is_local { self.locals.clone() } else { Vec::new() };
        Some((syn::parse2(predicate.code.tokens.clone()).ok()?, Names { locals, ..self.clone() }))
    }

    pub fn predicate(&self, id: usize) -> Outcome {
        match (self.code(id), &self.program.predicates[id].kind) {
            (None, _) | (_, PredicateKind::Let(_)) => Outcome::of(None),
            (Some((expr, names)), _) => names.condition(&expr),
        }
    }

    pub fn condition(&self, expr: &Expr) -> Outcome {
        match bare(expr) {
            Expr::Block(it) => match &it.block.stmts[..] {
                [Stmt::Expr(only, None)] => self.condition(only),
                [Stmt::Macro(only)] => Outcome::of(self.matches(&only.mac)),
                _ => Outcome::of(None),
            },
            Expr::Unary(it) if matches!(it.op, UnOp::Not(_)) => !self.condition(&it.expr),
            Expr::Binary(it) if matches!(it.op, BinOp::And(_)) => {
                self.condition(&it.left).and(self.condition(&it.right))
            }
            Expr::Binary(it) if matches!(it.op, BinOp::Or(_)) => {
                self.condition(&it.left).or(self.condition(&it.right))
            }
            Expr::Call(it) if it.args.is_empty() => {
                let (mut declared, name) = (self.program.source.predicates.iter(), name(&it.func));
                let id = declared.position(|it| Some(name_of(&it.name)) == name);
                id.map_or(Outcome::of(None), |id| self.predicate(id))
            }
            expr => Outcome::of(self.test(expr)),
        }
    }

    fn test(&self, expr: &Expr) -> Option<Test> {
        match expr {
            Expr::Lit(syn::ExprLit { lit: Lit::Bool(it), .. }) => Some(Test::constant(it.value)),
            Expr::Path(_) => {
                self.variable(expr).filter(|&it| self.has_type(it, &["bool"])).map(Test::Flag)
            }
            Expr::Macro(it) => self.matches(&it.mac),
            Expr::Binary(it) => {
                let (a, b) = (self.operand(&it.left)?, self.operand(&it.right)?);
                match it.op {
                    BinOp::Eq(_) => compare(a, Relation::Equal, b),
                    BinOp::Lt(_) => compare(a, Relation::Below, b),
                    BinOp::Gt(_) => compare(a, Relation::Above, b),
                    BinOp::Ne(_) => compare(a, Relation::Equal, b).map(Not::not),
                    BinOp::Ge(_) => compare(a, Relation::Below, b).map(Not::not),
                    BinOp::Le(_) => compare(a, Relation::Above, b).map(Not::not),
                    _ => None,
                }
            }
            Expr::MethodCall(it) if it.method == "contains" && it.args.len() == 1 => {
                let Expr::Reference(item) = &it.args[0] else { return None };
                let item = self.operand(&item.expr)?;
                match (bare(&it.receiver), &item) {
                    (Expr::Range(range), _) => self.range(&item, range),
                    (
                        Expr::Lit(syn::ExprLit { lit: Lit::ByteStr(it), .. }),
                        Operand::Byte(mask),
                    ) => {
                        let bytes = it.value();
                        Some(Test::values(|byte| bytes.contains(&(byte & mask))))
                    }
                    _ => None,
                }
            }
            Expr::MethodCall(it) if it.method == "is_empty" => {
                let length = Quantity::Of(Measure::Length(self.buffer(&it.receiver)?.0));
                Some(Test::Steady(length, Relation::Equal, Quantity::Computed(parse_quote!(0))))
            }
            Expr::MethodCall(it) if self.is_byte(&it.receiver) => {
                let has = ascii_class(it)?;
                Some(Test::values(|byte| has(&byte)))
            }
            _ => None,
        }
    }

    fn matches(&self, call: &syn::Macro) -> Option<Test> {
        let arguments = call.parse_body_with(|input: ParseStream<'_>| {
            let (subject, _): (Expr, Token![,]) = (input.parse()?, input.parse()?);
            let pat = Pat::parse_multi_with_leading_vert(input)?;
            input.parse::<Option<Token![,]>>().map(|_| (subject, pat))
        });
        let (subject, pat) = arguments.ok().filter(|_| call.path.is_ident("matches"))?;
        self.pattern(&self.operand(&subject)?, &pat)
    }

    pub fn pattern(&self, subject: &Operand, pat: &Pat) -> Option<Test> {
        let equals = |expr: Expr| compare(subject.clone(), Relation::Equal, self.operand(&expr)?);
        match pat {
            Pat::Wild(_) => Some(Test::constant(true)),
            Pat::Paren(it) => self.pattern(subject, &it.pat),
            Pat::Or(it) => it.cases.iter().try_fold(Test::constant(false), |others, case| {
                Some(others.or(self.pattern(subject, case)?))
            }),
            Pat::Range(range) => self.range(subject, range),
            Pat::Lit(it) => equals(Expr::Lit(it.clone())),
            Pat::Path(it) => equals(Expr::Path(it.clone())),
            Pat::Ident(it) => match (&it.subpat, &it.ident) {
                (Some((_, pat)), _) => self.pattern(subject, pat),
                (_, name) if is_binding(name) => Some(Test::constant(true)),
                (_, name) => equals(parse_quote!(#name)),
            },
            _ => None,
        }
    }

    fn range(&self, subject: &Operand, range: &ExprRange) -> Option<Test> {
        let beyond = |relation, end: &Option<Box<Expr>>| match end {
            Some(end) => compare(subject.clone(), relation, self.operand(end)?),
            None => Some(Test::constant(false)),
        };
        let within_end = match (&range.limits, &range.end) {
            (RangeLimits::HalfOpen(_), Some(_)) => beyond(Relation::Below, &range.end)?,
            _ => !beyond(Relation::Above, &range.end)?,
        };
        Some((!beyond(Relation::Below, &range.start)?).and(within_end))
    }
}

fn compare(a: Operand, relation: Relation, b: Operand) -> Option<Test> {
    match (a, b) {
        (Operand::Byte(mask), Operand::Quantity(_, Some(value))) => {
            Some(Test::values(|byte| match relation {
                Relation::Below => byte & mask < value,
                Relation::Equal => byte & mask == value,
                Relation::Above => byte & mask > value,
            }))
        }
        (Operand::Byte(u8::MAX), Operand::Quantity(other, _)) => Some(Test::Byte(relation, other)),
        (Operand::Byte(_), _) => None,
        (a, b @ Operand::Byte(_)) => match relation {
            Relation::Below => compare(b, Relation::Above, a),
            Relation::Equal => compare(b, Relation::Equal, a),
            Relation::Above => compare(b, Relation::Below, a),
        },
        (Operand::Quantity(a, _), Operand::Quantity(b, _)) => {
            a.measure().or(b.measure()).map(|_| Test::Steady(a, relation, b))
        }
    }
}

/// Whether a name in a pattern is not that of a constant.
pub fn is_binding(name: &syn::Ident) -> bool {
    !name_of(name).starts_with(char::is_uppercase)
}
