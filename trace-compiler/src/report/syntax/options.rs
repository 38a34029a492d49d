//! The words for faults in the arguments of the attribute.

use crate::report::Diagnostic;
use crate::report::phrases::{did_you_mean, list};
use crate::syntax::tokens::{Extent, text};
use crate::syntax::{OptionFault, OptionForm};

pub fn option(at: Extent, fault: &OptionFault) -> Diagnostic {
    let (message, help) = match fault {
        OptionFault::Unreadable { error, known } => (error.to_string(), all(known)),
        OptionFault::Unknown { name, known } => {
            let names: Vec<_> = known.iter().map(|form| form.name).collect();
            (format!("there is no option `{name}`"), did_you_mean(name, &names, all(known)))
        }
        OptionFault::Repeated(form) => {
            (format!("the option `{}` is given twice", form.name), "remove one".to_owned())
        }
        OptionFault::NeedsExploring(form) => (
            format!("`{}` has no effect with `explore = false`", form.name),
            "remove one of the two".to_owned(),
        ),
        OptionFault::Invalid { written, form } => {
            (format!("`{}` is not valid", text(written)), format!("write `{}`", form.example))
        }
    };
    Diagnostic::new(at, message, help)
}

fn all(known: &[OptionForm]) -> String {
    format!("the options are {}", list(known.iter().map(|form| form.example), "and"))
}
