//! Mistakes in names, declarations and the flow.
//!
//! They refer to the source, as there may be no program to look an id up in.

use proc_macro2::{Ident, Span};
use syn::Expr;

use super::program::Predicate;
use crate::syntax::StateName;
use crate::syntax::tokens::Extent;

pub type Faults<'a> = Vec<Fault<'a>>;

pub enum Fault<'a> {
    /// At the option.
    NoMachine(Extent, MachineObstacle),
    NoFingerprint(Extent, FingerprintObstacle),
    Declaration(DeclarationFault<'a>),
    Trace(TraceFault<'a>),
    Flow(FlowFault<'a>),
    /// A name that is no operation, nor anything else that may stand there.
    UnknownState(&'a StateName, NamedIn),
}

#[derive(Clone, Copy)]
pub enum MachineObstacle {
    Method,
    Async,
    Unsafe,
    ImplTrait,
    NoInput,
}

/// Why a fingerprint would not be stored.
pub enum FingerprintObstacle {
    NoMachine,
    /// This derive seems to store the machine, and is not serde's.
    Derive(String),
    /// This option of serde puts another format in the place of the machine's.
    Option(String),
}

#[derive(Clone, Copy, PartialEq)]
pub enum NamedIn {
    Row,
    Flow,
}

#[derive(Clone, Copy, PartialEq)]
pub enum NameKind {
    Operation,
    Predicate,
    Decision,
}

pub enum DeclarationFault<'a> {
    RepeatedVariable(Ident),
    /// Called `start` or `end`.
    ReservedName(&'a Ident, NameKind),
    RepeatedName {
        name: &'a Ident,
        first: NameKind,
    },
    /// Declared predicates, each calling the next, and the call that closes the circle.
    PredicateCircle {
        circle: Vec<usize>,
        call: Span,
    },
    PredicateTooLarge {
        name: &'a Ident,
        max_tokens: usize,
    },
    ChangedVariable {
        predicate: Box<Predicate<'a>>,
        variable: String,
        at: Span,
    },
    /// A `break` or `continue` outside any loop.
    StrayJump(Span),
}

pub enum TraceFault<'a> {
    NoTrace,
    /// `variables` are those that the user declared, and `places` all that a column could name.
    UnknownVariable {
        name: &'a Ident,
        variables: Vec<String>,
        places: Vec<String>,
    },
    /// In `#[by]`.
    UnknownPredicate(&'a Ident),
    Row {
        row: Extent,
        operation: &'a Ident,
        mismatch: RowMismatch,
    },
}

#[derive(Clone, Copy)]
pub enum RowMismatch {
    MissingInput,
    ExtraInput,
    MissingOutput,
    ExtraOutput,
    /// The operation has a sink, and the row has no list for it.
    NoList,
}

pub enum FlowFault<'a> {
    /// `unwitnessed` leads to a decision.
    ExcusedDecision(&'a StateName),
    EdgeFromDecision(&'a StateName),
    DefaultWithoutMachine(Extent),
    SecondDefault(Extent),
    DefaultToDecision(&'a StateName),
    /// Every waiting state has a line of its own.
    UnusedDefault(Extent),
    EdgeFromEnd(Extent),
    EdgeToStart(Extent),
    DecisionCircle(Vec<&'a Ident>),
    UnusedDecision(&'a Ident),
    /// The line `whole` covers every way out of the state, which has the `other` line too.
    SecondLine {
        state: &'a StateName,
        whole: Extent,
        other: Extent,
    },
    Overlap {
        state: &'a StateName,
        guards: [&'a Expr; 2],
        overlap: Overlap,
    },
}

pub enum Overlap {
    /// Both hold with these answers of predicates, each given as it stands in a guard.
    When(Vec<(String, bool)>),
    /// The budget ran out.
    Undecided,
}

impl<'a> From<DeclarationFault<'a>> for Fault<'a> {
    fn from(fault: DeclarationFault<'a>) -> Self {
        Fault::Declaration(fault)
    }
}

impl<'a> From<TraceFault<'a>> for Fault<'a> {
    fn from(fault: TraceFault<'a>) -> Self {
        Fault::Trace(fault)
    }
}

impl<'a> From<FlowFault<'a>> for Fault<'a> {
    fn from(fault: FlowFault<'a>) -> Self {
        Fault::Flow(fault)
    }
}
