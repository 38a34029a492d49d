//! The folder through which the outer and the inner build talk.

use std::fs::{self, OpenOptions};
use std::io::{self, Write};
use std::path::PathBuf;

use trace_runtime::replay::wire::{Wire, decode, encode};

use crate::invocation::cache::{Store, hash};

/// Set for an inner build, to the folder.
pub const VARIABLE: &str = "__FROM_TRACES_EXCHANGE";

/// Tells a program from all others of its crate, and is the same on both sides.
#[derive(Clone, Copy, Hash)]
pub struct ProgramId(pub(super) u64);

/// One draft of one program's harness.
#[derive(Clone, Copy, Hash, PartialEq, Eq, PartialOrd, Ord)]
pub struct DraftId(u64);

pub enum Answer {
    /// The executable of this round has it.
    Built(usize),
    /// rustc's output in this round has errors in it.
    Rejected(usize),
}

/// What the outer side wants of an inner build.
#[derive(Clone, Default)]
pub struct Plan {
    /// It only finds out whether the user's build is going to fail.
    pub is_rehearsal: bool,
    pub checks_values: bool,
    pub bounds_heap: bool,
}

#[derive(Clone)]
pub struct Exchange(pub PathBuf);

impl ProgramId {
    pub fn symbol(self) -> String {
        format!("__from_traces_{:016x}", self.0)
    }
}

impl DraftId {
    pub fn new(program: ProgramId, text: &str) -> Self {
        DraftId(hash((program, text)))
    }

    pub fn file(self) -> String {
        format!("harness-{:016x}.rs", self.0)
    }
}

impl Exchange {
    pub fn store(&self) -> Store {
        Store(self.0.join("store"))
    }

    pub fn answer(&self, draft: DraftId) -> Option<Answer> {
        let (is_built, round) = self.store().get::<Option<(bool, usize)>>(draft.0)??;
        Some(if is_built { Answer::Built(round) } else { Answer::Rejected(round) })
    }

    pub fn set_answer(&self, draft: DraftId, answer: Option<&Answer>) {
        let answer = answer.map(|answer| match *answer {
            Answer::Built(round) => (true, round),
            Answer::Rejected(round) => (false, round),
        });
        self.store().put(draft.0, &answer);
    }

    /// Puts a harness into the current round. `is_inexact` if other code may not compile against
    /// what stands in for its program.
    pub fn submit(&self, draft: DraftId, text: &str, is_inexact: bool) -> io::Result<()> {
        fs::write(self.0.join(draft.file()), text)?;
        let mut list =
            OpenOptions::new().create(true).append(true).open(self.0.join("submitted"))?;
        list.write_all(encode(&(draft.0.to_string(), is_inexact)).as_bytes())
    }

    /// The harnesses of the round that has just ended.
    pub fn take_submitted(&self) -> Vec<(DraftId, bool)> {
        let text = fs::read_to_string(self.0.join("submitted")).unwrap_or_default();
        let _ = fs::remove_file(self.0.join("submitted"));
        let mut rest = &*text;
        let entries = std::iter::from_fn(|| <(String, bool)>::take(&mut rest));
        entries
            .filter_map(|(id, is_inexact)| Some((DraftId(id.parse().ok()?), is_inexact)))
            .collect()
    }

    pub fn plan(&self) -> Plan {
        let text = fs::read_to_string(self.0.join("plan")).unwrap_or_default();
        let (is_rehearsal, (checks_values, bounds_heap)) = decode(&text).unwrap_or_default();
        Plan { is_rehearsal, checks_values, bounds_heap }
    }

    pub fn set_plan(&self, plan: &Plan) -> io::Result<()> {
        let plan = (plan.is_rehearsal, (plan.checks_values, plan.bounds_heap));
        fs::write(self.0.join("plan"), encode(&plan))
    }

    /// One of the files that a round leaves: its `probe`, its `errors` or its `inputs`.
    pub fn of_round(&self, round: usize, name: &str) -> PathBuf {
        let extension = if name == "probe" { std::env::consts::EXE_EXTENSION } else { "" };
        self.0.join(format!("{name}{round}")).with_extension(extension)
    }
}
