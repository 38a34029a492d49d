//! What every part of a harness is written from.

use std::cell::RefCell;

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::{ItemImpl, Signature};

use super::cells::Cells;
use super::groups::groups;
use super::named_types::with_named_types;

use crate::emit::caller::Caller;
use crate::emit::readouts::{Readout, Readouts, readout_order};
use crate::emit::shadowed::Shadowed;
use crate::lower::Cfg;
use crate::resolve::program::Program;
use crate::syntax::Variable;
use crate::vary::InputPlan;

/// What a part of the probe's source is for, so that an error in it can be understood.
#[derive(Clone, Copy, PartialEq)]
pub enum Mark {
    /// A read of a variable, which the program itself would not make.
    Readout(Readout),
    /// A predicate that is evaluated at this node only to see what it says.
    Survey(usize, usize),
    Predicate(usize),
    /// Set-up, a call or a cell: code that rustc sees nowhere else.
    Trace,
    /// The comparison of a place, or else of the result.
    Comparison(Option<usize>),
    /// The check that no cell has changed the type of this place.
    SameType(usize),
    /// All the predicates that are evaluated at this node.
    Surveys(usize),
    /// The same at a node with one way out, where only exploring needs them.
    Pass,
    /// A call with varying inputs, of this family.
    VariedCall(usize),
    Reference,
}

/// The word that opens a marked part: `[MARK 3 tokens…]`.
pub const MARK: &str = "__from_traces_mark";

/// What a harness has for the sake of exploring.
#[derive(Clone, Copy)]
pub struct Exploring<'a> {
    /// `None` if only the traces' own inputs are played.
    pub inputs: Option<&'a InputPlan>,
}

pub struct Harness<'a> {
    pub(super) program: &'a Program<'a>,
    pub(super) cfg: &'a Cfg,
    pub(super) readouts: &'a Readouts<'a>,
    pub(super) owner: Option<&'a ItemImpl>,
    /// The path of the `replay` module.
    pub(super) runtime: TokenStream,
    /// The runs that each function plays.
    pub(super) groups: Vec<Vec<usize>>,
    pub(super) cells: Cells,
    /// The function's, with a name for each `impl Trait` in a column's type.
    pub(super) sig: Signature,
    /// The `impl` for the copy, and the aliases that it and `sig` need around the body's items.
    pub(super) copy_owner: Option<ItemImpl>,
    pub(super) aliases: TokenStream,
    pub(super) variables: Vec<Variable>,
    /// The variables in the order in which they are read out.
    pub(super) order: Vec<usize>,
    pub(super) exploring: Option<Exploring<'a>>,
    /// `None` where the code goes to rustc directly.
    marks: Option<RefCell<Vec<Mark>>>,
}

impl<'a> Harness<'a> {
    pub fn for_probe(
        readouts: &'a Readouts<'a>,
        owner: Option<&'a ItemImpl>,
        exploring: Option<Exploring<'a>>,
    ) -> Self {
        let marks = Some(RefCell::default());
        Harness { marks, exploring, ..Self::new(readouts, owner, quote!(::__from_traces::replay)) }
    }

    pub(super) fn new(
        readouts: &'a Readouts<'a>,
        owner: Option<&'a ItemImpl>,
        runtime: TokenStream,
    ) -> Self {
        let Readouts { program, cfg, .. } = *readouts;
        let mut shadowed = Shadowed::new(program.source, owner);
        let sig = shadowed.signature(&program.source.function.sig);
        let copy_owner = owner.map(|owner| shadowed.header(owner));
        let aliases = shadowed.aliases();
        let (sig, variables) = with_named_types(program, sig);
        let order = readout_order(program);
        let groups = groups(program, owner);
        let cells = Cells::new(program, &groups);
        Harness {
            program,
            cfg,
            readouts,
            owner,
            runtime,
            groups,
            cells,
            sig,
            copy_owner,
            aliases,
            variables,
            order,
            exploring: None,
            marks: None,
        }
    }

    pub(super) fn mark(&self, mark: Mark, tokens: TokenStream) -> TokenStream {
        let Some(marks) = &self.marks else { return tokens };
        let (word, id) = (format_ident!("{MARK}"), marks.borrow().len());
        marks.borrow_mut().push(mark);
        let id = proc_macro2::Literal::usize_unsuffixed(id);
        quote!([#word #id #tokens])
    }

    pub fn take_marks(&self) -> Vec<Mark> {
        self.marks.as_ref().map(RefCell::take).unwrap_or_default()
    }

    /// Whether the function stands in an `impl` or a trait.
    pub fn is_method(&self) -> bool {
        self.owner.is_some() || self.program.source.function.sig.receiver().is_some()
    }

    /// `body`, which may await if the function is `async`.
    pub(super) fn run_to_end(&self, body: TokenStream) -> TokenStream {
        let runtime = &self.runtime;
        match self.program.source.function.sig.asyncness {
            Some(_) => quote!(#runtime::block_on(async { #body })),
            None => body,
        }
    }

    pub(super) fn caller(&self) -> Caller<'_> {
        Caller { function: &self.program.source.function, owner: self.owner }
    }
}
