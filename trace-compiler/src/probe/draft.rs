//! One attempt at a harness, as text that can be traced back to the user's tokens.

use proc_macro2::{Span, TokenStream};
use trace_runtime::replay::Location;

use super::print::Printed;
use crate::emit::harness::Mark;

/// The name of the function that plays the traces.
pub const ENTRY: &str = "__from_traces_entry";

pub struct Draft {
    pub printed: Printed,
    marks: Vec<Mark>,
}

/// What is known about a place in a probe's source.
#[derive(Clone, Default)]
pub struct Spot {
    /// The name that stands there, if one does.
    pub word: String,
    /// If it is in the annotated item.
    pub span: Option<Span>,
    /// From the inside out.
    pub marks: Vec<Mark>,
}

impl Draft {
    pub fn new(tokens: TokenStream, marks: Vec<Mark>) -> Self {
        Draft { printed: Printed::new(tokens), marks }
    }

    pub fn text(&self) -> &str {
        &self.printed.file.text
    }

    pub fn spot(&self, offset: usize) -> Spot {
        let file = &self.printed.file;
        Spot {
            word: file.word(file.tokens.partition_point(|token| token.end <= offset)).to_owned(),
            span: self.printed.span(offset),
            marks: self.printed.marks(offset).map(|id| self.marks[id]).collect(),
        }
    }
}

impl Spot {
    pub fn location(&self) -> Option<Location> {
        let span = self.span?.unwrap();
        Some(Location { file: span.file(), line: span.line(), column: span.column() })
    }
}
