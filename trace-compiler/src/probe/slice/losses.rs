//! Lists what a slice lacks that could change the meaning of its code without an error.

use super::locate::Position;
use super::select::Selection;
use super::tree::Kind;

pub struct Loss {
    /// The item's name. For an `impl` that is its header, and for a macro call the macro's name.
    pub item: String,
    pub position: Option<Position>,
    pub kind: LossKind,
}

pub enum LossKind {
    /// A derive of another crate, by its name.
    Derive(String),
    /// An attribute macro of another crate, by its path.
    Attribute(String),
    /// A macro call that does not compile without other crates.
    MacroCall,
    /// An `impl` that does not compile without other crates.
    Impl,
    /// A method that does not compile without other crates, where another of its name may step in.
    Method,
    /// An import from another crate, where something else of its name may step in.
    Import,
}

impl Selection<'_> {
    pub fn losses(&self) -> Vec<Loss> {
        let cut = self.cuts.keys().map(|&id| &self.tree.items[id]);
        cut.filter(|item| matches!(item.kind, Kind::Opaque))
            .map(|item| Loss {
                item: item.keyword().to_owned(),
                position: Position::at(&item.file, item.bytes().start),
                kind: LossKind::MacroCall,
            })
            .collect()
    }
}
