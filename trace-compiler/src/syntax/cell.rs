//! The name of a column, and the value in a cell.

use proc_macro2::{Ident, Spacing, TokenStream, TokenTree};
use syn::Expr;
use syn::parse::{ParseStream, Parser};

use super::about;
use super::ast::{Cell, Column, Value};
use super::fault::{Fault, Faults, RowFault};
use super::tokens::{Extent, is_punct, name_of, stream, text};

/// Reads `name.field.field`, and gives the tokens after it.
pub fn column(tokens: &[TokenTree]) -> Option<(Column, &[TokenTree])> {
    let TokenTree::Ident(variable) = tokens.first()? else { return None };
    let (mut text, mut end) = (name_of(variable), 1);
    while is_punct(tokens.get(end), '.') {
        text += &match tokens.get(end + 1)? {
            TokenTree::Ident(field) => format!(".{}", name_of(field)),
            TokenTree::Literal(index) => format!(".{index}"),
            _ => return None,
        };
        end += 2;
    }
    Some((
        Column { variable: variable.clone(), fields: stream(&tokens[1..end]), text },
        &tokens[end..],
    ))
}

/// Reads `name =`, and gives the tokens after it.
pub fn assignee(tokens: &[TokenTree]) -> Option<(Column, &[TokenTree])> {
    match column(tokens)? {
        (column, [TokenTree::Punct(sign), rest @ ..]) if sign.as_char() == '=' => {
            let is_comparison = sign.spacing() == Spacing::Joint && is_punct(rest.first(), '=');
            (!is_comparison).then_some((column, rest))
        }
        _ => None,
    }
}

pub fn cell(tokens: &[TokenTree], extent: Extent, faults: &mut Faults) -> Cell {
    let before = faults.len();
    let (tokens, about) = about::split(tokens, faults);
    let value = if faults.len() > before { Value::Any } else { value(&tokens, faults) };
    Cell { value, about, extent }
}

fn value(tokens: &[TokenTree], faults: &mut Faults) -> Value {
    match tokens {
        [] => Value::Blank,
        [TokenTree::Ident(ident)] if ident == "_" => Value::Any,
        // Most cells are one token or a variant, and large traces have many.
        [TokenTree::Ident(name)] if is_capitalized(name) => {
            Value::Is(stream(tokens), name.to_string())
        }
        [only @ TokenTree::Literal(_)] => Value::Is(only.clone().into(), only.to_string()),
        [TokenTree::Ident(ty), TokenTree::Punct(colon), second, TokenTree::Ident(variant)]
            if (colon.as_char(), colon.spacing()) == (':', Spacing::Joint)
                && is_punct(Some(second), ':')
                && is_capitalized(ty)
                && is_capitalized(variant)
                && variant != "Self" =>
        {
            let path = stream(tokens);
            let text = text(&path);
            Value::Is(path, text)
        }
        _ => {
            let expr = stream(tokens);
            let leftover =
                |input: ParseStream<'_>| input.parse::<Expr>().and(input.parse::<TokenStream>());
            match leftover.parse2(expr.clone()).map(|rest| rest.into_iter().next()) {
                Ok(None) => {}
                Ok(Some(extra)) => {
                    faults.add(extra.span(), Fault::Row(RowFault::AfterValue(extra)))
                }
                Err(_) => faults.add(Extent::of(&expr), Fault::Row(RowFault::NotAnExpression)),
            }
            let text = text(&expr);
            Value::Is(expr, text)
        }
    }
}

fn is_capitalized(name: &Ident) -> bool {
    name.to_string().starts_with(char::is_uppercase)
}
