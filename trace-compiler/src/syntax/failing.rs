//! Keeps lints off the imports and macros of an item that is left without some of its code.

use proc_macro2::{TokenStream, TokenTree};

use super::tokens::{as_generated, generated, is_punct, is_word, refill, stream, trees};
use crate::invocation::invocation;

/// Makes them the macro's own, which lints pass over. An `allow` would clash with a `forbid`.
pub fn excuse_unused(code: TokenStream) -> TokenStream {
    let (mut tokens, mut is_in_import) = (trees(code), false);
    // As the macro's own, a path would be read by the rules of a later edition.
    let may_take_paths = invocation().edition != "2015";
    for at in 0..tokens.len() {
        is_in_import |= is_word(tokens.get(at), "use") && !is_punct(tokens.get(at + 1), '<');
        is_in_import &= may_take_paths && !is_punct(tokens.get(at), ';');
        let names_macro = at > 1 && is_word(tokens.get(at - 2), "macro_rules");
        match &mut tokens[at] {
            token if is_in_import => *token = trees(as_generated(token.clone().into())).remove(0),
            TokenTree::Ident(name) if names_macro => name.set_span(generated(name.span())),
            TokenTree::Group(group) => tokens[at] = refill(group, excuse_unused(group.stream())),
            _ => {}
        }
    }
    stream(&tokens)
}
