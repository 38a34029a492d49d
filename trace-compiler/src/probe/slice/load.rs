//! Reads source files into the tree. The file of a module waits until something needs it.

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::{env, fs};

use super::attributes::{
    is_absent_on_target, is_configured_out, is_traced_attribute, outer_metas, path_attribute,
};
use super::imports::imports;
use super::item::{Contents, Folders, Item, ItemId, Kind, ROOT, Scope, ScopeId};
use super::lex::File;
use super::split::{self, Shape, after_inner_attributes, attributes};
use super::tree::SourceTree;
use super::vocabulary::EXPRESSION_MACROS;

/// Modules nest no deeper, unless a `#[path]` leads in a circle.
const MAX_DEPTH: usize = 64;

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

fn folder_of(file: &File) -> &Path {
    file.path.as_deref().and_then(Path::parent).unwrap_or(Path::new(""))
}

impl Folders {
    fn same(folder: PathBuf) -> Self {
        Folders { of_modules: folder.clone(), of_paths: folder }
    }
}

impl SourceTree {
    pub fn with_root(file: &Rc<File>) -> SourceTree {
        let mut tree = SourceTree::empty();
        tree.bytes = file.text.len();
        tree.scope_mut(ROOT).folders = Folders::same(folder_of(file).to_owned());
        tree.fill(ROOT, file, 0..file.tokens.len());
        tree
    }

    pub fn read_module(&mut self, scope: ScopeId) {
        let Contents::Unread(path) = &self.scopes[scope].contents else { return };
        match read(path) {
            Some(file) => self.fill(scope, &file, 0..file.tokens.len()),
            None => self.scope_mut(scope).contents = Contents::Missing,
        }
    }

    /// Reads the modules that the file at `path` is in, going by their folders.
    pub fn read_towards(&mut self, path: &Path) {
        let mut scope = ROOT;
        while let Some(it) = self.scopes.get(scope) {
            if let Contents::Unread(own) = &it.contents
                && (own == path || path.starts_with(&it.folders.of_modules))
            {
                self.read_module(scope);
            }
            scope += 1;
        }
    }

    /// Reads every module, unless the crate turns out to have more than `max_bytes`.
    pub fn read_modules(&mut self, max_bytes: usize) -> bool {
        let mut scope = ROOT;
        while scope < self.scopes.len() && self.bytes <= max_bytes {
            self.read_module(scope);
            scope += 1;
        }
        self.bytes <= max_bytes
    }

    fn fill(&mut self, scope: ScopeId, file: &Rc<File>, range: Range<usize>) {
        let attributes = range.start..after_inner_attributes(file, range.start);
        self.scope_mut(scope).inner_attributes = Some((file.clone(), attributes));
        self.scope_mut(scope).contents = Contents::Read;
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
            if shape.head == shape.range.start || !is_configured_out(file, &shape) {
                self.add(scope, owner, file, shape);
            }
        }
    }

    fn add(&mut self, scope: ScopeId, owner: Option<ItemId>, file: &Rc<File>, shape: Shape) {
        let at = shape.keyword;
        let name = file.word(at + 1 + usize::from(file.token(at + 1) == "mut"));
        let (kind, name) = match file.word(at) {
            "fn" | "const" | "static" => (Kind::Value, name),
            "type" if owner.is_some() => (Kind::Value, name),
            "type" => (Kind::Alias, name),
            "struct" | "enum" | "union" => (Kind::Type, name),
            "trait" => (Kind::Trait, name),
            "impl" => (Kind::Impl, ""),
            "mod" => return self.add_module(Item::new(file, shape, Kind::Opaque, name, scope)),
            "use" => return self.add_imports(scope, file, &shape),
            "extern" if name == "crate" => {
                let name = file.word(if file.token(at + 3) == "as" { at + 4 } else { at + 2 });
                (Kind::ExternCrate(file.word(at + 2).to_owned()), name)
            }
            "macro_rules" => (Kind::MacroRules, file.word(at + 2)),
            called if self.macros.contains_key(called) => (Kind::Opaque, ""),
            "include" if self.include(scope, owner, file, &shape) => return,
            called if at == shape.head && EXPRESSION_MACROS.contains(&called) => return,
            _ => (Kind::Opaque, ""),
        };
        let members = shape.body.filter(|_| matches!(kind, Kind::Trait | Kind::Impl));
        let mut item = Item::new(file, shape, kind, name, scope);
        item.owner = owner;
        if item.shape.head > item.shape.range.start && item.keyword() == "fn" {
            let module = self.scopes[scope].item.map(|module| &*self.items[module]);
            item.machine_types.extend(machine_types(&item, module).into_iter().flatten());
        }
        let id = self.push(item);
        if let Some(body) = members {
            self.add_all(scope, Some(id), file, file.inside(body));
        }
    }

    fn add_imports(&mut self, scope: ScopeId, file: &Rc<File>, shape: &Shape) {
        for import in imports(file, shape.keyword + 1) {
            let name = import.name.as_deref().unwrap_or("").trim_start_matches("r#").to_owned();
            self.push(Item::new(file, shape.clone(), Kind::Import(import), &name, scope));
        }
    }

    /// Adds what an `include!` stands for, if that can be found.
    fn include(
        &mut self,
        scope: ScopeId,
        owner: Option<ItemId>,
        file: &File,
        call: &Shape,
    ) -> bool {
        if is_absent_on_target(file, call) {
            return true;
        }
        let path = constant_text(file, call.keyword + 3);
        let path = path.filter(|_| self.scopes[scope].depth < MAX_DEPTH);
        let Some(included) = path.and_then(|path| read(&folder_of(file).join(path))) else {
            return false;
        };
        self.bytes += included.text.len();
        self.scope_mut(scope).depth += 1;
        self.add_all(scope, owner, &included, 0..included.tokens.len());
        self.scope_mut(scope).depth -= 1;
        true
    }

    fn add_module(&mut self, item: Item) {
        let Scope { folders, depth, .. } = &*self.scopes[item.scope];
        let file = item.file.clone();
        let written = attributes(&file, item.shape.range.start..item.shape.head)
            .find_map(|group| path_attribute(&file, file.inside(group)))
            .map(|path| folders.of_paths.join(path));
        let folder = folders.of_modules.join(&item.name);
        if let Some(body) = item.shape.body {
            let folders = Folders::same(written.unwrap_or(folder));
            let scope = self.push_scope(item, Scope { folders, ..Scope::default() });
            return self.fill(scope, &file, file.inside(body));
        }
        let is_relocated = written.is_some();
        let flat = folders.of_modules.join(format!("{}.rs", item.name));
        let is_flat = !is_relocated && flat.is_file();
        let path = written.unwrap_or(if is_flat { flat } else { folder.join("mod.rs") });
        let of_paths = path.parent().unwrap_or(&folder).to_owned();
        let folders = if is_flat {
            Folders { of_modules: folder, of_paths }
        } else {
            Folders::same(of_paths)
        };
        let text = fs::read_to_string(&path).ok().filter(|_| *depth < MAX_DEPTH);
        let contents = if text.is_some() { Contents::Unread(path) } else { Contents::Missing };
        let text = text.unwrap_or_default();
        self.bytes += text.len();
        let exports_macros = outer_metas(&file, &item.shape)
            .any(|meta| file.word(meta.start) == "macro_use")
            || text.match_indices('#').any(|(at, _)| text[at..].starts_with("#![macro_use"));
        let scope = self.push_scope(item, Scope { folders, contents, ..Scope::default() });
        if exports_macros || is_relocated {
            self.read_module(scope);
        }
    }
}

/// The types that a function will become, if it is traced as a machine, alone or with its `module`.
fn machine_types(function: &Item, module: Option<&Item>) -> Option<[String; 4]> {
    let is_program =
        function.file.has_word(function.shape.range.start..function.shape.head, "program");
    let Item { file, shape, .. } = module.filter(|_| is_program).unwrap_or(function);
    let group = attributes(file, shape.range.start..shape.head)
        .find(|&group| is_traced_attribute(file, group))?;
    let option = file.inside(group).find(|&at| file.word(at) == "machine")?;
    let chosen = file.is(option + 1, b'=').then(|| file.word(option + 2));
    Some(crate::emit::machine::type_names(&function.name, chosen))
}
