//! An input on which a program and its reference differ.

use trace_runtime::replay::search::{Disagreement, FoundRun};

use super::trace::{TraceWriter, mishap};
use crate::report::warning::Warning;
use crate::syntax::tokens::{Extent, as_written};

pub fn word(
    writer: &TraceWriter<'_>,
    disagreement: &Disagreement,
    traces: Option<&[FoundRun]>,
) -> Warning {
    let (source, Disagreement { run, actual, expected, .. }) =
        (writer.program.source, disagreement);
    let (name, reference) = (&source.function.sig.ident, as_written(&source.options.reference));
    let gives = |values: &[String]| match values {
        _ if source.options.machine.is_some() => format!("hands out `[{}]`", values.join(", ")),
        [result, changed @ ..]
            if changed.is_empty()
                || actual.first() != expected.first() && source.function.has_result() =>
        {
            format!("gives {}", writer.result(result))
        }
        _ => format!(
            "leaves its `&mut` arguments as `{}`",
            values.get(1..).unwrap_or_default().join("`, `")
        ),
    };
    let does = mishap(&run.end).unwrap_or_else(|| gives(actual));
    let message =
        format!("on {}, `{reference}` {}, but `{name}` {does}", writer.input(run), gives(expected));
    let traces = traces.map(|runs| Vec::from_iter(runs.iter().map(|run| writer.trace(run))));
    let helps = match &traces {
        Some(traces) => {
            let these = if traces.len() == 1 { "this trace" } else { "these traces" };
            vec![format!("with {these}, the two agree on every input that was tried:\n    {}", traces.join("\n    "))]
        }
        None => vec![
            format!("no sequence of operations was found that gives this and fits the other traces; this is the run now:\n    {}", writer.trace(run)),
            "look for a wrong or missing operation or predicate, a wrong trace, or a wrong guard in `flow!`".to_owned(),
            "if no caller passes this, say so with `requires = …`".to_owned(),
        ],
    };
    let fix = traces.and_then(|traces| writer.fix("add these traces", traces.join("\n")));
    Warning { at: Extent::of(&source.options.reference), message, helps, fix }
}
