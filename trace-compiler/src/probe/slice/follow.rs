//! Reads a kept item, and keeps what it names.

use std::ops::Range;

use super::imports::{Import, imports, is_later_segment, is_macro_call, path_around, path_at};
use super::item::{Contents, Item, ItemId, Kind, ScopeId};
use super::lex::{self, File};
use super::macros::Expansion;
use super::memo::Target;
use super::resolve::Resolver;
use super::running::{arguments_of_attribute, is_mere_name, operations};
use super::selection::{Purpose, Selection};
use super::split::{attribute_at, attributes, impl_subject};
use super::vocabulary::{OWN_MACROS, PRELUDE, is_keyword, is_reserved, is_standard_macro};
use crate::syntax::tokens::captures;

/// Code that is being read, and what decides the meaning of its names.
struct Code<'a> {
    file: &'a File,
    scope: ScopeId,
    /// The modules that a `use` inside it brings into scope, by name or as a glob.
    modules: Vec<(Option<String>, ScopeId)>,
    /// Whether it has a module in it, where `super` means `self`.
    has_module: bool,
    /// The names of its operations and predicates, for [`Purpose::Reach`].
    operations: Vec<&'a str>,
}

impl<'a> Selection<'a> {
    pub(super) fn read(&mut self, id: ItemId) {
        let item = &*self.tree.items[id];
        let file = &*item.file;
        if let Some(group) = self.tree.traced_attribute(id) {
            for option in file.commas(file.inside(path_at(file, group + 1).1)) {
                // A comma may also be part of a value, as in a closure.
                let is_named = option.len() == 1 || file.is(option.start + 1, b'=');
                let start = option.start + if is_named { 2 } else { 0 };
                self.read_tokens(file, start..option.end, item.scope);
            }
            self.keep_contents(id);
        } else if self.purpose == Purpose::Reach {
            for group in attributes(file, item.shape.range.start..item.shape.head) {
                self.read_attribute(file, group, item.scope);
            }
        }
        let end = match (&item.kind, item.shape.body) {
            (Kind::Scope(_) | Kind::Import(_) | Kind::ExternCrate(_), _) => return,
            (_, Some(body)) if self.cuts.contains_key(&id) => body,
            _ => item.own_end(),
        };
        self.see(item.scope);
        self.read_tokens(file, item.shape.head..end, item.scope);
        let is_inherent =
            matches!(item.kind, Kind::Impl) && impl_subject(file, &item.shape).1.is_none();
        for &member in &item.members {
            if !is_inherent || self.tree.items[member].name.is_empty() {
                self.keep(member);
            }
        }
    }

    fn read_attribute(&mut self, file: &'a File, group: usize, scope: ScopeId) {
        for arguments in arguments_of_attribute(file, group) {
            self.read_tokens(file, arguments, scope);
        }
    }

    /// Keeps all that is in a traced module, whose parts do not name each other.
    fn keep_contents(&mut self, id: ItemId) {
        let tree = self.tree;
        let Kind::Scope(scope) = tree.items[id].kind else { return };
        for &inner in &tree.scopes[scope].items {
            if !matches!(tree.items[inner].kind, Kind::Import(_) | Kind::Scope(_)) {
                self.keep(inner);
                tree.items[inner].members.iter().for_each(|&member| self.keep(member));
            }
        }
    }

    /// Notes that the kept code sees the traits of `scope`.
    pub(super) fn see(&mut self, scope: ScopeId) {
        if self.tree.scopes[scope].contents != Contents::Read {
            self.uses.unread.insert(scope);
        }
        if self.uses.visible.insert(scope)
            && let Some(outer) = self.tree.outside_block(scope)
        {
            self.see(outer);
        }
    }

    fn read_tokens(&mut self, file: &'a File, range: Range<usize>, scope: ScopeId) {
        let is_reach = self.purpose == Purpose::Reach;
        let operations = if is_reach { operations(file, range.clone()) } else { Vec::new() };
        let mut code = Code { file, scope, modules: Vec::new(), has_module: false, operations };
        self.read_declarations(&mut code, range.clone());
        let (mut at, mut end_of_arguments) = (range.start, 0);
        while at < range.end {
            match file.kind(at) {
                lex::Kind::Word => {
                    let word = file.word(at);
                    let is_argument = at < end_of_arguments;
                    self.read_word(&code, at, is_argument);
                    if is_argument {
                        self.uses.arguments.insert(word);
                        self.read_macros_named(word, scope);
                    }
                    if is_macro_call(file, at) && self.read_call(&code, at) {
                        end_of_arguments = end_of_arguments.max(file.skip(at + 2));
                    }
                }
                lex::Kind::Literal if file.token(at).ends_with(['"', '#']) => {
                    for name in captures(file.token(at)) {
                        let literal = file.token(at);
                        let text = literal.matches(&name).next().unwrap_or(literal);
                        let targets = self.follow_in(&code, &[name], text);
                        self.note_exits(&targets, Some((file, at)), false);
                    }
                }
                lex::Kind::Punct(b'$') => self.read_metavariable(file, at),
                lex::Kind::Punct(b'#') if is_reach => {
                    if let Some(group) = attribute_at(file, at) {
                        self.read_attribute(file, group, scope);
                        at = file.skip(group) - 1;
                    }
                }
                lex::Kind::Punct(b'#') => {
                    let is_doc = |group: &usize| file.word(group + 1) == "doc";
                    at = attribute_at(file, at).filter(is_doc).map_or(at, |it| file.skip(it) - 1);
                }
                _ => {}
            }
            at += 1;
        }
    }

    /// Notes what `range` declares. Its `use`s count in any order, and may build on each other.
    fn read_declarations(&mut self, code: &mut Code<'a>, range: Range<usize>) {
        let (file, mut all) = (code.file, Vec::new());
        for at in range {
            match file.bytes_of(at) {
                b"use" => all.extend(imports(file, at + 1).into_iter().map(|it| (it, at + 1))),
                b"macro_rules" => _ = self.uses.inner_macros.insert(file.word(at + 2)),
                b"mod" => code.has_module = true,
                _ => {}
            }
        }
        let mut known = usize::MAX;
        while std::mem::replace(&mut known, code.modules.len()) != code.modules.len() {
            for (import, at) in &all {
                let Import { path, name } = import;
                let mut resolver = Resolver::new(self.tree);
                let mut targets = resolver.import(code.scope, import);
                self.note(resolver, &targets, code.scope, file.token(*at));
                targets.extend(self.follow_in(code, path, file.token(*at)));
                self.note_exits(&targets, Some((file, *at)), true);
                for target in targets {
                    let Target::Scope(module) = target else { continue };
                    if name.is_none() {
                        self.see(module);
                    }
                    if !code.modules.contains(&(name.clone(), module)) {
                        code.modules.push((name.clone(), module));
                    }
                }
            }
        }
    }

    fn read_word(&mut self, code: &Code<'a>, at: usize, is_argument: bool) {
        let (file, word) = (code.file, code.file.word(at));
        if self.purpose == Purpose::Reach && is_mere_name(file, at, &code.operations) {
            return;
        }
        self.uses.words.insert(word);
        let follows_colons = at >= 2 && file.is_path_separator(at - 2);
        let follows_dot = at >= 2 && file.is(at - 1, b'.') && !file.is(at - 2, b'.');
        let is_method = match follows_dot {
            true => is_argument || file.is(at + 1, b'(') || file.is_path_separator(at + 1),
            false => follows_colons && may_be_member(file, at),
        };
        if is_method {
            self.uses.methods.insert(word);
        }
        if follows_dot || is_later_segment(file, at) || is_keyword(file.token(at)) {
            return;
        }
        let mut end = at + 1;
        while is_later_segment(file, end + 2) && file.kind(end + 2) == lex::Kind::Word {
            end += 3;
        }
        let start = if follows_colons { at - 2 } else { at };
        let text = file.slice(start..end);
        let is_plain = code.modules.is_empty() && !code.has_module;
        if !is_plain || self.uses.followed.insert_for(code.scope, text) {
            let targets = self.follow_in(code, &path_at(file, start).0, text);
            self.note_exits(&targets, Some((file, at)), false);
            if targets.is_empty() {
                self.uses.unresolved.insert(word);
            }
        }
    }

    /// Says whether the call at `at` may be of a macro of the crate.
    fn read_call(&mut self, code: &Code<'a>, at: usize) -> bool {
        let (file, name) = (code.file, code.file.word(at));
        let mut is_own = self.read_macros_named(name, code.scope);
        if !is_own && !self.tree.macros.is_empty() {
            // It may have been imported under another name.
            let path = path_around(file, at);
            for target in Resolver::new(self.tree).path(code.scope, &path) {
                if let Target::Item(id) = target
                    && let Item { kind: Kind::MacroRules, name, .. } = &*self.tree.items[id]
                {
                    is_own |= self.read_macros_named(name, code.scope);
                }
            }
        }
        let is_known = is_standard_macro(name) || OWN_MACROS.contains(&name);
        if !is_own
            && !file.is(at.wrapping_sub(1), b'$')
            && self.uses.outside_macros.insert(name)
            && !is_known
        {
            self.keep_writers_of_macro(name);
        }
        if matches!(name, "write" | "writeln") {
            self.uses.methods.insert("write_fmt");
        }
        is_own || !is_known
    }

    /// A macro that a macro writes is in scope after that call, in other modules too.
    fn keep_writers_of_macro(&mut self, name: &str) {
        let tree = self.tree;
        for &id in tree.scopes.iter().flat_map(|scope| &scope.wildcards) {
            if matches!(tree.items[id].kind, Kind::Opaque)
                && tree.declarable(id).seen.contains(name)
                && Expansion::of(tree, id).mentions("macro_rules")
            {
                self.keep(id);
            }
        }
    }

    /// Says whether the crate has such a macro. Its names mean what they do where it is called.
    fn read_macros_named(&mut self, name: &str, scope: ScopeId) -> bool {
        let tree = self.tree;
        let Some(all) = tree.macros.get(name) else { return false };
        for &id in all {
            let Item { file, shape, .. } = &*tree.items[id];
            self.keep(id);
            if self.uses.expanded.insert((scope, id)) {
                self.read_tokens(file, shape.keyword + 3..shape.range.end, scope);
            }
        }
        true
    }

    fn read_metavariable(&mut self, file: &'a File, at: usize) {
        if file.token(at + 1) == "crate" || at < 2 {
            return;
        }
        let mut next = file.skip(at + 1);
        let is_repeated_segment = file.is(at + 1, b'(') && file.is_path_separator(at + 2);
        self.uses.joins_arguments |= is_repeated_segment
            || file.is_path_separator(at - 2)
            || file.is(at - 1, b'.') && !file.is(at - 2, b'.')
            || file.token(at - 1) == "use";
        while file.is_path_separator(next) && file.kind(next + 2) == lex::Kind::Word {
            self.uses.path_endings.insert(file.word(next + 2));
            next += 3;
        }
    }

    fn follow_in(&mut self, code: &Code<'a>, path: &[String], text: &'a str) -> Vec<Target> {
        let mut targets = self.follow(code.scope, path, text);
        let Some((first, rest)) = path.split_first() else { return targets };
        if code.has_module && first == "super" {
            targets.extend(self.follow(code.scope, rest, text));
        }
        for (name, module) in &code.modules {
            match name {
                Some(name) if name == first => targets.extend(self.follow(*module, rest, text)),
                Some(_) => {}
                None => targets.extend(self.follow(*module, path, text)),
            }
        }
        targets
    }

    /// Keeps what `path` may name. It is written as `text`.
    pub(super) fn follow(&mut self, scope: ScopeId, path: &[String], text: &'a str) -> Vec<Target> {
        let mut resolver = Resolver::new(self.tree);
        let targets = resolver.path(scope, path);
        self.note(resolver, &targets, scope, text);
        targets
    }

    fn note(&mut self, resolver: Resolver<'_>, targets: &[Target], scope: ScopeId, text: &'a str) {
        let (tree, is_reach) = (self.tree, self.purpose == Purpose::Reach);
        // A macro of another crate that is given `u32` is not taken to declare it.
        let is_far_fetched = |id: ItemId| {
            is_reach
                && matches!(tree.items[id].kind, Kind::Opaque)
                && (PRELUDE.contains(&text) || is_reserved(text))
                && !tree.declarable(id).seen.contains(text)
        };
        resolver.trail.into_iter().filter(|&id| !is_far_fetched(id)).for_each(|id| self.keep(id));
        self.uses.searched.extend(resolver.searched);
        for target in targets {
            match target {
                Target::Foreign(_) => _ = self.uses.foreign.insert((scope, text)),
                Target::Unread(module) => _ = self.uses.unread.insert(*module),
                Target::Item(id) if matches!(self.tree.items[*id].kind, Kind::Opaque) => {
                    let segments = text.split(':').map(str::trim);
                    let types = segments.filter(|it| it.starts_with(char::is_uppercase));
                    types.for_each(|name| _ = self.uses.names_from_macros.insert(name));
                }
                _ => {}
            }
        }
    }
}

/// Whether the word at `at`, which follows `::`, may be a function or a constant of a trait.
fn may_be_member(file: &File, at: usize) -> bool {
    let word = file.word(at);
    let is_type_or_variant =
        word.starts_with(char::is_uppercase) && word.contains(char::is_lowercase);
    let is_prefix = file.is_path_separator(at + 1) && file.kind(at + 3) == lex::Kind::Word;
    !is_type_or_variant && !is_prefix
}
