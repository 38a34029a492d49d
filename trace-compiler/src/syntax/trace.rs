//! The parts of a `trace!`: set-up, call, expected result and rows.

use proc_macro2::{Delimiter, Ident, Spacing, TokenStream, TokenTree};
use syn::parse::Parser;
use syn::punctuated::Punctuated;
use syn::{Block, Expr, Macro, Signature, Stmt, Token};

use super::ast::{Input, Source, Trace, Value, has_result};
use super::chunk::chunks;
use super::fault::{Fault, Faults, TraceFault};
use super::hygiene::Hygiene;
use super::tokens::{
    Extent, as_group, docs, is_punct, is_word, name_of, stream, trees, turbofish_depth,
};
use super::{cell, row};

pub fn parse(
    block: &Macro,
    source: &Source,
    hygiene: &Hygiene,
    faults: &mut Faults,
) -> Option<Trace> {
    let tokens = trees(block.tokens.clone());
    let before = faults.len();
    let chunks = chunks(&tokens, faults);
    let sig = &source.function.sig;
    let name = &sig.ident;

    let head = chunks.iter().take_while(|chunk| !is_row(chunk.tokens));
    let calls: Vec<usize> = (0..head.count())
        .filter(|&at| !is_word(chunks[at].tokens.first(), "let"))
        .filter(|&at| find_call(chunks[at].tokens, name).is_some())
        .collect();
    let with_arrow = calls.iter().find(|&&at| arrow(chunks[at].tokens).is_some());
    let Some(&at) = with_arrow.or(calls.last()) else {
        let mut others = chunks.iter().filter(|chunk| !is_word(chunk.tokens.first(), "let"));
        let other = chunks.iter().find(|chunk| arrow(chunk.tokens).is_some()).or(others.next());
        let at = other.map_or(Extent::of(&block.path), |chunk| chunk.tokens[0].span().into());
        faults.add(at, Fault::Trace(TraceFault::NoCall { function: name.clone() }));
        return None;
    };

    let chunk = &chunks[at];
    let (call, expected) = match arrow(chunk.tokens) {
        Some(arrow) => (&chunk.tokens[..arrow], Some(&chunk.tokens[arrow + 2..])),
        None => (chunk.tokens, None),
    };
    let mut set_up = TokenStream::new();
    for chunk in &chunks[..at] {
        set_up.extend(chunk.tokens.iter().chain(chunk.semicolon).cloned());
    }
    set_up.extend(call.iter().cloned());
    let set_up = Block::parse_within.parse2(set_up);
    let mut set_up = set_up
        .map_err(|error| faults.add(error.span(), Fault::Trace(TraceFault::UnreadableSetUp(error))))
        .ok()?;
    let call = match set_up.pop() {
        Some(Stmt::Expr(call, None)) => trees(quote::quote!(#call)),
        _ => Vec::new(),
    };
    let Some(call_extent) = Extent::over(&call).filter(|_| find_call(&call, name).is_some()) else {
        faults.add(chunk.extent, Fault::Trace(TraceFault::NotACall { function: name.clone() }));
        return None;
    };

    check_arguments(&call, sig, faults);
    let ends_in_call = find_call(&call, name).is_some_and(|(_, last)| last + 1 == call.len());
    let expected_extent = expected.and_then(Extent::over).unwrap_or(call_extent);
    let (columns, rows) = row::rows(&chunks[at + 1..], source, hygiene, faults);
    let pauses = rows.last().is_some_and(|row| match row.input {
        Some(Input::Message(_)) => expected.is_none(),
        _ => matches!(row.input, Some(Input::Pause)),
    });
    if pauses && expected.is_some() {
        faults.add(expected_extent, Fault::Trace(TraceFault::ResultAfterPause));
    }
    let expected = expected.map(|tokens| cell::cell(tokens, expected_extent, faults));
    let expected_about = expected.as_ref().and_then(|it| it.about.clone());
    let expected = match expected.map(|it| it.value) {
        Some(Value::Is(tokens, _)) => Some(tokens),
        Some(Value::Any) => None,
        None if pauses || !(has_result(sig) && ends_in_call) => None,
        _ => {
            let has_inputs = rows.iter().any(|row| row.input.is_some());
            faults.add(call_extent, Fault::Trace(TraceFault::NoResult { has_inputs }));
            None
        }
    };
    let call = stream(&call);
    let doc = docs(chunks[..=at].iter().flat_map(|chunk| &chunk.attrs));
    let mut trace = Trace {
        extent: Extent {
            first: Extent::of(&block.path).first,
            last: block.delimiter.span().close(),
        },
        doc,
        set_up,
        call,
        call_extent,
        expected,
        expected_about,
        expected_extent,
        pauses,
        columns,
        rows,
    };
    hygiene.rename_in_trace(&mut trace);
    (faults.len() == before).then_some(trace)
}

/// In the probe the call has further arguments, which rustc's message would show.
fn check_arguments(call: &[TokenTree], sig: &Signature, faults: &mut Faults) {
    let Some((name, at)) = find_call(call, &sig.ident) else { return };
    let TokenTree::Group(group) = &call[at] else { return };
    if name == at {
        return check_arguments(&trees(group.stream()), sig, faults);
    }
    let Ok(given) = Punctuated::<Expr, Token![,]>::parse_terminated.parse2(group.stream()) else {
        return;
    };
    let has_receiver = name > 0 && is_punct(call.get(name - 1), '.') && sig.receiver().is_some();
    let wanted = sig.inputs.len() - usize::from(has_receiver);
    if given.len() != wanted {
        let (function, given) = (sig.ident.clone(), given.len());
        faults
            .add(group.span(), Fault::Trace(TraceFault::ArgumentCount { function, wanted, given }));
    }
}

/// Whether these tokens are surely a row and not a statement.
fn is_row(tokens: &[TokenTree]) -> bool {
    const KEYWORDS: [&str; 17] = [
        "let", "use", "for", "while", "if", "match", "fn", "struct", "enum", "impl", "const",
        "static", "type", "trait", "mod", "unsafe", "async",
    ];
    match tokens {
        [TokenTree::Ident(word), ..] if KEYWORDS.iter().any(|keyword| word == keyword) => false,
        [TokenTree::Ident(_)] | [TokenTree::Ident(_), TokenTree::Ident(_), ..] => true,
        [TokenTree::Ident(_), TokenTree::Punct(next), ..] => {
            next.as_char() == '@' || next.as_char() == '|' && next.spacing() == Spacing::Alone
        }
        _ => is_punct(tokens.first(), '|') || is_punct(tokens.first(), '.'),
    }
}

fn arrow(tokens: &[TokenTree]) -> Option<usize> {
    let mut depth = 0;
    (0..tokens.len()).find(|&at| {
        let is_arrow = is_punct(tokens.get(at), '-') && is_punct(tokens.get(at + 1), '>');
        depth = turbofish_depth(tokens, at, depth);
        is_arrow && depth == 0
    })
}

/// The positions of the function's name and of its arguments. If the call is inside a group, such
/// as `unsafe { … }`, both are that group's.
pub fn find_call(tokens: &[TokenTree], name: &Ident) -> Option<(usize, usize)> {
    let text = name_of(name);
    let direct = (0..tokens.len()).find_map(|at| {
        if !matches!(&tokens[at], TokenTree::Ident(ident) if name_of(ident) == text) {
            return None;
        }
        let (mut next, mut depth) = (at + 1, 0);
        while next < tokens.len()
            && (depth > 0 || is_punct(tokens.get(next), ':') || is_punct(tokens.get(next), '<'))
        {
            depth = turbofish_depth(tokens, next, depth);
            next += 1;
        }
        as_group(tokens.get(next), Delimiter::Parenthesis).map(|_| (at, next))
    });
    direct.or_else(|| {
        let inside = tokens.iter().position(|token| match token {
            TokenTree::Group(group) => find_call(&trees(group.stream()), name).is_some(),
            _ => false,
        });
        inside.map(|at| (at, at))
    })
}
