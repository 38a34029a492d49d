//! Follows every way from a pause back to it, and picks those that most bytes take.

use std::cmp::Reverse;

use quote::ToTokens;
use syn::{Expr, Stmt};
use trace_core::graph::Paths;

use super::conditions::{Outcome, is_binding};
use super::operands::{Names, Operand, bare};
use super::skip::{Action, Direction, NoSkip, Skip};
use super::test::{Measure, Quantity, Test};
use crate::lower::cfg::Cfg;
use crate::resolve::program::{Condition, Decision, Program};
use crate::syntax::bindings;
use crate::syntax::tokens::{local, name_of, text};

/// Runs of fewer different bytes are seldom long enough to pay.
const MIN_BREADTH: usize = 10;
const MAX_COST: usize = 12;
const MAX_SKIPS: usize = 3;
/// How often the search may branch.
const MAX_BRANCHES: usize = 500;

/// `None` unless the `pause` takes bytes, and can come back to itself without passing another.
pub fn skips_at(
    program: &Program<'_>,
    cfg: &Cfg,
    pause: usize,
) -> Option<Result<Vec<Skip>, NoSkip>> {
    let mut inputs = program.source.operations.iter().flat_map(|it| &it.input);
    inputs.all(|ty| text(ty) == "u8").then_some(())?;
    let goes_on = |node: usize| {
        node == pause
            || program.declaration(cfg.nodes[node].state).is_some_and(|it| it.input.is_none())
    };
    let returns = cfg.graph.reversed().search([pause], goes_on);
    let mut search = Search {
        cfg,
        pause,
        goes_on: &goes_on,
        returns,
        skips: Vec::new(),
        obstacle: None,
        branches: 0,
    };
    cfg.graph.successors(pause).iter().any(|&next| search.is_on_loop(next)).then_some(())?;
    let names = Names { program, locals: Vec::new(), actions: Vec::new() };
    search.step(pause, Way { names, test: Test::constant(true), nodes: Vec::new() });

    let Search { mut skips, obstacle, .. } = search;
    let has_broad = skips.iter().any(|it| it.test.breadth() >= MIN_BREADTH);
    let no_skip = match obstacle {
        _ if has_broad => NoSkip::ManyTests,
        Some((_, obstacle)) => obstacle,
        None => NoSkip::FewBytes,
    };
    skips.retain(|it| it.test.breadth() >= MIN_BREADTH && it.test.cost() <= MAX_COST);
    skips.sort_by_key(|it| Reverse((it.test.breadth(), it.actions.len())));
    // The others must cost next to nothing while they do not apply.
    let is_chosen = |(at, skip): &(usize, Skip)| *at == 0 || !skip.test.split().0.is(true);
    let chosen = skips.into_iter().enumerate().filter(is_chosen).map(|it| it.1).take(MAX_SKIPS);
    Some(Some(Vec::from_iter(chosen)).filter(|it| !it.is_empty()).ok_or(no_skip))
}

struct Search<'a> {
    cfg: &'a Cfg,
    pause: usize,
    goes_on: &'a dyn Fn(usize) -> bool,
    /// Backwards from the pause.
    returns: Paths,
    /// One for all the ways with the same actions.
    skips: Vec<Skip>,
    /// The one that most bytes meet, and how many.
    obstacle: Option<(usize, NoSkip)>,
    branches: usize,
}

#[derive(Clone)]
struct Way<'a> {
    names: Names<'a>,
    /// The bytes that have come this way.
    test: Test,
    nodes: Vec<usize>,
}

impl Search<'_> {
    fn is_on_loop(&self, node: usize) -> bool {
        self.returns.reaches(node) && (self.goes_on)(node)
    }

    fn give_up<T>(&mut self, test: &Test, obstacle: NoSkip) -> Vec<T> {
        if self.obstacle.as_ref().is_none_or(|it| it.0 < test.breadth()) {
            self.obstacle = Some((test.breadth(), obstacle));
        }
        Vec::new()
    }

    /// The way for the bytes that pass `test`, if there are any.
    fn narrow<'p>(&mut self, way: &Way<'p>, test: Test) -> Option<Way<'p>> {
        self.branches += 1;
        let test = way.test.clone().and(test);
        let is_small = self.branches < MAX_BRANCHES && test.leaves().len() < 4 * MAX_COST;
        (is_small && !test.is(false)).then(|| Way { test, ..way.clone() })
    }

    fn step(&mut self, node: usize, mut way: Way<'_>) {
        let state = self.cfg.nodes[node].state;
        let Some(operation) = way.names.program.declaration(state) else { return };
        way.nodes.push(node);
        way.names.locals = vec![name_of(&local("__input"))];
        let ways = match operation.output {
            Some(_) => self.give_up(&way.test, NoSkip::Output(state)),
            None => self.block(&operation.body.stmts, way),
        };
        for mut way in ways {
            way.names.locals.clear();
            self.cfg.nodes[node].next.iter().for_each(|next| self.decide(next, way.clone()));
        }
    }

    /// The ways on which all of the statements are known.
    fn block<'p>(&mut self, statements: &[Stmt], way: Way<'p>) -> Vec<Way<'p>> {
        let (outer, mut ways) = (way.names.locals.len(), vec![way]);
        for statement in statements {
            ways = ways.into_iter().flat_map(|way| self.statement(statement, way)).collect();
        }
        ways.iter_mut().for_each(|way| way.names.locals.truncate(outer));
        ways
    }

    fn statement<'p>(&mut self, statement: &Stmt, mut way: Way<'p>) -> Vec<Way<'p>> {
        let unknown = || NoSkip::Statement(statement.to_token_stream());
        match statement {
            // An attribute may be a `cfg`.
            _ if text(statement).starts_with('#') => self.give_up(&way.test, unknown()),
            Stmt::Local(local) if way.names.bind(local).is_some() => vec![way],
            Stmt::Expr(expr, _) => self.expression(expr, way),
            _ => self.give_up(&way.test, unknown()),
        }
    }

    fn expression<'p>(&mut self, expr: &Expr, mut way: Way<'p>) -> Vec<Way<'p>> {
        match bare(expr) {
            Expr::Block(it) => self.block(&it.block.stmts, way),
            Expr::If(it) => {
                let Outcome { yes, no, is_known } = way.names.condition(&it.cond);
                if !is_known {
                    self.give_up::<()>(&way.test, NoSkip::Statement(it.cond.to_token_stream()));
                }
                let mut ways = Vec::new();
                if let Some(way) = self.narrow(&way, no) {
                    match &it.else_branch {
                        Some((_, otherwise)) => ways.extend(self.expression(otherwise, way)),
                        None => ways.push(way),
                    }
                }
                if let Some(way) = self.narrow(&way, yes) {
                    ways.extend(self.block(&it.then_branch.stmts, way));
                }
                ways
            }
            _ if way.names.perform(expr).is_some() => vec![way],
            _ => self.give_up(&way.test, NoSkip::Statement(expr.to_token_stream())),
        }
    }

    fn decide(&mut self, decision: &Decision, mut way: Way<'_>) {
        match decision {
            Decision::Go(next, _) if *next == self.pause => self.arrive(way),
            Decision::Go(next, _) if self.is_on_loop(*next) && !way.nodes.contains(next) => {
                self.step(*next, way);
            }
            Decision::Go(..) | Decision::Open(_) => {}
            Decision::Shared(id) => self.decide(&self.cfg.shared[*id], way),
            Decision::If(condition, then, otherwise) => {
                let outcome = way.names.guard(condition);
                let is_unknown = |&id: &usize| !way.names.predicate(id).is_known;
                if let Some(id) = condition.asks().into_iter().find(is_unknown) {
                    self.give_up::<()>(&way.test, NoSkip::Condition(id));
                }
                for (test, next) in [(outcome.no, otherwise), (outcome.yes, then)] {
                    self.narrow(&way, test).into_iter().for_each(|way| self.decide(next, way));
                }
            }
            Decision::Match(scrutinee, arms) => {
                let subject = way.names.code(*scrutinee).and_then(|(it, names)| names.operand(&it));
                for arm in arms {
                    let (mut inside, bound) = (way.clone(), bindings(&arm.pat));
                    inside
                        .names
                        .locals
                        .extend(bound.iter().filter(|it| is_binding(it)).map(name_of));
                    // A name may be bound only to the byte.
                    let subject = subject.as_ref().filter(|it| {
                        matches!(it, Operand::Byte(u8::MAX)) || !bound.iter().any(is_binding)
                    });
                    let pattern = subject.and_then(|it| way.names.pattern(it, &arm.pat));
                    let guard = arm.guard.iter().map(|it| inside.names.guard(it));
                    let outcome = guard.fold(Outcome::of(pattern), Outcome::and);
                    if !outcome.is_known {
                        let asks = arm.guard.iter().flat_map(Condition::asks);
                        let unknown = asks.clone().find(|&id| !inside.names.predicate(id).is_known);
                        self.give_up::<()>(
                            &way.test,
                            NoSkip::Condition(unknown.unwrap_or(*scrutinee)),
                        );
                    }
                    if let Some(way) = self.narrow(&inside, outcome.yes) {
                        self.decide(&arm.then, way);
                    }
                    let Some(rest) = self.narrow(&way, outcome.no) else { return };
                    way = rest;
                }
            }
        }
    }

    fn arrive(&mut self, Way { names: Names { actions, .. }, test, .. }: Way<'_>) {
        let bounds = match bounds(&test, &actions) {
            Ok(bounds) => bounds,
            Err(variable) => return drop(self.give_up::<()>(&test, NoSkip::Unsteady(variable))),
        };
        match self.skips.iter_mut().find(|it| it.actions == actions) {
            Some(skip) => {
                skip.test = skip.test.clone().or(test);
                skip.bounds.extend(bounds);
            }
            None => self.skips.push(Skip { test, actions, bounds }),
        }
    }
}

/// What keeps the answers of `test` the same all through a run, or else a variable that changes them.
fn bounds(test: &Test, actions: &[Action]) -> Result<Vec<(Quantity, Quantity)>, usize> {
    let movement = |quantity: &Quantity| {
        let moves = |it: &&Action| it.moves().is_some_and(|it| Some(it.0) == quantity.measure());
        let Some(action) = actions.iter().find(moves) else { return Ok(None) };
        match (action.moves(), quantity) {
            (Some((_, Some(direction))), Quantity::Of(_)) => {
                Ok(Some((direction, action.variable())))
            }
            _ => Err(action.variable()),
        }
    };
    let mut bounds = Vec::new();
    for leaf in test.leaves() {
        match leaf {
            Test::Byte(_, other) => movement(other)?.map_or(Ok(()), |it| Err(it.1))?,
            Test::Steady(a, _, b) => match (movement(a)?, movement(b)?) {
                (None, None) => {}
                (Some((_, variable)), Some(_)) => return Err(variable),
                (Some((Direction::Up, _)), _) | (_, Some((Direction::Down, _))) => {
                    bounds.push((a.clone(), b.clone()));
                }
                _ => bounds.push((b.clone(), a.clone())),
            },
            _ => {}
        }
    }
    for action in actions {
        if let Action::Write { index, .. } = *action {
            let index_moves = movement(&Quantity::Of(Measure::Value(index)))?;
            index_moves.filter(|it| it.0 == Direction::Up).ok_or(index)?;
        }
    }
    Ok(bounds)
}
