//! Runs the stages on one annotated item.

mod output;
mod tracking;

use proc_macro2::{Span, TokenStream};
use quote::quote;

use crate::errors::Errors;
use crate::infer::{self, Inferred, Obstacle, Request, Stopped};
use crate::invocation::invocation;
use crate::invocation::settings::{NO_PROBE, Settings};
use crate::probe::slice::{Position, SourceTree, Whereabouts};
use crate::probe::{Callee, Context, Failure};
use crate::report::{self, Diagnostic, Report};
use crate::syntax::tokens::{name_of, names_in};
use crate::syntax::{self, ReadOptions, Source, recover};
use crate::{emit, resolve};

/// Expands the annotated items of one crate.
pub struct Compiler {
    read_options: ReadOptions,
}

impl Compiler {
    pub const fn new(read_options: ReadOptions) -> Self {
        Compiler { read_options }
    }

    pub fn expand(&self, options: TokenStream, item: TokenStream) -> TokenStream {
        if invocation().is_editor {
            return self.for_editor(options, item);
        }
        let report = &mut Report::default();
        let mut source = match self.parse(options, item.clone(), report) {
            Ok(source) => source,
            Err(rest) => return quote!(#report #rest),
        };
        let errors = &mut Errors::default();
        let settings = Settings::read(errors);
        report.add(errors.0.clone());
        let name = source.function.sig.ident.to_string();
        let whereabouts =
            Whereabouts { attribute: Position::of(Span::call_site()), name, tokens: item };
        check_inspect(&mut source, &whereabouts, report);
        match self.analyse(&source, &whereabouts, &[], &settings, report) {
            Some(inferred) => output::output(&inferred, &settings, report),
            None => output::sketch(&source, &[], TokenStream::new(), report),
        }
    }

    fn parse(
        &self,
        options: TokenStream,
        item: TokenStream,
        report: &mut Report,
    ) -> Result<Source, TokenStream> {
        let (options, faults) = (self.read_options)(options);
        report.add(report::syntax::word(&faults));
        let (source, faults) = syntax::parse(options, item);
        report.add(report::syntax::word(&faults));
        source
    }

    /// For an editor. It shows the errors of `cargo check` anyway, so none are repeated here.
    pub(crate) fn for_editor(&self, options: TokenStream, item: TokenStream) -> TokenStream {
        let expansion = match self.parse(options, recover::mend(item), &mut Report::default()) {
            Ok(source) => output::sketch(&source, &[], TokenStream::new(), &Report::default()),
            Err(rest) => rest,
        };
        recover::unwrap(expansion)
    }

    /// `callers` are the items whose probes wait for this one.
    fn analyse<'a>(
        &self,
        source: &'a Source,
        whereabouts: &Whereabouts,
        callers: &[Option<Position>],
        settings: &Settings,
        report: &mut Report,
    ) -> Option<Inferred<'a>> {
        let (program, faults) = resolve::resolve(source);
        report.add(report::resolve::word(&faults, source, program.as_ref()));
        let program = program?;
        let waiting = [callers, std::slice::from_ref(&whereabouts.attribute)].concat();
        let expand_callee = &|options, item, at| self.callee(options, item, at, &waiting, settings);
        let in_circle = callers.contains(&whereabouts.attribute).then_some(Obstacle::CircleOfCalls);
        let request = Request {
            probe: &Context { whereabouts, settings, expand_callee },
            obstacle: obstacle(source, settings, report).or(in_circle),
            checks_values: callers.is_empty() && !invocation().is_dependency,
            keeps_log: callers.is_empty() && output::is_described(source),
            is_flawed: !report.is_empty(),
        };
        let inferred = infer::infer(&program, &request);
        if let Some(Stopped::Probe(Failure::Reported(errors, _))) = &inferred.stopped {
            report.add(errors.0.clone());
        }
        report.add(report::infer::word(&inferred, settings));
        Some(inferred)
    }

    /// An item that has errors of its own, or waits for its caller, gets a body that must not run.
    fn callee(
        &self,
        options: TokenStream,
        item: TokenStream,
        attribute: Option<Position>,
        callers: &[Option<Position>],
        settings: &Settings,
    ) -> Callee {
        let report = &mut Report::default();
        let source = match self.parse(options, item, report) {
            Ok(source) => source,
            Err(expansion) => return Callee { expansion, circular: None },
        };
        let name = source.function.sig.ident.to_string();
        let whereabouts = Whereabouts { attribute, name, tokens: TokenStream::new() };
        let inferred = self.analyse(&source, &whereabouts, callers, settings, report);
        let is_circular = callers.contains(&whereabouts.attribute)
            || matches!(
                &inferred,
                Some(Inferred {
                    stopped: Some(Stopped::Probe(Failure::Reported(..))),
                    probed: Some(_),
                    ..
                })
            );
        let (function, circular) = match inferred {
            Some(Inferred { program, cfg, stopped: None, .. }) if report.is_empty() => {
                let runtime = quote!(::__from_traces::machine);
                (emit::definition(&program, &cfg, &runtime, None, TokenStream::new()), None)
            }
            _ => (emit::stub(&source), is_circular.then_some(whereabouts.name)),
        };
        Callee { expansion: emit::item(&source, function, TokenStream::new()), circular }
    }
}

/// Reports `inspect`, and takes it back, where no function can be added.
fn check_inspect(source: &mut Source, whereabouts: &Whereabouts, report: &mut Report) {
    let Some(option) = source.options.inspect.filter(|_| source.module.is_none()) else { return };
    let (tree, site) = SourceTree::around(whereabouts);
    if tree.owner_header(&site).is_some_and(|owner| owner.trait_.is_some()) {
        let name = name_of(&source.function.sig.ident);
        report.add([Diagnostic::new(
            option,
            format!("`inspect` cannot add `{name}_program` to a trait or to an `impl` of one"),
            "put `#[from_traces(inspect)]` on a module around it, and `#[program]` here",
        )]);
        source.options.inspect = None;
    }
}

/// Why no probe may run, if that is so.
fn obstacle(source: &Source, settings: &Settings, report: &mut Report) -> Option<Obstacle> {
    let sig = &source.function.sig;
    if let Some(option) = source.options.in_tests {
        if source.module.is_none() && (sig.receiver().is_some() || names_in(sig).contains("Self")) {
            let help = "put `#[from_traces(check = \"test\")]` on a module around the `impl`, and `#[program]` here";
            report.add([Diagnostic::new(option, "tests cannot be added inside an `impl`", help)]);
        }
        return Some(Obstacle::TestMode);
    }
    if settings.no_probe && !invocation().is_dependency {
        eprintln!(
            "warning: the values in the traces of `{}` are not checked, as {NO_PROBE} is set",
            sig.ident
        );
    }
    settings.no_probe.then_some(Obstacle::NoProbeSet)
}
