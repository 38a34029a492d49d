//! Inferred guards and labels as text to paste.

use std::fmt::Write;

use trace_runtime::replay::RowStep;

use crate::lower::witnesses;
use crate::resolve::program::{Condition, Decision, Guard, Program, ResolvedTrace};
use crate::syntax;
use crate::syntax::tokens::as_written;

/// `a | b -> if p() { c } else { d };`
pub fn flow_line(program: &Program<'_>, states: &[usize], decision: &Decision) -> String {
    format!("{} -> {};", sources(program, states), tree(program, decision))
}

pub fn sources(program: &Program<'_>, states: &[usize]) -> String {
    states.iter().map(|&state| &*program.flow.states[state].name).collect::<Vec<_>>().join(" | ")
}

/// An inferred decision asks one declared predicate at each test.
fn tree(program: &Program<'_>, decision: &Decision) -> String {
    match decision {
        Decision::If(Condition::Ask(id), yes, no) => {
            let (test, yes, otherwise) =
                (&program.predicates[*id].text, tree(program, yes), tree(program, no));
            match **no {
                Decision::If(..) => format!("if {test} {{ {yes} }} else {otherwise}"),
                _ => format!("if {test} {{ {yes} }} else {{ {otherwise} }}"),
            }
        }
        _ => sources(program, &decision.targets(&[])),
    }
}

/// `call(…): a; b@1; b@2;`
pub fn trace_line(run: &ResolvedTrace<'_>, names: impl Iterator<Item = String>) -> String {
    format!(
        "{}: {}",
        as_written(&run.trace.call),
        names.map(|name| name + ";").collect::<Vec<_>>().join(" ")
    )
}

/// All that has been inferred, so that it can be pinned.
pub fn inferred_flow(program: &Program<'_>) -> String {
    let mut text = format!("// Inferred for `{}`:\nflow! {{\n", program.source.function.sig.ident);
    for (state, it) in program.flow.states.iter().enumerate() {
        let group = program.group(state);
        if let (Guard::Inferred(decision), true) = (&it.guard, group[0] == state) {
            let tie = if program.flow.ties.contains(&state) {
                " // a tie: other guards of this size fit the traces too"
            } else {
                ""
            };
            let _ = writeln!(text, "    {}{tie}", flow_line(program, &group, decision));
        }
    }
    // A written edge needs a witness, so the pasted lines must excuse those that have none.
    let witnesses = witnesses(program);
    for (from, it) in program.flow.states.iter().enumerate() {
        let Guard::Inferred(decision) = &it.guard else { continue };
        for edge in decision.targets(&[]).into_iter().map(|to| (from, to)) {
            if !witnesses.contains_key(&edge)
                && program.flow.excuses.iter().all(|it| it.edge != edge)
            {
                let why =
                    if program.is_default_edge(edge) { "the default" } else { "a shared decision" };
                let _ = writeln!(text, "    unwitnessed {}: \"{why}\";", program.edge_name(edge));
            }
        }
    }
    text += "}\n";
    for run in &program.flow.runs {
        let name = |step: &RowStep| match *step {
            RowStep::Gap => "..".to_owned(),
            RowStep::State(state) => program.flow.states[state].name.clone(),
            RowStep::Any | RowStep::Like(_) => "_".to_owned(),
        };
        let is_inferred = |(step, row): (&RowStep, &syntax::Row)| match &row.step {
            syntax::RowHead::Named(written) => written.text() != name(step),
            syntax::RowHead::Unnamed => *step != RowStep::Any,
            syntax::RowHead::Gap => false,
        };
        if run.steps.iter().zip(&run.trace.rows).any(is_inferred) {
            let rows = run.steps.iter().zip(&run.trace.rows);
            let names = rows.map(|(step, row)| {
                name(step) + &row.message().map(|it| as_written(&it.written)).unwrap_or_default()
            });
            let _ = writeln!(text, "// {}", trace_line(run, names));
        }
    }
    text
}
