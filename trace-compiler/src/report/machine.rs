//! Says how a machine's code has been made fast, or why not.

use std::fmt::Write;

use crate::lower::in_place::{Access, Moved};
use crate::lower::runs::{Action, NoSkip, skips_at};
use crate::lower::{Cfg, Storage};
use crate::resolve::program::Program;
use crate::syntax::tokens::as_written;

/// A comment for each loop over bytes, and for each variable that may be large.
pub fn speed_notes(program: &Program<'_>, cfg: &Cfg) -> String {
    let (storage, mut text) = (Storage::of(program, cfg, true), String::new());
    let state = |id: usize| &program.flow.states[id].name;
    for pause in &storage.pauses {
        let Some(skip) = skips_at(program, cfg, pause.state) else { continue };
        let how = match skip {
            Ok(skips) => match skips
                .iter()
                .flat_map(|it| &it.actions)
                .find(|it| matches!(it, Action::Push(_)))
            {
                Some(push) => {
                    let buffer = program.variable_name(push.variable());
                    format!(
                        "runs of bytes at once, if `{buffer}` is a standard `Vec` and the feature `alloc` is on"
                    )
                }
                None => "runs of bytes at once".to_owned(),
            },
            Err(why) => format!("one byte at a time: {}", no_skip(program, &why)),
        };
        let _ = writeln!(text, "// In `{}`, `feed_slice` takes {how}.", state(pause.state));
    }
    for &variable in &storage.fixed {
        let _ = writeln!(text, "// `{}` stays in place.", program.variable_name(variable));
    }
    for slot in &storage.slots {
        let takes = |&at: &usize| matches!(slot.access[at], Access::Value { before: true, .. });
        let takers: Vec<_> =
            (0..slot.access.len()).filter(takes).map(|it| format!("`{}`", state(it))).collect();
        let exception = if takers.is_empty() { "" } else { ", but is moved for " };
        let name = program.variable_name(slot.variable);
        let _ = writeln!(text, "// `{name}` stays in place{exception}{}.", takers.join(", "));
    }
    for &(variable, why) in &storage.moved {
        let why = match why {
            Moved::InPredicate(id) => {
                format!("`{}` needs the variable itself", program.predicates[id].text)
            }
            Moved::Lent { state: at, holder } => {
                format!(
                    "`{}` may move it while `{}` borrows from it",
                    state(at),
                    program.variable_name(holder)
                )
            }
            Moved::Uncertain(at) => format!("it may not have a whole value around `{}`", state(at)),
            Moved::Derived => {
                "the machine has a derive or an attribute that depends on its fields".to_owned()
            }
            Moved::DropOrder => {
                "it is dropped between two other variables; declare it first or last".to_owned()
            }
        };
        let _ = writeln!(
            text,
            "// `{}` is moved in each call: {why}.",
            program.variable_name(variable)
        );
    }
    text
}

fn no_skip(program: &Program<'_>, why: &NoSkip) -> String {
    match why {
        NoSkip::Statement(code) => {
            format!("`{}` cannot be done for many at once", as_written(code))
        }
        NoSkip::Condition(id) => {
            format!("`{}` is no plain comparison", program.predicates[*id].text)
        }
        NoSkip::Output(state) => {
            format!("`{}` hands out a value", program.flow.states[*state].name)
        }
        NoSkip::Unsteady(id) => {
            format!("the loop both changes and depends on `{}`", program.variable_name(*id))
        }
        NoSkip::FewBytes => "few values stay in the loop".to_owned(),
        NoSkip::ManyTests => "the loop has too many tests".to_owned(),
    }
}
