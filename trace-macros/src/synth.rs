//! Gives a guard to each state that the flow says nothing about.

use syn::Stmt;
use trace_runtime::replay::Outcome;

use crate::chart::Chart;
use crate::errors::{Errors, list};
use crate::program::{Decision, END, Guard, Program};

pub fn complete(program: &mut Program<'_>, _outcomes: &[Outcome], errors: &mut Errors) {
    let chart = Chart::of(program);
    for state in 0..program.states.len() {
        if !matches!(program.states[state].guard, Guard::Unknown) || !program.is_shown(state) {
            continue;
        }
        let mut targets = chart.graph.successors(state).to_vec();
        let was_doubted = targets.iter().any(|&target| chart.stops[target].is_refused);
        targets.retain(|&target| !chart.stops[target].is_refused);
        let is_sure = |run: &crate::program::Run<'_>| {
            run.returns.is_some()
                && run.steps.last() == Some(&trace_runtime::replay::Step::State(state))
        };
        if targets.len() > 1 && state != crate::program::START && !program.runs.iter().any(is_sure)
        {
            targets.retain(|&target| target != END);
        }
        let it = &program.states[state];
        let last = it.operation.and_then(|it| program.operations[it].declaration.body.stmts.last());
        let may_leave = program.effects(state).is_some_and(|it| it.is_opaque)
            && matches!(last, Some(Stmt::Macro(_) | Stmt::Expr(syn::Expr::Macro(_), _)));
        let guard = match targets[..] {
            [only] => Guard::Inferred(Decision::Go(only, it.extent)),
            [] if may_leave || was_doubted => Guard::Final,
            [] => {
                let message = format!("no trace shows what follows `{}`", it.name);
                let help = format!(
                    "write the row after it in some trace, or its guard: `flow! {{ {} -> …; }}`",
                    it.name
                );
                errors.add(it.extent, message, help);
                Guard::Broken
            }
            _ => {
                let names = targets.iter().map(|&target| &program.states[target].name);
                let message =
                    format!("`{}` goes on to {}, but has no guard", it.name, list(names, "and"));
                errors.add(
                    it.extent,
                    message,
                    format!("write one in `flow!`: `{} -> if … {{ … }} else {{ … }};`", it.name),
                );
                Guard::Broken
            }
        };
        program.states[state].guard = guard;
    }
}
