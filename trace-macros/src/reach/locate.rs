//! Finds the annotated item in the crate, and puts the probe's code in its place.

use std::fs;
use std::path::PathBuf;
use std::rc::Rc;

use proc_macro2::Span;
use syn::{ItemImpl, ItemTrait, parse_quote};

use super::lex::{self, File};
use super::tree::{Item, ItemId, Kind, ROOT, ScopeId, Tree};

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
        let line: usize =
            file.text.split_inclusive('\n').take(self.line.checked_sub(1)?).map(str::len).sum();
        Some(line + file.text[line..].char_indices().nth(self.column.checked_sub(1)?)?.0)
    }
}

/// Where the annotated item stands.
#[derive(Clone)]
pub struct Site {
    pub scope: ScopeId,
    /// The item itself, unless a macro wrote it.
    pub item: Option<ItemId>,
    /// The `impl` or trait around it.
    pub owner: Option<ItemId>,
    /// The macro call that it comes from.
    pub call: Option<ItemId>,
}

impl Tree {
    /// The crate with the annotated item's site in it, or an empty crate where there is no source.
    /// `positions` are the attribute's, and then those of some tokens of the item.
    pub fn around(positions: &[Position]) -> (Tree, Site) {
        let mut tree = Tree::of_crate();
        match tree.locate(positions) {
            Some(site) => (tree, site),
            None => (Tree::new(None), Site { scope: ROOT, item: None, owner: None, call: None }),
        }
    }

    fn locate(&mut self, positions: &[Position]) -> Option<Site> {
        let id = self.innermost(positions.first()?)?;
        let Item { scope, owner, .. } = self.items[id];
        let call = match self.items[id].kind {
            Kind::Opaque => Some(id),
            Kind::MacroRules => {
                let name = self.items[id].name.clone();
                let holders: Vec<_> =
                    positions.iter().filter_map(|it| self.innermost(it)).collect();
                let calls =
                    holders.into_iter().filter(|&it| matches!(self.items[it].kind, Kind::Opaque));
                let by_name = (0..self.items.len()).filter(|&it| self.items[it].keyword() == name);
                calls.chain(by_name).next()
            }
            _ => return Some(Site { scope, item: Some(id), owner, call: None }),
        };
        let (scope, owner) =
            call.map_or((scope, None), |call| (self.items[call].scope, self.items[call].owner));
        Some(Site { scope, item: None, owner, call })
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
        let owner = &self.items[site.owner?];
        let header = format!("{} {{}}", owner.file.slice(owner.shape.keyword..owner.shape.body?));
        if let Kind::Impl = owner.kind {
            return syn::parse_str(&header).ok();
        }
        let ItemTrait { ident, generics, .. } = syn::parse_str(&header).ok()?;
        let mut all = generics.clone();
        let (_, arguments, bounds) = generics.split_for_impl();
        all.params.push(parse_quote!(__Self: #ident #arguments + ?Sized));
        let (all, ..) = all.split_for_impl();
        Some(parse_quote!(impl #all #ident #arguments for __Self #bounds {}))
    }

    /// Puts `item` in the place of the annotated one, and `beside` into the scope around it.
    pub fn replace(&mut self, site: &Site, item: &Rc<File>, beside: Option<&Rc<File>>) {
        let known = self.scopes[site.scope].items.len();
        if let Some(old) = site.item {
            self.retire(old);
        }
        self.add_all(site.scope, site.owner, item, 0..item.tokens.len());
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
