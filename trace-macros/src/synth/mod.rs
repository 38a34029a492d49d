//! Works out from the traces what the user has left unsaid.
//!
//! First every row gets its state: an operation for each `_`, and under `max_states` a label. Then
//! each state without an entry in the flow gets its guard.

mod guards;
mod samples;
mod split;
mod text;
mod tree;
mod unfold;
mod unnamed;

use trace_runtime::replay::{Ending, Step};

pub use guards::{Lesson, learn, learn_without_values, settle_single_ways};
pub use text::inferred_flow;

use crate::errors::Errors;
use crate::findings;
use crate::probe::{Failure, Probe};
use crate::program::{Program, Run};
use crate::reach::Whereabouts;
use crate::settings::Settings;
use crate::syntax::StateName;

impl Run<'_> {
    /// The steps before the first gap. Only these are known to be the run's, one by one.
    fn sure_steps(&self) -> &[Step] {
        self.steps.split(|step| *step == Step::Gap).next().unwrap_or_default()
    }
}

/// Gives a state to each row that a gap does not precede. `obstacle` says why no probe may run.
pub fn name_states(
    program: &mut Program<'_>,
    obstacle: Option<&str>,
    whereabouts: &Whereabouts,
    settings: &Settings,
    errors: &mut Errors,
) -> Result<(), Failure> {
    let unnamed =
        |run: &Run<'_>| Some(run.extent(run.sure_steps().iter().position(|it| *it == Step::Any)?));
    let (unnamed, limit) =
        (program.runs.iter().find_map(unnamed), program.source.options.max_states);
    let Some(at) = unnamed.or(limit.map(|limit| limit.1)).filter(|_| !program.runs.is_empty())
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
        return Err(Failure::Reported(Vec::new()));
    }
    for (id, declaration) in
        program.source.operations.iter().enumerate().filter(|_| unnamed.is_some())
    {
        if program.states.iter().all(|state| state.operation != Some(id)) {
            let name = declaration.name.clone();
            program.operation_state(&StateName { extent: (&name).into(), name, label: None });
        }
    }

    // The ways that are only tried may use a variable after it has been moved. If so, they must go.
    let build = |program: &Program<'_>, moves, errors: &mut Errors| {
        Probe::build(program, &unfold::unfold(program, moves), whereabouts, settings, errors)
    };
    let mut probe = match build(program, unfold::Moves::Ignore, errors) {
        Err(Failure::Unexplained(_)) => build(program, unfold::Moves::Assume, errors)?,
        built => built?,
    };
    let outcomes = unnamed::name_operations(program, &mut probe, settings, errors)?;
    // No states can mend a row that reads an unassigned variable. The usual check will report it.
    let is_refused = outcomes
        .iter()
        .any(|outcome| matches!(outcome.ending, Ending::Refused(_)) && !outcome.astray);
    if let Some(limit) = limit.filter(|_| !is_refused) {
        if !program.has_all_traces || outcomes.iter().any(|outcome| !outcome.findings.is_empty()) {
            findings::report(program, &outcomes, errors);
            return Err(Failure::Reported(Vec::new()));
        }
        split::split(program, &outcomes, limit, settings, errors)
            .ok_or(Failure::Reported(Vec::new()))?;
    }
    Ok(())
}
