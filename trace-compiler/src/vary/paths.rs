//! How a program writes the names of types and variants, so that a new trace can do the same.

use std::collections::BTreeSet;

use proc_macro2::{TokenStream, TokenTree};
use quote::ToTokens;

use crate::resolve::program::Program;
use crate::syntax::tokens::{is_punct, names_in, trees};
use crate::syntax::{Input, Message, MessageList, Value};

/// Each path up to each of its capitalized segments: `Ordering` and `Ordering::Less`.
pub struct WrittenPaths(BTreeSet<Vec<String>>);

impl WrittenPaths {
    pub fn of(program: &Program<'_>) -> Self {
        let (source, mut paths) = (program.source, WrittenPaths(BTreeSet::new()));
        paths.read(source.function.sig.to_token_stream());
        let operations = program.operations.iter().map(|it| &it.code);
        let codes = operations.chain(program.predicates.iter().map(|it| &it.code));
        let codes = codes.chain(&program.result).map(|code| code.tokens.clone());
        let lets = program.variables.iter().map(|it| it.ty.to_token_stream());
        // What a block imports for itself is not in a trace's scope.
        codes.chain(lets).filter(|it| !names_in(it).contains("use")).for_each(|it| paths.read(it));
        for trace in &source.traces {
            paths.read(trace.call.clone());
            paths.read(trace.expected.to_token_stream());
            for row in &trace.rows {
                if let Some(Input::Value(tokens)) = &row.input {
                    paths.read(tokens.clone());
                }
                let items = row
                    .message()
                    .into_iter()
                    .flat_map(Message::lists)
                    .flat_map(MessageList::written);
                for cell in row.cells.iter().chain(items.map(|it| &it.cell)) {
                    if let Value::Is(tokens, text) = &cell.value
                        && text.contains(char::is_uppercase)
                    {
                        paths.read(tokens.clone());
                    }
                }
            }
        }
        paths
    }

    fn read(&mut self, tokens: TokenStream) {
        let (tokens, mut path) = (trees(tokens), Vec::new());
        for (at, token) in tokens.iter().enumerate() {
            match token {
                TokenTree::Group(group) => self.read(group.stream()),
                TokenTree::Ident(name) => {
                    let before = |back| at.checked_sub(back).map(|at| &tokens[at]);
                    if !(is_punct(before(1), ':') && is_punct(before(2), ':')) {
                        path.clear();
                    } else if !matches!(before(3), Some(TokenTree::Ident(_))) {
                        path = vec![String::new()];
                    }
                    path.push(name.to_string());
                    if path[path.len() - 1].starts_with(char::is_uppercase) {
                        self.0.insert(path.clone());
                    }
                }
                _ => {}
            }
        }
    }

    /// The shortest way in which the program writes `full`, a path from `::core` or `::std`.
    pub fn shortest(&self, full: &str) -> Option<String> {
        let segments: Vec<String> = full.split("::").skip(2).map(str::to_owned).collect();
        let is_it = |path: &&Vec<String>| match &path[..] {
            [root, rest @ ..] if root == "std" || root == "core" => rest == segments,
            _ => segments.ends_with(path),
        };
        self.0.iter().filter(is_it).min_by_key(|path| path.len()).map(|path| path.join("::"))
    }
}
