//! The lines of `flow!`.

use proc_macro2::{Delimiter, TokenTree};
use syn::parse::{ParseStream, Parser};
use syn::{Attribute, Error, Expr, Ident, LitStr, Macro, Pat, Result, Token, braced, token};

use super::conditional::configure;
use crate::errors::Errors;
use crate::syntax::tokens::{Extent, as_group, is_punct, is_word, stream, trees};
use crate::syntax::{Line, StateName, WrittenDecision};

const FORMS: &str = "a line of `flow!` is `a -> b;`, `a -> b if p();`, `a -> if p() { b } else { c };`, \
    `let name = …;` or `unwitnessed a -> b: \"reason\";`";

/// The longest chain of `else if`, well short of what would overflow the stack.
const MAX_DEPTH: usize = 300;

pub fn parse(block: &Macro, errors: &mut Errors) -> Vec<Line> {
    let tokens = trees(block.tokens.clone());
    let mut lines = Vec::new();
    for chunk in tokens.split_inclusive(|token| is_punct(Some(token), ';')) {
        match line.parse2(stream(chunk)) {
            Ok(line) => lines.extend(line),
            // syn has no place for an error at the end of the input.
            Err(error) if error.to_string().starts_with("unexpected end") => {
                errors.add(chunk[chunk.len() - 1].span(), error, FORMS);
            }
            Err(error) => errors.add_syntax(&error, FORMS),
        }
    }
    lines
}

fn line(input: ParseStream<'_>) -> Result<Option<Line>> {
    let exists = configure(&mut input.call(Attribute::parse_outer)?);
    if input.parse::<Option<Token![;]>>()?.is_some() {
        return Ok(None);
    }
    let is_excuse = input.cursor().ident().is_some_and(|(word, _)| word == "unwitnessed");
    let line = if input.parse::<Option<Token![let]>>()?.is_some() {
        let name = input.parse()?;
        input.parse::<Token![=]>()?;
        Line::Let { name, tree: tree(input, 0)? }
    } else if is_excuse && input.peek2(Ident) {
        input.parse::<Ident>()?;
        let (from, to) = (sources(input)?, state(input)?);
        let no_reason =
            |span| Error::new(span, "`unwitnessed` needs a reason, as a string after `:`");
        input.parse::<Token![:]>().map_err(|_| no_reason(to.extent.last))?;
        let reason: LitStr = input.parse().map_err(|error| no_reason(error.span()))?;
        if reason.value().trim().is_empty() {
            return Err(no_reason(reason.span()));
        }
        Line::Unwitnessed { from, to, reason: reason.value() }
    } else {
        let from = sources(input)?;
        let is_inferred = input.parse::<Option<Token![_]>>()?.is_some();
        match (!is_inferred).then(|| tree(input, 0)).transpose()? {
            None => Line::Infer { from },
            Some(WrittenDecision::Leaf(to)) if input.parse::<Option<Token![if]>>()?.is_some() => {
                Line::Edge { from, to, condition: input.parse()? }
            }
            Some(tree) => Line::Tree { from, tree },
        }
    };
    if !input.is_empty() {
        input.parse::<Token![;]>()?;
    }
    Ok(exists.then_some(line))
}

/// `a | b ->`
fn sources(input: ParseStream<'_>) -> Result<Vec<StateName>> {
    let mut states = vec![state(input)?];
    while input.parse::<Option<Token![|]>>()?.is_some() {
        states.push(state(input)?);
    }
    input.parse::<Token![->]>()?;
    Ok(states)
}

fn state(input: ParseStream<'_>) -> Result<StateName> {
    let start = input.span();
    let mut tokens = Vec::new();
    if input.peek(Ident) {
        for _ in 0..if input.peek2(Token![@]) { 3 } else { 1 } {
            tokens.push(input.parse()?);
        }
    }
    match split_state_name(&tokens) {
        Some((name, [])) => Ok(name),
        _ if input.is_empty() => Err(input.error("expected the name of a state")),
        _ => Err(Error::new(start, "expected the name of a state")),
    }
}

/// Reads `name` or `name@label`, and gives the tokens after it.
pub fn split_state_name(tokens: &[TokenTree]) -> Option<(StateName, &[TokenTree])> {
    let TokenTree::Ident(name) = tokens.first()? else { return None };
    let label = match tokens.get(2) {
        _ if !is_punct(tokens.get(1), '@') => None,
        Some(TokenTree::Ident(label)) => Some(label.to_string()),
        Some(TokenTree::Literal(label)) => Some(label.to_string().parse::<u64>().ok()?.to_string()),
        _ => return None,
    };
    let (own, rest) = tokens.split_at(if label.is_some() { 3 } else { 1 });
    Some((StateName { name: name.clone(), label, extent: Extent::over(own)? }, rest))
}

fn tree(input: ParseStream<'_>, depth: usize) -> Result<WrittenDecision> {
    if depth > MAX_DEPTH {
        return Err(
            input.error(format!("a decision is at most {MAX_DEPTH} tests deep; use `match`"))
        );
    }
    let contents;
    if input.peek(token::Brace) {
        braced!(contents in input);
        tree(&contents, depth)
    } else if let Some(keyword) = input.parse::<Option<Token![if]>>()? {
        let condition = input.call(Expr::parse_without_eager_brace)?;
        braced!(contents in input);
        let yes = tree(&contents, depth + 1)?;
        if input.parse::<Option<Token![else]>>()?.is_none() {
            return Err(Error::new(
                keyword.span,
                "this `if` needs an `else`, such as `else { end }`",
            ));
        }
        Ok(WrittenDecision::If(condition.into(), yes.into(), tree(input, depth + 1)?.into()))
    } else if let Some(keyword) = input.parse::<Option<Token![match]>>()? {
        let scrutinee = input.call(Expr::parse_without_eager_brace)?;
        braced!(contents in input);
        let mut arms = Vec::new();
        while !contents.is_empty() {
            arms.extend(arm(&contents, depth + 1)?);
        }
        if arms.is_empty() {
            return Err(Error::new(keyword.span, "this `match` has no arms"));
        }
        Ok(WrittenDecision::Match(scrutinee.into(), arms))
    } else {
        state(input).map(WrittenDecision::Leaf)
    }
}

fn arm(
    input: ParseStream<'_>,
    depth: usize,
) -> Result<Option<(Pat, Option<Expr>, WrittenDecision)>> {
    let exists = configure(&mut input.call(Attribute::parse_outer)?);
    let pat = input.call(Pat::parse_multi_with_leading_vert)?;
    let guard = input.parse::<Option<Token![if]>>()?.map(|_| input.parse()).transpose()?;
    input.parse::<Token![=>]>()?;
    let first = input.cursor().token_tree().map(|(token, _)| token);
    let ends_in_braces = as_group(first.as_ref(), Delimiter::Brace).is_some()
        || ["if", "match"].iter().any(|word| is_word(first.as_ref(), word));
    let body = tree(input, depth)?;
    if input.peek(Token![,]) || !(ends_in_braces || input.is_empty()) {
        input.parse::<Token![,]>()?;
    }
    Ok(exists.then_some((pat, guard, body)))
}
