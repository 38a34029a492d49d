//! Looks in the code that a program reaches for a sign that it may act outside the process.

use super::foreign::{Effect, ForeignAttribute, foreign_attributes};
use super::imports::{Import, is_macro_call};
use super::item::{Item, ItemId, Kind};
use super::lex::File;
use super::memo::Target;
use super::resolve::Resolver;
use super::running::{is_own_call, words};
use super::selection::{Exit, Selection};
use super::signs::{
    OUTWARD_IO, OUTWARD_PATH_METHODS, OutsideEffect, PLACE_MACROS, Sign, is_outward,
    outward_modules,
};
use super::vocabulary::is_standard_macro;

/// A glob import that the kept code sees.
struct Glob<'a> {
    item: &'a Item,
    path: &'a [String],
    targets: Vec<Target>,
}

impl<'a> Selection<'a> {
    /// What is sure comes before what is only in doubt.
    pub(super) fn outside_effect(&self) -> Option<OutsideEffect> {
        let (items, globs) = (self.code_items(), self.globs());
        let mut code: Vec<(&File, usize)> = Vec::new();
        for item in items.iter().map(|&id| &*self.tree.items[id]) {
            let words = words(&item.file, item.shape.range.start..item.own_end());
            code.extend(words.into_iter().map(|at| (&*item.file, at)));
        }
        let globbed = || globs.iter().flat_map(|it| &it.targets);
        let has_paths = (self.uses.exits.iter().map(|it| &it.target).chain(globbed()))
            .any(|it| matches!(it, Target::Standard(path) if path.first().is_some_and(|it| it == "path")));
        let has_standard_glob = globbed().any(|it| matches!(it, Target::Standard(_)));
        let in_word =
            |&(file, at): &(&File, usize)| Some(self.word_sign(file, at, has_paths)?.at(file, at));
        (self.uses.exits.iter().find_map(|exit| self.exit_effect(exit)))
            .or_else(|| code.iter().find_map(in_word))
            .or_else(|| items.iter().find_map(|&id| self.attribute_effect(id)))
            .or_else(|| globs.iter().find_map(|glob| self.glob_effect(glob)))
            .or_else(|| self.unseen_effect(&code, has_standard_glob))
    }

    /// The root, and then the other kept items by their place, which no order of reading changes.
    pub(super) fn code_items(&self) -> Vec<ItemId> {
        let items = &self.tree.items;
        let is_code = |&id: &ItemId| match items[id].kind {
            Kind::Import(_) | Kind::ExternCrate(_) => false,
            Kind::Scope(scope) => self.tree.scopes[scope].container.is_none(),
            _ => true,
        };
        let mut ids: Vec<_> = self.kept.iter().copied().filter(is_code).collect();
        ids.sort_by_cached_key(|&id| {
            let path = items[id].file.path.as_deref().map(|it| it.as_os_str());
            let is_elsewhere =
                path != items[self.root].file.path.as_deref().map(|it| it.as_os_str());
            (id != self.root, is_elsewhere, path, items[id].shape.head)
        });
        ids
    }

    fn globs(&self) -> Vec<Glob<'a>> {
        let tree = self.tree;
        let scopes = self.uses.visible.union(&self.uses.searched);
        let ids = scopes.flat_map(|&scope| &tree.scopes[scope].wildcards);
        let globs = ids.filter(|&&id| !tree.is_removed(id)).filter_map(|&id| {
            let item = &*tree.items[id];
            let Kind::Import(Import { path, .. }) = &item.kind else { return None };
            Some(Glob { item, path, targets: Resolver::new(tree).item(id) })
        });
        globs.collect()
    }

    fn exit_effect(&self, exit: &Exit<'_>) -> Option<OutsideEffect> {
        let may_go_on =
            exit.is_import || self.uses.joins_arguments || !self.uses.path_endings.is_empty();
        let sign = match &exit.target {
            Target::Standard(path) if is_outward(path) => Sign::Standard(path.clone()),
            Target::Standard(path) if may_go_on => Sign::Standard(self.outward_under(path)?),
            other => Sign::Crate(other.other_crate()?.to_owned()),
        };
        Some(match exit.place {
            Some((file, at)) => sign.at(file, at),
            None => OutsideEffect { sign, position: None },
        })
    }

    /// What the words of the kept code could name, if they were joined to this standard path.
    fn outward_under(&self, path: &[String]) -> Option<Vec<String>> {
        let is_used = |name: &&str| self.uses.words.contains(name);
        let in_io =
            || Some(vec!["io".to_owned(), OUTWARD_IO.iter().copied().find(is_used)?.into()]);
        match path {
            [] => outward_modules().find(is_used).map(|it| vec![it.to_owned()]).or_else(in_io),
            [module] if module == "io" => in_io(),
            [module] => outward_modules().any(|it| it == module).then(|| path.to_vec()),
            _ => is_outward(path).then(|| path.to_vec()),
        }
    }

    fn word_sign(&self, file: &File, at: usize, has_paths: bool) -> Option<Sign> {
        let (word, uses) = (file.token(at), &self.uses);
        let standard = |path: [&str; 3]| Some(Sign::Standard(path.map(str::to_owned).into()));
        match word.as_bytes() {
            b"unsafe" | b"extern" => Some(Sign::Keyword(word.to_owned())),
            b"to_socket_addrs" => standard(["net", "ToSocketAddrs", word]),
            b"mod" if file.is(at + 2, b';') && self.is_in_code(file, at) => Some(Sign::Unreadable),
            _ if is_macro_call(file, at) => {
                let is_known = is_standard_macro(word)
                    || PLACE_MACROS.contains(&word)
                    || is_own_call(file, at)
                    || uses.inner_macros.contains(word)
                    || !uses.outside_macros.contains(word);
                (!is_known).then(|| Sign::Macro(word.to_owned()))
            }
            _ if has_paths
                && matches!(file.token(at.wrapping_sub(1)), "." | ":")
                && OUTWARD_PATH_METHODS.contains(&word) =>
            {
                standard(["path", "Path", word])
            }
            _ => None,
        }
    }

    /// Whether the `mod` at `at` is inside a function or a macro, where the tree does not have it.
    fn is_in_code(&self, file: &File, at: usize) -> bool {
        let is_it = |item: &Item| item.shape.keyword == at && std::ptr::eq(&*item.file, file);
        !self.kept.iter().any(|&id| is_it(&self.tree.items[id]))
    }

    fn attribute_effect(&self, id: ItemId) -> Option<OutsideEffect> {
        let item = &self.tree.items[id];
        // What clap's `Parser` derives reads the command line, and may end the process.
        let may_act =
            |it: &ForeignAttribute| it.effect != Effect::Implements || it.path.ends_with("Parser");
        let all = foreign_attributes(self.tree, id, item.shape.range.start..item.own_end());
        let found = all.into_iter().find(may_act)?;
        Some(Sign::Attribute(found.path).at(&item.file, found.at))
    }

    fn glob_effect(&self, Glob { item, path, targets }: &Glob<'_>) -> Option<OutsideEffect> {
        let is_in_doubt = |target: &Target| match target {
            Target::Standard(path) => path.is_empty() || self.outward_under(path).is_some(),
            _ => target.other_crate().is_some(),
        };
        (targets.iter().any(is_in_doubt))
            .then(|| Sign::Glob(path.join("::")).at(&item.file, item.shape.keyword))
    }
}
