//! Writes a run as a `trace!`.

use std::fmt;

use super::step::{END, Slot};
use super::{Ending, Log, Step};

/// How much is shown of a run that does not finish.
const ENDLESS_ROWS: usize = 20;
/// A longer cell sticks out of its column, so that it does not widen every row.
const MAX_WIDTH: usize = 40;

pub struct Table<'a> {
    log: &'a Log,
    /// The steps after this many become a gap.
    rows: usize,
    /// Where a machine stops instead, as a gap has no inputs to give.
    pause: Option<&'a Step>,
    /// The cell after the arrow.
    pub result: Option<&'a str>,
}

/// The operation, and then the cells.
type Row = Vec<String>;

impl<'a> Table<'a> {
    pub fn of(log: &'a Log) -> Self {
        let has_values = |step: &&Step| step.slots.len() == log.outline.places.len();
        let limit = if log.ending == Ending::Unfinished { ENDLESS_ROWS } else { usize::MAX };
        let rows = log.steps.iter().take(limit).take_while(has_values).count();
        Table { log, rows, pause: None, result: log.result.as_deref() }
    }

    /// Leaves out what it can after the first `rows` steps.
    #[cfg(feature = "explore")]
    pub fn cut(&mut self, rows: usize) {
        let steps = &self.log.steps;
        let next_input = (rows..self.rows).find(|&at| steps[at].input != Slot::Unknown);
        self.pause = next_input.map(|at| &steps[at]);
        if next_input.is_some() || self.log.ending != Ending::Paused {
            self.rows = next_input.unwrap_or(rows.min(self.rows));
        }
    }

    /// The header, then the rows. A column needs a value that changes.
    fn rows(&self) -> (Row, Vec<Row>) {
        let (log, steps) = (self.log, &self.log.steps[..self.rows]);
        let mut header = vec![String::new()];
        let mut rows: Vec<Row> = steps.iter().map(|step| vec![operation(step)]).collect();
        for (place, name) in log.outline.places.iter().enumerate() {
            let pairs = log.start.iter().chain(steps).zip(steps);
            let cells: Vec<_> = pairs
                .map(|(before, step)| cell(&before.slots[place], &step.slots[place]))
                .collect();
            if cells.iter().any(|cell| !matches!(*cell, "" | "_")) {
                header.push((*name).to_owned());
                rows.iter_mut().zip(cells).for_each(|(row, cell)| row.push(shielded(cell)));
            }
        }
        rows.iter_mut().flatten().for_each(|code| *code = log.outline.shorten_paths(code));
        (header, rows)
    }

    /// The lines after the last whole step.
    fn closing(&self) -> Option<String> {
        let log = self.log;
        if let Some(pause) = self.pause {
            return Some(format!("{}(..);", pause.state()));
        } else if log.ending == Ending::Unfinished {
            return Some(format!("..; // still running after {} steps", log.steps.len()));
        } else if self.rows < log.steps.len() {
            return Some("..;".to_owned());
        }
        let state = log.open.as_ref().map(Step::state);
        match (&log.ending, &log.open) {
            (Ending::Paused, _) => Some(format!("{}(..);", state?)),
            (Ending::WrongInput, _) => {
                Some(format!("{}(..); // the next input is not for it", state?))
            }
            (Ending::Panicked(message), open) => {
                let culprit = match (open, log.steps.last()) {
                    (Some(step), _) if step.state == END => "the result".to_owned(),
                    (Some(step), _) => format!("`{}`", operation(step)),
                    _ if log.start.is_none() => "a `let`".to_owned(),
                    (_, last) => format!("the guard of `{}`", last.map_or("start", Step::state)),
                };
                let at = log.panicked_at.as_ref().map(|at| format!(" at {at}")).unwrap_or_default();
                Some(format!("// {culprit} panics{at}: {}", message.replace('\n', "\n    // ")))
            }
            _ => None,
        }
    }

    fn arrow(&self) -> String {
        let waits = matches!(self.log.ending, Ending::Paused | Ending::WrongInput);
        match self.log.outline.has_result && !waits && self.pause.is_none() {
            true => format!(" -> {}", self.result.unwrap_or("_")),
            false => String::new(),
        }
    }
}

fn operation(step: &Step) -> String {
    let mut text = step.state().to_owned();
    match (&step.input, step.input.code()) {
        (Slot::Unknown, _) => {}
        (_, Some(input)) => text += &format!("({input})"),
        (input, None) => {
            text += &format!("({} /* no `Literal` */)", input.debug().unwrap_or("todo!()"))
        }
    }
    if step.output != Slot::Unknown {
        text += &format!(" -> {}", shielded(step.output.code().unwrap_or("_")));
    }
    text
}

fn cell<'a>(before: &Slot, after: &'a Slot) -> &'a str {
    match (after, after.code()) {
        (Slot::Unknown, _) => "",
        (_, Some(code)) if code == "_" || before != after => code,
        (_, Some(_)) => "",
        (_, None) => "_",
    }
}

fn shielded(cell: &str) -> String {
    if cell.contains('|') { format!("({cell})") } else { cell.to_owned() }
}

impl fmt::Display for Table<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (call, (header, mut rows)) = (&self.log.call, self.rows());
        let (set_up, text) = call.text(self.log.outline.name);
        let shorten = |code: &str| self.log.outline.shorten_paths(code);
        let remarks = call.doubtful.iter().map(|name| {
            format!("// The type of `{name}` is no `Literal`, so its value may need rewriting.")
        });
        let mut lines: Vec<_> = remarks.chain(set_up.as_deref().map(shorten)).collect();
        let is_plain = lines.is_empty();
        lines.push(shorten(&format!("{text}{};", self.arrow())));

        if header.len() > 1 {
            rows.insert(0, header);
        }
        let width = |column: usize| {
            let widths = rows.iter().map(|row| row[column].chars().count());
            widths.filter(|&width| width <= MAX_WIDTH).max().unwrap_or(0)
        };
        let widths: Vec<_> = (0..rows.first().map_or(0, Vec::len)).map(width).collect();
        lines.extend(rows.iter().map(|row| match &row[..] {
            [operation] => format!("{operation};"),
            _ => {
                let cells = row.iter().zip(&widths).map(|(cell, width)| format!("{cell:width$}"));
                cells.collect::<Vec<_>>().join(" | ") + " ;"
            }
        }));
        lines.extend(self.closing());

        match &lines[..] {
            [only] => write!(f, "trace! {{ {only} }}"),
            _ => write!(
                f,
                "trace! {{{}{}\n}}",
                if is_plain { " " } else { "\n    " },
                lines.join("\n    ")
            ),
        }
    }
}
