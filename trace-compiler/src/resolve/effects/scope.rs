//! The names that a piece of code can see.

use proc_macro2::TokenStream;
use quote::ToTokens;
use syn::Expr;

use super::summary::{Effects, Loan};
use crate::syntax::tokens::names_in;

/// What names mean in the function's body.
#[derive(Default)]
pub struct Scope {
    pub variables: Vec<String>,
    pub predicates: Vec<String>,
    /// For each predicate, once it is known.
    pub effects: Vec<Effects>,
    /// The `macro_rules!` of the body, which can see the variables.
    pub macros: Vec<(String, TokenStream)>,
}

impl Scope {
    /// What `target = value` may lend, in code with these `effects`.
    pub fn loans(&self, target: &impl ToTokens, value: &Expr, effects: &Effects) -> Vec<Loan> {
        let (targets, names) = (names_in(target), names_in(value));
        let lends = |name: &String| {
            name.split('_').any(|word| word == "mut")
                || ["by_ref", "drain", "entry"].contains(&&**name)
        };
        let is_mutable = matches!(value, Expr::Closure(_)) || names.iter().any(lends);
        let all = || self.variables.iter().enumerate();
        let holders = all().filter(|it| targets.contains(it.1));
        let loans = holders.flat_map(|(holder, _)| {
            let lenders = all().filter(|it| names.contains(it.1) && !targets.contains(it.1));
            lenders.map(move |(lender, _)| Loan {
                holder,
                lender,
                is_mutable,
                is_direct: effects.changes.contains_key(&lender),
            })
        });
        loans.collect()
    }
}
