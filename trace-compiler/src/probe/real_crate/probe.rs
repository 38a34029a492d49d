//! Gets a harness built into the crate, and runs it there.

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::fs;
use std::path::Path;
use std::rc::Rc;

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use trace_runtime::replay::wire::encode;
use trace_runtime::replay::{Job, Location, Outcome};

use super::exchange::{Answer, DraftId, Exchange, ProgramId};
use super::rounds::{Rounds, is_executable};
use super::sides::{BuildRole, Side};
use crate::emit::harness::Harness;
use crate::invocation::cache::hash;
use crate::invocation::invocation;
use crate::invocation::settings::Settings;
use crate::probe::compile::{self, BuildInput};
use crate::probe::diagnose::{PlacedError, Rejection};
use crate::probe::draft::{Draft, ENTRY};
use crate::probe::execute::{Executable, execute, meets_stub};
use crate::probe::failure::{Failure, Obstruction};
use crate::probe::slice::{Whereabouts, doctest_source, offset_of};
use crate::probe::support;
use crate::syntax::Source;

/// The crate that is being compiled.
pub struct RealCrate {
    side: Rc<Side>,
    /// The names and places of its programs so far.
    programs: RefCell<Vec<u64>>,
    /// Its source, if the compiler got that through a pipe.
    piped: RefCell<Option<String>>,
}

pub struct RealProbe {
    submission: Submission,
    round: usize,
    pub inputs: Vec<BuildInput>,
}

/// A harness, and all that it takes to have it built.
struct Submission {
    side: Rc<Side>,
    exchange: Exchange,
    program: ProgramId,
    id: DraftId,
    draft: Draft,
    /// On the inner side: the item that includes the harness, without and with the allocator.
    items: [TokenStream; 2],
    is_inexact: bool,
}

impl RealCrate {
    pub fn of_this_process() -> Self {
        RealCrate {
            side: Rc::new(Side::of_this_process()),
            programs: RefCell::default(),
            piped: RefCell::default(),
        }
    }

    pub fn role(&self) -> BuildRole {
        self.side.role()
    }

    /// If not, probes run only where something has to be inferred.
    pub fn checks_values(&self) -> bool {
        match &*self.side {
            Side::Outer(_) => !invocation().is_dependency,
            Side::Inner { plan, .. } => plan.checks_values,
        }
    }

    /// To be called once for each expansion. A macro may write several with one name at one place.
    pub fn identify(&self, whereabouts: &Whereabouts) -> ProgramId {
        let place = whereabouts.attribute.as_ref().filter(|it| match &*self.side {
            Side::Outer(_) => invocation().root.is_some(),
            Side::Inner { exchange, .. } => {
                !exchange.0.canonicalize().is_ok_and(|folder| it.path.starts_with(folder))
            }
        });
        if invocation().root.is_none() && self.piped.borrow().is_none() {
            self.piped.replace(doctest_source(whereabouts));
        }
        let key = hash((&whereabouts.name, place.map(|it| (&it.path, it.line, it.column))));
        let mut programs = self.programs.borrow_mut();
        programs.push(key);
        ProgramId(hash((key, programs.iter().filter(|it| **it == key).count())))
    }

    /// Whether rustc is sure to report an error, even if no probe's failure is made one.
    pub fn fails_anyway(&self) -> bool {
        self.rounds().is_some_and(|rounds| rounds.is_ok_and(|it| it.borrow_mut().fails_anyway()))
    }

    fn rounds(&self) -> Option<Result<&RefCell<Rounds>, Obstruction>> {
        let Side::Outer(rounds) = &*self.side else { return None };
        let rounds =
            rounds.get_or_init(|| Rounds::new(self.piped.borrow().as_deref()).map(RefCell::new));
        Some(rounds.as_ref().map_err(Clone::clone))
    }

    pub(crate) fn build(
        &self,
        program: ProgramId,
        source: &Source,
        harness: &Harness<'_>,
    ) -> Result<Result<RealProbe, Rejection>, Failure> {
        let exchange = match (&*self.side, self.rounds().transpose()?) {
            (Side::Inner { exchange, .. }, _) => exchange.clone(),
            (_, rounds) => rounds.ok_or(Obstruction::NoSource)?.borrow().exchange.clone(),
        };
        let entry = format_ident!("{ENTRY}");
        let function = harness.function(&entry);
        let draft = Draft::new(quote!({ #function #entry }), harness.take_marks());
        let id = DraftId::new(program, draft.text());
        let items = match self.role() {
            BuildRole::Inner => items(source, harness, program, &exchange.0.join(id.file())),
            _ => Default::default(),
        };
        let is_inexact =
            source.options.machine.is_some() || source.function.sig.constness.is_some();
        let submission =
            Submission { side: self.side.clone(), exchange, program, id, draft, items, is_inexact };
        Ok(match submission.answer()? {
            Answer::Rejected(round) => Err(submission.rejection(round)),
            Answer::Built(round) => {
                Ok(RealProbe { inputs: submission.inputs(round), submission, round })
            }
        })
    }
}

/// The annotated item for an inner build: a stand-in for the function, and the harness from `file`.
fn items(
    source: &Source,
    harness: &Harness<'_>,
    program: ProgramId,
    file: &Path,
) -> [TokenStream; 2] {
    let (symbol, file, runtime) =
        (program.symbol(), file.display().to_string(), invocation().runtime());
    let allocator = quote!(
        #[global_allocator]
        static __FROM_TRACES_ALLOCATOR: ::__from_traces::Bounded = ::__from_traces::Bounded;
    );
    [TokenStream::new(), allocator].map(|allocator| {
        let export = quote! {
            const _: () = {
                #allocator
                ::__from_traces::export!(#symbol, ::core::include!(#file));
            };
        };
        // An `impl` has no room for it.
        let is_in_impl = source.module.is_none() && harness.is_method();
        let (inside, beside) = if is_in_impl { (export, quote!()) } else { (quote!(), export) };
        harness.siblings().around(source, harness.stand_in(&symbol, &runtime, inside), beside)
    })
}

impl Submission {
    fn answer(&self) -> Result<Answer, Failure> {
        loop {
            if let Some(answer) = self.exchange.answer(self.id) {
                return Ok(answer);
            }
            self.ask()?;
        }
    }

    /// Has it built once more. That takes the outer side a round, and is the end of the inner one's work.
    fn ask(&self) -> Result<(), Failure> {
        match &*self.side {
            Side::Outer(rounds) => {
                let rounds =
                    rounds.get().and_then(|it| it.as_ref().ok()).ok_or(Obstruction::NoSource)?;
                Ok(rounds.borrow_mut().play(self.id)?)
            }
            Side::Inner { plan, .. } if plan.is_rehearsal => Err(Obstruction::ProgramAbsent.into()),
            Side::Inner { lacks_allocator, .. } => {
                self.exchange
                    .submit(self.id, self.draft.text(), self.is_inexact)
                    .map_err(Obstruction::from)?;
                Err(Failure::Pending(
                    self.items[usize::from(lacks_allocator.replace(false))].clone(),
                ))
            }
        }
    }

    fn rejection(&self, round: usize) -> Rejection {
        let output =
            fs::read_to_string(self.exchange.of_round(round, "errors")).unwrap_or_default();
        let (file, all) = (self.id.file(), compile::errors(&output));
        let folder = &self.exchange.0;
        let has_other_errors = all.iter().any(|it| !it.spans.iter().any(|span| span.is_in(folder)));
        let errors = all.into_iter().filter_map(|error| {
            let spans: Vec<_> =
                error.spans.iter().filter_map(|span| span.bytes_in(&file)).collect();
            let last = self.draft.spot(spans.first()?.end.saturating_sub(1)).span;
            let spots = spans.iter().map(|bytes| self.draft.spot(bytes.start)).collect();
            Some(PlacedError { error, spots, last, missing: None })
        });
        Rejection { errors: errors.collect(), has_other_errors, suspects: BTreeSet::new() }
    }

    /// What the build has read that only this harness names, and so cargo does not know of.
    fn inputs(&self, round: usize) -> Vec<BuildInput> {
        let mut inputs = compile::inputs(&self.exchange.of_round(round, "inputs"));
        inputs.retain(|(BuildInput::File(name) | BuildInput::Variable(name))| {
            self.draft.text().contains(&format!("{name:?}"))
        });
        inputs
    }
}

impl RealProbe {
    pub fn run(&mut self, job: &Job, settings: &Settings) -> Result<Vec<Outcome>, Failure> {
        loop {
            let Submission { exchange, id, .. } = &self.submission;
            let key = hash((id, self.round, encode(job)));
            let mut outcomes: Vec<Outcome> = match exchange.store().get(key) {
                Some(outcomes) => outcomes,
                None => {
                    let ran = self.executable().and_then(|it| Ok(execute(&it, job, settings)?));
                    let (outcomes, _) = ran?;
                    exchange.store().put(key, &outcomes);
                    outcomes
                }
            };
            if !outcomes.iter().any(meets_stub) {
                for outcome in &mut outcomes {
                    outcome.panicked_at =
                        outcome.panicked_at.take().and_then(|at| self.original(at));
                }
                return Ok(outcomes);
            }
            // The callee has its guards in the next round.
            if self.submission.side.role() == BuildRole::Outer {
                exchange.set_answer(*id, None);
            }
            self.submission.ask()?;
            match self.submission.answer()? {
                Answer::Built(round) => self.round = round,
                Answer::Rejected(_) => return Err(Obstruction::CalleeAbsent.into()),
            }
        }
    }

    fn executable(&self) -> Result<Executable, Obstruction> {
        let Submission { exchange, program, .. } = &self.submission;
        let (probe, symbol) = (exchange.of_round(self.round, "probe"), program.symbol());
        if is_executable() {
            return Ok(Executable { program: probe, arguments: Vec::new(), symbol });
        }
        let arguments = vec!["--load".into(), probe.into(), symbol.clone().into()];
        Ok(Executable { program: support::launcher(&exchange.0)?, arguments, symbol })
    }

    /// Where the user has the code at this place. The standard library is left out.
    fn original(&self, at: Location) -> Option<Location> {
        let Submission { id, draft, .. } = &self.submission;
        match Path::new(&at.file) {
            file if file.ends_with(id.file()) => {
                draft.spot(offset_of(draft.text(), at.line, at.column)?).location()
            }
            file => (file.is_relative() && file.is_file()).then_some(at),
        }
    }
}
