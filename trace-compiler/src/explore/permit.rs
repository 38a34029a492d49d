//! Whether a program is explored. Nobody has agreed to have code with side effects run on invented inputs.

use std::cell::OnceCell;

use crate::probe::SearchScope;
use crate::probe::slice::{OutsideEffect, Reach, Whereabouts};
use crate::resolve::program::{Guard, Program};
use crate::vary::{InputPlan, Lengths};

pub struct Permit<'a> {
    program: &'a Program<'a>,
    pub reach: Reach<'a>,
    is_complete: OnceCell<bool>,
}

impl<'a> Permit<'a> {
    /// `program` has its flow as written.
    pub fn new(program: &'a Program<'a>, whereabouts: &'a Whereabouts) -> Self {
        Permit { program, reach: Reach::new(whereabouts), is_complete: OnceCell::new() }
    }

    /// Whether there is anything to find out. A written guard is never asked about.
    pub fn is_wanted(&self) -> bool {
        let (source, states) = (self.program.source, &self.program.flow.states);
        let mut inferred = states.iter().filter(|state| matches!(state.guard, Guard::Unknown));
        let has_unnamed = source
            .traces
            .iter()
            .flat_map(|it| &it.rows)
            .any(|it| matches!(it.step, crate::syntax::RowHead::Unnamed));
        let guesses = inferred.clone().any(|state| state.group.is_some())
            || !source.predicates.is_empty() && (inferred.next().is_some() || has_unnamed);
        source.options.explores != Some(false) && (guesses || source.options.reference.is_some())
    }

    pub fn outside_effect(&self) -> Option<&OutsideEffect> {
        let is_trusted = self.program.source.options.explores == Some(true);
        (!is_trusted).then(|| self.reach.outside_effect())?
    }

    pub fn scope(&self) -> SearchScope<'_> {
        match self.is_wanted() {
            false => SearchScope::None,
            true if self.outside_effect().is_some() => SearchScope::TracesOnly,
            true => SearchScope::Varied(&self.reach),
        }
    }

    /// Whether it is explored in all of its arguments and inputs. That follows from the source
    /// alone, and not from its tests: what builds must also build under `cargo test`.
    pub fn is_complete(&self) -> bool {
        *self.is_complete.get_or_init(|| {
            self.is_wanted()
                && (self.outside_effect().is_none() || self.reach.has_effects_only_in_tests())
                && InputPlan::new(self.program, &self.reach, Lengths::All).is_complete()
        })
    }
}
