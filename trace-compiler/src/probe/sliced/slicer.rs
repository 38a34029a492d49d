//! Sets a harness into the items that it reaches, and cuts out those that do not compile there.

use std::collections::BTreeSet;
use std::path::Path;
use std::rc::Rc;

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::build::{Build, FILE, SYMBOL};
use super::probe::{SlicedProbe, spot};
use crate::emit::{self, harness::Harness};
use crate::probe::compile::RustcError;
use crate::probe::context::ExpandCallee;
use crate::probe::diagnose::{Missing, PlacedError, Rejection};
use crate::probe::draft::{Draft, ENTRY};
use crate::probe::failure::Failure;
use crate::probe::print::Printed;
use crate::probe::slice::{
    Assembly, Cut, Cuts, ItemId, Origin, Selection, Site, SourceTree, Whereabouts, assemble,
};
use crate::syntax::Source;
use crate::syntax::tokens::name_of;

/// How often a slice is cut and compiled again before giving up.
const MAX_ATTEMPTS: usize = 50;

/// The errors for a name that is not there. That for a macro has no code.
const UNRESOLVED: [&str; 10] =
    ["", "E0405", "E0412", "E0422", "E0425", "E0432", "E0433", "E0531", "E0532", NO_METHOD];
const NO_METHOD: &str = "E0599";

/// The harness may be private or local, so `main` finds it through the linker.
const MAIN: &str = "
extern crate __from_traces;
#[global_allocator]
static __FROM_TRACES_ALLOCATOR: ::__from_traces::Bounded = ::__from_traces::Bounded;
fn main() {
    unsafe extern \"Rust\" {
        safe fn __from_traces_entry(run: ::__from_traces::replay::Replay);
    }
    ::__from_traces::main(\"slice\", |run| __from_traces_entry(run));
}
";

pub struct Slicer<'a> {
    whereabouts: &'a Whereabouts,
    expand_callee: ExpandCallee<'a>,
    tree: SourceTree,
    site: Site,
    cuts: Cuts,
    circular: Vec<String>,
}

impl<'a> Slicer<'a> {
    pub fn new(whereabouts: &'a Whereabouts, expand_callee: ExpandCallee<'a>) -> Self {
        let (tree, site) = SourceTree::around(whereabouts);
        Slicer { whereabouts, expand_callee, tree, site, cuts: Cuts::new(), circular: Vec::new() }
    }

    pub fn build(
        &mut self,
        source: &Source,
        harness: &Harness<'_>,
    ) -> Result<Result<SlicedProbe, Rejection>, Failure> {
        let drafts = drafts(source, harness);
        let attribute = self.whereabouts.attribute.as_ref();
        let folder = attribute.and_then(|it| it.path.parent()).unwrap_or(Path::new(""));
        for _ in 0..MAX_ATTEMPTS {
            let mut tree = self.tree.clone();
            tree.replace(&self.site, &drafts[0].printed.file, Some(&drafts[1].printed.file));
            let Some(entry) = tree.items.iter().rposition(|item| item.name == ENTRY) else { break };
            let selection = Selection::new(&tree, &self.cuts, entry);
            let is_traced = |&id: &ItemId| {
                id < self.tree.items.len() && self.tree.traced_attribute(id).is_some()
            };
            let callees: Vec<_> = selection.kept.iter().copied().filter(is_traced).collect();
            if !callees.is_empty() {
                callees.into_iter().for_each(|id| self.expand(id));
                self.cuts.clear();
                continue;
            }
            let assembly = assemble(&selection, MAIN, folder);
            let errors = match Build::new(&assembly.text)? {
                Ok(build) => {
                    return Ok(Ok(SlicedProbe {
                        inputs: build.inputs.clone(),
                        losses: selection.losses(),
                        suspects: if self.cuts.is_empty() {
                            BTreeSet::new()
                        } else {
                            selection.suspects()
                        },
                        circular: self.circular.clone(),
                        build,
                        drafts,
                        assembly,
                    }));
                }
                Err(errors) => errors,
            };
            let attempt =
                Attempt { source, drafts: &drafts, selection: &selection, assembly: &assembly };
            match attempt.cuts(&errors) {
                more if more.is_empty() => return Ok(Err(attempt.rejection(errors))),
                more => self.cuts.extend(more),
            }
        }
        Err(Failure::Uncompilable {
            cause: None,
            suspects: BTreeSet::new(),
            reads_unassigned: false,
        })
    }

    fn expand(&mut self, id: ItemId) {
        let (options, item, attribute) = self.tree.traced_source(id);
        let [options, item] = [options, item].map(|text| text.parse().unwrap_or_default());
        let callee = (self.expand_callee)(options, item, attribute);
        self.tree.replace(&self.tree.site_of(id), &Printed::new(callee.expansion).file, None);
        self.circular.extend(callee.circular);
    }
}

/// What takes the annotated item's place, and what goes beside it.
fn drafts(source: &Source, harness: &Harness<'_>) -> [Draft; 2] {
    let entry = harness.function(&format_ident!("{ENTRY}"));
    let entry = quote!(#[unsafe(export_name = #ENTRY)] #entry);
    let original = harness.stand_in(SYMBOL, &quote!(::__from_traces::machine), TokenStream::new());
    let parts = match source.module {
        Some(_) => [emit::item(source, original, entry), TokenStream::new()],
        None => [original, entry],
    };
    let marks = harness.take_marks();
    parts.map(|tokens| Draft::new(tokens, marks.clone()))
}

/// A slice that does not compile.
struct Attempt<'a> {
    source: &'a Source,
    drafts: &'a [Draft],
    selection: &'a Selection<'a>,
    assembly: &'a Assembly,
}

impl Attempt<'_> {
    fn origins(&self, error: &RustcError) -> Vec<Origin<'_>> {
        error
            .spans
            .iter()
            .filter_map(|span| self.assembly.origin(span.bytes_in(FILE)?.start))
            .collect()
    }

    /// The cuts to add, so that the rest of the slice compiles.
    fn cuts(&self, errors: &[RustcError]) -> Cuts {
        let (name, mut cuts) = (name_of(&self.source.function.sig.ident), Cuts::new());
        for origin in errors.iter().filter_map(|error| self.origins(error).into_iter().next()) {
            let (id, at) = (origin.item, origin.token());
            let item = &self.selection.tree.items[id];
            let is_essential = (item.name == ENTRY || item.name == name)
                && self.drafts.iter().any(|it| Rc::ptr_eq(&it.printed.file, &item.file));
            if is_essential || item.keyword() == "mod" {
                continue;
            }
            let known = self.selection.cuts.get(&id);
            let is_in_body =
                item.keyword() == "fn" && item.shape.body.is_some_and(|body| at >= body);
            let needs =
                self.selection.blame(id, at).flatten().or(known.and_then(|cut| cut.needs.clone()));
            let cut = cuts.entry(id).or_insert(Cut { is_whole: false, needs: None });
            cut.is_whole |= !is_in_body || known.is_some();
            cut.needs = cut.needs.take().or(needs);
        }
        cuts
    }

    fn rejection(&self, errors: Vec<RustcError>) -> Rejection {
        let errors = errors.into_iter().map(|error| {
            let origins = self.origins(&error);
            let end = error.spans.first().and_then(|span| span.bytes_in(FILE));
            let end = end.and_then(|bytes| self.assembly.origin(bytes.end.saturating_sub(1)));
            PlacedError {
                spots: origins.iter().map(|origin| spot(self.drafts, origin)).collect(),
                last: end.and_then(|origin| spot(self.drafts, &origin).span),
                missing: origins.first().and_then(|origin| self.missing(&error.code, origin)),
                error,
            }
        });
        Rejection {
            errors: errors.collect(),
            has_other_errors: self
                .selection
                .cuts
                .values()
                .any(|it| it.is_whole && it.needs.is_none()),
            suspects: self.selection.suspects(),
        }
    }

    fn missing(&self, code: &str, origin: &Origin<'_>) -> Option<Missing> {
        UNRESOLVED.contains(&code).then_some(())?;
        match self.selection.blame(origin.item, origin.token()) {
            Some(needs) => Some(needs.map_or(Missing::CutOut, Missing::Crate)),
            None if code == NO_METHOD => None,
            None => self
                .selection
                .foreign_globs(origin.item)
                .into_iter()
                .next()
                .map(Missing::PerhapsCrate),
        }
    }
}
