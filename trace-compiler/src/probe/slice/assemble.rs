//! Writes the selected items out as one file, and remembers where each piece came from.

use std::fmt::Write;
use std::ops::Range;
use std::path::Path;
use std::rc::Rc;

use super::attributes::is_traced_attribute;
use super::conditions::settle;
use super::in_macro::header_around;
use super::item::{ItemId, Kind, ROOT, ScopeId};
use super::lex::{self, File};
use super::load::constant_text;
use super::selection::Selection;
use super::split::{attribute_at, attributes};
use super::vocabulary::{COPIED_ATTRIBUTES, STANDARD_DERIVES};

#[derive(Default)]
pub struct Assembly {
    pub text: String,
    /// In the order of the text.
    pieces: Vec<Piece>,
}

struct Piece {
    start: usize,
    item: ItemId,
    file: Rc<File>,
    bytes: Range<usize>,
}

/// A place in the source of an item.
pub struct Origin<'a> {
    pub item: ItemId,
    pub file: &'a Rc<File>,
    pub offset: usize,
}

impl Origin<'_> {
    pub fn token(&self) -> usize {
        self.file.tokens.partition_point(|token| token.end <= self.offset)
    }
}

impl Assembly {
    pub fn origin(&self, offset: usize) -> Option<Origin<'_>> {
        let piece = &self.pieces
            [self.pieces.partition_point(|piece| piece.start <= offset).checked_sub(1)?];
        let offset =
            (piece.bytes.start + offset - piece.start).min(piece.bytes.end.saturating_sub(1));
        Some(Origin { item: piece.item, file: &piece.file, offset })
    }
}

/// `main` goes last in the root. Paths in code that this macro wrote are relative to `folder`.
pub fn assemble(selection: &Selection<'_>, main: &str, folder: &Path) -> Assembly {
    let mut writer = Writer { selection, folder, out: Assembly::default(), item: 0 };
    writer.scope(ROOT);
    settle(&mut writer.out.text, selection);
    writer.out.text += main;
    writer.out
}

struct Writer<'a> {
    selection: &'a Selection<'a>,
    folder: &'a Path,
    out: Assembly,
    item: ItemId,
}

impl Writer<'_> {
    fn scope(&mut self, scope: ScopeId) {
        let scope = &self.selection.tree.scopes[scope];
        if let Some((file, attributes)) = &scope.inner_attributes {
            self.copy(file, attributes.clone());
        }
        self.items(&scope.items);
    }

    fn items(&mut self, items: &[ItemId]) {
        for &id in items.iter().filter(|id| self.selection.kept.contains(id)) {
            self.item = id;
            self.write_item(id);
            self.out.text.push('\n');
        }
    }

    fn write_item(&mut self, id: ItemId) {
        let tree = self.selection.tree;
        let item = &tree.items[id];
        let (file, shape) = (&item.file, &item.shape);
        let up_to = |end| shape.range.start..end;
        match (&item.kind, shape.body, self.selection.cuts.get(&id)) {
            (&Kind::Scope(scope), ..) => match tree.scopes[scope].container {
                Some(container) => self.block(scope, container),
                None => {
                    self.copy(file, up_to(shape.keyword + 2));
                    self.out.text += " {\n";
                    self.scope(scope);
                    self.out.text += "}";
                }
            },
            (Kind::Import(import), ..) => {
                self.copy(file, up_to(shape.keyword + 1));
                let tail =
                    import.name.as_ref().map_or("::*".to_owned(), |name| format!(" as {name}"));
                let _ = write!(self.out.text, " {}{tail};", import.path.join("::"));
            }
            (Kind::Impl | Kind::Trait, Some(body), _) => {
                self.copy(file, up_to(body + 1));
                self.items(&item.members);
                self.out.text += "}";
            }
            (_, Some(body), Some(cut)) => {
                self.copy(file, up_to(body));
                self.out.text += &stub(cut.needs.as_deref().unwrap_or(""));
            }
            _ => self.copy(file, shape.range.clone()),
        }
    }

    /// Writes the items of a block, unless they are written with the function that it is in.
    fn block(&mut self, block: ScopeId, container: ItemId) {
        let Selection { tree, kept, cuts, .. } = self.selection;
        let outer = &tree.items[container];
        if !self.selection.is_around_root(block) && !matches!(outer.kind, Kind::Scope(_)) {
            if kept.contains(&container) && !cuts.contains_key(&container) {
                return;
            }
            for item in outer.owner.into_iter().chain([container]).map(|id| &tree.items[id]) {
                let groups = attributes(&item.file, item.shape.range.start..item.shape.head);
                for group in groups.filter(|group| item.file.word(group + 1) == "cfg") {
                    self.copy_as_is(&item.file, group - 1..item.file.skip(group));
                }
            }
        }
        self.out.text += "const _: () = {\n";
        self.scope(block);
        self.out.text += "};";
    }

    /// Copies tokens, leaving out the attributes of other crates and making paths absolute.
    fn copy(&mut self, file: &Rc<File>, range: Range<usize>) {
        let (mut start, mut at) = (range.start, range.start);
        while at < range.end {
            let edit = match file.kind(at) {
                lex::Kind::Punct(b'#') => {
                    attribute_at(file, at).map(|group| attribute(file, range.clone(), at, group))
                }
                lex::Kind::Punct(b'!')
                    if at > 0
                        && matches!(
                            file.word(at - 1),
                            "include" | "include_str" | "include_bytes"
                        ) =>
                {
                    let folder = file.path.as_deref().and_then(Path::parent).unwrap_or(self.folder);
                    let path = constant_text(file, at + 2).map(|path| folder.join(path));
                    path.map(|path| {
                        (file.skip(at + 1), format!("!({:?})", path.display().to_string()))
                    })
                }
                _ => None,
            };
            let Some((next, text)) = edit else {
                at += 1;
                continue;
            };
            self.copy_as_is(file, start..at);
            self.out.text += &text;
            (start, at) = (next, next);
        }
        self.copy_as_is(file, start..range.end);
    }

    fn copy_as_is(&mut self, file: &Rc<File>, tokens: Range<usize>) {
        let bytes = file.bytes(tokens);
        let start = self.out.text.len();
        self.out.text += &file.text[bytes.clone()];
        self.out.pieces.push(Piece { start, item: self.item, file: file.clone(), bytes });
    }
}

/// What replaces the attribute at `at` in the item `range`, and the token after what it replaces.
fn attribute(file: &File, range: Range<usize>, at: usize, group: usize) -> (usize, String) {
    let next = file.skip(group);
    if !is_traced_attribute(file, group) {
        let meta = keep_meta(file, file.inside(group));
        return (
            next,
            meta.map_or(" ".to_owned(), |meta| format!(" {}{meta}] ", file.slice(at..group + 1))),
        );
    }
    // This is inside a macro, where a traced item cannot be expanded for the probe.
    match (next..range.end).find(|&it| file.is(it, b'{')) {
        Some(body) if header_around(file, range.start, at).is_some() => {
            (file.skip(body), format!(" {} {} ", file.slice(next..body), stub("")))
        }
        _ => (next, " #[cfg(any())] ".to_owned()),
    }
}

fn stub(needs: &str) -> String {
    format!("{{ ::__from_traces::needs_crate({needs:?}) }}")
}

/// What is left of the inside of an attribute.
fn keep_meta(file: &File, meta: Range<usize>) -> Option<String> {
    let arguments = || file.commas(file.inside(meta.start + 1)).into_iter();
    match file.word(meta.start) {
        "derive" if !file.slice(meta.clone()).contains('$') => {
            let is_standard = |it: &Range<usize>| {
                STANDARD_DERIVES.contains(&file.word(it.end.saturating_sub(1)))
                    && (it.len() == 1
                        || it.clone().any(|at| matches!(file.word(at), "std" | "core")))
            };
            let derives: Vec<_> =
                arguments().filter(is_standard).map(|it| file.slice(it)).collect();
            Some(format!("derive({})", derives.join(", ")))
        }
        "cfg_attr" => {
            let mut parts = arguments();
            let condition = file.slice(parts.next()?);
            let kept: Vec<_> = parts.filter_map(|meta| keep_meta(file, meta)).collect();
            Some(format!("cfg_attr({condition}, {})", kept.join(", ")))
        }
        word => {
            let text = file.slice(meta.clone());
            (COPIED_ATTRIBUTES.contains(&word)
                || text.contains('$')
                || text.contains("__from_traces"))
            .then(|| text.to_owned())
        }
    }
}
