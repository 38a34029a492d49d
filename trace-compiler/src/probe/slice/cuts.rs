//! What is left out of a slice because it needs another crate.
//!
//! The compiler has the last word on that, but asking it takes a build for each layer of items.
//! So the plain cases are foreseen.

use std::collections::BTreeMap;
use std::ops::Range;

use super::imports::{is_later_segment, is_macro_call, path_at};
use super::item::{Item, ItemId, Kind, ScopeId};
use super::lex;
use super::memo::Target;
use super::resolve::Resolver;
use super::split::{attribute_at, parameters};
use super::tree::SourceTree;
use super::vocabulary::{DECLARING, PRELUDE, is_standard_macro};
use crate::invocation::invocation;

/// What is left out of an item that does not compile without other crates.
#[derive(Clone)]
pub struct Cut {
    /// If not, only its body.
    pub is_whole: bool,
    /// The crate that it needs, where that is certain.
    pub needs: Option<String>,
}

pub type Cuts = BTreeMap<ItemId, Cut>;

pub struct Forecast<'a> {
    tree: &'a SourceTree,
    /// The crate that each item needs apart from its body.
    of_items: BTreeMap<ItemId, Option<String>>,
    of_paths: BTreeMap<(ScopeId, &'a str), Option<String>>,
}

impl<'a> Forecast<'a> {
    pub fn new(tree: &'a SourceTree) -> Self {
        Forecast { tree, of_items: BTreeMap::new(), of_paths: BTreeMap::new() }
    }

    /// The cut that the item is sure to need.
    pub fn cut(&mut self, id: ItemId) -> Option<Cut> {
        if let Some(needs) = self.whole(id) {
            return Some(Cut { is_whole: true, needs: Some(needs) });
        }
        let item = &self.tree.items[id];
        let body = item.shape.body.filter(|_| item.keyword() == "fn" && self.is_foreseeable(id))?;
        let needs = self.needed_in(item, item.file.inside(body))?;
        Some(Cut { is_whole: false, needs: Some(needs) })
    }

    /// Traced code is not foreseen, so that the compiler's errors can be shown in it.
    fn is_foreseeable(&self, id: ItemId) -> bool {
        !invocation().externs.is_empty()
            && self.tree.items[id].file.path.is_some()
            && self.tree.traced_attribute(id).is_none()
    }

    fn whole(&mut self, id: ItemId) -> Option<String> {
        if let Some(known) = self.of_items.get(&id) {
            return known.clone();
        }
        let item = &self.tree.items[id];
        let end = match item.kind {
            Kind::Scope(_) | Kind::Import(_) | Kind::ExternCrate(_) | Kind::MacroRules => {
                return None;
            }
            _ if !self.is_foreseeable(id) => return None,
            Kind::Value if item.keyword() == "fn" => item.shape.body.unwrap_or(item.own_end()),
            _ => item.own_end(),
        };
        // An item may name itself.
        self.of_items.insert(id, None);
        let is_call = matches!(item.kind, Kind::Opaque);
        let start = if is_call { item.shape.head } else { item.shape.keyword + 1 };
        let needs = self.needed_in(item, start..end);
        self.of_items.insert(id, needs.clone());
        needs
    }

    /// A crate that the tokens in `range` of `item` surely need.
    pub fn needed_in(&mut self, item: &'a Item, range: Range<usize>) -> Option<String> {
        let (tree, file) = (self.tree, &*item.file);
        let may_mislead = |at| {
            let word = file.word(at);
            matches!(word, "use" | "cfg" | "macro_rules") || DECLARING.contains(&word)
        };
        let generics_of = |it: &'a Item| {
            parameters(&it.file, it.shape.keyword + 1 + usize::from(!it.name.is_empty())).0
        };
        let mut generics = generics_of(item);
        generics.extend(item.owner.into_iter().flat_map(|owner| generics_of(&tree.items[owner])));
        let variants = item.shape.body.filter(|_| item.keyword() == "enum");
        let (mut at, mut end_of_variant) = (range.start, 0);
        while at < range.end {
            if file.kind(at) != lex::Kind::Word {
                let group = attribute_at(file, at);
                if variants.is_some_and(|body| at > body) && at >= end_of_variant {
                    end_of_variant = file.skip(at);
                }
                at = group.map_or(at + 1, |group| file.skip(group));
                continue;
            }
            let start = at;
            at += 1;
            while is_later_segment(file, at + 2) && file.kind(at + 2) == lex::Kind::Word {
                at += 3;
            }
            let (word, is_call) = (file.word(start), is_macro_call(file, at - 1));
            let is_variant = variants.is_some_and(|body| start > body) && start >= end_of_variant;
            let is_use = at > start + 1
                || is_call && !is_standard_macro(word) && !tree.macros.contains_key(word)
                || word.starts_with(char::is_uppercase)
                    && !matches!(file.token(at), "=" | ":")
                    && !is_variant;
            if is_use
                && !file.is_path_separator(start.saturating_sub(2))
                && let Some(needs) = self.needed_by_path(item, start..at)
                && !generics.contains(&word)
                && !PRELUDE.contains(&word)
            {
                return (!range.clone().any(may_mislead)).then_some(needs);
            }
            if is_call {
                at = file.skip(at + 1);
            }
        }
        None
    }

    fn needed_by_path(&mut self, item: &'a Item, tokens: Range<usize>) -> Option<String> {
        let key = (item.scope, item.file.slice(tokens.clone()));
        if let Some(known) = self.of_paths.get(&key) {
            return known.clone();
        }
        let targets =
            Resolver::new(self.tree).path(item.scope, &path_at(&item.file, tokens.start).0);
        let needs = targets.iter().map(|target| match target {
            Target::Item(id) if matches!(self.tree.items[*id].kind, Kind::Opaque) => None,
            Target::Item(id) => self.whole(*id),
            _ => target.other_crate().map(str::to_owned),
        });
        let needs = needs.collect::<Option<Vec<_>>>().and_then(|mut all| all.pop());
        self.of_paths.insert(key, needs.clone());
        needs
    }
}
