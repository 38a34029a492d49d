//! The declarations and traces as text, with the values that the probe saw at each row.

use std::collections::BTreeMap;

use proc_macro2::TokenStream;
use trace_runtime::inspect::tables::{Declaration, Line, Tables, Trace};
use trace_runtime::replay::{Moment, RowStep};

use crate::resolve::program::{END, Program, ResolvedTrace, START};
use crate::syntax::tokens::{as_written, name_of};
use crate::syntax::{self, About, Cell, Input, Row, Value, output_variable};

/// `ends` has the two states of each edge.
pub fn tables(program: &Program<'_>, ends: &[(usize, usize)], logs: &[Vec<Moment>]) -> Tables {
    let edges = ends.iter().copied().zip(0..).collect();
    let traces = program.flow.runs.iter().enumerate().map(|(id, run)| {
        let log = logs.get(id).map_or(&[][..], Vec::as_slice);
        Reader { program, run, edges: &edges, log }.trace()
    });
    let places = program.places.iter().map(|place| {
        let is_output = program.variables[place.variable].is_output();
        if is_output { "output".to_owned() } else { place.column.text.clone() }
    });
    Tables {
        operations: program.source.operations.iter().map(declaration).collect(),
        predicates: program.source.predicates.iter().map(declaration).collect(),
        places: places.collect(),
        traces: traces.collect(),
    }
}

fn declaration(it: &syntax::Declaration) -> Declaration {
    let (sink, result) = if it.has_sink { (&it.output, &None) } else { (&None, &it.output) };
    let sink = sink.iter().map(|ty| format!("impl FnMut({})", as_written(ty)));
    let parameters = Vec::from_iter(it.input.iter().map(as_written).chain(sink));
    let parameters = (!parameters.is_empty()).then(|| format!("({})", parameters.join(", ")));
    let result = result.iter().map(|ty| format!(" -> {}", as_written(ty)));
    let signature = parameters.into_iter().chain(result).collect();
    Declaration { name: name_of(&it.name), signature, doc: it.doc.clone() }
}

fn value(tokens: &TokenStream, about: Option<&About>) -> String {
    about.map_or_else(|| as_written(tokens), |it| it.written.clone())
}

struct Reader<'a> {
    program: &'a Program<'a>,
    run: &'a ResolvedTrace<'a>,
    edges: &'a BTreeMap<(usize, usize), usize>,
    /// Empty if no probe has run.
    log: &'a [Moment],
}

impl Reader<'_> {
    fn trace(&self) -> Trace {
        let trace = self.run.trace;
        let about = trace.expected_about.as_ref();
        let result = trace.expected.as_ref().map(|it| format!(" -> {}", value(it, about)));
        Trace {
            doc: trace.doc.clone(),
            set_up: trace.set_up.iter().map(as_written).collect(),
            call: as_written(&trace.call) + &result.unwrap_or_default(),
            columns: self.columns().map(|column| trace.columns[column].text.clone()).collect(),
            lines: self.lines(),
            was_run: !self.log.is_empty(),
        }
    }

    /// Outputs are shown with the operation, as they are written.
    fn columns(&self) -> impl Iterator<Item = usize> {
        (0..self.run.places.len()).filter(|&column| !self.is_output(self.run.places[column]))
    }

    fn is_output(&self, place: usize) -> bool {
        self.program.variables[self.program.places[place].variable].is_output()
    }

    fn moment(&self, line: usize) -> Option<&Moment> {
        Some(&self.log[self.log.binary_search_by_key(&line, |moment| moment.line).ok()?])
    }

    fn lines(&self) -> Vec<Line> {
        let terminal = |state: usize| Line {
            head: self.program.flow.states[state].name.clone(),
            state: Some(state),
            ..Line::default()
        };
        let mut values = vec![None; self.program.places.len()];
        let mut lines = vec![terminal(START)];
        lines[0].changes = self.changes(0, Some(START), &mut values);
        for (at, row) in self.run.trace.rows.iter().enumerate() {
            // A message has the values at its end, but no one state or edge.
            let moment = self.moment(at + 1).filter(|_| row.message().is_none());
            let state = match self.run.steps[at] {
                RowStep::State(state) => Some(state),
                _ => moment.map(|moment| moment.edge.1),
            };
            let ends = moment.map(|moment| moment.edge).or(lines[at].state.zip(state));
            let is_gap = self.run.steps[at] == RowStep::Gap;
            let is_pause = matches!(row.input, Some(Input::Pause));
            let cells =
                self.columns().filter_map(|column| row.cells.get(column).map(Cell::written));
            lines.push(Line {
                head: self.head(row, state),
                doc: row.doc.clone()
                    + &self.left_out(at + 1).filter(|_| row.is_plain_gap()).unwrap_or_default(),
                is_gap,
                state,
                edge: ends.and_then(|ends| self.edges.get(&ends).copied()),
                cells: cells.collect(),
                changes: match is_pause
                    && !self.run.trace.rows[..at].last().is_some_and(Row::is_plain_gap)
                {
                    true => self.changes(at, None, &mut values),
                    false => self.changes(at + 1, state, &mut values),
                },
            });
        }
        let last = lines[lines.len() - 1].state;
        let edge = last.and_then(|last| self.edges.get(&(last, END)).copied());
        if self.run.returns == Some(false) || self.run.returns.is_none() && edge.is_some() {
            lines.push(Line { edge, ..terminal(END) });
        }
        lines
    }

    fn head(&self, row: &Row, state: Option<usize>) -> String {
        let name = match (&row.step, state) {
            (_, Some(state)) => self.program.flow.states[state].name.clone(),
            (syntax::RowHead::Named(name), _) => name.text(),
            (syntax::RowHead::Unnamed, _) => "_".to_owned(),
            (syntax::RowHead::Gap, _) => "..".to_owned(),
        };
        let input = row.input.iter().map(|input| match input {
            Input::Value(value) => format!("({})", as_written(value)),
            Input::Pause => "(..)".to_owned(),
            Input::Message(message) => as_written(&message.written),
        });
        let output = row.output.iter().map(|output| format!(" -> {}", output.written()));
        [name].into_iter().chain(input).chain(output).collect()
    }

    fn left_out(&self, gap: usize) -> Option<String> {
        let steps = self.moment(gap + 1)?.steps.checked_sub(self.moment(gap - 1)?.steps + 1)?;
        Some(format!("{steps} step{} left out", if steps == 1 { "" } else { "s" }))
    }

    /// Moves `values` on to a line, and says what is new.
    fn changes(
        &self,
        line: usize,
        state: Option<usize>,
        values: &mut Vec<Option<String>>,
    ) -> Vec<(usize, Option<String>)> {
        let row = line.checked_sub(1).map(|row| &self.run.trace.rows[row]);
        let mut now = match (self.moment(line), row) {
            (Some(moment), _) => moment.values.clone(),
            (None, Some(row)) if !row.cells.is_empty() => self.stated(row, values.clone()),
            (None, _) => vec![None; values.len()],
        };
        // An output is a value of its own step only.
        let own = state.and_then(|state| self.program.declaration(state));
        let own = own.map(|operation| output_variable(&operation.name));
        for (place, value) in now.iter_mut().enumerate().filter(|it| self.is_output(it.0)) {
            value.take_if(|_| own.as_ref() != Some(&self.program.places[place].column.variable));
        }
        let changes = now.iter().cloned().enumerate().filter(|(at, value)| *value != values[*at]);
        let changes = changes.collect();
        *values = now;
        changes
    }

    fn stated(&self, row: &Row, mut values: Vec<Option<String>>) -> Vec<Option<String>> {
        for (&place, it) in self.run.places.iter().zip(&row.cells) {
            match it.value {
                Value::Blank => {}
                Value::Any => values[place] = None,
                Value::Is(..) => values[place] = Some(it.written()),
            }
        }
        values
    }
}
