//! Splits a `trace!` at its semicolons.

use proc_macro2::{Delimiter, TokenTree};
use syn::Attribute;
use syn::parse::Parser;

use super::conditional::configure;
use super::fault::{Fault, Faults, RowFault};
use super::tokens::{Extent, as_group, is_punct, stream};

/// The tokens between two semicolons.
pub struct Chunk<'a> {
    pub attrs: Vec<Attribute>,
    pub tokens: &'a [TokenTree],
    pub extent: Extent,
    pub semicolon: Option<&'a TokenTree>,
}

pub fn chunks<'a>(tokens: &'a [TokenTree], faults: &mut Faults) -> Vec<Chunk<'a>> {
    let mut chunks = Vec::new();
    let mut start = 0;
    while start < tokens.len() {
        let mut end = start;
        while end < tokens.len() && !is_punct(tokens.get(end), ';') {
            end += 1;
        }
        let mut body = start;
        while is_punct(tokens.get(body), '#')
            && as_group(tokens.get(body + 1), Delimiter::Bracket).is_some()
        {
            body += 2;
        }
        let mut attrs = Vec::new();
        if body > start {
            match Attribute::parse_outer.parse2(stream(&tokens[start..body])) {
                Ok(parsed) => attrs = parsed,
                Err(error) => {
                    faults.add(error.span(), Fault::Row(RowFault::UnreadableAttribute(error)))
                }
            }
        }
        if let Some(extent) = Extent::over(&tokens[body..end]).filter(|_| configure(&mut attrs)) {
            chunks.push(Chunk {
                attrs,
                tokens: &tokens[body..end],
                extent,
                semicolon: tokens.get(end),
            });
        }
        start = end + 1;
    }
    chunks
}
