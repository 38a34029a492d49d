//! Turns the lines of `flow!` into a decision for each state.

use std::collections::{BTreeMap, BTreeSet};

use proc_macro2::Ident;
use syn::Expr;
use trace_core::budget::Budget;
use trace_core::graph::Graph;
use trace_core::logic::{Assignment, Formula};

use super::conditions::{Conditions, Index};
use super::effects::Scope;
use crate::errors::Errors;
use crate::resolve::program::{Arm, Condition, Decision, END, Excuse, Guard, Program, START};
use crate::syntax::bindings;
use crate::syntax::tokens::{Extent, as_written, name_of, text};
use crate::syntax::{Line, StateName, WrittenDecision};

/// The steps allowed for deciding whether two guards overlap.
const LOGIC_STEPS: u64 = 2_000_000;

/// What one line says about one state.
#[derive(Clone)]
struct Entry<'a> {
    source: Extent,
    /// The condition of an edge. Without one, the line covers every case.
    condition: Option<(Condition, &'a Expr)>,
    decision: Decision,
}

struct Resolver<'a, 'b> {
    program: &'b mut Program<'a>,
    scope: &'b Scope,
    errors: &'b mut Errors,
    decisions: Vec<&'a Ident>,
    bound: Vec<String>,
    unknown: BTreeSet<String>,
    index: Index,
}

/// Says whether the conditions can be compiled.
pub fn resolve(program: &mut Program<'_>, scope: &Scope, errors: &mut Errors) -> bool {
    let flow = &program.source.flow;
    let decisions = flow.iter().filter_map(|line| match line {
        Line::Let { name, .. } => Some(name),
        _ => None,
    });
    let (decisions, before) = (decisions.collect(), errors.len());
    let mut resolver = Resolver {
        program,
        scope,
        errors,
        decisions,
        bound: Vec::new(),
        unknown: BTreeSet::new(),
        index: Index::default(),
    };
    resolver.program.definitions = resolver.conditions().definitions();

    for line in flow {
        if let Line::Let { tree, .. } = line {
            let decision = resolver.tree(tree);
            resolver.program.flow.shared.push(decision);
        }
    }
    let mut entries: BTreeMap<usize, Vec<Entry<'_>>> = BTreeMap::new();
    for line in flow {
        resolver.line(line, &mut entries);
    }
    resolver.check_circles();
    if resolver.errors.len() == before && !resolver.program.source.lacks_flow {
        resolver.check_decisions_are_used(&entries);
        let mut reported = BTreeSet::new();
        for (state, entries) in entries {
            resolver.program.flow.states[state].extent = entries[0].source;
            let guard = resolver.combine(state, entries, &mut reported);
            let known = &mut resolver.program.flow.states[state].guard;
            if !matches!(known, Guard::Final) {
                *known = match guard {
                    Some(Decision::Open(_)) => Guard::Unknown,
                    guard => guard.map_or(Guard::Broken, Guard::Written),
                };
            }
        }
        return true;
    }
    // Without the flow, values can still be checked along the rows.
    for state in program.flow.states.iter_mut().filter(|state| !matches!(state.guard, Guard::Final))
    {
        state.guard = Guard::Broken;
    }
    program.flow.shared.clear();
    program.flow.has_all_traces = false;
    program.predicates.iter().all(|it| it.code.effects.changes.is_empty())
}

impl<'a> Resolver<'a, '_> {
    fn conditions(&mut self) -> Conditions<'a, '_> {
        let (predicates, bound) = (&mut self.program.predicates, self.bound.clone());
        let (index, scope) = (&mut self.index, self.scope);
        Conditions { predicates, index, scope, errors: self.errors, bound, in_guard: true }
    }

    /// The names that the condition binds stay bound.
    fn condition(&mut self, expr: &Expr) -> Condition {
        let mut conditions = self.conditions();
        let condition = conditions.condition(expr);
        self.bound = conditions.bound;
        condition
    }

    fn line(&mut self, line: &'a Line, entries: &mut BTreeMap<usize, Vec<Entry<'a>>>) {
        let (from, condition, decision) = match line {
            Line::Let { .. } => return,
            Line::Unwitnessed { from, to, reason } => return self.excuse(from, to, reason),
            Line::Infer { from } => {
                let group = Some(
                    self.program
                        .flow
                        .states
                        .iter()
                        .flat_map(|it| it.group)
                        .max()
                        .map_or(0, |last| last + 1),
                );
                for name in from {
                    self.source(name)
                        .into_iter()
                        .for_each(|state| self.program.flow.states[state].group = group);
                }
                (from, None, Decision::Open(Vec::new()))
            }
            Line::Tree { from, tree } => (from, None, self.tree(tree)),
            Line::Edge { from, to, condition } => {
                (from, Some((self.condition(condition), condition)), self.leaf(to))
            }
        };
        self.bound.clear();
        for name in from {
            if let Some(state) = self.source(name) {
                let entry = Entry {
                    source: name.extent,
                    condition: condition.clone(),
                    decision: decision.clone(),
                };
                entries.entry(state).or_default().push(entry);
            }
        }
    }

    fn excuse(&mut self, from: &[StateName], to: &StateName, reason: &str) {
        let target = match self.leaf(to) {
            Decision::Go(target, _) => target,
            _ => {
                let message = format!("`{}` is a decision, but an edge leads to a state", to.name);
                return self.errors.add(
                    to.extent,
                    message,
                    "name the state that the decision leads to",
                );
            }
        };
        for name in from {
            if let Some(state) = self.source(name) {
                let extent = Extent { first: name.extent.first, last: to.extent.last };
                let reason = reason.to_owned();
                self.program.flow.excuses.push(Excuse { edge: (state, target), reason, extent });
            }
        }
    }

    fn decision(&self, name: &StateName) -> Option<usize> {
        self.decisions.iter().position(|known| name.label.is_none() && **known == name.name)
    }

    fn state(&mut self, name: &StateName) -> Option<usize> {
        let state = match &*name.text() {
            "start" => Some(START),
            "end" => Some(END),
            _ => self.program.operation_state(name),
        };
        if state.is_none() && self.unknown.insert(name_of(&name.name)) {
            let decisions: Vec<_> = self.decisions.iter().map(|name| name_of(name)).collect();
            let others: Vec<_> =
                decisions.iter().map(String::as_str).chain(["start", "end"]).collect();
            // A line that could not be read may have declared it.
            if !self.program.source.lacks_flow {
                self.program.report_unknown(name, &others, self.errors);
            }
        }
        state
    }

    fn source(&mut self, name: &StateName) -> Option<usize> {
        if self.decision(name).is_some() {
            let message =
                format!("`{}` is a decision, so its `let` already says where it leads", name.name);
            self.errors.add(name.extent, message, "name the states that come before it");
            return None;
        }
        let state = self.state(name)?;
        if state == END {
            self.errors.add(
                name.extent,
                "no edge can leave `end`",
                "the program is over there; remove it",
            );
        }
        Some(state)
    }

    fn leaf(&mut self, name: &StateName) -> Decision {
        if let Some(decision) = self.decision(name) {
            return Decision::Shared(decision);
        }
        let state = self.state(name).unwrap_or(END);
        if state == START {
            let help = "name the decision that follows `start` with `let`, and lead there";
            self.errors.add(name.extent, "no edge can lead back to `start`", help);
        }
        Decision::Go(state, name.extent)
    }

    fn tree(&mut self, tree: &WrittenDecision) -> Decision {
        let outer = self.bound.len();
        match tree {
            WrittenDecision::Leaf(name) => self.leaf(name),
            WrittenDecision::If(condition, yes, no) => {
                let (condition, yes) = (self.condition(condition), self.tree(yes));
                self.bound.truncate(outer);
                Decision::If(condition, yes.into(), self.tree(no).into())
            }
            WrittenDecision::Match(scrutinee, arms) => {
                let scrutinee = self.conditions().scrutinee(scrutinee);
                let arms = arms.iter().map(|(pat, guard, then)| {
                    self.bound.extend(bindings(pat).iter().map(name_of));
                    let guard = guard.as_ref().map(|guard| self.condition(guard));
                    let arm = Arm { pat: pat.clone(), guard, then: self.tree(then) };
                    self.bound.truncate(outer);
                    arm
                });
                Decision::Match(scrutinee, arms.collect())
            }
        }
    }

    fn check_circles(&mut self) {
        let graph =
            Graph::new(self.program.flow.shared.iter().map(|it| shared_in(it, &[])).collect());
        for circle in graph.circles() {
            let names: Vec<_> =
                circle.iter().chain(&circle[..1]).map(|&id| name_of(self.decisions[id])).collect();
            let message = format!("decisions are defined in a circle: {}", names.join(" -> "));
            let help = "nothing changes between two decisions, so put an operation into the circle";
            self.errors.add(self.decisions[circle[0]], message, help);
        }
    }

    fn check_decisions_are_used(&mut self, entries: &BTreeMap<usize, Vec<Entry<'_>>>) {
        let roots = entries
            .values()
            .flatten()
            .map(|entry| &entry.decision)
            .chain(&self.program.flow.shared);
        let used: BTreeSet<usize> = roots.flat_map(|root| shared_in(root, &[])).collect();
        for (_, &name) in self.decisions.iter().enumerate().filter(|(id, _)| !used.contains(id)) {
            let help = format!("lead a state to it, as in `a -> {name};`, or remove it");
            self.errors.add(name, format!("the decision `{name}` is unreachable"), help);
        }
    }

    /// One decision from all the lines about a state. Lines that several states share are one
    /// mistake if they clash, so `reported` lists the clashes seen.
    fn combine(
        &mut self,
        state: usize,
        mut entries: Vec<Entry<'_>>,
        reported: &mut BTreeSet<[String; 2]>,
    ) -> Option<Decision> {
        let name = self.program.flow.states[state].name.clone();
        if let Some(whole) = entries.iter().position(|entry| entry.condition.is_none()) {
            let whole = entries.remove(whole);
            let Some(other) = entries.first() else { return Some(whole.decision) };
            let help = format!("give `{name}` one decision tree, or a guard on each of its edges");
            self.errors.add(
                whole.source,
                format!("this line covers every way out of `{name}`, but it has another"),
                &help,
            );
            self.errors.add(
                other.source,
                format!("another line already covers every way out of `{name}`"),
                &help,
            );
            return None;
        }

        let guards: Vec<_> = entries.iter().flat_map(|entry| &entry.condition).collect();
        for (at, (second, second_expr)) in guards.iter().enumerate() {
            for (first, first_expr) in &guards[..at] {
                let both = Formula::All(vec![first.formula(), second.formula()]);
                let why =
                    match self.program.definitions.satisfy(&both, &mut Budget::new(LOGIC_STEPS)) {
                        Ok(None) => continue,
                        Ok(Some(values)) => {
                            format!("both hold{}", self.situation(&values, &[first, second]))
                        }
                        Err(_) => "they are too intricate to prove exclusive".to_owned(),
                    };
                if reported.insert([text(first_expr), text(second_expr)]) {
                    for (here, other) in [(first_expr, second_expr), (second_expr, first_expr)] {
                        let message = format!(
                            "this guard of `{name}` overlaps with `{}`\n{why}",
                            as_written(other)
                        );
                        let help = format!(
                            "make them exclude each other, or say which comes first: `{name} -> if … {{ … }} else if …`"
                        );
                        self.errors.add(Extent::of(here), message, help);
                    }
                }
                return None;
            }
        }

        let none = !Formula::Any(guards.iter().map(|guard| guard.0.formula()).collect());
        let is_exhaustive =
            self.program.definitions.satisfy(&none, &mut Budget::new(LOGIC_STEPS)) == Ok(None);
        let end = Decision::Go(END, entries[0].source);
        let mut decision = if is_exhaustive { entries.pop()?.decision } else { end };
        for entry in entries.into_iter().rev() {
            decision = Decision::If(entry.condition?.0, entry.decision.into(), decision.into());
        }
        Some(decision)
    }

    /// " when `p()` is true and `q()` is false"
    fn situation(&self, values: &Assignment, conditions: &[&Condition]) -> String {
        let asked: BTreeSet<usize> =
            conditions.iter().flat_map(|condition| condition.asks()).collect();
        let values = asked.into_iter().filter_map(|id| {
            Some(format!("`{}` is {}", self.program.predicates[id].text, (*values.get(id)?)?))
        });
        let values: Vec<_> = values.collect();
        if values.is_empty() {
            " always".to_owned()
        } else {
            format!(" when {}", values.join(" and "))
        }
    }
}

fn shared_in(decision: &Decision, shared: &[Decision]) -> Vec<usize> {
    let ids = decision.nodes(shared).into_iter().filter_map(|node| match node {
        Decision::Shared(id) => Some(*id),
        _ => None,
    });
    ids.collect()
}
