//! Finds and replaces the uses of a variable among tokens, those in macros included.

use proc_macro2::{Delimiter, Ident, TokenStream, TokenTree};

use super::tokens::{is_punct, name_of, refill, trees};

/// `code` with each variable for which there is a `replacement` replaced.
pub fn replace_variables(
    code: TokenStream,
    replacement: &dyn Fn(&Ident) -> Option<TokenStream>,
) -> TokenStream {
    let tokens = trees(code);
    let replaced = tokens.iter().enumerate().map(|(at, token)| match token {
        TokenTree::Group(group) => {
            refill(group, replace_variables(group.stream(), replacement)).into()
        }
        TokenTree::Ident(name) if is_variable(&tokens, at) => {
            replacement(name).unwrap_or_else(|| token.clone().into())
        }
        _ => token.clone().into(),
    });
    replaced.collect()
}

/// Whether the name at `at` is not that of a field, a function, a macro or a module.
fn is_variable(tokens: &[TokenTree], at: usize) -> bool {
    let before = |back, symbol| at >= back && is_punct(tokens.get(at - back), symbol);
    let is_called = matches!(tokens.get(at + 1), Some(TokenTree::Group(it)) if it.delimiter() == Delimiter::Parenthesis);
    let is_macro = is_punct(tokens.get(at + 1), '!') && !is_punct(tokens.get(at + 2), '=');
    !(before(1, '.') && !before(2, '.')
        || before(1, ':') && before(2, ':')
        || is_punct(tokens.get(at + 1), ':')
        || is_called
        || is_macro)
}

/// Whether `name` may stand for `name: name` in a struct.
pub fn has_shorthand(tokens: TokenStream, name: &str, in_braces: bool) -> bool {
    let tokens = trees(tokens);
    let mut parts = tokens.split(|token| is_punct(Some(token), ','));
    in_braces && parts.any(|part| matches!(part, [TokenTree::Ident(only)] if name_of(only) == name))
        || tokens.iter().any(|token| match token {
            TokenTree::Group(group) => {
                has_shorthand(group.stream(), name, group.delimiter() == Delimiter::Brace)
            }
            _ => false,
        })
}
