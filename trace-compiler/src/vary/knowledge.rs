//! What the code around the traces suggests: its constants, and the names of its variants.

use std::collections::BTreeMap;

use proc_macro2::{TokenStream, TokenTree};
use quote::ToTokens;
use syn::{Expr, ExprLit, Item, Lit};
use trace_runtime::replay::search::ScalarKind;

use super::piece::{Lengths, Piece, piece};
use crate::resolve::program::Program;
use crate::syntax::tokens::{is_punct, trees};

/// The longest string that is taken for a word, and not for a message.
const MAX_WORD: usize = 16;

/// What is known of the code outside the annotated item.
pub trait Surroundings {
    /// The literals of the items that the program reaches.
    fn literals(&self) -> Vec<Lit>;
    /// The struct or enum that the program means by this name.
    fn definition(&self, name: &str) -> Option<Item>;
}

pub struct Knowledge<'a> {
    pub surroundings: &'a dyn Surroundings,
    pub constants: Vec<(ScalarKind, i128)>,
    pub words: Vec<Vec<i128>>,
    /// How the code writes each capitalized name: `Event::Close` for `Close`.
    pub paths: BTreeMap<String, String>,
}

impl<'a> Knowledge<'a> {
    pub fn new(program: &Program<'_>, surroundings: &'a dyn Surroundings) -> Self {
        let mut knowledge = Knowledge {
            surroundings,
            constants: Vec::new(),
            words: Vec::new(),
            paths: BTreeMap::new(),
        };
        let codes = program
            .predicates
            .iter()
            .map(|it| &it.code)
            .chain(program.operations.iter().map(|it| &it.code));
        codes.chain(&program.result).for_each(|code| knowledge.read(code.tokens.clone()));
        program
            .source
            .function
            .prelude
            .iter()
            .for_each(|stmt| knowledge.read(stmt.to_token_stream()));
        knowledge.read(program.source.options.requires.to_token_stream());
        surroundings.literals().into_iter().for_each(|literal| knowledge.note(literal));
        knowledge
    }

    fn read(&mut self, tokens: TokenStream) {
        let tokens = trees(tokens);
        for (at, token) in tokens.iter().enumerate() {
            match token {
                TokenTree::Group(group) => self.read(group.stream()),
                TokenTree::Literal(literal) => self.note(Lit::new(literal.clone())),
                TokenTree::Ident(name)
                    if !is_punct(tokens.get(at + 1), ':') || !is_punct(tokens.get(at + 2), ':') =>
                {
                    let mut start = at;
                    while start >= 3
                        && is_punct(tokens.get(start - 1), ':')
                        && matches!(tokens[start - 3], TokenTree::Ident(_))
                        && is_punct(tokens.get(start - 2), ':')
                    {
                        start -= 3;
                    }
                    let name = name.to_string();
                    if name.starts_with(char::is_uppercase) {
                        let path = tokens[start..=at].iter().map(ToString::to_string).collect();
                        self.paths.entry(name).or_insert(path);
                    }
                }
                _ => {}
            }
        }
    }

    fn note(&mut self, lit: Lit) {
        let word: Vec<i128> = match &lit {
            Lit::Str(it) => it.value().chars().map(|it| u32::from(it).into()).collect(),
            Lit::ByteStr(it) => it.value().into_iter().map(Into::into).collect(),
            _ => {
                if let Piece::Scalar { kind, value, .. } =
                    piece(&Expr::Lit(ExprLit { attrs: Vec::new(), lit }), Lengths::All)
                {
                    self.constants.push((kind, value));
                }
                return;
            }
        };
        if (1..=MAX_WORD).contains(&word.len()) && !self.words.contains(&word) {
            self.words.push(word);
        }
    }

    /// The values to try where the traces have had `seen`.
    pub fn pool(&self, kind: ScalarKind, seen: &[i128]) -> Vec<i128> {
        let is_symbol = |kind| matches!(kind, ScalarKind::Byte | ScalarKind::Character);
        let fits = |&&(other, value): &&(ScalarKind, i128)| match kind {
            ScalarKind::Number => other == kind || other == ScalarKind::Byte,
            // A small number is more likely a count than a control character.
            ScalarKind::Byte => {
                is_symbol(other) && value < 256
                    || other == ScalarKind::Number && (17..256).contains(&value)
            }
            ScalarKind::Character => is_symbol(other),
            ScalarKind::Float => other == kind,
        };
        let short = self.words.iter().filter(|word| is_symbol(kind) && word.len() <= 2).flatten();
        let mut pool = seen.to_vec();
        for value in self.constants.iter().filter(fits).map(|it| &it.1).chain(short) {
            pool.extend((!pool.contains(value)).then_some(*value));
        }
        pool
    }
}
