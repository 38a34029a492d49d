//! The function that plays each trace, and the job that tells it what to expect.

use std::collections::BTreeMap;

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::Stmt;
use trace_runtime::replay::Job;

use super::writer::{Harness, Mark};
use crate::emit::item::is_repeatable;
use crate::emit::quiet::quiet;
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
        let (aliases, copy) = (&self.aliases, self.copy());
        let traces = self.groups.iter().enumerate();
        let traces =
            traces.map(|(id, runs)| (runs.clone(), self.mark(Mark::Trace, self.group(id))));
        let varied = self.varied_calls().into_iter().map(|(id, body)| (vec![id], body));
        let (ids, bodies): (Vec<_>, Vec<_>) = traces.chain(varied).unzip();
        let names: Vec<_> = ids.iter().map(|ids| format_ident!("__trace{}", ids[0])).collect();
        let (ids, quiet) = (ids.iter().map(|ids| pattern(ids)), quiet());
        quote! {
            #quiet
            fn #name(#run: #runtime::Replay) {
                #aliases
                {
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
    }

    fn group(&self, id: usize) -> TokenStream {
        let (run, result) = (local("__run"), local("__result"));
        let trace = self.program.flow.runs[self.groups[id][0]].trace;
        let caller = self.caller();
        let set_up = caller.outside(trace.set_up.iter().map(ToTokens::to_token_stream).collect());
        let (mut early_cells, mut watchers) = self.watchers(id);
        early_cells.extend(self.computed_outputs(id));
        for (_, operations) in self.program.source.channels() {
            watchers.push(self.inputs(&self.groups[id], &operations));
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
            let equals = self.equals(
                &quote!(#value),
                caller.outside(expected.clone()),
                trace.expected_about.as_ref(),
                span,
            );
            let check = quote_spanned!(span=> #run.result(&#value, &|#cell| #equals););
            self.mark(Mark::Comparison(None), check)
        });
        // A `match` keeps the arguments' temporaries alive for a result that borrows from them.
        let body =
            quote!(#set_up #early_cells match (#call) { #result => { #run.finish(); #check } };);
        self.run_to_end(body)
    }

    /// The inputs of `operations` in whichever of `runs` is played.
    fn inputs(&self, runs: &[usize], operations: &[Ident]) -> TokenStream {
        let (runtime, run, choice) = (&self.runtime, local("__run"), local("__choice"));
        let written = |run: usize| self.program.flow.runs[run].trace.inputs_of(operations);
        if let [only] = *runs {
            return self.own_inputs(self.program.flow.runs[only].trace, operations);
        }
        let (mut ids, mut arms, mut table) = (BTreeMap::new(), TokenStream::new(), Vec::new());
        for &run in runs {
            let choices = written(run).into_iter().map(|value| {
                let next = ids.len();
                let id = *ids.entry(value.to_token_stream().to_string()).or_insert_with(|| {
                    // With `return`, a wrong type is held against the operation's, not another arm's.
                    arms.extend(quote!(#next => return #value,));
                    next
                });
                Literal::usize_unsuffixed(id)
            });
            table.push(quote!((#run, &[#(#choices),*])));
        }
        quote!(#runtime::Inputs::chosen(#run.trace(), &[#(#table),*], |#choice| match #choice {
            #arms
            _ => ::core::unreachable!(),
        }))
    }
}

/// Matches `ids`, which are in order.
fn pattern(ids: &[usize]) -> TokenStream {
    let ranges = ids.chunk_by(|a, b| a + 1 == *b).map(|range| match range {
        [first, .., last] => quote!(#first..=#last),
        _ => quote!(#(#range)*),
    });
    quote!(#(#ranges)|*)
}
