//! Holds one program against its traces, and does the same for the functions that its slice calls.

use proc_macro2::TokenStream;
use quote::quote;

use super::output::is_described;
use crate::explore::{self, Explored, Permit, Unexplored};
use crate::infer::{self, Inferred, Obstacle, Request, Stopped};
use crate::invocation::settings::Settings;
use crate::probe::slice::{Position, Whereabouts};
use crate::probe::{Callee, Failure, ProbeContext, ProbeFault, Runner, SearchScope};
use crate::report::{self, Report};
use crate::resolve::program::Program;
use crate::syntax::{self, ReadOptions, RowHead, Source};
use crate::{emit, resolve};

#[derive(Clone, Copy)]
pub struct Analysis<'a> {
    pub read_options: ReadOptions,
    pub settings: &'a Settings,
    pub whereabouts: &'a Whereabouts,
    /// The items whose slices wait for this one.
    pub callers: &'a [Option<Position>],
    /// If not, a probe runs only where something has to be inferred.
    pub checks_values: bool,
    /// Whether to run the search, and not only build a probe that could.
    pub explores: bool,
}

pub fn parse(
    read_options: ReadOptions,
    options: TokenStream,
    item: TokenStream,
    report: &mut Report,
) -> Result<Source, TokenStream> {
    let (options, faults) = read_options(options);
    report.add(report::syntax::word(&faults));
    let (source, faults) = syntax::parse(options, item);
    report.add(report::syntax::word(&faults));
    source
}

impl Analysis<'_> {
    /// Probes run in the real crate if `real_crate` gives its runner, and else in a slice.
    pub fn infer<'p, 'r>(
        &self,
        program: &Program<'p>,
        is_flawed: bool,
        real_crate: &dyn Fn() -> Option<Runner<'r>>,
    ) -> (Inferred<'p>, Report) {
        let (source, settings) = (program.source, self.settings);
        let expand_callee = |options, item, attribute| self.callee(options, item, attribute);
        let runner = &|| real_crate().map_or(Runner::Slice(&expand_callee), |runner| runner);
        let (permit, obstacle) = (Permit::new(program, self.whereabouts), self.obstacle(source));
        let is_explorable = self.checks_values && obstacle.is_none();
        let search = if is_explorable { permit.scope() } else { SearchScope::None };
        // Rows after a gap show situations too, and only the log tells which.
        let has_gaps = || {
            source.traces.iter().flat_map(|it| &it.rows).any(|it| matches!(it.step, RowHead::Gap))
        };
        let request = Request {
            search,
            // Whoever has published a dependency has explored it.
            is_explored: &|| !self.checks_values || is_explorable && permit.is_complete(),
            probe: &ProbeContext { whereabouts: self.whereabouts, settings, runner },
            obstacle,
            checks_values: self.checks_values,
            keeps_log: self.callers.is_empty() && is_described(source)
                || !matches!(search, SearchScope::None) && has_gaps(),
            is_flawed,
        };
        let (mut inferred, mut report) = (infer::infer(program, &request), Report::default());
        let is_sound = !is_flawed && inferred.faults.is_empty() && inferred.stopped.is_none();
        if is_sound && self.explores && self.checks_values && permit.is_wanted() {
            report = self.explore(&mut inferred, &permit);
        }
        if let Some(Stopped::Probe(Failure::Faults(faults))) = &inferred.stopped {
            report.add(faults.iter().map(|fault| report::probe::word(fault, &inferred.program)));
        }
        report.add(report::infer::word(&inferred, settings));
        if self.explores && self.checks_values {
            report.offer(report::wrong_value::fixes(&inferred, &permit.reach));
        }
        (inferred, report)
    }

    fn explore(&self, inferred: &mut Inferred<'_>, permit: &Permit<'_>) -> Report {
        let Inferred { program, cfg, probed, stopped, .. } = inferred;
        let explored = match probed {
            Some(probed) => explore::explore(program, cfg, probed, permit, self.settings),
            // A build that skips every probe has had its warning.
            None if self.settings.no_probe && !program.source.options.is_strict => Ok(None),
            None => Ok(Some(Explored::Not { why: Unexplored::NoProbe, situation: None })),
        };
        let explored = explored.unwrap_or_else(|failure| match failure {
            Failure::Faults(_) => stopped.replace(failure.into()).and(None),
            _ => Some(Explored::Not { why: Unexplored::CalleeAbsent, situation: None }),
        });
        let plan = probed.as_ref().and_then(|it| it.probe.varied.as_ref());
        explored
            .map(|it| report::explore::word(&it, program, plan, &permit.reach))
            .unwrap_or_default()
    }

    fn obstacle(&self, source: &Source) -> Option<Obstacle> {
        if source.options.in_tests.is_some() {
            Some(Obstacle::TestMode)
        } else if self.settings.no_probe {
            Some(Obstacle::NoProbeSet)
        } else {
            self.is_in_circle().then_some(Obstacle::CircleOfCalls)
        }
    }

    fn is_in_circle(&self) -> bool {
        self.callers.contains(&self.whereabouts.attribute)
    }

    /// An item that has errors of its own, or waits for its caller, gets a body that must not run.
    fn callee(
        &self,
        options: TokenStream,
        item: TokenStream,
        attribute: Option<Position>,
    ) -> Callee {
        let report = &mut Report::default();
        let source = match parse(self.read_options, options, item, report) {
            Ok(source) => source,
            Err(expansion) => return Callee { expansion, circular: None },
        };
        let name = source.function.sig.ident.to_string();
        let analysis = Analysis {
            whereabouts: &Whereabouts { attribute, name: name.clone(), tokens: TokenStream::new() },
            callers: &[self.callers, std::slice::from_ref(&self.whereabouts.attribute)].concat(),
            checks_values: false,
            ..*self
        };
        let (program, faults) = resolve::resolve(&source);
        let is_flawed = !report.is_empty() || !faults.is_empty();
        let inferred = program.map(|program| analysis.infer(&program, is_flawed, &|| None));
        let (runtime, none) = (quote!(::__from_traces::machine), TokenStream::new);
        let (function, is_circular) = match &inferred {
            Some((Inferred { program, cfg, stopped: None, .. }, report))
                if report.is_empty() && !is_flawed =>
            {
                (emit::definition(program, cfg, &runtime, None, none()), false)
            }
            Some((Inferred { stopped: Some(Stopped::Probe(Failure::Faults(faults))), .. }, _)) => (
                emit::stub(&source, &runtime, none()),
                matches!(faults[..], [ProbeFault::CircleOfCalls { .. }]),
            ),
            _ => (emit::stub(&source, &runtime, none()), analysis.is_in_circle()),
        };
        Callee {
            expansion: emit::item(&source, function, none()),
            circular: is_circular.then_some(name),
        }
    }
}
