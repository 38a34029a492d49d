//! Turns the lines of `flow!` into a decision for each state.

use std::collections::{BTreeMap, BTreeSet};

use proc_macro2::Ident;
use syn::Expr;
use trace_core::graph::Graph;

use super::combine::{Entry, combine};
use super::conditions::{Conditions, Index};
use super::declarations::decision_names;
use super::effects::Scope;
use super::exclusions::exclusions;
use super::fault::{Fault, Faults, FlowFault, NamedIn};
use super::inputs::input_predicates;
use super::program::{
    Arm, Condition, Decision, Declarations, DefaultLine, END, Excuse, Flow, Guard, START,
};
use crate::syntax::tokens::{Extent, name_of};
use crate::syntax::{Line, StateName, WrittenDecision, bindings};

struct Resolver<'a, 'b> {
    declarations: &'b mut Declarations<'a>,
    flow: &'b mut Flow<'a>,
    scope: &'b Scope,
    faults: &'b mut Faults<'a>,
    decisions: Vec<&'a Ident>,
    /// What the lines say about each state.
    entries: BTreeMap<usize, Vec<Entry<'a>>>,
    /// The names that enclosing patterns bind.
    bound: Vec<String>,
    /// A name that is unknown in many lines is one mistake.
    unknown: BTreeSet<String>,
    index: Index,
}

/// Gives the flow its guards, and adds their conditions to the predicates. Says whether those can
/// be compiled.
pub fn resolve<'a>(
    declarations: &mut Declarations<'a>,
    flow: &mut Flow<'a>,
    scope: &Scope,
    faults: &mut Faults<'a>,
) -> bool {
    let (source, before) = (declarations.source, faults.len());
    let mut resolver = Resolver {
        declarations,
        flow,
        scope,
        faults,
        decisions: decision_names(source),
        entries: BTreeMap::new(),
        bound: Vec::new(),
        unknown: BTreeSet::new(),
        index: Index::default(),
    };
    resolver.declarations.definitions = resolver.conditions().definitions();

    for line in &source.flow {
        if let Line::Let { tree, .. } = line {
            let decision = resolver.tree(tree);
            resolver.flow.shared.push(decision);
        }
    }
    source.flow.iter().for_each(|line| resolver.line(line));
    resolver.check_circles();
    let Declarations { predicates, definitions, with_exclusions, .. } = resolver.declarations;
    let pairs = exclusions(predicates);
    *with_exclusions = (!pairs.is_empty()).then(|| definitions.clone().excluding(&pairs));
    if resolver.faults.len() == before && !source.lacks_flow {
        resolver.check_decisions_are_used();
        resolver.check_default_is_used();
        resolver.set_guards();
        return true;
    }
    // Without the flow, values can still be checked along the rows.
    for state in flow.states.iter_mut().filter(|state| !matches!(state.guard, Guard::Final)) {
        state.guard = Guard::Broken;
    }
    flow.shared.clear();
    flow.default = None;
    flow.has_all_traces = false;
    declarations.predicates.iter().all(|it| it.code.effects.changes.is_empty())
}

impl<'a> Resolver<'a, '_> {
    fn conditions(&mut self) -> Conditions<'a, '_> {
        let (predicates, bound) = (&mut self.declarations.predicates, self.bound.clone());
        let (index, scope) = (&mut self.index, self.scope);
        Conditions { predicates, index, scope, faults: self.faults, bound, in_guard: true }
    }

    /// The names that the condition binds stay bound.
    fn condition(&mut self, expr: &Expr) -> Condition {
        let mut conditions = self.conditions();
        let condition = conditions.condition(expr);
        self.bound = conditions.bound;
        condition
    }

    fn line(&mut self, line: &'a Line) {
        let (from, condition, decision) = match line {
            Line::Let { .. } => return,
            Line::Unwitnessed { from, to, reason } => return self.excuse(from, to, reason),
            Line::Default { at, to } => return self.default(*at, to.as_ref()),
            Line::Infer { from } => {
                let last = self.flow.states.iter().flat_map(|it| it.group).max();
                for name in from {
                    if let Some(state) = self.origin(name) {
                        self.flow.states[state].group = Some(last.map_or(0, |last| last + 1));
                    }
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
            if let Some(state) = self.origin(name) {
                let (condition, decision) = (condition.clone(), decision.clone());
                let entry = Entry { state: name, condition, decision };
                self.entries.entry(state).or_default().push(entry);
            }
        }
    }

    fn default(&mut self, at: Extent, to: Option<&'a StateName>) {
        if self.declarations.source.options.machine.is_none() {
            return self.faults.push(FlowFault::DefaultWithoutMachine(at).into());
        } else if self.flow.default.is_some() {
            return self.faults.push(FlowFault::SecondDefault(at).into());
        }
        let target = match to.map(|to| (to, self.leaf(to))) {
            None => None,
            Some((_, Decision::Go(target, _))) => Some(target),
            Some((to, _)) => return self.faults.push(FlowFault::DefaultToDecision(to).into()),
        };
        let operations = self.declarations.operations.iter().map(|it| it.declaration);
        let inputs = operations.map(|it| match it.input {
            Some(_) => input_predicates(self.declarations, it, self.scope),
            None => Vec::new(),
        });
        self.flow.default = Some(DefaultLine { target, inputs: inputs.collect(), extent: at });
    }

    fn check_default_is_used(&mut self) {
        let Some(default) = &self.flow.default else { return };
        let waits =
            |operation: usize| self.declarations.operations[operation].declaration.input.is_some();
        let mut waiting =
            self.flow.states.iter().enumerate().filter(|it| it.1.operation.is_some_and(waits));
        if self.flow.has_all_traces
            && waiting.clone().next().is_some()
            && waiting.all(|(state, _)| self.entries.contains_key(&state))
        {
            self.faults.push(FlowFault::UnusedDefault(default.extent).into());
        }
    }

    fn excuse(&mut self, from: &'a [StateName], to: &'a StateName, reason: &str) {
        let Decision::Go(target, _) = self.leaf(to) else {
            return self.faults.push(FlowFault::ExcusedDecision(to).into());
        };
        for name in from {
            if let Some(state) = self.origin(name) {
                let extent = Extent { first: name.extent.first, last: to.extent.last };
                let reason = reason.to_owned();
                self.flow.excuses.push(Excuse { edge: (state, target), reason, extent });
            }
        }
    }

    fn decision(&self, name: &StateName) -> Option<usize> {
        self.decisions.iter().position(|known| name.label.is_none() && **known == name.name)
    }

    fn state(&mut self, name: &'a StateName) -> Option<usize> {
        let state = match &*name.text() {
            "start" => Some(START),
            "end" => Some(END),
            _ => self.flow.operation_state(&self.declarations.operations, name),
        };
        // A line that could not be read may have declared it.
        let is_unknown = state.is_none() && !self.declarations.source.lacks_flow;
        if is_unknown && self.unknown.insert(name_of(&name.name)) {
            self.faults.push(Fault::UnknownState(name, NamedIn::Flow));
        }
        state
    }

    /// The state that an edge leaves.
    fn origin(&mut self, name: &'a StateName) -> Option<usize> {
        if self.decision(name).is_some() {
            self.faults.push(FlowFault::EdgeFromDecision(name).into());
            return None;
        }
        let state = self.state(name)?;
        if state == END {
            self.faults.push(FlowFault::EdgeFromEnd(name.extent).into());
        }
        Some(state)
    }

    fn leaf(&mut self, name: &'a StateName) -> Decision {
        if let Some(decision) = self.decision(name) {
            return Decision::Shared(decision);
        }
        let state = self.state(name).unwrap_or(END);
        if state == START {
            self.faults.push(FlowFault::EdgeToStart(name.extent).into());
        }
        Decision::Go(state, name.extent)
    }

    fn tree(&mut self, tree: &'a WrittenDecision) -> Decision {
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
        for circle in Graph::new(self.flow.shared.iter().map(shared_in).collect()).circles() {
            let names = circle.iter().map(|&id| self.decisions[id]).collect();
            self.faults.push(FlowFault::DecisionCircle(names).into());
        }
    }

    fn check_decisions_are_used(&mut self) {
        let written = self.entries.values().flatten().map(|entry| &entry.decision);
        let used: BTreeSet<usize> = written.chain(&self.flow.shared).flat_map(shared_in).collect();
        let unused = self.decisions.iter().enumerate().filter(|(id, _)| !used.contains(id));
        self.faults.extend(unused.map(|(_, name)| FlowFault::UnusedDecision(name).into()));
    }

    fn set_guards(self) {
        let mut clashes = BTreeSet::new();
        for (state, entries) in self.entries {
            let state = &mut self.flow.states[state];
            state.extent = entries[0].state.extent;
            state.guard = match combine(self.declarations, entries, &mut clashes, self.faults) {
                _ if matches!(state.guard, Guard::Final) => Guard::Final,
                Some(Decision::Open(_)) => Guard::Unknown,
                Some(decision) => Guard::Written(decision),
                None => Guard::Broken,
            };
        }
    }
}

/// The shared decisions that `decision` itself leads to.
fn shared_in(decision: &Decision) -> Vec<usize> {
    let ids = decision.nodes(&[]).into_iter().filter_map(|node| match node {
        Decision::Shared(id) => Some(*id),
        _ => None,
    });
    ids.collect()
}
