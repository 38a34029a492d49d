//! Cuts a cfg into the pieces that blocks and loops are built around.

use std::collections::BTreeMap;

use trace_core::graph::Graph;
use trace_core::structure::{self, Stmt};

use super::decision::InlinedDecision;
use crate::lower::{Assume, Cfg, Facts};
use crate::resolve::program::{Decision, Program, Shape};
use crate::syntax::tokens::{name_of, size};

pub enum Piece {
    Step(usize),
    Open(usize, Vec<usize>),
    Tree(InlinedDecision),
}

/// The cfg with each decision as a node of its own. Its own nodes come first.
pub struct Pieces<'a> {
    program: &'a Program<'a>,
    cfg: &'a Cfg,
    pub pieces: Vec<Piece>,
    /// One for each piece.
    pub nodes: Vec<structure::Node>,
    /// States with the same decision share its node.
    trees: BTreeMap<(Vec<usize>, Shape), usize>,
    shared: BTreeMap<usize, usize>,
}

impl<'a> Pieces<'a> {
    pub fn new(program: &'a Program<'a>, cfg: &'a Cfg) -> Self {
        let (trees, shared) = (BTreeMap::new(), BTreeMap::new());
        let mut pieces =
            Pieces { program, cfg, pieces: Vec::new(), nodes: Vec::new(), trees, shared };
        for (node, it) in cfg.nodes.iter().enumerate() {
            let size = program.operation(it.state).map_or(1, |it| size(it.code.tokens.clone()));
            pieces.add(Piece::Step(node), Vec::new(), size, false);
        }
        for (node, it) in cfg.nodes.iter().enumerate() {
            pieces.nodes[node].successors =
                it.next.iter().map(|next| pieces.add_decision(node, next)).collect();
        }
        pieces
    }

    fn add(&mut self, piece: Piece, successors: Vec<usize>, size: usize, sealed: bool) -> usize {
        self.pieces.push(piece);
        self.nodes.push(structure::Node { successors, size, sealed });
        self.nodes.len() - 1
    }

    fn add_decision(&mut self, from: usize, decision: &Decision) -> usize {
        let (program, shared) = (self.program, &self.cfg.shared);
        match decision {
            Decision::Go(target, _) => *target,
            Decision::Open(targets) => {
                self.add(Piece::Open(from, targets.clone()), targets.clone(), 10, false)
            }
            Decision::Shared(id) => self.shared.get(id).copied().unwrap_or_else(|| {
                let node = self.add_decision(from, &shared[*id]);
                *self.shared.entry(*id).or_insert(node)
            }),
            _ => {
                let tree = InlinedDecision::new(decision, program, shared);
                let successors: Vec<usize> =
                    tree.leaves().iter().map(|leaf| self.add_decision(from, leaf)).collect();
                let key = (successors.clone(), tree.root.shape());
                if let Some(&node) = self.trees.get(&key) {
                    return node;
                }
                let sizes = tree
                    .asks()
                    .into_iter()
                    .map(|id| 2 + size(program.predicates[id].code.tokens.clone()));
                let (size, sealed) = (sizes.sum(), tree.is_sealed(program));
                let node = self.add(Piece::Tree(tree), successors, size, sealed);
                *self.trees.entry(key).or_insert(node)
            }
        }
    }

    pub fn facts(&self) -> Facts {
        let program = self.program;
        let graph = Graph::new(self.nodes.iter().map(|node| node.successors.clone()).collect());
        let (effects, guards): (Vec<_>, Vec<_>) = (self.pieces.iter())
            .map(|piece| match piece {
                Piece::Step(node) => (self.cfg.effects(program, *node), Vec::new()),
                Piece::Open(..) => (None, Vec::new()),
                Piece::Tree(tree) => (
                    None,
                    tree.asks()
                        .into_iter()
                        .map(|id| &program.predicates[id].code.effects)
                        .collect(),
                ),
            })
            .unzip();
        Facts::over(
            program,
            &graph,
            &effects,
            &guards,
            if self.cfg.is_resumed { Assume::Resumed } else { Assume::Must },
        )
    }

    /// The name of the state that `code` begins with.
    pub fn first_name(&self, code: &[Stmt]) -> String {
        match code.first() {
            Some(Stmt::Block { body, .. } | Stmt::Loop { body, .. }) => self.first_name(body),
            Some(&Stmt::Run(node)) if node < self.cfg.nodes.len() => {
                let id = self.cfg.nodes[node].state;
                let state = &self.program.flow.states[id];
                let name =
                    self.program.declaration(id).map_or(state.name.clone(), |it| name_of(&it.name));
                state.label().map_or(name.clone(), |label| {
                    format!("{name}_{}", label.trim_start_matches("r#"))
                })
            }
            _ => "decision".to_owned(),
        }
    }
}
