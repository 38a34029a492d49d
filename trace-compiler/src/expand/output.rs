//! Puts the expansion together, for a program that holds and for one that does not.

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use trace_runtime::replay::wire::encode;

use super::tracking::tracking;
use crate::emit::{self, Inspected, harness, machine, trace_uses};
use crate::infer::{Inferred, Stopped};
use crate::invocation::invocation;
use crate::invocation::settings::Settings;
use crate::picture;
use crate::probe::Failure;
use crate::probe::slice::{ImportedName, Whereabouts, imported_names};
use crate::report::{self, Report};
use crate::resolve::can_be_machine;
use crate::syntax::Source;
use crate::syntax::failing::excuse_unused;

pub fn is_described(source: &Source) -> bool {
    source.options.inspect.is_some() || has_picture(source)
}

fn has_picture(source: &Source) -> bool {
    invocation().writes_docs && !source.options.omits_docs
}

/// If a probe has failed and the report is empty, the function is written without the guards that
/// are missing, for rustc to find the error.
pub fn output(
    inferred: &Inferred<'_>,
    whereabouts: &Whereabouts,
    settings: &Settings,
    report: &Report,
) -> TokenStream {
    let Inferred { program, cfg, probed, stopped, .. } = inferred;
    let (source, probed) = (program.source, probed.as_ref());
    let owner = probed.and_then(|it| it.probe.owner.as_ref());
    let mut dead_code: TokenStream = probed.iter().map(|_| trace_uses(program, owner)).collect();
    dead_code.extend(tracking(probed.map_or(&[], |it| it.probe.inputs())));
    let failure = match stopped {
        Some(Stopped::Probe(failure)) => Some(failure),
        _ => None,
    };
    if !report.is_empty() || failure.is_some() {
        dead_code.extend(import_uses(source, whereabouts));
    }
    if !report.is_empty() {
        let names = failure.map(Failure::reported_names).unwrap_or_default();
        return sketch(source, &names, dead_code, report);
    } else if failure.is_some() {
        dead_code.extend(stop_before_linking());
    } else if settings.show_flow {
        eprint!("{}", report::infer::inferred_flow(program));
        eprint!("{}", report::machine::speed_notes(program, cfg));
    }
    let logs = probed.map_or(&[][..], |it| &it.logs);
    let described = is_described(source).then(|| picture::describe(program, logs));
    let docs = described.as_ref().filter(|_| has_picture(source));
    let docs = docs.map(|it| picture::docs_attribute(&source.function, &it.fragment()));
    let description = &described.as_ref().map(encode).unwrap_or_default();
    let inspected =
        Inspected { program, cfg, description, seen: probed.map(|it| &it.probe.seen), owner };
    let function = emit::definition(program, cfg, &invocation().runtime(), docs, dead_code);
    let tests = source.options.in_tests.map(|_| harness::tests(program, cfg, settings.max_steps));
    let item = emit::siblings(source, Some(&inspected)).around(source, function, quote!(#tests));
    if failure.is_some() { excuse_unused(item) } else { item }
}

/// An error that comes only if there is no other, as rustc generates code.
fn stop_before_linking() -> TokenStream {
    let message = report::setup::UNCHECKED;
    quote! {
        fn __unchecked<T>() {
            const { ::core::assert!(::core::mem::size_of::<T>() > 0, #message) }
        }
        #[used]
        static __UNCHECKED: fn() = __unchecked::<()>;
    }
}

/// A failing program lacks its traces, and maybe more. The imports that those name are not unused.
pub fn import_uses(source: &Source, whereabouts: &Whereabouts) -> TokenStream {
    let uses =
        imported_names(whereabouts).into_iter().filter_map(|ImportedName { name, is_in_block }| {
            let name: Ident = syn::parse_str(&name).ok()?;
            let path = match (is_in_block, source.module.is_some()) {
                (false, false) => quote!(self::#name),
                (false, true) => quote!(super::#name),
                (true, false) => quote!(#name),
                (true, true) => return None,
            };
            Some(quote!({ use #path as _; }))
        });
    uses.collect()
}

pub fn sketch(
    source: &Source,
    reported: &[String],
    dead_code: TokenStream,
    report: &Report,
) -> TokenStream {
    // rustc shows an error once, and calls no variable unused in a body that has one.
    let body = emit::sketch(source, reported, quote!(#dead_code #report));
    let function = match source.options.machine.is_some() && can_be_machine(source) {
        true => machine::outline(source, &invocation().runtime(), &quote!(loop {}), Some(body)),
        false => emit::function(&source.function, body),
    };
    let item = emit::siblings(source, None).around(source, function, TokenStream::new());
    let item = excuse_unused(item);
    quote!(#report #item)
}
