//! Keeps the contents of `trace!`s from syn, which would only copy them. They are most of an item.

use proc_macro2::{Delimiter, Literal, TokenStream, TokenTree};
use syn::Macro;

use super::tokens::{as_group, is_punct, is_word, refill, trees};

#[derive(Default)]
pub struct TraceBodies(Vec<TokenStream>);

impl TraceBodies {
    /// The item with a number in each `trace!` that stands directly in its body.
    pub fn take(&mut self, item: TokenStream) -> TokenStream {
        let mut item = trees(item);
        if let Some(body) = as_group(item.last(), Delimiter::Brace) {
            let mut tokens = trees(body.stream());
            for at in 3..tokens.len() {
                let begins_statement = is_punct(tokens.get(at - 3), ';')
                    || matches!(tokens[at - 3], TokenTree::Group(_));
                if let Some(trace) = as_group(tokens.get(at), Delimiter::Brace)
                    && is_punct(tokens.get(at - 1), '!')
                    && is_word(tokens.get(at - 2), "trace")
                    && begins_statement
                {
                    self.0.push(trace.stream());
                    tokens[at] = refill(
                        trace,
                        TokenTree::from(Literal::string(&marker(self.0.len()))).into(),
                    );
                }
            }
            let (last, body) = (item.len() - 1, refill(body, tokens.into_iter().collect()));
            item[last] = body;
        }
        item.into_iter().collect()
    }

    pub fn put_back(&self, trace: &mut Macro) {
        let first =
            trace.tokens.clone().into_iter().next().map(|it| it.to_string()).unwrap_or_default();
        let number =
            first.trim_matches('"').strip_prefix(MARKER).and_then(|it| it.parse::<usize>().ok());
        if let Some(tokens) = number.and_then(|number| self.0.get(number.checked_sub(1)?)) {
            trace.tokens = tokens.clone();
        }
    }
}

const MARKER: &str = "from_traces: trace ";

fn marker(number: usize) -> String {
    format!("{MARKER}{number}")
}
