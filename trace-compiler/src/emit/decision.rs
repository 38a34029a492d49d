//! Writes one decision tree, so that no predicate is evaluated twice.

use std::collections::BTreeSet;

use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};

use super::inline::{Inliner, StandIn};
use super::nest::nest;
use crate::resolve::program::{Arm, Condition, Decision, PredicateKind, Program};
use crate::syntax::bindings;
use crate::syntax::tokens::{Extent, name_of};

/// How many shared decisions one tree may take in, to keep its size in bounds.
const MAX_ABSORBED: usize = 1_000;

/// A decision, with the shared ones copied in that repeat a predicate of the path to them.
pub struct InlinedDecision {
    pub root: Decision,
    /// The predicates that some path evaluates twice.
    repeated: BTreeSet<usize>,
    /// The names that its patterns bind.
    binds: BTreeSet<String>,
    absorbed: usize,
}

impl InlinedDecision {
    pub fn new(decision: &Decision, program: &Program<'_>, shared: &[Decision]) -> Self {
        let root = Decision::Open(Vec::new());
        let mut tree = InlinedDecision {
            root,
            repeated: BTreeSet::new(),
            binds: BTreeSet::new(),
            absorbed: 0,
        };
        tree.root = tree.grow(decision, program, shared, BTreeSet::new());
        if let Some(nested) =
            (!tree.repeated.is_empty()).then(|| nest(&tree.root, program)).flatten()
        {
            tree.repeated.clear();
            tree.root = tree.grow(&nested, program, shared, BTreeSet::new());
        }
        tree
    }

    fn grow(
        &mut self,
        decision: &Decision,
        program: &Program<'_>,
        shared: &[Decision],
        mut asked: BTreeSet<usize>,
    ) -> Decision {
        for id in decision.asks() {
            if let PredicateKind::Let(pat) = &program.predicates[id].kind {
                self.binds.extend(bindings(pat).iter().map(name_of));
            }
            note_asked(id, program, &mut asked, &mut self.repeated);
        }
        match decision {
            Decision::Shared(id) => {
                let mut below = BTreeSet::new();
                for id in shared[*id].nodes(shared).into_iter().flat_map(Decision::asks) {
                    note_asked(id, program, &mut below, &mut BTreeSet::new());
                }
                if below.is_disjoint(&asked) || self.absorbed == MAX_ABSORBED {
                    return decision.clone();
                }
                self.absorbed += 1;
                self.grow(&shared[*id], program, shared, asked)
            }
            Decision::If(condition, yes, no) => {
                let yes = self.grow(yes, program, shared, asked.clone());
                Decision::If(
                    condition.clone(),
                    yes.into(),
                    self.grow(no, program, shared, asked).into(),
                )
            }
            Decision::Match(scrutinee, arms) => {
                let arms = arms.iter().map(|arm| {
                    self.binds.extend(bindings(&arm.pat).iter().map(name_of));
                    let then = self.grow(&arm.then, program, shared, asked.clone());
                    Arm { pat: arm.pat.clone(), guard: arm.guard.clone(), then }
                });
                Decision::Match(*scrutinee, arms.collect())
            }
            Decision::Go(..) | Decision::Open(_) => decision.clone(),
        }
    }

    pub fn leaves(&self) -> Vec<&Decision> {
        self.root.nodes(&[]).into_iter().filter(|node| node.branches().is_empty()).collect()
    }

    pub fn asks(&self) -> Vec<usize> {
        self.root.nodes(&[]).into_iter().flat_map(Decision::asks).collect()
    }

    /// Whether an operation inside a branch could meet its bindings or its borrows.
    pub fn is_sealed(&self, program: &Program<'_>) -> bool {
        let binds_or_borrows = |&id: &usize| {
            matches!(program.predicates[id].kind, PredicateKind::Let(_) | PredicateKind::Scrutinee)
        };
        self.asks().iter().any(binds_or_borrows)
    }

    /// `branches` has the code for each leaf.
    pub fn write(&self, inliner: &Inliner<'_>, branches: Vec<TokenStream>) -> TokenStream {
        let mut inliner = inliner.clone();
        let program = inliner.program;
        let mut head = TokenStream::new();
        // In the harness, the replay remembers the answers.
        let remembers = inliner.hooks.is_none();
        let is_remembered = |id: usize| {
            let predicate = &program.predicates[id];
            remembers
                && self.repeated.contains(&id)
                && matches!(predicate.kind, PredicateKind::Declared(_) | PredicateKind::Unnamed)
        };
        let first = match &self.root {
            Decision::If(condition, ..) => first_ask(condition).filter(|&id| is_remembered(id)),
            _ => None,
        };
        for id in self.repeated.iter().copied().filter(|&id| is_remembered(id) && Some(id) != first)
        {
            let memo = inliner.name(id);
            head.extend(quote!(let mut #memo = ::core::option::Option::<bool>::None;));
            inliner.stand_ins.insert(id, StandIn::Memo(memo));
        }
        if let Some(id) = first {
            let (answer, body) = (inliner.name(id), inliner.ask(id));
            head.extend(quote!(let #answer: bool = #body;));
            inliner.stand_ins.insert(id, StandIn::Answer(answer));
        }
        let calls =
            |id: usize| program.predicates[id].code.effects.calls.iter().copied().chain([id]);
        head.extend(
            inliner.define_macros(&self.asks().into_iter().flat_map(calls).collect(), &self.binds),
        );
        let tree = write(&self.root, &inliner, &mut branches.into_iter());
        quote!(#head #tree)
    }
}

fn note_asked(
    id: usize,
    program: &Program<'_>,
    asked: &mut BTreeSet<usize>,
    repeated: &mut BTreeSet<usize>,
) {
    if !asked.insert(id) {
        repeated.insert(id);
        return;
    }
    let effects = &program.predicates[id].code.effects;
    for &callee in &effects.calls {
        note_asked(callee, program, asked, repeated);
        repeated.extend(effects.loops.then_some(callee));
    }
}

fn first_ask(condition: &Condition) -> Option<usize> {
    match condition {
        Condition::Ask(id) => Some(*id),
        Condition::Constant(_) => None,
        Condition::Not(inner) => first_ask(inner),
        Condition::All(parts) | Condition::Any(parts) => first_ask(parts.first()?),
    }
}

fn write(
    decision: &Decision,
    inliner: &Inliner<'_>,
    branches: &mut dyn Iterator<Item = TokenStream>,
) -> TokenStream {
    match decision {
        Decision::If(test, yes, no) => {
            let (yes, otherwise) = (write(yes, inliner, branches), write(no, inliner, branches));
            let is_binding =
                |id: &usize| matches!(inliner.program.predicates[*id].kind, PredicateKind::Let(_));
            if yes.is_empty() && !otherwise.is_empty() && !test.asks().iter().any(is_binding) {
                let opposite = match test {
                    Condition::Not(inner) => condition(inner, inliner),
                    _ => condition(&Condition::Not(test.clone().into()), inliner),
                };
                return quote!(if #opposite { #otherwise });
            }
            let test = condition(test, inliner);
            match **no {
                Decision::If(..) => quote!(if #test { #yes } else #otherwise),
                _ if otherwise.is_empty() => quote!(if #test { #yes }),
                _ => quote!(if #test { #yes } else { #otherwise }),
            }
        }
        Decision::Match(scrutinee, arms) => {
            let scrutinee = inliner.ask(*scrutinee);
            let arms = arms.iter().map(|Arm { pat, guard, then }| {
                let guard = guard.iter().map(|guard| condition(guard, inliner));
                // rustc suggests a missing arm after the last body, so that must be the user's.
                let at =
                    if let Decision::Go(_, leaf) = then { leaf.last } else { Extent::of(pat).last };
                let then = write(then, inliner, branches);
                let then = quote_spanned!(at.resolved_at(Span::call_site())=> { #then });
                quote!(#pat #(if #guard)* => #then)
            });
            quote!(match #scrutinee { #(#arms)* })
        }
        _ => branches.next().unwrap_or_default(),
    }
}

fn condition(test: &Condition, inliner: &Inliner<'_>) -> TokenStream {
    let operand = |part: &Condition| {
        let tokens = condition(part, inliner);
        let is_looser =
            matches!((test, part), (_, Condition::Any(_)) | (Condition::Not(_), Condition::All(_)));
        if is_looser { quote!((#tokens)) } else { tokens }
    };
    match test {
        Condition::Ask(id) => {
            let expr = inliner.ask(*id);
            match &inliner.program.predicates[*id].kind {
                PredicateKind::Let(pat) => quote!(let #pat = #expr),
                _ => expr,
            }
        }
        Condition::Constant(value) => quote!(#value),
        Condition::Not(inner) => {
            let inner = operand(inner);
            quote!(!#inner)
        }
        Condition::All(parts) | Condition::Any(parts) => {
            let parts = parts.iter().map(operand);
            if matches!(test, Condition::All(_)) {
                quote!(#(#parts)&&*)
            } else {
                quote!(#(#parts)||*)
            }
        }
    }
}
