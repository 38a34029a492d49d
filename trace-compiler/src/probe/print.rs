//! Turns tokens into text, and offsets in that text back into spans.

use std::fmt::Write;
use std::ops::Range;
use std::rc::Rc;

use proc_macro2::{Delimiter, Spacing, Span, TokenStream, TokenTree};

use crate::emit::harness::MARK;
use crate::probe::slice::File;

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
        printer.print(tokens.into_iter());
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
    fn print(&mut self, tokens: impl Iterator<Item = TokenTree>) {
        for token in tokens {
            let start = self.text.len();
            self.spans.push((start, token.span()));
            match token {
                TokenTree::Group(group) => self.group(&group),
                TokenTree::Ident(word) => {
                    let _ = write!(self.text, "{word} ");
                    if self.text.as_bytes()[start] == b'$' {
                        self.text.remove(start);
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
                self.print(inner);
                return self.marks.extend(id.map(|id| (start..self.text.len(), id)));
            }
            Delimiter::Bracket => ("[", "] "),
            Delimiter::Parenthesis => ("(", ") "),
            Delimiter::Brace => ("{\n", "}\n"),
            Delimiter::None => (" ", " "),
        };
        self.text += open;
        self.print(inner);
        self.spans.push((self.text.len(), group.span_close()));
        self.text += close;
    }
}
