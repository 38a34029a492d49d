//! Chooses where a program's probe runs, and what to do if it cannot run there.

use std::cell::OnceCell;

use super::analysis::Analysis;
use crate::infer::{Inferred, Stopped};
use crate::invocation::invocation;
use crate::probe::slice::{self, Loss, Reach};
use crate::probe::{BuildRole, Failure, Obstruction, ProbeFault, RealCrate, Runner};
use crate::report::{self, Report};
use crate::resolve::program::Program;

/// Adds to `report` all that the probe has found. A probe that cannot be built is an error, unless
/// rustc is sure to give one of its own.
pub fn conclude<'p>(
    program: &Program<'p>,
    analysis: &Analysis<'_>,
    real_crate: &RealCrate,
    report: &mut Report,
) -> Inferred<'p> {
    let (source, is_flawed) = (program.source, !report.is_empty());
    let runner = Runner::RealCrate(real_crate, real_crate.identify(analysis.whereabouts));
    let in_real_crate = || analysis.infer(program, is_flawed, &|| Some(runner));
    let in_slice = || analysis.infer(program, is_flawed, &|| None);

    // A dependency's users should not pay for a second cargo where a slice will do.
    let is_sliced = OnceCell::new();
    let prefers_slice = || {
        !analysis.checks_values
            || slice::is_exact(analysis.whereabouts)
            || Reach::new(analysis.whereabouts).needs_panic_to_abort()
    };
    let first = || (!*is_sliced.get_or_init(prefers_slice)).then_some(runner);
    let (mut inferred, mut found) = analysis.infer(program, is_flawed, &first);

    if is_sliced.get() == Some(&true) && is_doubtful(&inferred, &found, analysis) {
        if !(is_unexplained(&inferred) && real_crate.fails_anyway()) {
            let second = in_real_crate();
            if !matches!(failure(&second.0), Some(Failure::Obstructed(_))) {
                (inferred, found) = second;
            }
        }
    } else if is_unexplained(&inferred) && real_crate.role() == BuildRole::Outer {
        let obstruction = match failure(&inferred) {
            Some(Failure::Obstructed(obstruction)) => Some(obstruction.clone()),
            _ => None,
        };
        let may_be_ours =
            matches!(obstruction, Some(Obstruction::DoesNotBuild { has_stand_ins: true, .. }));
        if may_be_ours || !real_crate.fails_anyway() {
            let second = in_slice();
            // Where the real crate was never built, the slice's trouble is the better clue.
            let was_built = matches!(obstruction, None | Some(Obstruction::DoesNotBuild { .. }));
            if !(is_unexplained(&second.0) && was_built) {
                let losses = losses(&second.0);
                let matters = !second.1.is_empty()
                    || !losses.is_empty()
                    || is_unexplained(&second.0) && !real_crate.fails_anyway();
                report.warn(
                    matters
                        .then(|| report::probe::last_resort(source, obstruction.as_ref(), losses)),
                );
                (inferred, found) = second;
            }
        }
    }

    report.append(found);
    if let Some(failure) = failure(&inferred).filter(|_| is_unexplained(&inferred))
        && report.is_empty()
        && real_crate.role() == BuildRole::Outer
        && !real_crate.fails_anyway()
    {
        report.add([report::probe::unbuildable(source, failure)]);
    }
    let is_skipped = analysis.settings.no_probe && source.options.in_tests.is_none();
    report
        .warn((is_skipped && !invocation().is_dependency).then(|| report::setup::no_probe(source)));
    inferred
}

fn failure<'a>(inferred: &'a Inferred<'_>) -> Option<&'a Failure> {
    match &inferred.stopped {
        Some(Stopped::Probe(failure)) => Some(failure),
        _ => None,
    }
}

fn losses<'a>(inferred: &'a Inferred<'_>) -> &'a [Loss] {
    inferred.probed.as_ref().map_or(&[], |probed| probed.probe.losses())
}

fn is_unexplained(inferred: &Inferred<'_>) -> bool {
    matches!(failure(inferred), Some(Failure::Uncompilable { .. } | Failure::Obstructed(_)))
}

/// Whether what has come of a slice may be due to something that it lacks.
fn is_doubtful(inferred: &Inferred<'_>, found: &Report, analysis: &Analysis<'_>) -> bool {
    let needs_crate = |it: &ProbeFault| {
        matches!(it, ProbeFault::NeedsCrate { .. } | ProbeFault::GlobNeedsCrate { .. })
    };
    is_unexplained(inferred)
        || matches!(failure(inferred), Some(Failure::Faults(faults)) if faults.iter().any(needs_crate))
        || !losses(inferred).is_empty()
        || !analysis.checks_values && !found.is_empty()
}
