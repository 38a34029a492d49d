//! Builds the value that both the docs and `<name>_program()` are made from.

use trace_runtime::inspect::{self, Edge, State};
use trace_runtime::replay::Moment;

use super::guards::Guards;
use super::{diagram, layout, tables};
use crate::lower::witnesses;
use crate::resolve::program::{Guard, Program};
use crate::syntax::tokens::name_of;

pub fn describe(program: &Program<'_>, logs: &[Vec<Moment>]) -> inspect::Program {
    let (witnesses, mut guards) = (witnesses(program), Guards::new(program));
    let (mut ends, mut edges) = (Vec::new(), Vec::new());
    for (from, state) in program.flow.states.iter().enumerate() {
        let Some(decision) = state.guard.decision() else { continue };
        for (to, guard) in guards.of(decision) {
            let excuse = program.flow.excuses.iter().find(|excuse| excuse.edge == (from, to));
            let is_default =
                program.is_default_edge((from, to)) && !witnesses.contains_key(&(from, to));
            ends.push((from, to));
            edges.push(Edge::new(
                [from, to].map(|state| program.flow.states[state].name.clone()),
                guard.into_text(),
                matches!(state.guard, Guard::Inferred(_)),
                excuse.map(|it| it.reason.clone()).or(is_default.then(|| "the default".to_owned())),
                witnesses.get(&(from, to)).filter(|_| excuse.is_none()).map_or(&[], Vec::as_slice),
            ));
        }
    }
    let states = program.flow.states.iter().enumerate().map(|(id, state)| {
        State::new(state.name.clone(), program.declaration(id).is_some_and(|it| it.input.is_some()))
    });
    let states: Vec<_> = states.collect();
    let mut diagram = diagram::diagram(program, &states, &ends, &edges);
    diagram.layout = layout::layout(&diagram);
    let name = name_of(&program.source.function.sig.ident);
    inspect::Program::new(name, states, edges, diagram, tables::tables(program, &ends, logs))
}
