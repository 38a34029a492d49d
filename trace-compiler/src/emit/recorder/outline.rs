//! The names and edges that a run needs at run time.

use proc_macro2::TokenStream;
use quote::quote;

use crate::invocation::invocation;
use crate::resolve::program::Program;
use crate::vary::WrittenPaths;

/// The paths that the runtime's `Literal` writes, each variant before its type.
const FULL_PATHS: &[&str] = &[
    "::core::cmp::Ordering::Less",
    "::core::cmp::Ordering::Equal",
    "::core::cmp::Ordering::Greater",
    "::core::cmp::Ordering",
    "::core::cmp::Reverse",
    "::core::ops::ControlFlow::Break",
    "::core::ops::ControlFlow::Continue",
    "::core::ops::ControlFlow",
    "::core::time::Duration",
    "::std::borrow::Cow",
    "::std::collections::BTreeMap",
    "::std::collections::BTreeSet",
    "::std::collections::HashMap",
    "::std::collections::HashSet",
    "::std::collections::VecDeque",
    "::std::rc::Rc",
    "::std::sync::Arc",
];

pub fn outline(program: &Program<'_>) -> TokenStream {
    let (runtime, function) = (invocation().runtime(), &program.source.function);
    let (name, has_result) = (function.sig.ident.to_string(), function.has_result());
    let states = program.flow.states.iter().map(|state| &state.name);
    let places = program.places.iter().map(|place| {
        let variable = &program.variables[place.variable].name;
        format!("{variable}{}", place.column.fields).replace(' ', "")
    });
    let live = program.flow.states.iter().enumerate().filter(|it| !it.1.is_merged);
    let edges = live.flat_map(|(from, state)| {
        let targets = state.guard.decision().map(|it| it.targets(&program.flow.shared));
        targets.into_iter().flatten().map(move |to| {
            let is_excused = program.flow.excuses.iter().any(|it| it.edge == (from, to));
            quote!((#from, #to, #is_excused))
        })
    });
    let written = WrittenPaths::of(program);
    let paths =
        FULL_PATHS.iter().filter_map(|full| written.shortest(full).map(|it| quote!((#full, #it))));
    quote!(&#runtime::inspect::hooks::Outline {
        name: #name,
        states: &[#(#states),*],
        places: &[#(#places),*],
        edges: &[#(#edges),*],
        has_result: #has_result,
        paths: &[#(#paths),*],
    })
}
