//! The `#[test]`s of `check = "test"`.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use trace_runtime::replay::wire::encode;
use trace_runtime::replay::{Job, Script, TestCase};

use super::writer::Harness;
use crate::emit::readouts::Readouts;
use crate::invocation::invocation;
use crate::lower::Cfg;
use crate::resolve::program::Program;
use crate::syntax::tokens::{location, name_of};

pub fn tests(program: &Program<'_>, cfg: &Cfg, max_steps: usize) -> TokenStream {
    let library = invocation().runtime();
    let runtime = quote!(#library::replay);
    let readouts = Readouts::conservative(program, cfg);
    let harness = Harness::new(&readouts, program.source.owner(), runtime.clone());
    let function = name_of(&program.source.function.sig.ident);
    let name = format_ident!("__{function}_traces");
    let player = harness.function(&name);

    let mut job = harness.job(max_steps);
    let scripts: Vec<Script> = std::mem::take(&mut job.scripts);
    let tests =
        scripts.into_iter().zip(&program.flow.runs).enumerate().map(|(at, (script, run))| {
            let rows = run.trace.rows.iter().map(|row| row.extent);
            let locations =
                [run.trace.call_extent].into_iter().chain(rows).map(|at| location(at.first));
            let case = TestCase {
                job: Job { scripts: vec![script], ..job.clone() },
                locations: locations.collect(),
            };
            let (test, case) = (format_ident!("{function}_trace_{}", at + 1), encode(&case));
            quote! {
                #[::core::prelude::v1::test]
                fn #test() {
                    #runtime::test(#case, #name);
                }
            }
        });
    quote!(#[cfg(test)] #player #(#tests)*)
}
