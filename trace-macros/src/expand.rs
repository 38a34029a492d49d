//! Puts the expansion together, for a program that holds and for one that does not.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::Attribute;

use crate::chart::Chart;
use crate::emit::{self, keep_alive, opaque_guard};
use crate::errors::Errors;
use crate::harness;
use crate::host::host;
use crate::inspect;
use crate::machine;
use crate::parse::{self, recover};
use crate::probe::Failure;
use crate::program::Program;
use crate::settings::{self, Settings};
use crate::syntax::Source;
use crate::synth;
use crate::verify::Verified;

pub fn expand(
    source: &Source,
    verified: Option<Verified<'_>>,
    settings: &Settings,
    errors: &mut Errors,
) -> TokenStream {
    let Some(Verified { program, probed, failure }) = verified else {
        return sketch(source, &[], TokenStream::new(), errors);
    };
    let mut unrun = TokenStream::new();
    if let Some(probed) = &probed {
        unrun.extend(keep_alive(&program, probed.owner.as_ref()));
        unrun.extend(settings::tracking(&probed.inputs));
    } else {
        unrun.extend(settings::tracking(&[]));
    }
    match failure {
        Some(Failure::Reported(names)) => return sketch(source, &names, unrun, errors),
        Some(Failure::Unexplained(why)) if errors.is_empty() => {
            unrun.extend(last_resort(source, &why))
        }
        _ if !errors.is_empty() => return sketch(source, &[], unrun, errors),
        _ => {}
    }
    if settings.show_flow {
        eprint!("{}", synth::inferred_flow(&program));
    }
    let chart = Chart::of(&program);
    let (docs, siblings) = inspect::expand(&program, probed.as_ref());
    let function = definition(&program, &chart, &host().runtime(), docs, unrun);
    let tests =
        source.options.in_tests.map(|_| harness::tests(&program, &chart, settings.max_steps));
    siblings.around(source, function, quote!(#tests))
}

/// The item as another program's probe needs it.
pub fn callable(program: &Program<'_>) -> TokenStream {
    let function = definition(
        program,
        &Chart::of(program),
        &quote!(::__from_traces::machine),
        None,
        TokenStream::new(),
    );
    emit::item(program.source, function, TokenStream::new())
}

/// The function, or the machine that stands in its place.
fn definition(
    program: &Program<'_>,
    chart: &Chart,
    runtime: &TokenStream,
    docs: Option<Attribute>,
    unrun: TokenStream,
) -> TokenStream {
    match program.source.options.machine {
        Some(_) => machine::machine(program, runtime, docs, unrun),
        None => {
            let mut function = program.source.function.clone();
            function.attrs.extend(docs);
            emit::function(&function, emit::body(program, chart, &opaque_guard, unrun))
        }
    }
}

/// The item for a probe in which it must not run.
pub fn stub(source: &Source) -> TokenStream {
    let body = quote!(::__from_traces::needs_crate(""));
    match source.options.machine {
        Some(_) => machine::outline(source, &quote!(::__from_traces::machine), &body, None),
        None => emit::function(&source.function, body),
    }
}

fn sketch(
    source: &Source,
    reported: &[String],
    unrun: TokenStream,
    errors: &Errors,
) -> TokenStream {
    let body = emit::sketch(source, reported, unrun);
    let is_machine = source.options.machine.is_some() && machine::is_possible(source);
    let function = match is_machine {
        true => machine::outline(source, &host().runtime(), &quote!(loop {}), Some(body)),
        false => emit::function(&source.function, body),
    };
    let item = inspect::sketch(source).around(source, function, TokenStream::new());
    // What only the traces use is not unused.
    let quiet = source.module.is_some().then(|| quote!(#[allow(unused)]));
    quote!(#errors #quiet #item)
}

/// For an editor. It shows the errors of `cargo check` anyway, so none are repeated here.
pub fn for_editor(options: TokenStream, item: TokenStream) -> TokenStream {
    let expansion = match parse::parse(options, recover::mend(item), &mut Errors::default()) {
        Ok(source) => sketch(&source, &[], TokenStream::new(), &Errors::default()),
        Err(rest) => rest,
    };
    recover::unwrap(expansion)
}

/// An error that shows only if rustc finds no other, as it runs this lint last of all.
fn last_resort(source: &Source, why: &str) -> TokenStream {
    let name = &source.function.sig.ident;
    let message = format!("the traces of `{name}` cannot be checked at compile time: {why}");
    if host().is_dependency {
        return quote!(::core::compile_error!(#message););
    }
    quote_spanned! {name.span()=>
        #[deny(unfulfilled_lint_expectations)]
        #[expect(while_true, reason = #message)]
        const _: () = ();
    }
}
