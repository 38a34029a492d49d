//! Makes scopes of the blocks inside functions and constants, where their items matter.

use std::rc::Rc;

use super::imports::{is_later_segment, is_macro_call};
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
                Kind::Value | Kind::Type | Kind::Alias => at >= shape.head,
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
            if !matches!(item.kind, Kind::Value | Kind::Type | Kind::Alias) {
                continue;
            }
            let (file, mut at) = (&item.file, item.shape.keyword + 1);
            while at + 1 < item.shape.range.end {
                at += 1;
                let lex::Kind::Word = file.tokens[at].kind else { continue };
                if is_macro_call(file, at) {
                    self.expose_call(id, at, first);
                } else if matches!(file.bytes_of(at), b"impl") && begins_statement(file, at) {
                    self.descend(file, at, Some(id), first);
                }
            }
        }
    }

    /// Looks at the macro call at the token `at` of an item, whose blocks so far are from `first` on.
    fn expose_call(&mut self, id: ItemId, at: usize, first: ItemId) {
        let file = self.items[id].file.clone();
        let (name, is_statement) = (file.word(at), begins_statement(&file, at));
        let may_implement = |&rules: &ItemId| {
            let expansion = Expansion::of(self, rules);
            if is_statement { expansion.may_implement() } else { expansion.mentions("impl") }
        };
        let may_implement = match self.macros.get(name) {
            Some(all) => all.iter().any(may_implement),
            None => is_statement && !is_standard_macro(name) && !OWN_MACROS.contains(&name),
        };
        if may_implement && is_statement {
            self.descend(&file, at, Some(id), first);
        } else if may_implement && self.with_hidden_impls.last() != Some(&id) {
            self.with_hidden_impls.push(id);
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

/// Whether the path that ends in the word at `at` may begin a statement.
fn begins_statement(file: &File, mut at: usize) -> bool {
    while is_later_segment(file, at) {
        at -= 3;
    }
    at -= if file.is_path_separator(at - 2) { 2 } else { 0 };
    matches!(file.token(at - 1), "{" | "}" | ";" | "]" | "unsafe")
}
