//! Holds a program against its traces, and works out from them what the user has left unsaid.
//!
//! First every row gets its state: an operation for each `_`, and under `max_states` a label. Then
//! each state without an entry in the flow gets its guard. Each step gives a new flow.

mod complete;
mod fault;
mod findings;
mod guards;
mod inferred;
mod naming;
mod request;
mod rows;
mod samples;
mod splitting;

pub use fault::{GuardFault, InferFault, NamingFault, SplitFault, StateCopy};
pub use guards::{choose_tree, decision_of, guard_nodes, settle_single_ways};
pub use inferred::{Inferred, Probed, Stopped};
pub use request::{NotExplored, Obstacle, Request};
pub use rows::TraceRow;
pub use samples::RowSample;

use crate::check::{check_edges, check_use};
use crate::lower::Cfg;
use crate::resolve::program::{Flow, Program};

pub fn infer<'a>(program: &Program<'a>, request: &Request<'_>) -> Inferred<'a> {
    let mut faults = Vec::new();

    let program = program.with_flow(naming::add_candidate_states(program));
    let (program, outcomes) = match naming::name_operations(&program, request, &mut faults) {
        Ok((flow, outcomes)) => (program.with_flow(flow), outcomes),
        Err(stopped) => return Inferred::stopped(program, stopped, faults),
    };
    let program = match splitting::split_states(&program, &outcomes, request.probe.settings) {
        Ok(flow) => program.with_flow(flow),
        Err(more) => {
            faults.extend(more);
            return Inferred::stopped(program, Stopped::AtFault, faults);
        }
    };
    faults.extend(check_use(&program).into_iter().map(InferFault::Check));
    let is_left_open = request.repairs(&program) && program.flow.has_all_traces;
    let program =
        if is_left_open { program } else { program.with_flow(settle_single_ways(&program)) };
    let cfg = Cfg::of(&program);

    let guards::Played { learned, flow, outcomes, probed, mut stopped } =
        guards::play_traces(&program, &cfg, request, &mut faults);
    let (mut program, mut cfg) = lower_if_new(flow, program, cfg);
    let mut findings = findings::select(&program, &cfg.witnesses, &outcomes);
    if !findings.rows_may_be_wrong {
        (program, cfg) = lower_if_new(learned.flow(&program), program, cfg);
    }
    let drops_sooner = |it: &Probed| it.probe.carried.keeps_more_than(&program, &cfg);
    let is_inferred = !findings.rows_may_be_wrong && learned.faults.is_empty() && stopped.is_none();
    if is_inferred && probed.as_ref().is_some_and(drops_sooner) {
        // The probe has kept a variable for a predicate that the guards turn out not to test.
        match guards::play_again(&program, &cfg, request) {
            Ok(again) => {
                findings.faults = findings::select(&program, &cfg.witnesses, &again).faults
            }
            Err(failure) => stopped = Some(failure.into()),
        }
    }
    faults.extend(findings.faults);
    if !findings.rows_may_be_wrong {
        faults.extend(learned.faults.into_iter().map(InferFault::Guard));
        faults.extend(
            check_edges(&program, &cfg, request.is_explored).into_iter().map(InferFault::Check),
        );
    }
    if stopped.is_none() && faults.is_empty() && !request.is_flawed {
        faults = complete::check_complete(&program, &cfg, &outcomes);
    }
    Inferred { program, cfg, probed, stopped, faults }
}

fn lower_if_new<'a>(flow: Option<Flow<'a>>, program: Program<'a>, cfg: Cfg) -> (Program<'a>, Cfg) {
    let Some(flow) = flow else { return (program, cfg) };
    let program = program.with_flow(flow);
    let cfg = Cfg::of(&program);
    (program, cfg)
}
