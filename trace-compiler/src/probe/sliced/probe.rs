//! Runs a slice, unless the cache knows what would come of it.

use std::collections::BTreeSet;
use std::path::Path;
use std::rc::Rc;

use trace_runtime::replay::wire::encode;
use trace_runtime::replay::{Job, Location, Outcome};

use super::build::{Build, FILE};
use crate::invocation::cache::{self, hash};
use crate::invocation::settings::Settings;
use crate::probe::compile::BuildInput;
use crate::probe::draft::{Draft, Spot};
use crate::probe::execute::{execute, meets_stub};
use crate::probe::failure::{Failure, ProbeFault};
use crate::probe::slice::{Assembly, Loss, Origin, Position, offset_of};

pub struct SlicedProbe {
    pub(super) build: Build,
    pub(super) drafts: [Draft; 2],
    pub(super) assembly: Assembly,
    pub(super) suspects: BTreeSet<String>,
    /// The traced functions that it holds only stubs of, as they wait for this probe in turn.
    pub(super) circular: Vec<String>,
    pub inputs: Vec<BuildInput>,
    pub losses: Vec<Loss>,
}

impl SlicedProbe {
    pub fn run(&mut self, job: &Job, settings: &Settings) -> Result<Vec<Outcome>, Failure> {
        let key = hash((self.build.key, encode(job), settings.max_seconds, settings.max_megabytes));
        let mut outcomes = match cache::get(key) {
            Some(outcomes) => outcomes,
            None => {
                let (outcomes, is_complete) = execute(&self.build.executable()?, job, settings)?;
                if is_complete {
                    cache::put(key, &outcomes);
                }
                outcomes
            }
        };
        if outcomes.iter().any(meets_stub) {
            return Err(match self.circular.first() {
                Some(name) => {
                    Failure::Faults(vec![ProbeFault::CircleOfCalls { name: name.clone() }])
                }
                None => Failure::Uncompilable {
                    cause: None,
                    suspects: self.suspects.clone(),
                    reads_unassigned: false,
                },
            });
        }
        for outcome in &mut outcomes {
            outcome.panicked_at = outcome.panicked_at.take().and_then(|at| self.original(&at));
        }
        Ok(outcomes)
    }

    /// Where the user has the code that is at this place of the slice.
    fn original(&self, at: &Location) -> Option<Location> {
        Path::new(&at.file).ends_with(FILE).then_some(())?;
        let origin = self.assembly.origin(offset_of(&self.assembly.text, at.line, at.column)?)?;
        spot(&self.drafts, &origin).location().or_else(|| {
            let Position { path, line, column } = Position::at(origin.file, origin.offset)?;
            let here = Path::new(".").canonicalize().unwrap_or_default();
            let file = path.strip_prefix(here).unwrap_or(&path).display().to_string();
            Some(Location { file, line, column })
        })
    }
}

pub(super) fn spot(drafts: &[Draft], origin: &Origin<'_>) -> Spot {
    match drafts.iter().find(|draft| Rc::ptr_eq(&draft.printed.file, origin.file)) {
        Some(draft) => draft.spot(origin.offset),
        None => Spot { word: origin.file.word(origin.token()).to_owned(), ..Spot::default() },
    }
}
