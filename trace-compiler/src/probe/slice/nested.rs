//! Makes scopes of the blocks inside functions and constants, where their items matter.

use std::rc::Rc;

use super::imports::is_macro_call;
use super::item::{Item, ItemId, Kind, Scope};
use super::lex::{self, File};
use super::macros::Expansion;
use super::split::Shape;
use super::tree::SourceTree;
use super::vocabulary::{OWN_MACROS, is_standard_macro};

impl SourceTree {
    /// The innermost item at the token `at` of `file`, among `outer` and the items from `first` on.
    /// Blocks on the way to it become scopes.
    pub fn descend(
        &mut self,
        file: &Rc<File>,
        at: usize,
        mut outer: Option<ItemId>,
        mut first: ItemId,
    ) -> Option<ItemId> {
        loop {
            let is_around = |it: &Item| it.shape.range.contains(&at) && Rc::ptr_eq(&it.file, file);
            let id = (first..self.items.len()).rfind(|&id| is_around(&self.items[id])).or(outer)?;
            let Item { kind, shape, .. } = &*self.items[id];
            let has_blocks = match kind {
                Kind::Scope(scope) => self.scopes[*scope].container.is_some(),
                Kind::Value => at >= shape.head,
                _ => false,
            };
            if !has_blocks {
                return Some(id);
            }
            let holds = |&open: &usize| file.is(open, b'{') && file.skip(open) > at;
            let group = (shape.keyword + 1..at).find(holds)?;
            (outer, first) = (None, self.items.len());
            self.add_block(id, group);
        }
    }

    /// An `impl` counts in the whole crate, whatever block it stands in.
    pub fn expose_nested_impls(&mut self) {
        for id in 0..self.items.len() {
            let (item, first) = (self.items[id].clone(), self.items.len());
            if !matches!(item.kind, Kind::Value) {
                continue;
            }
            let mut at = item.shape.keyword + 2;
            while at < item.shape.range.end {
                if item.file.tokens[at].kind == lex::Kind::Word
                    && self.may_be_impl(&item.file, at)
                    && !self.is_exposed(&item, at, first)
                {
                    self.descend(&item.file, at, Some(id), first);
                }
                at += 1;
            }
        }
    }

    fn is_exposed(&self, item: &Item, at: usize, first: ItemId) -> bool {
        let is_at = |it: &Rc<Item>| it.shape.keyword == at && Rc::ptr_eq(&it.file, &item.file);
        self.items[first..].iter().any(is_at)
    }

    fn may_be_impl(&self, file: &File, at: usize) -> bool {
        let begins_statement = || {
            matches!(file.token(at - 1), "{" | "}" | ";" | "]" | "unsafe")
                || file.is_path_separator(at - 2)
        };
        if !is_macro_call(file, at) {
            return file.token(at) == "impl" && begins_statement();
        }
        let name = file.word(at);
        begins_statement()
            && match self.macros.get(name) {
                Some(all) => all.iter().any(|&rules| Expansion::of(self, rules).may_implement()),
                None => !is_standard_macro(name) && !OWN_MACROS.contains(&name),
            }
    }

    /// Makes a scope of the group at `group`, somewhere inside the item `container`.
    fn add_block(&mut self, container: ItemId, group: usize) {
        let Item { file, kind, scope, .. } = &*self.items[container].clone();
        let parent = if let Kind::Scope(block) = kind { *block } else { *scope };
        let range = group..file.skip(group);
        let shape = Shape { range, head: group, keyword: group, body: Some(group) };
        let is_later = |id: &ItemId| {
            let it = &self.items[*id];
            it.shape.range.start > group && Rc::ptr_eq(&it.file, file)
        };
        let next = self.scopes[parent].items.iter().position(is_later);
        let folders = self.scopes[parent].folders.clone();
        let block = self.push_scope(
            Item::new(file, shape, Kind::Opaque, "", parent),
            Scope { container: Some(container), folders, ..Scope::default() },
        );
        // The order decides which `macro_rules!` it sees.
        if let Some(next) = next {
            self.scope_mut(parent).items[next..].rotate_right(1);
        }
        self.add_all(block, None, file, file.inside(group));
    }
}
