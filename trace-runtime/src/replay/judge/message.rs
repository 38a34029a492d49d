//! Counts off the inputs of a message, and holds the outputs against it as they come.

use std::any::type_name;
use std::fmt::Debug;

use crate::replay::cell::Cell;
use crate::replay::finding::{Departure, Fed};
use crate::replay::script::{Message, MessageInput, MessageOutput, Names};
use crate::replay::text::preview;

/// How many inputs a finding quotes, to say where it is.
const QUOTED: usize = 8;

/// A message that a run is in.
pub struct Feeding {
    pub row: usize,
    message: Message,
    inputs: usize,
    outputs: usize,
}

impl Feeding {
    pub fn new(row: usize, message: Message) -> Self {
        Feeding { row, message, inputs: 0, outputs: 0 }
    }

    pub fn has_input(&self) -> bool {
        self.inputs < self.message.inputs.len()
    }

    /// The machine takes the next input in `state`.
    pub fn take(&mut self, state: usize, names: &Names) -> Result<(), Departure> {
        let next = &self.message.inputs[self.inputs];
        if !next.operations.iter().any(|it| it == names.operation(state)) {
            return Err(Departure::WrongInput { state, next: next.written.clone() });
        }
        self.inputs += 1;
        Ok(())
    }

    pub fn hand_out(
        &mut self,
        place: usize,
        value: &dyn Debug,
        equals: &dyn Fn(&mut Cell) -> bool,
    ) -> Result<(), Departure> {
        let Some(outputs) = &self.message.outputs else { return Ok(()) };
        let Some(next) = outputs.get(self.outputs) else {
            return Err(Departure::ExtraOutput {
                actual: spell(value, self.message.expects_bytes),
            });
        };
        let holds = |&(own, cell): &(usize, Option<usize>)| {
            own == place && cell.is_none_or(|id| self.cell(id).holds(value, equals))
        };
        if !next.cells.iter().any(holds) {
            let (expected, actual) =
                (next.written.clone(), spell(value, self.message.expects_bytes));
            return Err(Departure::WrongOutput { expected, actual });
        }
        self.outputs += 1;
        Ok(())
    }

    /// The machine has finished, or waits for an input that is not this message's.
    pub fn close(&self) -> Result<(), Departure> {
        let missing = self.message.outputs.as_ref().map_or(&[][..], |all| &all[self.outputs..]);
        match (self.message.inputs.get(self.inputs), missing.first()) {
            (Some(next), _) => Err(Departure::InputsLeft { next: next.written.clone() }),
            (_, Some(next)) => {
                Err(Departure::MissingOutput { next: next.written.clone(), missing: missing.len() })
            }
            _ => Ok(()),
        }
    }

    pub fn progress(&self) -> Fed {
        let latest = &self.message.inputs[self.inputs.saturating_sub(QUOTED)..self.inputs];
        Fed {
            inputs: self.inputs,
            length: self.message.inputs.len(),
            latest: latest.iter().map(|it| it.written.clone()).collect(),
            outputs: self.outputs,
        }
    }

    fn cell(&self, id: usize) -> Cell {
        let mut cell = Cell::new(id);
        cell.index = self.outputs;
        cell
    }
}

/// A list that is not written out has one item in the script, which stands for all.
impl Message {
    pub(in crate::replay) fn set_inputs<T: Debug>(&mut self, values: &[T]) {
        let Some(all) = self.inputs.pop() else { return };
        let input = |value: &T| MessageInput {
            written: spell(value, is_byte::<T>()),
            operations: all.operations.clone(),
        };
        self.inputs = values.iter().map(input).collect();
    }

    pub(in crate::replay) fn set_outputs<T: Debug>(&mut self, values: &[T]) {
        let Some(all) = self.outputs.as_mut().and_then(Vec::pop) else { return };
        let output = |value: &T| MessageOutput {
            written: spell(value, is_byte::<T>()),
            cells: all.cells.clone(),
        };
        (self.outputs, self.expects_bytes) =
            (Some(values.iter().map(output).collect()), is_byte::<T>());
    }
}

fn is_byte<T>() -> bool {
    type_name::<T>() == type_name::<u8>()
}

fn spell(value: &dyn Debug, as_byte: bool) -> String {
    let text = preview(value);
    match text.parse::<u8>().ok().filter(|_| as_byte) {
        Some(b'"') => "b'\"'".to_owned(),
        Some(byte) => format!("b'{}'", byte.escape_ascii()),
        None => text,
    }
}
