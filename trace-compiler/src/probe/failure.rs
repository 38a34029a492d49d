//! Why a probe gives no observations.

use std::collections::BTreeSet;
use std::ffi::OsString;
use std::io;
use std::process::ExitStatus;

use proc_macro2::{Span, TokenStream};

use crate::syntax::tokens::Extent;

pub enum Failure {
    Faults(Vec<ProbeFault>),
    /// The harness does not compile. Most likely the function does not either, and rustc will say so.
    Uncompilable {
        /// In rustc's words, if it has any.
        cause: Option<String>,
        /// The crates that a slice may be lacking.
        suspects: BTreeSet<String>,
        reads_unassigned: bool,
    },
    /// The real crate cannot serve as the probe.
    Obstructed(Obstruction),
    /// While the real crate is built as a probe: what must stand in the item's place first.
    Pending(TokenStream),
}

pub enum ProbeFault {
    /// In a slice. `word` is the name that needs the crate, unless it is the crate's own.
    NeedsCrate {
        at: Span,
        word: Option<String>,
        name: String,
    },
    /// In a slice, a name is missing that a glob may import from this crate.
    GlobNeedsCrate {
        at: Span,
        word: String,
        name: String,
    },
    PredicateChanges {
        at: Span,
        predicate: usize,
        variable: String,
    },
    /// An error of rustc's in a trace's set-up or call.
    InCall {
        at: Extent,
        message: String,
    },
    /// One in a cell of this place, or else in the expected result.
    InCell {
        at: Extent,
        place: Option<usize>,
        kind: CellError,
        message: String,
    },
    /// An error of rustc's in the call of the reference, or in comparing its result.
    InReference {
        message: String,
    },
    /// The macro called here has a `break` or `continue` with no loop of the user's around it.
    MacroLeavesOperation {
        at: Span,
    },
    CallsOperation {
        at: Span,
        name: String,
    },
    PredicateWithArguments {
        at: Span,
        name: String,
    },
    UnknownPredicate {
        at: Span,
        name: String,
        meant: String,
    },
    /// This function and the named one each wait for the other's guards.
    CircleOfCalls {
        name: String,
    },
    CannotRun(ToolError),
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum CellError {
    /// The value has no `PartialEq` or no `Debug`.
    Incomparable,
    TypeUnknown,
    /// It would give a variable another type than the program does.
    ChangesType,
    NameUnknown,
    Other,
}

#[derive(Clone)]
pub enum Obstruction {
    /// The target has no operating system, or the crate is itself a procedural macro.
    NotForHost,
    /// The compiler got the source through a pipe.
    NoSource,
    /// The dependencies are not compiled for linking, and there is no cargo to do so.
    NoCargo,
    /// The last error of the cargo that builds them.
    Dependencies(String),
    /// An error outside every harness. `has_stand_ins` if a function that is not built yet may be at fault.
    DoesNotBuild {
        cause: String,
        has_stand_ins: bool,
    },
    /// The program is not in the crate as that is built for the host.
    ProgramAbsent,
    /// Its traces call a traced function that cannot be built.
    CalleeAbsent,
    Tool(ToolError),
}

#[derive(Clone)]
pub enum ToolError {
    DoesNotStart {
        program: OsString,
        cause: String,
    },
    /// With what it had to say.
    Failed {
        program: OsString,
        status: ExitStatus,
        output: String,
    },
    Io(String),
}

impl Failure {
    /// Whether the harness does not compile, for a reason that the macro cannot name.
    pub fn is_unexplained(&self) -> bool {
        matches!(self, Failure::Uncompilable { .. })
    }

    /// Whether that reason may be a read of a variable that some path does not assign.
    pub fn may_read_unassigned(&self) -> bool {
        matches!(self, Failure::Uncompilable { reads_unassigned: true, .. })
    }

    /// The names whose every use the faults cover, so that rustc must not see them again.
    pub fn reported_names(&self) -> Vec<String> {
        let Failure::Faults(faults) = self else { return Vec::new() };
        let names = faults.iter().filter_map(|fault| match fault {
            ProbeFault::CallsOperation { name, .. }
            | ProbeFault::PredicateWithArguments { name, .. }
            | ProbeFault::UnknownPredicate { name, .. } => Some(name.clone()),
            _ => None,
        });
        names.collect()
    }
}

impl From<io::Error> for ToolError {
    fn from(error: io::Error) -> Self {
        ToolError::Io(error.to_string())
    }
}

impl From<ToolError> for Failure {
    fn from(error: ToolError) -> Self {
        Failure::Faults(vec![ProbeFault::CannotRun(error)])
    }
}

impl From<Obstruction> for Failure {
    fn from(obstruction: Obstruction) -> Self {
        Failure::Obstructed(obstruction)
    }
}

impl<T: Into<ToolError>> From<T> for Obstruction {
    fn from(error: T) -> Self {
        Obstruction::Tool(error.into())
    }
}
