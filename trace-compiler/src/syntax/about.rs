//! The `~` before a float, which stands for any value that rounds to the digits written.

use proc_macro2::{Literal, TokenStream, TokenTree};
use quote::ToTokens;
use syn::Lit;

use super::fault::{Fault, Faults, RowFault};
use super::tokens::{Extent, as_written, is_punct, refill, stream, trees};

/// What a value with a `~` has besides its expression.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct About {
    pub written: String,
    /// For each float in the expression, whether a `~` applies to it.
    is_rough: Vec<bool>,
}

/// The value without its `~`s.
pub fn split(tokens: &[TokenTree], faults: &mut Faults) -> (Vec<TokenTree>, Option<About>) {
    if !has_tilde(tokens) {
        return (tokens.to_vec(), None);
    }
    let mut reader = Reader { is_rough: Vec::new(), faults };
    let plain = reader.list(tokens, false);
    (plain, Some(About { written: as_written(&stream(tokens)), is_rough: reader.is_rough }))
}

fn has_tilde(tokens: &[TokenTree]) -> bool {
    tokens.iter().any(|token| match token {
        TokenTree::Group(group) => has_tilde(&trees(group.stream())),
        _ => is_punct(Some(token), '~'),
    })
}

struct Reader<'a> {
    is_rough: Vec<bool>,
    faults: &'a mut Faults,
}

impl Reader<'_> {
    fn list(&mut self, tokens: &[TokenTree], is_rough: bool) -> Vec<TokenTree> {
        let is_separator = |it: &TokenTree| is_punct(Some(it), ',') || is_punct(Some(it), ';');
        let mut plain = Vec::new();
        for item in tokens.split_inclusive(is_separator) {
            let is_field = is_punct(item.get(1), ':') && !is_punct(item.get(2), ':');
            let (field, item) = item.split_at(if is_field { 2 } else { 0 });
            let (value, separator) =
                item.split_at(item.len() - usize::from(item.last().is_some_and(is_separator)));
            plain.extend([field, &self.value(value, is_rough), separator].concat());
        }
        plain
    }

    /// A `~` reaches through brackets and constructors, but not into arithmetic.
    fn value(&mut self, written: &[TokenTree], is_rough: bool) -> Vec<TokenTree> {
        let (is_marked, before) = (is_punct(written.first(), '~'), self.is_rough.len());
        let (tokens, is_rough) = (&written[usize::from(is_marked)..], is_rough || is_marked);
        let is_number = tokens.len() == 1 + usize::from(is_punct(tokens.first(), '-'));
        let is_in_path = |it: &TokenTree| {
            matches!(it, TokenTree::Ident(_)) || ":!&".chars().any(|sign| is_punct(Some(it), sign))
        };
        let is_constructor = tokens.iter().rev().skip(1).all(is_in_path);
        let (mut plain, mut is_misplaced) = (Vec::new(), false);
        for token in tokens {
            match token {
                TokenTree::Group(group) => {
                    let inner = self.list(&trees(group.stream()), is_rough && is_constructor);
                    plain.push(refill(group, stream(&inner)));
                }
                _ if is_punct(Some(token), '~') => is_misplaced = true,
                _ => {
                    self.is_rough.extend(Decimal::of(token).map(|_| is_rough && is_number));
                    plain.push(token.clone());
                }
            }
        }
        if (is_misplaced || is_marked && !self.is_rough[before..].contains(&true))
            && let Some(at) = Extent::over(written)
        {
            self.faults.add(at, Fault::Row(RowFault::AboutNoFloat));
        }
        plain
    }
}

impl About {
    /// `expression` with each rough float half a unit nearer to zero, and then further from it.
    pub fn limits(&self, expression: &TokenStream) -> [TokenStream; 2] {
        [-5, 5].map(|tenths| shift(expression.clone(), tenths, &mut self.is_rough.iter()))
    }
}

fn shift(tokens: TokenStream, tenths: i128, is_rough: &mut std::slice::Iter<bool>) -> TokenStream {
    let tokens = tokens.into_iter().map(|token| match (&token, Decimal::of(&token)) {
        (TokenTree::Group(group), _) => {
            refill(group, shift(group.stream(), tenths, is_rough)).into()
        }
        (_, Some(Decimal { digits, exponent, suffix })) if is_rough.next() == Some(&true) => {
            let digits = digits * 10 + tenths;
            let text = format!("{}e{}{suffix}", digits.abs(), exponent - 1);
            let mut limit: Literal = text.parse().expect("these are the parts of a float");
            limit.set_span(token.span());
            if digits < 0 { quote::quote!(-#limit) } else { limit.into_token_stream() }
        }
        _ => token.into(),
    });
    tokens.collect()
}

/// A float as it is written: `digits` times ten to the `exponent`.
struct Decimal {
    digits: i128,
    exponent: i64,
    suffix: String,
}

impl Decimal {
    fn of(token: &TokenTree) -> Option<Self> {
        let TokenTree::Literal(literal) = token else { return None };
        let literal = Lit::new(literal.clone());
        let text = match &literal {
            Lit::Float(it) => it.base10_digits(),
            Lit::Int(it) if it.suffix().starts_with('f') => it.base10_digits(),
            _ => return None,
        };
        let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let (whole, decimals) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let digits: i128 = format!("{whole}{decimals}").parse().ok()?;
        Some(Decimal {
            digits: (digits.abs() < i128::MAX / 100).then_some(digits)?,
            exponent: i64::from(exponent.parse::<i32>().ok()?) - decimals.len() as i64,
            suffix: literal.suffix().to_owned(),
        })
    }
}
