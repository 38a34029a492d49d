//! Finds the annotated item in the crate, and puts the probe's code in its place.

use std::collections::BTreeMap;
use std::fs;
use std::path::PathBuf;
use std::rc::Rc;

use proc_macro2::{Span, TokenStream, TokenTree};
use syn::ItemImpl;

use super::doctest;
use super::imports::path_at;
use super::in_macro::{fill_in, header_around};
use super::lex::{self, File};
use super::split::attributes;
use super::tree::{Item, ItemId, Kind, ScopeId, SourceTree, is_traced_attribute};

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

    fn offset_in(&self, file: &File) -> Option<usize> {
        file.path.as_ref().filter(|path| **path == self.path)?;
        offset_of(&file.text, self.line, self.column)
    }
}

pub fn offset_of(text: &str, line: usize, column: usize) -> Option<usize> {
    let start: usize = text.split_inclusive('\n').take(line.checked_sub(1)?).map(str::len).sum();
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

impl Whereabouts {
    /// Where the tokens are that `rules` did not supply, one for each line and column.
    fn outside(&self, rules: &Item) -> Vec<Position> {
        let mut seen = BTreeMap::new();
        for_each_span(self.tokens.clone(), &mut |span| {
            seen.entry((span.unwrap().line(), span.unwrap().column())).or_insert(span);
        });
        let is_inside =
            |it: &Position| it.offset_in(&rules.file).is_some_and(|at| rules.bytes().contains(&at));
        seen.into_values().filter_map(Position::of).filter(|it| !is_inside(it)).collect()
    }
}

fn for_each_span(tokens: TokenStream, found: &mut dyn FnMut(Span)) {
    for token in tokens {
        match token {
            TokenTree::Group(group) => for_each_span(group.stream(), found),
            other => found(other.span()),
        }
    }
}

/// Where the annotated item stands.
#[derive(Clone, Default)]
pub struct Site {
    pub scope: ScopeId,
    /// The item itself, unless a macro wrote it.
    pub item: Option<ItemId>,
    /// The `impl` or trait around it.
    pub owner: Option<ItemId>,
    /// The macro call that it comes from.
    pub call: Option<ItemId>,
    /// The header of the `impl` around it, where the macro writes that too.
    pub header: Option<String>,
}

/// The header of the `impl` around the annotated item. A trait stands for an `impl` for all its types.
pub fn owner(whereabouts: &Whereabouts) -> Option<ItemImpl> {
    let (tree, site) = SourceTree::around(whereabouts);
    tree.owner_header(&site)
}

impl SourceTree {
    /// The crate with the annotated item's site in it, or an empty crate where there is no source.
    pub fn around(whereabouts: &Whereabouts) -> (SourceTree, Site) {
        let locate = |mut tree: SourceTree, attribute: &Position| {
            tree.locate(attribute, whereabouts).map(|site| (tree, site))
        };
        let in_crate = whereabouts
            .attribute
            .as_ref()
            .and_then(|attribute| locate(SourceTree::of_crate(), attribute));
        let in_doctest = || {
            doctest::blocks().into_iter().find_map(|file| {
                let is_name =
                    |&at: &usize| file.token(at) == "fn" && file.token(at + 1) == whereabouts.name;
                let name = (0..file.tokens.len()).find(is_name)?;
                let attribute =
                    (0..name).rfind(|&at| file.is(at, b'[') && is_traced_attribute(&file, at))?;
                locate(
                    SourceTree::new(Some(file.clone())),
                    &Position::at(&file, file.tokens[attribute].start)?,
                )
            })
        };
        in_crate.or_else(in_doctest).unwrap_or_else(|| (SourceTree::new(None), Site::default()))
    }

    pub fn site_of(&self, id: ItemId) -> Site {
        let Item { scope, owner, .. } = self.items[id];
        Site { scope, item: Some(id), owner, ..Site::default() }
    }

    fn locate(&mut self, attribute: &Position, whereabouts: &Whereabouts) -> Option<Site> {
        let id = self.innermost(attribute)?;
        let item = self.items[id].clone();
        let offset = attribute.offset_in(&item.file)?;
        let at = item.file.tokens.partition_point(|token| token.end <= offset);
        let header = header_around(&item.file, item.shape.keyword, at);
        let (call, header) = match item.kind {
            Kind::Opaque => (Some(id), header.map(|header| item.file.slice(header).to_owned())),
            Kind::MacroRules => {
                let own = whereabouts.outside(&item);
                let holders: Vec<_> = own.iter().filter_map(|it| self.innermost(it)).collect();
                let calls =
                    holders.into_iter().filter(|&it| matches!(self.items[it].kind, Kind::Opaque));
                let call = calls
                    .chain(
                        (0..self.items.len()).filter(|&it| self.items[it].keyword() == item.name),
                    )
                    .next();
                let header =
                    header.zip(call.map(|call| &self.items[call])).and_then(|(header, call)| {
                        let own: Vec<_> =
                            own.iter().filter_map(|it| it.offset_in(&call.file)).collect();
                        fill_in(&item, header, call, &own)
                    });
                (call, header)
            }
            _ => return Some(self.site_of(id)),
        };
        Some(Site { item: None, call, header, ..self.site_of(call.unwrap_or(id)) })
    }

    /// The group of an item's attribute `#[from_traces]`, under whatever name it is imported.
    pub fn traced_attribute(&self, id: ItemId) -> Option<usize> {
        let Item { file, shape, scope, .. } = &self.items[id];
        let is_alias = |group: usize| {
            let mut named =
                self.scopes[*scope].names.get(file.word(group + 1)).into_iter().flatten();
            named.any(|&it| matches!(&self.items[it].kind, Kind::Import(it) if it.path.last().is_some_and(|it| it == "from_traces")))
        };
        attributes(file, shape.range.start..shape.head)
            .find(|&group| is_traced_attribute(file, group) || is_alias(group))
    }

    /// The options of a traced item, the item without its attribute, and where that is.
    pub fn traced_source(&self, id: ItemId) -> (String, String, Option<Position>) {
        let Item { file, shape, .. } = &self.items[id];
        let group = self.traced_attribute(id).unwrap_or(shape.head);
        let options = file.slice(file.inside(path_at(file, group + 1).1));
        let item = [shape.range.start..group - 1, file.skip(group)..shape.range.end]
            .map(|it| file.slice(it));
        (options.to_owned(), item.join(" "), Position::at(file, file.tokens[group - 1].start))
    }

    /// The item at `position`. Blocks on the way to it become scopes.
    fn innermost(&mut self, position: &Position) -> Option<ItemId> {
        let file = self
            .items
            .iter()
            .map(|it| &it.file)
            .find(|it| it.path.as_ref() == Some(&position.path))?
            .clone();
        let offset = position.offset_in(&file)?;
        let holds = |tokens| file.bytes(tokens).contains(&offset);
        let mut from = 0;
        loop {
            let is_around =
                |it: &Item| Rc::ptr_eq(&it.file, &file) && holds(it.shape.range.clone());
            let id = (from..self.items.len()).rfind(|&id| is_around(&self.items[id]))?;
            let item = self.items[id].clone();
            let is_block = matches!(item.kind, Kind::Scope(scope) if self.scopes[scope].is_block);
            if !is_block
                && (!matches!(item.kind, Kind::Value)
                    || holds(item.shape.range.start..item.shape.head))
            {
                return Some(id);
            }
            let mut tokens = item.shape.keyword + 1..item.shape.range.end;
            let group = tokens.find(
                |&at| matches!(file.kind(at), lex::Kind::Open(b'{', close) if holds(at..close)),
            )?;
            from = self.items.len();
            self.add_block(
                if let Kind::Scope(scope) = item.kind { scope } else { item.scope },
                &item,
                group,
            );
        }
    }

    /// The header of the `impl` around the site. A trait stands for an `impl` for all its types.
    pub fn owner_header(&self, site: &Site) -> Option<ItemImpl> {
        if let Some(header) = &site.header {
            return syn::parse_str(&format!("{header} {{}}")).ok();
        }
        let owner = &self.items[site.owner?];
        let header = format!("{} {{}}", owner.file.slice(owner.shape.keyword..owner.shape.body?));
        if let Kind::Impl = owner.kind {
            return syn::parse_str(&header).ok();
        }
        Some(crate::syntax::blanket(&syn::parse_str(&header).ok()?))
    }

    /// Puts `item` in the place of the annotated one, and `beside` into the scope around it.
    pub fn replace(&mut self, site: &Site, item: &Rc<File>, beside: Option<&Rc<File>>) {
        let known = self.scopes[site.scope].items.len();
        if let Some(old) = site.item {
            self.retire(old);
        }
        // An `impl` that a macro writes cannot be added to, so it keeps a stub of the method.
        if site.header.is_none() {
            self.add_all(site.scope, site.owner, item, 0..item.tokens.len());
        }
        if let Some(beside) = beside {
            self.add_all(site.scope, None, beside, 0..beside.tokens.len());
        }
        // The order decides which `macro_rules!` it sees.
        let items = &mut self.scopes[site.scope].items;
        let anchor = site.owner.or(site.item).or(site.call);
        if let Some(anchor) = items.iter().position(|&it| Some(it) == anchor) {
            let added = items.len() - known;
            items[anchor + 1..].rotate_right(added);
        }
    }

    fn retire(&mut self, id: ItemId) {
        self.items[id].is_replaced = true;
        if let Kind::Scope(scope) = self.items[id].kind {
            self.scopes[scope].items.clone().into_iter().for_each(|inner| self.retire(inner));
        }
    }
}
