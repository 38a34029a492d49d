//! The words for a run that departs from a message.

use super::parts::Wording;
use crate::replay::finding::{Departure, Fed, Scene};
use crate::replay::script::Names;

pub fn departure(departure: &Departure, scene: &Scene, names: &Names) -> Wording {
    let state = &names.states[scene.state];
    let (inputs, length, outputs) =
        scene.fed.as_ref().map_or((0, 0, 0), |it| (it.inputs, it.length, it.outputs));
    let (input, output) = (inputs + 1, outputs + 1);
    let find_step =
        "if the trace is right, write the message out as rows to find the step at fault";
    match departure {
            Departure::WrongOutput { expected, actual } => Wording::new(
                format!("`{state}` hands out {actual} as output {output}, but the trace expects {expected}"),
                "if the program is right, correct that output",
            )
            .or(find_step),
            Departure::ExtraOutput { actual } => {
                let expected = if outputs == 0 { "none".to_owned() } else { format!("only {outputs}") };
                Wording::new(
                    format!("`{state}` hands out {actual} as output {output}, but the trace expects {expected}"),
                    "if the program is right, add that output",
                )
                .or(find_step)
            }
            Departure::MissingOutput { next, missing } => Wording::new(
                format!(
                    "the message ends without output {output} of {}, which the trace expects to be {next}",
                    outputs + missing
                ),
                "if the program is right, remove the outputs from there on, or give more inputs",
            )
            .or(find_step),
            Departure::InputsLeft { next } => Wording::new(
                format!("the machine finishes after `{state}`, and never takes input {input} of {length} ({next})"),
                "if the program is right, remove the inputs from there on",
            )
            .or(find_step),
            Departure::WrongInput { state, next } => Wording::new(
                format!("the machine waits in `{}`, which cannot take input {input} of {length} ({next})", names.states[*state]),
                "if the program is right, correct that input",
            )
            .or(find_step),
            Departure::StillWaits(state) => Wording::new(
                format!("the trace has a result, but after this message the machine waits in `{}`", names.states[*state]),
                "give the missing inputs, or remove the call's arrow and result to stop at this pause",
            ),
            Departure::Finishes => Wording::new(
                format!("the trace has no result, but the machine finishes in this message, after `{state}`"),
                "if the program is right, write `-> result` after the call, even if that is `()`",
            )
            .or(find_step),
        }
}

/// The input that a machine has taken last, and those that lead up to it.
pub fn place_in_message(Fed { inputs, length, latest, .. }: &Fed) -> String {
    let Some((last, before)) = latest.split_last() else {
        return "this is before the message's first input".to_owned();
    };
    let place = format!("this is after input {inputs} of {length} ({last})");
    let cut = if *inputs > latest.len() { "…" } else { "" };
    let inside = |opening: &str| -> Option<String> {
        let letters = before.iter().map(|it| it.strip_prefix(opening)?.strip_suffix('\''));
        letters.map(|it| it.map(|it| if it == "\"" { "\\\"" } else { it })).collect()
    };
    match (inside("b'"), inside("'")) {
        _ if before.is_empty() => place,
        (Some(bytes), _) => format!("{place}, which follows b\"{cut}{bytes}\""),
        (_, Some(text)) => format!("{place}, which follows \"{cut}{text}\""),
        _ => place,
    }
}
