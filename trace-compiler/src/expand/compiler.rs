//! The pipeline, from an item's tokens to its expansion.

use proc_macro2::{Span, TokenStream};
use quote::quote;

use super::analysis::{Analysis, parse};
use super::output::{import_uses, output, sketch};
use super::runners::conclude;
use super::runtime::{check_reach, relocate};
use crate::infer::{Inferred, Stopped};
use crate::invocation::invocation;
use crate::invocation::settings::Settings;
use crate::probe::slice::{Position, Whereabouts, owner};
use crate::probe::{BuildRole, Failure, RealCrate};
use crate::report::{self, Report};
use crate::syntax::conditional::settle;
use crate::syntax::{ReadOptions, Source, recover};
use crate::{check, emit, resolve};

/// Expands the annotated items of one crate.
pub struct Compiler {
    read_options: ReadOptions,
    real_crate: RealCrate,
}

impl Compiler {
    pub fn new(read_options: ReadOptions) -> Self {
        Compiler { read_options, real_crate: RealCrate::of_this_process() }
    }

    pub fn expand(&self, options: TokenStream, item: TokenStream) -> TokenStream {
        if invocation().is_editor {
            return self.for_editor(options, item);
        }
        let report = &mut Report::default();
        let mut source = match parse(self.read_options, options, item.clone(), report) {
            Ok(source) => source,
            Err(rest) => return quote!(#report #rest),
        };
        let (settings, faults) = Settings::read();
        report.add(faults.iter().map(report::setup::bad_limit));
        let (attribute, name) =
            (Position::of(Span::call_site()), source.function.sig.ident.to_string());
        let whereabouts = Whereabouts { attribute, name, tokens: item };
        check_placement(&mut source, &whereabouts, report);
        check_reach(&mut source.options, report);

        let (program, faults) = resolve::resolve(&source);
        report.add(report::resolve::word(&faults, &source, program.as_ref()));
        let analysis = Analysis {
            read_options: self.read_options,
            settings: &settings,
            whereabouts: &whereabouts,
            callers: &[],
            explores: self.real_crate.role() == BuildRole::Outer,
            checks_values: self.real_crate.checks_values(),
        };
        let inferred =
            program.map(|program| conclude(&program, &analysis, &self.real_crate, report));

        let role = self.real_crate.role();
        if role == BuildRole::Outer {
            inferred.iter().for_each(|inferred| warn_of_unread(inferred, report));
            report.print_warnings();
        }
        let expansion = match inferred {
            Some(Inferred { stopped: Some(Stopped::Probe(Failure::Pending(item))), .. }) => item,
            // The user's build reports what is wrong. The probe is for the other programs.
            it if role == BuildRole::Inner
                && (!report.is_empty() || it.as_ref().is_none_or(|it| it.stopped.is_some())) =>
            {
                let stub = emit::stub(&source, &invocation().runtime(), TokenStream::new());
                emit::siblings(&source, None).around(&source, stub, TokenStream::new())
            }
            // With lints capped, rustc would never stop evaluating the sketch of a `const fn`.
            _ if role == BuildRole::Rehearsal && !report.is_empty() => quote!(#report),
            Some(inferred) => output(&inferred, &whereabouts, &settings, report),
            None => sketch(&source, &[], import_uses(&source, &whereabouts), report),
        };
        relocate(if role == BuildRole::Inner { settle(expansion) } else { expansion }, &source)
    }

    /// An editor shows the errors of `cargo check` anyway, so none are repeated here.
    pub(crate) fn for_editor(&self, options: TokenStream, item: TokenStream) -> TokenStream {
        let item = recover::mend(item);
        recover::unwrap(match parse(self.read_options, options, item, &mut Report::default()) {
            Ok(source) => {
                relocate(sketch(&source, &[], TokenStream::new(), &Report::default()), &source)
            }
            Err(rest) => rest,
        })
    }
}

fn warn_of_unread(Inferred { program, stopped, .. }: &Inferred<'_>, report: &mut Report) {
    if !report.is_empty() || stopped.is_some() || invocation().is_dependency {
        return;
    }
    let allows =
        |lint| [lint, "unused", "warnings"].iter().any(|it| invocation().line.lists("-A", it));
    // The answer to a question may bring a predicate into use.
    if !report.has_warnings() && !allows("dead_code") {
        let unused = check::unused_predicates(program).into_iter();
        report.warn(unused.map(|predicate| report::unread::predicate(program, predicate)));
    }
    if !allows("unused_variables") {
        report.warn(check::unread_inputs(program).iter().map(report::unread::input));
    }
}

/// Reports the options that add items where none can stand.
fn check_placement(source: &mut Source, whereabouts: &Whereabouts, report: &mut Report) {
    if source.module.is_some() {
        return;
    }
    let sig = &source.function.sig;
    if let Some(option) = source.options.inspect
        && owner(whereabouts).is_some_and(|owner| owner.trait_.is_some())
    {
        report.add([report::setup::inspect_in_trait(option, &sig.ident)]);
        source.options.inspect = None;
    }
    let is_method =
        sig.receiver().is_some() || crate::syntax::tokens::names_in(sig).contains("Self");
    report.add(source.options.in_tests.filter(|_| is_method).map(report::setup::tests_in_impl));
}
