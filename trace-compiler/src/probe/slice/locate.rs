//! Finds the annotated item in a tree, and puts the probe's code in its place.

use std::collections::BTreeMap;
use std::path::Path;
use std::rc::Rc;

use proc_macro2::{Span, TokenStream, TokenTree};
use syn::ItemImpl;

use super::imports::path_at;
use super::in_macro::{fill_in, header_around};
use super::item::{Item, ItemId, Kind, ScopeId};
use super::lex::File;
use super::position::{Position, Whereabouts};
use super::tree::SourceTree;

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

impl SourceTree {
    pub fn site_of(&self, id: ItemId) -> Site {
        let Item { scope, owner, .. } = *self.items[id];
        Site { scope, item: Some(id), owner, ..Site::default() }
    }

    pub fn locate(&mut self, attribute: &Position, whereabouts: &Whereabouts) -> Option<Site> {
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

    /// The options of a traced item, the item without its attribute, and where that is.
    pub fn traced_source(&self, id: ItemId) -> (String, String, Option<Position>) {
        let Item { file, shape, .. } = &*self.items[id];
        let group = self.traced_attribute(id).unwrap_or(shape.head);
        let options = file.slice(file.inside(path_at(file, group + 1).1));
        let item = [shape.range.start..group - 1, file.skip(group)..shape.range.end]
            .map(|it| file.slice(it));
        (options.to_owned(), item.join(" "), Position::at(file, file.tokens[group - 1].start))
    }

    /// The item at `position`. Blocks on the way to it become scopes.
    fn innermost(&mut self, position: &Position) -> Option<ItemId> {
        let file = self.files_at(&position.path).first()?.clone();
        let offset = position.offset_in(&file)?;
        self.descend(&file, file.tokens.partition_point(|token| token.end <= offset), None, 0)
    }

    /// The file at `path`, once for each time that the crate has it.
    pub fn files_at(&self, path: &Path) -> Vec<Rc<File>> {
        let mut files: Vec<&Rc<File>> = Vec::new();
        for item in &self.items {
            if !files.iter().rev().any(|file| Rc::ptr_eq(file, &item.file)) {
                files.push(&item.file);
            }
        }
        files.into_iter().filter(|file| file.path.as_deref() == Some(path)).cloned().collect()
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
            self.remove(old);
        }
        // An `impl` that a macro writes cannot be added to, so it keeps a stub of the method.
        if site.header.is_none() {
            self.add_all(site.scope, site.owner, item, 0..item.tokens.len());
        }
        if let Some(beside) = beside {
            self.add_all(site.scope, None, beside, 0..beside.tokens.len());
        }
        // The order decides which `macro_rules!` it sees.
        let items = &mut self.scope_mut(site.scope).items;
        let anchor = site.owner.or(site.item).or(site.call);
        if let Some(anchor) = items.iter().position(|&it| Some(it) == anchor) {
            let added = items.len() - known;
            items[anchor + 1..].rotate_right(added);
        }
    }
}
