//! Looks names up, and makes every check that needs neither values nor the graph.

mod ascii;
pub mod calls;
mod code;
mod combine;
mod conditions;
mod declarations;
mod effects;
mod exclusions;
pub mod fault;
mod guards;
mod inputs;
mod machine;
pub mod program;
mod traces;
mod values;

pub use ascii::ascii_class;
pub use declarations::decision_names;
pub use effects::{Effects, Loan, Scope};
pub use fault::Faults;
pub use machine::can_be_machine;

use crate::syntax::Source;
use program::Program;

/// `None` if the declarations are so flawed that no trace can be run.
pub fn resolve(source: &Source) -> (Option<Program<'_>>, Faults<'_>) {
    let mut faults: Faults<'_> =
        machine::check(source).into_iter().chain(machine::check_fingerprint(source)).collect();
    let Some((mut declarations, scope)) = declarations::resolve(source, &mut faults) else {
        return (None, faults);
    };
    let mut written = source.operations.iter().chain(&source.predicates);
    let is_sound = faults.is_empty() && written.all(|it| it.is_sound);

    let mut flow = traces::resolve(&mut declarations, &mut faults);
    let has_sound_guards = guards::resolve(&mut declarations, &mut flow, &scope, &mut faults);
    ((is_sound && has_sound_guards).then(|| Program::new(declarations, flow)), faults)
}
