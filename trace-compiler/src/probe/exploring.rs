//! The parts of a harness that only exploring needs. Whatever of them rustc refuses is given up, as
//! exploring must not decide whether a program builds.

use super::context::SearchScope;
use super::diagnose::Rejection;
use crate::emit::harness::{Exploring, Mark};
use crate::resolve::program::Program;
use crate::vary::{InputPlan, Lengths};

pub struct ExploringParts<'a> {
    scope: SearchScope<'a>,
    lengths: Lengths,
    pub inputs: Option<InputPlan>,
    /// rustc's reason for the last thing that was given up altogether.
    pub refusal: Option<String>,
}

impl<'a> ExploringParts<'a> {
    pub fn new(program: &Program<'_>, scope: SearchScope<'a>) -> Self {
        let mut parts =
            ExploringParts { scope, lengths: Lengths::All, inputs: None, refusal: None };
        parts.plan(program);
        parts
    }

    fn plan(&mut self, program: &Program<'_>) {
        if let SearchScope::Varied(surroundings) = self.scope {
            self.inputs = Some(InputPlan::new(program, surroundings, self.lengths));
        }
    }

    pub fn for_harness(&self) -> Option<Exploring<'_>> {
        (!matches!(self.scope, SearchScope::None))
            .then_some(Exploring { inputs: self.inputs.as_ref() })
    }

    /// Says whether it has given something up. It does not if the program has errors of its own.
    pub fn retract(&mut self, program: &Program<'_>, rejection: &Rejection) -> bool {
        let is_optional =
            |mark: &Mark| matches!(mark, Mark::Pass | Mark::VariedCall(_) | Mark::Reference);
        let marks = rejection
            .errors
            .iter()
            .map(|it| it.spots.iter().flat_map(|it| &it.marks).copied().find(is_optional));
        let marks = marks.collect::<Option<Vec<_>>>().unwrap_or_default();
        let reason = |at: usize| Some(rejection.errors[at].error.message.clone());
        if let Some(at) = marks.iter().position(|it| *it == Mark::Pass) {
            (self.scope, self.inputs, self.refusal) = (SearchScope::None, None, reason(at));
            return true;
        }
        let Some(at) = marks.iter().position(|it| matches!(it, Mark::VariedCall(_))) else {
            return false;
        };
        match self.lengths.stricter() {
            Some(stricter) => {
                self.lengths = stricter;
                self.plan(program);
            }
            None => {
                self.refusal = reason(at);
                for mark in marks {
                    if let (Mark::VariedCall(family), Some(plan)) = (mark, &mut self.inputs) {
                        plan.drop_family(family);
                    }
                }
            }
        }
        true
    }
}
