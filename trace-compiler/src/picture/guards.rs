//! The guard of each edge as text, from the decision that holds it.

use std::collections::BTreeMap;

use syn::Pat;

use crate::resolve::program::{Arm, Condition, Decision, Program};
use crate::syntax::tokens::{as_written, text};

/// Named decisions can make a guard exponentially long.
const MAX_BYTES: usize = 2_000;

/// A condition, which holds always if it has no text.
#[derive(Clone, Default)]
pub struct Term {
    text: String,
    is_disjunction: bool,
}

impl Term {
    fn atom(text: String) -> Self {
        Term { text, is_disjunction: false }
    }

    pub fn into_text(self) -> String {
        if self.text.is_empty() { "true".to_owned() } else { self.text }
    }

    fn and(&self, other: &Term) -> Term {
        let operand =
            |it: &Term| if it.is_disjunction { format!("({})", it.text) } else { it.text.clone() };
        match (&*self.text, &*other.text) {
            ("", _) => other.clone(),
            (_, "") => self.clone(),
            _ => Term::atom(cut(format!("{} && {}", operand(self), operand(other)))),
        }
    }

    fn or(&self, other: &Term) -> Term {
        Term { text: cut(format!("{} || {}", self.text, other.text)), is_disjunction: true }
    }

    fn not(&self) -> Term {
        let is_operand = |text: &str| {
            let is_infix = |expr| matches!(expr, syn::Expr::Binary(_) | syn::Expr::Let(_));
            syn::parse_str(text).is_ok_and(|expr| !is_infix(expr))
        };
        Term::atom(match self.text.strip_prefix('!') {
            _ if self.text.is_empty() => "false".to_owned(),
            _ if !is_operand(&self.text) => format!("!({})", self.text),
            Some(positive) => positive.to_owned(),
            None => format!("!{}", self.text),
        })
    }
}

fn cut(mut text: String) -> String {
    if let Some(at) = (MAX_BYTES..text.len()).find(|&at| text.is_char_boundary(at)) {
        text.replace_range(at.., "…");
    }
    text
}

pub fn condition(program: &Program<'_>, it: &Condition) -> Term {
    let each = |parts: &[Condition]| -> Vec<Term> {
        parts.iter().map(|part| condition(program, part)).collect()
    };
    match it {
        Condition::Ask(predicate) => Term::atom(program.predicates[*predicate].text.clone()),
        Condition::Constant(value) => Term::atom(value.to_string()),
        Condition::Not(inner) => condition(program, inner).not(),
        Condition::All(parts) => each(parts).iter().fold(Term::default(), |all, it| all.and(it)),
        Condition::Any(parts) => {
            each(parts).into_iter().reduce(|any, it| any.or(&it)).unwrap_or_default()
        }
    }
}

/// `pattern if guard`
pub fn arm(program: &Program<'_>, arm: &Arm) -> String {
    let guard = arm.guard.as_ref().map(|it| format!(" if {}", condition(program, it).into_text()));
    as_written(&arm.pat) + &guard.unwrap_or_default()
}

pub struct Guards<'a> {
    program: &'a Program<'a>,
    shared: BTreeMap<usize, BTreeMap<usize, Term>>,
}

impl<'a> Guards<'a> {
    pub fn new(program: &'a Program<'a>) -> Self {
        Guards { program, shared: BTreeMap::new() }
    }

    /// When `decision` leads to each of its targets.
    pub fn of(&mut self, decision: &Decision) -> BTreeMap<usize, Term> {
        let program = self.program;
        let branches = match decision {
            Decision::Go(..) | Decision::Open(_) => {
                return decision.targets(&[]).into_iter().map(|to| (to, Term::default())).collect();
            }
            Decision::Shared(id) => {
                if !self.shared.contains_key(id) {
                    let guards = self.of(&program.flow.shared[*id]);
                    self.shared.insert(*id, guards);
                }
                return self.shared[id].clone();
            }
            Decision::If(test, ..) => {
                let test = condition(program, test);
                vec![test.clone(), test.not()]
            }
            Decision::Match(scrutinee, arms) => self.arms(*scrutinee, arms),
        };
        let mut guards: BTreeMap<usize, Term> = BTreeMap::new();
        for (test, branch) in branches.iter().zip(decision.branches()) {
            for (to, rest) in self.of(branch) {
                let way = test.and(&rest);
                guards.entry(to).and_modify(|known| *known = known.or(&way)).or_insert(way);
            }
        }
        if guards.len() == 1 {
            guards.values_mut().for_each(|only| *only = Term::default());
        }
        guards
    }

    /// When each arm is taken: its pattern fits, and no earlier one does that could.
    fn arms(&self, scrutinee: usize, arms: &[Arm]) -> Vec<Term> {
        let (program, value) = (self.program, &self.program.predicates[scrutinee].text);
        let fits: Vec<_> =
            arms.iter().map(|it| format!("matches!({value}, {})", arm(program, it))).collect();
        let heads: Vec<_> = arms.iter().map(|arm| head(&arm.pat)).collect();
        let terms = arms.iter().enumerate().map(|(at, arm)| {
            let is_apart = |other: usize| {
                heads[at].is_some() && heads[other].is_some() && heads[at] != heads[other]
            };
            let rivals = (0..at).filter(|&other| !is_apart(other));
            let none = rivals.map(|other| Term::atom(format!("!{}", fits[other])));
            let is_rest = matches!(arm.pat, Pat::Wild(_)) && arm.guard.is_none();
            let own = (!is_rest).then(|| Term::atom(fits[at].clone()));
            none.chain(own).fold(Term::default(), |all, it| all.and(&it))
        });
        terms.collect()
    }
}

/// The variant or literal that a pattern demands.
fn head(pat: &Pat) -> Option<String> {
    let last = |path: &syn::Path| path.segments.last().map(|it| it.ident.to_string());
    match pat {
        Pat::Lit(it) => Some(text(it)),
        Pat::Path(it) => last(&it.path),
        Pat::TupleStruct(it) => last(&it.path),
        Pat::Struct(it) => last(&it.path),
        Pat::Ident(it) => {
            Some(it.ident.to_string()).filter(|it| it.starts_with(char::is_uppercase))
        }
        _ => None,
    }
}
