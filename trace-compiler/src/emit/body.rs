//! Writes a cfg as nested blocks and loops.

use std::collections::BTreeMap;

use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::Lifetime;
use trace_core::graph::Graph;
use trace_core::structure::{self, Label, Stmt, structure};

use super::decision::InlinedDecision;
use super::dispatch::Dispatchers;
use super::inline::Inliner;
use crate::lower::{Assume, Cfg, Facts};
use crate::resolve::program::{Decision, END, START, Shape};
use crate::syntax::tokens::size;

/// What differs between the function and its traced copy.
pub trait Dialect {
    /// The statements of a stop. For `end`, those before the result.
    fn step(&self, stop: usize) -> TokenStream;

    /// Chooses among `targets`, for each of which there is a branch.
    fn open(&self, stop: usize, targets: &[usize], branches: Vec<TokenStream>) -> TokenStream;
}

enum Piece {
    Step(usize),
    Open(usize, Vec<usize>),
    Tree(InlinedDecision),
}

/// The cfg with each decision as a node of its own. The stops come first.
struct Nodes<'a> {
    inliner: &'a Inliner<'a>,
    cfg: &'a Cfg,
    pieces: Vec<Piece>,
    nodes: Vec<structure::Node>,
    /// States with the same decision share its node.
    trees: BTreeMap<(Vec<usize>, Shape), usize>,
    shared: BTreeMap<usize, usize>,
}

/// The statements from `start` up to the result, and whether they ever get there.
pub fn steps(cfg: &Cfg, inliner: &Inliner<'_>, dialect: &dyn Dialect) -> (TokenStream, bool) {
    let nodes = Nodes::new(cfg, inliner);
    let code = structure(&nodes.nodes, START, Some(END));
    let dispatchers = Dispatchers::new(&code, inliner.program, || nodes.facts());
    let declarations = dispatchers.declare();
    let mut writer = Writer {
        nodes: &nodes,
        dialect,
        dispatchers,
        labels: BTreeMap::new(),
        steps: BTreeMap::new(),
    };
    let statements = writer.write(&code);
    (quote!(#declarations #statements), code.last() == Some(&Stmt::Run(END)))
}

impl<'a> Nodes<'a> {
    fn new(cfg: &'a Cfg, inliner: &'a Inliner<'a>) -> Self {
        let (trees, shared) = (BTreeMap::new(), BTreeMap::new());
        let mut nodes =
            Nodes { inliner, cfg, pieces: Vec::new(), nodes: Vec::new(), trees, shared };
        let program = inliner.program;
        for (stop, it) in cfg.nodes.iter().enumerate() {
            let operation = program.flow.states[it.state].operation;
            let size = operation.map_or(1, |it| size(program.operations[it].code.tokens.clone()));
            nodes.add(Piece::Step(stop), Vec::new(), size, false);
        }
        for (stop, it) in cfg.nodes.iter().enumerate() {
            nodes.nodes[stop].successors =
                it.next.iter().map(|next| nodes.lower(stop, next)).collect();
        }
        nodes
    }

    fn add(&mut self, piece: Piece, successors: Vec<usize>, size: usize, sealed: bool) -> usize {
        self.pieces.push(piece);
        self.nodes.push(structure::Node { successors, size, sealed });
        self.nodes.len() - 1
    }

    fn lower(&mut self, stop: usize, decision: &Decision) -> usize {
        let (program, shared) = (self.inliner.program, &self.cfg.shared);
        match decision {
            Decision::Go(target, _) => *target,
            Decision::Open(targets) => {
                self.add(Piece::Open(stop, targets.clone()), targets.clone(), 10, false)
            }
            Decision::Shared(id) => self.shared.get(id).copied().unwrap_or_else(|| {
                let node = self.lower(stop, &shared[*id]);
                *self.shared.entry(*id).or_insert(node)
            }),
            _ => {
                let tree = InlinedDecision::new(decision, program, shared);
                let successors: Vec<usize> =
                    tree.leaves().iter().map(|leaf| self.lower(stop, leaf)).collect();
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

    fn facts(&self) -> Facts {
        let program = self.inliner.program;
        let graph = Graph::new(self.nodes.iter().map(|node| node.successors.clone()).collect());
        let (effects, guards): (Vec<_>, Vec<_>) = (self.pieces.iter())
            .map(|piece| match piece {
                Piece::Step(stop) => (self.cfg.effects(program, *stop), Vec::new()),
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
    fn first_name(&self, code: &[Stmt]) -> String {
        match code.first() {
            Some(Stmt::Block { body, .. } | Stmt::Loop { body, .. }) => self.first_name(body),
            Some(&Stmt::Run(node)) if node < self.cfg.nodes.len() => {
                let state = &self.inliner.program.flow.states[self.cfg.nodes[node].state];
                state.name.replace("r#", "").replace('@', "_")
            }
            _ => "decision".to_owned(),
        }
    }
}

struct Writer<'a> {
    nodes: &'a Nodes<'a>,
    dialect: &'a dyn Dialect,
    dispatchers: Dispatchers<'a>,
    labels: BTreeMap<Label, Lifetime>,
    /// A step may be written several times.
    steps: BTreeMap<usize, TokenStream>,
}

impl Writer<'_> {
    fn label(&mut self, label: Label, prefix: &str, target: &[Stmt]) -> Lifetime {
        let name = format!("'{prefix}_{}_{}", self.nodes.first_name(target), label.0);
        self.labels.entry(label).or_insert(Lifetime::new(&name, Span::mixed_site())).clone()
    }

    fn write(&mut self, code: &[Stmt]) -> TokenStream {
        let mut out = TokenStream::new();
        for (at, stmt) in code.iter().enumerate() {
            out.extend(match stmt {
                Stmt::Run(node) => self.piece(*node, vec![TokenStream::new()]),
                Stmt::Branch { node, branches } => {
                    let branches = branches.iter().map(|branch| self.write(branch)).collect();
                    self.piece(*node, branches)
                }
                Stmt::Block { label, body } => {
                    let (label, body) =
                        (self.label(*label, "to", &code[at + 1..]), self.write(body));
                    quote!(#label: { #body })
                }
                Stmt::Loop { label, body } => {
                    let label = label.map(|label| self.label(label, "at", body)).into_iter();
                    let body = self.write(body);
                    quote!(#(#label:)* loop { #body })
                }
                Stmt::Break(label) | Stmt::Continue(label) => {
                    let label = self.labels.get(label);
                    if matches!(stmt, Stmt::Break(_)) {
                        quote!(break #label;)
                    } else {
                        quote!(continue #label;)
                    }
                }
                Stmt::Select { dispatcher, node } => self.dispatchers.select(*dispatcher, *node),
                Stmt::Dispatch { dispatcher, arms } => {
                    let arms = arms.iter().map(|(node, arm)| (*node, self.write(arm))).collect();
                    self.dispatchers.dispatch(*dispatcher, arms)
                }
            });
        }
        out
    }

    fn piece(&mut self, node: usize, branches: Vec<TokenStream>) -> TokenStream {
        match &self.nodes.pieces[node] {
            Piece::Step(stop) => {
                self.steps.entry(*stop).or_insert_with(|| self.dialect.step(*stop)).clone()
            }
            Piece::Open(stop, targets) => self.dialect.open(*stop, targets, branches),
            Piece::Tree(tree) => tree.write(self.nodes.inliner, branches),
        }
    }
}
