//! Holds the program against its traces, and completes its guards from them.

use proc_macro2::{Span, TokenStream};
use syn::ItemImpl;
use trace_runtime::replay::{Ending, Outcome};

use crate::chart::{Assume, Chart};
use crate::check::{self, Evidence, check_edges, check_reads, settle_single_ways};
use crate::errors::Errors;
use crate::findings;
use crate::host::host;
use crate::probe::{Failure, Probe};
use crate::program::{Guard, Program};
use crate::reach::Position;
use crate::settings::{NO_PROBE, Settings};
use crate::syntax::Source;
use crate::tokens::names_in;

/// A program that has passed every check that could be made, unless there are errors.
pub struct Verified<'a> {
    pub program: Program<'a>,
    /// `None` if no probe has run.
    pub probed: Option<Probed>,
    pub failure: Option<Failure>,
}

pub struct Probed {
    pub owner: Option<ItemImpl>,
    pub inputs: Vec<String>,
}

pub fn verify<'a>(
    source: &'a Source,
    positions: &[Position],
    settings: &Settings,
    errors: &mut Errors,
) -> Option<Verified<'a>> {
    let mut program = check::resolve(source, errors)?;
    let chart = Chart::of(&program);
    let can_run = check_reads(&program, &chart, Assume::May, errors) && !program.runs.is_empty();
    let (mut outcomes, mut probed, mut failure) = (Vec::new(), None, None);
    if can_run && wants_probe(&program, settings, errors) {
        let played =
            Probe::build(&program, &chart, positions, settings, errors).and_then(|mut probe| {
                outcomes = probe.run(&probe.job.clone(), settings, errors)?;
                Ok(Probed { inputs: probe.inputs().to_vec(), owner: probe.owner })
            });
        (probed, failure) = played.map_or_else(|it| (None, Some(it)), |it| (Some(it), None));
    }
    note_endings(&mut program, &outcomes);
    let has_strays = findings::report(&program, &outcomes, errors);
    if can_run && failure.is_none() && !has_strays {
        crate::synth::complete(&mut program, &outcomes, errors);
    }
    check_edges(&program, &Evidence { has_strays }, errors);
    Some(Verified { program, probed, failure })
}

fn wants_probe(program: &Program<'_>, settings: &Settings, errors: &mut Errors) -> bool {
    let source = program.source;
    if let Some(option) = source.options.in_tests {
        let sig = &source.function.sig;
        if source.module.is_none() && (sig.receiver().is_some() || names_in(sig).contains("Self")) {
            let help = "put `#[from_traces(check = \"test\")]` on a module around the `impl`, and `#[program]` here";
            errors.add(option, "tests cannot be added inside an `impl`", help);
        }
        return false;
    }
    if settings.no_probe {
        eprintln!(
            "warning: the values in the traces of `{}` are not checked, as {NO_PROBE} is set",
            source.function.sig.ident
        );
        return false;
    }
    !host().is_dependency
        || program.states.iter().any(|state| matches!(state.guard, Guard::Unknown))
}

/// Only a run can tell whether a trace's last step goes on to `end` or returns.
fn note_endings(program: &mut Program<'_>, outcomes: &[Outcome]) {
    for (run, outcome) in program.runs.iter_mut().zip(outcomes) {
        if run.returns.is_none()
            && matches!(outcome.ending, Ending::End | Ending::Return)
            && !outcome.astray
        {
            run.returns = Some(outcome.ending == Ending::Return);
        }
    }
    settle_single_ways(program);
}

/// Where to look for the item in the crate's source. If a macro wrote the attribute, the item's
/// other tokens may lead to the call of that macro.
pub fn positions(source: &Source) -> Vec<Position> {
    let mut spans = vec![Span::call_site(), source.function.sig.ident.span()];
    let mut seen =
        |tokens: TokenStream| crate::tokens::for_each_name(tokens, &mut |_, span| spans.push(span));
    seen(quote::ToTokens::to_token_stream(&source.function.sig));
    spans.extend(source.module.iter().map(|module| module.shell.ident.span()));
    spans.into_iter().take(16).filter_map(Position::of).collect()
}
