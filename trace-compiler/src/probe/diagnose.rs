//! Makes sense of the errors of a probe that does not compile.
//!
//! Some come from what the probe tried on its own account, and are mended. Errors in traces are
//! reported from here, as rustc sees that code nowhere else. The rest are left to rustc, which will
//! find them in the expansion and word them better.

use std::collections::BTreeSet;

use proc_macro2::Span;
use trace_runtime::replay::wording::USE_TEST_MODE;

use super::Failure;
use super::compile::Diagnostic;
use super::draft::{Draft, Spot};
use crate::emit::harness::{Mark, Readouts};
use crate::errors::{Errors, list, nearest};
use crate::probe::slice::{Assembly, Cut, Cuts, Selection};
use crate::resolve::program::Program;
use crate::syntax::tokens::{Extent, name_of};

const GONE: [&str; 2] = ["E0381", "E0382"];
const BORROWED: [&str; 9] =
    ["E0499", "E0502", "E0503", "E0505", "E0506", "E0515", "E0597", "E0713", "E0716"];

pub struct Diagnosis<'a> {
    pub draft: &'a Draft,
    pub assembly: &'a Assembly,
    pub selection: &'a Selection<'a>,
    pub diagnostics: Vec<Diagnostic>,
}

impl Diagnosis<'_> {
    fn spots(&self, error: &Diagnostic) -> Vec<Spot<'_>> {
        error.spans.iter().filter_map(|bytes| self.draft.spot(self.assembly, bytes.start)).collect()
    }

    /// Takes back the looks and questions that rustc refuses. Says whether there were any.
    pub fn retract(&self, readouts: &mut Readouts<'_>) -> bool {
        let mut is_changed = false;
        for error in &self.diagnostics {
            let (is_gone, is_borrowed) =
                (GONE.contains(&&*error.code), BORROWED.contains(&&*error.code));
            let mut spots = self.spots(error);
            spots.truncate(if is_borrowed { usize::MAX } else { 1 });
            let is_only_shown =
                |spot: &Spot<'_>| !spot.marks.iter().any(|it| matches!(it, Mark::Comparison(_)));
            let marks = spots.iter().flat_map(|spot| {
                let is_optional = move |mark: &Mark| match mark {
                    Mark::Readout(_) => is_gone || is_borrowed || is_only_shown(spot),
                    Mark::Survey(..) => is_gone || is_borrowed,
                    _ => false,
                };
                spot.marks.iter().copied().filter(is_optional)
            });
            let marks: Vec<Mark> = marks.collect();
            // Of two looks that clash, the one at a reference that is no longer needed goes.
            let is_spent =
                |mark: &&Mark| matches!(mark, Mark::Readout(it) if readouts.is_spent(*it));
            let is_primary = spots
                .first()
                .is_some_and(|spot| marks.first().is_some_and(|it| spot.marks.contains(it)));
            let holder = marks.iter().skip(usize::from(is_primary)).find(is_spent);
            match holder.or(marks.first()) {
                Some(&Mark::Readout(readout)) if is_gone || holder.is_some() => {
                    readouts.hide_onward(readout)
                }
                Some(&Mark::Readout(readout)) => readouts.hide(readout),
                Some(&Mark::Survey(node, predicate)) => readouts.do_not_ask(node, predicate),
                _ => continue,
            }
            is_changed = true;
        }
        is_changed
    }

    /// The cuts to add, so that the rest of the crate compiles.
    pub fn cuts(&self) -> Cuts {
        let (tree, mut cuts) = (self.selection.tree, Cuts::new());
        for spot in self.diagnostics.iter().filter_map(|error| self.spots(error).into_iter().next())
        {
            let (id, at) = (spot.origin.item, spot.origin.token());
            let item = &tree.items[id];
            if self.draft.is_essential(tree, id) || item.keyword() == "mod" {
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

    pub fn report(&self, readouts: &Readouts<'_>) -> Failure {
        let (program, mut all) = (readouts.program, Errors::default());
        let errors = &mut all;
        let (mut seen, mut names) = (BTreeSet::new(), Vec::new());
        let mut unexplained = None;
        // An item with an error of its own is missing, which may be all that is wrong with a trace.
        let is_maimed = self.selection.cuts.values().any(|cut| cut.is_whole && cut.needs.is_none());
        for error in &self.diagnostics {
            let Some(spot) = self.spots(error).into_iter().next() else { continue };
            let last = self.draft.spot(self.assembly, error.spans[0].end.saturating_sub(1));
            let first = spot.span.unwrap_or(Span::call_site());
            let (word, mark) = (spot.word(), spot.marks.first());
            let is_unresolved = error.message.contains("find")
                || error.message.contains("resolve")
                || error.code == "E0599";
            let blame = self
                .selection
                .blame(spot.origin.item, spot.origin.token())
                .filter(|_| is_unresolved);
            let is_variable = program.variables.iter().any(|it| name_of(&it.name) == word);
            let is_in_trace =
                spot.marks.iter().any(|it| matches!(it, Mark::Trace | Mark::Comparison(_)));

            if let Some(Some(name)) = &blame {
                if seen.insert(name.clone()) {
                    let subject =
                        if word == name { "this code".to_owned() } else { format!("`{word}`") };
                    errors.add(first, format!("{subject} needs the crate `{name}`"), USE_TEST_MODE);
                }
            } else if let Some(&Mark::Predicate(id)) = mark
                && is_variable
                && ["E0594", "E0596", "E0507"].contains(&&*error.code)
            {
                if seen.insert(format!("{id} {word}")) {
                    let subject = match program.predicates[id].kind {
                        crate::resolve::program::Kind::Declared(declaration) => {
                            format!("the predicate `{}`", declaration.name)
                        }
                        _ => "this condition".to_owned(),
                    };
                    errors.add(
                        first,
                        format!("{subject} changes the variable `{word}`"),
                        "a predicate only asks; make the change in an operation",
                    );
                }
            } else if is_in_trace && blame.is_none() && !is_maimed {
                if let Some((key, at, message, help)) =
                    in_trace(program, error, &spot, last.and_then(|it| it.span))
                    && seen.insert(key)
                {
                    errors.add(at, message, help);
                }
            } else if let Some((message, help)) = misused_name(program, word)
                .filter(|_| error.code == "E0425" || error.code == "E0423")
            {
                if seen.insert(word.to_owned()) {
                    errors.add(first, message, help);
                    names.push(word.to_owned());
                }
            } else if let [name, ..] = &self.selection.foreign_globs(spot.origin.item)[..]
                && error.code != "E0599"
                && is_unresolved
            {
                if seen.insert(name.clone()) {
                    errors.add(
                        first,
                        format!(
                            "`{word}` is not in this crate, so it seems to need the crate `{name}`"
                        ),
                        USE_TEST_MODE,
                    );
                }
            } else {
                unexplained.get_or_insert(error.message.clone());
            }
        }
        if !errors.is_empty() {
            return Failure::Reported(all, names);
        }
        match Failure::unexplained(&unexplained.unwrap_or_default(), &self.selection.suspects()) {
            Failure::Unexplained(why, _) => {
                Failure::Unexplained(why, self.diagnostics.iter().any(|it| it.code == "E0381"))
            }
            other => other,
        }
    }
}

impl Failure {
    pub fn unexplained(why: &str, suspects: &BTreeSet<String>) -> Self {
        Failure::Unexplained(
            match suspects.is_empty() {
                true => format!(
                    "{why}\nhelp: write `#[from_traces(check = \"test\")]` to check the traces under `cargo test`"
                ),
                false => format!(
                    "{why}\nthis may need the crate {}\nhelp: {USE_TEST_MODE}",
                    list(suspects, "or")
                ),
            },
            false,
        )
    }
}

/// An error in set-up, a call or a cell, after a key that is equal for errors with one cause.
fn in_trace(
    program: &Program<'_>,
    error: &Diagnostic,
    spot: &Spot<'_>,
    last: Option<Span>,
) -> Option<(String, Extent, String, String)> {
    let first = spot.span?;
    let mut at = Extent { first, last: last.unwrap_or(first) };
    let message = error.message.replace("__traced_", "");
    let comparison = spot.marks.iter().find_map(|mark| match mark {
        Mark::Comparison(place) => Some(place.map(|place| &program.places[place].column)),
        _ => None,
    });
    let Some(column) = comparison else {
        return Some((
            message.clone(),
            at,
            message,
            "a trace's set-up and call are ordinary Rust".to_owned(),
        ));
    };
    let subject = column.map_or("the result".to_owned(), |column| format!("`{}`", column.text));
    if error.code == "E0369" || message.contains("`Debug`") {
        let mut columns = program.flow.runs.iter().flat_map(|run| &run.trace.columns);
        let named = column.and_then(|column| columns.find(|it| it.text == column.text));
        let at = named.map_or(first, |column| column.variable.span());
        let is_untyped =
            |name| program.variables.iter().any(|it| it.name == name && it.ty.is_none());
        let help = match named.is_some_and(|column| is_untyped(column.variable.to_string())) {
            true => {
                "a column needs `PartialEq` and `Debug`; if its type is generic, write that type in its `let`"
            }
            false => {
                "a column and the result need `PartialEq` and `Debug`; derive them, or check a field instead"
            }
        };
        return Some((
            subject.clone(),
            at.into(),
            format!("{subject} cannot be checked: {message}"),
            help.to_owned(),
        ));
    }
    if spot.word().starts_with("__") || spot.word().is_empty() {
        at = first.into();
    }
    let help = match &*error.code {
        "E0282" | "E0283" | "E0790" => format!("`==` lets the two sides differ in type, so that of {subject} is no hint; write `\"a\"` or `String::from(\"a\")`, say, for `\"a\".into()`"),
        "E0425" => "a cell sees the trace's set-up and the items around the function, but not the variables".to_owned(),
        _ => format!("this is compared with {subject} by `==`"),
    };
    Some((format!("{subject} {message}"), at, message, help))
}

/// For a name that rustc cannot find, what it may have been meant for.
fn misused_name(program: &Program<'_>, word: &str) -> Option<(String, String)> {
    let names = |all: &[crate::syntax::Declaration]| {
        all.iter().map(|it| name_of(&it.name)).collect::<Vec<_>>()
    };
    let (operations, predicates) =
        (names(&program.source.operations), names(&program.source.predicates));
    if operations.iter().any(|it| it == word) {
        let help =
            "only guards and rows name operations; put shared code into an ordinary function";
        return Some((
            format!("`{word}` is an operation, which cannot be called"),
            help.to_owned(),
        ));
    }
    let meant = nearest(word, &predicates.iter().map(String::as_str).collect::<Vec<_>>())?;
    Some(match meant == word {
        true => (
            format!("the predicate `{word}` is called as `{word}()`, with no arguments"),
            format!("write `{word}()`; the variables are in scope in its body"),
        ),
        false => (format!("there is no predicate `{word}`"), format!("did you mean `{meant}()`?")),
    })
}
