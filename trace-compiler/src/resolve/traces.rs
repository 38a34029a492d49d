//! Looks up the states, variables and predicates that traces name.

use std::collections::{BTreeMap, BTreeSet};

use proc_macro2::Ident;
use trace_runtime::replay::RowStep;

use super::fault::{Fault, Faults, NamedIn, RowMismatch, TraceFault};
use super::program::{Declarations, Flow, Place, ResolvedTrace, State, returns};
use crate::syntax::tokens::name_of;
use crate::syntax::{Cell, Column, Input, Row, RowHead, Source, Trace, Value};

struct Resolver<'a, 'b> {
    declarations: &'b mut Declarations<'a>,
    flow: Flow<'a>,
    faults: &'b mut Faults<'a>,
    /// A name that is unknown in many rows is one mistake.
    unknown: BTreeSet<String>,
}

/// The flow without its guards. The field paths of columns are added to the places.
pub fn resolve<'a>(declarations: &mut Declarations<'a>, faults: &mut Faults<'a>) -> Flow<'a> {
    let source = declarations.source;
    if source.traces.is_empty() && !source.lacks_traces {
        faults.push(TraceFault::NoTrace.into());
    }
    let flow = Flow {
        states: State::terminals((&source.function.sig.ident).into()).into(),
        has_all_traces: !source.traces.is_empty() && !source.lacks_traces,
        ..Flow::default()
    };
    let mut resolver = Resolver { declarations, flow, faults, unknown: BTreeSet::new() };
    for trace in &source.traces {
        match resolver.trace(trace) {
            Some(run) => resolver.flow.runs.push(run),
            None => resolver.flow.has_all_traces = false,
        }
    }
    resolver.flow
}

impl<'a> Resolver<'a, '_> {
    fn trace(&mut self, trace: &'a Trace) -> Option<ResolvedTrace<'a>> {
        let (source, before) = (self.declarations.source, self.faults.len());
        self.faults.extend(trace.rows.iter().filter_map(|row| check_row(source, row)));
        if self.faults.len() > before {
            return None;
        }
        // Every column and row is looked up before giving up, for the sake of its faults.
        let places: Vec<_> = trace.columns.iter().map(|column| self.place(column)).collect();
        let steps: Vec<_> = trace.rows.iter().map(|row| self.step(row)).collect();
        let mut by = BTreeMap::new();
        for (at, row) in trace.rows.iter().enumerate() {
            if let Some(names) = &row.by {
                by.insert(at, names.iter().map(|it| self.predicate(it)).collect::<Option<_>>()?);
            }
        }
        let places = places.into_iter().collect::<Option<_>>()?;
        let steps: Vec<RowStep> = steps.into_iter().collect::<Option<_>>()?;
        let last = match steps.last() {
            Some(&RowStep::State(state)) => self.flow.states[state].operation,
            _ => None,
        };
        let returns = returns(trace, last.map(|it| &self.declarations.operations[it].code.effects));
        Some(ResolvedTrace { trace, steps, places, by, returns })
    }

    fn place(&mut self, column: &'a Column) -> Option<usize> {
        let Declarations { source, variables, places, .. } = self.declarations;
        let name = name_of(&column.variable);
        let Some(variable) = places.iter().position(|place| place.column.text == name) else {
            if !crate::syntax::is_output(&column.variable) && self.unknown.insert(name) {
                let places: Vec<_> = places.iter().map(|it| it.column.text.clone()).collect();
                let variables = places[..variables.len() - source.function.outputs.len()].to_vec();
                let name = &column.variable;
                self.faults.push(TraceFault::UnknownVariable { name, variables, places }.into());
            }
            return None;
        };
        let known = places.iter().position(|place| place.column.text == column.text);
        Some(known.unwrap_or_else(|| {
            places.push(Place { variable, column: column.clone() });
            places.len() - 1
        }))
    }

    fn step(&mut self, row: &'a Row) -> Option<RowStep> {
        let name = match &row.step {
            RowHead::Gap => return Some(RowStep::Gap),
            RowHead::Unnamed => return Some(RowStep::Any),
            RowHead::Named(name) => name,
        };
        let state = self.flow.operation_state(&self.declarations.operations, name);
        if state.is_none() && self.unknown.insert(name_of(&name.name)) {
            self.faults.push(Fault::UnknownState(name, NamedIn::Row));
        }
        state.map(RowStep::State)
    }

    fn predicate(&mut self, ident: &'a Ident) -> Option<usize> {
        let name = name_of(ident);
        let id =
            self.declarations.source.predicates.iter().position(|it| name_of(&it.name) == name);
        if id.is_none() && self.unknown.insert(name) {
            self.faults.push(TraceFault::UnknownPredicate(ident).into());
        }
        id
    }
}

/// A row must give and take values just where its operation does, if that is known.
fn check_row<'a>(source: &Source, row: &'a Row) -> Option<Fault<'a>> {
    let RowHead::Named(state) = &row.step else { return None };
    let operation = source.operations.iter().find(|it| it.name == state.name && it.is_sound)?;
    let pauses = matches!(row.input, Some(Input::Pause));
    let is_list = |it: &Cell| row.list.is_some() || !matches!(it.value, Value::Is(..));
    let mismatch = match (&operation.input, &row.input, &operation.output, &row.output) {
        (Some(_), None, ..) => RowMismatch::MissingInput,
        (None, Some(_), ..) => RowMismatch::ExtraInput,
        (.., output) if operation.has_sink && !pauses && !output.as_ref().is_some_and(is_list) => {
            RowMismatch::NoList
        }
        (.., Some(_), None) if !pauses => RowMismatch::MissingOutput,
        (.., None, Some(_)) => RowMismatch::ExtraOutput,
        _ => return None,
    };
    Some(TraceFault::Row { row: row.extent, operation: &state.name, mismatch }.into())
}
