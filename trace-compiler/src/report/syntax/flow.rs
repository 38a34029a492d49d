//! The words for a line of `flow!` that cannot be read.

use crate::report::Diagnostic;
use crate::syntax::FlowFault;
use crate::syntax::tokens::Extent;

const FORMS: &str = "a line of `flow!` is `a -> b;`, `a -> b if p();`, `a -> if p() { b } else { c };`, \
    `let name = …;` or `unwitnessed a -> b: \"reason\";`";

pub fn line(at: Extent, fault: &FlowFault) -> Diagnostic {
    let message = match fault {
        FlowFault::Unreadable(error) => &error.to_string(),
        FlowFault::NoState => "expected the name of a state",
        FlowFault::NoReason => "`unwitnessed` needs a reason, as a string after `:`",
        FlowFault::NoElse => "this `if` needs an `else`, such as `else { end }`",
        FlowFault::NoDefaultTarget => {
            let help = "write `_ -> self;` to wait again, or name a state, as in `_ -> reject;`";
            return Diagnostic::new(at, "a default has one target and no condition", help);
        }
        FlowFault::NoArms => "this `match` has no arms",
        FlowFault::TooDeep { limit } => {
            &format!("a decision is at most {limit} tests deep; use `match`")
        }
    };
    Diagnostic::new(at, message, FORMS)
}
