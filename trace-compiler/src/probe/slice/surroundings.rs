//! Finds the annotated item in the crate, reading no more of that than a question needs.

use std::cell::RefCell;
use std::rc::Rc;

use syn::ItemImpl;

use super::attributes::is_traced_attribute;
use super::cuts::Cuts;
use super::doctest;
use super::item::{Contents, ScopeId};
use super::lex::File;
use super::load::read;
use super::locate::Site;
use super::position::{Position, Whereabouts};
use super::reached::{Depth, Reached};
use super::selection::Selection;
use super::signs::Sign;
use super::tree::SourceTree;
use crate::invocation::invocation;

/// To read all of a larger crate would take more time than a slice of it could save.
const MAX_CRATE_BYTES: usize = 300_000;

/// How much source is read in all to learn what the imports around programs are.
const MAX_IMPORTED_BYTES: usize = 150_000;

/// As much of a crate as has been read.
pub(super) struct Crate {
    tree: SourceTree,
    is_complete: bool,
    imported_bytes: usize,
}

thread_local! {
    /// The crate that is being compiled. No file is read twice for the expansions in it.
    static COMPILED: RefCell<Crate> =
        RefCell::new(Crate::new(invocation().root.as_deref().and_then(read).as_ref()));
}

/// What following the names of an item's own source comes to.
enum Closure {
    /// It depends on no `impl` of the crate. This tree has only what it needs.
    Closed(SourceTree, Site),
    /// It is exact if all the `impl`s of the crate can be seen.
    NeedsImpls,
    InDoubt,
}

/// The header of the `impl` around the annotated item. A trait stands for an `impl` for all its types.
pub fn owner(whereabouts: &Whereabouts) -> Option<ItemImpl> {
    let header = |(tree, site): (SourceTree, Site)| tree.owner_header(&site);
    let in_own_file = whereabouts.attribute.as_ref().and_then(|attribute| {
        let in_crate = COMPILED.with_borrow_mut(|it| it.locate(attribute, whereabouts));
        in_crate
            .or_else(|| Crate::new(Some(&read(&attribute.path)?)).locate(attribute, whereabouts))
    });
    match in_own_file.filter(|(_, site)| site.item.is_some()) {
        Some(found) => header(found),
        None => header(SourceTree::around(whereabouts)),
    }
}

/// Whether a slice for the annotated item surely means what the real crate means.
pub fn is_exact(whereabouts: &Whereabouts) -> bool {
    search(whereabouts, &|source, attribute| source.is_exact(attribute, whereabouts)) == Some(true)
}

/// `None` if the item's source is not found.
pub(super) fn reached(whereabouts: &Whereabouts, depth: Depth) -> Option<Reached> {
    search(whereabouts, &|source, attribute| source.reached(attribute, whereabouts, depth))
}

impl SourceTree {
    /// The crate with the annotated item's site in it, or an empty crate where there is no source.
    pub fn around(whereabouts: &Whereabouts) -> (SourceTree, Site) {
        let around = |source: &mut Crate, attribute: &Position| {
            if let Some(Closure::Closed(tree, site)) = source.closure(attribute, whereabouts) {
                return Some((tree, site));
            }
            source.complete(usize::MAX);
            source.locate(attribute, whereabouts)
        };
        search(whereabouts, &around).unwrap_or_else(|| (SourceTree::empty(), Site::default()))
    }
}

/// The first answer about the item's attribute: in the crate's files, or else in a doctest.
fn search<T>(
    whereabouts: &Whereabouts,
    ask: &dyn Fn(&mut Crate, &Position) -> Option<T>,
) -> Option<T> {
    let in_doctest = |file: Rc<File>| {
        let is_name =
            |&at: &usize| file.token(at) == "fn" && file.token(at + 1) == whereabouts.name;
        let name = (0..file.tokens.len()).find(is_name)?;
        let group = (0..name).rfind(|&at| file.is(at, b'[') && is_traced_attribute(&file, at))?;
        ask(&mut Crate::new(Some(&file)), &Position::at(&file, file.tokens[group].start)?)
    };
    let attribute = whereabouts.attribute.as_ref();
    let in_crate = attribute.and_then(|at| COMPILED.with_borrow_mut(|source| ask(source, at)));
    in_crate.or_else(|| doctest::blocks().into_iter().find_map(in_doctest))
}

impl Crate {
    pub(super) fn new(root: Option<&Rc<File>>) -> Self {
        let tree = root.map_or_else(SourceTree::empty, SourceTree::with_root);
        Crate { tree, is_complete: false, imported_bytes: 0 }
    }

    /// Reads all of it, unless it has more than `max_bytes`.
    fn complete(&mut self, max_bytes: usize) -> bool {
        if !self.is_complete && self.tree.read_modules(max_bytes) {
            self.tree.expose_nested_impls();
            self.is_complete = true;
        }
        self.is_complete
    }

    fn locate(&mut self, at: &Position, whereabouts: &Whereabouts) -> Option<(SourceTree, Site)> {
        self.tree.read_towards(&at.path);
        let mut tree = self.tree.clone();
        tree.locate(at, whereabouts).map(|site| (tree, site))
    }

    /// `None` if the item is not found.
    fn closure(&mut self, attribute: &Position, whereabouts: &Whereabouts) -> Option<Closure> {
        loop {
            let (mut tree, site) = self.locate(attribute, whereabouts)?;
            // A file that is two modules does not tell which of them is being expanded.
            let is_unique = tree.files_at(&attribute.path).len() == 1;
            let Some(root) = site.item.filter(|_| is_unique) else { return Some(Closure::InDoubt) };
            let selection = Selection::without_impls(&tree, root);
            if selection.uses.foreign.is_empty() && selection.depends_on_impls() {
                return Some(Closure::NeedsImpls);
            }
            if selection.is_code_in_doubt() || selection.are_scopes_in_doubt() {
                return Some(Closure::InDoubt);
            }
            if selection.uses.unread.is_empty() {
                let kept = selection.kept;
                tree.remove_all_but(&kept);
                return Some(Closure::Closed(tree, site));
            }
            for &module in &selection.uses.unread {
                // A module that is declared in a block of this copy is not in the shared tree.
                let contents = self.tree.scopes.get(module).map(|scope| &scope.contents);
                let Some(Contents::Unread(path)) = contents else { return Some(Closure::InDoubt) };
                let bytes = path.metadata().map_or(0, |it| it.len() as usize);
                if self.imported_bytes + bytes > MAX_IMPORTED_BYTES {
                    return Some(Closure::InDoubt);
                }
                self.imported_bytes += bytes;
                self.tree.read_module(module);
            }
        }
    }

    /// Reads a module once the code leads into it, and all of them only for `impl`s and macros.
    pub(super) fn reached(
        &mut self,
        attribute: &Position,
        whereabouts: &Whereabouts,
        depth: Depth,
    ) -> Option<Reached> {
        loop {
            let found = self.locate(attribute, whereabouts);
            let Some((mut tree, site)) = found else {
                (!self.is_complete).then(|| self.complete(usize::MAX))?;
                continue;
            };
            let root = site.item.or(site.call)?;
            // A file that is two modules does not tell which of them is being expanded.
            (tree.files_at(&attribute.path).len() == 1).then_some(())?;
            if depth == Depth::FirstEffectWithoutTests {
                tree.remove_tests();
                (!tree.is_removed(root)).then_some(())?;
            }
            let mut selection = Selection::reached(&tree, root);
            if self.read_wanted(&selection) {
                continue;
            }
            let mut effect = selection.outside_effect();
            let may_be_own = effect.as_ref().is_some_and(|it| {
                matches!(it.sign, Sign::Macro(_) | Sign::Unresolved(_) | Sign::Method { .. })
            });
            let is_settled = effect.is_some() && !may_be_own && depth != Depth::All;
            if !is_settled && (may_be_own || selection.depends_on_impls()) {
                if !self.is_complete {
                    self.complete(usize::MAX);
                    continue;
                }
                selection.close_over_impls();
                if self.read_wanted(&selection) {
                    continue;
                }
                effect = selection.outside_effect().or_else(|| selection.unread_impls());
            }
            let items = selection.code_items();
            return Some(Reached { tree, root, items, effect });
        }
    }

    /// Says whether there was a module to read that the selection leads into.
    fn read_wanted(&mut self, selection: &Selection<'_>) -> bool {
        let is_readable = |&module: &ScopeId| {
            self.tree
                .scopes
                .get(module)
                .is_some_and(|it| matches!(it.contents, Contents::Unread(_)))
        };
        let wanted: Vec<_> = selection.uses.unread.iter().copied().filter(is_readable).collect();
        wanted.iter().for_each(|&module| self.tree.read_module(module));
        !wanted.is_empty()
    }

    pub(super) fn is_exact(
        &mut self,
        attribute: &Position,
        whereabouts: &Whereabouts,
    ) -> Option<bool> {
        Some(match self.closure(attribute, whereabouts)? {
            Closure::Closed(..) => true,
            Closure::NeedsImpls => self.has_plain_impls(attribute, whereabouts),
            Closure::InDoubt => false,
        })
    }

    fn has_plain_impls(&mut self, attribute: &Position, whereabouts: &Whereabouts) -> bool {
        if self.tree.bytes > MAX_CRATE_BYTES || !self.complete(MAX_CRATE_BYTES) {
            return false;
        }
        let Some((tree, Site { item: Some(root), .. })) = self.locate(attribute, whereabouts)
        else {
            return false;
        };
        let selection = Selection::new(&tree, &Cuts::new(), root);
        tree.files_at(&attribute.path).len() == 1
            && !selection.is_code_in_doubt()
            && !selection.are_scopes_in_doubt()
            && !selection.are_impls_in_doubt()
    }
}
