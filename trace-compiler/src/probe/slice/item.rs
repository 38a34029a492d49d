//! The items and scopes of a crate.

use std::cell::OnceCell;
use std::collections::BTreeMap;
use std::ops::Range;
use std::path::PathBuf;
use std::rc::Rc;

use super::imports::Import;
use super::lex::File;
use super::split::Shape;
use super::summary::Summary;

pub type ItemId = usize;
pub type ScopeId = usize;

pub const ROOT: ScopeId = 0;

#[derive(Clone)]
pub enum Kind {
    /// A function, constant or static, or a member of an `impl` or a trait.
    Value,
    /// A struct, an enum or a union.
    Type,
    Alias,
    Trait,
    Impl,
    /// A module, or a block whose items matter outside it or to the annotated item.
    Scope(ScopeId),
    Import(Import),
    ExternCrate(String),
    MacroRules,
    /// A macro call or an `extern` block: something that may declare any name in it.
    Opaque,
}

#[derive(Clone)]
pub struct Item {
    pub file: Rc<File>,
    pub shape: Shape,
    pub kind: Kind,
    pub name: String,
    pub scope: ScopeId,
    /// The `impl` or trait that it is a member of.
    pub owner: Option<ItemId>,
    pub members: Vec<ItemId>,
    /// The types that it becomes, if it is a function that is traced as a machine.
    pub machine_types: Vec<String>,
    summary: OnceCell<Summary>,
}

#[derive(Clone, Default)]
pub struct Scope {
    /// The item that it is, which the root lacks.
    pub item: Option<ItemId>,
    /// For a block, the function, constant or block that it is part of.
    pub container: Option<ItemId>,
    pub contents: Contents,
    pub inner_attributes: Option<(Rc<File>, Range<usize>)>,
    pub items: Vec<ItemId>,
    pub names: BTreeMap<String, Vec<ItemId>>,
    /// Globs and opaque items, which may supply any name.
    pub wildcards: Vec<ItemId>,
    pub folders: Folders,
    /// How many modules and `include!`s it is in.
    pub depth: usize,
}

#[derive(Clone, Default, PartialEq)]
pub enum Contents {
    #[default]
    Read,
    /// They are in this file, which nothing has needed so far.
    Unread(PathBuf),
    Missing,
}

#[derive(Clone, Default)]
pub struct Folders {
    /// Where the files of a scope's modules are.
    pub of_modules: PathBuf,
    /// What their `#[path]`s are relative to.
    pub of_paths: PathBuf,
}

impl Item {
    pub fn new(file: &Rc<File>, shape: Shape, kind: Kind, name: &str, scope: ScopeId) -> Self {
        let (file, name) = (file.clone(), name.to_owned());
        let (owner, members, machine_types, summary) = Default::default();
        Item { file, shape, kind, name, scope, owner, members, machine_types, summary }
    }

    pub fn keyword(&self) -> &str {
        self.file.word(self.shape.keyword)
    }

    pub fn bytes(&self) -> Range<usize> {
        self.file.bytes(self.shape.range.clone())
    }

    /// Where its tokens end, less those that are items in their own right.
    pub fn own_end(&self) -> usize {
        match (&self.kind, self.shape.body) {
            (Kind::Impl | Kind::Trait | Kind::Scope(_), Some(body)) => body,
            _ => self.shape.range.end,
        }
    }

    pub fn summary(&self) -> &Summary {
        let Shape { head, keyword, range, .. } = &self.shape;
        let start = if let Kind::MacroRules = self.kind { keyword + 3 } else { *head };
        self.summary.get_or_init(|| Summary::new(&self.file, start..range.end))
    }
}
