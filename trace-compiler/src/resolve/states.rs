//! Looks up the states and variables that rows name.

use proc_macro2::{Span, TokenStream};
use trace_runtime::replay::{Names, RowStep};

use super::row_io::check_row;

use crate::errors::{Errors, did_you_mean, list};
use crate::resolve::program::{END, Guard, Place, Program, ResolvedTrace, START, State};
use crate::syntax::tokens::{Extent, name_of};
use crate::syntax::{self, Column, StateName, Trace};

pub fn resolve_runs(program: &mut Program<'_>, errors: &mut Errors) {
    let source = program.source;
    let extent = Extent::from(&source.function.sig.ident);
    for (name, guard) in [("start", Guard::Unknown), ("end", Guard::Final)] {
        program.flow.states.push(State {
            name: name.to_owned(),
            operation: None,
            extent,
            guard,
            group: None,
            is_merged: false,
        });
    }
    for (variable, it) in program.variables.iter().enumerate() {
        let column = Column {
            variable: it.name.clone(),
            fields: TokenStream::new(),
            text: name_of(&it.name),
        };
        program.places.push(Place { variable, column });
    }
    if source.traces.is_empty() && !source.lacks_traces {
        let name = &source.function.sig.ident;
        let help = format!(
            "add a run, such as `trace! {{ {name}(…) -> result; first_step; second_step; }}`"
        );
        errors.add(name, format!("`{name}` has no trace"), help);
        program.flow.has_all_traces = false;
    }
    let mut reported = Vec::new();
    for trace in &source.traces {
        match run(program, trace, &mut reported, errors) {
            Some(run) => program.flow.runs.push(run),
            None => program.flow.has_all_traces = false,
        }
    }
}

/// A name that is unknown in many rows is one mistake, so `reported` lists those seen.
fn run<'a>(
    program: &mut Program<'a>,
    trace: &'a Trace,
    reported: &mut Vec<String>,
    errors: &mut Errors,
) -> Option<ResolvedTrace<'a>> {
    let mut is_new = |name: String| {
        !reported.contains(&name) && {
            reported.push(name);
            true
        }
    };
    let in_order: Vec<bool> =
        trace.rows.iter().map(|row| check_row(program, row, errors)).collect();
    in_order.iter().all(|&it| it).then_some(())?;
    let mut places = Vec::new();
    for column in &trace.columns {
        places.push(program.place(column));
        let name = name_of(&column.variable);
        if places.last() == Some(&None) && !name.starts_with(Names::OUTPUT) && is_new(name.clone())
        {
            let known: Vec<&str> = program.places.iter().map(|place| &*place.column.text).collect();
            let otherwise =
                match &known[..program.variables.len() - program.source.function.outputs.len()] {
                    [] => format!("declare it in the body, as `let {name}: Type;`"),
                    [only] => format!("the only variable is `{only}`"),
                    variables => format!("the variables are {}", list(variables, "and")),
                };
            let help = did_you_mean(&name, &known, otherwise);
            errors.add(&column.variable, format!("there is no variable `{name}`"), help);
        }
    }
    let mut steps = Vec::new();
    for row in &trace.rows {
        steps.push(match &row.step {
            syntax::RowHead::Gap => Some(RowStep::Gap),
            syntax::RowHead::Unnamed => Some(RowStep::Any),
            syntax::RowHead::Named(name) => {
                let state = program.operation_state(name);
                if state.is_none() && is_new(name_of(&name.name)) {
                    program.report_unknown(name, &[], errors);
                }
                state.map(RowStep::State)
            }
        });
    }
    let declared: Vec<String> =
        program.source.predicates.iter().map(|it| name_of(&it.name)).collect();
    let mut predicate = |ident| {
        let (name, known) =
            (name_of(ident), declared.iter().map(String::as_str).collect::<Vec<_>>());
        let id = known.iter().position(|known| *known == name);
        if id.is_none() && is_new(name.clone()) {
            let help =
                did_you_mean(&name, &known, "`#[by]` names functions that are marked `#[pred]`");
            errors.add(ident, format!("there is no predicate `{name}`"), help);
        }
        id
    };
    let by = trace.rows.iter().enumerate().filter_map(|(at, row)| Some((at, row.by.as_ref()?)));
    let by =
        by.map(|(at, names)| Some((at, names.iter().map(&mut predicate).collect::<Option<_>>()?)));
    let by = by.collect::<Option<_>>()?;
    let steps: Vec<RowStep> = steps.into_iter().collect::<Option<_>>()?;
    let returns = program.returns_after(trace, &steps);
    Some(ResolvedTrace {
        trace,
        steps,
        places: places.into_iter().collect::<Option<_>>()?,
        by,
        returns,
    })
}

impl Program<'_> {
    /// Whether a run with these steps leaves by `return` or `?`, if that is plain to see.
    pub fn returns_after(&self, trace: &Trace, steps: &[RowStep]) -> Option<bool> {
        if trace.pauses() {
            return Some(true);
        }
        let Some(&RowStep::State(last)) = steps.last() else { return Some(false) };
        match self.effects(last) {
            Some(effects) if effects.assigns.is_none() => Some(true),
            Some(effects) if effects.may_exit() => None,
            _ => Some(false),
        }
    }

    fn place(&mut self, column: &Column) -> Option<usize> {
        let name = name_of(&column.variable);
        let variable = self.places.iter().position(|place| place.column.text == name)?;
        let known = self.places.iter().position(|place| place.column.text == column.text);
        Some(known.unwrap_or_else(|| {
            self.places.push(Place { variable, column: column.clone() });
            self.places.len() - 1
        }))
    }

    /// The state of this name, which is added when it is first named.
    pub fn operation_state(&mut self, name: &StateName) -> Option<usize> {
        let text = name.text();
        if let Some(known) = self.flow.states[END + 1..].iter().position(|state| state.name == text)
        {
            return Some(END + 1 + known);
        }
        let operation = self.operations.iter().position(|it| it.declaration.name == name.name)?;
        let leaves = self.operations[operation].code.effects.assigns.is_none();
        let guard = if leaves { Guard::Final } else { Guard::Unknown };
        self.flow.states.push(State {
            name: text,
            operation: Some(operation),
            extent: name.extent,
            guard,
            group: None,
            is_merged: false,
        });
        Some(self.flow.states.len() - 1)
    }

    /// Reports a name that is no operation, nor one of `others`.
    pub(super) fn report_unknown(&self, state: &StateName, others: &[&str], errors: &mut Errors) {
        let name = name_of(&state.name);
        let operations: Vec<_> =
            self.operations.iter().map(|it| name_of(&it.declaration.name)).collect();
        let known: Vec<&str> =
            operations.iter().map(String::as_str).chain(others.iter().copied()).collect();
        let help = if self.source.predicates.iter().any(|it| it.name == state.name) {
            format!(
                "`{name}` is a predicate; guards ask predicates, and rows and edges name operations"
            )
        } else if state.label.is_some() && others.contains(&&*name) {
            "only an operation can have a label".to_owned()
        } else if name == "start" || name == "end" {
            "a trace begins at `start` and finishes at `end` without a row for either".to_owned()
        } else {
            did_you_mean(&name, &known, format!("declare it as `#[op] fn {name}() {{ … }}`"))
        };
        let kind = if others.len() > 2 { "operation or decision" } else { "operation" };
        errors.add(&state.name, format!("there is no {kind} `{name}`"), help);
    }

    /// Whether a row names the state, or an `unwitnessed` line leads into it.
    pub fn is_shown(&self, state: usize) -> bool {
        state == START
            || state == END
            || self.flow.excuses.iter().any(|excuse| excuse.edge.1 == state)
            || self.flow.runs.iter().any(|run| run.steps.contains(&RowStep::State(state)))
    }

    pub fn operation_span(&self, state: usize) -> Span {
        let operation = self.flow.states[state].operation;
        operation.map_or(self.flow.states[state].extent.first, |it| {
            self.operations[it].declaration.name.span()
        })
    }
}
