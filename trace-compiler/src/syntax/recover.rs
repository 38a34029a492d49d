//! Makes half-typed code readable, so that an editor can still complete and explain it.
//!
//! The editor's parser is more forgiving than syn. So what syn cannot read travels through the
//! macro inside a macro call, and is unwrapped in the expansion.

use proc_macro2::{Delimiter, Ident, Spacing, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::parse::discouraged::Speculative;
use syn::parse::{ParseStream, Parser};
use syn::{Block, Item, Stmt};

use super::flow;
use super::tokens::{as_group, is_punct, is_word, refill, stream, trees};

const WRAPPER: &str = "__from_traces_unread";

/// Deeper than this, tokens stay as they are.
const MAX_DEPTH: usize = 32;

pub fn mend(item: TokenStream) -> TokenStream {
    let item = finish_lines(item, 0);
    if syn::parse2::<Item>(item.clone()).is_ok() {
        return item;
    }
    salvage_item(&trees(item.clone()), 0).unwrap_or(item)
}

pub fn unwrap(expansion: TokenStream) -> TokenStream {
    let (mut tokens, mut out) = (expansion.into_iter(), TokenStream::new());
    while let Some(token) = tokens.next() {
        match token {
            TokenTree::Ident(name) if name == WRAPPER => {
                let contents = tokens.nth(1);
                out.extend(as_group(contents.as_ref(), Delimiter::Brace).map(|it| it.stream()));
            }
            TokenTree::Group(group) => out.extend([refill(&group, unwrap(group.stream()))]),
            other => out.extend([other]),
        }
    }
    out
}

fn wrap(tokens: &[TokenTree]) -> TokenStream {
    let wrapper = Ident::new(WRAPPER, Span::call_site());
    quote!(#wrapper! { #(#tokens)* })
}

/// Gives each dangling `.` a name, and each `flow!` lines that can be read.
fn finish_lines(tokens: TokenStream, depth: usize) -> TokenStream {
    let (tokens, mut out) = (trees(tokens), Vec::new());
    for (at, token) in tokens.iter().enumerate() {
        let before = |back| at.checked_sub(back).map(|at| &tokens[at]);
        let is_macro = |name| is_punct(before(1), '!') && is_word(before(2), name);
        match token {
            TokenTree::Group(group) if depth < MAX_DEPTH => {
                // In other macros, a `.` may mean anything.
                let is_foreign = is_punct(before(1), '!') && !is_macro("flow")
                    || is_punct(before(2), '!') && is_word(before(3), "macro_rules");
                let mut inner = group.stream();
                if !is_foreign {
                    inner = finish_lines(inner, depth + 1);
                }
                out.push(refill(group, if is_macro("flow") { salvage_flow(inner) } else { inner }));
            }
            _ => out.push(token.clone()),
        }
        let is_range = matches!(before(1), Some(TokenTree::Punct(it)) if it.as_char() == '.' && it.spacing() == Spacing::Joint);
        let next = tokens.get(at + 1);
        let is_finished = matches!(next, Some(TokenTree::Ident(_) | TokenTree::Literal(_)))
            || is_punct(next, '.');
        if is_punct(Some(token), '.') && !is_range && !is_finished {
            out.push(Ident::new("__unfinished", Span::call_site()).into());
        }
    }
    out.into_iter().collect()
}

/// Turns each condition of a line that cannot be read into a line of its own.
fn salvage_flow(tokens: TokenStream) -> TokenStream {
    let mut out = TokenStream::new();
    for line in trees(tokens).split_inclusive(|token| is_punct(Some(token), ';')) {
        if flow::is_readable(line) {
            out.extend(stream(line));
        } else {
            conditions(line, 0, &mut out);
        }
    }
    out
}

fn conditions(tokens: &[TokenTree], depth: usize, out: &mut TokenStream) {
    for (at, token) in tokens.iter().enumerate() {
        if let Some(group) = as_group(Some(token), Delimiter::Brace).filter(|_| depth < MAX_DEPTH) {
            conditions(&trees(group.stream()), depth + 1, out);
        } else if is_word(Some(token), "if") || is_word(Some(token), "match") {
            let rest = &tokens[at + 1..];
            let is_end = |&at: &usize| {
                let is_arrow = is_punct(rest.get(at + 1), '>')
                    && (is_punct(rest.get(at), '-') || is_punct(rest.get(at), '='));
                is_arrow
                    || is_punct(rest.get(at), ';')
                    || as_group(rest.get(at), Delimiter::Brace).is_some()
            };
            let condition = &rest[..(0..rest.len()).find(is_end).unwrap_or(rest.len())];
            let condition = wrap(condition);
            out.extend(if is_word(Some(token), "if") {
                quote!(start -> end if #condition;)
            } else {
                quote!(start -> match #condition { _ => end };)
            });
        }
    }
}

/// An item whose only faults are inside its braces.
fn salvage_item(tokens: &[TokenTree], depth: usize) -> Option<TokenStream> {
    let (body, head) = tokens.split_last().filter(|_| depth < MAX_DEPTH)?;
    let body = as_group(Some(body), Delimiter::Brace)?;
    let statements = |input: ParseStream<'_>| salvage_statements(input, depth + 1);
    let body = refill(body, statements.parse2(body.stream()).ok()?);
    let item = quote!(#(#head)* #body);
    syn::parse2::<Item>(item.clone()).is_ok().then_some(item)
}

fn salvage_statements(input: ParseStream<'_>, depth: usize) -> syn::Result<TokenStream> {
    let mut out = TokenStream::new();
    while Block::parse_within.parse2(input.cursor().token_stream()).is_err() {
        let attempt = input.fork();
        if let Ok(statement) = attempt.parse::<Stmt>()
            && syn::parse2::<Stmt>(statement.to_token_stream()).is_ok()
        {
            input.advance_to(&attempt);
            statement.to_tokens(&mut out);
            continue;
        }
        let mut unread: Vec<TokenTree> = Vec::new();
        while !input.is_empty() && !is_over(&unread, input) {
            unread.push(input.parse()?);
        }
        out.extend(salvage_item(&unread, depth).unwrap_or_else(|| {
            let (unread, end) = (wrap(&unread), is_punct(unread.last(), ';'));
            // Without its `;`, the last statement is the result.
            if end && input.is_empty() { quote!(#unread;) } else { unread }
        }));
    }
    out.extend(input.parse::<TokenStream>());
    Ok(out)
}

/// Whether a statement that cannot be read ends here.
fn is_over(unread: &[TokenTree], input: ParseStream<'_>) -> bool {
    let is_item =
        ["fn", "impl", "mod"].iter().any(|word| unread.iter().any(|it| is_word(Some(it), word)));
    let is_in_attributes = is_punct(unread.len().checked_sub(2).map(|at| &unread[at]), '#');
    let next_is_declaration = input.peek(syn::Token![#])
        || input.cursor().ident().is_some_and(|(name, _)| name == "flow" || name == "trace")
            && input.peek2(syn::Token![!]);
    is_punct(unread.last(), ';')
        || is_item && as_group(unread.last(), Delimiter::Brace).is_some()
        || !unread.is_empty() && !is_in_attributes && next_is_declaration
}
