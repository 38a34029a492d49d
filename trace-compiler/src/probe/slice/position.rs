//! Places in source files.

use std::fs;
use std::path::PathBuf;

use proc_macro2::{Span, TokenStream};

use super::lex::File;

/// Lines and columns count from 1.
#[derive(Clone, PartialEq)]
pub struct Position {
    pub path: PathBuf,
    pub line: usize,
    pub column: usize,
}

impl Position {
    pub fn of(span: Span) -> Option<Self> {
        let span = proc_macro::is_available().then(|| span.unwrap())?;
        let path = fs::canonicalize(span.local_file()?).ok()?;
        Some(Position { path, line: span.line(), column: span.column() })
    }

    pub fn at(file: &File, offset: usize) -> Option<Self> {
        let before = file.text.get(..offset)?;
        let column = before.rsplit('\n').next()?.chars().count() + 1;
        Some(Position { path: file.path.clone()?, line: before.matches('\n').count() + 1, column })
    }

    pub(super) fn offset_in(&self, file: &File) -> Option<usize> {
        file.path.as_ref().filter(|path| **path == self.path)?;
        offset_of(&file.text, self.line, self.column)
    }
}

pub fn offset_of(text: &str, line: usize, column: usize) -> Option<usize> {
    let (bytes, mut start, mut lines_before) = (text.as_bytes(), 0, line.checked_sub(1)?);
    while lines_before > 0 && start < bytes.len() {
        if bytes[start] == b'\n' {
            lines_before -= 1;
        }
        start += 1;
    }
    Some(start + text[start..].char_indices().nth(column.checked_sub(1)?)?.0)
}

/// What is known of where the annotated item is.
pub struct Whereabouts {
    pub attribute: Option<Position>,
    /// The name of its function.
    pub name: String,
    /// If a macro wrote the attribute, some of these may come from that macro's call.
    pub tokens: TokenStream,
}
