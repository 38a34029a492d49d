//! Writes a cfg as nested blocks and loops.

use std::collections::BTreeMap;

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;
use syn::Lifetime;
use trace_core::structure::{Label, Stmt, structure_without_copying};

use super::dispatch::Dispatchers;
use super::inline::Inliner;
use super::pieces::{Piece, Pieces};
use crate::lower::Cfg;
use crate::resolve::program::{END, START};

/// What differs between the function, a machine's methods, the harness and the recorder.
pub trait Dialect {
    /// The statements of a node, as [`paste::step`](super::paste::step) writes them.
    fn step(&self, node: usize) -> TokenStream;

    /// Chooses among `targets`, for each of which there is a branch.
    fn open(&self, node: usize, targets: &[usize], branches: Vec<TokenStream>) -> TokenStream {
        opaque_guard(node, targets, branches)
    }

    /// The variables that are reached through a reference, and its name.
    fn references(&self) -> Vec<(usize, Ident)> {
        Vec::new()
    }
}

/// A choice for code that only has to show its errors. Should it ever run, it panics.
pub fn opaque_guard(_: usize, targets: &[usize], branches: Vec<TokenStream>) -> TokenStream {
    let cases = 0..targets.len();
    quote!(match ::core::hint::black_box(usize::MAX) { #(#cases => { #branches })* _ => ::core::unreachable!() })
}

/// The statements from `start` up to the result, and whether they ever get there.
pub fn steps(cfg: &Cfg, inliner: &Inliner<'_>, dialect: &dyn Dialect) -> (TokenStream, bool) {
    let pieces = Pieces::new(inliner.program, cfg);
    let has_static =
        |&node: &usize| cfg.effects(inliner.program, node).is_some_and(|it| it.may_hide_static);
    let unique: Vec<_> = (0..cfg.nodes.len()).filter(has_static).collect();
    let code = structure_without_copying(&pieces.nodes, START, Some(END), &unique);
    let references = dialect.references();
    let dispatchers = Dispatchers::new(&code, inliner.program, &references, || pieces.facts());
    let declarations = dispatchers.declare();
    let mut writer = Writer {
        pieces: &pieces,
        inliner,
        dialect,
        dispatchers,
        labels: BTreeMap::new(),
        steps: BTreeMap::new(),
    };
    let statements = writer.write(&code);
    (quote!(#declarations #statements), code.last() == Some(&Stmt::Run(END)))
}

struct Writer<'a> {
    pieces: &'a Pieces<'a>,
    inliner: &'a Inliner<'a>,
    dialect: &'a dyn Dialect,
    dispatchers: Dispatchers<'a>,
    labels: BTreeMap<Label, Lifetime>,
    /// A step may be written several times.
    steps: BTreeMap<usize, TokenStream>,
}

impl Writer<'_> {
    fn label(&mut self, label: Label, prefix: &str, target: &[Stmt]) -> Lifetime {
        let name = format!("'{prefix}_{}_{}", self.pieces.first_name(target), label.0);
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

    fn piece(&mut self, piece: usize, branches: Vec<TokenStream>) -> TokenStream {
        match &self.pieces.pieces[piece] {
            Piece::Step(node) => {
                self.steps.entry(*node).or_insert_with(|| self.dialect.step(*node)).clone()
            }
            Piece::Open(node, targets) => self.dialect.open(*node, targets, branches),
            Piece::Tree(tree) => tree.write(self.inliner, branches),
        }
    }
}
