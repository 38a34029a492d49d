//! The lines of `flow!`.

use proc_macro2::{Delimiter, Group, Span, TokenTree};
use syn::parse::{ParseBuffer, ParseStream, Parser};
use syn::{Attribute, Expr, Ident, LitStr, Macro, Pat, Token, braced, token};

use super::ast::{Line, StateName, WrittenDecision};
use super::conditional::configure;
use super::fault::{Fault, Faults, FlowFault};
use super::tokens::{Extent, as_group, is_punct, is_word, stream, trees};

/// The longest chain of `else if`, well short of what would overflow the stack.
const MAX_DEPTH: usize = 300;

/// Why the rest of a line is not read.
struct Stop(Span, FlowFault);

type Result<T> = std::result::Result<T, Stop>;

impl From<syn::Error> for Stop {
    fn from(error: syn::Error) -> Self {
        Stop(error.span(), FlowFault::Unreadable(error))
    }
}

pub fn parse(block: &Macro, faults: &mut Faults) -> Vec<Line> {
    let tokens = trees(block.tokens.clone());
    let mut lines = Vec::new();
    for tokens in tokens.split_inclusive(|token| is_punct(Some(token), ';')) {
        match whole_line(tokens) {
            Ok(line) => lines.extend(line),
            Err(Stop(at, fault)) => faults.add(at, Fault::Flow(fault)),
        }
    }
    lines
}

pub fn is_readable(line: &[TokenTree]) -> bool {
    whole_line(line).is_ok()
}

fn whole_line(tokens: &[TokenTree]) -> Result<Option<Line>> {
    // syn puts an error about the end of its input at the closing brace.
    let mut group = Group::new(Delimiter::Brace, stream(tokens));
    group.set_span(tokens.last().map_or(Span::call_site(), TokenTree::span));
    let mut read = Ok(None);
    let parser = |input: ParseStream<'_>| braces(input).map(|contents| read = line(&contents));
    let all_is_read = parser.parse2(TokenTree::from(group).into());
    let line = read?;
    all_is_read?;
    Ok(line)
}

fn braces<'a>(input: &ParseBuffer<'a>) -> syn::Result<ParseBuffer<'a>> {
    let contents;
    braced!(contents in input);
    Ok(contents)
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
    } else if let Some(blank) = input.parse::<Option<Token![_]>>()? {
        input.parse::<Token![->]>()?;
        default(blank.span, input)?
    } else if is_excuse && input.peek2(Ident) {
        input.parse::<Ident>()?;
        let (from, to) = (sources(input)?, state(input)?);
        let no_reason = |span| Stop(span, FlowFault::NoReason);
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

/// What follows `_ ->`.
fn default(first: Span, input: ParseStream<'_>) -> Result<Line> {
    let (last, to) = match input.parse::<Option<Token![self]>>()? {
        Some(keyword) => (keyword.span, None),
        None => {
            let to = state(input).map_err(|Stop(at, _)| Stop(at, FlowFault::NoDefaultTarget))?;
            (to.extent.last, Some(to))
        }
    };
    if !input.is_empty() && !input.peek(Token![;]) {
        return Err(Stop(input.span(), FlowFault::NoDefaultTarget));
    }
    Ok(Line::Default { at: Extent { first, last }, to })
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
        _ => Err(Stop(start, FlowFault::NoState)),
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
        return Err(Stop(input.span(), FlowFault::TooDeep { limit: MAX_DEPTH }));
    }
    if input.peek(token::Brace) {
        tree(&braces(input)?, depth)
    } else if let Some(keyword) = input.parse::<Option<Token![if]>>()? {
        let condition = input.call(Expr::parse_without_eager_brace)?;
        let yes = tree(&braces(input)?, depth + 1)?;
        if input.parse::<Option<Token![else]>>()?.is_none() {
            return Err(Stop(keyword.span, FlowFault::NoElse));
        }
        Ok(WrittenDecision::If(condition.into(), yes.into(), tree(input, depth + 1)?.into()))
    } else if let Some(keyword) = input.parse::<Option<Token![match]>>()? {
        let scrutinee = input.call(Expr::parse_without_eager_brace)?;
        let contents = braces(input)?;
        let mut arms = Vec::new();
        while !contents.is_empty() {
            arms.extend(arm(&contents, depth + 1)?);
        }
        if arms.is_empty() {
            return Err(Stop(keyword.span, FlowFault::NoArms));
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
