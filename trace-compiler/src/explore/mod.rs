//! Looks for the trace that is missing: runs the finished program on inputs of its own making.

mod findings;
mod permit;
mod repair;
mod search;
mod ways_out;

use trace_runtime::replay::search::Exploration;

pub use findings::{Explored, Unexplored};
pub use permit::Permit;
pub use ways_out::WaysOut;

use crate::infer::Probed;
use crate::invocation::settings::Settings;
use crate::lower::Cfg;
use crate::probe::Failure;
use crate::resolve::program::Program;

/// `None` if there is nothing to say. `program` has all its guards.
pub fn explore(
    program: &Program<'_>,
    cfg: &Cfg,
    probed: &mut Probed,
    permit: &Permit<'_>,
    settings: &Settings,
) -> Result<Option<Explored>, Failure> {
    let unexplored = |why, situation| Ok(Some(Explored::Not { why, situation }));
    if !probed.probe.can_search {
        return unexplored(
            Unexplored::Refused(probed.probe.refusal.clone().unwrap_or_default()),
            None,
        );
    }
    let job = search::job(program, cfg, probed);
    let Some(found) = probed.probe.run(&job)?.pop().and_then(|it| it.exploration) else {
        return unexplored(Unexplored::PredicateCrashes, None);
    };
    let (search, probe) = (job.search.unwrap_or_default(), &probed.probe);
    let shown = ways_out::Shown::new(program, &search, &found.shown);
    let Exploration { questions, more, disagreement, tried, is_cut_short, .. } = *found;

    if let Some(disagreement) = disagreement {
        let traces = disagreement
            .repairs
            .as_ref()
            .and_then(|runs| repair::traces_to_add(&shown, runs, settings));
        return Ok(Some(Explored::Disagreement { disagreement, traces }));
    } else if !questions.is_empty() {
        let questions = questions.into_iter().map(|it| (shown.ways_out(&it), it));
        return Ok(Some(Explored::Questions { questions: questions.collect(), more }));
    }
    let why = match (permit.outside_effect(), &probe.refusal) {
        (Some(effect), _) => Unexplored::OutsideEffect(effect.clone()),
        _ if is_cut_short => Unexplored::CutShort { tried },
        _ if tried > 0 || !search::has_input(program) => return Ok(None),
        (_, Some(refusal)) => Unexplored::Refused(refusal.clone()),
        _ if probe.varied.as_ref().is_some_and(|plan| plan.varies()) => Unexplored::NoInputAccepted,
        _ => Unexplored::NothingVaries,
    };
    let situation = shown.unshown_situation(settings);
    if situation.is_some() || search.has_reference { unexplored(why, situation) } else { Ok(None) }
}
