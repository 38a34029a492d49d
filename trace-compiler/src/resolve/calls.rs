//! Finds and replaces calls of predicates. This works on tokens, so it sees into macros.

use proc_macro2::{Delimiter, Ident, Spacing, TokenStream, TokenTree};

use crate::syntax::tokens::{as_group, is_punct, is_word, name_of, refill, trees};

/// A call `name()` of a declared predicate.
pub struct Call<'a> {
    pub predicate: usize,
    pub name: &'a Ident,
}

/// Replaces each call of one of `names` for which `replace` has something.
pub fn replace_calls(
    tokens: TokenStream,
    names: &[String],
    replace: &mut dyn FnMut(Call<'_>) -> Option<TokenStream>,
) -> TokenStream {
    let tokens = trees(tokens);
    let mut out = Vec::new();
    // A local function or closure hides the predicate for the rest of its block.
    let mut hidden = Vec::new();
    let mut at = 0;
    while at < tokens.len() {
        let before = |back| at.checked_sub(back).map(|at| &tokens[at]);
        match &tokens[at] {
            TokenTree::Group(group) => {
                let mut visible =
                    |call: Call<'_>| (!hidden.contains(&call.predicate)).then(|| replace(call))?;
                out.push(refill(group, replace_calls(group.stream(), names, &mut visible)));
            }
            TokenTree::Ident(name) => {
                let text = name_of(name);
                let predicate = names.iter().position(|known| *known == text);
                let is_closure = is_word(before(1), "let")
                    && is_punct(tokens.get(at + 1), '=')
                    && (is_punct(tokens.get(at + 2), '|') || is_word(tokens.get(at + 2), "move"));
                hidden.extend(predicate.filter(|_| is_closure || is_word(before(1), "fn")));
                let is_joined = |symbol| matches!(before(2), Some(TokenTree::Punct(it)) if it.as_char() == symbol && it.spacing() == Spacing::Joint);
                let is_member = is_punct(before(1), '.') && !is_joined('.')
                    || is_punct(before(1), ':') && is_joined(':');
                let is_call = as_group(tokens.get(at + 1), Delimiter::Parenthesis)
                    .is_some_and(|arguments| arguments.stream().is_empty());
                let predicate =
                    predicate.filter(|it| is_call && !is_member && !hidden.contains(it));
                match predicate.and_then(|predicate| replace(Call { predicate, name })) {
                    Some(replacement) => {
                        out.extend(replacement);
                        at += 1;
                    }
                    None => out.push(tokens[at].clone()),
                }
            }
            other => out.push(other.clone()),
        }
        at += 1;
    }
    out.into_iter().collect()
}

/// The predicates that `tokens` calls, in order and with repeats.
pub fn calls_in(tokens: TokenStream, names: &[String]) -> Vec<(usize, Ident)> {
    let mut calls = Vec::new();
    replace_calls(tokens, names, &mut |call| {
        calls.push((call.predicate, call.name.clone()));
        None
    });
    calls
}
