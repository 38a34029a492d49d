//! Writes the comparisons of variables with their cells.

use std::collections::BTreeMap;

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{quote, quote_spanned};
use trace_runtime::replay::{Expect, Finish, List, Row, RowStep, Script};

use super::cells::{ColumnCells, empty_sequence};
use super::writer::{Harness, Mark};
use crate::syntax::tokens::{local, local_at};
use crate::syntax::{About, Value};

/// From this many on, a column's whole numbers are compared through one table.
const TABLE_FROM: usize = 4;

impl Harness<'_> {
    pub(super) fn script(&self, id: usize) -> Script {
        let run = &self.program.flow.runs[id];
        let group = self.groups.iter().position(|it| it.binary_search(&id).is_ok());
        let columns = &self.cells.groups[group.expect("each run is in a group")];
        let mut ahead = Vec::new();
        let rows = run.trace.rows.iter().zip(&run.steps).map(|(row, &step)| {
            let (mut cells, mut list) = (Vec::new(), None);
            for (cell, &place) in row.cells.iter().zip(&run.places) {
                if let Some(values) = row.list_in(&self.program.places[place].column.variable) {
                    cells.push((place, Expect::List));
                    list = Some(List {
                        cells: values.iter().map(|it| columns[&place].id(it)).collect(),
                        written: cell.written(),
                    });
                    continue;
                }
                match &cell.value {
                    Value::Any => {}
                    Value::Blank => cells.push((place, Expect::Unchanged)),
                    Value::Is(_, text) => {
                        let cell = columns[&place].ids[&(text.clone(), cell.about.clone())];
                        let variable = self.program.places[place].variable;
                        cells.push((place, Expect::Cell(cell)));
                        let is_seen = matches!(step, RowStep::State(state) if self.readouts.always_sees(state, variable));
                        if !is_seen && !ahead.contains(&(place, cell)) {
                            ahead.push((place, cell));
                        }
                    }
                }
            }
            let message = row.message().map(|message| self.message(message, columns));
            Row { step, has_input: row.input.is_some(), cells, list, message }
        });
        Script {
            trace: id,
            rows: rows.collect(),
            ahead,
            finish: if run.trace.pauses { Finish::Pause } else { Finish::End },
        }
    }

    fn columns_of(
        &self,
        group: usize,
        variable: usize,
    ) -> impl Iterator<Item = (usize, &ColumnCells)> {
        let columns = self.cells.groups[group].iter().map(|(&place, column)| (place, column));
        columns.filter(move |(place, _)| self.program.places[*place].variable == variable)
    }

    fn all_columns_of(&self, variable: usize) -> impl Iterator<Item = (usize, &ColumnCells)> {
        (0..self.groups.len()).flat_map(move |group| self.columns_of(group, variable))
    }

    /// Whether each call passes in a closure to read out this variable.
    pub(super) fn is_watched(&self, variable: usize) -> bool {
        self.variables[variable].ty.is_some() && self.cells.reads_set_up.contains_key(&variable)
    }

    pub(super) fn watcher_captures(&self, variable: usize) -> bool {
        self.cells.reads_set_up.get(&variable) == Some(&true)
    }

    /// The cells that read the set-up, before the call can move it, and the closures for that call.
    pub(super) fn watchers(&self, group: usize) -> (TokenStream, Vec<TokenStream>) {
        let mut early = TokenStream::new();
        for column in self.cells.groups[group].values() {
            for (id, cell) in (column.first..).zip(&column.cells).filter(|it| it.1.reads_set_up) {
                let (name, expr) =
                    (early_name(id, cell.span), self.caller().outside(cell.tokens.clone()));
                let borrowed = borrow(&expr, cell.about.as_ref(), cell.span);
                early.extend(quote_spanned!(cell.span=> let #name = #borrowed;));
            }
        }
        let (handle, value) = (local("__run"), local("__value"));
        let watched =
            (0..self.program.variables.len()).filter(|&variable| self.is_watched(variable));
        let watchers = watched.map(|variable| {
            let columns = self.columns_of(group, variable).collect();
            let readout = self.read_out(variable, &quote!((*#value)), columns);
            quote!(|#handle, #value| { #readout })
        });
        (early, watchers.collect())
    }

    /// Reads out a variable that no watcher is passed in for.
    pub(super) fn read_out_inside(&self, variable: usize, value: &TokenStream) -> TokenStream {
        self.read_out(variable, value, self.all_columns_of(variable).collect())
    }

    fn read_out(
        &self,
        variable: usize,
        value: &TokenStream,
        columns: Vec<(usize, &ColumnCells)>,
    ) -> TokenStream {
        let (runtime, run, cell) = (&self.runtime, local("__run"), local("__cell"));
        if columns.is_empty() {
            return quote!(#run.show(#variable, #runtime::Shown(&#value).debug()););
        }
        let mut places: BTreeMap<usize, Vec<&ColumnCells>> = BTreeMap::new();
        for (place, column) in columns {
            places.entry(place).or_default().push(column);
        }
        let readouts = places.into_iter().map(|(place, columns)| {
            let name = &self.program.places[place].column;
            let fields = &name.fields;
            let value = quote!(#value #fields);
            let arms = columns.iter().map(|column| self.arms(&value, column));
            let readout = quote!(#run.see(#place, &&#value, &|#cell| match #cell.id { #(#arms)* _ => false }););
            self.mark(Mark::Comparison(Some(place)), readout)
        });
        readouts.collect()
    }

    fn arms(&self, value: &TokenStream, column: &ColumnCells) -> TokenStream {
        let mut arms = TokenStream::new();
        let tabled = if column.numbers >= TABLE_FROM { column.numbers } else { 0 };
        if tabled > 0 {
            let (cell, numbers) =
                (local("__cell"), column.cells[..tabled].iter().map(|it| &it.tokens));
            let (first, last, span) =
                (column.first, column.first + tabled - 1, column.cells[0].span);
            let entry = quote_spanned!(span=> (&[#(#numbers),*])[#cell.id - #first]);
            let equals = self.equals(value, entry, None, span);
            arms.extend(quote!(#first..=#last => #equals,));
        }
        for (id, cell) in (column.first..).zip(&column.cells).skip(tabled) {
            let (name, about) = (early_name(id, cell.span), cell.about.as_ref());
            let equals = match cell.reads_set_up {
                _ if cell.is_computed => {
                    let request = local_at("__cell", cell.span);
                    compare(
                        value,
                        quote_spanned!(cell.span=> &#name[#request.index]),
                        None,
                        cell.span,
                    )
                }
                true => compare(value, quote!(#name), about, cell.span),
                false => {
                    self.equals(value, self.caller().outside(cell.tokens.clone()), about, cell.span)
                }
            };
            let id = Literal::usize_unsuffixed(id);
            arms.extend(quote!(#id => #equals,));
        }
        arms
    }

    pub(super) fn equals(
        &self,
        value: &TokenStream,
        mut expected: TokenStream,
        about: Option<&About>,
        span: Span,
    ) -> TokenStream {
        let runtime = &self.runtime;
        if let Some((method, is_borrowed)) = empty_sequence(&expected.to_string()) {
            let (method, borrow) = (Ident::new(method, span), is_borrowed.then(|| quote!(&)));
            expected = quote!(#borrow #runtime::Empty(&#value).#method());
        }
        compare(value, borrow(&expected, about, span), about, span)
    }
}

/// What [`compare`] takes for a cell.
fn borrow(expected: &TokenStream, about: Option<&About>, span: Span) -> TokenStream {
    match about.map(|it| it.limits(expected)) {
        Some([near, far]) => quote_spanned!(span=> [&(#expected), &(#near), &(#far)]),
        None => quote_spanned!(span=> &(#expected)),
    }
}

fn compare(
    value: &TokenStream,
    borrowed: TokenStream,
    about: Option<&About>,
    span: Span,
) -> TokenStream {
    let cell = local_at("__cell", span);
    match about.map(|it| &it.written) {
        Some(written) => quote_spanned!(span=> #value == *#cell.is_about(#written, #borrowed)),
        None => quote_spanned!(span=> #value == *#cell.is(#borrowed)),
    }
}

pub(super) fn early_name(id: usize, span: Span) -> Ident {
    local_at(&format!("__cell{id}"), span)
}
