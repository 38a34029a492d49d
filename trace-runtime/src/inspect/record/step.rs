//! One step, and the notes that it is made from.

use std::fmt::{self, Debug};
use std::sync::Arc;

use super::outline::Outline;

pub const START: usize = crate::replay::Names::START;
pub const END: usize = crate::replay::Names::END;

/// One operation of a run, with the values after it.
#[derive(Clone)]
pub struct Step {
    outline: &'static Outline,
    number: usize,
    pub(super) state: usize,
    pub(super) previous: usize,
    /// One for each place, or none where values are not kept.
    pub(super) slots: Vec<Slot>,
    pub(super) input: Slot,
    pub(super) output: Slot,
}

#[derive(Clone, PartialEq)]
pub(super) enum Slot {
    Unknown,
    /// This very step may have changed it, but it cannot be looked at.
    Lost,
    Seen(Arc<Seen>),
}

#[derive(Clone, PartialEq)]
pub(super) struct Seen {
    debug: String,
    pub code: Option<String>,
}

impl Slot {
    fn new(debug: Option<&dyn Debug>, code: Option<String>) -> Self {
        let seen = |debug| Slot::Seen(Arc::new(Seen { debug: format!("{debug:?}"), code }));
        debug.map_or(Slot::Lost, seen)
    }

    pub fn debug(&self) -> Option<&str> {
        if let Slot::Seen(seen) = self { Some(&seen.debug) } else { None }
    }

    pub fn code(&self) -> Option<&str> {
        if let Slot::Seen(seen) = self { seen.code.as_deref() } else { None }
    }
}

impl Step {
    /// Counts from 1.
    pub fn number(&self) -> usize {
        self.number
    }

    /// The operation, with its label if it has one.
    pub fn state(&self) -> &'static str {
        self.outline.states[self.state]
    }

    /// The state before this one, which for the first step is `start`.
    pub fn previous(&self) -> &'static str {
        self.outline.states[self.previous]
    }

    /// The name and the `Debug` text of each variable that has one. A variable that may be
    /// unassigned, moved or mutably borrowed here is left out.
    pub fn values(&self) -> impl Iterator<Item = (&'static str, &str)> {
        let slots = self.outline.places.iter().zip(&self.slots);
        slots.filter_map(|(name, slot)| Some((*name, slot.debug()?)))
    }

    /// One of the [`values`](Self::values).
    pub fn value(&self, variable: &str) -> Option<&str> {
        self.values().find(|it| it.0 == variable).map(|it| it.1)
    }

    /// The `Debug` text of what a machine took in.
    pub fn input(&self) -> Option<&str> {
        self.input.debug()
    }

    /// The `Debug` text of what a machine handed out. For an operation that takes a closure for its
    /// outputs, it is a list, such as `[1, 2]`.
    pub fn output(&self) -> Option<&str> {
        self.output.debug()
    }
}

/// One line, such as `2: step a = 12, b = 6`.
impl fmt::Display for Step {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.number, self.state())?;
        self.input().map_or(Ok(()), |input| write!(f, "({input})"))?;
        self.output().map_or(Ok(()), |output| write!(f, " -> {output},"))?;
        self.values().enumerate().try_for_each(|(at, (name, value))| {
            write!(f, "{} {name} = {value}", if at == 0 { "" } else { "," })
        })
    }
}

impl Debug for Step {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// The step in progress. A value that it says nothing about stays as it was.
#[doc(hidden)]
pub struct Notes {
    pub(super) step: Step,
    /// Roughly how much memory all steps so far would take.
    pub(super) bytes: usize,
}

#[doc(hidden)]
impl Notes {
    pub(super) fn new(outline: &'static Outline) -> Self {
        let slots = vec![Slot::Unknown; outline.places.len()];
        let (input, output) = (Slot::Unknown, Slot::Unknown);
        let step = Step { outline, number: 0, state: START, previous: START, slots, input, output };
        Notes { step, bytes: 0 }
    }

    pub(super) fn enter(&mut self, state: usize) {
        let step = &mut self.step;
        (step.number, step.previous, step.state) = (step.number + 1, step.state, state);
        (step.input, step.output) = (Slot::Unknown, Slot::Unknown);
        step.slots
            .iter_mut()
            .filter(|it| matches!(it, Slot::Lost))
            .for_each(|it| *it = Slot::Unknown);
        self.bytes = self.bytes.saturating_add(size_of_val(&step.slots[..]));
    }

    pub fn see(&mut self, place: usize, debug: Option<&dyn Debug>, cell: Option<String>) {
        let slot = Slot::new(debug, cell);
        let length: usize = [slot.debug(), slot.code()].into_iter().flatten().map(str::len).sum();
        self.bytes = self.bytes.saturating_add(length);
        if self.step.slots[place] != slot {
            self.step.slots[place] = slot;
        }
    }

    pub fn lose(&mut self, place: usize) {
        self.step.slots[place] = Slot::Lost;
    }

    pub fn input(&mut self, debug: Option<&dyn Debug>, expression: Option<String>) {
        self.step.input = Slot::new(debug, expression);
    }

    pub fn output(&mut self, debug: Option<&dyn Debug>, cell: Option<String>) {
        self.step.output = Slot::new(debug, cell);
    }

    /// The step may hand out any number of values.
    pub fn open_list(&mut self) {
        self.output(Some(&[(); 0]), Some("[]".to_owned()));
    }

    pub fn item(&mut self, debug: Option<&dyn Debug>, cell: Option<String>) {
        let Slot::Seen(seen) = &mut self.step.output else { return };
        let Seen { debug: debugs, code } = Arc::make_mut(seen);
        let items = [debug.map(|it| format!("{it:?}")), cell];
        for (list, item) in [debugs].into_iter().chain(code).zip(items) {
            let comma = if list == "[]" { "" } else { ", " };
            let item = format!("{comma}{}", item.as_deref().unwrap_or("_"));
            list.insert_str(list.len() - 1, &item);
            self.bytes = self.bytes.saturating_add(item.len());
        }
    }
}
