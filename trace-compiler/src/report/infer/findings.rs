//! Puts the findings of runs at their rows. Their own words are in the run-time library.

use trace_runtime::replay::wording::{self, Wording};
use trace_runtime::replay::{Cause, Departure, Finding, Location, Site};

use super::parts::row_extent;
use crate::infer::TraceRow;
use crate::lower::{Cfg, acts_when_dropped, dropped_at, pauses};
use crate::report::diagnostic::Diagnostic;
use crate::report::phrases::count;
use crate::resolve::program::{Decision, END, Guard, Program};
use crate::syntax::tokens::{Extent, names_in};
use crate::syntax::{Row, Trace};

pub fn wording(program: &Program<'_>, finding: &Finding) -> Wording {
    wording::word(finding, &program.names())
}

pub fn disagreement(
    program: &Program<'_>,
    trace: usize,
    finding: &Finding,
    panicked_at: Option<&Location>,
) -> Diagnostic {
    let note =
        panicked_at.map(|at| format!("the panic is at {}:{}:{}", at.file, at.line, at.column));
    at_site(program, trace, finding, note.or_else(|| early_drop(program, finding)))
}

/// A guard or a counted pointer that a machine lets go of sooner than a function would.
fn early_drop(program: &Program<'_>, finding: &Finding) -> Option<String> {
    program.source.options.machine.as_ref()?;
    matches!(finding.site, Site::Cell(..) | Site::Row(_) | Site::Result).then_some(())?;
    let cfg = Cfg::of(program);
    let pauses = pauses(program, &cfg);
    program.variables.iter().enumerate().find_map(|(id, variable)| {
        let name = program.variable_name(id);
        let is_handle = names_in(&variable.ty).iter().any(|name| {
            name.ends_with("Guard") || ["Rc", "Arc", "Ref", "RefMut"].contains(&name.as_str())
        });
        (acts_when_dropped(variable) && (is_handle || name.starts_with('_'))).then_some(())?;
        let state = &program.flow.states[dropped_at(program, &cfg, &pauses, id)?].name;
        Some(format!(
            "`{name}` is dropped where the machine pauses before `{state}`, as no later step reads \
             it; to keep it, write `let _ = &{name};` in the last step that needs it"
        ))
    })
}

pub fn wrong_results(
    program: &Program<'_>,
    trace: usize,
    first: &Finding,
    others: usize,
) -> Diagnostic {
    let note = format!("the result is wrong in {} too", count(others, "other trace"));
    at_site(program, trace, first, Some(note))
}

fn at_site(
    program: &Program<'_>,
    id: usize,
    finding: &Finding,
    note: Option<String>,
) -> Diagnostic {
    let trace = &program.source.traces[id];
    let whole_row = |row| row_extent(program, TraceRow { trace: id, row });
    let at = match finding.site {
        Site::Call => trace.call_extent,
        Site::Result => trace.expected_extent,
        Site::Row(row) => item_at_fault(&trace.rows[row], finding).unwrap_or(whole_row(row)),
        Site::Cell(row, place) => {
            let place = &program.places[place].column;
            let column = trace.columns.iter().position(|it| it.text == place.text);
            column.map_or(whole_row(row), |column| trace.rows[row].cells[column].extent)
        }
    };
    let mut wording = wording(program, finding);
    wording.notes.extend(note.or_else(|| may_be_a_guess(program, trace, finding)));
    Diagnostic::new(at, wording.message(), wording.help())
}

/// The input or output of a message that a finding is about.
fn item_at_fault(row: &Row, finding: &Finding) -> Option<Extent> {
    let (message, fed) = (row.message()?, finding.scene.fed.as_ref()?);
    let item = match &finding.cause {
        Cause::InMessage(Departure::WrongOutput { .. } | Departure::MissingOutput { .. }) => {
            message.outputs.as_ref()?.written().get(fed.outputs)
        }
        Cause::InMessage(Departure::InputsLeft { .. } | Departure::WrongInput { .. }) => {
            message.inputs.written().get(fed.inputs)
        }
        _ => None,
    };
    Some(item?.cell.extent)
}

/// For a finding in a message, or about where the machine waits after one.
fn may_be_a_guess(program: &Program<'_>, trace: &Trace, finding: &Finding) -> Option<String> {
    let follows_message =
        matches!(finding.site, Site::Row(row @ 1..) if trace.rows[row - 1].message().is_some());
    let is_inferred =
        |guard: &Guard| matches!(guard, Guard::Unknown | Guard::Inferred(Decision::If(..)));
    let is_guess = (finding.scene.fed.is_some() || follows_message)
        && program.flow.states.iter().any(|it| is_inferred(&it.guard));
    is_guess.then(|| {
        "guards are not learned from the steps inside a message, so one that no row shows may be a wrong guess".to_owned()
    })
}

pub fn missing_edge(
    program: &Program<'_>,
    at: TraceRow,
    edge: (usize, usize),
    finding: Option<&Finding>,
) -> Diagnostic {
    let (at, state) = (row_extent(program, at), &program.flow.states[edge.0]);
    let from = &state.name;
    if matches!(state.guard, Guard::Final) {
        let message = format!("the trace goes on, but `{from}` always leaves the function");
        return Diagnostic::new(at, message, "remove the rows from here on");
    }
    let lack = format!("the flow has no edge `{}`", program.edge_name(edge));
    let (message, remedy) = match finding {
        Some(finding) => {
            let mut wording = wording(program, finding);
            wording.notes.insert(0, lack);
            (wording.message(), wording.remedy)
        }
        None if edge.1 == END => {
            (format!("the trace stops here, but {lack}"), "add the missing rows".to_owned())
        }
        None => (format!("this row follows `{from}`, but {lack}"), "correct the row".to_owned()),
    };
    let help = format!("{remedy}; if the trace is right, add that edge to the guards of `{from}`");
    Diagnostic::new(at, message, help)
}

pub fn unfinished(program: &Program<'_>, trace: usize) -> Diagnostic {
    Diagnostic::new(
        program.source.traces[trace].call_extent,
        "this trace cannot be played to its end",
        "write the guards of the states that it passes in `flow!`",
    )
}
