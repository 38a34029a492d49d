//! The crate as scopes and items.

use std::cell::OnceCell;
use std::collections::BTreeMap;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::{env, fs};

use super::imports::{Import, imports};
use super::lex::File;
use super::split::{self, Shape, after_inner_attributes, attributes};
use crate::invocation::invocation;
use crate::syntax::conditional;
use crate::syntax::tokens::trees;

pub type ItemId = usize;
pub type ScopeId = usize;

pub const ROOT: ScopeId = 0;

/// Modules nest no deeper, unless a `#[path]` leads in a circle.
const MAX_DEPTH: usize = 64;

#[derive(Clone)]
pub enum Kind {
    /// A function, constant or static, or a member of an `impl` or a trait.
    Value,
    /// A struct, an enum or a union.
    Type,
    Alias,
    Trait,
    Impl,
    /// A module, or a block that has the annotated item in it.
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
    /// Whether newer code has taken its place.
    pub is_replaced: bool,
}

#[derive(Clone, Default)]
pub struct Scope {
    /// The item that it is, which the root lacks.
    pub item: Option<ItemId>,
    pub is_block: bool,
    pub inner_attributes: Option<(Rc<File>, Range<usize>)>,
    pub items: Vec<ItemId>,
    pub names: BTreeMap<String, Vec<ItemId>>,
    /// Globs and opaque items, which may supply any name.
    pub wildcards: Vec<ItemId>,
    /// Where the files of its modules are, and what their `#[path]`s are relative to.
    folders: (PathBuf, PathBuf),
    depth: usize,
}

#[derive(Clone)]
pub struct SourceTree {
    pub items: Vec<Item>,
    pub scopes: Vec<Scope>,
    pub macros: BTreeMap<String, Vec<ItemId>>,
}

impl Item {
    pub fn keyword(&self) -> &str {
        self.file.word(self.shape.keyword)
    }

    pub fn bytes(&self) -> Range<usize> {
        self.file.bytes(self.shape.range.clone())
    }
}

pub fn is_traced_attribute(file: &File, group: usize) -> bool {
    let (path, _) = super::imports::path_at(file, group + 1);
    path.last().is_some_and(|last| last == "from_traces")
}

pub fn read(path: &Path) -> Option<Rc<File>> {
    let text = fs::read_to_string(path).ok()?;
    Some(Rc::new(File::new(Some(fs::canonicalize(path).ok()?), text)))
}

/// The value of a string literal, or of `concat!` and `env!` over such.
pub fn constant_text(file: &File, at: usize) -> Option<String> {
    let arguments =
        || file.commas(file.inside(at + 2)).into_iter().map(|it| constant_text(file, it.start));
    match file.word(at) {
        "concat" => arguments().collect(),
        "env" => env::var(arguments().next()??).ok(),
        _ => file.string(at),
    }
}

impl SourceTree {
    /// The crate that is being compiled. It is read once for all the expansions in it.
    pub fn of_crate() -> SourceTree {
        thread_local!(static TREE: OnceCell<SourceTree> = const { OnceCell::new() });
        TREE.with(|tree| {
            tree.get_or_init(|| SourceTree::new(invocation().root.as_deref().and_then(read)))
                .clone()
        })
    }

    pub fn new(root: Option<Rc<File>>) -> SourceTree {
        let mut tree = SourceTree {
            items: Vec::new(),
            scopes: vec![Scope::default()],
            macros: BTreeMap::new(),
        };
        if let Some(file) = root {
            let folder =
                file.path.as_deref().and_then(Path::parent).unwrap_or(Path::new("")).to_owned();
            tree.scopes[ROOT].folders = (folder.clone(), folder);
            tree.fill(ROOT, &file, 0..file.tokens.len());
        }
        tree
    }

    fn fill(&mut self, scope: ScopeId, file: &Rc<File>, range: Range<usize>) {
        let attributes = range.start..after_inner_attributes(file, range.start);
        self.scopes[scope].inner_attributes = Some((file.clone(), attributes));
        self.add_all(scope, None, file, range);
    }

    /// Adds the items in `range` to a scope, or to an `impl` in it.
    pub fn add_all(
        &mut self,
        scope: ScopeId,
        owner: Option<ItemId>,
        file: &Rc<File>,
        range: Range<usize>,
    ) {
        for shape in split::items(file, range) {
            self.add(scope, owner, file, shape);
        }
    }

    fn add(&mut self, scope: ScopeId, owner: Option<ItemId>, file: &Rc<File>, shape: Shape) {
        let at = shape.keyword;
        let name = file.word(at + 1 + usize::from(file.token(at + 1) == "mut")).to_owned();
        let (file, members) = (file.clone(), Vec::new());
        let mut item = Item {
            file,
            shape,
            kind: Kind::Value,
            name,
            scope,
            owner,
            members,
            is_replaced: false,
        };
        let file = item.file.clone();
        item.kind = match file.word(at) {
            "fn" | "const" | "static" => Kind::Value,
            "type" if owner.is_some() => Kind::Value,
            "type" => Kind::Alias,
            "struct" | "enum" | "union" => Kind::Type,
            "trait" => Kind::Trait,
            "impl" => Kind::Impl,
            "mod" => return self.add_module(item),
            "use" => {
                let mut found = Vec::new();
                imports(&file, at + 1..item.shape.range.end, &[], &mut found);
                for import in found {
                    let name =
                        import.name.as_deref().unwrap_or("").trim_start_matches("r#").to_owned();
                    self.push(Item { kind: Kind::Import(import), name, ..item.clone() });
                }
                return;
            }
            "extern" if item.name == "crate" => {
                item.name =
                    file.word(if file.token(at + 3) == "as" { at + 4 } else { at + 2 }).to_owned();
                Kind::ExternCrate(file.word(at + 2).to_owned())
            }
            "macro_rules" => {
                item.name = file.word(at + 2).to_owned();
                self.macros.entry(item.name.clone()).or_default().push(self.items.len());
                Kind::MacroRules
            }
            "include" => {
                let folder = file.path.as_deref().and_then(Path::parent).unwrap_or(Path::new(""));
                if let Some(included) =
                    constant_text(&file, at + 3).and_then(|path| read(&folder.join(path)))
                    && self.scopes[scope].depth < MAX_DEPTH
                {
                    self.scopes[scope].depth += 1;
                    self.add_all(scope, owner, &included, 0..included.tokens.len());
                    self.scopes[scope].depth -= 1;
                }
                return;
            }
            _ => Kind::Opaque,
        };
        if matches!(item.kind, Kind::Impl | Kind::Opaque) {
            item.name.clear();
        }
        let members = item.shape.body.filter(|_| matches!(item.kind, Kind::Trait | Kind::Impl));
        let names = machine_names(&item, self.scopes[scope].item.map(|module| &self.items[module]));
        let id = self.push(item);
        for name in names.into_iter().flatten() {
            self.scopes[scope].names.entry(name).or_default().push(id);
        }
        if let Some(body) = members {
            self.add_all(scope, Some(id), &file, file.inside(body));
        }
    }

    fn push(&mut self, item: Item) -> ItemId {
        let (id, scope) = (self.items.len(), &mut self.scopes[item.scope]);
        if let Some(owner) = item.owner {
            self.items[owner].members.push(id);
        } else {
            scope.items.push(id);
            match &item.kind {
                Kind::Opaque | Kind::Import(Import { name: None, .. }) => scope.wildcards.push(id),
                _ if item.name.is_empty() || item.name == "_" => {}
                _ => scope.names.entry(item.name.clone()).or_default().push(id),
            }
        }
        self.items.push(item);
        id
    }

    fn add_scope(&mut self, item: Item, is_block: bool, folders: (PathBuf, PathBuf)) -> ScopeId {
        let (scope, depth) = (self.scopes.len(), self.scopes[item.scope].depth + 1);
        let item = Some(self.push(Item { kind: Kind::Scope(scope), owner: None, ..item }));
        self.scopes.push(Scope { item, is_block, folders, depth, ..Scope::default() });
        scope
    }

    fn add_module(&mut self, item: Item) {
        let Scope { folders: (children, base), depth, .. } = &self.scopes[item.scope];
        if *depth >= MAX_DEPTH {
            return;
        }
        let file = item.file.clone();
        let mut groups = attributes(&file, item.shape.range.start..item.shape.head);
        let written = groups
            .find_map(|group| path_attribute(&file, file.inside(group)))
            .map(|path| base.join(path));
        if let Some(body) = item.shape.body {
            let folder = written.unwrap_or(children.join(&item.name));
            let scope = self.add_scope(item, false, (folder.clone(), folder));
            return self.fill(scope, &file, file.inside(body));
        }
        let flat = children.join(format!("{}.rs", item.name));
        let is_flat = written.is_none() && flat.is_file();
        let path = written.unwrap_or(if is_flat {
            flat
        } else {
            children.join(&item.name).join("mod.rs")
        });
        let (Some(file), Some(base)) = (read(&path), path.parent()) else { return };
        let children = if is_flat { base.join(&item.name) } else { base.to_owned() };
        let scope = self.add_scope(item, false, (children, base.to_owned()));
        self.fill(scope, &file, 0..file.tokens.len());
    }

    /// Makes a scope of the group at `group`, somewhere inside the item `host`.
    pub fn add_block(&mut self, parent: ScopeId, host: &Item, group: usize) -> ScopeId {
        let shape = Shape {
            range: group..host.file.skip(group),
            head: group,
            keyword: group,
            body: Some(group),
        };
        let item =
            Item { shape, name: String::new(), scope: parent, members: Vec::new(), ..host.clone() };
        let scope = self.add_scope(item, true, self.scopes[parent].folders.clone());
        self.add_all(scope, None, &host.file, host.file.inside(group));
        scope
    }

    pub fn parent(&self, scope: ScopeId) -> Option<ScopeId> {
        Some(self.items[self.scopes[scope].item?].scope)
    }

    /// The module that `scope` is or is in.
    pub fn module(&self, scope: ScopeId) -> ScopeId {
        match self.parent(scope) {
            Some(parent) if self.scopes[scope].is_block => self.module(parent),
            _ => scope,
        }
    }
}

/// The types that a function will become, if it is traced as a machine, alone or with its `module`.
fn machine_names(function: &Item, module: Option<&Item>) -> Option<[String; 4]> {
    let option = |item: &Item| {
        let mut groups = attributes(&item.file, item.shape.range.start..item.shape.head);
        let group = groups.find(|&group| is_traced_attribute(&item.file, group))?;
        let at = item.file.inside(group).find(|&at| item.file.word(at) == "machine")?;
        Some(item.file.is(at + 1, b'=').then(|| item.file.word(at + 2).to_owned()))
    };
    let is_program =
        function.file.has_word(function.shape.range.start..function.shape.head, "program");
    let chosen = option(module.filter(|_| is_program).unwrap_or(function))
        .filter(|_| function.keyword() == "fn")?;
    Some(crate::emit::machine::type_names(&function.name, chosen.as_deref()))
}

/// The value of `path = ".."`, also inside a `cfg_attr` that holds.
fn path_attribute(file: &File, meta: Range<usize>) -> Option<String> {
    match file.word(meta.start) {
        "path" => file.string(meta.start + 2),
        "cfg_attr" if file.has_word(meta.clone(), "path") => {
            let mut parts = file.commas(file.inside(meta.start + 1)).into_iter();
            let condition = trees(file.slice(parts.next()?).parse().ok()?);
            conditional::evaluate(&condition, &|cfg| Some(invocation().has_cfg(cfg)))
                .filter(|&holds| holds)?;
            parts.find_map(|meta| path_attribute(file, meta))
        }
        _ => None,
    }
}
