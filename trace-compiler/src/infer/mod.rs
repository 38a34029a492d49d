//! Works out from the traces what the user has left unsaid.
//!
//! First every row gets its state: an operation for each `_`, and under `max_states` a label. Then
//! each state without an entry in the flow gets its guard.

mod findings;
mod guards;
mod samples;
mod split;
mod text;
mod tree;
mod unfold;
mod unnamed;
mod verify;

use trace_runtime::replay::{Ending, RowStep};

pub use guards::{Lesson, learn, learn_without_values, settle_single_ways};
pub use text::inferred_flow;
pub use verify::{Inferred, Obstacle, Request, infer};

pub type Faults = Errors;

/// Why inference did not get to its end.
pub enum Stopped {
    /// One of its faults says why.
    AtFault,
    Probe(Failure),
}

impl From<Failure> for Stopped {
    fn from(failure: Failure) -> Self {
        Stopped::Probe(failure)
    }
}

use crate::errors::Errors;
use crate::probe::{Context, Failure, Probe};
use crate::resolve::program::{Program, ResolvedTrace};
use crate::syntax::StateName;

impl ResolvedTrace<'_> {
    /// The steps before the first gap. Only these are known to be the run's, one by one.
    fn sure_steps(&self) -> &[RowStep] {
        self.steps.split(|step| *step == RowStep::Gap).next().unwrap_or_default()
    }
}

/// Gives a state to each row that a gap does not precede. `obstacle` says why no probe may run.
pub fn name_states(
    program: &mut Program<'_>,
    obstacle: Option<&str>,
    context: &Context<'_>,
    errors: &mut Errors,
) -> Result<(), Stopped> {
    let settings = context.settings;
    let unnamed = |run: &ResolvedTrace<'_>| {
        Some(run.extent(run.sure_steps().iter().position(|it| *it == RowStep::Any)?))
    };
    let (unnamed, limit) =
        (program.flow.runs.iter().find_map(unnamed), program.source.options.max_states);
    let Some(at) = unnamed.or(limit.map(|limit| limit.1)).filter(|_| !program.flow.runs.is_empty())
    else {
        return Ok(());
    };
    if let Some(obstacle) = obstacle {
        let (message, help) = match unnamed {
            Some(_) => ("the operation of this row cannot be inferred", "name it"),
            None => (
                "states cannot be inferred",
                "remove `max_states`, label the rows, and write the guards in `flow!`",
            ),
        };
        errors.add(at, format!("{message} {obstacle}"), help);
        return Err(Stopped::AtFault);
    }
    for (id, declaration) in
        program.source.operations.iter().enumerate().filter(|_| unnamed.is_some())
    {
        if program.flow.states.iter().all(|state| state.operation != Some(id)) {
            let name = declaration.name.clone();
            program.operation_state(&StateName { extent: (&name).into(), name, label: None });
        }
    }

    // The ways that are only tried may use a variable after it has been moved. If so, they must go.
    let build = |program: &Program<'_>, moves| {
        Probe::build(program, &unfold::unfold(program, moves), context)
    };
    let mut probe = match build(program, unfold::Moves::Ignore) {
        Err(failure) if failure.is_unexplained() => build(program, unfold::Moves::Assume)?,
        built => built?,
    };
    let outcomes = unnamed::name_operations(program, &mut probe, settings, errors)?;
    // No states can mend a row that reads an unassigned variable. The usual check will report it.
    let is_refused = outcomes
        .iter()
        .any(|outcome| matches!(outcome.ending, Ending::Refused(_)) && !outcome.astray);
    if let Some(limit) = limit.filter(|_| !is_refused) {
        if !program.flow.has_all_traces
            || outcomes.iter().any(|outcome| !outcome.findings.is_empty())
        {
            findings::report(program, &outcomes, errors);
            return Err(Stopped::AtFault);
        }
        split::split(program, &outcomes, limit, settings, errors).ok_or(Stopped::AtFault)?;
    }
    Ok(())
}
