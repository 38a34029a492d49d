//! The function that plays each trace, and the job that tells it what to expect.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::Stmt;
use trace_runtime::replay::Job;

use super::writer::{Harness, Mark};
use crate::emit::item::is_repeatable;
use crate::syntax::tokens::{local, local_at};

impl Harness<'_> {
    /// A script for each trace, and no inferred guards.
    pub fn job(&self, max_steps: usize) -> Job {
        let program = self.program;
        let scripts = (0..program.flow.runs.len()).map(|run| self.script(run)).collect();
        Job { names: program.names(), scripts, max_steps, ..Job::default() }
    }

    /// `fn name(run: Replay)`, which plays the trace that `run` asks for.
    pub fn function(&self, name: &Ident) -> TokenStream {
        let (runtime, run) = (&self.runtime, local("__run"));
        let items = self.program.source.function.prelude.iter().filter(|stmt| match stmt {
            // The body's items move out of the copy, for the cells to see them.
            Stmt::Item(item) => is_repeatable(&self.program.source.function, item),
            _ => false,
        });
        let copy = self.copy();
        let ids: Vec<_> = (0..self.program.flow.runs.len()).collect();
        let traces = ids.iter().map(|&id| (id, self.mark(Mark::Trace, self.trace(id))));
        let (ids, bodies): (Vec<_>, Vec<_>) = traces.chain(self.varied_calls()).unzip();
        let names: Vec<_> = ids.iter().map(|id| format_ident!("__trace{id}")).collect();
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
            &trace.call,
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
        self.run_to_end(body)
    }
}
