//! Makes sense of the errors of a harness that does not compile.
//!
//! Some come from what the harness tried on its own account, and are mended. Errors in traces are
//! reported from here, as rustc sees that code nowhere else. The rest are left to rustc, which will
//! find them in the expansion and word them better.

use std::collections::BTreeSet;

use proc_macro2::Span;

use super::compile::{RustcError, RustcSpan};
use super::draft::Spot;
use super::failure::{CellError, Failure, ProbeFault};
use crate::emit::{Readouts, harness::Mark};
use crate::resolve::program::Program;
use crate::syntax::Declaration;
use crate::syntax::spelling::nearest;
use crate::syntax::tokens::{Extent, name_of};

const UNASSIGNED: &str = "E0381";
const GONE: [&str; 2] = [UNASSIGNED, "E0382"];
const BORROWED: [&str; 9] =
    ["E0499", "E0502", "E0503", "E0505", "E0506", "E0515", "E0597", "E0713", "E0716"];
const CHANGED_IN_CLOSURE: [&str; 3] = ["E0594", "E0596", "E0507"];

/// Why rustc does not accept a harness.
pub struct Rejection {
    pub errors: Vec<PlacedError>,
    /// Whether something outside the harness is wrong too, which may be all that ails a trace.
    pub has_other_errors: bool,
    /// The crates that a slice may be lacking.
    pub suspects: BTreeSet<String>,
}

pub struct PlacedError {
    pub error: RustcError,
    /// Where each of its spans begins, the primary one first.
    pub spots: Vec<Spot>,
    /// Where the primary one ends.
    pub last: Option<Span>,
    pub missing: Option<Missing>,
}

/// Why a slice lacks the name that an error is about.
pub enum Missing {
    Crate(String),
    /// A glob may import it from this crate.
    PerhapsCrate(String),
    /// Its item does not compile.
    CutOut,
}

/// What two errors share if they are one mistake.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Mistake {
    Crate(String),
    Change(usize, String),
    Name(String),
    Reference,
    InCall(String),
    InCell(Option<usize>, Option<String>),
}

impl Rejection {
    /// Takes back the readouts and surveys that rustc refuses. Says whether there were any.
    pub fn retract(&self, readouts: &mut Readouts<'_>) -> bool {
        let mut is_changed = false;
        for PlacedError { error, spots, .. } in &self.errors {
            let (is_gone, is_borrowed) =
                (GONE.contains(&&*error.code), BORROWED.contains(&&*error.code));
            // A closure that captures what is gone is at fault as a whole. Other spans say where.
            let is_capture =
                spots.first().is_some_and(|it| matches!(it.marks.first(), Some(Mark::Surveys(_))));
            let spots =
                if is_borrowed || is_capture { &spots[..] } else { &spots[..spots.len().min(1)] };
            let marks = spots.iter().flat_map(|spot| {
                let is_only_shown = !spot.marks.iter().any(|it| matches!(it, Mark::Comparison(_)));
                spot.marks.iter().copied().filter(move |mark| match mark {
                    Mark::Readout(_) => is_gone || is_borrowed || is_only_shown,
                    Mark::Survey(..) => is_gone || is_borrowed,
                    _ => false,
                })
            });
            let marks: Vec<Mark> = marks.collect();
            // Of two readouts that clash, the one of a reference that is no longer needed goes.
            let is_spent =
                |mark: &&Mark| matches!(mark, Mark::Readout(it) if readouts.is_spent(*it));
            let is_primary = spots
                .first()
                .is_some_and(|spot| marks.first().is_some_and(|it| spot.marks.contains(it)));
            let holder = marks.iter().skip(usize::from(is_primary)).find(is_spent);
            match holder.or(marks.first()) {
                Some(&Mark::Readout(it)) if is_gone || holder.is_some() => readouts.hide_onward(it),
                Some(&Mark::Readout(it)) => readouts.hide(it),
                Some(&Mark::Survey(node, predicate)) => readouts.do_not_ask(node, predicate),
                _ => continue,
            }
            is_changed = true;
        }
        is_changed
    }

    pub fn into_failure(self, program: &Program<'_>) -> Failure {
        let (mut seen, mut faults, mut cause) = (BTreeSet::new(), Vec::new(), None);
        for placed in &self.errors {
            match self.fault(program, placed) {
                Some((mistake, fault)) => faults.extend(seen.insert(mistake).then_some(fault)),
                None => _ = cause.get_or_insert_with(|| placed.error.message.clone()),
            }
        }
        if !faults.is_empty() {
            return Failure::Faults(faults);
        }
        let reads_unassigned = self.errors.iter().any(|it| it.error.code == UNASSIGNED);
        Failure::Uncompilable { cause, suspects: self.suspects, reads_unassigned }
    }

    fn fault(&self, program: &Program<'_>, placed: &PlacedError) -> Option<(Mistake, ProbeFault)> {
        let (spot, code) = (placed.spots.first()?, &*placed.error.code);
        let (at, word) = (spot.span.unwrap_or(Span::call_site()), spot.word.clone());
        let is_in_trace =
            spot.marks.iter().any(|it| matches!(it, Mark::Trace | Mark::Comparison(_)));
        let is_variable = program.variables.iter().any(|it| name_of(&it.name) == word);
        let is_from_macro = placed.error.spans.first().is_some_and(RustcSpan::is_from_macro);
        match (&placed.missing, spot.marks.first()) {
            // rustc would blame a labelled block that the user has not written.
            _ if code == "E0695" && is_from_macro && spot.span.is_some() => {
                Some((Mistake::Name(word), ProbeFault::MacroLeavesOperation { at }))
            }
            // A name that does not exist is an error in the expansion too.
            (None, Some(Mark::Reference)) if !matches!(code, "E0425" | "E0433") => Some((
                Mistake::Reference,
                ProbeFault::InReference { message: placed.error.message.clone() },
            )),
            (None, Some(&Mark::SameType(place))) if code == "E0277" => {
                let (message, kind) = (placed.error.message.clone(), CellError::ChangesType);
                let (at, place) = (header_of(program, place)?.into(), Some(place));
                Some((
                    Mistake::InCell(place, None),
                    ProbeFault::InCell { at, place, kind, message },
                ))
            }
            (Some(Missing::Crate(name)), _) => {
                let word = Some(word).filter(|word| word != name);
                Some((
                    Mistake::Crate(name.clone()),
                    ProbeFault::NeedsCrate { at, word, name: name.clone() },
                ))
            }
            (_, Some(&Mark::Predicate(predicate)))
                if is_variable && CHANGED_IN_CLOSURE.contains(&code) =>
            {
                Some((
                    Mistake::Change(predicate, word.clone()),
                    ProbeFault::PredicateChanges { at, predicate, variable: word },
                ))
            }
            (None | Some(Missing::PerhapsCrate(_)), _) if is_in_trace && !self.has_other_errors => {
                in_trace(program, placed, spot)
            }
            (missing, _) => {
                let misused =
                    misused_name(program, at, &word).filter(|_| matches!(code, "E0425" | "E0423"));
                match (misused, missing) {
                    (Some(fault), _) => Some((Mistake::Name(word), fault)),
                    (None, Some(Missing::PerhapsCrate(name))) => Some((
                        Mistake::Crate(name.clone()),
                        ProbeFault::GlobNeedsCrate { at, word, name: name.clone() },
                    )),
                    _ => None,
                }
            }
        }
    }
}

/// An error in set-up, a call or a cell.
fn in_trace(
    program: &Program<'_>,
    placed: &PlacedError,
    spot: &Spot,
) -> Option<(Mistake, ProbeFault)> {
    let first = spot.span?;
    let extent = Extent { first, last: placed.last.unwrap_or(first) };
    let message = placed.error.message.replace("__traced_", "");
    let comparison = spot.marks.iter().find_map(|mark| match *mark {
        Mark::Comparison(place) => Some(place),
        _ => None,
    });
    let Some(place) = comparison else {
        return Some((
            Mistake::InCall(message.clone()),
            ProbeFault::InCall { at: extent, message },
        ));
    };
    let kind = match &*placed.error.code {
        "E0369" => CellError::Incomparable,
        // Every missing trait has this code, so its name has to tell.
        "E0277" if message.contains("`Debug`") => CellError::Incomparable,
        "E0282" | "E0283" | "E0790" => CellError::TypeUnknown,
        "E0425" => CellError::NameUnknown,
        _ => CellError::Other,
    };
    let is_generated = spot.word.starts_with("__") || spot.word.is_empty();
    let (at, detail) = match kind {
        CellError::Incomparable => {
            (place.and_then(|it| header_of(program, it)).unwrap_or(first).into(), None)
        }
        _ => (if is_generated { first.into() } else { extent }, Some(message.clone())),
    };
    Some((Mistake::InCell(place, detail), ProbeFault::InCell { at, place, kind, message }))
}

/// Where a trace first names a place as a column.
fn header_of(program: &Program<'_>, place: usize) -> Option<Span> {
    let mut columns =
        program.flow.runs.iter().flat_map(|run| run.places.iter().zip(&run.trace.columns));
    columns.find(|it| *it.0 == place).map(|it| it.1.variable.span())
}

/// For a name that rustc cannot find, what it may have been meant for.
fn misused_name(program: &Program<'_>, at: Span, word: &str) -> Option<ProbeFault> {
    let names = |all: &[Declaration]| all.iter().map(|it| name_of(&it.name)).collect::<Vec<_>>();
    let (predicates, name) = (names(&program.source.predicates), word.to_owned());
    if names(&program.source.operations).contains(&name) {
        return Some(ProbeFault::CallsOperation { at, name });
    }
    Some(match nearest(word, &predicates.iter().map(String::as_str).collect::<Vec<_>>())? {
        meant if meant == word => ProbeFault::PredicateWithArguments { at, name },
        meant => ProbeFault::UnknownPredicate { at, name, meant: meant.to_owned() },
    })
}
