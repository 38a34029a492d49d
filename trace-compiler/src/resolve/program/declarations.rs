//! The part of a program that inference leaves as it is.

use proc_macro2::TokenStream;
use syn::Pat;
use trace_core::logic::Definitions;

use crate::resolve::effects::Effects;
use crate::syntax::tokens::name_of;
use crate::syntax::{Column, Declaration, Source, Variable};

pub struct Declarations<'a> {
    pub source: &'a Source,
    pub variables: Vec<Variable>,
    pub operations: Vec<Operation<'a>>,
    /// The declared ones first.
    pub predicates: Vec<Predicate<'a>>,
    pub definitions: Definitions,
    /// The same, where tests of one expression against different values exclude each other.
    /// `None` if there are no such tests.
    pub with_exclusions: Option<Definitions>,
    pub result: Option<Code>,
    /// The effects of the `let`s' initial values.
    pub lets: Effects,
    /// What cells describe: each variable, then the field paths.
    pub places: Vec<Place>,
}

/// A piece of the user's code.
#[derive(Clone)]
pub struct Code {
    pub tokens: TokenStream,
    pub effects: Effects,
    /// Whether it names a place, which must not be moved out of.
    pub is_place: bool,
}

#[derive(Clone)]
pub struct Operation<'a> {
    pub declaration: &'a Declaration,
    pub code: Code,
}

#[derive(Clone)]
pub struct Predicate<'a> {
    pub kind: PredicateKind<'a>,
    /// As it stands in a guard.
    pub text: String,
    pub code: Code,
    /// Whether it reads a name that a pattern around it binds.
    pub is_local: bool,
}

#[derive(Clone)]
pub enum PredicateKind<'a> {
    Declared(&'a Declaration),
    /// A condition in a guard.
    Unnamed,
    /// A part of a declared predicate, known only to reason about it.
    Part,
    /// `let pattern = code` in a guard.
    Let(Box<Pat>),
    /// What a `match` in a guard looks at.
    Scrutinee,
}

#[derive(Clone)]
pub struct Place {
    pub variable: usize,
    pub column: Column,
}

impl Declarations<'_> {
    pub fn variable_name(&self, variable: usize) -> String {
        name_of(&self.variables[variable].name)
    }
}
