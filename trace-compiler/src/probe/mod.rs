//! Runs the traces at compile time.
//!
//! A macro cannot evaluate Rust. So it writes a program around the user's code, the probe, compiles
//! that with `rustc`, runs it, and reads what the judge inside has found.

mod compile;
mod crash;
mod diagnose;
mod draft;
mod execute;
mod print;
pub mod slice;

use std::collections::BTreeSet;
use std::io;
use std::path::Path;

use proc_macro2::{Span, TokenStream};
use syn::ItemImpl;
use trace_runtime::replay::{Cause, Job, Location, Outcome};

use crate::emit::harness::{Harness, Readout, Readouts};
use crate::errors::Errors;
use crate::invocation::settings::{NO_PROBE, RUSTC, Settings};
use crate::lower::Cfg;
use crate::probe::slice::{
    Assembly, Cuts, Position, Selection, SourceTree, Whereabouts, assemble, offset_of,
};
use crate::resolve::program::Program;
use compile::Build;
use diagnose::Diagnosis;
use draft::{Draft, MAIN};

/// How often a probe is mended and compiled again before giving up.
const MAX_ATTEMPTS: usize = 50;

pub enum Failure {
    /// The errors are out. They cover every use of these names.
    Reported(Errors, Vec<String>),
    /// Most likely rustc will find an error in the expansion. If it does not, this is the message.
    Unexplained(String, bool),
}

impl Failure {
    /// Whether the probe does not compile, for a reason that the macro cannot name.
    pub fn is_unexplained(&self) -> bool {
        matches!(self, Failure::Unexplained(..))
    }

    /// Whether that reason may be a read of a variable that some path does not assign.
    pub fn may_read_unassigned(&self) -> bool {
        matches!(self, Failure::Unexplained(_, true))
    }
}

/// What a probe needs to know of the world outside the program.
pub struct Context<'a> {
    pub whereabouts: &'a Whereabouts,
    pub settings: &'a Settings,
    /// Expands another traced item, given its options, its tokens and its place.
    pub expand_callee: &'a dyn Fn(TokenStream, TokenStream, Option<Position>) -> Callee,
}

pub struct Callee {
    pub expansion: TokenStream,
    /// Its name, if it has only a stub as it waits for its caller in turn.
    pub circular: Option<String>,
}

pub struct Probe {
    settings: Settings,
    build: Build,
    draft: Draft,
    assembly: Assembly,
    suspects: BTreeSet<String>,
    /// The traced functions that it holds only stubs of, as they wait for this probe in turn.
    circular: Vec<String>,
    /// A script for each trace.
    pub job: Job,
    /// For each node, the predicates that can be evaluated after it.
    pub askable: Vec<BTreeSet<usize>>,
    /// The looks at variables that rustc has allowed.
    pub seen: BTreeSet<Readout>,
    /// The `impl` around the function.
    pub owner: Option<ItemImpl>,
}

impl Probe {
    pub fn build(program: &Program<'_>, cfg: &Cfg, context: &Context<'_>) -> Result<Self, Failure> {
        let Context { whereabouts, settings, expand_callee } = *context;
        let (mut around, site) = SourceTree::around(whereabouts);
        let owner = program.source.owner().cloned().or_else(|| around.owner_header(&site));
        let folder =
            whereabouts.attribute.as_ref().and_then(|it| it.path.parent()).unwrap_or(Path::new(""));
        let (mut readouts, mut cuts) = (Readouts::hopeful(program, cfg), Cuts::new());
        let mut circular = Vec::new();
        for _ in 0..MAX_ATTEMPTS {
            let harness = Harness::for_probe(&readouts, owner.as_ref());
            let (draft, job) =
                (Draft::new(program.source, &harness), harness.job(settings.max_steps));
            let mut tree = around.clone();
            let Some(entry) = draft.insert(&mut tree, &site) else { break };
            let selection = Selection::new(&tree, &cuts, entry);
            let is_traced =
                |id: &usize| *id < around.items.len() && around.traced_attribute(*id).is_some();
            let callees: Vec<_> = selection.kept.iter().copied().filter(is_traced).collect();
            if !callees.is_empty() {
                for id in callees {
                    let (options, item, attribute) = around.traced_source(id);
                    let [options, item] = [options, item].map(|it| it.parse().unwrap_or_default());
                    let callee = expand_callee(options, item, attribute);
                    around.replace(
                        &around.site_of(id),
                        &print::Printed::new(callee.expansion).file,
                        None,
                    );
                    circular.extend(callee.circular);
                }
                cuts.clear();
                continue;
            }
            let assembly = assemble(&selection, MAIN, folder);
            let diagnostics = match Build::new(&assembly.text).map_err(|it| cannot_run(&it))? {
                Ok(build) => {
                    let suspects =
                        if cuts.is_empty() { BTreeSet::new() } else { selection.suspects() };
                    let askable =
                        (0..cfg.nodes.len()).map(|node| readouts.askable(node).collect()).collect();
                    return Ok(Probe {
                        settings: settings.clone(),
                        build,
                        draft,
                        assembly,
                        suspects,
                        circular,
                        job,
                        askable,
                        seen: readouts.seen(),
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
            if more.is_empty() && !diagnosis.retract(&mut readouts) {
                return Err(diagnosis.report(&readouts));
            }
            cuts.extend(more);
        }
        Err(Failure::unexplained(
            "the code that they reach does not compile on its own",
            &BTreeSet::new(),
        ))
    }

    /// An outcome for each script of `job`, up to the first that hangs or crashes.
    pub fn run(&mut self, job: &Job) -> Result<Vec<Outcome>, Failure> {
        let mut outcomes =
            execute::execute(&mut self.build, job, &self.settings).map_err(|it| cannot_run(&it))?;
        for outcome in &mut outcomes {
            outcome.panicked_at = outcome.panicked_at.as_ref().and_then(|at| self.location(at));
            for finding in &outcome.findings {
                if matches!(&finding.cause, Cause::NeedsCrate(name) if name.is_empty()) {
                    let mut errors = Errors::default();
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
                    return Err(Failure::Reported(errors, Vec::new()));
                }
            }
        }
        Ok(outcomes)
    }

    fn location(&self, at: &Location) -> Option<Location> {
        let offset = offset_of(&self.assembly.text, at.line, at.column)?;
        self.draft.spot(&self.assembly, offset)?.location()
    }

    /// The files that the traces include, and after a `$` the variables that they read.
    pub fn inputs(&self) -> &[String] {
        &self.build.inputs
    }
}

fn cannot_run(error: &io::Error) -> Failure {
    let mut errors = Errors::default();
    errors.add(
        Span::call_site(),
        format!("the traces cannot be run on this machine: {error}"),
        format!(
            "set {RUSTC} to a working `rustc`, or {NO_PROBE}=1 to build without checking values"
        ),
    );
    Failure::Reported(errors, Vec::new())
}
