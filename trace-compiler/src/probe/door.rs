//! The one way to a probe: a job goes in, and outcomes come out.

use std::collections::BTreeSet;

use syn::ItemImpl;
use trace_runtime::replay::{Job, Outcome};

use super::compile::BuildInput;
use super::context::{ProbeContext, Runner, SearchScope};
use super::diagnose::Rejection;
use super::exploring::ExploringParts;
use super::failure::Failure;
use super::real_crate::RealProbe;
use super::slice::{self, Loss};
use super::sliced::{SlicedProbe, Slicer};
use crate::emit::{Carried, Readout, Readouts, harness::Harness};
use crate::invocation::settings::Settings;
use crate::lower::Cfg;
use crate::resolve::program::Program;
use crate::vary::InputPlan;

/// How often a harness is mended and compiled again before giving up.
const MAX_ATTEMPTS: usize = 50;

pub struct Probe {
    built: Built,
    settings: Settings,
    /// A script for each trace.
    pub job: Job,
    /// For each node, the predicates that can be evaluated after it.
    pub askable: Vec<BTreeSet<usize>>,
    /// The readouts that rustc has allowed.
    pub seen: BTreeSet<Readout>,
    /// What it takes across a machine's pauses.
    pub carried: Carried,
    /// The `impl` around the function.
    pub owner: Option<ItemImpl>,
    /// Whether it can take a job with a search.
    pub can_search: bool,
    /// The calls that it can make there.
    pub varied: Option<InputPlan>,
    /// Why rustc has refused a search or some of those calls.
    pub refusal: Option<String>,
    /// For each node, the states that the harness can go on to.
    pub targets: Vec<Vec<usize>>,
}

enum Built {
    Slice(Box<SlicedProbe>),
    RealCrate(Box<RealProbe>),
}

impl Probe {
    pub fn build(
        program: &Program<'_>,
        cfg: &Cfg,
        context: &ProbeContext<'_>,
        scope: SearchScope<'_>,
    ) -> Result<Self, Failure> {
        let owner = program.source.owner().cloned().or_else(|| slice::owner(context.whereabouts));
        let mut slicer = None;
        let mut build = |harness: &Harness<'_>| -> Result<Result<Built, Rejection>, Failure> {
            Ok(match (context.runner)() {
                Runner::Slice(callees) => {
                    let slicer =
                        slicer.get_or_insert_with(|| Slicer::new(context.whereabouts, callees));
                    slicer.build(program.source, harness)?.map(|it| Built::Slice(it.into()))
                }
                Runner::RealCrate(real_crate, id) => real_crate
                    .build(id, program.source, harness)?
                    .map(|it| Built::RealCrate(it.into())),
            })
        };
        let mut readouts = Readouts::optimistic(program, cfg, !matches!(scope, SearchScope::None));
        let mut exploring = ExploringParts::new(program, scope);
        for _ in 0..MAX_ATTEMPTS {
            let harness = Harness::for_probe(&readouts, owner.as_ref(), exploring.for_harness());
            let rejection = match build(&harness)? {
                Ok(built) => {
                    let askable = (0..cfg.nodes.len()).map(|node| readouts.askable(node).collect());
                    let targets = (0..cfg.nodes.len()).map(|node| {
                        let next = cfg.graph.successors(node).iter().map(|&next| &cfg.nodes[next]);
                        next.filter(|it| !it.is_refused).map(|it| it.state).collect()
                    });
                    return Ok(Probe {
                        built,
                        settings: context.settings.clone(),
                        job: harness.job(context.settings.max_steps),
                        askable: askable.collect(),
                        seen: readouts.seen(),
                        can_search: exploring.for_harness().is_some(),
                        targets: targets.collect(),
                        varied: exploring.inputs,
                        refusal: exploring.refusal,
                        carried: readouts.carried,
                        owner,
                    });
                }
                Err(rejection) => rejection,
            };
            let is_mended = rejection.retract(&mut readouts)
                || exploring.retract(program, &rejection)
                || readouts.carry_no_borrows();
            if !is_mended {
                return Err(rejection.into_failure(program));
            }
            readouts.carry();
        }
        Err(Failure::Uncompilable {
            cause: None,
            suspects: BTreeSet::new(),
            reads_unassigned: false,
        })
    }

    /// An outcome for each script of `job`, up to the first that hangs or crashes.
    pub fn run(&mut self, job: &Job) -> Result<Vec<Outcome>, Failure> {
        match &mut self.built {
            Built::Slice(probe) => probe.run(job, &self.settings),
            Built::RealCrate(probe) => probe.run(job, &self.settings),
        }
    }

    /// What the traces include or read with `env!`.
    pub fn inputs(&self) -> &[BuildInput] {
        match &self.built {
            Built::Slice(probe) => &probe.inputs,
            Built::RealCrate(probe) => &probe.inputs,
        }
    }

    /// What the probe lacks of the real crate, and could mean something else for.
    pub fn losses(&self) -> &[Loss] {
        match &self.built {
            Built::Slice(probe) => &probe.losses,
            Built::RealCrate(_) => &[],
        }
    }
}
