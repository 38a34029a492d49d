//! The part of a machine's run that its constructor makes.

use crate::lower::Cfg;
use crate::resolve::program::{END, Program, START};
use crate::syntax::Source;

/// What can happen before the first pause.
#[derive(Clone, Copy)]
pub struct Beginning {
    pub finishes: bool,
    pub hands_out: bool,
}

impl Beginning {
    pub fn of(program: &Program<'_>, cfg: &Cfg) -> Self {
        let runs = |state| program.declaration(state).is_none_or(|it| it.input.is_none());
        let paths =
            cfg.graph.search([START], |node| node >= program.flow.states.len() || runs(node));
        let mut early =
            (0..program.flow.states.len()).filter(|&state| paths.reaches(state) && runs(state));
        let hands_out = early
            .clone()
            .any(|state| program.declaration(state).is_some_and(|it| it.output.is_some()));
        Beginning {
            hands_out,
            // Only a trace can show that a macro returns.
            finishes: Self::guess(program.source).finishes
                || early.any(|state| {
                    state == END || program.effects(state).is_some_and(|it| it.exits())
                }),
        }
    }

    /// From the rows alone.
    pub fn guess(source: &Source) -> Self {
        let openings = source
            .traces
            .iter()
            .map(|trace| trace.rows.split(|row| row.input.is_some()).next().unwrap_or_default());
        Beginning {
            finishes: source
                .traces
                .iter()
                .any(|trace| trace.rows.iter().all(|row| row.input.is_none())),
            hands_out: openings.flatten().any(|row| row.output.is_some()),
        }
    }
}
