//! What can be wrong with the way an attribute or its item is written.

use proc_macro2::{Ident, TokenTree};

use super::marker::Marker;
use super::tokens::Extent;

/// The faults in the order in which they were found, each with its place.
#[derive(Default)]
pub struct Faults(Vec<(Extent, Fault)>);

impl Faults {
    pub fn add(&mut self, at: impl Into<Extent>, fault: Fault) {
        self.0.push((at.into(), fault));
    }

    pub fn iter(&self) -> impl Iterator<Item = &(Extent, Fault)> {
        self.0.iter()
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

pub enum Fault {
    Option(OptionFault),
    Item(ItemFault),
    Signature { name: Ident, marker: Marker, fault: SignatureFault },
    Flow(FlowFault),
    Trace(TraceFault),
    Row(RowFault),
}

/// An option, and one way to write it.
#[derive(Clone, Copy)]
pub struct OptionForm {
    pub name: &'static str,
    pub example: &'static str,
}

pub enum OptionFault {
    Unreadable {
        error: syn::Error,
        known: &'static [OptionForm],
    },
    Unknown {
        name: String,
        known: &'static [OptionForm],
    },
    Repeated(OptionForm),
    /// This option, beside `explore = false`.
    NeedsExploring(OptionForm),
    Invalid {
        written: proc_macro2::TokenStream,
        form: OptionForm,
    },
}

pub enum ItemFault {
    NestedTooDeep { limit: usize },
    Unreadable(syn::Error),
    WrongKind,
    NoProgram,
    SecondProgram,
    MisspeltMarker { written: Ident, meant: Marker },
    MarkerWithArguments(Marker),
    MarkedTwice,
    MisspeltMacro { written: Ident, meant: &'static str },
    SemicolonAfterResult,
    StrayStatement,
    OneNameForSeveral { option: String },
    Wrapped(Wrapper),
}

/// What has put a function's declarations into an inner block.
pub enum Wrapper {
    /// It stands on the `impl` or the trait, and so runs first in any case.
    AsyncTrait,
    Attribute(String),
    Unknown,
}

/// In the signature of an operation or a predicate.
pub enum SignatureFault {
    SeveralInputs,
    /// A closure that is no `impl FnMut(T)`.
    OddSink,
    SinkNotLast,
    SinkAndResult,
    Parameters,
    Generics,
    NotBool,
    HasResult,
}

pub enum FlowFault {
    Unreadable(syn::Error),
    NoState,
    NoReason,
    NoElse,
    NoDefaultTarget,
    NoArms,
    TooDeep { limit: usize },
}

pub enum TraceFault {
    NoCall { function: Ident },
    UnreadableSetUp(syn::Error),
    NotACall { function: Ident },
    ArgumentCount { function: Ident, wanted: usize, given: usize },
    ResultAfterPause,
    NoResult { has_inputs: bool },
}

pub enum RowFault {
    NotARow,
    NoOperation,
    UnreadableAttribute(syn::Error),
    UnknownAttribute,
    ByOnGap,
    ByTwice,
    ByWithoutNames,
    CellInGap,
    NoHeader,
    NotAColumn,
    ColumnTwice { column: String },
    NoBar,
    CellCount { cells: usize, columns: usize },
    NotANamedCell,
    NoValue { column: String },
    CellTwice { column: String },
    AfterValue(TokenTree),
    NotAnExpression,
    AboutNoFloat,
    AboutInInput,
    NoInputValue,
    NoOutputValue,
    AfterPause,
    Message(MessageFault),
}

pub enum MessageFault {
    /// The types differ, and the list is not written out.
    MixedAndComputed(Side),
    AboutInComputed,
    Empty,
    TakesNoInput,
    HandsOutNothing,
    /// The types differ, and an item does not say whose it is. With an operation that could be meant.
    Unwrapped {
        side: Side,
        example: Ident,
    },
    AfterGap,
    NoInputAfter,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Side {
    Input,
    Output,
}
