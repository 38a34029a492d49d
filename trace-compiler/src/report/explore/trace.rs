//! A run that exploring has found, as a `trace!` to paste.

use trace_runtime::replay::search::{FoundRun, RunEnd};

use crate::report::warning::{Edit, Fix};
use crate::resolve::program::Program;
use crate::vary::{InputPlan, Speller};

pub struct TraceWriter<'a> {
    pub program: &'a Program<'a>,
    pub plan: &'a InputPlan,
    pub speller: Speller<'a>,
}

impl TraceWriter<'_> {
    /// The input in a sentence: "`gcd(1, 0)`", or "the inputs `b'1'`, `b'x'`".
    pub fn input(&self, run: &FoundRun) -> String {
        let (set_up, call) = self.plan.families[run.case.family].write(&run.case);
        let call = format!("`{}`", [set_up, vec![call]].concat().join(" "));
        let inputs: Vec<_> =
            self.inputs(run).into_iter().flatten().map(|it| format!("`{it}`")).collect();
        let takes_arguments = !self.program.source.function.sig.inputs.is_empty();
        let inputs = match &inputs[..] {
            [] => return call,
            [only] => format!("the input {only}"),
            all => format!("the inputs {}", all.join(", ")),
        };
        if takes_arguments { format!("{call} with {inputs}") } else { inputs }
    }

    /// The input that each step takes, if it takes one and there is one left.
    fn inputs(&self, run: &FoundRun) -> Vec<Option<String>> {
        let family = &self.plan.families[run.case.family];
        let channels = 0..self.plan.channels.len();
        let mut channels: Vec<_> =
            channels.map(|it| family.write_inputs(&run.case, it).into_iter()).collect();
        let steps = run.steps.iter().map(|&(state, _)| {
            channels[self.plan.channel(self.program.declaration(state)?.input.as_ref()?)?].next()
        });
        steps.collect()
    }

    /// A value from its `Debug` text, for a sentence.
    pub fn result(&self, debug: &str) -> String {
        format!("`{}`", self.speller.result(debug).unwrap_or(debug.to_owned()))
    }

    pub fn trace(&self, run: &FoundRun) -> String {
        let (mut parts, call) = self.plan.families[run.case.family].write(&run.case);
        let (mut rows, mut pauses) = (Vec::new(), false);
        for ((state, outputs), input) in run.steps.iter().zip(self.inputs(run)) {
            let (name, Some(operation)) =
                (&self.program.flow.states[*state].name, self.program.declaration(*state))
            else {
                continue;
            };
            pauses = operation.input.is_some() && input.is_none();
            let output = operation.output.as_ref();
            let output =
                output.map(|_| format!(" -> {}", self.speller.outputs(operation, outputs)));
            rows.push(match input {
                _ if pauses => format!("{name}(..);"),
                Some(input) => format!("{name}({input}){};", output.unwrap_or_default()),
                None => format!("{name}{};", output.unwrap_or_default()),
            });
        }
        let result = match &run.end {
            RunEnd::Finished(Some(debug)) => self.speller.result(debug),
            _ => None,
        };
        parts.push(match self.program.source.function.has_result() && !pauses {
            true => format!("{call} -> {};", result.as_deref().unwrap_or("_")),
            false => format!("{call};"),
        });
        parts.extend(rows);
        parts.extend((run.end == RunEnd::TooManySteps).then(|| "..;".to_owned()));
        format!("trace! {{ {} }}", parts.join(" "))
    }

    /// Adds `text` after the last trace.
    pub fn fix(&self, title: &str, text: String) -> Option<Fix> {
        let last = self.program.source.traces.last()?;
        Some(Fix { title: title.to_owned(), edit: Edit::InsertAfter(last.extent), text })
    }
}

/// What a run that does not end well does, after "that".
pub fn mishap(end: &RunEnd) -> Option<String> {
    match end {
        RunEnd::Panicked(message) => Some(format!("panics: {message}")),
        RunEnd::TooManySteps => Some("does not come to an end".to_owned()),
        RunEnd::Crashed => Some("hangs, overflows the stack or runs out of memory".to_owned()),
        RunEnd::Finished(_) | RunEnd::Paused => None,
    }
}
