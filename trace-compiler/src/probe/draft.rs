//! One attempt at a probe's source: the harness, set into the part of the crate that it reaches.

use std::path::Path;
use std::rc::Rc;

use proc_macro2::{Span, TokenStream};
use quote::{format_ident, quote};

use super::print::Printed;
use crate::emit;
use crate::emit::harness::{Harness, Mark};
use crate::probe::slice::{Assembly, ItemId, Origin, Position, Site, SourceTree};
use crate::syntax::Source;
use crate::syntax::tokens::name_of;
use trace_runtime::replay::Location;

const ENTRY: &str = "__from_traces_entry";

/// The harness may be private or local, so `main` finds it through the linker.
pub const MAIN: &str = "
extern crate __from_traces;
fn main() {
    unsafe extern \"Rust\" {
        safe fn __from_traces_entry(run: ::__from_traces::replay::Replay);
    }
    ::__from_traces::main(|run| __from_traces_entry(run));
}
";

/// The code that takes the annotated item's place.
pub struct Draft {
    /// The item, and what goes beside it.
    parts: [Printed; 2],
    marks: Vec<Mark>,
    name: String,
}

/// What is known about a place in the probe's source.
pub struct Spot<'a> {
    pub origin: Origin<'a>,
    /// If it is in the annotated item.
    pub span: Option<Span>,
    /// From the inside out.
    pub marks: Vec<Mark>,
}

impl Draft {
    pub fn new(source: &Source, harness: &Harness<'_>) -> Self {
        let entry = harness.function(&format_ident!("{ENTRY}"));
        let entry = quote!(#[unsafe(export_name = #ENTRY)] #entry);
        let parts = match source.module {
            Some(_) => [emit::item(source, harness.original(), entry), TokenStream::new()],
            None => [harness.original(), entry],
        };
        Draft {
            parts: parts.map(Printed::new),
            marks: harness.take_marks(),
            name: name_of(&source.function.sig.ident),
        }
    }

    /// Gives the harness.
    pub fn insert(&self, tree: &mut SourceTree, site: &Site) -> Option<ItemId> {
        tree.replace(site, &self.parts[0].file, Some(&self.parts[1].file));
        tree.items.iter().rposition(|item| item.name == ENTRY)
    }

    /// Whether the item is the program's function or its harness, without which there is no probe.
    pub fn is_essential(&self, tree: &SourceTree, item: ItemId) -> bool {
        let item = &tree.items[item];
        (item.name == ENTRY || item.name == self.name)
            && self.parts.iter().any(|it| Rc::ptr_eq(&it.file, &item.file))
    }

    pub fn spot<'a>(&self, assembly: &'a Assembly, offset: usize) -> Option<Spot<'a>> {
        let origin = assembly.origin(offset)?;
        let part = self.parts.iter().find(|part| Rc::ptr_eq(&part.file, origin.file));
        let marks = part
            .iter()
            .flat_map(|part| part.marks(origin.offset))
            .map(|id| self.marks[id])
            .collect();
        Some(Spot { span: part.and_then(|part| part.span(origin.offset)), marks, origin })
    }
}

impl Spot<'_> {
    pub fn word(&self) -> &str {
        self.origin.file.word(self.origin.token())
    }

    pub fn location(&self) -> Option<Location> {
        if let Some(span) = self.span.map(Span::unwrap) {
            return Some(Location { file: span.file(), line: span.line(), column: span.column() });
        }
        let Position { path, line, column } = Position::at(self.origin.file, self.origin.offset)?;
        let here = Path::new(".").canonicalize().unwrap_or_default();
        let file = path.strip_prefix(here).unwrap_or(&path).display().to_string();
        Some(Location { file, line, column })
    }
}
