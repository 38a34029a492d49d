//! Finds the decision tree of one state, or says why there is none or more than one.

use trace_core::decision::{self, Sample, Tree, smallest_tree};

use super::samples::{Observation, line_extent};
use super::text;
use crate::errors::{Errors, count, list};
use crate::invocation::settings::{MAX_SEARCH, Settings};
use crate::lower::Witnesses;
use crate::probe::Probe;
use crate::resolve::program::{Condition, Decision, END, Program};
use crate::syntax::tokens::Extent;

pub fn decision(tree: &Tree, at: Extent) -> Decision {
    match tree {
        Tree::Leaf(target) => Decision::Go(*target, at),
        Tree::Test { predicate, yes, no } => Decision::If(
            Condition::Ask(*predicate),
            decision(yes, at).into(),
            decision(no, at).into(),
        ),
    }
}

pub struct Student<'a> {
    pub program: &'a Program<'a>,
    pub probe: &'a Probe,
    pub settings: &'a Settings,
}

impl Student<'_> {
    /// Where it reports an ambiguity, it still gives one of the rivals to go on with.
    pub fn infer(
        &self,
        states: &[usize],
        seen: &[&Observation],
        witnesses: &Witnesses,
        errors: &mut Errors,
    ) -> Option<Tree> {
        let (program, from) = (self.program, text::sources(self.program, states));
        let write_it = format!("write the guard in `flow!`, as `{from} -> …;`");
        let before = errors.len();
        let edges = witnesses.iter().filter(|(edge, _)| states.contains(&edge.0));
        for (&edge, rows) in
            edges.filter(|(edge, _)| seen.iter().all(|it| it.sample.target != edge.1))
        {
            let (run, row) = rows[0];
            if errors.len() == before && (edge.1 != END || program.flow.runs[run].returns.is_some())
            {
                let message = format!(
                    "the edge `{}` occurs only after a gap, where guards cannot be learned",
                    program.edge_name(edge)
                );
                errors.add(
                    program.flow.runs[run].extent(row),
                    message,
                    format!("show it in a trace before any gap, or {write_it}"),
                );
            }
        }

        let askable =
            states.iter().map(|&state| self.probe.askable[state].clone()).reduce(|a, b| &a & &b)?;
        let samples: Vec<Sample> = seen.iter().map(|it| it.restricted(&askable)).collect();
        for (it, sample) in seen.iter().zip(&samples) {
            if let Some(&id) = sample.by.iter().flatten().find(|&&id| sample.values[id].is_none()) {
                let message = format!(
                    "this step cannot depend on `{}`, which panics or reads an unassigned variable here",
                    program.predicates[id].text
                );
                errors.add(
                    line_extent(program, it.run, it.line + 1),
                    message,
                    "take it out of `#[by]`",
                );
            }
        }
        seen.first()?;
        let error = match smallest_tree(&samples, &program.definitions, &mut self.settings.budget())
        {
            Ok(tree) => return Some(tree),
            Err(error) => error,
        };
        let (at, mut quiet) = (program.operation_span(states[0]), Errors::default());
        let errors = if errors.len() == before { errors } else { &mut quiet };
        match error {
            decision::Error::Conflict(pair) => {
                let ways = match program.source.options.max_states {
                    _ if pair.iter().any(|&it| samples[it].by.is_some()) => {
                        "add to `#[by]` a predicate that tells them apart"
                    }
                    Some(_) => "add a predicate that tells them apart",
                    None => {
                        "add a predicate that tells them apart, or give the operation several states, with labels (`op@second`) or with `max_states`"
                    }
                };
                report_conflict(program, pair.map(|it| (seen[it], &samples[it])), ways, errors);
            }
            decision::Error::Ambiguous { mut rivals, situation } => {
                let lines = rivals.iter().map(|tree| {
                    format!("\n    {}", text::line(program, states, &decision(tree, at.into())))
                });
                let (lines, when) =
                    (lines.collect::<String>(), text::situation(program, &situation));
                let tests = count(rivals[0].tests(), "test");
                errors.add(
                    at,
                    format!("the guard of `{from}` is ambiguous: these decisions with {tests} all fit the traces{lines}"),
                    format!("add a trace that shows what follows `{from}` when {when}; if that cannot happen, paste one of these lines into `flow!`"),
                );
                return Some(rivals.swap_remove(0));
            }
            decision::Error::OutOfSteps { at_least, at_most } => {
                let at_most =
                    at_most.map(|tests| format!(" and at most {tests}")).unwrap_or_default();
                let message = format!(
                    "the search for the guard of `{from}` ran out of steps: it has at least {}{at_most}",
                    count(at_least, "test")
                );
                errors.add(
                    at,
                    message,
                    format!(
                        "{write_it}, mark rows with `#[by]`, or raise {MAX_SEARCH} from {}",
                        self.settings.max_search
                    ),
                );
            }
            other => errors.add(
                at,
                format!("the guard of `{from}` cannot be inferred: {other:?}"),
                write_it,
            ),
        }
        None
    }
}

/// Two rows look alike and go different ways.
pub fn report_conflict(
    program: &Program<'_>,
    pair: [(&Observation, &Sample); 2],
    ways: &str,
    errors: &mut Errors,
) {
    let [a, b] = pair.map(|it| it.1);
    let common: Vec<_> =
        a.values.iter().zip(&b.values).map(|(a, b)| a.filter(|_| a == b)).collect();
    let mut alike = match text::situation(program, &common) {
        _ if a.values.is_empty() => "the program has no predicate".to_owned(),
        none if none.is_empty() => {
            "no predicate that can be asked here tells them apart".to_owned()
        }
        some => format!("at both, {some}"),
    };
    let unusable: Vec<_> = (0..a.values.len())
        .filter(|&id| a.values[id].is_none() || b.values[id].is_none())
        .collect();
    if !unusable.is_empty() {
        let names = unusable.iter().map(|&id| &program.predicates[id].text);
        alike += &format!("\n{} cannot be evaluated at one of them", list(names, "and"));
    }
    if a.by.is_some() || b.by.is_some() {
        alike += "\n`#[by]` says that the other predicates do not matter";
    }
    for [(here, _), (there, _)] in [pair, [pair[1], pair[0]]] {
        let name = |state: usize| &program.flow.states[state].name;
        let message = format!(
            "here `{}` goes on to `{}`, but at a row that looks the same, `{}` goes on to `{}`\n{alike}",
            name(here.state),
            name(here.sample.target),
            name(there.state),
            name(there.sample.target),
        );
        errors.add(line_extent(program, here.run, here.line), message, ways);
    }
}
