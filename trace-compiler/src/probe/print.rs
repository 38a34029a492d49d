//! Turns tokens into text, and offsets in that text back into spans.

use std::fmt::Write;
use std::ops::Range;
use std::rc::Rc;

use proc_macro2::{Delimiter, Spacing, Span, TokenStream, TokenTree};

use super::slice::{File, Position};
use crate::emit::harness::MARK;
use crate::syntax::conditional::settle;
use crate::syntax::tokens::{is_punct, refill, trees};

const INCLUDES: [&str; 3] = ["include", "include_bytes", "include_str"];

pub struct Printed {
    pub file: Rc<File>,
    /// Where each token begins.
    spans: Vec<(usize, Span)>,
    /// Inner ones first.
    marks: Vec<(Range<usize>, usize)>,
}

#[derive(Default)]
struct Printer {
    text: String,
    spans: Vec<(usize, Span)>,
    marks: Vec<(Range<usize>, usize)>,
}

impl Printed {
    pub fn new(tokens: TokenStream) -> Self {
        let mut printer = Printer::default();
        printer.print(trees(settle(tokens)));
        Printed {
            file: Rc::new(File::new(None, printer.text)),
            spans: printer.spans,
            marks: printer.marks,
        }
    }

    pub fn span(&self, offset: usize) -> Option<Span> {
        Some(self.spans[self.spans.partition_point(|it| it.0 <= offset).checked_sub(1)?].1)
    }

    /// The marks around `offset`, from the inside out.
    pub fn marks(&self, offset: usize) -> impl Iterator<Item = usize> {
        self.marks.iter().filter(move |mark| mark.0.contains(&offset)).map(|mark| mark.1)
    }
}

impl Printer {
    fn print(&mut self, tokens: Vec<TokenTree>) {
        let mut tokens = tokens.into_iter().peekable();
        while let Some(token) = tokens.next() {
            let start = self.text.len();
            self.spans.push((start, token.span()));
            match token {
                TokenTree::Group(group) => self.group(&group),
                TokenTree::Ident(word) => {
                    let _ = write!(self.text, "{word} ");
                    if self.text.as_bytes()[start] == b'$' {
                        self.text.remove(start);
                    }
                    if INCLUDES.iter().any(|name| word == name) && is_punct(tokens.peek(), '!') {
                        self.print(
                            tokens
                                .next()
                                .into_iter()
                                .chain(tokens.next().map(with_absolute_path))
                                .collect(),
                        );
                    }
                }
                TokenTree::Literal(literal) => _ = write!(self.text, "{literal} "),
                TokenTree::Punct(punct) => {
                    self.text.push(punct.as_char());
                    match (punct.as_char(), punct.spacing()) {
                        (';', _) => self.text.push('\n'),
                        (_, Spacing::Alone) => self.text.push(' '),
                        _ => {}
                    }
                }
            }
        }
    }

    fn group(&mut self, group: &proc_macro2::Group) {
        let mut inner = group.stream().into_iter().peekable();
        let (open, close) = match group.delimiter() {
            Delimiter::Bracket
                if inner
                    .next_if(|it| matches!(it, TokenTree::Ident(word) if word == MARK))
                    .is_some() =>
            {
                let (id, start) =
                    (inner.next().and_then(|id| id.to_string().parse().ok()), self.text.len());
                self.print(inner.collect());
                return self.marks.extend(id.map(|id| (start..self.text.len(), id)));
            }
            Delimiter::Bracket => ("[", "] "),
            Delimiter::Parenthesis => ("(", ") "),
            Delimiter::Brace => ("{\n", "}\n"),
            Delimiter::None => (" ", " "),
        };
        self.text += open;
        self.print(inner.collect());
        self.spans.push((self.text.len(), group.span_close()));
        self.text += close;
    }
}

/// The argument of an `include!`, which is relative to the file that it is written in.
fn with_absolute_path(argument: TokenTree) -> TokenTree {
    let TokenTree::Group(group) = &argument else { return argument };
    let path = syn::parse2::<syn::LitStr>(group.stream()).ok().and_then(|path| {
        Some(Position::of(group.span())?.path.parent()?.join(path.value()).display().to_string())
    });
    path.map_or(argument.clone(), |path| refill(group, quote::quote!(#path)))
}
