//! Tells the judge what a message gives and expects: in the script, or else during the run.

use std::collections::BTreeMap;

use proc_macro2::{Ident, TokenStream};
use quote::{quote, quote_spanned};
use trace_runtime::replay::{Message, MessageInput, MessageOutput};

use super::cells::ColumnCells;
use super::comparisons::early_name;
use super::writer::Harness;
use crate::syntax::tokens::local_at;
use crate::syntax::{self, MessageItem, MessageList, Trace, Value};

impl Harness<'_> {
    /// A computed list has one item here, which the run repeats for each of its values.
    pub(super) fn message(
        &self,
        message: &syntax::Message,
        columns: &BTreeMap<usize, ColumnCells>,
    ) -> Message {
        let input = |item: &MessageItem| MessageInput {
            written: item.written.clone(),
            operations: item.operations.iter().map(Ident::to_string).collect(),
        };
        let outputs = message.outputs.as_ref().map(|list| {
            let output = |item: &MessageItem| {
                let variable = |place: usize| &self.program.places[place].column.variable;
                let own = columns.iter().filter(|it| item.is_in_column(variable(*it.0)));
                let cells = own.map(|(&place, column)| match &item.cell.value {
                    Value::Is(_, text) if list.computed().is_some() => {
                        (place, Some(column.computed[text]))
                    }
                    _ => (place, column.id(&item.cell)),
                });
                MessageOutput { written: item.written.clone(), cells: cells.collect() }
            };
            items(list).map(output).collect()
        });
        let inputs = items(&message.inputs).map(input).collect();
        Message { inputs, outputs, expects_bytes: message.expects_bytes }
    }

    /// Statements that show the judge the computed outputs, once their cells have been evaluated.
    pub(super) fn computed_outputs(&self, group: usize) -> TokenStream {
        let trace = self.program.flow.runs[self.groups[group][0]].trace;
        let statements = trace.rows.iter().enumerate().filter_map(|(at, row)| {
            let cell = &row.message()?.outputs.as_ref()?.computed()?.cell;
            let Value::Is(_, text) = &cell.value else { return None };
            let (column, &id) = self.cells.groups[group]
                .values()
                .find_map(|it| Some((it, it.computed.get(text)?)))?;
            let span = column.cells[id - column.first].span;
            let (run, list) = (local_at("__run", span), early_name(id, span));
            Some(quote_spanned!(span=> #run.expect_outputs(#at, &#list[..]);))
        });
        statements.collect()
    }

    /// The inputs of `operations` in a trace that has a function of its own.
    pub(super) fn own_inputs(&self, trace: &Trace, operations: &[Ident]) -> TokenStream {
        let runtime = &self.runtime;
        let (mut parts, mut values) = (Vec::new(), Vec::new());
        for (at, row) in trace.rows.iter().enumerate() {
            values.extend(row.inputs_of(operations));
            if let Some(cell) = row.message().and_then(|it| Some(&it.inputs.computed()?.cell)) {
                let (span, list) = (cell.extent.first, cell.value.tokens());
                let run = local_at("__run", span);
                let before = std::mem::take(&mut values);
                parts.push(quote!(#runtime::Inputs::of([#(#before),*])));
                parts.push(quote_spanned!(span=> #run.give_inputs(#at, #list)));
            }
        }
        let rest = quote!(#runtime::Inputs::of([#(#values),*]));
        if parts.is_empty() { rest } else { quote!(#runtime::Inputs::joined([#(#parts,)* #rest])) }
    }
}

fn items(list: &MessageList) -> impl Iterator<Item = &MessageItem> {
    list.written().iter().chain(list.computed())
}
