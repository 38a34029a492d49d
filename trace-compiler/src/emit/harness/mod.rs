//! Writes the code that plays the traces, for the probe and for `check = "test"`.
//!
//! It is one function. Inside it stand a copy of the user's function that reports each step, and
//! for each trace a call of that copy. The cells are compared in closures that the call passes in,
//! because only there are the types of a generic function known.

mod call;
mod cells;
mod conservative;
mod copy;
pub mod exits;
mod readouts;
mod signature;
mod tests;

use std::cell::RefCell;
use std::collections::BTreeSet;

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::{Item, ItemImpl, Signature, Stmt};
use trace_runtime::replay::{Job, Names};

pub use call::{Caller, set_up_names};
pub use cells::empty_sequence;
pub use readouts::{Readout, Readouts, in_order_of_looks};
pub use signature::{Capture, extension};
pub use tests::tests;

use crate::lower::Cfg;
use crate::resolve::program::Program;
use crate::syntax::tokens::{local, local_at, name_of, names_in};
use crate::syntax::{Function, Variable};
use cells::Cells;

/// What a stretch of the probe's source is for, so that an error in it can be understood.
#[derive(Clone, Copy, PartialEq)]
pub enum Mark {
    /// A look at a variable, which the program itself would not take.
    Readout(Readout),
    /// A predicate that is evaluated at this node only to see what it says.
    Survey(usize, usize),
    Predicate(usize),
    /// Set-up, a call or a cell: code that rustc sees nowhere else.
    Trace,
    /// The comparison of a place, or else of the result.
    Comparison(Option<usize>),
}

/// The word that opens a marked stretch: `[MARK 3 tokens…]`.
pub const MARK: &str = "__from_traces_mark";

pub struct Harness<'a> {
    program: &'a Program<'a>,
    cfg: &'a Cfg,
    readouts: &'a Readouts<'a>,
    owner: Option<&'a ItemImpl>,
    /// The path of the `replay` module.
    runtime: TokenStream,
    cells: Cells,
    /// The function's, with a name for each `impl Trait` in a column's type.
    sig: Signature,
    variables: Vec<Variable>,
    /// The variables in the order in which they are looked at.
    order: Vec<usize>,
    /// `None` where the code goes to rustc directly.
    marks: Option<RefCell<Vec<Mark>>>,
}

impl<'a> Harness<'a> {
    pub fn for_probe(readouts: &'a Readouts<'a>, owner: Option<&'a ItemImpl>) -> Self {
        let marks = Some(RefCell::default());
        Harness { marks, ..Self::new(readouts, owner, quote!(::__from_traces::replay)) }
    }

    fn new(readouts: &'a Readouts<'a>, owner: Option<&'a ItemImpl>, runtime: TokenStream) -> Self {
        let Readouts { program, cfg, .. } = *readouts;
        let (sig, variables) = signature::with_named_types(program);
        let order = in_order_of_looks(program);
        let cells = Cells::new(program);
        Harness {
            program,
            cfg,
            readouts,
            owner,
            runtime,
            cells,
            sig,
            variables,
            order,
            marks: None,
        }
    }

    fn mark(&self, mark: Mark, tokens: TokenStream) -> TokenStream {
        let Some(marks) = &self.marks else { return tokens };
        let (word, id) = (format_ident!("{MARK}"), marks.borrow().len());
        marks.borrow_mut().push(mark);
        let id = proc_macro2::Literal::usize_unsuffixed(id);
        quote!([#word #id #tokens])
    }

    pub fn take_marks(&self) -> Vec<Mark> {
        self.marks.as_ref().map(RefCell::take).unwrap_or_default()
    }

    /// A script for each trace, and no inferred guards.
    pub fn job(&self, max_steps: usize) -> Job {
        let program = self.program;
        let names = Names {
            states: program.flow.states.iter().map(|state| state.name.clone()).collect(),
            predicates: program.predicates.iter().map(|it| it.text.clone()).collect(),
            places: program.places.iter().map(|place| place.column.text.clone()).collect(),
        };
        let scripts = (0..program.flow.runs.len()).map(|run| self.script(run)).collect();
        Job { names, scripts, max_steps, ..Job::default() }
    }

    /// `fn name(run: Replay)`, which plays the trace that `run` asks for.
    pub fn function(&self, name: &Ident) -> TokenStream {
        let (runtime, run) = (&self.runtime, local("__run"));
        let items = self.program.source.function.prelude.iter().filter(|stmt| match stmt {
            Stmt::Item(item) => self.is_hoisted(item),
            _ => false,
        });
        let copy = self.copy();
        let ids: Vec<_> = (0..self.program.flow.runs.len()).collect();
        let names: Vec<_> = ids.iter().map(|id| format_ident!("__trace{id}")).collect();
        let bodies = ids.iter().map(|&id| self.mark(Mark::Trace, self.trace(id)));
        quote! {
            #[allow(warnings, unused, clippy::all, clippy::pedantic, clippy::nursery, clippy::restriction)]
            fn #name(#run: #runtime::Replay) {
                #(#items)*
                #copy
                #(fn #names(#run: #runtime::Replay) { #bodies })*
                match #run.trace() {
                    #(#ids => #names(#run),)*
                    _ => {}
                }
            }
        }
    }

    /// The body's items move out of the copy, for the cells to see them.
    fn is_hoisted(&self, item: &Item) -> bool {
        self.marks.is_some() || is_repeatable(&self.program.source.function, item)
    }

    fn trace(&self, id: usize) -> TokenStream {
        let (runtime, run, result) = (&self.runtime, local("__run"), local("__result"));
        let trace = self.program.flow.runs[id].trace;
        let caller = self.caller();
        let set_up = caller.outside(trace.set_up.iter().map(ToTokens::to_token_stream).collect());
        let (early_cells, mut watchers) = self.watchers(id);
        for operation in self.program.source.operations.iter().filter(|it| it.input.is_some()) {
            let values = trace.inputs_of(&operation.name);
            watchers.push(quote!(#runtime::Inputs::of([#(#values),*])));
        }
        let call = caller.call(
            trace,
            &self.copy_name(),
            quote!(::core::clone::Clone::clone(&#run) #(, #watchers)*),
            self.added_generics(),
        );
        let check = trace.expected.as_ref().map(|expected| {
            let (cell, span) = (local("__cell"), trace.expected_extent.first);
            let value = local_at("__result", span);
            let equals = self.equals(quote!(#value), caller.outside(expected.clone()), span);
            let check = quote_spanned!(span=> #run.result(&#value, &|#cell| #equals););
            self.mark(Mark::Comparison(None), check)
        });
        // A `match` keeps the arguments' temporaries alive for a result that borrows from them.
        let body =
            quote!(#set_up #early_cells match (#call) { #result => { #run.finish(); #check } };);
        match self.program.source.function.sig.asyncness {
            Some(_) => quote!(#runtime::block_on(async { #body })),
            None => body,
        }
    }

    fn caller(&self) -> Caller<'_> {
        Caller { function: &self.program.source.function, owner: self.owner }
    }
}

/// Whether a second copy of the function needs this item of its body. An `impl` that has nothing to
/// do with the other items is already in force from the function itself.
pub fn is_repeatable(function: &Function, item: &Item) -> bool {
    let Item::Impl(block) = item else { return true };
    let header = names_in(&ItemImpl { items: Vec::new(), ..block.clone() });
    let declared = function.prelude.iter().filter_map(|stmt| match stmt {
        Stmt::Item(Item::Struct(it)) => Some(name_of(&it.ident)),
        Stmt::Item(Item::Enum(it)) => Some(name_of(&it.ident)),
        Stmt::Item(Item::Trait(it)) => Some(name_of(&it.ident)),
        _ => None,
    });
    !header.is_disjoint(&declared.collect::<BTreeSet<_>>())
}
