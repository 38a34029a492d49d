//! Runs the traces at compile time.
//!
//! A macro cannot evaluate Rust. So it writes a program around the user's code, the probe, compiles
//! that with `rustc`, runs it, and reads what the judge inside has found.

pub mod cache;
mod callees;
mod compile;
mod diagnose;
mod draft;
mod execute;
mod print;

use std::collections::BTreeSet;
use std::io;
use std::path::Path;

use proc_macro2::Span;
use syn::ItemImpl;
use trace_runtime::replay::{Cause, Job, Outcome};

use crate::chart::Chart;
use crate::errors::Errors;
use crate::harness::{Glance, Harness, Sight};
use crate::program::Program;
use crate::reach::{Assembly, Cuts, Selection, Tree, Whereabouts, assemble, offset_of};
use crate::settings::{NO_PROBE, RUSTC, Settings};
use compile::Build;
use diagnose::Diagnosis;
use draft::{Draft, MAIN};

/// How often a probe is mended and compiled again before giving up.
const MAX_ATTEMPTS: usize = 50;

pub enum Failure {
    /// The errors are out. They cover every use of these names.
    Reported(Vec<String>),
    /// Most likely rustc will find an error in the expansion. If it does not, this is the message.
    Unexplained(String),
}

pub struct Probe {
    build: Build,
    draft: Draft,
    assembly: Assembly,
    suspects: BTreeSet<String>,
    /// The traced functions that it holds only stubs of, as they wait for this probe in turn.
    circular: Vec<String>,
    /// A script for each trace.
    pub job: Job,
    /// For each stop, the predicates that can be evaluated after it.
    pub askable: Vec<BTreeSet<usize>>,
    /// The looks at variables that rustc has allowed.
    pub seen: BTreeSet<Glance>,
    /// The `impl` around the function.
    pub owner: Option<ItemImpl>,
}

impl Probe {
    pub fn build(
        program: &Program<'_>,
        chart: &Chart,
        whereabouts: &Whereabouts,
        settings: &Settings,
        errors: &mut Errors,
    ) -> Result<Self, Failure> {
        let (mut around, site) = Tree::around(whereabouts);
        let owner = program.source.owner().cloned().or_else(|| around.owner_header(&site));
        let folder =
            whereabouts.attribute.as_ref().and_then(|it| it.path.parent()).unwrap_or(Path::new(""));
        let (mut sight, mut cuts) = (Sight::hopeful(program, chart), Cuts::new());
        let mut circular = Vec::new();
        for _ in 0..MAX_ATTEMPTS {
            let harness = Harness::for_probe(&sight, owner.as_ref());
            let (draft, job) =
                (Draft::new(program.source, &harness), harness.job(settings.max_steps));
            let mut tree = around.clone();
            let Some(entry) = draft.insert(&mut tree, &site) else { break };
            let selection = Selection::new(&tree, &cuts, entry);
            let is_traced =
                |id: &usize| *id < around.items.len() && around.traced_attribute(*id).is_some();
            let callees: Vec<_> = selection.kept.iter().copied().filter(is_traced).collect();
            if !callees.is_empty() {
                circular.extend(
                    callees
                        .into_iter()
                        .flat_map(|id| callees::expand(&mut around, id, whereabouts, settings)),
                );
                cuts.clear();
                continue;
            }
            let assembly = assemble(&selection, MAIN, folder);
            let diagnostics = match Build::new(&assembly.text)
                .map_err(|it| cannot_run(&it, errors))?
            {
                Ok(build) => {
                    let suspects =
                        if cuts.is_empty() { BTreeSet::new() } else { selection.suspects() };
                    let askable =
                        (0..chart.stops.len()).map(|stop| sight.askable(stop).collect()).collect();
                    return Ok(Probe {
                        build,
                        draft,
                        assembly,
                        suspects,
                        circular,
                        job,
                        askable,
                        seen: sight.seen(),
                        owner,
                    });
                }
                Err(diagnostics) => diagnostics,
            };
            let diagnosis = Diagnosis {
                draft: &draft,
                assembly: &assembly,
                selection: &selection,
                diagnostics,
            };
            let more = diagnosis.cuts();
            if more.is_empty() && !diagnosis.retract(&mut sight) {
                return Err(diagnosis.report(&sight, errors));
            }
            cuts.extend(more);
        }
        Err(Failure::unexplained(
            "the code that they reach does not compile on its own",
            &BTreeSet::new(),
        ))
    }

    /// An outcome for each script of `job`, up to the first that hangs or crashes.
    pub fn run(
        &mut self,
        job: &Job,
        settings: &Settings,
        errors: &mut Errors,
    ) -> Result<Vec<Outcome>, Failure> {
        let mut outcomes = execute::execute(&mut self.build, job, settings)
            .map_err(|it| cannot_run(&it, errors))?;
        for outcome in &mut outcomes {
            for finding in &mut outcome.findings {
                match (&finding.cause, outcome.panicked_at) {
                    (Cause::NeedsCrate(name), _) if name.is_empty() => {
                        let Some(name) = self.circular.first() else {
                            let why = "a function that they call does not compile on its own";
                            return Err(Failure::unexplained(why, &self.suspects));
                        };
                        let message = format!(
                            "this function and `{name}` call each other, and both need their guards inferred"
                        );
                        errors.add(
                            Span::call_site(),
                            message,
                            "write the guards of one of them in `flow!`",
                        );
                        return Err(Failure::Reported(Vec::new()));
                    }
                    (Cause::Panic(_), Some(at)) => {
                        finding
                            .message
                            .extend(self.location(at).map(|at| format!("\nthe panic is at {at}")));
                    }
                    _ => {}
                }
            }
        }
        Ok(outcomes)
    }

    fn location(&self, (line, column): (usize, usize)) -> Option<String> {
        let offset = offset_of(&self.assembly.text, line, column)?;
        self.draft.spot(&self.assembly, offset)?.location()
    }

    /// The files that the traces include, and after a `$` the variables that they read.
    pub fn inputs(&self) -> &[String] {
        &self.build.inputs
    }
}

fn cannot_run(error: &io::Error, errors: &mut Errors) -> Failure {
    errors.add(
        Span::call_site(),
        format!("the traces cannot be run on this machine: {error}"),
        format!(
            "set {RUSTC} to a working `rustc`, or {NO_PROBE}=1 to build without checking values"
        ),
    );
    Failure::Reported(Vec::new())
}
