//! The graph of each method of a machine.
//!
//! It is the program's, with further nodes around every state that has an input: to load the
//! variables, to take the input, and to store the variables again.

use std::collections::BTreeSet;

use proc_macro2::Span;

use super::cfg::{Cfg, Node};
use crate::resolve::Effects;
use crate::resolve::program::{Decision, START};

#[derive(Clone, Copy, PartialEq)]
pub enum Method {
    /// From `start` to the first pause.
    Start,
    /// From a pause to the next.
    Resume,
    /// From a pause until the inputs run out.
    Feed,
}

/// What a node does. Pauses are known by index.
#[derive(Clone, Copy)]
pub enum Role {
    /// That of this node in the program's graph.
    Step(usize),
    /// Leads to the `Load` of each pause.
    Wake,
    Load,
    /// Before `Take`, where a pause is passed without a stop: drops what the pause does not hold.
    Pass(usize),
    /// Leads to the operation, then to `Refuse` and `Store` as far as they are possible.
    Take(usize),
    Store(usize),
    /// Stores, as the input is for another operation.
    Refuse(usize),
}

pub struct MachineCfg {
    pub cfg: Cfg,
    /// One for each node.
    pub roles: Vec<Role>,
}

impl MachineCfg {
    /// Each of the `pauses` is a state with the variables that are stored there. The `fixed` ones
    /// never leave the machine.
    pub fn new<'a>(
        cfg: &Cfg,
        method: Method,
        pauses: impl Iterator<Item = (usize, &'a [usize])>,
        fixed: &[usize],
        may_refuse: bool,
    ) -> Self {
        let mut nodes: Vec<_> = cfg.nodes.iter().cloned().zip((0..).map(Role::Step)).collect();
        let mut loads = Vec::new();
        for (pause, (state, held)) in pauses.enumerate() {
            // The edges into the state now lead to whatever takes the place of its step.
            let step = std::mem::replace(&mut nodes[state], (store(held), Role::Store(pause)));
            let mut add = |node| {
                nodes.push(node);
                nodes.len() - 1
            };
            let mut ways = vec![add(step)];
            ways.extend(may_refuse.then(|| add((store(held), Role::Refuse(pause)))));
            let take = if method == Method::Feed {
                ways.push(add((store(held), Role::Store(pause))));
                let take = add((choice(ways), Role::Take(pause)));
                nodes[state] = (Node { next: Some(go(take)), ..store(held) }, Role::Pass(pause));
                take
            } else {
                add((choice(ways), Role::Take(pause)))
            };
            loads.push(nodes.len());
            nodes.push((load(held.iter().chain(fixed).copied().collect(), take), Role::Load));
        }
        if method != Method::Start {
            nodes[START] = (choice(loads), Role::Wake);
        }
        let (nodes, roles) = nodes.into_iter().unzip();
        let cfg = match method {
            Method::Start => Cfg::new(nodes, cfg.shared.clone()),
            Method::Resume | Method::Feed => Cfg::resumed(nodes, cfg.shared.clone()),
        };
        MachineCfg { cfg, roles }
    }
}

fn choice(targets: Vec<usize>) -> Node {
    node(assigning(BTreeSet::new()), Some(Decision::Open(targets)))
}

fn load(variables: BTreeSet<usize>, next: usize) -> Node {
    node(assigning(variables), Some(go(next)))
}

fn go(next: usize) -> Decision {
    Decision::Go(next, Span::call_site().into())
}

fn store(variables: &[usize]) -> Node {
    let uses = variables.iter().map(|&id| (id, Span::call_site())).collect();
    node(Effects { uses, ..assigning(BTreeSet::new()) }, None)
}

fn assigning(variables: BTreeSet<usize>) -> Effects {
    Effects { assigns: Some(variables), ..Effects::default() }
}

fn node(effects: Effects, next: Option<Decision>) -> Node {
    Node { effects: Some(effects), ..Node::new(START, next) }
}
