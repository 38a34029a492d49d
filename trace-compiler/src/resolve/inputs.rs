//! Finds the predicates that tell the inputs of a waiting operation apart.

use std::collections::BTreeSet;

use syn::parse_quote;

use super::effects::Scope;
use super::program::Declarations;
use crate::syntax::Declaration;
use crate::syntax::tokens::{local, names_in};

/// The declared predicates that read only variables which `operation` assigns from its input.
pub fn input_predicates(
    declarations: &Declarations<'_>,
    operation: &Declaration,
    scope: &Scope,
) -> Vec<usize> {
    let variables = input_variables(operation, scope);
    let reads_only_those = |&id: &usize| {
        let uses = &declarations.predicates[id].code.effects.uses;
        !uses.is_empty() && uses.keys().all(|it| variables.contains(it))
    };
    (0..declarations.source.predicates.len()).filter(reads_only_those).collect()
}

/// A variable that also keeps something of its old value, such as a sum, is not one of them.
fn input_variables(operation: &Declaration, scope: &Scope) -> BTreeSet<usize> {
    let (mut variables, mut locals) =
        (BTreeSet::<usize>::new(), BTreeSet::from([local("__input").to_string()]));
    for statement in &operation.body.stmts {
        let effects = scope.analyse(&parse_quote!({ #statement }), &[]);
        let is_from_input = !names_in(statement).is_disjoint(&locals)
            || effects.uses.keys().any(|it| variables.contains(it));
        if is_from_input {
            variables.extend(
                effects.assigns.iter().flatten().filter(|it| !effects.uses.contains_key(it)),
            );
            locals.extend(effects.binds);
        } else {
            variables.retain(|it| !effects.may_assign.contains(it));
        }
    }
    variables
}
