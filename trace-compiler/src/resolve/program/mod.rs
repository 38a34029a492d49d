//! The program with its names looked up. States, predicates and variables are known by index.

mod decision;
mod declarations;
mod flow;
mod resolved;

pub use decision::{Arm, Condition, Decision, Shape};
pub use declarations::{Code, Declarations, Operation, Place, Predicate, PredicateKind};
pub(super) use flow::returns;
pub use flow::{DefaultLine, END, Excuse, Flow, Guard, ResolvedTrace, START, State};
pub use resolved::Program;
